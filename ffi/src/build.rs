//! Trees from parent arrays, adjacency lists and coordinates.

use core::ffi::c_void;

use urted::{Edge, Tree, build};

use crate::failure::Failure;
use crate::overlap::Span;
use crate::pointers::{input_array, optional_array, part_used, workspace_words};
use crate::status::*;
use crate::tree::{make_tree, urted_edge, urted_tree};

/// The parent of the root. It has the bits of a 32-bit -1.
pub const URTED_NO_PARENT: u32 = 4294967295;

const _: () = assert!(URTED_NO_PARENT == build::NO_PARENT);

/// What the builders share. `inputs` are the arrays that `body` reads.
#[inline(always)]
unsafe fn build_tree(
    vertices: usize,
    inputs: &[Span],
    (workspace, workspace_size): (*mut c_void, usize),
    (edges, edge_capacity): (*mut urted_edge, usize),
    answer: (*mut urted_tree, *mut urted_error),
    body: impl for<'e> FnOnce(&mut [u32], &'e mut [Edge]) -> Result<Tree<'e>, Failure>,
) -> urted_status {
    let edge_count = part_used(edges, edge_capacity, vertices.saturating_sub(1));
    // SAFETY: the caller's promise about every pointer.
    unsafe {
        make_tree(
            (edges, edge_count),
            answer,
            |ranges| {
                ranges.writes(Span::of(workspace.cast::<u8>(), workspace_size));
                for &input in inputs {
                    ranges.reads(input);
                }
            },
            |edges| body(workspace_words(workspace, workspace_size)?, edges),
        )
    }
}

/// The tree in which vertex v hangs from `parents[v]`.
///
/// A parent may come before or after its children, and siblings stand in the order of their numbers.
/// The edge above v has the number v, the label `labels[v]` and the weight `weights[v]`.
///
/// The root has no edge above it, so its label and weight are ignored. For them to count, as in the
/// classic distance between node-labelled trees, add one more vertex and make it the root's parent.
///
/// This builder and the next two write `vertices - 1` edges, and need
/// URTED_BUILD_WORKSPACE_SIZE(vertices) bytes of workspace only while they run. `labels` may be NULL
/// for URTED_LABEL_EMPTY, and `weights` for 1.
/// Since 0.1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_tree_from_parents(
    parents: *const u32,
    vertices: usize,
    labels: *const u32,
    weights: *const f64,
    workspace: *mut c_void,
    workspace_size: usize,
    edges: *mut urted_edge,
    edge_capacity: usize,
    tree: *mut urted_tree,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        build_tree(
            vertices,
            &[
                Span::of(parents, vertices),
                Span::of(labels, vertices),
                Span::of(weights, vertices),
            ],
            (workspace, workspace_size),
            (edges, edge_capacity),
            (tree, error),
            |scratch, edges| {
                Ok(build::from_parents(
                    input_array(parents, vertices)?,
                    optional_array(labels, vertices)?,
                    optional_array(weights, vertices)?,
                    scratch,
                    edges,
                )?)
            },
        )
    }
}

/// The tree in which vertex v has the neighbours from `neighbours[offsets[v]]` up to, but without,
/// `neighbours[offsets[v + 1]]`, in that cyclic order. `offsets` has `vertices + 1` entries.
///
/// `labels` and `weights` run parallel to `neighbours`, and must agree at an edge's two entries.
/// Its number is the place of the earlier entry. Rooting 0 is at `root`, just before its first
/// neighbour. Since 0.1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_tree_from_adjacency(
    offsets: *const u32,
    vertices: usize,
    neighbours: *const u32,
    neighbour_count: usize,
    labels: *const u32,
    weights: *const f64,
    root: u32,
    workspace: *mut c_void,
    workspace_size: usize,
    edges: *mut urted_edge,
    edge_capacity: usize,
    tree: *mut urted_tree,
    error: *mut urted_error,
) -> urted_status {
    let offset_count = vertices.saturating_add(usize::from(vertices > 0));
    // SAFETY: the header's rules.
    unsafe {
        build_tree(
            vertices,
            &[
                Span::of(offsets, offset_count),
                Span::of(neighbours, neighbour_count),
                Span::of(labels, neighbour_count),
                Span::of(weights, neighbour_count),
            ],
            (workspace, workspace_size),
            (edges, edge_capacity),
            (tree, error),
            |scratch, edges| {
                Ok(build::from_adjacency(
                    input_array(offsets, offset_count)?,
                    input_array(neighbours, neighbour_count)?,
                    optional_array(labels, neighbour_count)?,
                    optional_array(weights, neighbour_count)?,
                    root,
                    scratch,
                    edges,
                )?)
            },
        )
    }
}

/// The tree whose vertex v lies at x = `points[2 * v]`, y = `points[2 * v + 1]`, and whose edge
/// number e joins the vertices `ends[2 * e]` and `ends[2 * e + 1]` and has the label `labels[e]`.
///
/// Round a vertex the edges stand in the order of their angles, anticlockwise if y points up. An
/// edge weighs its length, for URTED_COSTS_WEIGHTS. Rooting 0 is at `root`, just past the direction
/// of negative x. An edge whose ends coincide is an error, and so are two edges that leave a vertex
/// at equal angles. Other points may coincide, and edges may cross. Since 0.1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_tree_from_coordinates(
    points: *const f64,
    vertices: usize,
    ends: *const u32,
    edge_count: usize,
    labels: *const u32,
    root: u32,
    workspace: *mut c_void,
    workspace_size: usize,
    edges: *mut urted_edge,
    edge_capacity: usize,
    tree: *mut urted_tree,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        build_tree(
            vertices,
            &[
                Span::of(points.cast::<[f64; 2]>(), vertices),
                Span::of(ends.cast::<[u32; 2]>(), edge_count),
                Span::of(labels, edge_count),
            ],
            (workspace, workspace_size),
            (edges, edge_capacity),
            (tree, error),
            |scratch, edges| {
                Ok(build::from_coordinates(
                    input_array(points.cast(), vertices)?,
                    input_array(ends.cast(), edge_count)?,
                    optional_array(labels, edge_count)?,
                    root,
                    scratch,
                    edges,
                )?)
            },
        )
    }
}
