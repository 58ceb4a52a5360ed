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
    /// The cost model.
    pub costs: Costs<'a>,
    /// The algorithm. All give the same distance.
    pub algorithm: Algorithm,
    /// The instruction set. All give the same results.
    pub kernel: Kernel,
    /// Give [`Outcome::Exceeded`](crate::Outcome::Exceeded) in place of a larger distance.
    pub max_distance: Option<f64>,
    /// The cap on the workspaces of all threads together, in bytes. `None` is
    /// [`default_max_memory`].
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

impl Options<'_> {
    pub(crate) fn cap(&self) -> usize {
        self.max_memory.unwrap_or_else(default_max_memory)
    }
}

/// The options that decide a result. Unlike the core's, they can be shared between threads.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub rooted: bool,
    pub mirror: bool,
    pub costs: Costs<'a>,
    pub algorithm: Algorithm,
    pub kernel: Kernel,
    pub max_distance: Option<f64>,
}

impl<'a> Question<'a> {
    pub fn new(options: &Options<'a>) -> Self {
        Self {
            rooted: options.rooted,
            mirror: options.mirror,
            costs: options.costs,
            algorithm: options.algorithm,
            kernel: options.kernel,
            max_distance: options.max_distance,
        }
    }

    /// The core's options, for trees with no label above `highest_label`.
    pub fn for_core(&self, highest_label: u32) -> urted::Options<'a> {
        let mut options = urted::Options::default();
        options.rooted = self.rooted;
        options.mirror = self.mirror;
        options.costs = self.costs.for_core(highest_label);
        options.algorithm = self.algorithm;
        options.kernel = self.kernel;
        options.max_distance = self.max_distance;
        options.try_small_workspace = true;
        options
    }
}
