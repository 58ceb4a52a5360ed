//! A plane tree at one rooting, as its Euler tour.
//!
//! Vertex 0 is the root, and the others are numbered in preorder. An edge has the number of the
//! vertex below it. The tour's 2n darts are numbered in order, and a forest is an interval of them.

use core::hint::select_unpredictable;

use crate::Edge;
use crate::arena::Arena;
use crate::error::Stop;
use crate::slices::{Slice, Two};

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Vertex {
    /// The first dart below the vertex: one after its edge's down dart.
    pub first: u32,
    /// The number of edges below the vertex.
    pub below: u32,
    pub parent: u32,
    /// Twice the edge's index in the caller's array, plus 1 if it points up there.
    origin: u32,
}

impl Vertex {
    pub fn source(self) -> u32 {
        self.origin >> 1
    }

    pub fn is_flipped(self) -> bool {
        self.origin & 1 == 1
    }
}

/// The darts `start..end`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Interval {
    pub start: u32,
    pub end: u32,
}

impl Interval {
    pub fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    pub fn len(self) -> u32 {
        self.end - self.start
    }

    pub fn contains(self, dart: u32) -> bool {
        self.start <= dart && dart < self.end
    }

    /// The darts, in the order in which a forest that grows on `side` takes them.
    pub fn towards(self, side: Side) -> impl Iterator<Item = u32> {
        (0..self.len()).map(move |step| match side {
            Side::Right => self.start + step,
            Side::Left => self.end - 1 - step,
        })
    }
}

/// The side on which a forest grows.
#[repr(u32)]
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Side {
    #[default]
    Right,
    Left,
}

