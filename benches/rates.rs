//! Measures each rate of the cost model, and long arithmetic on both sides of its thresholds and
//! against num-bigint.

use std::hint::black_box;
use std::time::{Duration, Instant};

use num_bigint::BigUint;
use treerank::Number;
use treerank::rand::rngs::ChaCha8Rng;
use treerank::rand::{RngExt, SeedableRng};

#[allow(dead_code)]
#[path = "../src/work/rates.rs"]
mod rates;

/// The least nanoseconds for each of the `count` operations that `job` does.
fn each<T>(count: usize, mut job: impl FnMut() -> T) -> f64 {
    let (begun, mut best, mut turns) = (Instant::now(), f64::MAX, 1);
    while begun.elapsed() < Duration::from_millis(60) {
        let start = Instant::now();
        (0..turns).for_each(|_| drop(black_box(job())));
        let taken = start.elapsed().as_secs_f64() * 1e9;
        best = best.min(taken / (turns * count) as f64);
        // A turn grows until reading the clock is no part of it.
        turns *= if taken < 1e5 { 2 } else { 1 };
    }
    best
}

fn number(limbs: usize, rng: &mut ChaCha8Rng) -> Number {
    Number::from_be_bytes(&Vec::from_iter((0..8 * limbs).map(|_| rng.random_range(1..=255))))
}

/// Each place holds the next of one cycle through them all (Sattolo's shuffle).
fn cycle(length: usize, rng: &mut ChaCha8Rng) -> Vec<u32> {
    let mut next = Vec::from_iter(0..length as u32);
    (1..length).rev().for_each(|place| next.swap(place, rng.random_range(0..place)));
    next
}

fn main() {
    const N: usize = 1 << 12;
    const MANY: usize = 1 << 26;
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    println!(
        "\nThe cost model's rates, in nanoseconds\n\n| rate | model | measured |\n| --- | ---: | ---: |"
    );
    macro_rules! row {
        ($rate:ident, $measured:expr) => {
            println!("| {} | {} | {:.2} |", stringify!($rate), rates::$rate, $measured)
        };
    }
    let (near, far, mut place) = (cycle(N, rng), cycle(MANY, rng), 0);
    let mut follow = |next: &[u32]| (0..N).for_each(|_| place = black_box(next[place as usize]));
    row!(STEP, each(N, || follow(&near)));
    row!(CACHE_MISS, each(N, || follow(&far)));
    // Half of the branches on random bits are mispredicted.
    let branch = |value: &u32| {
        if value.is_multiple_of(2) {
            black_box(())
        }
    };
    row!(BRANCH_MISS, each(1 << 19, || far[..1 << 20].iter().for_each(branch)));
    row!(FRESH_BYTE, each(MANY, || vec![1u8; MANY]));
    let [short, middling, long] = [3, 40, N].map(|limbs| number(limbs, rng));
    row!(ALLOCATION, each(1, || &short + &short));
    let equal = long.clone();
    row!(LIMB_SUM, each(2 * N, || &long - &equal));
    row!(LIMB_PRODUCT, each(40 * 40, || &middling * &middling));
    row!(LIMB_QUOTIENT, each(N, || &long / 1_000_003u32));
    row!(TRANSFORMED_LIMB, each(N, || &long * &long));
    let mut sums = vec![0u64; N];
    row!(
        LANE,
        each(N, || {
            let factor = u64::from(black_box(7u32));
            sums.iter_mut().zip(&near).for_each(|(sum, &lane)| *sum += factor * u64::from(lane));
        })
    );
    row!(LOGARITHM, each(N, || near.iter().map(|&x| libm::log2(f64::from(x + 1))).sum::<f64>()));
    row!(RANDOM_DRAW, each(N, || near.iter().map(|&x| rng.random_range(0..=x)).sum::<u32>()));

    println!(
        "\nLong arithmetic, in nanoseconds for each limb. A jump is a threshold out of place.\n"
    );
    println!("| limbs | product | quotient |\n| ---: | ---: | ---: |");
    for limbs in [
        4, 11, 12, 24, 39, 40, 80, 111, 112, 160, 223, 224, 330, 470, 480, 700, 940, 950, 5000,
        50_000,
    ] {
        let (a, b, double) = (number(limbs, rng), number(limbs, rng), number(2 * limbs, rng));
        println!(
            "| {limbs} | {:.0} | {:.0} |",
            each(limbs, || &a * &b),
            each(limbs, || &double / &b)
        );
    }
    against_num_bigint(rng);
}

fn against_num_bigint(rng: &mut ChaCha8Rng) {
    println!("\nLong arithmetic: num-bigint's time over ours\n");
    println!("| limbs | product | quotient | to decimal |\n| ---: | ---: | ---: | ---: |");
    for limbs in [1, 10, 100, 1000, 10_000, 100_000] {
        let ours @ [a, b, double] = &[limbs, limbs, 2 * limbs].map(|limbs| number(limbs, rng));
        let [big_a, big_b, big_double] = &ours.each_ref().map(BigUint::from);
        assert!(Number::from(big_a * big_b) == a * b);
        println!(
            "| {limbs} | {:.1}× | {:.1}× | {:.1}× |",
            each(1, || big_a * big_b) / each(1, || a * b),
            each(1, || big_double / big_b) / each(1, || double / b),
            each(1, || big_a.to_string()) / each(1, || a.to_string())
        );
    }
}
