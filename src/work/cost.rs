//! Estimates of time and memory, made from sizes alone so that every machine decides alike.
//!
//! A time is a count of operations times their `rates`. Each named factor in a count is read off the
//! code that it describes, or is a rough allowance, as its comment says. A test in `family` compares the
//! work that methods book with their estimates, and `tests/allocations.rs` their memory with the limit.

use std::ops::Add;

use crate::error::{Result, error, require};

/// The time limit, in nanoseconds.
const HOUR: f64 = 3.6e12;
/// The calls by which a set-up must have repaid itself. A family that ranks once usually ranks again.
const EXPECTED_CALLS: f64 = 4.0;

/// What a method needs. Times are nanoseconds on one core of a current processor.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cost {
    /// Bytes that the family keeps.
    pub tables: f64,
    /// Bytes that each running call takes.
    pub scratch: f64,
    /// Time spent once.
    pub setup: f64,
    /// Time for each rank or unrank.
    pub call: f64,
}

impl Cost {
    pub fn memory(self) -> f64 {
        self.tables + self.scratch
    }

    pub fn fits(self, memory_limit: f64) -> bool {
        self.memory() <= memory_limit && self.is_in_time()
    }

    fn is_in_time(self) -> bool {
        self.setup + self.call <= HOUR
    }

    /// The method that fits and is first to finish its set-up and a few calls. If none fits, the one
    /// that a refusal should describe.
    pub fn choose<M>(methods: impl IntoIterator<Item = (M, Cost)>, memory_limit: f64) -> (M, Cost) {
        Self::least(methods, memory_limit, |cost| cost.setup + EXPECTED_CALLS * cost.call)
            .expect("there is a method")
    }

    /// The same by the time of a call alone. This is for the variants of one approach, such as the
    /// spacings of checkpoints.
    pub fn quickest_call<M>(
        variants: impl IntoIterator<Item = (M, Cost)>,
        memory_limit: f64,
    ) -> Option<(M, Cost)> {
        Self::least(variants, memory_limit, |cost| cost.call)
    }

    fn least<M>(
        methods: impl IntoIterator<Item = (M, Cost)>,
        memory_limit: f64,
        time: impl Fn(Cost) -> f64,
    ) -> Option<(M, Cost)> {
        let order = |cost: Cost| match (cost.fits(memory_limit), cost.is_in_time()) {
            (true, _) => (0, time(cost)),
            (false, true) => (1, cost.memory()),
            (false, false) => (2, cost.setup + cost.call),
        };
        let compare =
            |a: Cost, b: Cost| order(a).partial_cmp(&order(b)).expect("costs are numbers");
        methods.into_iter().min_by(|a, b| compare(a.1, b.1))
    }

    /// This work after `earlier`, which keeps no table and whose scratch is free again by then.
    pub fn after(self, earlier: Cost) -> Cost {
        Cost { scratch: self.scratch.max(earlier.memory() - self.tables), ..self + earlier }
    }

    /// Refuses `task` if it is past the time limit or the memory limit.
    pub fn admit(self, task: &str, memory_limit: usize) -> Result<()> {
        require!(
            self.is_in_time(),
            TooLarge,
            "{task} would take about {:.1} hours on one core; the time limit is one hour, \
             and more memory would not help",
            (self.setup + self.call) / HOUR
        );
        // Rounded up past any error in the sum, since the caller will set this as the limit.
        let enough = (self.memory() / 1024.0 + 1.0).ceil() * 1024.0;
        if !self.fits(memory_limit as f64) {
            let (limit, needed) = (describe_bytes(memory_limit as f64), describe_bytes(enough));
            let error = error!(
                TooLarge,
                "{task} does not fit the memory limit of {limit}; a limit of {needed} would do"
            );
            return Err(error.with_memory_needed(enough as usize));
        }
        Ok(())
    }
}

impl Add for Cost {
    type Output = Cost;

    fn add(self, other: Cost) -> Cost {
        Cost {
            tables: self.tables + other.tables,
            scratch: self.scratch + other.scratch,
            setup: self.setup + other.setup,
            call: self.call + other.call,
        }
    }
}

fn describe_bytes(bytes: f64) -> String {
    const MIB: f64 = 1024.0 * 1024.0;
    if bytes < MIB {
        format!("{bytes} bytes")
    } else {
        format!("{bytes} bytes ({} MiB)", (bytes / MIB).ceil())
    }
}
