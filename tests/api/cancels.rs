//! A cancel takes effect in the middle of a single long call, and soon. The tests measure the delay
//! in work done, never in time. But reports come by the clock, so a call must last until one is due.
//! `progress` cancels calls of many rows, and shows that a cancel leaves everything working.

use std::convert::Infallible;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use treerank::ErrorKind::Cancelled;
use treerank::rand::rngs::Xoshiro256PlusPlus;
use treerank::rand::{Rng, SeedableRng, TryRng};
use treerank::{Family, Number, Result};

use crate::assert_fails;
use crate::support::kinds::every_kind;
use crate::support::random::Random;

/// Cancels at the first report that says that some work is done, and some is left.
fn cancel_midway(fraction: f64) -> ControlFlow<()> {
    if 0.0 < fraction && fraction < 1.0 {
        ControlFlow::Break(())
    } else {
        ControlFlow::Continue(())
    }
}

/// Doubles `size` until `call` lasts long enough to be cancelled midway. A call that never reports
/// there runs to its end at every size, and so fails the test.
#[track_caller]
fn assert_stops_midway<T>(what: &str, size: usize, call: impl Fn(usize) -> Result<T>) {
    let error = (0..7).find_map(|doublings| call(size << doublings).err());
    let error = error.unwrap_or_else(|| panic!("{what} never stopped midway"));
    assert_eq!(error.kind(), Cancelled, "{what}: {error}");
}

fn watched(kind: &str, n: usize) -> Family {
    let mut family = Random::new(1).family(kind, n, n * 3 / 8).open();
    family.set_progress(cancel_midway);
    family
}

/// A kind for each method, and a size at which its calls take tens of milliseconds.
const METHODS: [(&str, usize); 12] = [
    ("trees", 100_000),
    ("forests roots children_multiset", 50_000),
    ("rooted_phylogenies binary", 100_000),
    ("subsets k", 200_000),
    ("permutations", 100_000),
    ("trees leaf_count", 2000),
    ("set_partitions k", 2000),
    ("trees max_degree", 1500),
    ("unrooted_phylogenies", 1500),
    ("spanning_trees edges", 300),
    ("unlabelled_rooted_trees", 300),
    ("ordered_trees", 10_000),
];

#[test]
fn one_rank_stops_midway() {
    for (kind, size) in METHODS {
        assert_stops_midway(kind, size, |n| {
            let mut family = watched(kind, n);
            family.clear_progress();
            let member = family.sampler(1, 0)?.draw()?;
            family.set_progress(cancel_midway);
            family.rank(&member)
        });
    }
}

#[test]
fn one_unrank_stops_midway() {
    for (kind, size) in METHODS {
        assert_stops_midway(kind, size, |n| watched(kind, n).unrank(n));
    }
}

#[test]
fn a_count_stops_midway() {
    for (kind, size) in [
        ("trees", 500_000),
        ("permutations", 500_000),
        ("trees leaves", 10_000),
        ("trees max_degree", 4000),
        ("rooted_phylogenies", 2000),
        ("unlabelled_trees", 1500),
    ] {
        assert_stops_midway(kind, size, |n| watched(kind, n).count());
    }
}

#[test]
fn decimal_conversion_stops_midway() {
    assert_stops_midway("reading", 1 << 20, |digits| {
        Number::from_decimal_with_progress("7".repeat(digits), cancel_midway)
    });
    assert_stops_midway("writing", 1 << 19, |bytes| {
        Number::from_be_bytes(&vec![7; bytes]).to_decimal_with_progress(cancel_midway)
    });
}

/// A generator that stalls once, for long enough that a report is due, and counts its later draws.
struct Stalling {
    inner: Xoshiro256PlusPlus,
    draws_before_stall: usize,
    draws_after_stall: usize,
    has_stalled: Arc<AtomicBool>,
}

impl TryRng for Stalling {
    type Error = Infallible;

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        match self.draws_before_stall.checked_sub(1) {
            Some(left) => self.draws_before_stall = left,
            None if !self.has_stalled.swap(true, Relaxed) => {
                thread::sleep(Duration::from_millis(120))
            }
            None => self.draws_after_stall += 1,
        }
        Ok(self.inner.next_u64())
    }

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.try_next_u64()? as u32)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        for chunk in bytes.chunks_mut(8) {
            chunk.copy_from_slice(&self.try_next_u64()?.to_le_bytes()[..chunk.len()]);
        }
        Ok(())
    }
}

#[test]
fn one_huge_sample_stops_within_a_few_draws_in_every_family() {
    const N: usize = 600_000;
    /// About a millisecond's worth.
    const MOST_DRAWS: usize = 200_000;
    let assert_stops = |kind: &str| {
        let (mut family, has_stalled) = (watched(kind, N), Arc::new(AtomicBool::new(false)));
        let seen = Arc::clone(&has_stalled);
        family.set_progress(move |fraction| {
            if seen.load(Relaxed) { cancel_midway(fraction) } else { ControlFlow::Continue(()) }
        });
        let inner = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut generator =
            Stalling { inner, draws_before_stall: 1000, draws_after_stall: 0, has_stalled };
        let drawn = family.sample_with(&mut generator, &mut vec![0; family.length()], 1);
        assert!(drawn.is_err(), "{kind} ran to its end");
        assert_fails(drawn, Cancelled, "cancelled");
        assert!(
            generator.draws_after_stall < MOST_DRAWS,
            "{kind}: {}",
            generator.draws_after_stall
        );
    };
    // The stalls overlap.
    let mut kinds = every_kind();
    kinds.retain(|kind| !Random::new(1).family(kind, 1000, 375).draws_by_unranking());
    for kinds in kinds.chunks(4) {
        thread::scope(|scope| {
            kinds.iter().for_each(|kind| drop(scope.spawn(|| assert_stops(kind))))
        });
    }
}
