//! What the library remembers about one of the host's threads.

use std::cell::Cell;
use std::ffi::CStr;
use std::fmt::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use libc::c_char;

use super::system;
use crate::error::{Result, write_marked};
use crate::work::memory;

const MESSAGE_BYTES: usize = 512;

/// It starts as zeros, and owns nothing that would have to be freed with it.
pub(super) struct Record {
    message: Cell<[u8; MESSAGE_BYTES]>,
    /// The same, with the marks of its labels.
    marked: Cell<[u8; MESSAGE_BYTES]>,
    memory_needed: Cell<usize>,
    is_reporting: Cell<bool>,
}

/// Whether some thread has failed and been refused a record in which to say why.
static HAS_LOST_A_MESSAGE: AtomicBool = AtomicBool::new(false);

/// Runs `job` on this thread's record, if it has one.
fn read<T>(job: impl FnOnce(&Record) -> T) -> Option<T> {
    // SAFETY: a record is valid as zeros, and serves its own thread until that ends.
    unsafe { system::record().as_ref() }.map(job)
}

/// The same, after making the record if need be and the system allows.
fn write(job: impl FnOnce(&Record)) -> Option<()> {
    system::make_record();
    read(job)
}

pub(in crate::ffi) fn message() -> *const c_char {
    let lost = c"the system refused memory, even for this message";
    read(|record| record.message.as_ptr().cast_const().cast())
        .unwrap_or_else(|| if HAS_LOST_A_MESSAGE.load(Relaxed) { lost } else { c"" }.as_ptr())
}

/// Runs `job` on the message with the marks of its labels.
pub(in crate::ffi) fn with_marked<T>(job: impl FnOnce(&str) -> T) -> T {
    job(until_nul(&read(|record| record.marked.get()).unwrap_or([0; MESSAGE_BYTES])))
}

fn until_nul(text: &[u8]) -> &str {
    CStr::from_bytes_until_nul(text).ok().and_then(|text| text.to_str().ok()).unwrap_or("")
}

pub(in crate::ffi) fn memory_needed() -> usize {
    read(|record| record.memory_needed.get()).unwrap_or(0)
}

pub(in crate::ffi) fn set_failure(message: fmt::Arguments<'_>, memory_needed: usize) {
    let (mut text, mut marked) = ([0; MESSAGE_BYTES], [0; MESSAGE_BYTES]);
    // The writer fails when it is full, and what it has by then will do.
    let _ = Clipped(&mut marked[..MESSAGE_BYTES - 1]).write_fmt(message);
    let _ =
        write_marked(&mut Clipped(&mut text[..MESSAGE_BYTES - 1]), until_nul(&marked), 0, &|_| {
            None
        });
    let written = write(|record| {
        record.message.set(text);
        record.marked.set(marked);
        record.memory_needed.set(memory_needed);
    });
    if written.is_none() {
        HAS_LOST_A_MESSAGE.store(true, Relaxed);
    }
}

pub(super) fn is_reporting() -> bool {
    read(|record| record.is_reporting.get()).unwrap_or(false)
}

pub(super) fn set_reporting(is_reporting: bool) -> Result<()> {
    write(|record| record.is_reporting.set(is_reporting)).ok_or_else(memory::shortage)
}

/// Writes as many whole characters as fit.
struct Clipped<'a>(&'a mut [u8]);

impl Write for Clipped<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let fits = (0..=self.0.len()).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
        let front = self.0.split_off_mut(..fits).ok_or(fmt::Error)?;
        front.copy_from_slice(&text.as_bytes()[..fits]);
        if fits == text.len() { Ok(()) } else { Err(fmt::Error) }
    }
}
