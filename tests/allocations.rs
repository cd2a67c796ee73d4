//! What the library takes from the allocator: nothing in a warm call where the count fits 128 bits,
//! and no more than the memory limit for tables.

#![allow(unsafe_code)]

mod support;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Barrier, Mutex, MutexGuard, PoisonError};

use support::random::Random;
use support::spec::{Spec, spec};
use support::{c, listed};
use treerank::{DEFAULT_MEMORY_LIMIT, Family, Number};

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

static LIVE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);
static TOTAL: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static CALLS: Cell<usize> = const { Cell::new(0) };
}

// SAFETY: the system's allocator does the work. Zeroing and growing default to these two.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        CALLS.set(CALLS.get() + 1);
        TOTAL.fetch_add(layout.size(), Relaxed);
        PEAK.fetch_max(LIVE.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        // SAFETY: the caller's promises pass on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        LIVE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's promises pass on.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Bytes are counted over all threads, so the tests take turns.
fn turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

fn calls_in(job: impl FnOnce()) -> usize {
    let before = CALLS.get();
    job();
    CALLS.get() - before
}

fn peak_in(job: impl FnOnce()) -> usize {
    let before = LIVE.load(Relaxed);
    PEAK.store(before, Relaxed);
    job();
    PEAK.load(Relaxed) - before
}

fn total_in(job: impl FnOnce()) -> usize {
    let before = TOTAL.load(Relaxed);
    job();
    TOTAL.load(Relaxed) - before
}

#[test]
fn the_counters_see_an_allocation() {
    let _turn = turn();
    let allocate = || drop(std::hint::black_box(vec![0u8; 1 << 20]));
    assert_eq!(calls_in(allocate), 1);
    assert!(peak_in(allocate) > 1_000_000 && total_in(allocate) > 1_000_000);
}

/// Families whose count fits 128 bits: all of a small size, and the largest of each thin shape.
fn families_within_128_bits() -> Vec<Spec> {
    let random = &mut Random::new(1);
    let shapes = (3..=36).flat_map(|n| (2 + n % 3 * 2..n).step_by(6).map(move |k| (n, k)));
    let mut specs = Vec::from_iter(shapes.flat_map(|(n, k)| random.every_family(n, k)));
    // Few spare edges keep the count of a large graph small.
    specs.extend([(60, 30), (300, 12)].map(|(n, k)| random.family("spanning_trees edges", n, k)));
    specs.sort_by(|a, b| a.text.cmp(&b.text));
    specs.dedup_by(|a, b| a.text == b.text);
    specs.retain(|spec| spec.open().count().unwrap().bits() <= 128);

    let n = 100_000;
    let subsets = [(100_000_000, 4), (131, 65), (132, 57), (1000, 17), (1000, 983), (n, n - 7)];
    specs.extend(
        subsets.into_iter().chain([(n, 0), (n, n)]).map(|(n, k)| spec!("subsets n={n} k={k}")),
    );
    let partitions = [(129, 2), (82, 3), (1000, 993), (n, n - 3), (n, n - 1), (n, n), (n, 1)];
    specs.extend(partitions.map(|(n, k)| spec!("set_partitions n={n} k={k}")));
    specs.extend(
        [(117, 115), (70, 67), (n, n - 1)].map(|(n, k)| spec!("trees n={n} leaf_count={k}")),
    );
    for (n, inner) in [(129, 2), (n, 1)] {
        let leaves = listed(&Vec::from_iter(inner..n as i32));
        specs.extend(["trees", "rooted_trees"].map(|name| spec!("{name} n={n} leaves={leaves}")));
    }
    for condition in ["", "leaf_count=99999", "max_children=1"] {
        specs.push(spec!("forests n={n} roots={} {condition}", n - 2));
    }
    for inner in [&[][..], &[2], &[4, 2], &[2, 2, 2]] {
        let hub = n as i32 - 1 - inner.iter().map(|degree| degree - 1).sum::<i32>();
        let mut degrees = [inner, &[hub]].concat();
        degrees.resize(n, 1);
        specs.extend(
            ["degrees", "degree_multiset"]
                .map(|key| spec!("trees n={n} {key}={}", listed(&degrees))),
        );
    }
    specs.extend([
        spec!("trees n=1"),
        spec!("trees n=2"),
        spec!("permutations n=0"),
        spec!("set_partitions n=0 k=0"),
    ]);
    specs
}

/// Runs `job` on rank 0 to warm it, and counts what it then allocates on other ranks.
fn assert_warm_calls_are_free<J: FnMut(u128)>(prepare: impl Fn(&Spec) -> J) {
    let _turn = turn();
    let mut faults = Vec::new();
    for spec in families_within_128_bits() {
        let name = format!("{spec:?}");
        let last = spec.open().count().unwrap().to_u128().expect(&name) - 1;
        let mut job = prepare(&spec);
        job(0);
        if calls_in(|| [last, last / 2, last / 7 * 5, 0].into_iter().for_each(&mut job)) > 0 {
            faults.push(name);
        }
    }
    assert!(faults.is_empty(), "{} families allocate: {faults:#?}", faults.len());
}

#[test]
fn a_warm_call_from_rust_allocates_nothing() {
    assert_warm_calls_are_free(|spec| {
        let (family, mut object) = (spec.open(), vec![0; spec.length()]);
        let (mut cursor, mut bytes) = (family.cursor(..).unwrap(), [0; 16]);
        let mut sampler = family.sampler(1, 0).unwrap();
        move |rank| {
            family.unrank_into(rank, &mut object).unwrap();
            family.check(&object).unwrap();
            family.rank_into(&object, &mut bytes).unwrap();
            assert_eq!(family.rank(&object), Ok(Number::from_be_bytes(&bytes)));
            assert_eq!(bytes, rank.to_be_bytes());
            assert!(family.count().unwrap() > rank.into());
            cursor.fill(&mut object, 1).unwrap();
            sampler.fill(&mut object, 1).unwrap();
        }
    });
}

#[test]
fn a_warm_call_from_c_allocates_nothing() {
    assert_warm_calls_are_free(|spec| {
        let (owned, mut object) = (c::Owned::family(spec), vec![0; spec.length()]);
        let fits_64_bits = spec.open().rank_size().unwrap() <= 8;
        move |rank| {
            let (family, length, object) = (owned.handle(), object.len(), object.as_mut_ptr());
            let (given, mut found, mut done, mut word) = (rank.to_be_bytes(), [0; 16], 0, 0);
            let (from, to) = (given.as_ptr(), found.as_mut_ptr());
            // SAFETY: the family is alive, and each array has its stated length.
            unsafe {
                let statuses = [
                    c::treerank_count(family, to, 16),
                    c::treerank_unrank(family, from, 16, object, length),
                    c::treerank_check(family, object, length),
                    c::treerank_rank(family, object, length, to, 16),
                    c::treerank_unrank_many(family, from, 16, object, length, 1, &mut done),
                    c::treerank_rank_many(family, object, length, to, 16, 1, &mut done),
                ];
                assert_eq!((statuses, found), ([c::OK; 6], given));
                if fits_64_bits {
                    assert_eq!(c::treerank_unrank_u64(family, rank as u64, object, length), c::OK);
                    assert_eq!(c::treerank_rank_u64(family, object, length, &mut word), c::OK);
                    assert_eq!(u128::from(word), rank);
                }
            }
        }
    });
}

/// The most bytes in use while a cold family ranks and unranks, less what is neither a table nor
/// its scratch: the room for one object, and for the count, its factors, the rank and a copy of it.
fn peak_of_round_trip(family: &Family) -> usize {
    let member = family.sampler(1, 0).unwrap().draw().unwrap();
    let mut object = member.clone();
    family.check(&member).unwrap();
    let peak = peak_in(|| family.unrank_into(family.rank(&member).unwrap(), &mut object).unwrap());
    assert!(object == member);
    peak.saturating_sub(4 * family.rank_size().unwrap())
}

/// What the limit does not cover: a thread's bookkeeping, and the test harness's own.
const SLACK: usize = 16 << 10;

#[test]
fn tables_stay_within_the_memory_limit() {
    let _turn = turn();
    let mut faults = Vec::new();
    for (spec, mebibytes) in [
        (spec!("set_partitions n=900 k=570"), &[1, 3, 8, 64][..]),
        (spec!("set_partitions n=1200 k=150"), &[1, 4, 16]),
        (spec!("set_partitions n=5000 k=8"), &[1, 16]),
        (spec!("set_partitions n=5000 k=4960"), &[1, 16]),
        (spec!("trees n=1000 leaf_count=368"), &[2, 12, 100]),
        (spec!("trees n=3000 leaf_count=1104"), &[32, 256]),
        (spec!("trees n=1000 max_degree=4"), &[4, 64]),
        (spec!("rooted_phylogenies n=900"), &[8, 64]),
    ] {
        for (limit, threads) in mebibytes.iter().flat_map(|size| [(size << 20, 1), (size << 20, 4)])
        {
            let peak = peak_of_round_trip(&spec.open_with(limit, threads));
            if peak > limit + SLACK {
                faults.push(format!("{spec:?} on {threads} threads takes {peak} of {limit}"));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn every_family_stays_within_the_least_limit_that_it_accepts() {
    let _turn = turn();
    let random = &mut Random::new(2);
    let mut faults = Vec::new();
    let mut specs = random.every_family(250, 92);
    for (n, k) in [(20_000, 6), (10_000, 9995)] {
        let kinds = [
            "trees",
            "trees leaf_count",
            "trees degree_multiset",
            "forests roots children",
            "rooted_phylogenies binary",
            "subsets k",
            "permutations",
            "set_partitions k",
        ];
        specs.extend(kinds.map(|kind| random.family(kind, n, k)));
    }
    for (spec, threads) in specs.iter().flat_map(|spec| [(spec, 1), (spec, 3)]) {
        let (family, limit) = spec.open_tight(threads);
        let peak = peak_of_round_trip(&family);
        if peak > limit + SLACK {
            faults.push(format!("{spec:?} on {threads} threads takes {peak} of {limit}"));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_refusal_comes_before_the_memory_is_taken() {
    let _turn = turn();
    let (family, mut tree) =
        (spec!("trees n=1000000 leaf_count=367879").open(), vec![0; 1_000_000]);
    let peak = peak_in(|| assert!(family.unrank_into(5u8, &mut tree).is_err()));
    assert!(peak < 40 * tree.len(), "{peak} bytes");
}

#[test]
fn threads_that_share_a_cold_family_build_its_table_once() {
    let _turn = turn();
    let bytes_on = |threads: usize| {
        let family = spec!("trees n=1000 leaf_count=368").open_with(DEFAULT_MEMORY_LIMIT, 1);
        let start = Barrier::new(threads);
        let unrank = || {
            start.wait();
            family.unrank(12_345u32).unwrap();
        };
        total_in(|| {
            std::thread::scope(|scope| (0..threads).for_each(|_| drop(scope.spawn(unrank))))
        })
    };
    let (alone, shared) = (bytes_on(1), bytes_on(6));
    assert!(alone > 20 << 20, "the table is too small to tell: {alone} bytes");
    assert!(shared < alone + alone / 4, "one thread takes {alone} bytes, and six take {shared}");
}

#[test]
fn a_huge_family_is_refused_before_its_list_is_expanded() {
    let _turn = turn();
    for definition in [
        "trees n=100000000 degree_multiset=1^2,2^99999998",
        "trees n=100000000 degrees=1,2^99999998,1",
        "forests n=100000000 roots=2 children_multiset=0^2,1^99999998",
    ] {
        let refuse = || {
            let family = Family::open(definition).unwrap();
            assert_eq!(family.count().unwrap_err().kind(), treerank::ErrorKind::TooLarge);
            assert_eq!(family.describe().unwrap(), definition);
        };
        assert!(peak_in(refuse) < 1 << 16, "{definition}");
    }
}
