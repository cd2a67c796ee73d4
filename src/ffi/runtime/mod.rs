//! What the C library and the Python module use in place of Rust's runtime, so that a refused
//! allocation never aborts the host program.
//!
//! 1. Whatever grows with the input is allocated fallibly, through `work::memory`.
//! 2. Rust's ordinary allocations cannot fail, so they are kept small. When the system refuses
//!    one, the [`Allocator`] lends it from a `reserve`. The call then fails at its next
//!    `Work::spend`, which repays the loan, or else it finishes with the right answer.
//! 3. No thread-local value is touched, and so no thread of Rust's is started. In a library that
//!    was loaded by `dlopen`, a thread's first use of one allocates, and a refusal is fatal. The
//!    `system` gives threads, and a `record` for each, in ways that can fail.
//!
//! Only the crates in `c-library` and `python/native` call [`load`] and set the allocator, so a Rust
//! program that depends on this crate keeps its own runtime.

mod allocator;
mod binding;
pub(super) mod record;
pub(super) mod reserve;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "other.rs")]
mod system;

pub use allocator::Allocator;
pub use binding::{PANIC_STATUS, call, number_from_be_bytes, status, unrank_be_bytes};

use crate::error::Result;
use crate::work::host::{self, Host};

/// Takes over threads and panics, for this copy of the standard library.
pub fn load() {
    // A panic reaches the caller as a status and a message, and the library never prints.
    std::panic::set_hook(Box::new(|_| {}));
    host::install(&CLibrary);
}

/// Gives back what the library holds of the process, which may go on to load it again.
///
/// # Safety
///
/// The calling thread has no further use for the text of its last error.
pub unsafe fn unload() {
    // SAFETY: as this function requires.
    unsafe { system::forget_records() }
}

struct CLibrary;

impl Host for CLibrary {
    fn run_beside(&self, helpers: usize, help: &(dyn Fn() + Sync), lead: &mut dyn FnMut(usize)) {
        let help = || {
            help();
            reserve::forgive();
        };
        system::run_beside(helpers, &help, lead);
    }

    fn is_reporting(&self) -> bool {
        record::is_reporting()
    }

    fn set_reporting(&self, is_reporting: bool) -> Result<()> {
        record::set_reporting(is_reporting)
    }

    fn is_in_debt(&self) -> bool {
        reserve::is_in_debt()
    }
}
