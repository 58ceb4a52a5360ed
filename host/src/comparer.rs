//! Comparing one pair of trees.

use std::borrow::Cow;

use urted::{Executor, Pair, Prepared, Report};

use crate::options::Question;
use crate::team::Team;
use crate::workspace::Workspace;
use crate::{Error, Mapping, Options, Progress, Tree};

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
        let [a, b] = share_labels(a, b, options)?;
        self.run([&a, &b], options, |a, b, options, memory| {
            a.distance(b, options, memory)
        })
    }

    /// The edit distance, and a mapping that attains it.
    ///
    /// # Errors
    /// Those of every [`Comparer`].
    pub fn mapping(&mut self, a: &Tree, b: &Tree, options: &Options) -> Result<Mapping, Error> {
        let trees = share_labels(a, b, options)?.map(Cow::into_owned);
        let mut pairs = filled(Pair::default(), a.len().min(b.len()))?;
        let (report, count, rooting) =
            self.run(trees.each_ref(), options, |a, b, options, memory| {
                let mapping = a.mapping(b, options, memory, &mut pairs)?;
                Ok((mapping.report, mapping.pairs.len(), mapping.rooting))
            })?;
        pairs.truncate(count);
        Ok(Mapping {
            report,
            pairs,
            rooting,
            trees,
            rooted: options.rooted,
            reverse_complement: false,
            in_bases: None,
        })
    }

    /// The unrooted distance, and the rooted distance at each rooting of `b`, as
    /// [`urted::every_rooting`] gives them.
    ///
    /// # Errors
    /// Those of every [`Comparer`], and [`Options`](crate::ErrorKind::Options) if the options are rooted.
    pub fn every_rooting(
        &mut self,
        a: &Tree,
        b: &Tree,
        options: &Options,
    ) -> Result<(Report, Vec<f64>), Error> {
        let trees = share_labels(a, b, options)?.map(Cow::into_owned);
        let mut distances = filled(0.0, b.borrowed().rootings())?;
        let report = self.run(trees.each_ref(), options, |a, b, options, memory| {
            urted::every_rooting(a.tree(), b.tree(), options, memory, &mut distances)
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
        [a, b]: [&Tree; 2],
        options: &Options,
        mut compare: impl FnMut(
            &Prepared,
            &Prepared,
            &urted::Options,
            &mut [u8],
        ) -> Result<T, urted::Error>,
    ) -> Result<T, Error> {
        let team = Team::new(options.threads.unwrap_or(1));
        let forward = options.progress.map(|callback| {
            move |urted::Progress { done, planned, .. }| callback(Progress { done, planned })
        });
        let mut core = Question::new(options).for_core(a.highest_label().max(b.highest_label()));
        core.executor = team.as_ref().map(|team| team as &dyn Executor);
        core.progress = forward.as_ref().map(|forward| forward as _);
        let (edges, a, b) = ((a.len(), b.len()), a.prepared()?, b.prepared()?);
        let compare = |memory: &mut _| compare(a, b, &core, memory);
        self.workspace.run(edges, &core, options.cap(), compare)
    }
}

/// The trees, checked, with their labels in one table, which the costs use too.
fn share_labels<'t>(
    a: &'t Tree,
    b: &'t Tree,
    options: &Options,
) -> Result<[Cow<'t, Tree>; 2], Error> {
    options.costs.check(a).map_err(|error| error.at("A"))?;
    options.costs.check(b).map_err(|error| error.at("B"))?;
    let labels = options.costs.labels(a);
    if a.labels().is(labels) && b.labels().is(labels) {
        return Ok([a, b].map(Cow::Borrowed));
    }
    Ok([a.renumbered(labels)?, b.renumbered(labels)?].map(Cow::Owned))
}

/// As `vec![value; length]`, with an error in place of an abort.
pub fn filled<T: Clone>(value: T, length: usize) -> Result<Vec<T>, Error> {
    let mut values = Vec::new();
    (values.try_reserve_exact(length)).map_err(|_| Error::out_of_memory())?;
    values.resize(length, value);
    Ok(values)
}
