//! Decimal text.

use std::ffi::CStr;

use libc::c_char;

use super::guard::{Failure, guard};
use super::pointers::Buffer;
use super::status::treerank_status;
use crate::Number;
use crate::error::require;

/// Writes the `size` big-endian bytes of `number` as decimal `text`, ending in NUL. Unless NULL,
/// `*needed` gets the capacity that suffices, NUL included, so a call with capacity 0 asks for it.
/// A capacity of 3 * size + 2 always does.
///
/// Errors: BUFFER_TOO_SMALL; TOO_LARGE past 1,000,000,000 digits. Nearly linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_to_decimal(
    number: *const u8,
    size: usize,
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> treerank_status {
    // SAFETY: the caller's contract covers the three buffers, which are checked to be apart.
    guard(|| unsafe {
        let number = Buffer::new("number", number, size)?;
        let mut text = Buffer::new("text", text.cast::<u8>(), capacity)?.apart_from(&number)?;
        let mut needed =
            Buffer::optional("needed", needed)?.apart_from(&number)?.apart_from(&text)?;
        let digits = Number::try_from_be_bytes(number.read())?.to_decimal()?;
        let enough = digits.len() + 1;
        needed.set(enough);
        require!(
            capacity >= enough,
            BufferTooSmall,
            "the text has capacity {capacity}; the number needs {enough}"
        );
        text.write()[..digits.len()].copy_from_slice(digits.as_bytes());
        text.write()[digits.len()] = 0;
        Ok(())
    })
}

/// Fills the `size` bytes of `number`, big-endian, from decimal `text`, which ends in NUL and may have
/// white space around it.
///
/// Errors: INVALID_ARGUMENT for anything but digits; BUFFER_TOO_SMALL if the value does not fit;
/// TOO_LARGE past 1,000,000,000 digits. Nearly linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_from_decimal(
    text: *const c_char,
    number: *mut u8,
    size: usize,
) -> treerank_status {
    // SAFETY: by the caller's contract `text` ends in NUL and `number` is writable. They are checked
    // to be apart.
    guard(|| unsafe {
        if text.is_null() {
            return Err(Failure::Null("text"));
        }
        let digits = CStr::from_ptr(text).to_bytes();
        let mut number = Buffer::new("number", number, size)?.apart_from(&Buffer::new(
            "text",
            text,
            digits.len() + 1,
        )?)?;
        Ok(Number::from_decimal(digits)?.write_be_bytes(number.write())?)
    })
}
