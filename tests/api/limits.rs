//! Work past the memory limit or the time limit.

use std::ops::ControlFlow;

use treerank::ErrorKind::{Cancelled, Malformed, NotInFamily, TooLarge};
use treerank::{DEFAULT_MEMORY_LIMIT, MAX_SIZE, Number};

use crate::assert_fails;
use crate::support::random::Random;
use crate::support::spec::spec;

#[test]
fn a_family_past_the_limits_refuses_ranks_but_checks_and_draws_members() {
    let family = spec!("trees n=1000000 leaf_count=367879").open();
    let mut tree = family.sampler(1, 0).unwrap().draw().unwrap();
    assert_eq!(crate::support::trees::leaves(&tree).len(), 367_879);
    assert_eq!(family.check(&tree), Ok(()));

    let (mut output, words) = (vec![7; 1_000_000], "the time limit is one hour");
    assert_fails(family.unrank_into(5u8, &mut output), TooLarge, words);
    assert_fails(family.unrank_many(&[5], &mut output, 1), TooLarge, words);
    assert_fails(family.rank(&tree), TooLarge, words);
    assert_fails(family.cursor(Number::ONE..), TooLarge, words);
    assert!(output.iter().all(|&entry| entry == 7));

    tree[1..].fill(0);
    assert_fails(family.check(&tree), NotInFamily, "999999 leaves");
    tree[7] = -1;
    assert_fails(family.rank(&tree), Malformed, "vertices 0 and 7");
}

/// A refusal comes before the first report, so a cancel there shows that the work was admitted.
#[test]
fn the_default_limits_admit_every_number_of_leaves_within_reach() {
    let any =
        [20_000, 50_000].into_iter().flat_map(|n| (2..n).step_by(n / 206).map(move |k| (n, k)));
    let few_inner = (1..=10).map(|inner| (100_000, 100_000 - inner));
    for (n, k) in any.chain(few_inner).chain((2..=10).map(|k| (1_000_000, k))) {
        let mut family = spec!("trees n={n} leaf_count={k}").open();
        family.set_progress(|_| ControlFlow::Break(()));
        let refusal = family.unrank(0u8).err().filter(|error| error.kind() != Cancelled);
        assert_eq!(refusal, None, "{n} vertices, {k} leaves");
    }
}

#[test]
fn the_largest_counts_are_refused() {
    let n = MAX_SIZE;
    for spec in [
        spec!("trees n={n}"),
        spec!("permutations n={n}"),
        spec!("set_partitions n={n} k={}", n / 2),
    ] {
        assert_fails(spec.open().count(), TooLarge, "limit");
        assert_fails(spec.open().shard(0, 2), TooLarge, "limit");
    }
}

#[test]
fn a_refusal_names_the_limit_met_and_one_that_would_do() {
    let random = &mut Random::new(1);
    for spec in random.every_family(200, 110) {
        let (mut family, member) = (spec.open_with(100, 1), random.member(&spec));
        assert_eq!(family.check(&member), Ok(()));
        assert_fails(family.rank(&member), TooLarge, "the memory limit of 100 bytes;");
        let enough = family.rank(&member).unwrap_err().memory_needed().unwrap();
        assert_fails(family.rank(&member), TooLarge, &format!("a limit of {enough} bytes"));
        let nearly = spec.open_with(enough.saturating_sub(2049), 1);
        assert_fails(nearly.rank(&member), TooLarge, "would do");
        family.set_memory_limit(enough);
        assert_eq!(family.rank(&member).unwrap(), spec.open().rank(&member).unwrap(), "{spec:?}");
        // The tables that were built do not outlast their limit.
        family.set_memory_limit(100);
        assert_fails(family.rank(&member), TooLarge, "would do");
    }
}

#[test]
fn a_count_that_is_refused_names_a_limit_that_would_do() {
    for spec in Random::new(2).every_family(200, 110) {
        let enough = spec.open_with(0, 1).count().unwrap_err().memory_needed().unwrap();
        assert_eq!(spec.open_with(enough, 1).count().unwrap(), spec.open().count().unwrap());
    }
}

#[test]
fn the_bound_on_the_rank_size_holds() {
    let random = &mut Random::new(3);
    for (n, k) in [(3, 2), (17, 6), (60, 2), (60, 58), (200, 74)] {
        for spec in random.every_family(n, k) {
            assert!(spec.open().rank_size_bound() >= spec.open().rank_size().unwrap(), "{spec:?}");
        }
    }
}

#[test]
fn a_large_limit_is_also_given_in_mebibytes() {
    let refused = spec!("permutations n=1000000").open_with(3 << 20, 1).unrank(0u8);
    assert_fails(refused, TooLarge, "limit of 3145728 bytes (3 MiB)");
}

#[test]
fn a_clone_has_its_own_settings() {
    let family = spec!("set_partitions n=300 k=110").open();
    let (member, mut clone) = (family.unrank(9u8).unwrap(), family.clone());
    clone.set_memory_limit(0);
    assert_fails(clone.rank(&member), TooLarge, "memory limit of 0 bytes");
    assert_eq!(family.rank(&member), Ok(9u8.into()));
    for limit in [usize::MAX, DEFAULT_MEMORY_LIMIT] {
        clone.set_memory_limit(limit);
        assert_eq!(clone.rank(&member), Ok(9u8.into()));
    }
}
