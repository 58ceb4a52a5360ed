//! The trees of a search, and the memory in which they are compared.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use urted::{Prepared, Report};

use super::budget::{Budget, Pairs};
use crate::memory::{check_room, collected};
use crate::strand::Strand;
use crate::workspace::{Cap, Workspace};
use crate::{Costs, Error, ErrorKind, Labels, Options, Progress, SharedOptions, Tree};

/// The progress before the first task.
pub const NOT_BEGUN: Progress = Progress {
    done: 0,
    planned: 1,
};

/// Comparisons between the trees of two collections, which may be one.
pub struct Batch<'a> {
    pub question: SharedOptions<'a>,
    /// The caller's rows and columns.
    given: [&'a [Tree]; 2],
    /// The trees as they are compared, with the same number for the same label.
    pub rows: Cow<'a, [Tree]>,
    /// `None` if they are the rows.
    columns: Option<Cow<'a, [Tree]>>,
    /// The rows' reverse complements, if both strands are tried. Such a row is as far from a column
    /// as the row is from the column's reverse complement, so one index serves both.
    reversed_rows: Cow<'a, [Tree]>,
    pub strands: &'static [Strand],
    highest_label: u32,
    pub budget: Budget,
    /// The bytes that preparing trees has taken.
    prepared: AtomicUsize,
    /// One for each thread, with an equal share of the cap.
    workspaces: Vec<Mutex<Workspace>>,
    /// Held by the thread whose pair needs more than a share. It takes all the workspaces.
    whole_cap: Mutex<()>,
    is_whole_cap_wanted: AtomicBool,
}

impl<'a> Batch<'a> {
    /// Checks that every edge has a cost, so that a long job does not fail near its end. Takes as
    /// many threads as are wanted and have room for most pairs.
    pub fn new(
        rows: &'a [Tree],
        columns: Option<&'a [Tree]>,
        pairs: Pairs,
        options: &Options<'a>,
    ) -> Result<Self, Error> {
        let (costs, strands) = (options.costs, Strand::all(options)?);
        let given = [rows, columns.unwrap_or(rows)];
        let mut rows = operands(rows, Strand::Given, options)?;
        let reversed_rows = match strands {
            [_, strand] => operands(given[0], *strand, options)?,
            _ => Cow::default(),
        };
        let columns = columns.map(|columns| operands(columns, Strand::Given, options));
        let mut columns = columns.transpose()?;

        let all = rows.iter().chain(columns.as_deref().unwrap_or_default());
        // An empty tree may lack the features that the others must agree on.
        let first = all.clone().min_by_key(|tree| tree.is_empty()).cloned();
        if let Some(first) = &first {
            let labels = costs.common_labels(first, all);
            for trees in [Some(&mut rows), columns.as_mut()].into_iter().flatten() {
                fit(trees, first, labels.as_ref(), costs)?;
            }
        }

        let compared = [
            &rows,
            columns.as_deref().unwrap_or_default(),
            &reversed_rows,
        ];
        let highest_label = compared
            .into_iter()
            .flatten()
            .map(Tree::highest_label)
            .max();
        let mut batch = Self {
            question: options.shared(),
            budget: Budget::new(
                given,
                [&rows, columns.as_ref().unwrap_or(&rows), &reversed_rows],
                pairs,
                options,
            )?,
            highest_label: highest_label.unwrap_or(0),
            strands,
            given,
            rows,
            reversed_rows,
            columns,
            prepared: AtomicUsize::new(0),
            workspaces: Vec::new(),
            whole_cap: Mutex::default(),
            is_whole_cap_wanted: AtomicBool::new(false),
        };
        let mut threads = batch.budget.threads;
        if let (Some(a), Some(b)) = (ninth_decile(&batch.rows)?, ninth_decile(batch.columns())?) {
            threads = threads.min(batch.budget.workspaces.bytes / batch.needed(a, b)?.max(1));
        }
        batch.workspaces.resize_with(threads.max(1), Mutex::default);
        Ok(batch)
    }

