//! Cost models.

use super::operand::Role;
use super::table::CostTable;
use crate::base::error::Error;
use crate::tree::{Edge, label};

/// What it costs to delete an edge of A, to insert an edge of B, and to match one with the other.
///
/// A cost is zero, positive or infinite. An infinite cost forbids its operation.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub enum Costs<'a> {
    /// Every operation costs 1; matching equal labels is free.
    #[default]
    Unit,
    /// RNAdistance's default: 1 to delete or insert [`label::UNPAIRED`], 2 for [`label::PAIRED`],
    /// and 1 to relabel. [`label::EMPTY`], the root of bracket text, costs 1; other labels are errors.
    Rna,
    /// Costs by label.
    Table(CostTable<'a>),
    /// An edge costs its weight to delete or insert. A match costs the difference of the weights
    /// between equal labels, and the larger weight otherwise.
    Weights,
    /// The caller's function, called O(nm) times, on the calling thread.
    Function(&'a dyn CostFunction),
}

/// Costs that the caller computes. The same question must always get the same answer.
pub trait CostFunction {
    /// The cost of deleting (contracting) an edge of A.
    fn delete(&self, a: &Edge) -> f64;
    /// The cost of inserting (uncontracting) an edge of B.
    fn insert(&self, b: &Edge) -> f64;
    /// The cost of matching an edge of A with an edge of B.
    fn relabel(&self, a: &Edge, b: &Edge) -> f64;
}

impl Costs<'_> {
    /// The cost of deleting an edge of A.
    ///
    /// # Errors
    /// [`Error::UnknownLabel`] and [`Error::InvalidCost`].
    pub fn delete(&self, a: &Edge) -> Result<f64, Error> {
        self.indel(Role::Deleted, a)
    }

    /// The cost of inserting an edge of B.
    ///
    /// # Errors
    /// [`Error::UnknownLabel`] and [`Error::InvalidCost`].
    pub fn insert(&self, b: &Edge) -> Result<f64, Error> {
        self.indel(Role::Inserted, b)
    }

    /// The cost of leaving an edge unmatched.
    #[inline]
    pub(super) fn indel(&self, role: Role, edge: &Edge) -> Result<f64, Error> {
        valid(match (self, edge.label, role) {
            (Self::Unit, ..) | (Self::Rna, label::EMPTY | label::UNPAIRED, _) => 1.0,
            (Self::Rna, label::PAIRED, _) => 2.0,
            (Self::Rna, label, _) => return Err(Error::UnknownLabel { label }),
            (Self::Table(table), label, _) => table.indel(role, label)?,
            (Self::Weights, ..) => edge.weight,
            (Self::Function(function), _, Role::Deleted) => function.delete(edge),
            (Self::Function(function), _, Role::Inserted) => function.insert(edge),
        })
    }

    /// The cost of matching an edge of A with an edge of B.
    ///
    /// # Errors
    /// [`Error::UnknownLabel`] and [`Error::InvalidCost`].
    // Inlined into `Gains::gain`, it loses the subtraction of weights.
    #[cfg_attr(feature = "lean", inline(always))]
    pub fn relabel(&self, a: &Edge, b: &Edge) -> Result<f64, Error> {
        valid(match self {
            Self::Unit | Self::Rna => f64::from(u8::from(a.label != b.label)),
            Self::Table(table) => table.relabel(a.label, b.label)?,
            Self::Weights => {
                let (from, to) = (valid(a.weight)?, valid(b.weight)?);
                match (a.label == b.label, from == to) {
                    (true, true) => 0.0,
                    (true, false) => libm::fabs(from - to),
                    (false, _) if from > to => from,
                    (false, _) => to,
                }
            }
            Self::Function(function) => function.relabel(a, b),
        })
    }
}

fn valid(cost: f64) -> Result<f64, Error> {
    if cost >= 0.0 {
        Ok(cost)
    } else {
        Err(Error::InvalidCost)
    }
}
