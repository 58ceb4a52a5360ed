//! Comparing one pair of trees.

use std::borrow::Cow;
use std::cell::Cell;

use urted::{Executor, Pair, Prepared, Report};

use crate::memory::{check_room, filled};
use crate::strand::{self, Strand};
use crate::team::Team;
use crate::tree::RNA_BYTES_PER_EDGE;
use crate::workspace::{Cap, Workspace};
use crate::{Costs, Error, Labels, Mapping, Options, Progress, Tree, rna};

/// Compares pairs of trees, in a workspace that grows on demand and serves the next pair too.
///
/// Every comparison can fail with:
/// - [`Input`](crate::ErrorKind::Input) if an edge has no valid cost;
/// - [`Options`](crate::ErrorKind::Options) if the algorithm needs a root, the bound is negative, or the processor
///   lacks the kernel;
/// - [`Memory`](crate::ErrorKind::Memory) if no plan fits the cap or the system;
/// - [`Cancelled`](crate::ErrorKind::Cancelled) if the progress callback asks to stop;
/// - [`Inconsistent`](crate::ErrorKind::Inconsistent) if a cost function changes its answers.
#[derive(Default)]
pub struct Comparer {
    workspace: Workspace,
}

impl Comparer {
    /// A comparer that holds no memory yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The edit distance from `a` to `b`.
    ///
    /// ```
    /// use urted_host::{Comparer, Costs, Options};
    ///
    /// let mut options = Options::default();
    /// options.costs = Costs::Rna;
    /// let report = Comparer::new().distance(&"(.(...).)".parse()?, &"......".parse()?, &options)?;
    /// assert_eq!(report.distance(), Some(3.0));
    /// # Ok::<(), urted_host::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of every [`Comparer`].
    pub fn distance(&mut self, a: &Tree, b: &Tree, options: &Options) -> Result<Report, Error> {
        Ok(self.distance_and_strand(a, b, options)?.0)
    }

    /// The edit distance, and whether [`Options::both_strands`] found B's reverse complement strictly
    /// nearer than B.
    ///
    /// # Errors
    /// Those of every [`Comparer`].
    pub fn distance_and_strand(
        &mut self,
        a: &Tree,
        b: &Tree,
        options: &Options,
    ) -> Result<(Report, bool), Error> {
        let (report, (), strand) = nearer_strand([a, b], options, |operands, options| {
            self.run(operands, options, |a, b, options, memory| {
                Ok((a.distance(b, options, memory)?, ()))
            })
        })?;
        Ok((report, strand.is_reverse()))
    }

    /// The edit distance, and a mapping that attains it.
    ///
    /// # Errors
    /// Those of every [`Comparer`].
    pub fn mapping(&mut self, a: &Tree, b: &Tree, options: &Options) -> Result<Mapping, Error> {
        let (report, (trees, pairs, rooting), strand) =
            nearer_strand([a, b], options, |operands, options| {
                let trees = operands.in_one_table()?;
                let mut pairs = filled(Pair::default(), trees[0].len().min(trees[1].len()))?;
                let (report, count, rooting) =
                    self.run(operands, options, |a, b, options, memory| {
                        let mapping = a.mapping(b, options, memory, &mut pairs)?;
                        Ok((mapping.report, mapping.pairs.len(), mapping.rooting))
                    })?;
                pairs.truncate(count);
                Ok((report, (trees, pairs, rooting)))
            })?;
        let mapping = Mapping {
            report,
            pairs,
            rooting,
            reverse_complement: false,
            in_bases: None,
            trees,
            rooted: options.rooted,
        };
        let Costs::RnaSequence(costs) = options.costs else {
            return Ok(mapping);
        };
        check_room((a.len() + b.len()) * RNA_BYTES_PER_EDGE)?;
        mapping.into_bases([a, b], strand.is_reverse(), &costs.model)
    }

    /// The unrooted distance, and the rooted distance at each rooting of `b`, as
    /// [`urted::every_rooting`] gives them. Under [`Costs::RnaSequence`] there is one for each base of
    /// the strand that wins, with the circle opened before it.
    ///
    /// # Errors
    /// Those of every [`Comparer`], and [`Options`](crate::ErrorKind::Options) if the options are rooted.
    pub fn every_rooting(
        &mut self,
        a: &Tree,
        b: &Tree,
        options: &Options,
    ) -> Result<(Report, Vec<f64>), Error> {
        let bound = options.max_distance;
        let (report, distances, _) = nearer_strand([a, b], options, |operands, options| {
            // One strand's distance is no bound on what is listed of the other.
            let options = &Options {
                max_distance: bound,
                ..*options
            };
            let mut distances = filled(0.0, operands.trees[1].borrowed().rootings())?;
            let report = self.run(operands, options, |a, b, options, memory| {
                urted::every_rooting(a.tree(), b.tree(), options, memory, &mut distances)
            })?;
            if let Costs::RnaSequence(_) = options.costs {
                check_room(b.len() * RNA_BYTES_PER_EDGE)?;
                distances = rna::by_opening(&operands.trees[1], &distances);
            }
            Ok((report, distances))
        })?;
        Ok((report, distances))
    }

