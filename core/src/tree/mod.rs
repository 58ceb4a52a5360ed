//! Plane trees: the caller's arrays of edges, the builders that make them, and their tours.

pub mod build;
mod closings;
mod edges;
mod extremes;
mod labels;
mod places;
mod profile;
mod tour;
pub mod twins;

pub use closings::Closing;
pub use edges::{Edge, Tree, label};
pub use extremes::Extremes;
pub use labels::LabelCounts;
pub use places::{Classes, Dart, Direction, EdgeId, Interval, Mode, Rooting, Source, Vertex};
pub use profile::Profile;
pub use tour::Tour;
