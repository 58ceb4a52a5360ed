//! How much memory a comparison needs. `docs/memory.md` accounts for the constants.

use super::options::Options;
use super::output::Partnering;
use crate::base::MAX_EDGES;
use crate::base::arena::Arena;
use crate::base::error::{Error, addressable};
use crate::base::executor::Executor;
use crate::base::width::Width;
use crate::cost::{Costs, Gains, widest_score};
use crate::engine::{Matches, Room, Sweeper, Tracing};
use crate::kernel::Routines;
use crate::plan::{Algorithm, Plan};
use crate::tree::{Extremes, Tour, Tree};

/// Workspace sizes in bytes, for a buffer of any alignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WorkspaceSize {
    /// Enough for any two trees of these sizes.
    pub minimum: usize,
    /// Enough for full speed on any two trees of these sizes. Pages that are not needed stay untouched.
    pub preferred: usize,
}

/// The workspace for comparing trees of `a_edges` and `b_edges` edges.
///
/// # Errors
/// [`Error::TooManyEdges`], and [`Error::SizeOverflow`] where the address space is too small.
pub fn workspace_size(
    a_edges: usize,
    b_edges: usize,
    options: &Options,
) -> Result<WorkspaceSize, Error> {
    let minimum = minimum_bytes(a_edges, b_edges, options)?;
    let (n, m) = (a_edges.max(b_edges) as u64, a_edges.min(b_edges) as u64);
    // With vectors of 64 bytes, a sweep keeps at most a strip for every second edge of its tree, a
    // window is padded by up to 64 tokens, and no table is smaller than 4 KiB.
    let strips = 32 * (n + 12) * (m + 72) + 64 * 16 * n;
    let padding = (64 << 10) + 8192 * m + 4096 * 4 * u64::from((n | 1).ilog2());
    let threads = options.executor.map_or(1, Executor::threads).max(1) as u64;
    let preferred = strips
        .saturating_mul(threads)
        .saturating_add(padding + minimum as u64);
    Ok(WorkspaceSize {
        minimum,
        preferred: isize::try_from(preferred).map_or(minimum, |bytes| bytes as usize),
    })
}

/// The bytes that are enough for the distance or a mapping of these two trees, with
/// [`Options::try_small_workspace`]. A comparison is faster in more, and may fit in less.
///
/// It takes linear time and calls no cost function. For an algorithm other than
/// [`Algorithm::Auto`] it is the minimum of [`workspace_size`].
///
/// ```
/// use urted::{Edge, Options, Tree};
///
/// let leaves = [Edge::default(); 70];
/// let star = Tree::new(&leaves)?;
/// let mut options = Options::default();
/// options.try_small_workspace = true;
/// let mut workspace = vec![0; urted::workspace_needed(star, star, &options)?];
/// assert!(workspace.len() < 40 << 10);
/// assert_eq!(urted::distance(star, star, &options, &mut workspace)?.distance(), Some(0.0));
/// # Ok::<(), urted::Error>(())
/// ```
///
/// # Errors
/// [`Error::UnknownLabel`] and [`Error::InvalidCost`] as in a comparison, and
/// [`Error::SizeOverflow`] where the address space is too small.
pub fn workspace_needed(a: Tree, b: Tree, options: &Options) -> Result<usize, Error> {
    needed_bytes(
        [a, b],
        options,
        widest_score([a.edges(), b.edges()], &options.costs)?,
    )
}

/// What Klein's algorithm takes with the narrowest vectors, under the driver that takes less.
pub fn needed_bytes(trees: [Tree; 2], options: &Options, widest: Width) -> Result<usize, Error> {
    let minimum = minimum_bytes(trees[0].len(), trees[1].len(), options);
    if options.algorithm != Algorithm::Auto || options.forced_limit().is_some() {
        return minimum;
    }
    let [a, b] = trees.map(|tree| Extremes::of(tree.edges()));
    let mode = options.mode();
    let driven_by = |driver: Extremes, follower: Extremes, width: Width| {
        let routines = Routines::narrow(width);
        let held = Arena::measure(&|arena| {
            Partnering::carve(a.edges, arena)?;
            Tour::carve(a.edges, arena)?;
            Tour::carve(b.edges, arena)?;
            Gains::carve([a.edges, b.edges], arena)?;
            if options.mirror {
                Tour::carve(a.edges.min(b.edges), arena)?;
            }
            Plan::carve(driver.leaves, arena)?;
            Matches::carve((driver.edges + 1, follower.edges), mode, width, arena).map(drop)
        });
        let forests = (driver.edges, driver.light_branchings + 1);
        let window = (2 * follower.edges - follower.leaves, follower.edges);
        let room = Room::new(forests, window, mode, routines);
        let sweeping =
            Arena::measure(&|arena| Sweeper::new(&room, routines, None, arena).map(drop));
        held.saturating_add(sweeping.max(Tracing::bytes([driver.edges, follower.edges], width)))
    };
    // Narrower scores have more lanes, and so on tiny trees more padding.
    let widths = [Width::U8, Width::U16, Width::U32, Width::U64]
        .into_iter()
        .filter(|&width| width <= widest);
    match widths.fold(0, |most, width| {
        driven_by(a, b, width).min(driven_by(b, a, width)).max(most)
    }) {
        bytes if bytes <= isize::MAX as usize => Ok(bytes.min(minimum.unwrap_or(bytes))),
        _ => Err(Error::SizeOverflow),
    }
}

/// At least [`needed_bytes`] for any trees of these sizes. `priced` is the width of their scores.
pub fn bytes_for_any_shapes(
    [a, b]: [Tree; 2],
    options: &Options,
    priced: Option<Width>,
) -> Result<usize, Error> {
    let pairs = a.len().min(b.len()) as u64;
    let width = match options.costs {
        Costs::Unit => Some(Width::holding(2 * pairs)),
        Costs::Rna => Some(Width::holding(4 * pairs)),
        _ => priced,
    };
    match (width, options.algorithm, options.forced_limit()) {
        (Some(width), Algorithm::Auto, None) => addressable(bytes_of(
            a.len(),
            b.len(),
            [7 * width.bytes() as u32, 96, 2048],
        )),
        _ => minimum_bytes(a.len(), b.len(), options),
    }
}

/// So many bytes for each pair of edges, for each edge, and in any case.
#[cfg_attr(target_os = "none", inline(never))]
fn bytes_of(n: usize, m: usize, [pair, edge, fixed]: [u32; 3]) -> u64 {
    u64::from(pair) * n as u64 * m as u64 + u64::from(edge) * (n + m) as u64 + u64::from(fixed)
}

pub fn minimum_bytes(a_edges: usize, b_edges: usize, options: &Options) -> Result<usize, Error> {
    let edges = a_edges.max(b_edges);
    if edges > MAX_EDGES {
        return Err(Error::TooManyEdges { edges });
    }
    let (n, m) = (edges as u64, a_edges.min(b_edges));
    let rates = match options.costs {
        // No pair gains more than 4, so here scores fit 16 bits.
        Costs::Unit | Costs::Rna if m < 1 << 14 => [48, 256, 4096],
        Costs::Unit | Costs::Rna => [64, 256, 4096],
        _ => [144, 512, 8192],
    };
    let mut bytes = bytes_of(edges, m, rates);
    if options.forced_limit().is_some() {
        // A forced limit lets Group go to its full depth with tables over either whole tree.
        bytes += (u64::from((n | 1).ilog2()) + 6) * 64 * (n + 4) * (n + 4);
    }
    addressable(bytes)
}
