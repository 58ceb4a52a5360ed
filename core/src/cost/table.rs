//! Costs by label.

use super::operand::Role;
use super::sparse::SparseCosts;
use super::{Cheapest, HAS_SPARSE_COSTS, is_whole};
use crate::base::error::Error;

/// Costs by label: arrays for the labels `0..L`, and perhaps a rule for all others.
#[derive(Clone, Copy, Debug)]
pub struct CostTable<'a> {
    pub(super) delete: &'a [f64],
    pub(super) insert: &'a [f64],
    pub(super) relabel: &'a [f64],
    /// Not an `Option`, which would take 8 bytes more of a firmware's stack.
    unlisted: f64,
    has_unlisted: bool,
    sparse: Option<&'a SparseCosts<'a>>,
    /// Whether every listed relabelling is an integer or infinite.
    is_whole: bool,
    /// Among the listed matches of different labels.
    cheapest_listed: Cheapest,
}

impl<'a> CostTable<'a> {
    /// `delete` and `insert` hold L costs; `relabel[from * L + to]` holds L × L.
    ///
    /// # Errors
    /// [`Error::MalformedCostTable`] if the lengths disagree, and [`Error::InvalidCost`] for a cost
    /// that is negative or NaN.
    // Firmware would otherwise pay for a call, because RNA's model has one too.
    #[cfg_attr(target_os = "none", inline(always))]
    pub fn new(delete: &'a [f64], insert: &'a [f64], relabel: &'a [f64]) -> Result<Self, Error> {
        let labels = delete.len();
        if insert.len() != labels || labels.checked_mul(labels) != Some(relabel.len()) {
            return Err(Error::MalformedCostTable);
        }
        // No branch, so that the loops are vectorised.
        let (mut is_valid, mut all_whole) = (true, true);
        for (&deletion, &insertion) in delete.iter().zip(insert) {
            is_valid &= (deletion >= 0.0) & (insertion >= 0.0);
        }
        for &cost in relabel {
            is_valid &= cost >= 0.0;
            all_whole &= is_whole(cost);
        }
        if !is_valid {
            return Err(Error::InvalidCost);
        }
        Ok(Self {
            delete,
            insert,
            relabel,
            unlisted: 0.0,
            has_unlisted: false,
            sparse: None,
            is_whole: all_whole,
            cheapest_listed: Cheapest::off_diagonal(relabel, labels),
        })
    }

    /// Admits labels from L up, which are otherwise errors. Every operation on one costs `cost`,
    /// except that matching equal labels is free.
    pub fn with_unlisted(self, cost: f64) -> Self {
        Self {
            unlisted: cost,
            has_unlisted: true,
            sparse: None,
            ..self
        }
    }

    /// In place of [`with_unlisted`](Self::with_unlisted): every operation on a label from L up
    /// costs what `sparse` says.
    pub fn with_sparse(self, sparse: &'a SparseCosts<'a>) -> Self {
        Self {
            has_unlisted: false,
            sparse: Some(sparse),
            ..self
        }
    }

    #[inline(always)]
    pub(super) fn unlisted(&self) -> Option<f64> {
        self.has_unlisted.then_some(self.unlisted)
    }

    #[inline(always)]
    pub(super) fn sparse(&self) -> Option<&'a SparseCosts<'a>> {
        self.sparse.filter(|_| HAS_SPARSE_COSTS)
    }

    pub(super) fn has_whole_relabels(&self) -> bool {
        self.is_whole
            && self.unlisted().is_none_or(is_whole)
            && self.sparse().is_none_or(|sparse| sparse.is_whole)
    }

    /// No match of different labels costs less. It takes constant time.
    #[allow(dead_code, reason = "a build without shortcuts never asks")]
    pub(crate) fn cheapest_relabel(&self) -> f64 {
        let listed = self.cheapest_listed.cost();
        let sparse = self.sparse().map(|sparse| sparse.extremes.cheapest_relabel);
        match sparse.or(self.unlisted()) {
            Some(other) if other < listed => other,
            _ => listed,
        }
    }

