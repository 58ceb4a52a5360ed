//! A plane tree at one rooting, as its Euler tour.

use core::hint::select_unpredictable;

use super::{Dart, Direction, Edge, EdgeId, Interval, Rooting, Source, Vertex};
use crate::base::Side;
use crate::base::arena::{Arena, plain};
use crate::base::error::Stop;
use crate::base::slices::Slice;

/// A vertex, and the edge above it.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Node {
    /// The first dart below the vertex: one after its edge's down dart.
    first: Dart,
    /// The number of edges below the vertex.
    below: u32,
    parent: Vertex,
    /// Twice the edge's [`Source`], plus 1 if it points up in the caller's tree.
    origin: u32,
}

plain!(Node = 4 * 4);

#[derive(Clone, Copy, Default)]
pub struct Tour<'a> {
    /// By vertex, and then a spare one.
    nodes: &'a [Node],
    /// By dart.
    edges: &'a [EdgeId],
    pub leaves: u32,
}

impl<'a> Tour<'a> {
    pub const BYTES_PER_EDGE: usize = size_of::<Node>() + 2 * size_of::<EdgeId>();

    /// The arrays for a tour of `edges` edges, with the root in place.
    #[inline(always)]
    pub fn carve(
        edges: u32,
        arena: &mut Arena<'a>,
    ) -> Result<(&'a mut [Node], &'a mut [EdgeId]), Stop> {
        let nodes = arena.array::<Node>(edges + 2)?;
        if let Some(root) = nodes.first_mut() {
            root.below = edges;
        }
        Ok((nodes, arena.array(2 * edges)?))
    }

    /// The caller's tree at its rooting 0.
    pub fn new(tree: &[Edge], arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let sizes = tree.iter().map(|edge| edge.descendants);
        Self::from_sizes(tree.len() as u32, sizes.zip(0..), arena)
    }

    /// The tree of `count` edges in preorder, each with the edges below it and its source.
    pub fn from_sizes(
        count: u32,
        tree: impl Iterator<Item = (u32, u32)>,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let (nodes, edges) = Self::carve(count, arena)?;
        let place = |nodes: &mut [Node], vertex: Vertex, first, parent| {
            let node = nodes.get_mut(vertex.0 as usize);
            debug_assert!(node.is_some());
            if let Some(node) = node {
                (node.first, node.parent) = (first, parent);
            }
        };
        place(nodes, Vertex(1), Dart(1), Vertex::ROOT);
        // Each edge is placed by its parent or by its previous sibling, which spares a loop that
        // cannot be predicted. An edge with no such successor places the spare node instead.
        let (spare, mut leaves) = (Vertex(count + 1), 0);
        for (vertex, (below, source)) in (1..).map(Vertex).zip(tree) {
            let Some(node) = nodes.get_mut(vertex.0 as usize) else {
                return Err(Stop::Inconsistent);
            };
            (node.below, node.origin) = (below, 2 * source);
            let Node { first, parent, .. } = *node;
            let up = first + 2 * below;
            edges.put(first - 1, vertex.edge());
            edges.put(up, vertex.edge());
            let has_sibling = vertex + below < parent + nodes.at(parent).below;
            let child = select_unpredictable(below > 0, vertex + 1, spare);
            let sibling = select_unpredictable(has_sibling, vertex + below + 1, spare);
            place(nodes, child, first + 1, vertex);
            place(nodes, sibling, up + 2, parent);
            leaves += u32::from(below == 0);
        }
        Ok(Self {
            nodes,
            edges,
            leaves,
        })
    }

