//! Canonical forms.

use super::family::treerank_family;
use super::pointers::Buffer;
use super::ranks::on_family;
use super::status::treerank_status;

/// Writes to `out`, which has the same length, what unranking the rank of `object` would write. Two
/// arrays are the same member exactly if their canonical forms are equal. `out` may be `object`
/// itself, but may not overlap it otherwise.
///
/// Errors: those of `treerank_check`. About linear time, with no count and no table.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_canonical(
    family: *const treerank_family,
    object: *const i32,
    length: usize,
    out: *mut i32,
) -> treerank_status {
    // SAFETY: the caller's contract covers the handle and both arrays, and only one slice is made
    // if they are the same.
    unsafe {
        on_family(family, |family| {
            family.require_length(length)?;
            let input = Buffer::new("object", object, length)?;
            let mut output = Buffer::new("out", out, length)?;
            if std::ptr::eq(object, out) {
                return Ok(family.canonicalize(output.write())?);
            }
            Ok(family.write_canonical(Some(input.read()), output.apart_from(&input)?.write())?)
        })
    }
}
