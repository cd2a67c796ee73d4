//! Python ints as the library's numbers, and as decimal text.

use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyString};
use treerank::{Number, c_runtime};

use crate::calls::{raise, report, run};
use crate::layout::{GROUP_BYTES, Layout};
use crate::scratch::with_zeros;

pub type Int<'py> = Bound<'py, PyInt>;

/// The int whose `size` big-endian bytes `write` gives.
#[inline(always)]
pub fn int_from_bytes<'py>(
    py: Python<'py>,
    size: usize,
    write: impl FnOnce(&mut [u8]) -> PyResult<()>,
) -> PyResult<Bound<'py, PyAny>> {
    if size <= size_of::<u64>() {
        let mut word = [0; size_of::<u64>()];
        write(&mut word)?;
        return Ok(PyInt::new(py, u64::from_be_bytes(word)).into_any());
    }
    let Some(layout) = Layout::current() else {
        let arguments = (PyBytes::new_with(py, size, write)?, intern!(py, "big"));
        return py.get_type::<PyInt>().call_method1(intern!(py, "from_bytes"), arguments);
    };
    with_zeros(size.div_ceil(GROUP_BYTES), |groups| {
        let bytes = groups.as_flattened_mut();
        write(bytes.split_at_mut(bytes.len() - size).1)?;
        layout.new_int(py, groups)
    })
}

/// Runs `job` on the big-endian bytes of an int, or gives `None` if it is negative. There are `size`
/// of them where that is easy, since a family's kernels are quickest on ranks of their own size.
#[inline(always)]
pub fn with_bytes_of<R>(
    int: &Int<'_>,
    size: usize,
    job: impl FnOnce(&[u8]) -> PyResult<R>,
) -> PyResult<Option<R>> {
    let py = int.py();
    let Some(layout) = Layout::current() else {
        if int.lt(0)? {
            return Ok(None);
        }
        if int.le(u64::MAX)? {
            return job(&int.extract::<u64>()?.to_be_bytes()).map(Some);
        }
        let bits: usize = int.call_method0(intern!(py, "bit_length"))?.extract()?;
        let arguments = (bits.div_ceil(8).max(size), intern!(py, "big"));
        let bytes = int.call_method1(intern!(py, "to_bytes"), arguments)?;
        return job(bytes.cast::<PyBytes>()?.as_bytes()).map(Some);
    };
    let Some(digits) = layout.digits(int) else { return Ok(None) };
    with_zeros(digits.group_count().max(size.div_ceil(GROUP_BYTES)), |groups| {
        digits.write(groups);
        let bytes = groups.as_flattened();
        let (excess, rest) = bytes.split_at(bytes.len() - size);
        job(if excess.iter().all(|&byte| byte == 0) { rest } else { bytes }).map(Some)
    })
}

pub fn to_int<'py>(py: Python<'py>, number: &Number) -> PyResult<Bound<'py, PyAny>> {
    let write = |bytes: &mut [u8]| number.write_be_bytes(bytes).map_err(|error| raise(py, &error));
    int_from_bytes(py, number.bits().div_ceil(8) as usize, write)
}

pub fn to_number(int: &Int<'_>) -> PyResult<Number> {
    let read =
        |bytes: &[u8]| c_runtime::number_from_be_bytes(bytes).map_err(|it| raise(int.py(), &it));
    with_bytes_of(int, 0, read)?.ok_or_else(|| PyValueError::new_err("the number is negative"))
}

/// Unlike `PyString::new`, this raises `MemoryError` if the copy is refused.
pub fn to_str<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyString>> {
    PyString::from_bytes(py, text.as_bytes())
}

#[pyfunction]
pub fn to_decimal<'py>(py: Python<'py>, int: &Int<'py>) -> PyResult<Bound<'py, PyString>> {
    let number = to_number(int)?;
    to_str(py, &run(py, || number.to_decimal_with_progress(report))?)
}

#[pyfunction]
pub fn from_decimal<'py>(py: Python<'py>, text: &[u8]) -> PyResult<Bound<'py, PyAny>> {
    to_int(py, &run(py, || Number::from_decimal_with_progress(text, report))?)
}
