//! The costs of bases and bonds.

use super::alphabet::{LABELS, PLAIN_LABELS, base_of, bases_match};
use crate::base::error::Error;
use crate::cost::CostTable;

/// What edits of bases and pairs cost. Start from a preset, and set fields.
///
/// Letters that can stand for one base match without a mismatch. A base never matches a bond.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Model {
    /// Deleting a base of A.
    pub delete: f64,
    /// Inserting a base of B.
    pub insert: f64,
    /// Matching two different bases.
    pub mismatch: f64,
    /// Deleting or inserting a half bond. Breaking or forming a pair costs twice this.
    pub bond: f64,
    /// Taken off a mismatch of two paired bases, down to 0 at most.
    pub paired_discount: f64,
    /// Added where a paired base matches an unpaired one.
    pub pairing_change: f64,
}

impl Default for Model {
    fn default() -> Self {
        Self::SEQUENCE
    }
}

/// The numbers that a table of costs for so many labels takes.
pub const fn table_len(labels: u32) -> usize {
    (labels as usize).saturating_mul((labels as usize).saturating_add(2))
}

impl Model {
    /// For predicted structures, which are often wrong: the sequence leads.
    pub const SEQUENCE: Self = Self {
        delete: 8.0,
        insert: 8.0,
        mismatch: 8.0,
        bond: 1.0,
        paired_discount: 0.0,
        pairing_change: 0.0,
    };

    /// For curated structures, whose pairs can be trusted.
    pub const CURATED: Self = Self {
        delete: 5.0,
        insert: 5.0,
        mismatch: 3.0,
        bond: 5.0,
        paired_discount: 1.0,
        pairing_change: 1.0,
    };

    /// Whether paired bases need labels of their own. Models that agree in this can share trees.
    pub fn marks_paired(&self) -> bool {
        self.paired_discount != 0.0 || self.pairing_change != 0.0
    }

    /// The labels of a molecule with no ambiguous base are below this.
    pub fn plain_labels(&self) -> u32 {
        let [unmarked, marked] = PLAIN_LABELS;
        if self.marks_paired() {
            marked
        } else {
            unmarked
        }
    }

    /// Writes the costs of the labels below `labels`, or below [`LABELS`] if that is less, into
    /// `storage`: the deletions, the insertions and the relabellings.
    ///
    /// Take [`plain_labels`](Self::plain_labels) where no base is ambiguous. In a larger table different
    /// labels match at no cost, which leaves an index little to filter by.
    ///
    /// # Errors
    /// [`Error::InvalidCost`] for a field that is negative or NaN, and [`Error::OutputTooSmall`] if
    /// `storage` is shorter than [`table_len`].
    pub fn table<'a>(&self, labels: u32, storage: &'a mut [f64]) -> Result<CostTable<'a>, Error> {
        let fields = [
            self.delete,
            self.insert,
            self.mismatch,
            self.bond,
            self.paired_discount,
            self.pairing_change,
        ];
        if !fields.iter().all(|&cost| cost >= 0.0) {
            return Err(Error::InvalidCost);
        }
        let labels = labels.min(LABELS);
        let needed = table_len(labels);
        let too_small = Error::OutputTooSmall { needed };
        let storage = storage.get_mut(..needed).ok_or(too_small)?;
        let count = labels as usize;
        let (delete, rest) = storage.split_at_mut_checked(count).ok_or(too_small)?;
        let (insert, relabel) = rest.split_at_mut_checked(count).ok_or(too_small)?;
        let mut cells = relabel.iter_mut();
        for (from, (delete, insert)) in (0..labels).zip(delete.iter_mut().zip(&mut *insert)) {
            (*delete, *insert) = match base_of(from) {
                Some(_) => (self.delete, self.insert),
                None => (self.bond, self.bond),
            };
            for (to, cell) in (0..labels).zip(&mut cells) {
                *cell = self.relabel(from, to);
            }
        }
        CostTable::new(delete, insert, relabel)
    }

    fn relabel(&self, from: u32, to: u32) -> f64 {
        let (Some(a), Some(b)) = (base_of(from), base_of(to)) else {
            return if from == to { 0.0 } else { f64::INFINITY };
        };
        let mismatch = if bases_match(a, b) {
            0.0
        } else {
            self.mismatch
        };
        match (a.is_ascii_lowercase(), b.is_ascii_lowercase()) {
            (false, false) => mismatch,
            (true, true) if mismatch > self.paired_discount => mismatch - self.paired_discount,
            (true, true) => 0.0,
            _ => mismatch + self.pairing_change,
        }
    }
}
