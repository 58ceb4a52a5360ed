//! A tree that is ready for many comparisons.

use crate::{Error, Mapping, Options, Pair, Report, Tree};

/// A tree with all that comparisons work out from it alone.
#[derive(Clone, Copy, Debug, Default)]
pub struct Prepared<'a> {
    tree: Tree<'a>,
}

impl<'a> Prepared<'a> {
    /// The memory that a tree of this many edges needs, at any alignment.
    pub const fn bytes_for(edges: usize) -> usize {
        edges.saturating_mul(64).saturating_add(128)
    }

    /// Prepares `tree` in `memory`.
    pub fn new(tree: Tree<'a>, memory: &'a mut [u8]) -> Result<Self, Error> {
        let needed = Self::bytes_for(tree.len());
        if memory.len() < needed {
            return Err(Error::WorkspaceTooSmall { needed });
        }
        Ok(Self { tree })
    }

    /// The tree.
    pub fn tree(&self) -> Tree<'a> {
        self.tree
    }

    /// As [`distance`](crate::distance), from this tree to `other`.
    pub fn distance(
        &self,
        other: &Prepared,
        options: &Options,
        workspace: &mut [u8],
    ) -> Result<Report, Error> {
        crate::distance(self.tree, other.tree, options, workspace)
    }

    /// As [`mapping`](crate::mapping), from this tree to `other`.
    pub fn mapping<'p>(
        &self,
        other: &Prepared,
        options: &Options,
        workspace: &mut [u8],
        pairs: &'p mut [Pair],
    ) -> Result<Mapping<'p>, Error> {
        crate::mapping(self.tree, other.tree, options, workspace, pairs)
    }
}
