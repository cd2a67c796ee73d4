//! Checks on the caller's pointers, made before any becomes a reference.

use std::ptr::{self, NonNull};

use super::guard::{Failure, Outcome};
use crate::error::error;
use crate::shape::tree::require_vertices;
use crate::work::memory;

/// An array, or one value, that the caller owns.
pub(super) struct Buffer<T> {
    name: &'static str,
    start: NonNull<T>,
    length: usize,
}

impl<T> Buffer<T> {
    #[inline(always)]
    pub fn new(name: &'static str, start: *const T, length: usize) -> Outcome<Self> {
        if length == 0 {
            return Ok(Self { name, start: NonNull::dangling(), length });
        }
        let start = NonNull::new(start.cast_mut()).ok_or(Failure::Null(name))?;
        let room = (isize::MAX as usize).min(usize::MAX - start.addr().get()) / size_of::<T>();
        if !start.is_aligned() || length > room {
            return Err(misplaced(name, start.is_aligned(), length));
        }
        Ok(Self { name, start, length })
    }

    /// `rows` arrays of `length` entries each.
    pub fn rows(name: &'static str, start: *const T, length: usize, rows: usize) -> Outcome<Self> {
        let overflow = || {
            error!(
                InvalidArgument,
                "the size of `{name}`, {rows} rows of length {length}, overflows"
            )
        };
        Self::new(name, start, rows.checked_mul(length).ok_or_else(overflow)?)
    }

    /// A value to write, or nothing if `place` is NULL.
    pub fn optional(name: &'static str, place: *mut T) -> Outcome<Self> {
        Self::new(name, place, usize::from(!place.is_null()))
    }

    /// Checks that this shares no byte with `other`.
    #[inline(always)]
    pub fn apart_from<U>(self, other: &Buffer<U>) -> Outcome<Self> {
        let ((start, end), (other_start, other_end)) = (self.bounds(), other.bounds());
        let are_apart = end <= other_start || other_end <= start;
        if are_apart { Ok(self) } else { Err(overlapping(self.name, other.name)) }
    }

    #[inline(always)]
    fn bounds(&self) -> (usize, usize) {
        let start = self.start.addr().get();
        (start, start + self.length * size_of::<T>())
    }

    /// # Safety
    ///
    /// The entries are valid, and nothing writes to them while the slice lives.
    #[inline(always)]
    pub unsafe fn read(&self) -> &[T] {
        // SAFETY: `new` checked the pointer and the size, and the caller vouches for the memory.
        unsafe { std::slice::from_raw_parts(self.start.as_ptr(), self.length) }
    }

    /// # Safety
    ///
    /// The entries are writable, and nothing else uses them while the slice lives.
    #[inline(always)]
    pub unsafe fn write(&mut self) -> &mut [T] {
        // SAFETY: `new` checked the pointer and the size, and the caller vouches for the memory.
        unsafe { std::slice::from_raw_parts_mut(self.start.as_ptr(), self.length) }
    }

    /// Writes the first entry, if there is one.
    ///
    /// # Safety
    ///
    /// It is writable.
    #[inline(always)]
    pub unsafe fn set(&mut self, value: T) {
        if self.length > 0 {
            // SAFETY: `new` checked the pointer, and the caller vouches for the memory.
            unsafe { self.start.write(value) }
        }
    }
}

// These two take their arguments by value, so that a good call keeps its buffers in registers.
#[cold]
fn misplaced(name: &str, is_aligned: bool, length: usize) -> Failure {
    Failure::Library(if is_aligned {
        error!(InvalidArgument, "the length of `{name}`, {length}, overflows the address space")
    } else {
        error!(InvalidArgument, "`{name}` is not aligned for its type")
    })
}

#[cold]
fn overlapping(name: &str, other: &str) -> Failure {
    error!(InvalidArgument, "`{name}` overlaps `{other}`").into()
}

/// An array with an entry for each of `n` vertices.
pub(super) fn per_vertex(name: &'static str, start: *const i32, n: usize) -> Outcome<Buffer<i32>> {
    require_vertices(n)?;
    Buffer::new(name, start, n)
}

/// # Safety
///
/// `handle` is NULL or live, and no setter runs on it while the reference lives.
#[inline(always)]
pub(super) unsafe fn shared<'a, T>(name: &'static str, handle: *const T) -> Outcome<&'a T> {
    // SAFETY: as this function requires.
    unsafe { handle.as_ref() }.ok_or(Failure::Null(name))
}

/// # Safety
///
/// `handle` is NULL or live, and nothing else uses it while the reference lives.
#[inline(always)]
pub(super) unsafe fn sole<'a, T>(name: &'static str, handle: *mut T) -> Outcome<&'a mut T> {
    // SAFETY: as this function requires.
    unsafe { handle.as_mut() }.ok_or(Failure::Null(name))
}

/// Sets `*out` to a new handle, or to NULL if `make` fails.
///
/// # Safety
///
/// `out` is NULL or writable.
pub(super) unsafe fn create<T>(out: *mut *mut T, make: impl FnOnce() -> Outcome<T>) -> Outcome {
    /// Writes when dropped: after `make` has read its inputs, and also if it panics.
    struct Pending<T>(Buffer<*mut T>, *mut T);
    impl<T> Drop for Pending<T> {
        fn drop(&mut self) {
            // SAFETY: as `create` requires.
            unsafe { self.0.set(self.1) }
        }
    }
    let mut pending = Pending(Buffer::new("out", out, 1)?, ptr::null_mut());
    let handle = Box::new(make()?);
    // A handle must not tie up the reserve.
    memory::require_no_debt()?;
    pending.1 = Box::into_raw(handle);
    Ok(())
}

/// # Safety
///
/// `handle` is NULL, or came from `create` and is not used again.
pub(super) unsafe fn destroy<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: `create` made it with `Box::into_raw`.
        drop(unsafe { Box::from_raw(handle) });
    }
}
