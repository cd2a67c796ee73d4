//! Times every method of ranking and counting partitions, at a size where it should be the best by
//! far. Three arguments, the items, the blocks and the memory limit, give one row of another size.
//!
//! The public interface cannot force a method, so this compiles the library's lower modules itself.

#![allow(dead_code, unused_imports, unused_macros)]

#[path = "../src/error/mod.rs"]
mod error;
#[path = "../src/number/mod.rs"]
mod number;
#[path = "../src/order/mod.rs"]
mod order;
#[path = "../src/vector/mod.rs"]
mod vector;
#[path = "../src/work/mod.rs"]
mod work;

use std::fmt::Debug;
use std::time::{Duration, Instant};

use number::Number;
use order::partitions::{PartitionRanker, Partitions, count, plan};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use work::Work;

const KIB: usize = 1 << 10;
const MIB: usize = 1 << 20;
const TARGET: f64 = 1.5;

/// Items, blocks and memory limit.
type Size = (usize, usize, usize);

/// A low rank has half of the count's bits, so its partition starts with a long run in one block.
#[derive(Clone, Copy, PartialEq)]
enum Ranks {
    Random,
    Low,
}

const RANKING: [(Size, Ranks); 7] = [
    ((40, 15, 256 * MIB), Ranks::Random),
    // On random ranks a wide band is as quick as the whole table, since it is the same code.
    ((300, 190, 256 * MIB), Ranks::Low),
    ((40_000, 24, 4 * MIB), Ranks::Random),
    ((3000, 1900, 16 * MIB), Ranks::Random),
    ((3000, 1900, 2 * MIB), Ranks::Random),
    ((1900, 1600, 256 * KIB), Ranks::Random),
    ((900, 570, 24 * MIB), Ranks::Random),
];
const COUNTING: [Size; 3] =
    [(5000, 4990, 64 * KIB), (100_000, 4, 256 * MIB), (3000, 1900, 256 * MIB)];

/// The least seconds that `job` takes, over a third of a second or one turn.
fn best_time(mut job: impl FnMut()) -> f64 {
    let (begun, mut best) = (Instant::now(), Duration::MAX);
    while begun.elapsed() < Duration::from_millis(300) {
        let start = Instant::now();
        job();
        best = best.min(start.elapsed());
    }
    best.as_secs_f64()
}

fn name(method: impl Debug) -> String {
    format!("{method:?}").chars().take_while(char::is_ascii_alphabetic).collect()
}

fn print_row(
    (items, blocks, limit): Size,
    note: &str,
    chosen: String,
    mut times: Vec<(String, f64)>,
) {
    let Some(place) = times.iter().position(|time| time.0 == chosen) else {
        return println!("| {items} | {blocks} | {limit} | none fits | | | |");
    };
    let own = times.remove(place).1;
    times.sort_by(|a, b| a.1.total_cmp(&b.1));
    let verdict = times.first().map_or("the only one that fits".into(), |next| {
        let ratio = next.1 / own;
        format!("{ratio:.2}× ({} {TARGET}×)", if ratio >= TARGET { "≥" } else { "MISSED:" })
    });
    let shown = |seconds: f64| format!("{:.1?}", Duration::from_secs_f64(seconds));
    let others =
        Vec::from_iter(times.iter().map(|(name, time)| format!("{name} {}", shown(*time))));
    let (own, others) = (shown(own), others.join(", "));
    println!("| {items} | {blocks} | {limit} | {chosen}{note} | {own} | {verdict} | {others} |");
}

/// A warm unrank and rank by each method that fits. All must give the same partitions.
fn compare_rankers(size @ (items, blocks, limit): Size, kind: Ranks) {
    let partitions = Partitions::new(items, blocks).expect("the blocks are at most the items");
    let (limit, rng) = (limit as f64, &mut ChaCha8Rng::seed_from_u64(1));
    let total = partitions.count(f64::MAX, Work::ALONE).unwrap();
    let length = if kind == Ranks::Low { total.byte_count() / 2 } else { total.byte_count() + 8 };
    let ranks = Vec::from_iter((0..=10_000 / items.max(10)).map(|_| {
        let bytes = Vec::from_iter((0..length).map(|_| rng.random()));
        Number::from_be_bytes(&bytes) % &total
    }));
    let plans = plan::Plans::new(partitions, limit);
    let always = [plan::whole_table(partitions), plans.checkpoints(), plans.power_sums()];
    let others = [plans.band(), plans.multimodular(), plans.rolling_row()];
    let methods = always.into_iter().chain(others.into_iter().flatten());
    let mut expected = None;
    let times = methods.filter(|(_, cost)| cost.fits(limit)).map(|(method, _)| {
        let ranker = PartitionRanker::new(partitions, method, &total, Work::ALONE).unwrap();
        let mut members = vec![0; ranks.len() * items];
        let time = best_time(|| {
            for (rank, member) in ranks.iter().zip(members.chunks_mut(items)) {
                ranker.unrank(rank.clone(), member, Work::ALONE).unwrap();
                assert!(ranker.rank::<Number>(member, Work::ALONE).unwrap() == *rank, "{method:?}");
            }
        });
        assert!(*expected.get_or_insert_with(|| members.clone()) == members, "{method:?} differs");
        (name(method), time / ranks.len() as f64)
    });
    let note = if kind == Ranks::Low { ", at low ranks" } else { "" };
    print_row(size, note, name(plan::choose(partitions, limit).0), times.collect());
}

fn compare_counts(size @ (items, blocks, limit): Size) {
    let (partitions, limit) = (Partitions::new(items, blocks).unwrap(), limit as f64);
    let expected = partitions.count(limit, Work::ALONE).unwrap();
    let times =
        count::methods(partitions).filter(|(_, cost)| cost.fits(limit)).map(|(method, _)| {
            let job = || {
                assert!(method.count(partitions, Work::ALONE).unwrap() == expected, "{method:?}")
            };
            (name(method), best_time(job))
        });
    print_row(size, "", name(count::choose(partitions, limit).0), times.collect());
}

fn heading(title: &str) {
    println!("\n{title}\n");
    println!("| items | blocks | memory limit | chosen | time | speed-up | others that fit |");
    println!("| ---: | ---: | ---: | --- | ---: | ---: | --- |");
}

fn main() {
    // Cargo adds `--bench`.
    let arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let numbers = Vec::from_iter(arguments.map(|argument| argument.parse().expect("a number")));
    heading("Partitions: a warm unrank and rank by each method");
    match numbers[..] {
        [] => RANKING.into_iter().for_each(|(size, kind)| compare_rankers(size, kind)),
        [items, blocks, limit] => return compare_rankers((items, blocks, limit), Ranks::Random),
        _ => panic!("give the items, the blocks and the memory limit in bytes"),
    }
    heading("Partitions: the count by each method");
    COUNTING.into_iter().for_each(compare_counts);
}
