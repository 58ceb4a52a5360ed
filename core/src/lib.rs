//! The exact edit distance between unrooted ordered trees.
#![no_std]
#![deny(unsafe_code, missing_docs)]

pub mod build;
pub mod script;
pub mod text;

mod arena;
mod compare;
mod costs;
mod engine;
mod error;
mod gains;
mod job;
mod kernel;
mod labels;
mod meter;
mod numbers;
mod options;
mod pairs;
mod plan;
mod report;
mod scale;
mod score;
mod similar;
mod slices;
mod tour;
mod tree;
mod twins;
mod workspace;

/// Whether the target is a microcontroller, where flash is scarcer than time. There the code that
/// only saves time on large trees is left out. Results are the same.
const IS_COMPACT: bool = cfg!(any(
    urted_compact,
    all(target_os = "none", target_pointer_width = "32")
));

pub use compare::{distance, every_rooting, mapping};
pub use costs::{CostFunction, CostTable, Costs};
pub use error::Error;
pub use options::{Algorithm, Executor, Kernel, Options, Progress};
pub use report::{Mapping, Outcome, Pair, Report};
pub use tree::{Edge, MAX_EDGES, Tree, label};
pub use workspace::{WorkspaceSize, workspace_size};