    /// Takes O(L²) time, whatever the sparse costs list.
    pub(crate) fn extremes(&self) -> Extremes {
        let mut extremes = (self.sparse()).map_or(Extremes::NONE, |sparse| sparse.extremes);
        for &cost in self.delete.iter().chain(self.insert) {
            extremes.add_indel(cost);
        }
        let mut diagonal = 0;
        for (place, &cost) in self.relabel.iter().enumerate() {
            extremes.add_relabel(cost, place != diagonal);
            if place == diagonal {
                diagonal += self.delete.len() + 1;
            }
        }
        if let Some(cost) = self.unlisted() {
            extremes.add_indel(cost);
            extremes.add_relabel(cost, true);
        }
        extremes
    }

    fn entry(&self, listed: Option<&f64>, label: u32) -> Result<f64, Error> {
        listed
            .copied()
            .or(self.unlisted())
            .ok_or(Error::UnknownLabel { label })
    }

    #[inline(always)]
    pub(super) fn indel(&self, role: Role, label: u32) -> Result<f64, Error> {
        let listed = match role {
            Role::Deleted => self.delete,
            Role::Inserted => self.insert,
        };
        match (listed.get(label as usize), self.sparse()) {
            (None, Some(sparse)) => Ok(sparse.indel(role, label)),
            (listed, _) => self.entry(listed, label),
        }
    }

    pub(super) fn relabel(&self, from: u32, to: u32) -> Result<f64, Error> {
        let (labels, larger) = (self.delete.len(), from.max(to));
        if (larger as usize) < labels {
            return self.entry(
                self.relabel.get(from as usize * labels + to as usize),
                larger,
            );
        }
        if let Some(sparse) = self.sparse() {
            return Ok(sparse.relabel(from, to));
        }
        self.entry(None, larger)
            .map(|cost| if from == to { 0.0 } else { cost })
    }

    /// The cost of matching `own`, a label of the tree in `role`, with any label of the other tree:
    /// from the arrays, and where they have none from `unlisted`.
    #[inline(always)]
    pub(super) fn relabels_of(
        &self,
        own: u32,
        role: Role,
        unlisted: impl Fn(u32) -> f64,
    ) -> impl Fn(u32) -> f64 {
        // They are a row of the table for a label of A, and a column for one of B.
        let count = self.delete.len();
        let (start, stride) = match role {
            Role::Deleted => ((own as usize).wrapping_mul(count), 1),
            Role::Inserted => (own as usize, count),
        };
        let listed = if (own as usize) < count { count } else { 0 };
        let line = self.relabel.get(start..).unwrap_or_default();
        move |other| match line.get((other as usize).wrapping_mul(stride)) {
            Some(&cost) if (other as usize) < listed => cost,
            _ => unlisted(other),
        }
    }
}

impl<'a> From<&'a SparseCosts<'a>> for CostTable<'a> {
    /// The table with no arrays.
    fn from(sparse: &'a SparseCosts<'a>) -> Self {
        Self {
            delete: &[],
            insert: &[],
            relabel: &[],
            unlisted: 0.0,
            has_unlisted: false,
            sparse: Some(sparse),
            is_whole: true,
            cheapest_listed: Cheapest::off_diagonal(&[], 0),
        }
    }
}

/// The range of a table's costs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extremes {
    pub cheapest_indel: f64,
    /// Between different labels.
    pub cheapest_relabel: f64,
    /// The dearest finite cost.
    pub dearest: f64,
}

impl Extremes {
    pub(super) const NONE: Self = Self {
        cheapest_indel: f64::INFINITY,
        cheapest_relabel: f64::INFINITY,
        dearest: 0.0,
    };

    pub(super) fn add_indel(&mut self, cost: f64) {
        self.cheapest_indel = libm::fmin(self.cheapest_indel, cost);
        self.add(cost);
    }

    pub(super) fn add_relabel(&mut self, cost: f64, labels_differ: bool) {
        if labels_differ {
            self.cheapest_relabel = libm::fmin(self.cheapest_relabel, cost);
        }
        self.add(cost);
    }

    fn add(&mut self, cost: f64) {
        if cost.is_finite() {
            self.dearest = libm::fmax(self.dearest, cost);
        }
    }
}
