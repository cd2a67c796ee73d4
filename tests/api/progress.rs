//! Progress reports, cancels, and threads that share a family.

use std::fmt::Debug;
use std::ops::ControlFlow;
use std::sync::{Arc, Barrier, Mutex};
use std::thread;

use treerank::ErrorKind::{Cancelled, RankOutOfRange};
use treerank::{Cursor, DEFAULT_MEMORY_LIMIT, Family, Number, Result, Sampler};

use crate::assert_fails;
use crate::boundaries::WITHOUT_A_TABLE;
use crate::support::random::Random;
use crate::support::spec::{Spec, spec};

/// The fractions that a family has reported.
#[derive(Clone, Default)]
struct Reports(Arc<Mutex<Vec<f64>>>);

impl Reports {
    /// Watches `family`, and cancels at report number `cancel_at`, counted from 0.
    fn of(family: &mut Family, cancel_at: usize) -> Self {
        let (reports, caller) = (Self::default(), thread::current().id());
        let seen = reports.clone();
        family.set_progress(move |fraction| {
            assert_eq!(thread::current().id(), caller);
            let mut seen = seen.0.lock().unwrap();
            seen.push(fraction);
            if seen.len() - 1 == cancel_at {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        reports
    }

    fn fractions(&self) -> Vec<f64> {
        self.0.lock().unwrap().clone()
    }
}

/// Cancels `call` at each report in turn, on what `start` makes of a cold family, and then calls
/// it again. Returns the reports of the call that ran to its end.
pub fn cancel_at_each_report<S, T: PartialEq + Debug>(
    open: impl Fn() -> Family,
    start: impl Fn(Family) -> S,
    call: impl Fn(&mut S) -> Result<T>,
) -> Vec<f64> {
    let expected = call(&mut start(open())).unwrap();
    for cancel_at in 0.. {
        let mut family = open();
        let reports = Reports::of(&mut family, cancel_at);
        let subject = &mut start(family);
        let (result, fractions) = (call(subject), reports.fractions());
        assert!(fractions.first() == Some(&0.0) && fractions.is_sorted(), "{fractions:?}");
        if fractions.len() <= cancel_at {
            assert!(result == Ok(expected));
            assert_eq!(fractions.iter().position(|&f| f >= 1.0), Some(fractions.len() - 1));
            assert_eq!(fractions.last(), Some(&1.0));
            return fractions;
        }
        assert_eq!(fractions.len(), cancel_at + 1, "a report came after the cancel");
        assert_fails(result, Cancelled, "cancelled");
        assert!(call(subject).as_ref() == Ok(&expected), "after a cancel at report {cancel_at}");
    }
    unreachable!()
}

/// Reports come by the clock, so this doubles `size` until one falls in the middle of the work.
pub fn until_reports_midway(size: usize, run: impl Fn(usize) -> Vec<f64>) {
    let is_midway = |fraction: &f64| 0.0 < *fraction && *fraction < 1.0;
    assert!((0..8).any(|doublings| run(size << doublings).iter().any(is_midway)));
}

/// Unranks a rank in the middle of a cold family, with a cancel at each report.
pub fn cancel_unranking(spec: &Spec, limit: usize, threads: usize) -> Vec<f64> {
    let rank = spec.open().count().unwrap() / 7u32 * 3u32;
    let unrank = |family: &mut Family| {
        let mut object = vec![-7; spec.length()];
        let result = family.unrank_into(&rank, &mut object);
        assert!(result.is_ok() || object.iter().all(|&entry| entry == -7));
        result.map(|()| object)
    };
    cancel_at_each_report(|| spec.open_with(limit, threads), |family| family, unrank)
}

#[test]
fn counting_ranking_and_unranking_survive_a_cancel_in_every_method() {
    let random = &mut Random::new(1);
    let with_a_table = [
        ("forests roots leaves", 500),
        ("set_partitions k", 500),
        ("trees max_degree", 200),
        ("rooted_phylogenies", 300),
        ("spanning_trees edges", 100),
        ("unlabelled_trees", 150),
        ("unlabelled_rooted_trees leaf_count", 30),
        ("ordered_trees max_children", 200),
    ];
    // A short call makes no report, so each family grows until both of its calls are long.
    let makes_reports = |spec: &Spec| {
        let (mut family, member) = (spec.open(), Random::new(2).member(spec));
        family.set_progress(|_| ControlFlow::Break(()));
        family.unrank(1u8).is_err() && family.rank(&member).is_err()
    };
    let large_enough = |(kind, least): (&str, usize)| {
        let mut specs = (0..5).map(|step| least << step).map(|n| random.family(kind, n, n * 3 / 8));
        specs.find(makes_reports).expect(kind)
    };
    let kinds = WITHOUT_A_TABLE.map(|kind| (kind, 4000)).into_iter().chain(with_a_table);
    let specs = Vec::from_iter(kinds.map(large_enough));
    for spec in &specs {
        let member = random.member(spec);
        cancel_unranking(spec, DEFAULT_MEMORY_LIMIT, 1);
        cancel_at_each_report(|| spec.open(), |family| family, |family| family.rank(&member));
    }
    for spec in [spec!("permutations n=50000"), spec!("trees n=6000 leaf_count=2200")] {
        cancel_at_each_report(|| spec.open(), |family| family, |family| family.count());
    }
}

const VERTICES: usize = 300;

fn open_for_rows() -> Family {
    spec!("trees n={VERTICES} leaf_count=110").open_with(DEFAULT_MEMORY_LIMIT, 2)
}

fn filled<T>(rows: usize, fill: impl FnOnce(&mut [i32]) -> Result<T>) -> Result<(T, Vec<i32>)> {
    let mut objects = vec![0; rows * VERTICES];
    Ok((fill(&mut objects)?, objects))
}

pub fn cancel_listing(rows: usize) -> Vec<f64> {
    let list =
        |cursor: &mut Cursor| Ok((filled(rows, |all| cursor.fill(all, rows))?, cursor.rank()));
    cancel_at_each_report(open_for_rows, |family| family.cursor(..).unwrap(), list)
}

pub fn cancel_sampling(rows: usize) -> Vec<f64> {
    let draw = |sampler: &mut Sampler| filled(rows, |all| sampler.fill(all, rows));
    cancel_at_each_report(open_for_rows, |family| family.sampler(1, 2).unwrap(), draw)
}

pub fn cancel_batch(rows: usize) -> Vec<f64> {
    let ranks = Random::new(1).bytes(rows * 200);
    let unrank = |family: &mut Family| filled(rows, |all| family.unrank_many(&ranks, all, rows));
    cancel_at_each_report(open_for_rows, |family| family, unrank)
}

#[test]
fn a_cancel_leaves_a_cursor_or_a_sampler_where_it_was_and_a_batch_to_do_again() {
    cancel_listing(2000);
    cancel_sampling(500);
    cancel_batch(200);
}

#[test]
fn a_cancel_in_the_middle_of_a_table_leaves_a_working_family() {
    until_reports_midway(1500, |n| {
        cancel_unranking(&spec!("set_partitions n={n} k={}", n / 2), 16 << 20, 2)
    });
}

#[test]
fn short_calls_and_cleared_callbacks_make_no_report() {
    let mut short = spec!("trees n=9 leaf_count=5").open();
    let reports = Reports::of(&mut short, 0);
    assert_eq!(short.unrank(920_196u32).unwrap(), crate::PAPER_TREE);
    assert_eq!(reports.fractions(), []);

    let mut long = spec!("permutations n=30000").open();
    let reports = Reports::of(&mut long, 0);
    long.clear_progress();
    assert_eq!(long.count().unwrap() % 30_000u32, Number::ZERO);
    assert_eq!(reports.fractions(), []);
}

#[test]
fn a_callback_may_use_the_family_that_reports() {
    let spec = spec!("trees n=700 leaf_count=250");
    let (mut family, expected) = (spec.open(), spec.open().unrank(99u8));
    let (twin, answers) = (family.clone(), Arc::new(Mutex::new(Vec::new())));
    let seen = Arc::clone(&answers);
    family.set_progress(move |_| {
        seen.lock().unwrap().push(twin.unrank(99u8));
        ControlFlow::Continue(())
    });
    assert_eq!(family.unrank(99u8), expected);
    let answers = answers.lock().unwrap();
    assert!(answers.len() >= 2 && answers.iter().all(|answer| *answer == expected));
}

#[test]
fn threads_that_share_a_cold_family_get_one_threads_results() {
    const THREADS: u32 = 6;
    let work = |family: &Family, index: u32| {
        let drawn = family.sampler(7, index.into()).unwrap().draw().unwrap();
        // Some threads come for the count first, and some for the tables.
        let early_count = index.is_multiple_of(2).then(|| family.count());
        let rank = family.rank(&drawn).unwrap();
        let listed = Vec::from_iter(family.cursor(rank.clone()..).unwrap().take(3));
        let refused = family.unrank(family.count().unwrap() + index).unwrap_err();
        assert_eq!((refused.kind(), &listed[0]), (RankOutOfRange, &drawn));
        (early_count, rank, listed, refused, family.check(&drawn[index as usize..]))
    };
    let random = &mut Random::new(2);
    for spec in [
        random.every_family(20, 8),
        random.every_family(120, 44),
        vec![spec!("trees n=600 leaf_count=220")],
    ]
    .concat()
    {
        let (alone, shared) = (spec.open(), spec.open_with(spec.open_tight(1).1.max(2 << 20), 2));
        let start = Barrier::new(THREADS as usize);
        thread::scope(|scope| {
            let (shared, start) = (&shared, &start);
            let spawn = |index| {
                scope.spawn(move || {
                    start.wait();
                    work(shared, index)
                })
            };
            for (index, thread) in (0..).zip(Vec::from_iter((0..THREADS).map(spawn))) {
                assert_eq!(thread.join().unwrap(), work(&alone, index), "{spec:?}");
            }
        });
    }
}
