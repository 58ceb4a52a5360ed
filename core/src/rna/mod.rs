//! RNA by its sequence and its structure together: a builder, and costs for its trees.
//!
//! Each base is a leaf. A pair is two *half bonds* in a row, with its two bases on the vertex between
//! them, so no label depends on an edge's direction, and every opening of a circle gives one tree:
//!
//! ```text
//! GAAC  (..)     {P {G} {P {A} {A}} {C}}
//! ```
//!
//! A mapping is then an alignment of the two sequences that also pays for each half bond that it
//! does not keep. It can break a pair and keep its bases. With no pairs, the distance is the cyclic
//! edit distance of the sequences.
//!
//! ```
//! use urted::rna::{self, Model, Structure::DotBracket};
//! use urted::{Costs, Edge, Options, Pair};
//!
//! let model = Model::SEQUENCE;
//! let [mut a, mut b] = [[Edge::default(); rna::edges_for(9)]; 2];
//! let a = rna::build(b"GGGAAACCC", DotBracket(b"(((...)))"), &model, &mut a)?;
//! let b = rna::build(b"aacccggga", DotBracket(b"...(()).."), &model, &mut b)?;
//!
//! let mut storage = [0.0; rna::table_len(rna::LABELS)];
//! let mut options = Options::default();
//! options.costs = Costs::Table(model.table(rna::LABELS, &mut storage)?);
//! let mut workspace = vec![0; urted::workspace_size(a.len(), b.len(), &options)?.preferred];
//! let mut pairs = [Pair::default(); 18];
//! let mapping = urted::mapping(a, b, &options, &mut workspace, &mut pairs)?;
//!
//! // B is A, opened at base 4, with one pair broken. Numbers below 9 are the bases' positions.
//! assert_eq!(mapping.report.distance(), Some(2.0));
//! let bases = mapping.pairs.iter().filter(|pair| pair.a < 9);
//! assert!(bases.map(|pair| pair.b).eq([5, 6, 7, 8, 0, 1, 2, 3, 4]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod alphabet;
mod builder;
mod error;
mod model;

pub use alphabet::{HALF_BOND, LABELS, bases_match, label_text};
pub use builder::{NO_MATE, Structure, build, edges_for};
pub use error::Error;
pub use model::{Model, table_len};
