//! The public Rust interface against the contract. Every test that takes seconds is in `large`,
//! which `cargo test --test api -- --skip large::` leaves out.

#[path = "../support/mod.rs"]
mod support;

mod bad_arguments;
mod bad_objects;
mod batches;
mod boundaries;
mod brute_force;
mod cancels;
mod canonical;
mod constraints;
mod contract;
mod cursors;
mod definitions;
mod interface;
mod known_values;
mod large;
mod limits;
mod newick;
mod numbers;
mod phylogenies;
mod progress;
mod properties;
mod seeds;
mod shards;
mod spanning;
mod trees;
mod uniformity;
mod unlabelled;

use proptest::test_runner::{Config, RngSeed};
use treerank::{ErrorKind, Result};

/// The paper's tree, with labels from 0.
const PAPER_TREE: [i32; 9] = [-1, 0, 1, 6, 0, 0, 1, 6, 3];

/// The same cases in every run, and no file of failures in the source tree.
fn seeded(cases: u32) -> Config {
    let rng_seed = RngSeed::Fixed(2060);
    Config { cases, rng_seed, failure_persistence: None, max_shrink_iters: 32, ..Config::default() }
}

/// Checks for an error of this kind, with a short message that holds `words`.
#[track_caller]
fn assert_fails<T>(result: Result<T>, kind: ErrorKind, words: &str) {
    let Err(error) = result else { panic!("no error, where {kind:?} was due: {words}") };
    let message = error.to_string();
    assert_eq!(error.kind(), kind, "{message}");
    assert!(message.contains(words), "{words:?} is not in {message:?}");
    assert!(message.len() < 400, "the message has {} bytes", message.len());
}
