//! Workspace sizes, distances, mappings and rootings.

use core::ffi::c_void;

use urted::{Error, Mapping, Options, Outcome, Pair, Report};

use crate::failure::{Failure, respond};
use crate::options::{options_are_read, urted_options, with_options};
use crate::overlap::{Overlaps, Ranges, Span, check_counts};
use crate::pointers::{
    assert_same_layout, output, output_array, part_used, store, workspace_bytes,
};
use crate::status::*;
use crate::tree::{Operand, checked_tree, urted_tree};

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

    pub(crate) fn set(&mut self, report: &Report) {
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
/// Since 0.1.0.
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
            check_counts([minimum, preferred], |ranges| {
                options_are_read(options, ranges)
            })?;
            let size = with_options(options, |options| {
                Ok(urted::workspace_size(a_edges, b_edges, options)?)
            })?;
            store(minimum, size.minimum)?;
            Ok(store(preferred, size.preferred)?)
        })
    }
}

/// The bytes of workspace that are enough for the distance or the mapping of these two trees, under
/// these options with URTED_TRY_SMALL_WORKSPACE. That is usually a small part of the `minimum` for
/// any trees of their sizes. URTED_SMALL_WORKSPACE_SIZE gives a constant for a static array.
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_workspace_needed(
    a: *const urted_tree,
    b: *const urted_tree,
    options: *const urted_options,
    bytes: *mut usize,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        let mut ranges = Ranges::new(error, bytes);
        a.is_read(&mut ranges);
        b.is_read(&mut ranges);
        options_are_read(options, &mut ranges);
        let overlaps = ranges.overlaps();
        respond(overlaps.usable(error), || {
            overlaps.check()?;
            let (bytes, a, b) = (output(bytes)?, checked_tree(a)?, checked_tree(b)?);
            *bytes = with_options(options, |options| {
                Ok(urted::workspace_needed(a, b, options)?)
            })?;
            Ok(())
        })
    }
}

/// It stays out of line so that the ranges are off the stack during the comparison.
#[inline(never)]
unsafe fn overlaps_in<O: Operand>(
    (a, b): (O, O),
    options: *const urted_options,
    (workspace, workspace_size): (*mut c_void, usize),
    array: Span,
    (result, error): (*mut urted_result, *mut urted_error),
) -> Overlaps {
    let mut ranges = Ranges::new(error, result);
    ranges.writes(Span::of(workspace.cast::<u8>(), workspace_size));
    ranges.writes(array);
    // SAFETY: the caller's promise about every pointer.
    unsafe {
        a.is_read(&mut ranges);
        b.is_read(&mut ranges);
        options_are_read(options, &mut ranges);
    }
    ranges.overlaps()
}

/// What the comparisons share: their inputs are checked and their result is stored alike. `array`
/// is the output array that `body` writes, if any.
#[inline(always)]
pub(crate) unsafe fn compare<O: Operand>(
    (a, b): (O, O),
    options: *const urted_options,
    workspace: (*mut c_void, usize),
    array: Span,
    (result, error): (*mut urted_result, *mut urted_error),
    body: impl FnOnce(
        O::Checked,
        O::Checked,
        &Options,
        &mut [u8],
        &mut urted_result,
    ) -> Result<(), Failure>,
) -> urted_status {
    // SAFETY: the caller's promise about every pointer.
    unsafe {
        let overlaps = overlaps_in((a, b), options, workspace, array, (result, error));
        respond(overlaps.usable(error), || {
            overlaps.check_answer()?;
            let result = output(result)?;
            result.clear();
            overlaps.check()?;
            let (a, b) = (a.checked()?, b.checked()?);
            let workspace = workspace_bytes(workspace.0, workspace.1)?;
            with_options(options, |options| body(a, b, options, workspace, result))
        })
    }
}

/// A comparison that gives a mapping.
#[inline(always)]
pub(crate) unsafe fn map<O: Operand>(
    (a, b): (O, O),
    options: *const urted_options,
    workspace: (*mut c_void, usize),
    (pairs, pair_capacity): (*mut urted_pair, usize),
    answer: (*mut urted_result, *mut urted_error),
    body: impl for<'p> FnOnce(
        O::Checked,
        O::Checked,
        &Options,
        &mut [u8],
        &'p mut [Pair],
    ) -> Result<Mapping<'p>, Error>,
) -> urted_status {
    // SAFETY: the caller's promise about every pointer; pairs have the core's layout.
    unsafe {
        let count = part_used(pairs, pair_capacity, a.edge_count().min(b.edge_count()));
        compare(
            (a, b),
            options,
            workspace,
            Span::of(pairs, count),
            answer,
            |a, b, options, workspace, result| {
                let pairs = output_array(pairs.cast::<Pair>(), count)?;
                let mapping = body(a, b, options, workspace, pairs)?;
                result.set(&mapping.report);
                result.pair_count = mapping.pairs.len() as u32;
                result.rooting = mapping.rooting;
                Ok(())
            },
        )
    }
}

/// The edit distance from `a` to `b`: the cost of the cheapest mapping, in which each edge is
/// deleted, inserted or matched once. A distance above the bound, or an infinite one, is an outcome
/// and no error. Since 0.1.0.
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
            Span::default(),
            (result, error),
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
/// Since 0.1.0.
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
    // SAFETY: the header's rules.
    unsafe {
        map(
            (a, b),
            options,
            (workspace, workspace_size),
            (pairs, pair_capacity),
            (result, error),
            urted::mapping,
        )
    }
}

/// The unrooted distance, and in `distances[r]` the rooted distance from `a` to `b` at its rooting
/// r, for all `2 * b->count` rootings (one if `b` is empty). An entry is infinite where it has no
/// finite edit or exceeds the bound. With URTED_MIRROR it is the nearer of the two directions.
///
/// URTED_ALGORITHM_KLEIN and URTED_ALGORITHM_LOGLOG keep a table over all of `b` here. Where `b` has
/// more than 2.5 times the edges of `a`, they need the workspace of two trees of `b`'s size.
/// Since 0.1.0.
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
        let rootings = b.edge_count().saturating_mul(2).max(1);
        let count = part_used(distances, distance_capacity, rootings);
        compare(
            (a, b),
            options,
            (workspace, workspace_size),
            Span::of(distances, count),
            (result, error),
            |a, b, options, workspace, result| {
                let distances = output_array(distances, count)?;
                result.set(&urted::every_rooting(a, b, options, workspace, distances)?);
                Ok(())
            },
        )
    }
}
