//! From the caller's costs to the integer gains that the engine sums.

mod gains;
mod models;
mod operand;
mod partners;
mod scale;
mod survey;

pub use gains::{Gains, widest_score};
pub use models::{CostFunction, CostTable, Costs};
pub use operand::Operand;
pub use partners::Partners;
pub use scale::NO_CEILING;
