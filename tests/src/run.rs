//! A way to answer a case, and the calls into the core.

use urted::{Algorithm, Error, Kernel, Options, Pair, Report, Tree};

use crate::executors::Threads;
use crate::{Case, IS_LEAN, Rng, pick};

/// The workspace to hand over.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Room {
    #[default]
    Preferred,
    Minimum,
    /// So many eighths of the way from the minimum to the preferred size.
    Between(usize),
    /// So many bytes, with `try_small_workspace`.
    Small(usize),
    /// What `workspace_needed` names, with `try_small_workspace`.
    Needed,
}

impl Room {
    /// The size for these trees. One that depends on sizes alone counts `a_edges` edges in A.
    pub fn bytes(
        self,
        a: Tree,
        b: Tree,
        a_edges: usize,
        options: &Options,
    ) -> Result<usize, Error> {
        let between = |eighths| {
            let size = urted::workspace_size(a_edges, b.len(), options)?;
            Ok(size.minimum + (size.preferred - size.minimum) * eighths / 8)
        };
        match self {
            Self::Minimum => between(0),
            Self::Between(eighths) => between(eighths),
            Self::Preferred => between(8),
            Self::Small(bytes) => Ok(bytes),
            Self::Needed => urted::workspace_needed(a, b, options),
        }
    }
}

/// Everything that must not change the distance, and the bound.
#[derive(Clone, Copy, Debug, Default)]
pub struct Run {
    pub algorithm: Algorithm,
    pub kernel: Kernel,
    pub cluster_limit: Option<u32>,
    pub room: Room,
    /// How far the workspace starts past a multiple of 64.
    pub misalignment: usize,
    pub threads: Option<Threads>,
    pub bound: Option<f64>,
    /// A bit for each of `urted::switches::NAMES`.
    pub switched_off: u32,
}

/// A mapping that owns its pairs.
#[derive(Clone, Debug, PartialEq)]
pub struct Found {
    pub report: Report,
    pub pairs: Vec<Pair>,
    pub rooting: u32,
}

pub fn algorithms(rooted: bool) -> &'static [Algorithm] {
    use Algorithm::*;
    if IS_LEAN {
        return &[Auto, Cubic];
    }
    &[Auto, Cubic, LogLog, Klein, Demaine, ZhangShasha][..if rooted { 6 } else { 4 }]
}

/// The named kernels that this processor has.
pub fn kernels() -> Vec<Kernel> {
    use Kernel::*;
    let named = [Portable, Sse2, Avx2, Avx512, Neon].into_iter();
    named.filter(|kernel| kernel.is_available()).collect()
}

const GUARD: usize = 256;
const GUARD_BYTE: u8 = 0xC5;
/// More than this is left as the allocator gives it, for speed.
const MOST_POISON: usize = 8 << 20;

/// Lends `bytes` of poisoned memory, and checks that the bytes on either side stay as they were.
pub fn with_workspace<T>(
    bytes: usize,
    misalignment: usize,
    work: impl FnOnce(&mut [u8]) -> T,
) -> T {
    let mut memory = vec![0u8; bytes + 2 * GUARD + 128];
    let start = GUARD + memory.as_ptr().align_offset(64) + misalignment % 64;
    let (before, rest) = memory.split_at_mut(start);
    let (workspace, after) = rest.split_at_mut(bytes);
    before.fill(GUARD_BYTE);
    after.fill(GUARD_BYTE);
    // As scores these are large, whether lanes are signed or not, so that reading one shows.
    workspace[..bytes.min(MOST_POISON)].fill([0x7B, 0xFF, 0x3D][misalignment % 3]);
    let result = work(workspace);
    let intact = |guard: &[u8]| guard.iter().all(|&byte| byte == GUARD_BYTE);
    assert!(
        intact(before) && intact(after),
        "a write left the workspace"
    );
    result
}

/// Prints a case and a run if the thread panics while this lives.
pub struct Context<'a>(pub &'a Case, pub &'a Run);

impl Drop for Context<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}\n{:?}", self.0, self.1);
        }
    }
}

impl Run {
    pub fn of(algorithm: Algorithm) -> Self {
        Self {
            algorithm,
            ..Self::default()
        }
    }

