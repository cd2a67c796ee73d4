//! NumPy arrays in and out. Unlike those of the `numpy` crate, these allocations may fail.

use std::slice;

use numpy::npyffi::npy_intp;
use numpy::prelude::*;
use numpy::{Element, PY_ARRAY_API, PyArray1};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList, PyTuple};
use pyo3::{Borrowed, ffi};

use crate::layout::Layout;

/// NumPy makes an array of zeros with `calloc`, which pays only where it gets fresh pages.
const MIN_FOR_CALLOC: usize = 1 << 15;

pub type Array<'py> = Bound<'py, PyArray1<i32>>;

/// A new array of `length` entries, which `fill` writes before anything else can see them.
#[inline]
pub fn new_array<'py>(
    py: Python<'py>,
    length: usize,
    fill: impl FnOnce(&mut [i32]) -> PyResult<()>,
) -> PyResult<Array<'py>> {
    let mut dimension = npy_intp::try_from(length)
        .ok()
        .filter(|length| length.checked_mul(size_of::<i32>() as npy_intp).is_some())
        .ok_or_else(|| PyMemoryError::new_err("the object is too long for an array"))?;
    // SAFETY: there is one dimension, and NumPy takes over the reference to the type. It returns
    // NULL with an exception set, or a new array of `length` int32 that nothing else refers to.
    unsafe {
        let (dtype, shape) = (i32::get_dtype(py).into_dtype_ptr(), &raw mut dimension);
        let array = match length < MIN_FOR_CALLOC {
            true => PY_ARRAY_API.PyArray_Empty(py, 1, shape, dtype, 0),
            false => PY_ARRAY_API.PyArray_Zeros(py, 1, shape, dtype, 0),
        };
        let array: Array<'py> = Bound::from_owned_ptr_or_err(py, array)?.cast_into_unchecked();
        if length < MIN_FOR_CALLOC {
            array.data().write_bytes(0, length);
        }
        fill(slice::from_raw_parts_mut(array.data(), length))?;
        Ok(array)
    }
}

pub fn to_array<'py>(py: Python<'py>, entries: &[i32]) -> PyResult<Array<'py>> {
    new_array(py, entries.len(), |array| {
        array.copy_from_slice(entries);
        Ok(())
    })
}

/// Copies a plain row into `entries`: a contiguous int32 or int64 array, or a list or a tuple of
/// ints. `None` if it is anything else, has another length, or has a very large entry.
#[inline]
pub fn copy_plain(row: &Bound<'_, PyAny>, entries: &mut [i32]) -> Option<()> {
    if let Ok(list) = row.cast_exact::<PyList>() {
        if let Some(layout) = Layout::current() {
            return layout.copy_list(list, entries);
        }
        // SAFETY: the function suits the type, and the length is the list's.
        return (list.len() == entries.len())
            .then(|| unsafe { copy_ints(row, ffi::PyList_GetItem, entries) })?;
    }
    if let Ok(array) = row.cast_exact::<PyArray1<i32>>() {
        // SAFETY: the GIL is held for as long as the slice is used.
        let given = unsafe { array.as_slice() }.ok()?;
        return (given.len() == entries.len()).then(|| entries.copy_from_slice(given));
    }
    if let Ok(tuple) = row.cast_exact::<PyTuple>() {
        // SAFETY: the function suits the type, and the length is the tuple's.
        return (tuple.len() == entries.len())
            .then(|| unsafe { copy_ints(row, ffi::PyTuple_GetItem, entries) })?;
    }
    let array = row.cast_exact::<PyArray1<i64>>().ok()?;
    // SAFETY: the GIL is held for as long as the slice is used.
    let given = unsafe { array.as_slice() }.ok().filter(|given| given.len() == entries.len())?;
    entries
        .iter_mut()
        .zip(given)
        .try_for_each(|(entry, &wide)| wide.try_into().ok().map(|narrow| *entry = narrow))
}

/// PyO3's iterators count a reference for each item, which takes longer than reading it.
///
/// # Safety
///
/// `get_item` gives a borrowed reference to an item of `row`, which is as long as `entries`.
#[inline(always)]
unsafe fn copy_ints(
    row: &Bound<'_, PyAny>,
    get_item: unsafe extern "C" fn(*mut ffi::PyObject, ffi::Py_ssize_t) -> *mut ffi::PyObject,
    entries: &mut [i32],
) -> Option<()> {
    for (index, entry) in (0..).zip(entries) {
        let mut overflow = 0;
        // SAFETY: reading an exact int cannot fail and runs no Python code, so the row stays as it is.
        let value = unsafe {
            let item = Borrowed::from_ptr(row.py(), get_item(row.as_ptr(), index));
            if !item.is_exact_instance_of::<PyInt>() {
                return None;
            }
            ffi::PyLong_AsLongLongAndOverflow(item.as_ptr(), &raw mut overflow)
        };
        *entry = value.try_into().ok().filter(|_| overflow == 0)?;
    }
    Some(())
}
