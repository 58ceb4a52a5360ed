//! The exact edit distance between unrooted ordered trees, by Dudek and Gawrychowski's algorithm.
//!
//! The crate is `no_std`, allocates nothing and never recurses: trees, labels and all working memory
//! are the caller's. Make two [`Tree`]s with [`text`], [`build`] or [`rna`], ask [`workspace_size`] how
//! much memory to bring, and call [`distance`], [`mapping`] or [`every_rooting`].
//!
//! ```
//! use urted::text::{Format, Labels, ParseOptions, parse};
//! use urted::{Edge, Options, Pair};
//!
//! let mut memory = [0; Labels::bytes_for(8, 64)];
//! let mut labels = Labels::new(&mut memory).ok_or("no room for labels")?;
//! let (mut a, mut b) = ([Edge::default(); 4], [Edge::default(); 4]);
//! let reading = ParseOptions::default();
//! let a = parse(b"{{x}{y}{z}}", Format::Bracket, &reading, &mut labels, &mut a)?;
//! let b = parse(b"{{y}{z}{x}}", Format::Bracket, &reading, &mut labels, &mut b)?;
//!
//! let mut options = Options::default();
//! let mut workspace = vec![0; urted::workspace_size(a.len(), b.len(), &options)?.preferred];
//!
//! // B is A, turned: edge 0 of A is edge 2 of B.
//! let mut pairs = [Pair::default(); 3];
//! let mapping = urted::mapping(a, b, &options, &mut workspace, &mut pairs)?;
//! assert_eq!(mapping.report.distance(), Some(0.0));
//! assert_eq!((mapping.pairs[0].a, mapping.pairs[0].b), (0, 2));
//!
//! // Held at their roots, they differ by a deletion and an insertion.
//! options.rooted = true;
//! assert_eq!(urted::distance(a, b, &options, &mut workspace)?.distance(), Some(2.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![no_std]
#![deny(unsafe_code, missing_docs)]

// From the bottom up. A module imports only those above it here: see `docs/architecture.md`.
mod base;

mod tree;

mod cost;

pub mod rna;
pub mod script;
pub mod text;

mod kernel;

mod engine;

mod plan;

mod strings;

mod shortcuts;

mod compare;

pub mod collection;

pub use base::MAX_EDGES;
pub use base::error::Error;
pub use base::executor::Executor;
pub use base::meter::Progress;
pub use base::report::{Mapping, Outcome, Pair, Report};
pub use compare::{
    Options, Prepared, WorkspaceSize, distance, every_rooting, mapping, workspace_needed,
    workspace_size,
};
pub use cost::{CostFunction, CostTable, Costs, Indel, Relabelling, SparseCosts};
pub use kernel::Kernel;
pub use plan::Algorithm;
pub use tree::{Edge, Tree, build, label};

/// For this project's tests, and no part of the interface.
#[cfg(feature = "switches")]
#[doc(hidden)]
pub mod switches {
    pub use crate::shortcuts::NAMES;
}
