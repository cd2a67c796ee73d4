//! The details of a thread's last failure.

use libc::c_char;

use super::guard::{self, guard};
use super::names::treerank_names;
use super::runtime::record;
use super::status::treerank_status;
use super::text::Text;
use crate::error::write_marked;

/// The cause and place of this thread's last failure, in UTF-8, or "" if it has had none.
///
/// Never NULL. The library owns the text, which lasts until this thread fails again or ends.
/// Cannot fail. Constant time.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_last_error() -> *const c_char {
    guard::last_error()
}

/// If this thread's last failure was TOO_LARGE for the memory limit, a limit in bytes that is enough
/// for that call. Otherwise 0.
///
/// Cannot fail. Constant time.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_last_memory_needed() -> usize {
    guard::last_memory_needed()
}

/// Writes the text of `treerank_last_error` for a caller that counts from 1 or has names. A vertex
/// is called by its name if `names`, which may be NULL, has one. Other labels, entries and rows
/// count from `base`. A capacity of TREERANK_MAX_MESSAGE always suffices.
///
/// Errors: those of text, which replace the message. Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_last_error_with(
    base: usize,
    names: *const treerank_names,
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> treerank_status {
    // SAFETY: the caller's contract covers the handle, `text` and `needed`.
    guard(|| unsafe {
        let (mut message, names) = (String::new(), names.as_ref());
        record::with_marked(|marked| {
            write_marked(&mut message, marked, base, &|label| names?.0.get(label))
        })
        .expect("a string has room");
        let end =
            (0..TREERANK_MAX_MESSAGE).rfind(|&end| message.is_char_boundary(end)).unwrap_or(0);
        Text::new(text, capacity, needed)?.write("message", &message[..end])
    })
}

/// The most bytes, NUL included, that `treerank_last_error_with` writes.
pub const TREERANK_MAX_MESSAGE: usize = 2048;
