//! The exact edit distance between unrooted ordered trees, for programs that have an operating
//! system: owned [`Tree`]s, files, memory that grows on demand, threads and pictures.
//!
//! ```
//! use urted_host::{Comparer, Options, Tree};
//!
//! let a: Tree = "{{x}{y}{z}}".parse()?;
//! let b: Tree = "{{y}{z}{w}}".parse()?;
//! let mapping = Comparer::new().mapping(&a, &b, &Options::default())?;
//! println!("distance {:?}", mapping.report.distance());
//! mapping.pairs.iter().for_each(|pair| println!("A{} is B{}", pair.a, pair.b));
//! # assert_eq!(mapping.report.distance(), Some(1.0));
//! # assert_eq!(mapping.pairs.iter().map(|pair| pair.b).collect::<Vec<_>>(), [2, 0, 1]);
//! # Ok::<(), urted_host::Error>(())
//! ```
//!
//! A [`Reader`] reads files, and [`search`] compares many trees on all cores.
#![forbid(unsafe_code)]
#![deny(missing_docs)]

#[doc(hidden)]
pub mod names;
pub mod read;
pub mod search;

mod alignment;
mod comparer;
mod costs;
mod error;
mod labels;
mod mapping;
mod memory;
mod options;
mod origin;
mod picture;
mod place;
mod rna;
mod sort;
mod strand;
mod team;
mod tree;
mod workspace;
mod write;

pub use alignment::Alignment;
pub use comparer::Comparer;
pub use costs::{CostRules, Costs, FeatureCosts, Operation, SequenceCosts};
pub use error::{Error, ErrorKind};
pub use labels::Labels;
pub use mapping::Mapping;
pub use memory::{check_room, default_max_memory, parse_size};
pub use options::{Options, Progress, SharedOptions};
pub use origin::{Features, Origin};
pub use place::Place;
pub use read::Reader;
pub use rna::{Edit, EditKind};
/// For this project's benchmark, and no part of the interface.
#[doc(hidden)]
pub use team::Team;
pub use tree::Tree;
pub use urted::{Algorithm, CostFunction, Edge, Kernel, Outcome, Pair, Report};
