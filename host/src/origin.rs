//! What a file says of a tree, beside its edges.

use std::sync::Arc;

use crate::read::Format;
use crate::{Error, ErrorKind};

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
    /// RNA: one ASCII character for each base, as written, with no gap and no mark between strands.
    pub sequence: Option<Box<str>>,
    /// RNA: the bases of the molecule before this structure's first. It is 0 but for a local fold.
    pub bases_before: u32,
    /// Newick: the edges that have no length, and so weigh 1, if others have one.
    pub missing_lengths: u32,
    /// A vector of numbers for each edge.
    pub features: Option<Features>,
}

impl Origin {
    /// Whether the tree was read as an RNA structure, so that a walk round it passes its bases in order.
    pub fn is_rna(&self) -> bool {
        use Format::*;
        matches!(
            self.format,
            Some(DotBracket | Ct | Bpseq | Stockholm | St | Fasta)
        )
    }
}

/// For each edge of a tree, by [`Edge::number`](crate::Edge::number), equally many finite numbers.
/// Clones share them.
#[derive(Clone, Debug, PartialEq)]
pub struct Features {
    values: Arc<Vec<f64>>,
    width: usize,
}

impl Features {
    /// `values` has the vector of edge 0, then that of edge 1, and so on, each of `width` numbers.
    ///
    /// # Errors
    /// [`ErrorKind::Input`] if the width is 0, the last vector is short, or a number is not finite.
    pub fn new(values: Vec<f64>, width: usize) -> Result<Self, Error> {
        let fault = if width == 0 {
            "a vector of features needs at least one number".to_owned()
        } else if !values.len().is_multiple_of(width) {
            format!("{} features do not make vectors of {width}", values.len())
        } else if let Some(place) = values.iter().position(|value| !value.is_finite()) {
            let (edge, feature, value) = (place / width, place % width, values[place]);
            format!("feature {feature} of edge {edge} is {value}, but features must be finite")
        } else {
            let values = Arc::new(values);
            return Ok(Self { values, width });
        };
        Err(Error::new(ErrorKind::Input, fault))
    }

    /// The numbers in each vector.
    pub fn width(&self) -> usize {
        self.width
    }

    /// All the vectors, one after another.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The vector of the edge with this number.
    ///
    /// # Panics
    /// If there is no such edge.
    #[inline]
    pub fn of(&self, number: u32) -> &[f64] {
        &self.values[number as usize * self.width..][..self.width]
    }

    /// Whether there is a vector for each of so many edges, and no more.
    pub fn fits(&self, edges: usize) -> bool {
        self.values.len() / self.width == edges
    }
}
