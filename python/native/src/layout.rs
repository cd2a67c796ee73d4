//! Reads ints and lists in place, and makes long ints, in the versions of CPython that are known.
//!
//! The plain methods are `int.from_bytes`, `int.to_bytes`, and two calls for each item of a list,
//! which is all that the stable ABI offers. From about 30 vertices they cost more than the rest of
//! a call's overhead together. But a minor version of CPython never changes its objects' layout, so
//! [`Layout::current`] looks the running version up. In any other, callers use the plain methods.

use std::slice;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use pyo3::ffi::{self, PyObject, PyVarObject};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList};

const DIGIT_BITS: u32 = 30;
/// Four digits are exactly 15 bytes, so ints are converted in groups of that size.
pub type Group = [u8; GROUP_BYTES];
pub const GROUP_BYTES: usize = 15;
const GROUP_DIGITS: usize = 4;

/// An int's header is followed by its digits, the least significant first, and a list's by a
/// pointer to its items. The layouts differ in what the `ob_size` of an int's header holds.
#[derive(Clone, Copy)]
pub enum Layout {
    /// CPython 3.10 and 3.11: the number of digits, with the int's sign.
    SignedSize = 1,
    /// CPython 3.12 to 3.14: eight times the number of digits, plus 2 if the int is negative.
    Tagged = 2,
}

static CURRENT: AtomicU8 = AtomicU8::new(0);

/// Looks the layout up if `is_allowed`, or else forgets it, and returns whether it is known.
#[pyfunction]
pub fn use_known_layout(py: Python<'_>, is_allowed: bool) -> PyResult<bool> {
    let sys = py.import("sys")?;
    let is_usual = is_allowed
        && sys.getattr("implementation")?.getattr("name")?.eq("cpython")?
        && sys.getattr("int_info")?.getattr("bits_per_digit")?.eq(DIGIT_BITS)?
        && py.get_type::<PyInt>().getattr("__basicsize__")?.eq(size_of::<PyVarObject>())?;
    let layout = match (py.version_info().major, py.version_info().minor) {
        (3, 10..=11) if is_usual => Some(Layout::SignedSize),
        (3, 12..=14) if is_usual => Some(Layout::Tagged),
        _ => None,
    };
    CURRENT.store(layout.map_or(0, |layout| layout as u8), Relaxed);
    Ok(layout.is_some())
}

impl Layout {
    #[inline(always)]
    pub fn current() -> Option<Self> {
        let current = CURRENT.load(Relaxed);
        [Self::SignedSize, Self::Tagged].into_iter().find(|&layout| layout as u8 == current)
    }

