//! Trees that are prepared once and compared many times.

use core::ffi::c_void;
use core::ptr;

use urted::{Edge, Prepared, Tree};

use crate::compare::{compare, map, urted_pair, urted_result};
use crate::failure::{Failure, respond};
use crate::handle::{Carver, Handle, Kind, within_address_space};
use crate::options::urted_options;
use crate::overlap::{Ranges, Span};
use crate::pointers::{input, output};
use crate::status::*;
use crate::tree::{Operand, URTED_MAX_EDGES, checked_tree, urted_tree};

/// A copy of a tree, with all that comparisons work out from it alone, under any options. It lies
/// wholly in the memory given to urted_prepare(), and lasts until you move, change or free that.
/// Any number of threads may use it at once.
pub struct urted_prepared {
    _opaque: (),
}

type PreparedHandle = Handle<Prepared<'static>>;

impl Kind for Prepared<'_> {
    const TAG: usize = 0x7072_6570;
}

impl Operand for *const urted_prepared {
    type Checked = &'static Prepared<'static>;

    unsafe fn is_read(self, ranges: &mut Ranges) {
        // SAFETY: the caller's promise about the handle.
        unsafe { PreparedHandle::is_read(self.cast(), ranges) }
    }

    unsafe fn edge_count(self) -> usize {
        // SAFETY: the caller's promise about the handle.
        unsafe { self.checked() }.map_or(0, |prepared| prepared.tree().len())
    }

    unsafe fn checked(self) -> Result<Self::Checked, Failure> {
        // SAFETY: the caller's promise about the handle.
        Ok(unsafe { PreparedHandle::checked(self.cast()) }?)
    }
}

/// What `prepare_copy` cuts off for a tree of so many edges.
pub(crate) fn copy_bytes(edges: usize) -> Result<usize, urted_status> {
    if edges > URTED_MAX_EDGES {
        return Err(URTED_ERROR_TOO_MANY_EDGES);
    }
    Ok(Carver::bytes_for::<Edge>(edges).saturating_add(Prepared::bytes_for(edges)))
}

/// With its own copy of the edges a handle is one range of memory, which makes it cheap to check
/// against a workspace however many trees it holds.
pub(crate) fn prepare_copy<'m>(
    tree: Tree,
    carver: &mut Carver<'m>,
) -> Result<Prepared<'m>, Failure> {
    let copy = Tree::new(carver.array(tree.edges(), |edge, _| Ok(*edge))?)?;
    let memory = carver.bytes(Prepared::bytes_for(copy.len()))?;
    Ok(Prepared::new(copy, memory)?)
}

fn prepared_bytes(edges: usize) -> Result<usize, urted_status> {
    within_address_space(copy_bytes(edges)?.saturating_add(PreparedHandle::BYTES))
}

/// The bytes of memory for preparing a tree of so many edges. They are linear in the edges.
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_prepared_size(edges: usize, bytes: *mut usize) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        respond(ptr::null_mut(), || {
            *output(bytes)? = prepared_bytes(edges)?;
            Ok(())
        })
    }
}

/// Prepares a copy of `tree` in `memory`, which may have any alignment and content. Too little
/// gives URTED_ERROR_WORKSPACE_TOO_SMALL. After an error `*prepared` is NULL. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_prepare(
    tree: *const urted_tree,
    memory: *mut c_void,
    size: usize,
    prepared: *mut *const urted_prepared,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        PreparedHandle::make(
            (memory, size),
            prepared.cast(),
            error,
            |ranges| tree.is_read(ranges),
            || Ok(prepared_bytes(input(tree)?.count)?),
            |carver| prepare_copy(checked_tree(tree)?, carver),
        )
    }
}

/// The copy of the tree, for the functions that take a plain one. If `prepared` is not a prepared
/// tree, it is one that every function refuses. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_prepared_tree(prepared: *const urted_prepared) -> urted_tree {
    // SAFETY: the header's rules.
    unsafe { prepared.checked() }.map_or(urted_tree::REFUSED, |prepared| urted_tree {
        edges: prepared.tree().edges().as_ptr().cast(),
        count: prepared.tree().len(),
    })
}

/// As urted_distance(), with the same workspace. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_prepared_distance(
    a: *const urted_prepared,
    b: *const urted_prepared,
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
                result.set(&a.distance(b, options, workspace)?);
                Ok(())
            },
        )
    }
}

/// As urted_mapping(), with the same workspace. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_prepared_mapping(
    a: *const urted_prepared,
    b: *const urted_prepared,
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
            |a, b, options, workspace, pairs| a.mapping(b, options, workspace, pairs),
        )
    }
}
