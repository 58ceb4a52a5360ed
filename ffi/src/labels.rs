//! The table that turns label texts into numbers.

use core::ffi::{c_char, c_void};
use core::ptr;

use urted::text::Labels;

use crate::failure::{Failure, respond};
use crate::overlap::{Ranges, Span};
use crate::pointers::{input, input_array, output, workspace_bytes};
use crate::status::*;

/// A table in which equal texts have equal labels and different texts never do. Trees that are
/// parsed to be compared must share one. Labels are numbered as they first appear, after the
/// URTED_LABEL_ constants. Its whole state lies in `memory`, and one thread at a time may use it.
#[repr(C)]
pub struct urted_labels {
    pub memory: *mut c_void,
    pub size: usize,
}

pub(crate) unsafe fn memory_of(labels: *const urted_labels) -> Span {
    // SAFETY: the caller's promise about the table.
    unsafe { input(labels) }.map_or(Span::default(), |labels| {
        Span::of(labels.memory.cast::<u8>(), labels.size)
    })
}

pub(crate) unsafe fn checked_labels<'a>(
    labels: *const urted_labels,
) -> Result<Labels<'a>, Failure> {
    // SAFETY: the caller's promise about the table and its memory.
    let memory = unsafe {
        let labels = input(labels)?;
        workspace_bytes(labels.memory, labels.size)?
    };
    Labels::resume(memory).ok_or(URTED_ERROR_INVALID_LABELS.into())
}

/// Starts a label table in `memory`, which may have any alignment and content. URTED_LABELS_SIZE
/// and urted_parse_room() give its size. Since 0.1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_labels_init(
    labels: *mut urted_labels,
    memory: *mut c_void,
    size: usize,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        respond(ptr::null_mut(), || {
            Ranges::new(ptr::null(), labels)
                .writes(Span::of(memory.cast::<u8>(), size))
                .overlaps()
                .check()?;
            *output(labels)? = urted_labels { memory, size };
            Labels::new(workspace_bytes(memory, size)?).ok_or(URTED_ERROR_LABELS_FULL)?;
            Ok(())
        })
    }
}

/// The label with this text, which is added if it is new. Adding labels before parsing fixes their
/// numbers, for a urted_cost_table. `text` may be a part of one that urted_labels_text() gave, if it
/// has at most 256 bytes. Since 0.1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_labels_intern(
    labels: *mut urted_labels,
    text: *const c_char,
    length: usize,
    label: *mut u32,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        respond(ptr::null_mut(), || {
            let source = Span::of(text, length);
            let mut ranges = Ranges::new(ptr::null(), label);
            ranges.writes(memory_of(labels)).reads(Span::of(labels, 1));
            ranges.overlaps().check()?;
            let overlaps = ranges.reads(source).overlaps();
            overlaps.check_answer()?;
            let (label, mut text) = (output(label)?, input_array(text.cast(), length)?);
            let mut copy = [0; 256];
            if let Err(overlap) = overlaps.check() {
                // The text lies in the table, which cannot be lent for writing while it is read.
                let copy = copy.get_mut(..length).ok_or(overlap)?;
                for (place, byte) in copy.iter_mut().zip(text) {
                    *place = *byte;
                }
                text = copy;
            }
            *label = checked_labels(labels)?
                .intern(text)
                .ok_or(URTED_ERROR_LABELS_FULL)?;
            Ok(())
        })
    }
}

/// The text of a label. It lies in the table's memory, and does not end in a null character.
/// Since 0.1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_labels_text(
    labels: *const urted_labels,
    label: u32,
    text: *mut *const c_char,
    length: *mut usize,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        respond(ptr::null_mut(), || {
            Ranges::new(ptr::null(), text)
                .writes(Span::of(length, 1))
                .writes(memory_of(labels))
                .reads(Span::of(labels, 1))
                .overlaps()
                .check()?;
            let (text, length, labels) = (output(text)?, output(length)?, checked_labels(labels)?);
            let found = labels.text(label).ok_or(URTED_ERROR_UNKNOWN_LABEL)?;
            (*text, *length) = (found.as_ptr().cast(), found.len());
            Ok(())
        })
    }
}
