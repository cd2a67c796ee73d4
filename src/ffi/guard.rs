//! Keeps errors and panics from reaching a C caller as anything but a status and a message.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::{Once, OnceLock};

use libc::c_char;

use super::status::{
    TREERANK_INTERNAL, TREERANK_NULL_POINTER, TREERANK_OK, status_of, treerank_status,
};
use crate::Error;
use crate::work::threads::SERVING_C;

pub(super) enum Failure {
    /// The argument of this name is NULL.
    Null(&'static str),
    Library(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

pub(super) type Outcome<T = ()> = Result<T, Failure>;

const MESSAGE_BYTES: usize = 512;

thread_local! {
    // An array, so that nothing is left to free when the thread ends.
    static LAST_ERROR: Cell<[u8; MESSAGE_BYTES]> = const { Cell::new([0; MESSAGE_BYTES]) };
}

pub(super) fn last_error() -> *const c_char {
    LAST_ERROR.with(|text| text.as_ptr().cast_const().cast())
}

/// Runs the body of an exported function.
#[inline(always)]
pub(super) fn guard(body: impl FnOnce() -> Outcome) -> treerank_status {
    static SILENCED: Once = Once::new();
    // A panic leaves nothing half built: tables are published only when whole.
    let outcome = SERVING_C.with(
        #[inline(always)]
        |serving_c| {
            let was_serving = serving_c.replace(true);
            let outcome = panic::catch_unwind(AssertUnwindSafe(
                #[inline(always)]
                || {
                    // The hook cannot be changed by a thread that is unwinding.
                    if !SILENCED.is_completed() && !std::thread::panicking() {
                        SILENCED.call_once(silence_panics);
                    }
                    body()
                },
            ));
            serving_c.set(was_serving);
            outcome
        },
    );
    match outcome {
        Ok(Ok(())) => TREERANK_OK,
        Ok(Err(failure)) => report(failure),
        Err(panic) => report_panic(&*panic),
    }
}

/// Stops panics in C calls from printing. A Rust host's own panics still reach its hook.
fn silence_panics() {
    type Hook = Box<dyn Fn(&PanicHookInfo<'_>) + Send + Sync>;
    static HOSTS_HOOK: OnceLock<Hook> = OnceLock::new();
    HOSTS_HOOK.get_or_init(panic::take_hook);
    panic::set_hook(Box::new(|info| {
        if let (false, Some(hook)) = (SERVING_C.get(), HOSTS_HOOK.get()) {
            hook(info);
        }
    }));
}

#[cold]
fn report(failure: Failure) -> treerank_status {
    match failure {
        Failure::Null(name) => {
            fail(TREERANK_NULL_POINTER, &format!("the argument `{name}` is NULL"))
        }
        Failure::Library(error) => fail(status_of(error.kind()), &error.to_string()),
    }
}

#[cold]
fn report_panic(panic: &(dyn Any + Send)) -> treerank_status {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let cause = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause given");
    fail(TREERANK_INTERNAL, &format!("a fault in treerank itself: {cause}"))
}

fn fail(status: treerank_status, message: &str) -> treerank_status {
    let mut text = [0; MESSAGE_BYTES];
    let fits = (0..MESSAGE_BYTES).rfind(|&end| message.is_char_boundary(end)).unwrap_or(0);
    text[..fits].copy_from_slice(&message.as_bytes()[..fits]);
    LAST_ERROR.set(text);
    status
}
