//! Counting, checking, ranking and unranking.

use libc::c_char;

use super::family::treerank_family;
use super::guard::{Outcome, guard};
use super::pointers::{Buffer, shared};
use super::status::treerank_status;
use super::text::Text;
use crate::Family;

/// Runs the body of a function that takes a family.
///
/// # Safety
///
/// `family` is NULL or live.
#[inline(always)]
pub(super) unsafe fn on_family(
    family: *const treerank_family,
    body: impl FnOnce(&Family) -> Outcome,
) -> treerank_status {
    // SAFETY: as this function requires.
    guard(
        #[inline(always)]
        || body(&unsafe { shared("family", family) }?.0),
    )
}

/// One object of the family's length.
#[inline(always)]
fn one_object(family: &Family, object: *const i32, length: usize) -> Outcome<Buffer<i32>> {
    family.require_length(length)?;
    Buffer::new("object", object, length)
}

/// Objects of the family's length, one after another.
pub(super) fn object_rows(
    family: &Family,
    objects: *const i32,
    length: usize,
    rows: usize,
) -> Outcome<Buffer<i32>> {
    family.require_length(length)?;
    Buffer::rows("objects", objects, length, rows)
}

/// The number of entries in each of the family's objects, or 0 for NULL.
///
/// Cannot fail. Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_length(family: *const treerank_family) -> usize {
    // SAFETY: the caller's contract covers the handle.
    unsafe { shared("family", family) }.map_or(0, |family| family.0.length())
}

/// 1 if the family has no members or is NULL, and otherwise 0. It needs no count.
///
/// Cannot fail. Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_is_empty(family: *const treerank_family) -> i32 {
    // SAFETY: the caller's contract covers the handle.
    unsafe { shared("family", family) }.map_or(true, |family| family.0.is_empty()).into()
}

/// Writes why the family has no members, or "" if it has some.
///
/// Errors: those of text. Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_why_empty(
    family: *const treerank_family,
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> treerank_status {
    // SAFETY: the caller's contract covers the handle, `text` and `needed`.
    unsafe {
        on_family(family, |family| {
            Text::new(text, capacity, needed)?.write("reason", family.why_empty().unwrap_or(""))
        })
    }
}

/// A size that holds any rank of the family, and its count: at least the rank size. It is 0 for NULL.
/// It needs no count, so it suits a buffer for a call that may be refused.
///
/// Cannot fail. Constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_rank_size_bound(family: *const treerank_family) -> usize {
    // SAFETY: the caller's contract covers the handle.
    unsafe { shared("family", family) }.map_or(0, |family| family.0.rank_size_bound())
}

/// Writes the rank size: the fewest bytes, at least 1, that hold the family's count.
///
/// Errors and cost: those of counting.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_rank_size(
    family: *const treerank_family,
    size: *mut usize,
) -> treerank_status {
    // SAFETY: the caller's contract covers the handle and `size`.
    unsafe {
        on_family(family, |family| {
            Buffer::new("size", size, 1)?.set(family.rank_size()?);
            Ok(())
        })
    }
}

/// Fills the `size` bytes of `count` with the number of members.
///
/// Errors: BUFFER_TOO_SMALL, and those of counting. Cost: counting.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_count(
    family: *const treerank_family,
    count: *mut u8,
    size: usize,
) -> treerank_status {
    // SAFETY: the caller's contract covers the handle and `count`.
    unsafe {
        on_family(family, |family| {
            let mut count = Buffer::new("count", count, size)?;
            family.require_rank_size(size)?;
            Ok(family.counted()?.write_be_bytes(count.write())?)
        })
    }
}

/// Returns `TREERANK_OK` if `object` is a member, in any spelling.
///
/// Errors: INVALID_ARGUMENT for a wrong length, MALFORMED, NOT_IN_FAMILY, CANCELLED.
/// About linear time, with no count and no table, so it works at every size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_check(
    family: *const treerank_family,
    object: *const i32,
    length: usize,
) -> treerank_status {
    // SAFETY: the caller's contract covers the handle and `object`, which is only read.
    unsafe {
        on_family(family, |family| Ok(family.check(one_object(family, object, length)?.read())?))
    }
}

/// Fills the `size` bytes of `rank` with the position of `object` among the members, from 0.
///
/// Errors: those of `treerank_check`, BUFFER_TOO_SMALL, and those of ranking. Cost: ranking.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_rank(
    family: *const treerank_family,
    object: *const i32,
    length: usize,
    rank: *mut u8,
    size: usize,
) -> treerank_status {
    // SAFETY: the caller's contract covers the handle and both buffers, which are checked to be apart.
    unsafe {
        on_family(family, |family| {
            let object = one_object(family, object, length)?;
            let mut rank = Buffer::new("rank", rank, size)?.apart_from(&object)?;
            Ok(family.rank_into(object.read(), rank.write())?)
        })
    }
}

/// Writes to `object` the member at position `rank`, which may have any `size`.
///
/// Errors: INVALID_ARGUMENT for a wrong length, RANK_OUT_OF_RANGE, and those of ranking.
/// Cost: ranking.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_unrank(
    family: *const treerank_family,
    rank: *const u8,
    size: usize,
    object: *mut i32,
    length: usize,
) -> treerank_status {
    // SAFETY: the caller's contract covers the handle and both buffers, which are checked to be apart.
    unsafe {
        on_family(family, |family| {
            let rank = Buffer::new("rank", rank, size)?;
            let mut object = one_object(family, object, length)?.apart_from(&rank)?;
            Ok(family.unrank_from_bytes(rank.read(), object.write())?)
        })
    }
}

