//! Threads that last for one call.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use super::progress::locked;
use super::{Work, host};
use crate::error::{Error, Result};

/// Runs `tasks`, in order of their start, on up to `work.threads` threads.
///
/// After a failure no task starts, and the error is that of the earliest task that failed, so all
/// tasks before it have finished. If a thread cannot be started, the work runs on fewer threads.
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
    let next = || locked(&queue).as_mut()?.next();
    let (earliest, panic) = (Mutex::new(None::<(usize, Error)>), Mutex::new(None));
    let fail = |index: usize, error: Error| {
        *locked(&queue) = None;
        let mut earliest = locked(&earliest);
        if earliest.as_ref().is_none_or(|failure| index < failure.0) {
            *earliest = Some((index, error));
        }
    };
    let drain = |is_caller: bool| {
        while let Some((index, task)) = next() {
            let work = Work { threads: 1, is_caller, ..work };
            run(task, work).unwrap_or_else(|error| fail(index, error));
        }
    };
    let finished = AtomicUsize::new(0);
    let help = || {
        if let Err(cause) = catch_unwind(AssertUnwindSafe(|| drain(false))) {
            *locked(&panic) = Some(cause);
        }
        finished.fetch_add(1, Relaxed);
    };
    host::current().run_beside(helpers, &help, &mut |started| {
        drain(true);
        if work.can_be_cancelled() {
            wait_until(work, || finished.load(Relaxed) == started)
                .unwrap_or_else(|error| fail(usize::MAX, error));
        }
    });
    if let Some(cause) = locked(&panic).take() {
        resume_unwind(cause);
    }
    locked(&earliest).take().map_or(Ok(()), |failure| Err(failure.1))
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
