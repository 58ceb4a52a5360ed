//! What the caller may choose.

use urted::{Algorithm, Kernel};

use crate::{Costs, default_max_memory};

/// How to compare trees. Start from [`Options::default`] and set fields.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// Keep the roots as written: the classic tree edit distance.
    pub rooted: bool,
    /// Also try B's reflection, and take the nearer.
    pub mirror: bool,
    /// Under [`Costs::RnaSequence`], also try B's reverse complement, and take the nearer.
    pub both_strands: bool,
    /// The cost model.
    pub costs: Costs<'a>,
    /// The algorithm. All give the same distance.
    pub algorithm: Algorithm,
    /// The instruction set. All give the same results.
    pub kernel: Kernel,
    /// Give [`Outcome::Exceeded`](crate::Outcome::Exceeded) in place of a larger distance.
    pub max_distance: Option<f64>,
    /// The cap on memory, in bytes: for a [`Comparer`](crate::Comparer) on its workspace, and for a
    /// [`search`](crate::search) on its trees, its index and all workspaces together. `None` is
    /// [`default_max_memory`], which the trees do not count against.
    pub max_memory: Option<usize>,
    /// `None` is one thread for a [`Comparer`](crate::Comparer), and all cores for a
    /// [`search`](crate::search).
    pub threads: Option<usize>,
    /// Called on the calling thread, many times a second. Returning `false` cancels.
    pub progress: Option<&'a dyn Fn(Progress) -> bool>,
}

/// How far the work has come: in table cells for one comparison, and in pairs for a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The work done so far. It never falls.
    pub done: u64,
    /// The work planned in all, at least `done`. It can change.
    pub planned: u64,
}

impl<'a> Options<'a> {
    /// These options without `progress`, which is all that keeps threads from sharing them.
    ///
    /// ```
    /// use urted_host::{Comparer, Options, Tree};
    ///
    /// let trees: [Tree; 2] = ["{{a}{b}}".parse()?, "{{a}}".parse()?];
    /// let shared = Options::default().shared();
    /// std::thread::scope(|scope| {
    ///     for a in &trees {
    ///         scope.spawn(|| Comparer::new().distance(a, &trees[0], &shared.options()));
    ///     }
    /// });
    /// # Ok::<(), urted_host::Error>(())
    /// ```
    pub fn shared(&self) -> SharedOptions<'a> {
        SharedOptions {
            rooted: self.rooted,
            mirror: self.mirror,
            both_strands: self.both_strands,
            costs: self.costs,
            algorithm: self.algorithm,
            kernel: self.kernel,
            max_distance: self.max_distance,
            max_memory: self.max_memory,
            threads: self.threads,
        }
    }

    pub(crate) fn cap(&self) -> usize {
        self.max_memory.unwrap_or_else(default_max_memory)
    }
}

/// [`Options`] that are `Send` and `Sync`, from [`Options::shared`].
#[derive(Clone, Copy, Default)]
pub struct SharedOptions<'a> {
    pub(crate) rooted: bool,
    pub(crate) mirror: bool,
    both_strands: bool,
    pub(crate) costs: Costs<'a>,
    pub(crate) algorithm: Algorithm,
    pub(crate) kernel: Kernel,
    pub(crate) max_distance: Option<f64>,
    max_memory: Option<usize>,
    threads: Option<usize>,
}

impl<'a> SharedOptions<'a> {
    /// The options for a call on this thread.
    pub fn options(&self) -> Options<'a> {
        Options {
            rooted: self.rooted,
            mirror: self.mirror,
            both_strands: self.both_strands,
            costs: self.costs,
            algorithm: self.algorithm,
            kernel: self.kernel,
            max_distance: self.max_distance,
            max_memory: self.max_memory,
            threads: self.threads,
            progress: None,
        }
    }

    /// The core's options, with these costs in the core's form.
    pub(crate) fn for_core<'c>(&self, costs: urted::Costs<'c>) -> urted::Options<'c> {
        let mut options = urted::Options::default();
        options.rooted = self.rooted;
        options.mirror = self.mirror;
        options.costs = costs;
        options.algorithm = self.algorithm;
        options.kernel = self.kernel;
        options.max_distance = self.max_distance;
        options.try_small_workspace = true;
        options
    }
}
