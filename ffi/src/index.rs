//! Searches and joins in a collection of trees.

use core::ffi::c_void;
use core::ops::ControlFlow;
use core::ptr;

use urted::collection::{Found, Index, Match, Part};
use urted::{Options, Prepared};

use crate::failure::{Failure, respond};
use crate::handle::{Carver, Handle, Kind, within_address_space};
use crate::options::{options_are_read, urted_options, with_options};
use crate::overlap::{Ranges, Span, check_counts};
use crate::pointers::{input_array, output, store, workspace_bytes};
use crate::prepared::{copy_bytes, prepare_copy, urted_prepared};
use crate::status::*;
use crate::tree::{Operand, checked_tree, urted_tree};

/// Copies of a collection's trees, prepared and indexed. It lies wholly in the memory given to
/// urted_index_build(), and lasts until you move, change or free that: it is no file format. Any
/// number of threads may search it at once.
pub struct urted_index {
    _opaque: (),
}

/// Two trees and their distance. Later versions may append fields.
#[repr(C)]
pub struct urted_match {
    /// As in urted_result.
    pub distance: f64,
    pub normalized: f64,
    /// The place of tree A among the queries, or 0 for a single query.
    pub a: usize,
    /// The place of tree B in the collection.
    pub b: usize,
}

/// Takes each result of a search, on the calling thread. Return 0 to go on, and anything else to
/// end the search, which then gives URTED_OK.
pub type urted_match_function =
    Option<unsafe extern "C" fn(context: *mut c_void, found: *const urted_match) -> i32>;

type IndexHandle = Handle<Index<'static>>;

impl Kind for Index<'_> {
    const TAG: usize = 0x696e_6478;
}

impl Operand for *const urted_index {
    type Checked = &'static Index<'static>;

    unsafe fn is_read(self, ranges: &mut Ranges) {
        // SAFETY: the caller's promise about the handle.
        unsafe { IndexHandle::is_read(self.cast(), ranges) }
    }

    unsafe fn edge_count(self) -> usize {
        // SAFETY: the caller's promise about the handle.
        unsafe { self.checked() }.map_or(0, Index::most_edges)
    }

    unsafe fn checked(self) -> Result<Self::Checked, Failure> {
        // SAFETY: the caller's promise about the handle.
        Ok(unsafe { IndexHandle::checked(self.cast()) }?)
    }
}

/// The bytes for the core's index alone.
fn core_bytes(trees: &[urted_tree]) -> Result<usize, Failure> {
    let edges = (trees.iter()).fold(0, |sum: usize, tree| sum.saturating_add(tree.count));
    Ok(Index::bytes_for(trees.len(), edges)?)
}

fn index_bytes(trees: &[urted_tree]) -> Result<usize, Failure> {
    let mut bytes = Carver::bytes_for::<Prepared>(trees.len()).saturating_add(IndexHandle::BYTES);
    for (place, tree) in trees.iter().enumerate() {
        let copy = copy_bytes(tree.count).map_err(|status| Failure::from(status).in_tree(place))?;
        bytes = bytes.saturating_add(copy);
    }
    Ok(within_address_space(
        bytes.saturating_add(core_bytes(trees)?),
    )?)
}

unsafe fn trees_are_read(trees: *const urted_tree, count: usize, ranges: &mut Ranges) {
    // SAFETY: the caller's promise about the trees.
    unsafe {
        for tree in input_array(trees, count).unwrap_or_default() {
            ptr::from_ref(tree).is_read(ranges);
        }
    }
}

/// The bytes of memory for an index over these trees. They are linear in the trees and their edges.
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_index_size(
    trees: *const urted_tree,
    count: usize,
    bytes: *mut usize,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        respond(ptr::null_mut(), || {
            let mut ranges = Ranges::new(ptr::null(), bytes);
            trees_are_read(trees, count, &mut ranges);
            ranges.overlaps().check()?;
            *output(bytes)? = index_bytes(input_array(trees, count)?)?;
            Ok(())
        })
    }
}

/// Builds an index over copies of `trees` in `memory`, which may have any alignment and content.
/// Any options may search it, and it is fastest for those given here.
///
/// Too little memory gives URTED_ERROR_WORKSPACE_TOO_SMALL. Where a tree is refused, `found` in the
/// error is its place in the array. After an error `*index` is NULL. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_index_build(
    trees: *const urted_tree,
    count: usize,
    options: *const urted_options,
    memory: *mut c_void,
    size: usize,
    index: *mut *const urted_index,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        IndexHandle::make(
            (memory, size),
            index.cast(),
            error,
            |ranges| {
                trees_are_read(trees, count, ranges);
                options_are_read(options, ranges);
            },
            || index_bytes(input_array(trees, count)?),
            |carver| {
                let trees = input_array(trees, count)?;
                let mut place = 0;
                let prepared = carver.array(trees, |tree, carver| {
                    let tree = checked_tree(tree).map_err(|failure| failure.in_tree(place))?;
                    place += 1;
                    prepare_copy(tree, carver)
                })?;
                let memory = carver.bytes(core_bytes(trees)?)?;
                with_options(options, |options| {
                    Ok(Index::new(prepared, options, memory)?)
                })
            },
        )
    }
}

