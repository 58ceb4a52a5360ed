//! What a file says of a tree, beside its edges.

use std::sync::Arc;

use crate::read::Format;

/// What a file says of a tree, beside its edges. Start from [`Origin::default`] and set fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Origin {
    /// The tree's name. A reader makes it unique within a collection, and never empty.
    pub name: String,
    /// What messages call the file that it was read from.
    pub file: Option<Arc<str>>,
    /// The format in which it was read.
    pub format: Option<Format>,
    /// Where each vertex lies, by [`Edge::vertex`](crate::Edge::vertex). The root is vertex 0.
    pub points: Option<Vec<[f64; 2]>>,
    /// What an edge list calls each vertex, in the same order.
    pub vertex_names: Option<Box<[String]>>,
    /// RNA: one ASCII character for each base, with no mark between strands.
    pub sequence: Option<Box<str>>,
    /// RNA: the bases of the molecule before this structure's first. It is 0 but for a local fold.
    pub bases_before: u32,
}

impl Origin {
    /// Whether the tree was read as an RNA structure, so that a walk round it passes its bases in order.
    pub fn is_rna(&self) -> bool {
        use Format::*;
        matches!(self.format, Some(DotBracket | Ct | Bpseq | Stockholm | St))
    }
}
