//! Staying within `ulimit -v` and `ulimit -d`.
//!
//! A Rust process ends when an ordinary allocation fails, and the standard library makes many that
//! cannot be checked. So whatever grows with the input asks here first, and is refused unless it
//! leaves a margin for those.

use std::cell::Cell;
use std::sync::{Mutex, PoisonError};

use crate::{Error, ErrorKind};

/// More than the C library adds to its heap at a time, and than is ever allocated without asking.
const MARGIN: usize = 4 << 20;
/// A thread that has seen the margin takes this much before it looks again.
const CREDIT: usize = 256 << 10;
/// A thread's stack, and the heap that glibc maps for it. It maps twice that for a moment. A thread
/// that finds no room for its heap takes a whole page for each allocation.
const BYTES_PER_THREAD: usize = 67 << 20;

thread_local!(static CREDIT_LEFT: Cell<usize> = const { Cell::new(0) });

/// For the command line and Python, and no part of the interface: checks that the limit on the
/// address space leaves room for `bytes`, and for small allocations after them.
///
/// # Errors
/// [`ErrorKind::Memory`] if it does not.
#[doc(hidden)]
pub fn check_room(bytes: usize) -> Result<(), Error> {
    with_room(bytes, || Some(()))
}

fn with_room<T>(bytes: usize, allocate: impl FnOnce() -> Option<T>) -> Result<T, Error> {
    /// Two threads must not both count on the same room.
    static TURN: Mutex<()> = Mutex::new(());
    if let Some(left) = CREDIT_LEFT.get().checked_sub(bytes) {
        CREDIT_LEFT.set(left);
        return allocate().ok_or_else(Error::out_of_memory);
    }
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    if spare_address_space().is_some_and(|spare| spare < bytes.saturating_add(MARGIN)) {
        let message = "the system has no more memory within the limit of ulimit -v or -d";
        return Err(Error::new(ErrorKind::Memory, message));
    }
    CREDIT_LEFT.set(CREDIT);
    allocate().ok_or_else(Error::out_of_memory)
}

/// Memory whose pages cost nothing until they are touched.
pub fn zeroed(bytes: usize) -> Result<Box<[u8]>, Error> {
    with_room(bytes, || bytemuck::try_zeroed_slice_box(bytes).ok())
}

/// As `Vec::reserve`, with an error in place of an abort.
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), Error> {
    let length = items.len().saturating_add(more);
    if length <= items.capacity() {
        return Ok(());
    }
    let bytes = (length.max(2 * items.capacity())).saturating_mul(size_of::<T>());
    with_room(bytes, || items.try_reserve(more).ok())
}

/// As `vec![value; length]`, with an error in place of an abort.
pub fn filled<T: Clone>(value: T, length: usize) -> Result<Vec<T>, Error> {
    collected(std::iter::repeat_n(value, length))
}

/// As `Iterator::collect`, with an error in place of an abort.
pub fn collected<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut all = Vec::new();
    reserve(&mut all, items.len())?;
    all.extend(items);
    Ok(all)
}

/// How many of `wanted` new threads fit in half of what will be left once `planned` bytes are taken.
pub fn affordable_threads(wanted: usize, planned: usize) -> usize {
    spare_address_space().map_or(wanted, |spare| {
        wanted.min(spare.saturating_sub(planned) / 2 / BYTES_PER_THREAD)
    })
}

/// What `ulimit -v` and `ulimit -d` allow.
pub fn address_space_limit() -> Option<u64> {
    limits().into_iter().filter_map(|(limit, _)| limit).min()
}

/// What the process may still map, if there is a limit.
pub fn spare_address_space() -> Option<usize> {
    address_space_limit()?;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let used = |field| {
        let line = status.lines().find_map(|line| line.strip_prefix(field))?;
        Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
    };
    let spare = |(limit, field): Limit| Some(limit?.saturating_sub(used(field).unwrap_or(0)));
    let least = limits().into_iter().filter_map(spare).min()?;
    Some(usize::try_from(least).unwrap_or(usize::MAX))
}

/// A limit, and the field of `/proc/self/status` that counts against it.
type Limit = (Option<u64>, &'static str);

#[cfg(target_os = "linux")]
fn limits() -> [Limit; 2] {
    use rustix::process::{Resource, getrlimit};
    [(Resource::As, "VmSize:"), (Resource::Data, "VmData:")]
        .map(|(resource, field)| (getrlimit(resource).current, field))
}

#[cfg(not(target_os = "linux"))]
fn limits() -> [Limit; 0] {
    []
}