    /// For the command line, and no part of the interface: the bytes of workspace that the last
    /// comparison was given. It may have touched far fewer.
    #[doc(hidden)]
    pub fn workspace_bytes(&self) -> usize {
        self.workspace.given
    }

    fn run<T>(
        &mut self,
        operands: &Operands,
        options: &Options,
        mut compare: impl FnMut(
            &Prepared,
            &Prepared,
            &urted::Options,
            &mut [u8],
        ) -> Result<T, urted::Error>,
    ) -> Result<T, Error> {
        let trees = operands.trees.each_ref().map(|tree| &**tree);
        let (costs, [a, b]) = options.costs.for_comparison(trees)?;
        let forward = options.progress.map(|callback| {
            move |urted::Progress { done, planned, .. }| callback(Progress { done, planned })
        });
        let team = Team::new(options.threads.unwrap_or(1));
        let mut core = options.shared().for_core(costs.for_core());
        core.executor = team.as_ref().map(|team| team as &dyn Executor);
        core.progress = forward.as_ref().map(|forward| forward as _);
        let (edges, a, b) = ((a.len(), b.len()), a.prepared()?, b.prepared()?);
        let compare = |memory: &mut _| compare(a, b, &core, memory);
        self.workspace
            .run(edges, &core, Cap::alone(options.cap()), compare)
    }
}

/// Runs `compare` for each strand of B that the options try, and gives the nearer one's result.
fn nearer_strand<T>(
    [a, b]: [&Tree; 2],
    options: &Options,
    mut compare: impl FnMut(&Operands, &Options) -> Result<(Report, T), Error>,
) -> Result<(Report, T, Strand), Error> {
    let mut on = |strand, options: &Options| {
        let (report, result) = compare(&Operands::new(a, b, strand, options)?, options)?;
        Ok((report, result, strand))
    };
    if let [only] = Strand::all(options)? {
        return on(*only, options);
    }
    // The second comparison's progress goes on from the first's.
    let (before, last) = (Cell::new(0), Cell::new(0));
    let tell = |Progress { done, planned }| {
        let [done, planned] = [done, planned].map(|cells| cells.saturating_add(before.get()));
        last.set(done);
        options
            .progress
            .is_none_or(|callback| callback(Progress { done, planned }))
    };
    let mut options = *options;
    options.progress = options.progress.and(Some(&tell));
    let first = on(strand::likelier(a, b), &options)?;
    before.set(last.get());
    options.max_distance = first.0.distance().or(options.max_distance);
    let second = on(first.2.other(), &options)?;

    let cells = first.0.cells + second.0.cells;
    let mut best = if second.2.wins(second.0.outcome, first.0.outcome) {
        second
    } else {
        first
    };
    best.0.cells = cells;
    Ok(best)
}

/// Two trees that have been checked, with the same number for the same label.
struct Operands<'t> {
    trees: [Cow<'t, Tree>; 2],
    /// The table of those numbers, if the trees did not come with one.
    labels: Option<Labels>,
}

impl<'t> Operands<'t> {
    fn new(a: &'t Tree, b: &'t Tree, strand: Strand, options: &Options) -> Result<Self, Error> {
        let ([a, b], costs) = ([a, b].map(|tree| tree.form(options.rooted)), options.costs);
        let a = (costs.operand(a, Strand::Given)).map_err(|error| error.at("A"))?;
        let b = costs
            .operand(b, strand)
            .and_then(|b| costs.check_against(b, a).and(Ok(b)));
        let b = b.map_err(|error| error.at("B"))?;
        let labels = costs.common_labels(a, [a, b].into_iter());
        // A tree that keeps its numbers keeps its preparation too.
        let number = |tree: &'t Tree| match &labels {
            Some(labels) if !tree.labels().is(costs.labels(a)) => {
                tree.renumbered(labels).map(Cow::Owned)
            }
            _ => Ok(Cow::Borrowed(tree)),
        };
        let trees = [number(a)?, number(b)?];
        Ok(Self { trees, labels })
    }

    fn in_one_table(&self) -> Result<[Tree; 2], Error> {
        let [a, b] = &self.trees;
        let labels = self.labels.as_ref().unwrap_or(a.labels());
        Ok([a.renumbered(labels)?, b.renumbered(labels)?])
    }
}
