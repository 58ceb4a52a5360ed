//! Searches and joins in a collection of trees.
//!
//! An [`Index`] finds the trees within a distance of a query, the nearest trees, and all pairs within
//! a distance. It gives exactly what comparing every pair would, and rules most pairs out unseen.
//!
//! ```
//! use core::ops::ControlFlow;
//! use urted::collection::{Index, Part};
//! use urted::{Edge, Options, Prepared, Tree};
//!
//! // Three stars. The third is the first, turned.
//! let star = |labels: [u32; 3]| labels.map(|label| Edge { label, ..Edge::default() });
//! let edges = [star([3, 4, 5]), star([6, 7, 8]), star([4, 5, 3])];
//! let mut memories = [[0; Prepared::bytes_for(3)]; 3];
//! let mut trees = Vec::new();
//! for (edges, memory) in edges.iter().zip(&mut memories) {
//!     trees.push(Prepared::new(Tree::new(edges)?, memory)?);
//! }
//!
//! let mut options = Options::default();
//! options.max_distance = Some(1.0);
//! let mut memory = vec![0; Index::bytes_for(trees.len(), 9)?];
//! let index = Index::new(&trees, &options, &mut memory)?;
//!
//! let mut workspace = vec![0; index.workspace_size(index.most_edges(), &options)?.preferred];
//! let mut pairs = Vec::new();
//! index.join(Part::WHOLE, &options, &mut workspace, &mut |found| {
//!     pairs.push((found.a, found.b, found.distance));
//!     ControlFlow::Continue(())
//! })?;
//! assert_eq!(pairs, [(0, 2, 0.0)]);
//! # Ok::<(), urted::Error>(())
//! ```

// From the top down: each imports only from those after it.
mod index;
mod searches;
mod summaries;

mod prices;

pub use index::{Index, Part};
pub use searches::session::{Found, Match};

/// For the crate `urted-host`, and no part of the interface: the search with the comparisons, their
/// memory and the keeping of results left to the caller.
#[doc(hidden)]
pub mod for_host {
    pub use super::searches::client::{Answer, Client};
    pub use super::searches::search::Search;
    pub use super::summaries::catalog::Catalog;
    pub use super::summaries::groups::Trees;
}
