//! Trees as C sees them.

use urted::{Edge, Tree};

use crate::failure::{Failure, respond};
use crate::overlap::{Ranges, Span};
use crate::pointers::{assert_same_layout, input, input_array, output, output_array};
use crate::status::*;

/// The most edges that a tree may have.
pub const URTED_MAX_EDGES: usize = 16777216;

/// Labels with a fixed meaning: the empty text, an unpaired base `U` and a base pair `P`.
pub const URTED_LABEL_EMPTY: u32 = 0;
pub const URTED_LABEL_UNPAIRED: u32 = 1;
pub const URTED_LABEL_PAIRED: u32 = 2;

const _: () = assert!(
    URTED_MAX_EDGES == urted::MAX_EDGES
        && URTED_LABEL_EMPTY == urted::label::EMPTY
        && URTED_LABEL_UNPAIRED == urted::label::UNPAIRED
        && URTED_LABEL_PAIRED == urted::label::PAIRED
);

/// One edge of a tree. It points down, away from the root.
#[repr(C)]
pub struct urted_edge {
    /// What URTED_COSTS_WEIGHTS charges. Builders write 1 where the input has none.
    pub weight: f64,
    /// Edges with equal labels are alike.
    pub label: u32,
    /// How many edges lie below this one. They follow it in the array.
    pub descendants: u32,
    /// Your number for this edge, which results use.
    pub number: u32,
    /// Your number for the vertex at its lower end.
    pub vertex: u32,
}

assert_same_layout!(urted_edge, Edge: weight, label, descendants, number, vertex);

/// A tree with a cyclic order at each vertex, as its edges in preorder. Get one from a builder or
/// a parser, or write it out as constant data. No edges make the empty tree, a single vertex.
///
/// Labels belong to edges, so the root vertex has none. For the root node's label to count, give the
/// root an edge of its own, above all the others: the parsers do that for a labelled root, and
/// urted_tree_from_parents() says how.
///
/// A walk round the tree from the root passes each of the n edges twice, down and later up. The 2n
/// places between these steps are the tree's rootings: rooting r is where the walk stands after r
/// steps. The empty tree has the single rooting 0.
#[repr(C)]
pub struct urted_tree {
    pub edges: *const urted_edge,
    pub count: usize,
}

impl urted_tree {
    /// What a call gives in place of a tree, in case its status is ignored.
    pub(crate) const REFUSED: Self = Self {
        edges: core::ptr::null(),
        count: 1,
    };
}

pub(crate) unsafe fn checked_tree<'a>(tree: *const urted_tree) -> Result<Tree<'a>, Failure> {
    // SAFETY: the caller's promise about `tree`.
    let tree = unsafe { input(tree) }?;
    if tree.count > URTED_MAX_EDGES {
        return Err(URTED_ERROR_TOO_MANY_EDGES.into());
    }
    // SAFETY: the caller's promise about its edges, whose layout is the core's.
    let edges = unsafe { input_array(tree.edges.cast::<Edge>(), tree.count) }?;
    Ok(Tree::new(edges)?)
}

/// A tree, a prepared tree or an index, as C passes it.
pub(crate) trait Operand: Copy {
    type Checked;
    /// Names its memory as ranges that a call reads.
    unsafe fn is_read(self, ranges: &mut Ranges);
    /// The edges of its largest tree, or 0 if it cannot be read.
    unsafe fn edge_count(self) -> usize;
    unsafe fn checked(self) -> Result<Self::Checked, Failure>;
}

impl Operand for *const urted_tree {
    type Checked = Tree<'static>;

    unsafe fn is_read(self, ranges: &mut Ranges) {
        ranges.reads(Span::of(self, 1));
        // SAFETY: the caller's promise about the tree.
        ranges.reads(unsafe { edges_of(self) });
    }

    unsafe fn edge_count(self) -> usize {
        // SAFETY: the caller's promise about the tree.
        unsafe { input(self) }.map_or(0, |tree| tree.count)
    }

    #[inline(always)]
    unsafe fn checked(self) -> Result<Self::Checked, Failure> {
        // SAFETY: the caller's promise about the tree.
        unsafe { checked_tree(self) }
    }
}

pub(crate) unsafe fn edges_of(tree: *const urted_tree) -> Span {
    // SAFETY: the caller's promise about `tree`.
    match unsafe { input(tree) } {
        Ok(tree) if tree.count <= URTED_MAX_EDGES => Span::of(tree.edges, tree.count),
        _ => Span::default(),
    }
}

/// What every function that makes a tree shares: `others` names the call's other ranges, `body`
/// fills the edges, and `tree` gets the result.
#[inline(always)]
pub(crate) unsafe fn make_tree(
    (edges, edge_capacity): (*mut urted_edge, usize),
    (tree, error): (*mut urted_tree, *mut urted_error),
    others: impl FnOnce(&mut Ranges),
    body: impl FnOnce(&mut [Edge]) -> Result<Tree, Failure>,
) -> urted_status {
    let mut ranges = Ranges::new(error, tree);
    others(ranges.writes(Span::of(edges, edge_capacity)));
    let overlaps = ranges.overlaps();
    // SAFETY: the caller's promise about every pointer; edges have the core's layout.
    unsafe {
        respond(overlaps.usable(error), || {
            overlaps.check_answer()?;
            output(tree)?;
            let count = (overlaps.check())
                .and_then(|()| output_array(edges.cast(), edge_capacity))
                .map_err(Failure::from)
                .and_then(|edges| Ok(body(edges)?.len()));
            *tree = match count {
                Ok(count) => urted_tree { edges, count },
                Err(_) => urted_tree::REFUSED,
            };
            count.map(drop)
        })
    }
}