    /// Every algorithm for the mode, on every kernel.
    pub fn every(rooted: bool) -> Vec<Self> {
        let on_kernels = |&algorithm| {
            kernels().into_iter().map(move |kernel| Self {
                kernel,
                ..Self::of(algorithm)
            })
        };
        algorithms(rooted).iter().flat_map(on_kernels).collect()
    }

    /// This algorithm on any kernel, in any workspace that is enough.
    pub fn varied(self, rng: &mut Rng) -> Self {
        let between = Room::Between(rng.usize(1..8));
        Self {
            kernel: pick(rng, &kernels()),
            room: pick(rng, &[Room::Preferred, Room::Minimum, between]),
            misalignment: rng.usize(..64),
            ..self
        }
    }

    /// Any algorithm for the mode, `auto` most often, varied.
    pub fn any(rooted: bool, rng: &mut Rng) -> Self {
        let named = pick(rng, algorithms(rooted));
        Self::of(pick(rng, &[named, named, Algorithm::Auto])).varied(rng)
    }

    pub fn within(self, room: Room) -> Self {
        Self { room, ..self }
    }

    pub fn bounded(self, bound: f64) -> Self {
        let bound = Some(bound);
        Self { bound, ..self }
    }

    pub fn options<'a>(&'a self, case: &'a Case) -> Options<'a> {
        let mut options = Options::default();
        options.rooted = case.rooted;
        options.mirror = case.mirror;
        options.costs = case.model.costs();
        options.algorithm = self.algorithm;
        options.kernel = self.kernel;
        options.cluster_limit = self.cluster_limit;
        options.max_distance = self.bound;
        options.try_small_workspace = matches!(self.room, Room::Small(_) | Room::Needed);
        options.switched_off = self.switched_off;
        options.executor = self.threads.as_ref().map(|threads| threads as _);
        options
    }

    /// Hands `call` the trees, the options and a guarded workspace.
    pub fn call<T>(
        &self,
        case: &Case,
        call: impl FnOnce(Tree, Tree, Options, &mut [u8]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.call_sized(case, case.a.len(), call)
    }

    /// As `call`, with a workspace sized as if A had `a_edges` edges.
    fn call_sized<T>(
        &self,
        case: &Case,
        a_edges: usize,
        call: impl FnOnce(Tree, Tree, Options, &mut [u8]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let _context = Context(case, self);
        let (a, b, options) = (case.a.edges(), case.b.edges(), self.options(case));
        let (a, b) = (Tree::new(&a)?, Tree::new(&b)?);
        let bytes = self.room.bytes(a, b, a_edges, &options)?;
        with_workspace(bytes, self.misalignment, |room| call(a, b, options, room))
    }

    pub fn distance(&self, case: &Case) -> Result<Report, Error> {
        self.call(case, |a, b, options, room| {
            urted::distance(a, b, &options, room)
        })
    }

    /// The report of a comparison that must succeed.
    pub fn report(&self, case: &Case) -> Report {
        self.distance(case)
            .unwrap_or_else(|error| panic!("{error}\n{case}\n{self:?}"))
    }

    /// The distance, or infinity if there is none.
    pub fn value(&self, case: &Case) -> f64 {
        self.report(case).distance().unwrap_or(f64::INFINITY)
    }

    pub fn mapping(&self, case: &Case) -> Result<Found, Error> {
        self.call(case, |a, b, options, room| {
            let mut pairs = vec![Pair::default(); a.len().min(b.len())];
            let mapping = urted::mapping(a, b, &options, room, &mut pairs)?;
            Ok(Found {
                report: mapping.report,
                pairs: mapping.pairs.to_vec(),
                rooting: mapping.rooting,
            })
        })
    }

    pub fn every_rooting(&self, case: &Case) -> Result<(Report, Vec<f64>), Error> {
        let (n, m) = (case.a.len(), case.b.len());
        let keeps_all_of_b = matches!(self.algorithm, Algorithm::Klein | Algorithm::LogLog);
        let is_square = keeps_all_of_b && n > 0 && 2 * m > 5 * n;
        self.call_sized(
            case,
            if is_square { m } else { n },
            |a, b, options, room| {
                let mut distances = vec![f64::NAN; b.rootings()];
                let report = urted::every_rooting(a, b, &options, room, &mut distances)?;
                Ok((report, distances))
            },
        )
    }
}
