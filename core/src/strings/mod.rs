//! Trees as strings, and the bounds that those give.
//!
//! A mapping between two trees aligns their tours, once B's is cut at the mapping's rooting. So the
//! distance of the strings bounds that of the trees from below.
//!
//! | Part | Aligns | For |
//! |---|---|---|
//! | `costs` | under the true costs, in vectors | one pair: the floor of each rooting, and the corridor |
//! | `edits` | by counting edits, in bits | a query against many small trees, where setting up counts |

mod costs;
mod edits;
pub mod spelling;

pub use costs::aligner::Aligner;
pub use costs::tracks::Tracks;
pub use edits::examiner::{Examiner, Purpose, Verdict};