/// The edges of the collection's largest tree; 0 if `index` is not one. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_index_most_edges(index: *const urted_index) -> usize {
    // SAFETY: the header's rules.
    unsafe { index.edge_count() }
}

/// As urted_workspace_size(), for any search whose queries have at most `query_edges` edges. For a
/// join that is urted_index_most_edges() of the queries. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_index_workspace_size(
    index: *const urted_index,
    query_edges: usize,
    options: *const urted_options,
    minimum: *mut usize,
    preferred: *mut usize,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        respond(ptr::null_mut(), || {
            check_counts([minimum, preferred], |ranges| {
                index.is_read(ranges);
                options_are_read(options, ranges);
            })?;
            let index = index.checked()?;
            let size = with_options(options, |options| {
                Ok(index.workspace_size(query_edges, options)?)
            })?;
            store(minimum, size.minimum)?;
            Ok(store(preferred, size.preferred)?)
        })
    }
}

/// What the searches share: their inputs are checked and their results passed on alike.
unsafe fn search<Q: Operand>(
    (index, queries): (*const urted_index, Q),
    options: *const urted_options,
    (workspace, workspace_size): (*mut c_void, usize),
    (found, context): (urted_match_function, *mut c_void),
    error: *mut urted_error,
    body: impl FnOnce(&Index, Q::Checked, &Options, &mut [u8], &mut Found) -> Result<(), Failure>,
) -> urted_status {
    // SAFETY: the caller's promise about every pointer, and that `found` goes with `context`.
    unsafe {
        let mut ranges = Ranges::new(error, ptr::null::<u8>());
        ranges.writes(Span::of(workspace.cast::<u8>(), workspace_size));
        index.is_read(&mut ranges);
        queries.is_read(&mut ranges);
        options_are_read(options, &mut ranges);
        let overlaps = ranges.overlaps();
        respond(overlaps.usable(error), || {
            overlaps.check()?;
            let (index, queries) = (index.checked()?, queries.checked()?);
            let found = found.ok_or(URTED_ERROR_NULL)?;
            let workspace = workspace_bytes(workspace, workspace_size)?;
            let mut pass_on = |pair: Match| {
                let pair = urted_match {
                    distance: pair.distance,
                    normalized: pair.normalized,
                    a: pair.a,
                    b: pair.b,
                };
                match found(context, &pair) {
                    0 => ControlFlow::Continue(()),
                    _ => ControlFlow::Break(()),
                }
            };
            with_options(options, |options| {
                body(index, queries, options, workspace, &mut pass_on)
            })
        })
    }
}

/// Finds the trees within the options' `max_distance` of `query`, in no particular order.
///
/// Every search is exact, and gives the distance from the query to the collection's tree. In a
/// search the progress callback counts queries, not cells. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_index_within(
    index: *const urted_index,
    query: *const urted_prepared,
    options: *const urted_options,
    workspace: *mut c_void,
    workspace_size: usize,
    found: urted_match_function,
    context: *mut c_void,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        search(
            (index, query),
            options,
            (workspace, workspace_size),
            (found, context),
            error,
            |index, query, options, workspace, found| {
                Ok(index.within(query, options, workspace, found)?)
            },
        )
    }
}

/// Finds the `count` trees nearest to `query`, of those within `max_distance`, nearest first. Ties
/// go to the earlier tree. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_index_nearest(
    index: *const urted_index,
    query: *const urted_prepared,
    count: usize,
    options: *const urted_options,
    workspace: *mut c_void,
    workspace_size: usize,
    found: urted_match_function,
    context: *mut c_void,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        search(
            (index, query),
            options,
            (workspace, workspace_size),
            (found, context),
            error,
            |index, query, options, workspace, found| {
                Ok(index.nearest(query, count, options, workspace, found)?)
            },
        )
    }
}

/// Finds the pairs a < b of the collection that lie within `max_distance`, in no particular order.
///
/// It does share number `part`, from 0, of `parts` shares. Every pair is in exactly one, so threads
/// or MPI ranks can take one each. Part 0 of 1 is the whole join. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_index_join(
    index: *const urted_index,
    part: usize,
    parts: usize,
    options: *const urted_options,
    workspace: *mut c_void,
    workspace_size: usize,
    found: urted_match_function,
    context: *mut c_void,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        search(
            (index, index),
            options,
            (workspace, workspace_size),
            (found, context),
            error,
            |index, _, options, workspace, found| {
                let part = Part::new(part, parts).ok_or(URTED_ERROR_INVALID_PART)?;
                Ok(index.join(part, options, workspace, found)?)
            },
        )
    }
}

/// As urted_index_join(), for all pairs of a tree of `queries` and a tree of `index`. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_index_join_with(
    index: *const urted_index,
    queries: *const urted_index,
    part: usize,
    parts: usize,
    options: *const urted_options,
    workspace: *mut c_void,
    workspace_size: usize,
    found: urted_match_function,
    context: *mut c_void,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        search(
            (index, queries),
            options,
            (workspace, workspace_size),
            (found, context),
            error,
            |index, queries, options, workspace, found| {
                let part = Part::new(part, parts).ok_or(URTED_ERROR_INVALID_PART)?;
                Ok(index.join_with(queries.trees(), part, options, workspace, found)?)
            },
        )
    }
}
