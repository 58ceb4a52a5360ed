//! How much memory a comparison needs.

use crate::{Costs, Error, MAX_EDGES, Options};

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
    let edges = a_edges.max(b_edges);
    if edges > MAX_EDGES {
        return Err(Error::TooManyEdges { edges });
    }
    let (n, m) = (edges as u64, a_edges.min(b_edges) as u64);
    let bytes = match options.costs {
        Costs::Unit | Costs::Rna if m < 1 << 14 => 40 * n * m + 256 * (n + m) + 4096,
        Costs::Unit | Costs::Rna => 64 * n * m + 256 * (n + m) + 4096,
        _ => 128 * n * m + 1024 * (n + m) + 8192,
    };
    let minimum = isize::try_from(bytes).map_err(|_| Error::SizeOverflow)? as usize;
    Ok(WorkspaceSize {
        minimum,
        preferred: minimum,
    })
}