/// `treerank_count` into an integer.
///
/// Errors: BUFFER_TOO_SMALL if the rank size is above 8, and those of counting. Cost: counting.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_count_u64(
    family: *const treerank_family,
    count: *mut u64,
) -> treerank_status {
    // SAFETY: the caller's contract covers the handle and `count`.
    unsafe {
        on_family(family, |family| {
            let mut count = Buffer::new("count", count, 1)?;
            family.require_rank_size(size_of::<u64>())?;
            count.set(family.counted()?.wide() as u64);
            Ok(())
        })
    }
}

/// `treerank_rank` into an integer.
///
/// Errors: as there, with BUFFER_TOO_SMALL if the rank size is above 8. Cost: ranking.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_rank_u64(
    family: *const treerank_family,
    object: *const i32,
    length: usize,
    rank: *mut u64,
) -> treerank_status {
    // SAFETY: the caller's contract covers the handle and both buffers, which are checked to be apart.
    unsafe {
        on_family(family, |family| {
            let object = one_object(family, object, length)?;
            let mut rank = Buffer::new("rank", rank, 1)?.apart_from(&object)?;
            rank.set(family.rank_within(object.read(), size_of::<u64>())?.wide() as u64);
            Ok(())
        })
    }
}

/// `treerank_unrank` from an integer, in a family of any size.
///
/// Errors and cost: as there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_unrank_u64(
    family: *const treerank_family,
    rank: u64,
    object: *mut i32,
    length: usize,
) -> treerank_status {
    // SAFETY: the caller's contract covers the handle and `object`.
    unsafe {
        on_family(family, |family| {
            Ok(family.unrank_into(rank, one_object(family, object, length)?.write())?)
        })
    }
}

/// Runs a batch, and sets `*done` whatever happens to it.
///
/// # Safety
///
/// `family` is NULL or live, and `done` is NULL or writable.
unsafe fn batch<A, B>(
    family: *const treerank_family,
    rows: usize,
    done: *mut usize,
    buffers: impl FnOnce(&Family) -> Outcome<(Buffer<A>, Buffer<B>)>,
    run: impl FnOnce(&Family, Buffer<A>, Buffer<B>) -> crate::Result<()>,
) -> treerank_status {
    // SAFETY: as this function requires. `done` is not written if it lies within a buffer.
    guard(|| unsafe {
        let mut done = Buffer::new("done", done, 1)?;
        let arguments =
            shared("family", family).and_then(|family| Ok((&family.0, buffers(&family.0)?)));
        if let Ok((_, (input, output))) = &arguments {
            done = done.apart_from(input)?.apart_from(output)?;
        }
        done.set(0);
        let (family, (input, output)) = arguments?;
        let output = output.apart_from(&input)?;
        let result = run(family, input, output);
        done.set(result.as_ref().map_or_else(crate::Error::rows_done, |()| rows));
        Ok(result?)
    })
}

/// Ranks `rows` objects that lie one after another, into ranks of `size` bytes each. `*done` becomes
/// `rows`, or the first bad row: the ranks before it are valid, and later ones may be overwritten.
///
/// Errors: those of `treerank_rank`, or INVALID_ARGUMENT if a buffer's size overflows.
/// Cost: ranking for each row, shared among the family's threads.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_rank_many(
    family: *const treerank_family,
    objects: *const i32,
    length: usize,
    ranks: *mut u8,
    size: usize,
    rows: usize,
    done: *mut usize,
) -> treerank_status {
    let buffers = |family: &Family| {
        Ok((object_rows(family, objects, length, rows)?, Buffer::rows("ranks", ranks, size, rows)?))
    };
    // SAFETY: the caller's contract covers the handle and the buffers, which `batch` checks to be apart.
    unsafe {
        batch(family, rows, done, buffers, |family, objects, mut ranks| {
            family.rank_many(objects.read(), ranks.write(), rows)
        })
    }
}

/// Unranks `rows` ranks of `size` bytes each, into objects that lie one after another. `*done`
/// becomes `rows`, or the first bad row: the objects before it are valid, and later ones may be
/// overwritten.
///
/// Errors: those of `treerank_unrank`, or INVALID_ARGUMENT if a buffer's size overflows.
/// Cost: ranking for each row, shared among the family's threads.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_unrank_many(
    family: *const treerank_family,
    ranks: *const u8,
    size: usize,
    objects: *mut i32,
    length: usize,
    rows: usize,
    done: *mut usize,
) -> treerank_status {
    let buffers = |family: &Family| {
        Ok((Buffer::rows("ranks", ranks, size, rows)?, object_rows(family, objects, length, rows)?))
    };
    // SAFETY: the caller's contract covers the handle and the buffers, which `batch` checks to be apart.
    unsafe {
        batch(family, rows, done, buffers, |family, ranks, mut objects| {
            family.unrank_many(ranks.read(), objects.write(), rows)
        })
    }
}