    /// Whether an int is negative, and its digits.
    ///
    /// # Safety
    ///
    /// `int` is an int that lives for `'a`.
    #[inline(always)]
    unsafe fn parts<'a>(self, int: *mut PyObject) -> (bool, &'a [u32]) {
        let header = int.cast::<PyVarObject>();
        // SAFETY: this is the running version's layout, and an int never changes.
        unsafe {
            let size = (*header).ob_size;
            let (is_negative, digits) = match self {
                Self::SignedSize => (size < 0, size.unsigned_abs()),
                Self::Tagged => (size & 3 == 2, size as usize >> 3),
            };
            (is_negative, slice::from_raw_parts(header.add(1).cast(), digits))
        }
    }

    /// The digits of an int, unless it is negative.
    #[inline(always)]
    pub fn digits<'a>(self, int: &'a Bound<'_, PyInt>) -> Option<Digits<'a>> {
        // SAFETY: the reference keeps the int alive.
        let (is_negative, digits) = unsafe { self.parts(int.as_ptr()) };
        (!is_negative).then_some(Digits(digits))
    }

    /// Copies a list of as many ints as `entries`, unless one has several digits or another type.
    #[inline(always)]
    pub fn copy_list(self, list: &Bound<'_, PyList>, entries: &mut [i32]) -> Option<()> {
        if list.len() != entries.len() || entries.is_empty() {
            return None;
        }
        // SAFETY: this is the running version's layout, and a list that is not empty has items. The
        // GIL is held and no Python code runs, so the list stays as it is and keeps them alive.
        unsafe {
            let items = *list.as_ptr().cast::<PyVarObject>().add(1).cast::<*const *mut PyObject>();
            for (&item, entry) in slice::from_raw_parts(items, entries.len()).iter().zip(entries) {
                if ffi::PyLong_CheckExact(item) == 0 {
                    return None;
                }
                *entry = match self.parts(item) {
                    (_, []) => 0,
                    (false, &[digit]) => digit as i32,
                    (true, &[digit]) => -(digit as i32),
                    _ => return None,
                };
            }
        }
        Some(())
    }

    /// The int that these big-endian groups hold.
    #[inline]
    pub fn new_int<'py>(self, py: Python<'py>, groups: &[Group]) -> PyResult<Bound<'py, PyAny>> {
        // Python relies on a top digit that is not zero, and on sharing its small ints.
        let Some(first) = groups.iter().position(|group| split(group) != [0; GROUP_DIGITS]) else {
            return Ok(PyInt::new(py, 0).into_any());
        };
        let (groups, top) = (&groups[first..], split(&groups[first]));
        let count =
            GROUP_DIGITS * groups.len() - top.iter().rev().take_while(|&&it| it == 0).count();
        if count == 1 {
            return Ok(PyInt::new(py, top[0]).into_any());
        }
        // SAFETY: this is how CPython makes an int: a block from its object allocator, with a header
        // and room for at least the digits. All of it is written before Python sees the object.
        unsafe {
            let bytes = size_of::<PyVarObject>() + groups.len() * size_of::<[u32; GROUP_DIGITS]>();
            let header = ffi::PyObject_Malloc(bytes).cast::<PyVarObject>();
            if header.is_null() {
                return Bound::from_owned_ptr_or_err(py, ffi::PyErr_NoMemory());
            }
            let digits = header.add(1).cast::<[u32; GROUP_DIGITS]>();
            for (index, group) in groups.iter().rev().enumerate() {
                digits.add(index).write(split(group));
            }
            let size = match self {
                Self::SignedSize => count,
                Self::Tagged => count << 3,
            };
            (&raw mut (*header).ob_size).write(size as ffi::Py_ssize_t);
            let int = ffi::PyObject_Init(header.cast(), &raw mut ffi::PyLong_Type);
            Ok(Bound::from_owned_ptr(py, int))
        }
    }
}

#[inline(always)]
fn split(group: &Group) -> [u32; GROUP_DIGITS] {
    // Two overlapping words hold the high and the low 60 bits.
    let high = u64::from_be_bytes(*group.first_chunk().expect("15 bytes")) >> 4;
    let low = u64::from_be_bytes(*group.last_chunk().expect("15 bytes"));
    [low, low >> DIGIT_BITS, high, high >> DIGIT_BITS].map(|it| it as u32 & ((1 << DIGIT_BITS) - 1))
}

#[inline(always)]
fn join(digits: &[u32]) -> u128 {
    debug_assert!(digits.len() <= GROUP_DIGITS);
    let digit = |index: usize| digits.get(index).map_or(0, |&digit| u64::from(digit));
    let [low, high] = [0, 2].map(|first| digit(first + 1) << DIGIT_BITS | digit(first));
    u128::from(high) << (2 * DIGIT_BITS) | u128::from(low)
}

/// The digits of an int that is not negative.
pub struct Digits<'a>(&'a [u32]);

impl Digits<'_> {
    pub fn group_count(&self) -> usize {
        self.0.len().div_ceil(GROUP_DIGITS)
    }

    /// Writes the value to at least [`group_count`](Self::group_count) big-endian groups of zeros.
    #[inline]
    pub fn write(&self, groups: &mut [Group]) {
        let write = |digits: &[u32], group: &mut Group| {
            let value = join(digits);
            group[..8].copy_from_slice(&((value >> 56) as u64).to_be_bytes());
            group[7..].copy_from_slice(&(value as u64).to_be_bytes());
        };
        let (whole, rest) = self.0.as_chunks::<GROUP_DIGITS>();
        whole.iter().zip(groups.iter_mut().rev()).for_each(|(digits, group)| write(digits, group));
        if !rest.is_empty() {
            write(rest, &mut groups[groups.len() - 1 - whole.len()]);
        }
    }
}
