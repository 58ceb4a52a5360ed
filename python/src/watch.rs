//! Ctrl-C and the caller's progress callback, for work that runs without the GIL.

use std::cell::{Cell, RefCell};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use urted_host::{Error, Progress};

use crate::error::{is_granted, raised};

/// How often Python is asked whether to go on. Each time can mean a wait for the GIL.
const INTERVAL: Duration = Duration::from_millis(100);

/// Runs `work` without the GIL, and gives it the function to report its progress to. The first
/// exception from a signal handler or from `callback` cancels the work, and is returned as it is.
pub fn watched<T: Send>(
    py: Python,
    callback: Option<&Py<PyAny>>,
    work: impl FnOnce(&dyn Fn(Progress) -> bool) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let tell = |py: Python, done: u64, planned: u64| {
        py.check_signals()?;
        callback.map_or(Ok(()), |callback| {
            callback.call1(py, (done, planned)).map(drop)
        })
    };
    let (result, planned) = py.detach(|| {
        let (exception, planned) = (RefCell::new(None), Cell::new(0));
        let last_told = Cell::new(Instant::now());
        let result = work(&|progress| {
            planned.set(progress.planned);
            let mut exception = exception.borrow_mut();
            if exception.is_none() && last_told.get().elapsed() >= INTERVAL {
                *exception = attached(|py| tell(py, progress.done, progress.planned)).err();
                last_told.set(Instant::now());
            }
            exception.is_none()
        });
        let result = exception.into_inner().map_or(result.map_err(raised), Err);
        (result, planned.get())
    });
    let result = result?;
    tell(py, planned, planned)?;
    Ok(result)
}

/// Runs `work`, which cannot be cancelled, on a thread of its own. After Ctrl-C that thread is left
/// to finish, and its result is dropped.
pub fn abandonable<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    // glibc reserves this much address space for a new thread's heap, and without it spends a page
    // on every allocation. With less memory than that, the work is short anyway.
    const ROOM_FOR_A_THREAD: usize = 144 << 20;
    if !is_granted(ROOM_FOR_A_THREAD) {
        return Ok(py.detach(work));
    }
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || drop(sender.send(work())))?;
    py.detach(move || {
        loop {
            match receiver.recv_timeout(INTERVAL) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => attached(|py| py.check_signals())?,
                Err(_) => return Err(PyRuntimeError::new_err("urted has a fault: a thread died")),
            }
        }
    })
}

/// A daemon thread can outlast the interpreter.
fn attached(call: impl FnOnce(Python) -> PyResult<()>) -> PyResult<()> {
    Python::try_attach(call).unwrap_or_else(|| Err(PyRuntimeError::new_err("Python is exiting")))
}

/// For step number `step` of a long loop that holds the GIL: now and then, lets other threads and
/// signal handlers run.
pub fn heed_signals(py: Python, step: usize) -> PyResult<()> {
    if (step + 1).is_multiple_of(1 << 16) {
        py.detach(|| ());
        py.check_signals()?;
    }
    Ok(())
}
