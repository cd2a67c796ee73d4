//! Short-lived buffers.

use std::mem::MaybeUninit;
use std::slice;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

/// The most words that a buffer takes on the stack: enough for a tree of 512 vertices or its rank.
const MAX_STACK_WORDS: usize = 256;

/// An empty vector with room for `length` items, or `MemoryError`.
#[inline]
pub fn with_capacity<T>(length: usize) -> PyResult<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(length).map_err(|_| PyMemoryError::new_err(()))?;
    Ok(items)
}

/// Runs `job` on `length` zeros.
#[inline(always)]
pub fn with_zeros<T: Copy + Default, R>(
    length: usize,
    job: impl FnOnce(&mut [T]) -> PyResult<R>,
) -> PyResult<R> {
    const { assert!(align_of::<T>() <= align_of::<u64>()) };
    let mut short = MaybeUninit::<[u64; MAX_STACK_WORDS]>::uninit();
    let mut long;
    job(if length <= size_of_val(&short) / size_of::<T>() {
        let first = short.as_mut_ptr().cast::<T>();
        // SAFETY: the items fit and are aligned, and each is written before the slice is made.
        unsafe {
            (0..length).for_each(|index| first.add(index).write(T::default()));
            slice::from_raw_parts_mut(first, length)
        }
    } else {
        long = with_capacity(length)?;
        long.resize(length, T::default());
        &mut long
    })
}
