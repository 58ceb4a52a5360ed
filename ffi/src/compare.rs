//! Workspace sizes, distances, mappings and rootings.

use core::ffi::c_void;

use urted::{Options, Outcome, Pair, Report, Tree};

use crate::failure::{Failure, respond};
use crate::options::{urted_options, with_options};
use crate::pointers::{assert_same_layout, output, output_array, store, workspace_bytes};
use crate::status::*;
use crate::tree::{checked_tree, urted_tree};

/// Outcomes. The call failed.
pub const URTED_OUTCOME_NONE: u32 = 0;
/// `distance` is the cost of the cheapest mapping.
pub const URTED_OUTCOME_DISTANCE: u32 = 1;
/// No mapping costs at most `max_distance`.
pub const URTED_OUTCOME_EXCEEDED: u32 = 2;
/// Every mapping has an infinite cost, and there is no bound.
pub const URTED_OUTCOME_NO_FINITE_EDIT: u32 = 3;

/// The answer to a comparison.
#[repr(C)]
#[derive(Default)]
pub struct urted_result {
    /// The distance. It is infinite where the outcome has none, and NaN after an error.
    pub distance: f64,
    /// The distance divided by the cost of deleting all of A and inserting all of B: from 0 to 1,
    /// and 0 where that cost is 0 or infinite. NaN without a distance.
    pub normalized: f64,
    /// How far rounding the costs can have moved the distance. 0 where no cost was rounded.
    pub error_bound: f64,
    /// The table cells filled.
    pub cells: u64,
    /// A URTED_OUTCOME_ constant.
    pub outcome: u32,
    /// 1 if B's reflection was strictly nearer than B, and otherwise 0.
    pub mirrored: u32,
    /// From urted_mapping(): how many pairs it wrote.
    pub pair_count: u32,
    /// From urted_mapping(): the rooting of B at which the pairs are a rooted mapping from A at its
    /// rooting 0. If `mirrored`, the walk round B starts there and runs backwards.
    pub rooting: u32,
    pub reserved: [u64; 4],
}

// The result is written in place, because copies of it would count against a small stack.
impl urted_result {
    fn clear(&mut self) {
        *self = Self {
            distance: f64::NAN,
            normalized: f64::NAN,
            outcome: URTED_OUTCOME_NONE,
            ..Self::default()
        };
    }

    fn set(&mut self, report: &Report) {
        self.distance = report.distance().unwrap_or(f64::INFINITY);
        self.normalized = report.normalized.unwrap_or(f64::NAN);
        self.error_bound = report.error_bound;
        self.cells = report.cells;
        self.outcome = match report.outcome {
            Outcome::Distance(_) => URTED_OUTCOME_DISTANCE,
            Outcome::Exceeded => URTED_OUTCOME_EXCEEDED,
            Outcome::NoFiniteEdit => URTED_OUTCOME_NO_FINITE_EDIT,
        };
        self.mirrored = report.mirrored.into();
    }
}

/// An edge of A and the edge of B that it becomes, each by its `number`.
#[repr(C)]
pub struct urted_pair {
    pub a: u32,
    pub b: u32,
    /// 0 if the lower ends of the two edges correspond, 1 if the lower end of one is the upper end
    /// of the other.
    pub reversed: u32,
}

assert_same_layout!(urted_pair, Pair: a, b, reversed);

/// The bytes of workspace for comparing any two trees of `a_edges` and `b_edges` edges: the
/// `minimum`, and the size `preferred` for full speed, of which pages that are not needed stay
/// untouched. Either pointer may be NULL. URTED_WORKSPACE_SIZE gives a constant for a static array.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_workspace_size(
    a_edges: usize,
    b_edges: usize,
    options: *const urted_options,
    minimum: *mut usize,
    preferred: *mut usize,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        respond(core::ptr::null_mut(), || {
            with_options(options, |options| {
                let size = urted::workspace_size(a_edges, b_edges, options)?;
                store(minimum, size.minimum)?;
                Ok(store(preferred, size.preferred)?)
            })
        })
    }
}

/// What the three comparisons share: their inputs are checked and their result is stored alike.
#[inline(always)]
unsafe fn compare(
    (a, b): (*const urted_tree, *const urted_tree),
    options: *const urted_options,
    (workspace, workspace_size): (*mut c_void, usize),
    result: *mut urted_result,
    error: *mut urted_error,
    body: impl FnOnce(Tree, Tree, &Options, &mut [u8], &mut urted_result) -> Result<(), Failure>,
) -> urted_status {
    // SAFETY: the caller's promise about every pointer.
    unsafe {
        respond(error, || {
            let result = output(result)?;
            result.clear();
            let (a, b) = (checked_tree(a)?, checked_tree(b)?);
            let workspace = workspace_bytes(workspace, workspace_size)?;
            with_options(options, |options| body(a, b, options, workspace, result))
        })
    }
}

/// The edit distance from `a` to `b`: the cost of the cheapest mapping, in which each edge is
/// deleted, inserted or matched once. A distance above the bound, or an infinite one, is an outcome
/// and no error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_distance(
    a: *const urted_tree,
    b: *const urted_tree,
    options: *const urted_options,
    workspace: *mut c_void,
    workspace_size: usize,
    result: *mut urted_result,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        compare(
            (a, b),
            options,
            (workspace, workspace_size),
            result,
            error,
            |a, b, options, workspace, result| {
                result.set(&urted::distance(a, b, options, workspace)?);
                Ok(())
            },
        )
    }
}

/// The edit distance and a mapping that attains it, in the same workspace. `pairs` needs room for
/// the smaller tree's edges, and gets the matched edges in A's preorder. Edges in no pair are
/// deleted from A or inserted from B. Ties break the same way on every kernel and thread count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_mapping(
    a: *const urted_tree,
    b: *const urted_tree,
    options: *const urted_options,
    workspace: *mut c_void,
    workspace_size: usize,
    pairs: *mut urted_pair,
    pair_capacity: usize,
    result: *mut urted_result,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules; pairs have the core's layout.
    unsafe {
        compare(
            (a, b),
            options,
            (workspace, workspace_size),
            result,
            error,
            |a, b, options, workspace, result| {
                let pairs = output_array(pairs.cast::<Pair>(), pair_capacity)?;
                let mapping = urted::mapping(a, b, options, workspace, pairs)?;
                result.set(&mapping.report);
                result.pair_count = mapping.pairs.len() as u32;
                result.rooting = mapping.rooting;
                Ok(())
            },
        )
    }
}

/// The unrooted distance, and in `distances[r]` the rooted distance from `a` to `b` at its rooting
/// r, for all `2 * b->count` rootings (one if `b` is empty). An entry is infinite where it has no
/// finite edit or exceeds the bound. With URTED_MIRROR it is the nearer of the two directions.
///
/// URTED_ALGORITHM_KLEIN and URTED_ALGORITHM_LOGLOG keep a table over all of `b` here. Where `b` has
/// more than 2.5 times the edges of `a`, they need the workspace of two trees of `b`'s size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_every_rooting(
    a: *const urted_tree,
    b: *const urted_tree,
    options: *const urted_options,
    workspace: *mut c_void,
    workspace_size: usize,
    distances: *mut f64,
    distance_capacity: usize,
    result: *mut urted_result,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        compare(
            (a, b),
            options,
            (workspace, workspace_size),
            result,
            error,
            |a, b, options, workspace, result| {
                let distances = output_array(distances, distance_capacity)?;
                result.set(&urted::every_rooting(a, b, options, workspace, distances)?);
                Ok(())
            },
        )
    }
}
