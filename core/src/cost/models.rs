//! Cost models.

use super::is_whole;
use super::operand::Role;
use crate::base::IS_LEAN;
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

/// Costs for the labels `0..L`.
#[derive(Clone, Copy, Debug)]
pub struct CostTable<'a> {
    pub(crate) delete: &'a [f64],
    pub(crate) insert: &'a [f64],
    pub(crate) relabel: &'a [f64],
    pub(crate) unlisted: Option<f64>,
    /// Whether every listed relabelling is an integer or infinite.
    is_whole: bool,
    /// Whether two different listed labels are matched at no cost. Only a shortcut asks.
    has_free_relabel: bool,
}

impl<'a> CostTable<'a> {
    /// `delete` and `insert` hold L costs; `relabel[from * L + to]` holds L × L.
    ///
    /// # Errors
    /// [`Error::MalformedCostTable`] if the lengths disagree, and [`Error::InvalidCost`] for a cost
    /// that is negative or NaN.
    pub fn new(delete: &'a [f64], insert: &'a [f64], relabel: &'a [f64]) -> Result<Self, Error> {
        let labels = delete.len();
        if insert.len() != labels || labels.checked_mul(labels) != Some(relabel.len()) {
            return Err(Error::MalformedCostTable);
        }
        // No branch, so that the loops are vectorised.
        let (mut is_valid, mut all_whole, mut zeros) = (true, true, 0);
        for (&deletion, &insertion) in delete.iter().zip(insert) {
            is_valid &= (deletion >= 0.0) & (insertion >= 0.0);
        }
        for &cost in relabel {
            is_valid &= cost >= 0.0;
            all_whole &= is_whole(cost);
            zeros += usize::from(cost == 0.0);
        }
        if !is_valid {
            return Err(Error::InvalidCost);
        }
        let diagonal = (0..labels).filter(|label| relabel.get(label * (labels + 1)) == Some(&0.0));
        Ok(Self {
            delete,
            insert,
            relabel,
            unlisted: None,
            is_whole: all_whole,
            has_free_relabel: !IS_LEAN && zeros > diagonal.count(),
        })
    }

    pub(super) fn has_whole_relabels(&self) -> bool {
        self.is_whole && self.unlisted.is_none_or(is_whole)
    }

    #[cfg_attr(feature = "lean", expect(dead_code))]
    pub(super) fn has_free_relabel(&self) -> bool {
        self.has_free_relabel || self.unlisted == Some(0.0)
    }

    /// Admits labels from L up, which are otherwise errors. Every operation on one costs `cost`,
    /// except that matching equal labels is free.
    pub fn with_unlisted(self, cost: f64) -> Self {
        Self {
            unlisted: Some(cost),
            ..self
        }
    }

    fn entry(&self, listed: Option<&f64>, label: u32) -> Result<f64, Error> {
        listed
            .copied()
            .or(self.unlisted)
            .ok_or(Error::UnknownLabel { label })
    }

    fn relabel(&self, from: u32, to: u32) -> Result<f64, Error> {
        let (labels, larger) = (self.delete.len(), from.max(to));
        if (larger as usize) < labels {
            return self.entry(
                self.relabel.get(from as usize * labels + to as usize),
                larger,
            );
        }
        self.entry(None, larger)
            .map(|cost| if from == to { 0.0 } else { cost })
    }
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
            (Self::Table(table), label, _) => {
                let listed = if role == Role::Deleted {
                    table.delete
                } else {
                    table.insert
                };
                table.entry(listed.get(label as usize), label)?
            }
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
