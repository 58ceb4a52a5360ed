//! From the caller's costs to the integer gains that the engine sums.

mod gains;
mod models;
mod operand;
mod partners;
#[cfg(not(feature = "lean"))]
mod scale;
mod sparse;
#[cfg(not(feature = "lean"))]
mod survey;
mod table;
#[cfg(feature = "lean")]
mod whole;

#[cfg(feature = "lean")]
use whole::{Cheapest, Scale, is_whole, price, share};
#[cfg(not(feature = "lean"))]
use {
    scale::{Cheapest, Scale, is_whole, share},
    survey::price,
};

pub use gains::{Gains, NO_CUTOFF, widest_score};
pub use models::{CostFunction, Costs};
pub use operand::Operand;
pub use partners::Partners;
pub use sparse::{Indel, Relabelling, SparseCosts};
pub use table::CostTable;

/// Firmware has no room for so many labels, and so spends no flash on them.
const HAS_SPARSE_COSTS: bool = !crate::base::IS_LEAN && !crate::base::IS_COMPACT;
