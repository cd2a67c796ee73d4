//! What work needs from the program that it runs in.
//!
//! A Rust program is served by the standard library, whose threads and thread-local values end the
//! process when they are refused memory. So the C library installs a [`Host`] of its own.

use std::cell::Cell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use crate::error::{Error, Result, error};

/// The stack of a helper thread.
pub(crate) const STACK_BYTES: usize = 512 << 10;

pub(crate) trait Host: Sync {
    /// Runs `help`, which does not unwind, on as many of `helpers` new threads as the system gives,
    /// and meanwhile `lead` on this thread, with their number. No thread outlives the call.
    fn run_beside(&self, helpers: usize, help: &(dyn Fn() + Sync), lead: &mut dyn FnMut(usize));

    /// Whether this thread is inside a progress callback.
    fn is_reporting(&self) -> bool;

    /// Fails only on the way into a callback.
    fn set_reporting(&self, is_reporting: bool) -> Result<()>;

    /// Whether one of the [`LOANS`] is this thread's.
    fn is_in_debt(&self) -> bool;
}

/// The allocations of running calls that the system refused, and that the host served from its
/// emergency reserve. A thread that holds such a *loan* is *in debt*.
pub(crate) static LOANS: AtomicUsize = AtomicUsize::new(0);

#[inline(always)]
pub(crate) fn has_loans() -> bool {
    LOANS.load(Relaxed) != 0
}

/// Fails if this thread holds memory from the reserve, so that the call ends and gives it back.
#[inline(always)]
pub(crate) fn require_no_debt() -> Result<()> {
    #[cold]
    fn ask_host() -> Result<()> {
        if current().is_in_debt() { Err(shortage()) } else { Ok(()) }
    }
    if has_loans() { ask_host() } else { Ok(()) }
}

pub(crate) fn shortage() -> Error {
    error!(OutOfMemory, "the system refused even a small amount of memory")
}

static INSTALLED: OnceLock<&dyn Host> = OnceLock::new();

pub(crate) fn install(host: &'static dyn Host) {
    INSTALLED.get_or_init(|| host);
}

pub(super) fn current() -> &'static dyn Host {
    INSTALLED.get().copied().unwrap_or(&Standard)
}

/// Rust's standard library.
pub(crate) struct Standard;

thread_local! {
    static IS_REPORTING: Cell<bool> = const { Cell::new(false) };
}

impl Host for Standard {
    fn run_beside(&self, helpers: usize, help: &(dyn Fn() + Sync), lead: &mut dyn FnMut(usize)) {
        thread::scope(|scope| {
            let spawn =
                |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, help);
            let helpers: Vec<_> = (0..helpers).map(spawn).map_while(Result::ok).collect();
            lead(helpers.len());
            // Joined one by one, because the scope alone would let them outlive it by a moment.
            helpers.into_iter().for_each(|helper| helper.join().expect("`help` does not unwind"));
        });
    }

    fn is_reporting(&self) -> bool {
        IS_REPORTING.get()
    }

    fn set_reporting(&self, is_reporting: bool) -> Result<()> {
        IS_REPORTING.set(is_reporting);
        Ok(())
    }

    fn is_in_debt(&self) -> bool {
        false
    }
}
