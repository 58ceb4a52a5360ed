//! Arrays of numbers, in and out. The stable interface of Python 3.10 lacks the buffer protocol.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView, PySlice};

use crate::error::{check_room, invalid, out_of_memory};

/// So many elements are set in a few hundredths of a second, the faults of their pages included.
const BETWEEN_SIGNALS: usize = 1 << 21;

pub trait Number: Copy + Send + Sync {
    const DTYPE: &str;
}

impl Number for f64 {
    const DTYPE: &str = "float64";
}

impl Number for i64 {
    const DTYPE: &str = "int64";
}

impl Number for bool {
    const DTYPE: &str = "bool";
}

/// A flat array of `count` numbers that start as `initial`. `fill` may release the GIL.
pub fn array<'py, T: Number>(
    py: Python<'py>,
    count: usize,
    initial: T,
    fill: impl FnOnce(&mut [T]) -> PyResult<()>,
) -> PyResult<Bound<'py, PyAny>> {
    check_room(count, size_of::<T>())?;
    let array = (py.import("numpy")?).call_method1("zeros", (count, T::DTYPE))?;
    let (address, is_read_only): (usize, bool) =
        (array.getattr("__array_interface__")?.get_item("data")?).extract()?;
    let start = std::ptr::with_exposed_provenance_mut::<T>(address);
    let bytes: usize = array.getattr("nbytes")?.extract()?;
    if is_read_only || start.is_null() || !start.is_aligned() || bytes != count * size_of::<T>() {
        return Err(invalid("numpy.zeros gave no plain array"));
    }
    // SAFETY: a new array owns `count` initialised numbers in a row, at the address that it has just
    // told. `array` keeps them in place, and nothing else refers to it before it is returned.
    #[expect(unsafe_code)]
    let numbers = unsafe { std::slice::from_raw_parts_mut(start, count) };
    for part in numbers.chunks_mut(BETWEEN_SIGNALS) {
        py.detach(|| part.fill(initial));
        py.check_signals()?;
    }
    fill(numbers)?;
    Ok(array)
}

/// An array of these numbers.
pub fn collected<'py, T: Number + Default>(
    py: Python<'py>,
    values: impl ExactSizeIterator<Item = T>,
) -> PyResult<Bound<'py, PyAny>> {
    array(py, values.len(), T::default(), |numbers| {
        (numbers.iter_mut().zip(values)).for_each(|(number, value)| *number = value);
        Ok(())
    })
}

/// The doubles of a flat array, NumPy's or the standard library's. They are copied, since another
/// thread could change them once the GIL is released.
pub fn copied(array: &Bound<PyAny>) -> PyResult<Vec<f64>> {
    /// Each piece passes through a `bytes` object, so it should stay in the processor's cache.
    const PIECE: isize = 1 << 13;
    let (view, count) = (PyMemoryView::from(array)?, array.len()?);
    check_room(count, size_of::<f64>())?;
    let mut numbers = Vec::new();
    numbers.try_reserve_exact(count).map_err(out_of_memory)?;
    for start in (0..count as isize).step_by(PIECE as usize) {
        let piece = view.get_item(PySlice::new(array.py(), start, start + PIECE, 1))?;
        let bytes = piece.call_method0("tobytes")?.cast_into::<PyBytes>()?;
        let doubles = bytes.as_bytes().as_chunks().0;
        numbers.extend(doubles.iter().copied().map(f64::from_ne_bytes));
    }
    Ok(numbers)
}
