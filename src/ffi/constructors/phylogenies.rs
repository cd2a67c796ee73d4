//! Families of phylogenies.

use crate::Family;
use crate::ffi::family::{open, treerank_family};
use crate::ffi::status::treerank_status;

/// Opens the rooted phylogenies on `n` leaves. Unless `binary` is 0, every inner vertex has exactly
/// two children. An object has 2n - 1 entries.
///
/// Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_rooted_phylogenies(
    n: usize,
    binary: i32,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `out`.
    unsafe { open(out, || Ok(Family::rooted_phylogenies(n, binary != 0)?)) }
}

/// Opens the unrooted phylogenies on `n` leaves. Unless `binary` is 0, every inner vertex has
/// exactly three neighbours. An object has 2n - 1 entries.
///
/// Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_unrooted_phylogenies(
    n: usize,
    binary: i32,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `out`.
    unsafe { open(out, || Ok(Family::unrooted_phylogenies(n, binary != 0)?)) }
}
