//! For a binding that calls the Rust interface, and needs the guarantees of the C interface.

use std::panic::{self, AssertUnwindSafe};

use super::reserve;
use crate::ffi::status::{TREERANK_INTERNAL, status_of};
use crate::{ErrorKind, Family, Number, Result};

/// The C status of a caught panic.
pub const PANIC_STATUS: i32 = TREERANK_INTERNAL;

/// The C status of an error.
pub fn status(kind: ErrorKind) -> i32 {
    status_of(kind)
}

/// Runs one call into the library, and settles its loans from the reserve. The outer error is the
/// message of a panic.
#[inline(always)]
pub fn call<T>(job: impl FnOnce() -> Result<T>) -> Result<Result<T>, String> {
    // A panic leaves nothing half built: tables are published only when whole.
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
        reserve::require_room()?;
        job()
    }));
    reserve::forgive();
    outcome.map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let cause = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause given");
        format!("a fault in treerank itself: {cause}")
    })
}

/// [`Family::unrank_into`] for a big-endian rank, which small families read without allocating.
#[inline]
pub fn unrank_be_bytes(family: &Family, rank: &[u8], object: &mut [i32]) -> Result<()> {
    family.unrank_from_bytes(rank, object)
}

/// [`Number::from_be_bytes`], but a refused allocation is an error.
#[inline]
pub fn number_from_be_bytes(bytes: &[u8]) -> Result<Number> {
    Number::try_from_be_bytes(bytes)
}
