//! Costs by label as sorted lists, for labels that are too many or too high for a square table.

use super::operand::Role;
use super::table::Extremes;
use super::{HAS_SPARSE_COSTS, is_whole};
use crate::base::error::Error;

/// What it costs to leave an edge with some label unmatched.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Indel {
    /// That label.
    pub label: u32,
    /// The cost in A.
    pub delete: f64,
    /// The cost in B.
    pub insert: f64,
}

/// What it costs to match two labels, which may be equal.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Relabelling {
    /// The label in A.
    pub from: u32,
    /// The label in B.
    pub to: u32,
    /// The cost.
    pub cost: f64,
}

/// Costs for every label: three defaults, and lists of exceptions. A comparison takes them as a
/// [`CostTable`](crate::CostTable).
///
/// ```
/// use urted::{Costs, Edge, Relabelling, SparseCosts};
///
/// let rule = |from, to| Relabelling { from, to, cost: 0.5 };
/// let rules = [rule(7, 900_000), rule(900_000, 7)];
/// let sparse = SparseCosts::new([1.0, 1.0, 2.0], &[], &rules)?;
/// let costs = Costs::Table((&sparse).into());
///
/// let edge = |label| Edge { label, ..Edge::default() };
/// assert_eq!(costs.relabel(&edge(7), &edge(900_000))?, 0.5);
/// assert_eq!(costs.relabel(&edge(7), &edge(8))?, 2.0);
/// # Ok::<(), urted::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct SparseCosts<'a> {
    delete: f64,
    insert: f64,
    relabel: f64,
    indels: &'a [Indel],
    relabellings: &'a [Relabelling],
    pub(super) extremes: Extremes,
    /// Whether every relabelling is an integer or infinite.
    pub(super) is_whole: bool,
}

impl<'a> SparseCosts<'a> {
    /// An operation that is not listed costs its default, except that matching equal labels is free.
    ///
    /// `indels` must rise by label, and `relabellings` by `from` and then by `to`, with no repeats.
    /// The reverse of each relabelling must be listed too, at any cost. Checking takes O(r log r) time.
    ///
    /// # Errors
    /// [`Error::MalformedCostTable`] if the lists are not so, [`Error::InvalidCost`] for a cost that
    /// is negative or NaN, and [`Error::LeftOut`] in the compact and the lean build.
    pub fn new(
        [delete, insert, relabel]: [f64; 3],
        indels: &'a [Indel],
        relabellings: &'a [Relabelling],
    ) -> Result<Self, Error> {
        if !HAS_SPARSE_COSTS {
            return Err(Error::LeftOut);
        }
        let has_reverse = |rule: &Relabelling| find(relabellings, rule.to, rule.from).is_some();
        if !indels.is_sorted_by(|a, b| a.label < b.label)
            || !relabellings.is_sorted_by(|a, b| (a.from, a.to) < (b.from, b.to))
            || !relabellings.iter().all(has_reverse)
        {
            return Err(Error::MalformedCostTable);
        }
        let (mut extremes, mut is_valid, mut all_whole) = (Extremes::NONE, true, true);
        let listed = indels.iter().flat_map(|rule| [rule.delete, rule.insert]);
        for cost in listed.chain([delete, insert]) {
            is_valid &= cost >= 0.0;
            extremes.add_indel(cost);
        }
        let listed = (relabellings.iter()).map(|rule| (rule.cost, rule.from != rule.to));
        for (cost, labels_differ) in listed.chain([(relabel, true)]) {
            is_valid &= cost >= 0.0;
            all_whole &= is_whole(cost);
            extremes.add_relabel(cost, labels_differ);
        }
        let costs = Self {
            delete,
            insert,
            relabel,
            indels,
            relabellings,
            extremes,
            is_whole: all_whole,
        };
        is_valid.then_some(costs).ok_or(Error::InvalidCost)
    }

    pub(super) fn indel(&self, role: Role, label: u32) -> f64 {
        let place = self.indels.binary_search_by_key(&label, |rule| rule.label);
        let rule = place.ok().and_then(|place| self.indels.get(place));
        match role {
            Role::Deleted => rule.map_or(self.delete, |rule| rule.delete),
            Role::Inserted => rule.map_or(self.insert, |rule| rule.insert),
        }
    }

    pub(super) fn relabel(&self, from: u32, to: u32) -> f64 {
        find(self.relabellings, from, to).unwrap_or(self.unlisted(from, to))
    }

    /// The cost of matching `own`, a label of the tree in `role`, with any label of the other. It
    /// searches the rules of `own` alone, which are usually none. As every rule has its reverse,
    /// those that start at `own` also name all that end there.
    #[inline]
    pub(super) fn relabels_of(&self, own: u32, role: Role) -> impl Fn(u32) -> f64 {
        let all = self.relabellings;
        let start = all.partition_point(|rule| rule.from < own);
        let end = all.partition_point(|rule| rule.from <= own);
        let rules = all.get(start..end).unwrap_or_default();
        move |other| match find(rules, own, other) {
            None => self.unlisted(own, other),
            Some(cost) if role == Role::Deleted => cost,
            Some(_) => self.relabel(other, own),
        }
    }

    #[inline]
    fn unlisted(&self, from: u32, to: u32) -> f64 {
        if from == to { 0.0 } else { self.relabel }
    }
}

#[inline]
fn find(rules: &[Relabelling], from: u32, to: u32) -> Option<f64> {
    let key = |from: u32, to: u32| u64::from(from) << 32 | u64::from(to);
    let place = rules.binary_search_by_key(&key(from, to), |rule| key(rule.from, rule.to));
    Some(rules.get(place.ok()?)?.cost)
}
