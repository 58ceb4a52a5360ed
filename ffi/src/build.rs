//! Trees from parent arrays, adjacency lists and coordinates.

use core::ffi::c_void;

use urted::build;

use crate::pointers::{input_array, optional_array, workspace_words};
use crate::status::*;
use crate::tree::{make_tree, urted_edge, urted_tree};

/// The parent of the root. It has the bits of a 32-bit -1.
pub const URTED_NO_PARENT: u32 = 4294967295;

const _: () = assert!(URTED_NO_PARENT == build::NO_PARENT);

/// The tree in which vertex v hangs from `parents[v]`.
///
/// A parent may come before or after its children, and siblings stand in the order of their numbers.
/// The edge above v has the number v, the label `labels[v]` and the weight `weights[v]`.
///
/// Every builder writes `vertices - 1` edges, and needs URTED_BUILD_WORKSPACE_SIZE(vertices) bytes
/// of workspace only while it runs. `labels` may be NULL for URTED_LABEL_EMPTY, and `weights` for 1.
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
        make_tree((edges, edge_capacity), tree, error, |edges| {
            Ok(build::from_parents(
                input_array(parents, vertices)?,
                optional_array(labels, vertices)?,
                optional_array(weights, vertices)?,
                workspace_words(workspace, workspace_size)?,
                edges,
            )?)
        })
    }
}

/// The tree in which vertex v has the neighbours from `neighbours[offsets[v]]` up to, but without,
/// `neighbours[offsets[v + 1]]`, in that cyclic order. `offsets` has `vertices + 1` entries.
///
/// `labels` and `weights` run parallel to `neighbours`, and must agree at an edge's two entries.
/// Its number is the place of the earlier entry. Rooting 0 is at `root`, just before its first
/// neighbour.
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
        make_tree((edges, edge_capacity), tree, error, |edges| {
            Ok(build::from_adjacency(
                input_array(offsets, offset_count)?,
                input_array(neighbours, neighbour_count)?,
                optional_array(labels, neighbour_count)?,
                optional_array(weights, neighbour_count)?,
                root,
                workspace_words(workspace, workspace_size)?,
                edges,
            )?)
        })
    }
}

/// The tree whose vertex v lies at x = `points[2 * v]`, y = `points[2 * v + 1]`, and whose edge
/// number e joins the vertices `ends[2 * e]` and `ends[2 * e + 1]` and has the label `labels[e]`.
///
/// Round a vertex the edges stand in the order of their angles, anticlockwise if y points up. An
/// edge weighs its length, for URTED_COSTS_WEIGHTS. Rooting 0 is at `root`, just past the direction
/// of negative x. An edge whose ends coincide is an error, and so are two edges that leave a vertex
/// at equal angles. Other points may coincide, and edges may cross.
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
        make_tree((edges, edge_capacity), tree, error, |edges| {
            Ok(build::from_coordinates(
                input_array(points.cast(), vertices)?,
                input_array(ends.cast(), edge_count)?,
                optional_array(labels, edge_count)?,
                root,
                workspace_words(workspace, workspace_size)?,
                edges,
            )?)
        })
    }
}
