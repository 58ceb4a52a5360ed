//! NumPy arrays for results.

use pyo3::buffer::{Element, PyBuffer};
use pyo3::prelude::*;

use crate::error::{check_room, invalid};

/// So many elements are set in a few hundredths of a second, the faults of their pages included.
const BETWEEN_SIGNALS: usize = 1 << 21;

pub trait Number: Element + Send + Sync {
    const DTYPE: &str;
}

impl Number for f64 {
    const DTYPE: &str = "float64";
}

impl Number for i64 {
    const DTYPE: &str = "int64";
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
    let buffer = PyBuffer::<T>::get(&array)?;
    let numbers = buffer.as_slice_ptr().filter(|_| !buffer.readonly());
    let mut numbers = numbers.ok_or_else(|| invalid("numpy.zeros gave no plain array"))?;
    // SAFETY: `buffer` keeps the initialised, aligned and writable memory in place until this
    // function ends, and nothing else refers to the new array before it is returned.
    #[expect(unsafe_code)]
    let numbers = unsafe { numbers.as_mut() };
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
