//! Edit scripts: the steps that turn A into B.
//!
//! A script contracts edges of A, relabels others, uncontracts edges of B, and ends with a reflection
//! if the mapping is mirrored. All the while the tree keeps A's root, so that "above" and "below" have
//! a meaning. The result is B at [`Mapping::rooting`](crate::Mapping::rooting).
//!
//! Steps name edges by [`Edge::number`](crate::Edge::number), which must be unique within a tree.
//!
//! ```
//! use urted::{Edge, Options, Pair, Tree, script};
//!
//! let leaves = [0, 1, 2].map(|number| Edge { number, ..Edge::default() });
//! let (a, b) = (Tree::new(&leaves)?, Tree::new(&leaves[..2])?);
//! let options = Options::default();
//! let mut workspace = vec![0; urted::workspace_size(3, 2, &options)?.preferred];
//! let mut pairs = [Pair::default(); 2];
//! let mapping = urted::mapping(a, b, &options, &mut workspace, &mut pairs)?;
//!
//! let (mut scratch, mut steps) = ([0; script::scratch_len(3, 2)], Vec::new());
//! script::from_mapping(a, b, &mapping, &options.costs, &mut scratch, &mut |step| steps.push(step))?;
//! assert!(matches!(steps[..], [script::Step::Contract { .. }]));
//!
//! let mut edges = [Edge::default(); 2];
//! assert_eq!(script::apply(a, steps, &mut scratch, &mut edges)?.len(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod apply;
mod derive;
mod error;
mod names;

pub use apply::apply;
pub use derive::{from_mapping, from_pairs};
pub use error::ScriptError;

/// An edge of the tree that is being edited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Name {
    /// The edge of A with this number, relabelled or not.
    A(u32),
    /// The edge that an earlier step uncontracted under this number of B's.
    B(u32),
}

/// One step of a script.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// Merges the ends of an edge. The edges below it take its place, in their order.
    Contract {
        /// Its number in A.
        edge: u32,
        /// The cost of the step.
        cost: f64,
    },
    /// Gives an edge the label and weight of its partner. A pair that agrees in both and costs
    /// nothing has no step.
    Relabel {
        /// Its number in A.
        edge: u32,
        /// Its partner's number in B.
        partner: u32,
        /// The new label.
        label: u32,
        /// The new weight.
        weight: f64,
        /// The cost of the step.
        cost: f64,
    },
    /// Splits a vertex with a new edge, whose lower end adopts a run of the vertex's neighbours.
    Uncontract {
        /// The new edge's number in B.
        edge: u32,
        /// Its label.
        label: u32,
        /// Its weight.
        weight: f64,
        /// The vertex: the lower end of this edge, or the root if `None`.
        vertex: Option<Name>,
        /// The edge to the first neighbour of the run. An empty run lies just before this edge, or
        /// after all the edges below the vertex if `None`.
        first: Option<Name>,
        /// How many neighbours the run has.
        count: u32,
        /// The cost of the step.
        cost: f64,
    },
    /// Reflects the tree, at no cost. It can only be the last step.
    Mirror,
}

impl Step {
    /// The cost of the step.
    pub fn cost(&self) -> f64 {
        match *self {
            Self::Contract { cost, .. }
            | Self::Relabel { cost, .. }
            | Self::Uncontract { cost, .. } => cost,
            Self::Mirror => 0.0,
        }
    }
}

/// The most steps that a script between trees of these sizes has.
pub const fn max_steps(a_edges: usize, b_edges: usize) -> usize {
    a_edges.saturating_add(b_edges).saturating_add(1)
}

/// The words of scratch that are enough to derive or to apply a script between trees of these sizes.
/// For [`apply`], `b_edges` may be the number of uncontractions.
pub const fn scratch_len(a_edges: usize, b_edges: usize) -> usize {
    max_steps(a_edges, b_edges).saturating_mul(12)
}

fn check_scratch(a_edges: usize, b_edges: usize, scratch: &[u32]) -> Result<(), ScriptError> {
    let needed = scratch_len(a_edges, b_edges);
    if scratch.len() < needed {
        return Err(ScriptError::ScratchTooSmall { needed });
    }
    Ok(())
}
