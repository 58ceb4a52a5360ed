//! The forms of `Costs::Table` that are made from something else: sparse costs, and RNA's.

mod molecules;
mod rna;
mod sparse;
