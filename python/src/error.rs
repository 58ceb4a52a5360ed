//! Failures as Python's exceptions.

use std::fmt::Display;
use std::io;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use pyo3::exceptions::{PyMemoryError, PyOverflowError, PyRuntimeError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use urted_host::{Error, ErrorKind, default_max_memory};

/// The flags that messages name, as Python spells them. A longer form comes before its start.
const SPELLINGS: &[(&str, &str)] = &[
    ("--algorithm auto", "algorithm=\"auto\""),
    ("--bond-cost", "bond_cost"),
    ("--both-strands", "both_strands=True"),
    ("--costs features", "costs=\"features\""),
    ("--costs rna-curated", "costs=\"rna-curated\""),
    ("--costs rna-sequence", "costs=\"rna-sequence\""),
    ("--costs rna", "costs=\"rna\""),
    ("--costs weights", "costs=\"weights\""),
    ("--each-sequence", "each_sequence=True"),
    ("--feature-scales", "feature_scales"),
    ("--max-distance K", "max_distance=K"),
    ("--max-distance", "max_distance"),
    ("--max-memory", "max_memory"),
    ("--format ", "format="),
    ("--format", "format="),
    ("--encoding", "encoding="),
    ("--ignore-inner-labels", "ignore_inner_labels=True"),
    ("--keep-root", "keep_root=True"),
    ("--rooted", "rooted=True"),
    ("--sort-children", "sort_children=True"),
    ("--underscores-as-blanks", "underscores_as_blanks=True"),
    ("--unpair-crossing", "unpair_crossing=True"),
];

/// The message with keywords in place of the command line's flags.
pub fn respelled(message: impl Display) -> String {
    let respell = |text: String, &(flag, keyword)| text.replace::<&str>(flag, keyword);
    SPELLINGS.iter().fold(message.to_string(), respell)
}

pub fn raised(error: Error) -> PyErr {
    let message = respelled(&error);
    match error.kind() {
        ErrorKind::Io(kind) => io::Error::new(kind, message).into(),
        ErrorKind::Input | ErrorKind::Options => PyValueError::new_err(message),
        ErrorKind::Memory => PyMemoryError::new_err(message),
        _ => PyRuntimeError::new_err(message),
    }
}

pub fn invalid(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

/// Adds where a bad value stands to the message of its error. Errors of other types stay as they are.
pub fn located(py: Python, error: PyErr, place: impl Display) -> PyErr {
    let value = error.value(py);
    if value.is_exact_instance_of::<PyTypeError>()
        || value.is_exact_instance_of::<PyValueError>()
        || value.is_exact_instance_of::<PyOverflowError>()
    {
        // The error itself says more than a failure to add to it would.
        let _ = value.setattr("args", (format!("{value} (in {place})"),));
    }
    error
}

pub fn out_of_memory<Cause>(_: Cause) -> PyErr {
    PyMemoryError::new_err("the system has no more memory")
}

/// Raises `MemoryError` unless the system would grant `count` items of `size` bytes now. A failed
/// allocation ends a Rust process, so work whose many allocations cannot each be checked asks first.
/// Small requests are added up and asked for together, with a margin that covers the next ones.
pub fn check_room(count: usize, size: usize) -> PyResult<()> {
    const TOO_LITTLE_TO_ASK: usize = 1 << 18;
    const MARGIN: usize = 4 << 20;
    // Only threads that hold the GIL come here.
    static UNASKED: AtomicUsize = AtomicUsize::new(0);
    let bytes = count.saturating_mul(size);
    let unasked = UNASKED.load(Relaxed).saturating_add(bytes);
    if unasked <= TOO_LITTLE_TO_ASK {
        UNASKED.store(unasked, Relaxed);
        return Ok(());
    }
    // A system may grant more than it has, and kill the process once the pages are used.
    if bytes > TOO_LITTLE_TO_ASK && bytes / 2 > default_max_memory() {
        return Err(PyMemoryError::new_err(format!(
            "this takes {bytes} bytes of memory, which is more than the process can have"
        )));
    }
    if !is_granted(bytes.saturating_add(MARGIN)) {
        return Err(out_of_memory(()));
    }
    UNASKED.store(0, Relaxed);
    Ok(())
}

/// Whether the system would grant so many bytes now. Asking touches none of them.
pub fn is_granted(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(&probe);
    is_granted
}

/// As `Vec::push`, with `MemoryError` in place of an abort.
pub fn push<T>(items: &mut Vec<T>, item: T) -> PyResult<()> {
    items.try_reserve(1).map_err(out_of_memory)?;
    items.push(item);
    Ok(())
}