    pub fn row(&self, row: usize, strand: Strand) -> &Tree {
        match strand {
            Strand::Given => &self.rows[row],
            Strand::ReverseComplement => &self.reversed_rows[row],
        }
    }

    pub fn columns(&self) -> &[Tree] {
        self.columns.as_ref().unwrap_or(&self.rows)
    }

    /// Whether the rows and the columns are the same trees.
    pub fn is_square(&self) -> bool {
        self.columns.is_none()
    }

    pub fn threads(&self) -> usize {
        self.workspaces.len()
    }

    /// The options for the index, whose costs may not know what a match costs.
    pub fn core_options(&self) -> Result<urted::Options<'a>, Error> {
        Ok(self
            .question
            .for_core(self.question.costs.for_any(self.highest_label)?))
    }

    fn needed(&self, a: &Tree, b: &Tree) -> Result<usize, Error> {
        let costs = self.question.costs.for_pair([a, b])?;
        let options = self.question.for_core(costs.for_core());
        Ok(urted::workspace_needed(a.borrowed(), b.borrowed(), &options).unwrap_or(usize::MAX))
    }

    /// If the largest pair fits only when its trees are similar, compares it now, so that a refusal
    /// comes before any result. `is_compared` says which pairs are part of the job.
    pub fn try_largest_pair(
        &self,
        is_compared: impl Fn(usize, usize) -> bool,
        options: &Options,
    ) -> Result<(), Error> {
        let Some(row) = (0..self.rows.len()).max_by_key(|&row| self.rows[row].len()) else {
            return Ok(());
        };
        let partners = (0..self.columns().len()).filter(|&column| is_compared(row, column));
        if let Some(column) = partners.max_by_key(|&column| self.columns()[column].len())
            && self.needed(&self.rows[row], &self.columns()[column])? > self.budget.workspaces.bytes
        {
            let go_on = |_| tell(options, NOT_BEGUN).is_ok();
            let workspace = &mut Workspace::default();
            self.compare(
                (row, Strand::Given, column),
                None,
                workspace,
                self.budget.workspaces,
                &go_on,
            )?;
        }
        Ok(())
    }

    /// Compares a pair for one of the threads. `bound` replaces the job's own. A pair that does not
    /// fit that thread's share of the cap runs alone, in all of it.
    pub fn compare_on(
        &self,
        thread: usize,
        pair: (usize, Strand, usize),
        bound: Option<f64>,
        go_on: &dyn Fn(urted::Progress) -> bool,
    ) -> Result<Report, Error> {
        if self.is_whole_cap_wanted.load(Ordering::Relaxed) {
            drop(lock(&self.whole_cap));
        }
        let whole = self.budget.workspaces;
        let share = Cap {
            bytes: whole.bytes / self.threads(),
            ..whole
        };
        let in_share = self.compare(
            pair,
            bound,
            &mut lock(&self.workspaces[thread]),
            share,
            go_on,
        );
        if self.threads() == 1
            || !matches!(&in_share, Err(error) if error.kind() == ErrorKind::Memory)
        {
            return in_share;
        }
        let _turn = lock(&self.whole_cap);
        self.is_whole_cap_wanted.store(true, Ordering::Relaxed);
        let mut shares: Vec<_> = self.workspaces.iter().map(lock).collect();
        self.is_whole_cap_wanted.store(false, Ordering::Relaxed);
        shares.iter_mut().for_each(|share| share.release());
        self.compare(pair, bound, &mut Workspace::default(), whole, go_on)
    }

    fn compare(
        &self,
        (row, strand, column): (usize, Strand, usize),
        bound: Option<f64>,
        workspace: &mut Workspace,
        cap: Cap,
        go_on: &dyn Fn(urted::Progress) -> bool,
    ) -> Result<Report, Error> {
        let trees = [self.row(row, strand), &self.columns()[column]];
        let (costs, [a, b]) = self.question.costs.for_comparison(trees)?;
        let prepared = self.preparation(a)?.zip(self.preparation(b)?);
        let mut options = self.question.for_core(costs.for_core());
        options.progress = Some(go_on);
        options.max_distance = bound.or(options.max_distance);
        let report = workspace.run((a.len(), b.len()), &options, cap, |memory| match prepared {
            Some((a, b)) => a.distance(b, &options, memory),
            None => urted::distance(a.borrowed(), b.borrowed(), &options, memory),
        });
        report.map_err(|error| {
            let (a, b) = (name(self.given[0], row), name(self.given[1], column));
            error.at(format!("{a} against {b}"))
        })
    }

    /// The tree's preparation, unless the budget is spent. Each thread may overdraw it by one tree.
    fn preparation<'t>(&self, tree: &'t Tree) -> Result<Option<&'t Prepared<'t>>, Error> {
        if !tree.is_prepared() {
            if self.prepared.load(Ordering::Relaxed) >= self.budget.preparations {
                return Ok(None);
            }
            (self.prepared).fetch_add(tree.preparation_bytes(), Ordering::Relaxed);
        }
        tree.prepared().map(Some)
    }
}