impl Side {
    pub fn other(self) -> Self {
        match self {
            Self::Right => Self::Left,
            Self::Left => Self::Right,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Tour<'a> {
    vertices: &'a [Vertex],
    /// The mate and the edge of each dart.
    darts: &'a [Two],
    leaves: u32,
}

impl<'a> Tour<'a> {
    /// The caller's tree at its rooting 0.
    pub fn new(edges: &[Edge], arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let count = edges.len() as u32;
        let vertices = arena.array::<Vertex>(count + 2)?;
        let darts = arena.array::<Two>(2 * count)?;
        vertices.put(
            0,
            Vertex {
                below: count,
                ..Vertex::default()
            },
        );
        // Each edge is placed by its parent or by its previous sibling, which spares a loop that
        // cannot be predicted. An edge with no such successor places the spare vertex instead.
        let placed = |first, parent| Vertex {
            first,
            parent,
            ..Vertex::default()
        };
        vertices.put(1, placed(1, 0));
        for (vertex, edge) in (1..).zip(edges) {
            let (Vertex { first, parent, .. }, below) = (vertices.at(vertex), edge.descendants);
            vertices.put(
                vertex,
                Vertex {
                    first,
                    below,
                    parent,
                    origin: 2 * (vertex - 1),
                },
            );
            let (down, up) = (first - 1, first + 2 * below);
            darts.put(down, Two(up, vertex));
            darts.put(up, Two(down, vertex));
            let has_sibling = vertex + below < parent + vertices.at(parent).below;
            vertices.put(
                select_unpredictable(below > 0, vertex + 1, count + 1),
                placed(first + 1, vertex),
            );
            vertices.put(
                select_unpredictable(has_sibling, vertex + below + 1, count + 1),
                placed(up + 2, parent),
            );
        }
        let vertices = (*vertices).part(0, count + 1);
        Ok(Self::of(vertices, darts))
    }

    fn of(vertices: &'a [Vertex], darts: &'a [Two]) -> Self {
        let leaves = vertices
            .iter()
            .skip(1)
            .map(|vertex| u32::from(vertex.below == 0))
            .sum();
        Self {
            vertices,
            darts,
            leaves,
        }
    }

    /// The same tree, walked from `rooting`; backwards if `mirrored`.
    pub fn rerooted<'b>(
        &self,
        rooting: u32,
        mirrored: bool,
        arena: &mut Arena<'b>,
    ) -> Result<Tour<'b>, Stop>
    where
        'a: 'b,
    {
        if rooting == 0 && !mirrored {
            return Ok(*self);
        }
        let vertices = arena.array::<Vertex>(self.edges() + 1)?;
        let darts = arena.array::<Two>(self.darts())?;
        vertices.put(0, self.vertex(0));
        let (mut parent, mut vertex) = (0, 0);
        for dart in 0..self.darts() {
            let old = if mirrored {
                self.wrap(rooting + self.darts() - 1 - dart)
            } else {
                self.wrap(rooting + dart)
            };
            let ahead = if mirrored {
                old + self.darts() - self.mate(old)
            } else {
                self.mate(old) + self.darts() - old
            };
            let mate = dart + self.wrap(ahead);
            if mate >= self.darts() {
                parent = vertices.at(parent).parent;
                continue;
            }
            vertex += 1;
            let turned = u32::from(self.is_down(old) == mirrored);
            let origin = self.vertex(self.edge(old)).origin ^ turned;
            vertices.put(
                vertex,
                Vertex {
                    first: dart + 1,
                    below: (mate - dart) / 2,
                    parent,
                    origin,
                },
            );
            darts.put(dart, Two(mate, vertex));
            darts.put(mate, Two(dart, vertex));
            parent = vertex;
        }
        Ok(Tour::of(vertices, darts))
    }

    pub fn edges(&self) -> u32 {
        self.darts() / 2
    }

    pub fn darts(&self) -> u32 {
        self.darts.len() as u32
    }

    /// Reduces a dart of the second lap to the first.
    pub fn wrap(&self, dart: u32) -> u32 {
        dart.checked_sub(self.darts()).unwrap_or(dart)
    }

    pub fn vertex(&self, vertex: u32) -> Vertex {
        self.vertices.at(vertex)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn below(&self, vertex: u32) -> u32 {
        self.vertex(vertex).below
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn parent(&self, vertex: u32) -> u32 {
        self.vertex(vertex).parent
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn mate(&self, dart: u32) -> u32 {
        self.darts.at(dart).0
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn edge(&self, dart: u32) -> u32 {
        self.darts.at(dart).1
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn is_down(&self, dart: u32) -> bool {
        self.mate(dart) > dart
    }

    /// The forest below a vertex.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn inside(&self, vertex: u32) -> Interval {
        let Vertex { first, below, .. } = self.vertex(vertex);
        Interval::new(first, first + 2 * below)
    }

    /// An edge with the forest below it.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn subtree(&self, edge: u32) -> Interval {
        let inside = self.inside(edge);
        Interval::new(inside.start - 1, inside.end + 1)
    }

    pub fn children(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let (last, mut next) = (vertex + self.below(vertex), vertex + 1);
        core::iter::from_fn(move || {
            let child = (next <= last).then_some(next)?;
            next += self.below(child) + 1;
            Some(child)
        })
    }

    /// The first of the children with the most edges below them.
    pub fn heavy_child(&self, vertex: u32) -> Option<u32> {
        self.children(vertex)
            .min_by_key(|&child| u32::MAX - self.below(child))
    }

    /// Whether the vertex has exactly one child, which is then `vertex + 1`.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn has_only_child(&self, vertex: u32) -> bool {
        let below = self.below(vertex);
        below > 0 && self.below(vertex + 1) == below - 1
    }

    /// The darts, counting the two of a leaf edge as one.
    pub fn tokens(&self) -> u32 {
        self.darts() - self.leaves
    }

    /// The column of a dart in the table of matches. Column 0 belongs to no dart and holds zeros.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn column(&self, dart: u32) -> u32 {
        let Two(mate, edge) = self.darts.at(dart);
        if mate > dart {
            edge
        } else {
            self.edges() + edge
        }
    }

    /// The most vertices with several children on any path from the root.
    pub fn branching_depth(&self) -> u32 {
        let (mut depth, mut deepest) = (0, 0);
        for (dart, &Two(mate, edge)) in (0..).zip(self.darts) {
            let branches = u32::from(!self.has_only_child(self.parent(edge)));
            depth = if mate > dart {
                depth + branches
            } else {
                depth - branches
            };
            deepest = deepest.max(depth);
        }
        deepest
    }
}
