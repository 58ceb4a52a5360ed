//! The numbers that name the parts of a [`Tour`](super::Tour).
//!
//! ```text
//!        0            darts      0   1   2   3   4   5
//!      1/ \3          edges      1(  2(  2)  1)  3(  3)
//!      1   3          rootings 0   1   2   3   4   5
//!     2|
//!      2              Vertices are numbered in preorder. An edge has the number of its lower end.
//! ```

use crate::base::slices::index;
use crate::base::{HAS_TUNED_ROUTES, Side};

index! {
    /// A vertex, in preorder.
    Vertex
}
index! {
    /// An edge, by the number of the vertex below it.
    EdgeId
}
index! {
    /// A step of the walk round the tree: one edge, in one direction.
    Dart
}
index! {
    /// A place to cut the tour: the one before the dart of the same number.
    Rooting
}
index! {
    /// An edge's index in the caller's array, which no rerooting changes.
    Source
}

impl Vertex {
    pub const ROOT: Self = Self(0);

    /// The edge above a vertex other than the root.
    #[inline(always)]
    pub fn edge(self) -> EdgeId {
        EdgeId(self.0)
    }
}

impl EdgeId {
    /// The vertex at the lower end.
    #[inline(always)]
    pub fn lower(self) -> Vertex {
        Vertex(self.0)
    }
}

impl Dart {
    /// The rooting at which the walk starts with this dart.
    #[inline(always)]
    pub fn rooting(self) -> Rooting {
        Rooting(self.0)
    }
}

impl Rooting {
    pub const GIVEN: Self = Self(0);

    /// The first dart of the walk from here.
    #[inline(always)]
    pub fn dart(self) -> Dart {
        Dart(self.0)
    }
}

/// The way round a tree, in order of preference.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Direction {
    Forward,
    Mirrored,
}

/// The darts `start..end`. A dart whose mate lies outside counts as contracted, so this is a forest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Interval {
    pub start: Dart,
    pub end: Dart,
}

impl Interval {
    pub const EMPTY: Self = Self::new(Dart(0), Dart(0));

    pub const fn new(start: Dart, end: Dart) -> Self {
        Self { start, end }
    }

    pub fn len(self) -> u32 {
        self.end.0 - self.start.0
    }

    pub fn contains(self, dart: Dart) -> bool {
        self.start <= dart && dart < self.end
    }

    /// The darts, in the order in which a forest that grows on `side` takes them.
    #[inline]
    pub fn towards(self, side: Side) -> impl Iterator<Item = Dart> {
        (0..self.len()).map(move |step| match side {
            Side::Right => self.start + step,
            Side::Left => self.end - 1 - step,
        })
    }
}

/// Whether the trees keep their rooting 0.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Rooted,
    Unrooted,
}

/// A number for each vertex, which is equal only where the subtrees are. The root's is 0.
#[derive(Clone, Copy, Default)]
pub struct Classes<'a> {
    /// Empty where each vertex has its own number.
    pub numbers: &'a [u32],
    pub count: u32,
}

impl Classes<'_> {
    /// A class for each vertex of a tree with this many edges.
    pub fn distinct(edges: u32) -> Self {
        Self {
            numbers: &[],
            count: edges + 1,
        }
    }

    #[inline]
    pub fn of(&self, vertex: Vertex) -> u32 {
        debug_assert!(self.numbers.is_empty() || (vertex.0 as usize) < self.numbers.len());
        let number = self
            .numbers
            .get(vertex.0 as usize)
            .filter(|_| HAS_TUNED_ROUTES);
        number.copied().unwrap_or(vertex.0)
    }
}
