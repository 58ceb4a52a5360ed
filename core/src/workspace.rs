//! How much memory a comparison needs. `docs/memory.md` accounts for the constants.

use crate::{Costs, Error, Executor, MAX_EDGES, Options, Tree};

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
pub fn workspace_size(
    a_edges: usize,
    b_edges: usize,
    options: &Options,
) -> Result<WorkspaceSize, Error> {
    let minimum = minimum_bytes(a_edges, b_edges, options)?;
    let (n, m) = (a_edges.max(b_edges) as u64, a_edges.min(b_edges) as u64);
    // With vectors of 64 bytes, a sweep keeps at most a row for every second edge of its tree, a
    // window is padded by up to 64 tokens, and no table is smaller than 4 KiB.
    let rows = 32 * (n + 12) * (m + 72) + 64 * 6 * n;
    let padding = (64 << 10) + 8192 * m + 4096 * 4 * u64::from((n | 1).ilog2());
    let threads = options.executor.map_or(1, Executor::threads).max(1) as u64;
    let preferred = rows
        .saturating_mul(threads)
        .saturating_add(padding + minimum as u64);
    Ok(WorkspaceSize {
        minimum,
        preferred: isize::try_from(preferred).map_or(minimum, |bytes| bytes as usize),
    })
}

/// The bytes that are enough for these two trees, with [`Options::try_small_workspace`].
pub fn workspace_needed(a: Tree, b: Tree, options: &Options) -> Result<usize, Error> {
    minimum_bytes(a.len(), b.len(), options)
}

pub fn minimum_bytes(a_edges: usize, b_edges: usize, options: &Options) -> Result<usize, Error> {
    let edges = a_edges.max(b_edges);
    if edges > MAX_EDGES {
        return Err(Error::TooManyEdges { edges });
    }
    let (n, m) = (edges as u64, a_edges.min(b_edges) as u64);
    let mut bytes = match options.costs {
        // No pair gains more than 4, so here scores fit 16 bits.
        Costs::Unit | Costs::Rna if m < 1 << 14 => 48 * n * m + 256 * (n + m) + 4096,
        Costs::Unit | Costs::Rna => 64 * n * m + 256 * (n + m) + 4096,
        _ => 144 * n * m + 512 * (n + m) + 8192,
    };
    if options.forced_limit().is_some() {
        // A forced limit lets Group go to its full depth with tables over either whole tree.
        bytes += (u64::from((n | 1).ilog2()) + 6) * 64 * (n + 4) * (n + 4);
    }
    isize::try_from(bytes)
        .map(|bytes| bytes as usize)
        .map_err(|_| Error::SizeOverflow)
}
