//! Families of rooted trees and forests.

use crate::Family;
use crate::ffi::family::{open, treerank_family};
use crate::ffi::pointers::{Buffer, per_vertex};
use crate::ffi::status::treerank_status;

/// Opens the rooted trees on `n` vertices: n^(n-1). Here another root makes another tree.
///
/// Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_rooted_trees(
    n: usize,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `out`.
    unsafe { open(out, || Ok(Family::rooted_trees(n)?)) }
}

/// Opens the rooted trees on `n` vertices that have `k` leaves. A leaf has no child, and may be a
/// root.
///
/// Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_rooted_trees_with_leaf_count(
    n: usize,
    k: usize,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `out`.
    unsafe { open(out, || Ok(Family::rooted_trees_with_leaf_count(n, k)?)) }
}

/// Opens the rooted trees on `n` vertices in which exactly the `k` given vertices have no child.
/// They may come in any order.
///
/// Errors: INVALID_ARGUMENT if a leaf is repeated or out of range. Linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_rooted_trees_with_leaves(
    n: usize,
    leaves: *const i32,
    k: usize,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `leaves`, which is only read, and `out`.
    unsafe {
        open(out, || {
            Ok(Family::rooted_trees_with_leaves(n, Buffer::new("leaves", leaves, k)?.read())?)
        })
    }
}

/// Opens the rooted trees on `n` vertices in which vertex v has `children[v]` children.
///
/// Errors: INVALID_ARGUMENT if an entry is negative. Linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_rooted_trees_with_children(
    n: usize,
    children: *const i32,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `children`, which is only read, and `out`.
    unsafe {
        open(out, || {
            Ok(Family::rooted_trees_with_children(per_vertex("children", children, n)?.read())?)
        })
    }
}

/// Opens the rooted trees on `n` vertices that have these n numbers of children, at any vertices.
///
/// Errors: INVALID_ARGUMENT if an entry is negative. Linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_rooted_trees_with_children_multiset(
    n: usize,
    children: *const i32,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `children`, which is only read, and `out`.
    unsafe {
        open(out, || {
            Ok(Family::rooted_trees_with_children_multiset(
                per_vertex("children", children, n)?.read(),
            )?)
        })
    }
}

/// Opens the rooted trees on `n` vertices in which no vertex has more than `most` children.
///
/// Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_rooted_trees_with_max_children(
    n: usize,
    most: usize,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `out`.
    unsafe { open(out, || Ok(Family::rooted_trees_with_max_children(n, most)?)) }
}

/// Opens the rooted forests on `n` vertices, with any number of roots: (n+1)^(n-1).
///
/// Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_forests(
    n: usize,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `out`.
    unsafe { open(out, || Ok(Family::forests(n)?)) }
}

/// Opens the forests of `roots` rooted trees on `n` vertices in all. With one root, this and each
/// family below is its twin among the rooted trees.
///
/// Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_forests_with_roots(
    n: usize,
    roots: usize,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `out`.
    unsafe { open(out, || Ok(Family::forests_with_roots(n, roots)?)) }
}

/// Opens the forests on `n` vertices with `roots` roots that have `k` leaves. A leaf has no child,
/// and may be a root.
///
/// Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_forests_with_leaf_count(
    n: usize,
    roots: usize,
    k: usize,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `out`.
    unsafe { open(out, || Ok(Family::forests_with_leaf_count(n, roots, k)?)) }
}

/// Opens the forests on `n` vertices with `roots` roots in which exactly the `k` given vertices
/// have no child. They may come in any order.
///
/// Errors: INVALID_ARGUMENT if a leaf is repeated or out of range. Linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_forests_with_leaves(
    n: usize,
    roots: usize,
    leaves: *const i32,
    k: usize,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `leaves`, which is only read, and `out`.
    unsafe {
        open(out, || {
            Ok(Family::forests_with_leaves(n, roots, Buffer::new("leaves", leaves, k)?.read())?)
        })
    }
}

/// Opens the forests on `n` vertices with `roots` roots in which vertex v has `children[v]`
/// children.
///
/// Errors: INVALID_ARGUMENT if an entry is negative. Linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_forests_with_children(
    n: usize,
    roots: usize,
    children: *const i32,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `children`, which is only read, and `out`.
    unsafe {
        open(out, || {
            Ok(Family::forests_with_children(roots, per_vertex("children", children, n)?.read())?)
        })
    }
}

/// Opens the forests on `n` vertices with `roots` roots that have these n numbers of children, at
/// any vertices.
///
/// Errors: INVALID_ARGUMENT if an entry is negative. Linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_forests_with_children_multiset(
    n: usize,
    roots: usize,
    children: *const i32,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `children`, which is only read, and `out`.
    unsafe {
        open(out, || {
            Ok(Family::forests_with_children_multiset(
                roots,
                per_vertex("children", children, n)?.read(),
            )?)
        })
    }
}

/// Opens the forests on `n` vertices with `roots` roots in which no vertex has more than `most`
/// children.
///
/// Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_forests_with_max_children(
    n: usize,
    roots: usize,
    most: usize,
    out: *mut *mut treerank_family,
) -> treerank_status {
    // SAFETY: the caller's contract covers `out`.
    unsafe { open(out, || Ok(Family::forests_with_max_children(n, roots, most)?)) }
}
