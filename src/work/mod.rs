//! What a call may use while it runs: memory, threads and time, with progress reports and cancellation.

mod cost;
#[cfg(test)]
pub(crate) mod fault;
pub(crate) mod host;
pub(crate) mod memory;
mod once;
mod progress;
pub(crate) mod rates;
pub(crate) mod threads;

pub(crate) use cost::Cost;
pub(crate) use once::Once;
pub(crate) use progress::{Meter, Report};

use std::ops::Range;

use crate::error::Result;

/// The context that long computations pass down.
#[derive(Clone, Copy)]
pub(crate) struct Work<'a> {
    pub threads: usize,
    meter: Option<&'a Meter<'a>>,
    /// Only the calling thread makes reports.
    is_caller: bool,
}

impl Work<'static> {
    /// One thread, with no progress reports and no cancellation.
    pub const ALONE: Self = Self::unwatched(1);

    pub const fn unwatched(threads: usize) -> Self {
        Self { threads, meter: None, is_caller: true }
    }
}

impl Work<'_> {
    /// Books about `nanos` of work, and reports if a report is due. It fails once the call is
    /// cancelled or has run short of memory.
    #[inline]
    pub fn spend(self, nanos: usize) -> Result<()> {
        #[cfg(test)]
        fault::step();
        host::require_no_debt()?;
        match self.meter {
            Some(meter) => meter.spend(nanos, self.is_caller),
            None => Ok(()),
        }
    }

    /// Runs `job` on `0..length` in pieces, so that a pass over a huge array can be cancelled.
    #[inline(always)]
    pub fn in_pieces(self, length: usize, mut job: impl FnMut(Range<usize>)) -> Result<()> {
        /// A few milliseconds, even if each entry misses the cache.
        const PIECE: usize = 1 << 16;
        let mut start = 0;
        loop {
            let end = length.min(start + PIECE);
            job(start..end);
            if end == length {
                return Ok(());
            }
            self.spend(4 * PIECE)?;
            start = end;
        }
    }

    pub fn can_be_cancelled(self) -> bool {
        self.meter.is_some()
    }
}

impl Meter<'_> {
    /// Runs `job`, estimated at `estimate` nanoseconds, with reports from 0 to 1 if it is long.
    pub fn watch<T>(
        report: progress::BorrowedReport<'_>,
        estimate: f64,
        threads: usize,
        job: impl FnOnce(Work<'_>) -> Result<T>,
    ) -> Result<T> {
        let Some(meter) = Meter::new(report, estimate) else {
            return job(Work::unwatched(threads));
        };
        meter.report(0.0)?;
        let result = job(Work { threads, meter: Some(&meter), is_caller: true })?;
        meter.report(1.0)?;
        Ok(result)
    }

    /// The nanoseconds that `job` books: a measure of its work that needs no clock.
    #[cfg(test)]
    pub fn booked(job: impl FnOnce(Work<'_>) -> Result<()>) -> f64 {
        let run = |work: Work<'_>| job(work).map(|()| work.meter.unwrap().poll().0);
        Meter::watch(&|_| std::ops::ControlFlow::Continue(()), f64::MAX, 1, run).unwrap()
    }
}
