//! What the caller may choose.

use crate::base::IS_LEAN;
use crate::base::error::Error;
use crate::base::executor::Executor;
use crate::base::meter::Progress;
use crate::cost::Costs;
use crate::kernel::{Kernel, Machine};
use crate::plan::Algorithm;
use crate::shortcuts::Shortcuts;
use crate::tree::{Direction, Mode};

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
    /// Accept a workspace below the minimum, and run the fastest plan that fits. If none does, the
    /// result is [`Error::WorkspaceTooSmall`], before any long work.
    /// [`workspace_needed`](crate::workspace_needed) is always enough. Below the minimum the time
    /// can be Klein's, O(nm² log n), in place of the paper's.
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

impl<'a> Options<'a> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn check(&self) -> Result<(), Error> {
        let needs_root = matches!(self.algorithm, Algorithm::Demaine | Algorithm::ZhangShasha);
        if needs_root && !self.rooted {
            Err(Error::RootedOnly)
        } else if !self.kernel.is_available() {
            Err(Error::KernelUnavailable)
        } else if !self.max_distance.is_none_or(|bound| bound >= 0.0) {
            Err(Error::InvalidBound)
        } else if IS_LEAN && self.algorithm == Algorithm::ZhangShasha {
            Err(Error::LeftOut)
        } else {
            Ok(())
        }
    }

    /// The tests that force a limit need an operating system, so firmware drops the code for it.
    pub(super) fn forced_limit(&self) -> Option<u32> {
        self.cluster_limit.filter(|_| !cfg!(target_os = "none"))
    }

    pub(super) fn mode(&self) -> Mode {
        if self.rooted {
            Mode::Rooted
        } else {
            Mode::Unrooted
        }
    }

    pub(crate) fn directions(&self) -> &'static [Direction] {
        match self.mirror {
            true => &[Direction::Forward, Direction::Mirrored],
            false => &[Direction::Forward],
        }
    }

    pub(super) fn has_bound(&self) -> bool {
        self.max_distance.is_some_and(f64::is_finite)
    }

    pub(super) fn machine(&self) -> Machine<'a> {
        Machine {
            kernel: self.kernel,
            executor: self.executor,
        }
    }

    /// An algorithm that is asked for by name runs as it is.
    pub(super) fn shortcuts(&self) -> Shortcuts {
        #[cfg(feature = "switches")]
        let switched_off = self.switched_off;
        #[cfg(not(feature = "switches"))]
        let switched_off = 0;
        match self.algorithm == Algorithm::Auto && self.forced_limit().is_none() {
            true => Shortcuts::all_but(switched_off),
            false => Shortcuts::NONE,
        }
    }
}
