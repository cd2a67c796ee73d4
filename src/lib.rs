//! Gives every labelled tree with a given number of leaves, set of leaves or degrees its own
//! number, and turns the number back into the tree.
//!
//! A [`Family`] is a finite, ordered set of objects, and an object's *rank* is its position. Trees
//! are written as parent arrays with labels from 0. Those of [`Family::trees`] are unrooted: the root
//! is only how an array writes a tree down, and every root gives the same rank.
//!
//! ```
//! use treerank::Family;
//!
//! let family = Family::trees_with_leaf_count(9, 5)?;
//! assert_eq!(family.count()?.to_u64(), Some(1_058_400));
//! assert_eq!(family.rank(&[-1, 0, 1, 6, 0, 0, 1, 6, 3])?.to_u64(), Some(920_196));
//! assert_eq!(family.unrank(600_000u64)?, [-1, 5, 3, 5, 7, 7, 4, 0, 5]);
//!
//! // List one of 64 equal shards, and draw a tree without bias.
//! assert_eq!(family.cursor(family.shard(3, 64)?)?.count(), 16_538);
//! family.check(&family.sampler(1, 0)?.draw()?)?;
//! # Ok::<(), treerank::Error>(())
//! ```
//!
//! There are also rooted trees, forests, [phylogenies](phylogeny), unlabelled and ordered trees,
//! the spanning trees of a graph,
//! subsets, permutations and set partitions. [`Family::open`] takes a one-line [`definition`] of any
//! of them, and [`newick`] reads and writes trees as text.
//!
//! The method for leaves is that of J. B. Remmel and S. G. Williamson, *Ranking and unranking trees
//! with a given number or a given set of leaves*, [arXiv:1009.2060](https://arxiv.org/abs/1009.2060).

// Each module imports only from those below it.
#[allow(unsafe_code)]
mod ffi;

mod family;

mod kinds;

mod shape;

mod order;

mod number;

mod vector;

mod work;

mod error;

pub use error::{Error, ErrorKind, MAX_SIZE, Result};
pub use family::{Cursor, DEFAULT_MEMORY_LIMIT, Family, Sampler, definition};
/// For the crate in `c-library` alone, and no part of the stable interface.
#[doc(hidden)]
pub use ffi::runtime as c_runtime;
/// The version of `num-bigint` whose `BigUint` converts to and from [`Number`].
#[cfg(feature = "num-bigint")]
pub use num_bigint;
pub use number::{Number, RankRange};
/// The version of `rand` whose generators [`Family::sample_with`] takes.
pub use rand;
pub use shape::{Labelling, Layout, Shape, newick, phylogeny, tree};

/// The library's version.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The same cases in every run, and no file of failures in the source tree.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1009);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
