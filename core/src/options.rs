//! What the caller may choose.

use crate::Costs;

/// How to compare two trees. Start from [`Options::default`] and set fields.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// Keep both trees at their rooting 0.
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
    /// Accept a workspace below the minimum, and try the search for similar trees in it. If that
    /// does not settle the distance, the result is
    /// [`Error::WorkspaceTooSmall`](crate::Error::WorkspaceTooSmall) after all. Only
    /// [`Algorithm::Auto`] has this search.
    pub try_small_workspace: bool,
    /// Called on the calling thread as work proceeds. Returning `false` cancels.
    pub progress: Option<&'a dyn Fn(Progress) -> bool>,
    /// Threads for one large comparison.
    pub executor: Option<&'a dyn Executor>,
    /// For this project's tests, and no part of the interface: the cluster limit of every phase.
    #[doc(hidden)]
    pub cluster_limit: Option<u32>,
    /// For this project's tests, and no part of the interface: a bit for each shortcut to leave out.
    #[cfg(feature = "switches")]
    #[doc(hidden)]
    pub switched_off: u32,
}

impl Options<'_> {
    /// The tests that force a limit need an operating system, so firmware drops the code for it.
    pub(crate) fn forced_limit(&self) -> Option<u32> {
        self.cluster_limit.filter(|_| !cfg!(target_os = "none"))
    }
}

/// The algorithms, for trees of n ≥ m edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The cheapest plan for these trees, within the bounds of [`Algorithm::Cubic`].
    #[default]
    Auto,
    /// Dudek and Gawrychowski, section 5: O(nm²(1 + log(n/m))).
    Cubic,
    /// Dudek and Gawrychowski, section 4: O(n³ log log n).
    LogLog,
    /// Klein: O(nm² log n).
    Klein,
    /// Demaine, Mozes, Rossman and Weimann, for rooted trees: O(nm²(1 + log(n/m))).
    Demaine,
    /// Zhang and Shasha, for rooted trees: O(n²m²).
    ZhangShasha,
}

/// The instruction sets of the sweep kernel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// The widest that this processor has.
    #[default]
    Auto,
    /// No vector instructions.
    Portable,
    /// x86-64 SSE2.
    Sse2,
    /// x86-64 AVX2.
    Avx2,
    /// x86-64 AVX-512.
    Avx512,
    /// AArch64 NEON.
    Neon,
}

impl Kernel {
    /// Whether this processor can run the kernel.
    pub fn is_available(self) -> bool {
        crate::kernel::is_available(self)
    }
}

/// How far a comparison has come, in table cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Cells filled so far. It never falls.
    pub done: u64,
    /// Cells planned in all, at least `done`. It changes when a shortcut fails or succeeds.
    pub planned: u64,
}

/// The caller's threads.
pub trait Executor {
    /// How many calls can run at once.
    fn threads(&self) -> usize;
    /// Calls `work` `copies` times, at once if it can, and returns when every call has returned.
    /// The calls share the work among themselves and never wait for each other.
    fn run(&self, copies: usize, work: &(dyn Fn() + Sync));
}
