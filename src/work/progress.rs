//! Progress reports and cancellation.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::host;
use crate::error::{Result, require};

/// A progress callback.
pub(crate) type Report = dyn Fn(f64) -> ControlFlow<()> + Send + Sync;
/// A progress callback that is borrowed for one call.
pub(super) type BorrowedReport<'a> = &'a (dyn Fn(f64) -> ControlFlow<()> + Sync + 'a);

const BETWEEN_REPORTS: Duration = Duration::from_millis(100);
/// Calls estimated at fewer nanoseconds than this make no report.
const SHORT_CALL: f64 = 1e6;
/// Nanoseconds of booked work between readings of the clock.
const BETWEEN_POLLS: usize = 20_000;

/// Whether this call came from a progress callback.
pub(super) fn is_nested() -> bool {
    host::current().is_reporting()
}

/// Compares the work booked by one call with its estimate.
pub(crate) struct Meter<'a> {
    report: BorrowedReport<'a>,
    estimate: f64,
    /// Nanoseconds that any thread has booked since the clock was last read.
    recent: AtomicUsize,
    /// Only the calling thread takes this lock.
    ledger: Mutex<Ledger>,
    cancelled: AtomicBool,
}

struct Ledger {
    /// Nanoseconds booked before that.
    spent: f64,
    next_report: Instant,
}

impl<'a> Meter<'a> {
    /// `None` if a call of `estimate` nanoseconds should make no report.
    pub(super) fn new(report: BorrowedReport<'a>, estimate: f64) -> Option<Self> {
        // A nested call that reported would recurse without end.
        (estimate >= SHORT_CALL && !is_nested()).then(|| Meter {
            report,
            estimate,
            recent: AtomicUsize::new(0),
            ledger: Mutex::new(Ledger { spent: 0.0, next_report: Instant::now() }),
            cancelled: AtomicBool::new(false),
        })
    }

    pub(super) fn spend(&self, nanos: usize, is_caller: bool) -> Result<()> {
        self.require_running()?;
        let recent = self.recent.fetch_add(nanos, Relaxed).saturating_add(nanos);
        if is_caller
            && (nanos == 0 || recent >= BETWEEN_POLLS)
            && let (spent, true) = self.poll()
        {
            self.report(fraction(spent / self.estimate))?;
        }
        Ok(())
    }

    /// All the nanoseconds booked, and whether a report is due.
    pub(super) fn poll(&self) -> (f64, bool) {
        let mut ledger = locked(&self.ledger);
        ledger.spent += self.recent.swap(0, Relaxed) as f64;
        (ledger.spent, Instant::now() >= ledger.next_report)
    }

    pub(super) fn report(&self, fraction: f64) -> Result<()> {
        struct Reporting;
        impl Drop for Reporting {
            fn drop(&mut self) {
                host::current().set_reporting(false).expect("only the way in can fail");
            }
        }
        host::current().set_reporting(true)?;
        let _reporting = Reporting;
        self.cancelled.store((self.report)(fraction).is_break(), Relaxed);
        locked(&self.ledger).next_report = Instant::now() + BETWEEN_REPORTS;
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

pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Equals `share` up to a knee, and then only approaches 1, since the estimate may be too low.
fn fraction(share: f64) -> f64 {
    const KNEE: f64 = 0.8;
    if share <= KNEE { share } else { 1.0 - (1.0 - KNEE).powi(2) / (share + 1.0 - 2.0 * KNEE) }
}
