//! Families of unrooted trees.

use crate::Family;
use crate::ffi::family::{open, treerank_family};
use crate::ffi::pointers::{Buffer, per_vertex};
use crate::ffi::status::treerank_status;

/// Opens the family of all trees on `n` vertices: n^(n-2), ordered by their code in base n.
///
/// Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_trees(
    n: usize,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `out`.
    unsafe { open(out, || Ok(Family::trees(n)?)) }
}

/// Opens the trees on `n` vertices with `k` leaves, in Remmel and Williamson's order. A leaf has
/// degree 1, and may be the root. If no tree has k leaves, the family is empty.
///
/// Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_trees_with_leaf_count(
    n: usize,
    k: usize,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `out`.
    unsafe { open(out, || Ok(Family::trees_with_leaf_count(n, k)?)) }
}

/// Opens the trees on `n` vertices whose leaves are exactly the `k` given, in Remmel and
/// Williamson's order. The leaves may come in any order.
///
/// Errors: INVALID_ARGUMENT if a leaf is repeated or out of range. Linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_trees_with_leaves(
    n: usize,
    leaves: *const i32,
    k: usize,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `leaves`, which is only read, and `out`.
    unsafe {
        open(out, || Ok(Family::trees_with_leaves(n, Buffer::new("leaves", leaves, k)?.read())?))
    }
}

/// Opens the trees on `n` vertices in which vertex v has degree `degrees[v]`. If no tree has these
/// degrees, the family is empty.
///
/// Errors: INVALID_ARGUMENT if a degree is negative. Linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_trees_with_degrees(
    n: usize,
    degrees: *const i32,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `degrees`, which is only read, and `out`.
    unsafe {
        open(out, || Ok(Family::trees_with_degrees(per_vertex("degrees", degrees, n)?.read())?))
    }
}

/// Opens the trees on `n` vertices that have these n degrees, at any vertices. If no tree has
/// them, the family is empty.
///
/// Errors: INVALID_ARGUMENT if a degree is negative. Linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_trees_with_degree_multiset(
    n: usize,
    degrees: *const i32,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `degrees`, which is only read, and `out`.
    unsafe {
        open(out, || {
            Ok(Family::trees_with_degree_multiset(per_vertex("degrees", degrees, n)?.read())?)
        })
    }
}

/// Opens the trees on `n` vertices in which no vertex has more than `most` neighbours. The tree on
/// one vertex meets any bound.
///
/// Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_trees_with_max_degree(
    n: usize,
    most: usize,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `out`.
    unsafe { open(out, || Ok(Family::trees_with_max_degree(n, most)?)) }
}

/// Opens the trees on `n` vertices that use only the given edges, in the lexicographic order of
/// their parent arrays. `edges` has a pair of entries for each of `edge_count` edges, in any order
/// and direction. Loops and repeats are ignored. If the graph is not connected, the family is
/// empty.
///
/// Errors: INVALID_ARGUMENT if an end is out of range. Nearly linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_spanning_trees(
    n: usize,
    edges: *const i32,
    edge_count: usize,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `edges`, which is only read, and `out`.
    unsafe {
        open(out, || {
            let ends = Buffer::rows("edges", edges, 2, edge_count)?;
            Ok(Family::spanning_trees(n, ends.read().as_chunks().0)?)
        })
    }
}
