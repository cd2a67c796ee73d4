//! Keeps errors and panics from reaching a C caller as anything but a status and a message.

use std::any::Any;
use std::fmt;
use std::panic::{self, AssertUnwindSafe};

use libc::c_char;

use super::runtime::{record, reserve};
use super::status::{
    TREERANK_INTERNAL, TREERANK_NULL_POINTER, TREERANK_OK, status_of, treerank_status,
};
use crate::Error;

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

pub(super) fn last_error() -> *const c_char {
    record::message()
}

pub(super) fn last_memory_needed() -> usize {
    record::memory_needed()
}

/// Runs the body of an exported function.
#[inline(always)]
pub(super) fn guard(body: impl FnOnce() -> Outcome) -> treerank_status {
    // A panic leaves nothing half built: tables are published only when whole.
    let outcome = panic::catch_unwind(AssertUnwindSafe(
        #[inline(always)]
        || {
            reserve::require_room()?;
            body()
        },
    ));
    let status = match outcome {
        Ok(Ok(())) => TREERANK_OK,
        Ok(Err(failure)) => report(failure),
        Err(panic) => report_panic(panic),
    };
    reserve::forgive();
    status
}

#[cold]
fn report(failure: Failure) -> treerank_status {
    match failure {
        Failure::Null(name) => {
            fail(TREERANK_NULL_POINTER, format_args!("the argument `{name}` is NULL"))
        }
        Failure::Library(error) => {
            record::set_failure(
                format_args!("{}", error.marked()),
                error.memory_needed().unwrap_or(0),
            );
            status_of(error.kind())
        }
    }
}

#[cold]
fn report_panic(panic: Box<dyn Any + Send>) -> treerank_status {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let cause = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause given");
    fail(TREERANK_INTERNAL, format_args!("a fault in treerank itself: {cause}"))
}

fn fail(status: treerank_status, message: fmt::Arguments<'_>) -> treerank_status {
    record::set_failure(message, 0);
    status
}