    /// The same tree, walked from `rooting`.
    pub fn rerooted<'b>(
        &self,
        rooting: Rooting,
        direction: Direction,
        arena: &mut Arena<'b>,
    ) -> Result<Tour<'b>, Stop>
    where
        'a: 'b,
    {
        let (is_mirrored, darts) = (direction == Direction::Mirrored, self.dart_count());
        if rooting == Rooting::GIVEN && !is_mirrored {
            return Ok(*self);
        }
        let (nodes, edges) = Tour::carve(self.edge_count(), arena)?;
        let (mut parent, mut vertex, mut leaves) = (Vertex::ROOT, Vertex::ROOT, 0);
        for step in 0..darts {
            let old = self.wrap(rooting.dart() + if is_mirrored { darts - 1 - step } else { step });
            let ahead = self.darts_to_mate(old);
            let ahead = if is_mirrored { darts - ahead } else { ahead };
            if step + ahead >= darts {
                parent = nodes.at(parent).parent;
                continue;
            }
            vertex = vertex + 1;
            let is_flipped = self.is_down(old) == is_mirrored;
            let node = Node {
                first: Dart(step + 1),
                below: ahead / 2,
                parent,
                origin: self.node(self.edge(old).lower()).origin ^ u32::from(is_flipped),
            };
            nodes.put(vertex, node);
            edges.put(step, vertex.edge());
            edges.put(step + ahead, vertex.edge());
            (parent, leaves) = (vertex, leaves + u32::from(ahead == 1));
        }
        Ok(Tour {
            nodes,
            edges,
            leaves,
        })
    }

    /// Whether the two are copies of one value, and so the same tree at the same rooting.
    pub fn is_same(&self, other: &Tour) -> bool {
        core::ptr::eq(self.nodes, other.nodes)
    }

    #[inline]
    pub fn edge_count(&self) -> u32 {
        self.dart_count() / 2
    }

    #[inline]
    pub fn dart_count(&self) -> u32 {
        self.edges.len() as u32
    }

    /// The vertices in preorder, the root first.
    #[inline]
    pub fn vertices(&self) -> impl DoubleEndedIterator<Item = Vertex> + Clone + use<> {
        (0..self.edge_count() + 1).map(Vertex)
    }

    /// The edges in preorder.
    #[inline]
    pub fn edges(&self) -> impl DoubleEndedIterator<Item = EdgeId> + Clone + use<> {
        (1..self.edge_count() + 1).map(EdgeId)
    }

    /// The darts in the order of the walk.
    #[inline]
    pub fn darts(&self) -> impl DoubleEndedIterator<Item = Dart> + Clone + use<> {
        (0..self.dart_count()).map(Dart)
    }

    /// Reduces a dart of the second lap to the first.
    #[inline]
    pub fn wrap(&self, dart: Dart) -> Dart {
        Dart(dart.0.checked_sub(self.dart_count()).unwrap_or(dart.0))
    }

    #[inline(always)]
    fn node(&self, vertex: Vertex) -> Node {
        // Unlike a call of `at` in a build for size, this reads only the fields that are used.
        debug_assert!((vertex.0 as usize) < self.nodes.len());
        let node = self.nodes.get(vertex.0 as usize);
        node.copied().unwrap_or_default()
    }

    /// The number of edges below a vertex.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn below(&self, vertex: Vertex) -> u32 {
        self.node(vertex).below
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn parent(&self, vertex: Vertex) -> Vertex {
        self.node(vertex).parent
    }

    #[inline]
    pub fn source(&self, edge: EdgeId) -> Source {
        Source(self.node(edge.lower()).origin >> 1)
    }

    /// Whether the edge points up in the caller's tree.
    pub fn is_flipped(&self, edge: EdgeId) -> bool {
        self.node(edge.lower()).origin & 1 == 1
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn edge(&self, dart: Dart) -> EdgeId {
        self.edges.at(dart)
    }

    /// The other dart of the same edge.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn mate(&self, dart: Dart) -> Dart {
        let Node { first, below, .. } = self.node(self.edge(dart).lower());
        Dart(2 * (first.0 + below) - 1 - dart.0)
    }

    /// The steps from a dart to its mate, round the tour: 1 more than twice the edges beyond it.
    #[inline]
    pub fn darts_to_mate(&self, dart: Dart) -> u32 {
        self.wrap(self.mate(dart) + self.dart_count() - dart.0).0
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn is_down(&self, dart: Dart) -> bool {
        self.node(self.edge(dart).lower()).first > dart
    }

    /// Whether a forest that grows on `side` meets this dart before its mate.
    #[inline]
    pub fn opens(&self, dart: Dart, side: Side) -> bool {
        self.is_down(dart) == (side == Side::Right)
    }

    /// The forest below a vertex.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn inside(&self, vertex: Vertex) -> Interval {
        let Node { first, below, .. } = self.node(vertex);
        Interval::new(first, first + 2 * below)
    }

    /// An edge with the forest below it.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn subtree(&self, edge: EdgeId) -> Interval {
        let inside = self.inside(edge.lower());
        Interval::new(inside.start - 1, inside.end + 1)
    }

    #[inline]
    pub fn children(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        let (last, mut next) = (vertex + self.below(vertex), vertex + 1);
        core::iter::from_fn(move || {
            let child = (next <= last).then_some(next)?;
            next = next + self.below(child) + 1;
            Some(child)
        })
    }

    /// The first of the children with the most edges below them.
    pub fn heavy_child(&self, vertex: Vertex) -> Option<Vertex> {
        let heavier =
            |best, child| select_unpredictable(self.below(child) > self.below(best), child, best);
        (self.below(vertex) > 0).then(|| self.children(vertex).fold(vertex + 1, heavier))
    }

    /// Whether the vertex has exactly one child, which is then the next vertex.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn has_only_child(&self, vertex: Vertex) -> bool {
        let below = self.below(vertex);
        below > 0 && self.below(vertex + 1) == below - 1
    }

    /// Whether a forest that grows on `side` meets this vertex before its siblings.
    #[inline]
    pub fn comes_first(&self, vertex: Vertex, side: Side) -> bool {
        let parent = self.parent(vertex);
        match side {
            Side::Right => vertex == parent + 1,
            Side::Left => vertex + self.below(vertex) == parent + self.below(parent),
        }
    }

    /// The most vertices with several children on any path from the root.
    pub fn branching_depth(&self) -> u32 {
        let (mut depth, mut deepest) = (0, 0);
        for dart in self.darts() {
            let upper = self.parent(self.edge(dart).lower());
            let branches = u32::from(!self.has_only_child(upper));
            depth = select_unpredictable(
                self.is_down(dart),
                depth + branches,
                depth.max(branches) - branches,
            );
            deepest = deepest.max(depth);
        }
        deepest
    }
}
