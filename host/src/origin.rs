//! What a file says of a tree, beside its edges.

/// What a file says of a tree, beside its edges. Start from [`Origin::default`] and set fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Origin {
    /// The tree's name. A reader makes it unique within a collection, and never empty.
    pub name: String,
    /// Where each vertex lies, by [`Edge::vertex`](crate::Edge::vertex). The root is vertex 0.
    pub points: Option<Vec<[f64; 2]>>,
}
