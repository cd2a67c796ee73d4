//! Threads that last for one call.

use std::cell::Cell;
use std::panic::resume_unwind;
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::Work;
use crate::error::{Error, Result};

const STACK_BYTES: usize = 512 << 10;

thread_local! {
    /// Whether this thread is working for a C caller, whose panics must print nothing.
    pub(crate) static SERVING_C: Cell<bool> = const { Cell::new(false) };
}

/// Runs `tasks`, in order of their start, on up to `work.threads` threads.
///
/// After a failure no task starts, and the error is that of the earliest task that failed, so all
/// tasks before it have finished. A thread that the system refuses is done without.
pub(crate) fn share<T>(
    work: Work<'_>,
    mut tasks: impl ExactSizeIterator<Item = T> + Send,
    run: impl Fn(T, Work<'_>) -> Result<()> + Sync,
) -> Result<()> {
    let helpers = work.threads.min(tasks.len()).saturating_sub(1);
    if helpers == 0 {
        return tasks.try_for_each(|task| run(task, work));
    }
    let queue = Mutex::new(Some(tasks.enumerate()));
    let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let next = || lock().as_mut()?.next();
    let drain = |is_caller: bool| -> Option<(usize, Error)> {
        while let Some((index, task)) = next() {
            if let Err(error) = run(task, Work { threads: 1, is_caller, ..work }) {
                *lock() = None;
                return Some((index, error));
            }
        }
        None
    };
    let serving_c = SERVING_C.get();
    thread::scope(|scope| {
        let spawn = |_| {
            let helper = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || {
                SERVING_C.set(serving_c);
                drain(false)
            });
            helper.ok()
        };
        let helpers: Vec<_> = (0..helpers).map_while(spawn).collect();
        let mut failures = Vec::from_iter(drain(true));
        if work.can_be_cancelled() {
            let waited = wait_until(work, || helpers.iter().all(|helper| helper.is_finished()));
            failures.extend(waited.err().map(|error| (usize::MAX, error)));
        }
        // Joined one by one, because the scope alone would let them outlive the call by a moment.
        let outcomes: Vec<_> = helpers.into_iter().map(|helper| helper.join()).collect();
        for outcome in outcomes {
            failures.extend(outcome.unwrap_or_else(|panic| resume_unwind(panic)));
        }
        failures.into_iter().min_by_key(|failure| failure.0).map_or(Ok(()), |first| Err(first.1))
    })
}

/// Waits for another thread, still reporting progress and obeying a cancel.
pub(crate) fn wait_until(work: Work<'_>, mut is_ready: impl FnMut() -> bool) -> Result<()> {
    if is_ready() {
        return Ok(());
    }
    let start = Instant::now();
    while !is_ready() {
        // Sleeping for a share of the wait so far keeps short waits short and long ones idle.
        thread::sleep((start.elapsed() / 8).min(Duration::from_millis(5)));
        work.spend(0)?;
    }
    Ok(())
}
