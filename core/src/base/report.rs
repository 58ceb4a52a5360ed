//! Results.

/// The answer to a comparison.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    /// The cost of the cheapest mapping.
    Distance(f64),
    /// No mapping costs at most [`Options::max_distance`](crate::Options::max_distance).
    Exceeded,
    /// Every mapping has an infinite cost, and there is no finite bound.
    NoFiniteEdit,
}

/// The answer to a comparison, and what it took.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The answer.
    pub outcome: Outcome,
    /// The distance divided by the cost of deleting all of A and inserting all of B: from 0 to 1,
    /// and 0 where that cost is 0 or infinite. `None` without a distance.
    pub normalized: Option<f64>,
    /// How far rounding the costs can have moved the distance. 0 where no cost was rounded.
    /// With [`Outcome::Exceeded`], the true distance is above the bound less this.
    pub error_bound: f64,
    /// Whether B's reflection was strictly nearer than B.
    pub mirrored: bool,
    /// The table cells filled.
    pub cells: u64,
}

impl Report {
    /// The distance, if the outcome is one.
    pub fn distance(&self) -> Option<f64> {
        match self.outcome {
            Outcome::Distance(distance) => Some(distance),
            Outcome::Exceeded | Outcome::NoFiniteEdit => None,
        }
    }
}

/// An edge of A and the edge of B that it becomes.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pair {
    /// The [`Edge::number`](crate::Edge::number) in A.
    pub a: u32,
    /// The [`Edge::number`](crate::Edge::number) in B.
    pub b: u32,
    /// 0 if the lower ends of the two edges correspond, 1 if the lower end of one is the upper end
    /// of the other.
    pub reversed: u32,
}

/// A cheapest mapping. Edges in no pair are deleted from A or inserted from B.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mapping<'a> {
    /// The distance.
    pub report: Report,
    /// The matched edges in A's preorder; none without a distance.
    pub pairs: &'a [Pair],
    /// The rooting of B at which this is a rooted mapping from A at its rooting 0. If
    /// [`Report::mirrored`], the walk round B starts there and runs backwards.
    pub rooting: u32,
}