/// What is compared in place of each tree.
fn operands<'t>(
    trees: &'t [Tree],
    strand: Strand,
    options: &Options,
) -> Result<Cow<'t, [Tree]>, Error> {
    let mut operands = Cow::Borrowed(trees);
    for (place, tree) in trees.iter().enumerate() {
        let operand = options.costs.operand(tree.form(options.rooted), strand);
        replace(
            &mut operands,
            place,
            operand.map_err(|error| at_tree(error, trees, place))?,
        )?;
    }
    Ok(operands)
}

/// Makes the trees fit to be compared with `first`. `labels` is for those that need renumbering.
fn fit(
    trees: &mut Cow<[Tree]>,
    first: &Tree,
    labels: Option<&Labels>,
    costs: Costs,
) -> Result<(), Error> {
    for place in 0..trees.len() {
        let tree = &trees[place];
        (costs.check_against(tree, first)).map_err(|error| at_tree(error, trees, place))?;
        if let Some(labels) = labels.filter(|_| !tree.labels().is(costs.labels(first))) {
            let renumbered = tree.renumbered(labels)?;
            replace(trees, place, &renumbered)?;
        }
    }
    Ok(())
}

fn replace(trees: &mut Cow<[Tree]>, place: usize, tree: &Tree) -> Result<(), Error> {
    if !tree.is(&trees[place]) {
        if let Cow::Borrowed(given) = trees {
            check_room(size_of_val(*given))?;
        }
        trees.to_mut()[place] = tree.clone();
    }
    Ok(())
}

fn at_tree(error: Error, trees: &[Tree], place: usize) -> Error {
    error.at(format!("tree {}", name(trees, place)))
}

/// A panic elsewhere reaches the caller when the threads are joined.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn tell(options: &Options, progress: Progress) -> Result<(), Error> {
    match options.progress {
        Some(callback) if !callback(progress) => Err(urted::Error::Cancelled.into()),
        _ => Ok(()),
    }
}

/// The tree that nine in ten are no larger than.
fn ninth_decile(trees: &[Tree]) -> Result<Option<&Tree>, Error> {
    let mut sorted = collected(trees.iter())?;
    let place = trees.len().checked_sub(1).map(|last| last * 9 / 10);
    Ok(place.map(|place| {
        *sorted
            .select_nth_unstable_by_key(place, |tree| tree.len())
            .1
    }))
}

/// A tree without a name is called by its index.
fn name(trees: &[Tree], place: usize) -> String {
    match trees[place].name() {
        "" => format!("[{place}]"),
        name => name.to_owned(),
    }
}
