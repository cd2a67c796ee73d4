//! A family's handle, and its settings.

use libc::c_void;

use super::guard::{Outcome, guard};
use super::pointers::{create, destroy, sole};
use super::progress::reporter;
use super::status::treerank_status;
use crate::Family;

/// A finite, ordered set of objects. Any number of threads may share a `const` one.
pub struct treerank_family(pub(super) Family);

/// # Safety
///
/// `out` is NULL or writable.
pub(super) unsafe fn open(
    out: *mut *mut treerank_family,
    make: impl FnOnce() -> Outcome<Family>,
) -> treerank_status {
    // SAFETY: as this function requires.
    guard(|| unsafe { create(out, || make().map(treerank_family)) })
}

/// Frees a family and its tables. NULL is ignored. Its cursors and samplers keep working.
///
/// Cannot fail. Takes the time to release its memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_family_free(family: *mut treerank_family) {
    // SAFETY: by the caller's contract the handle is ours, and is not used again.
    unsafe { destroy(family) }
}

/// # Safety
///
/// `family` is NULL or live, and nothing else uses it.
unsafe fn set(family: *mut treerank_family, change: impl FnOnce(&mut Family)) -> treerank_status {
    // SAFETY: as this function requires.
    guard(|| unsafe { sole("family", family) }.map(|family| change(&mut family.0)))
}

/// Limits the bytes of the family's tables and of the scratch that builds them: 256 MiB at first.
/// A lower limit picks a slower method, with the same results. A change drops the tables.
///
/// Needs sole use of the handle. Errors: only NULL_POINTER. Builds nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_set_memory_limit(
    family: *mut treerank_family,
    bytes: usize,
) -> treerank_status {
    // SAFETY: by the caller's contract a setter has sole use of the handle.
    unsafe { set(family, |family| family.set_memory_limit(bytes)) }
}

/// Sets the threads that tables and batches may use: 1 at first, and 0 for every core. No thread
/// outlives a call. If a thread cannot be started, the work runs on fewer threads.
///
/// Needs sole use of the handle. Errors: only NULL_POINTER. Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_set_threads(
    family: *mut treerank_family,
    threads: usize,
) -> treerank_status {
    // SAFETY: by the caller's contract a setter has sole use of the handle.
    unsafe { set(family, |family| family.set_threads(threads)) }
}

/// Has long calls run `report` about ten times a second, on the calling thread, with a fraction from
/// 0 up to 1. A non-zero return cancels the call. A NULL `report` turns reports off.
///
/// `report` must return, not throw or jump. It may call the library, but not change or free a handle
/// that is in use; such calls make no reports. `context` stays the caller's, and must last as long as
/// the family and any cursor or sampler made from it.
///
/// Needs sole use of the handle. Errors: only NULL_POINTER. Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_set_progress(
    family: *mut treerank_family,
    report: Option<unsafe extern "C" fn(context: *mut c_void, fraction: f64) -> i32>,
    context: *mut c_void,
) -> treerank_status {
    // SAFETY: by the caller's contract `report` takes `context` for as long as the family lives.
    let change = |family: &mut Family| match unsafe { reporter(report, context) } {
        Some(report) => family.set_progress(report),
        None => family.clear_progress(),
    };
    // SAFETY: by the caller's contract a setter has sole use of the handle.
    unsafe { set(family, change) }
}
