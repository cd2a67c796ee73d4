//! Progress reports and cancellation.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::Work;
use crate::error::{Result, require};

/// A progress callback.
pub(crate) type Report = dyn Fn(f64) -> ControlFlow<()> + Send + Sync;

const BETWEEN_REPORTS: Duration = Duration::from_millis(100);
/// Calls estimated at fewer nanoseconds than this make no report.
const SHORT_CALL: f64 = 1e6;
/// Nanoseconds of booked work between looks at the clock.
const BETWEEN_LOOKS: u64 = 20_000;

thread_local! {
    static REPORTING: Cell<bool> = const { Cell::new(false) };
}

/// Whether this call came from a progress callback.
pub(super) fn is_nested() -> bool {
    REPORTING.get()
}

/// Compares the work booked by one call with its estimate.
pub(crate) struct Meter<'a> {
    report: &'a Report,
    estimate: f64,
    start: Instant,
    spent: AtomicU64,
    next_look: AtomicU64,
    /// Nanoseconds from `start`.
    next_report: AtomicU64,
    cancelled: AtomicBool,
}

impl Meter<'_> {
    /// Runs `job`, estimated at `estimate` nanoseconds, with reports from 0 to 1 if it is long.
    pub fn watch<T>(
        report: &Report,
        estimate: f64,
        threads: usize,
        job: impl FnOnce(Work<'_>) -> Result<T>,
    ) -> Result<T> {
        // A nested call that reported would recurse without end.
        if estimate < SHORT_CALL || is_nested() {
            return job(Work::unwatched(threads));
        }
        let meter = Meter {
            report,
            estimate,
            start: Instant::now(),
            spent: AtomicU64::new(0),
            next_look: AtomicU64::new(0),
            next_report: AtomicU64::new(0),
            cancelled: AtomicBool::new(false),
        };
        meter.report(0.0)?;
        let result = job(Work { threads, meter: Some(&meter), is_caller: true })?;
        meter.report(1.0)?;
        Ok(result)
    }

    /// The nanoseconds that `job` books: a measure of its work that needs no clock.
    #[cfg(test)]
    pub fn booked(job: impl FnOnce(Work<'_>) -> Result<()>) -> f64 {
        let run = |work: Work<'_>| job(work).map(|()| work.meter.unwrap().spent.load(Relaxed));
        Meter::watch(&|_| ControlFlow::Continue(()), SHORT_CALL, 1, run).unwrap() as f64
    }

    pub(super) fn spend(&self, nanos: u64, is_caller: bool) -> Result<()> {
        self.require_running()?;
        let spent = self.spent.fetch_add(nanos, Relaxed) + nanos;
        if is_caller && (nanos == 0 || spent >= self.next_look.load(Relaxed)) {
            self.next_look.store(spent + BETWEEN_LOOKS, Relaxed);
            if self.start.elapsed().as_nanos() as u64 >= self.next_report.load(Relaxed) {
                self.report(fraction(spent as f64 / self.estimate))?;
            }
        }
        Ok(())
    }

    fn report(&self, fraction: f64) -> Result<()> {
        struct Reporting;
        impl Drop for Reporting {
            fn drop(&mut self) {
                REPORTING.set(false);
            }
        }
        REPORTING.set(true);
        let _reporting = Reporting;
        self.cancelled.store((self.report)(fraction).is_break(), Relaxed);
        let next = self.start.elapsed() + BETWEEN_REPORTS;
        self.next_report.store(next.as_nanos() as u64, Relaxed);
        self.require_running()
    }

    fn require_running(&self) -> Result<()> {
        require!(
            !self.cancelled.load(Relaxed),
            Cancelled,
            "the progress callback cancelled the call"
        );
        Ok(())
    }
}

/// Follows `share` up to a knee, then creeps toward 1, since the estimate may be too low.
fn fraction(share: f64) -> f64 {
    const KNEE: f64 = 0.8;
    if share <= KNEE { share } else { 1.0 - (1.0 - KNEE).powi(2) / (share + 1.0 - 2.0 * KNEE) }
}
