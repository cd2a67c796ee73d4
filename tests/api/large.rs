//! The tests that take seconds.

use num_bigint::BigUint;
use treerank::{DEFAULT_MEMORY_LIMIT, Family, Number, tree};

use crate::boundaries::{WITHOUT_A_TABLE, assert_boundaries, under_many_settings};
use crate::progress::{
    cancel_at_each_report, cancel_batch, cancel_listing, cancel_sampling, cancel_unranking,
    until_reports_midway,
};
use crate::support::random::Random;
use crate::support::spec::{Spec, spec};
use crate::support::{big, blocks_by_value, by_first_use, listed, number, trees};

#[test]
fn a_path_of_ten_million_vertices() {
    let n = 10_000_000;
    let path = Vec::from_iter(-1..n as i32 - 1);
    // Each inner vertex is larger than all that follow it toward 0, so it is a cycle of its own.
    let inner = Vec::from_iter(1..n as i32 - 1);
    assert!(tree::theta(n, &inner).unwrap() == path);
    assert!(tree::from_prufer(n, &inner).unwrap() == path);
    assert!(tree::from_edges(&trees::edges(&path)).unwrap() == path);

    let mut turned = path;
    tree::reroot(&mut turned, n as i32 - 1).unwrap();
    assert!(turned.iter().copied().eq((1..n as i32).chain([-1])));
    assert!(tree::theta_inverse(&turned).unwrap() == inner);
    assert!(tree::to_prufer(&turned).unwrap() == inner);
    assert!(tree::degrees(&turned).unwrap() == trees::degrees(&turned));
    assert_eq!(spec!("trees n={n} leaf_count=2").open().check(&turned), Ok(()));
}

#[test]
fn boundaries_against_the_model_under_every_limit() {
    let thin = [(3000, 14), (3000, 2950)].map(|(n, k)| spec!("set_partitions n={n} k={k}"));
    for spec in thin
        .into_iter()
        .chain([spec!("set_partitions n=900 k=570"), spec!("trees n=800 leaf_count=500")])
    {
        assert_boundaries(&spec, 2, &under_many_settings(&spec, 32 << 20));
    }
}

/// The blocks' numbers add up to more than 2³², so the table's sum without carries fills up.
#[test]
fn boundaries_with_a_hundred_thousand_blocks() {
    let spec = spec!("set_partitions n=100000 k=99994");
    assert_boundaries(&spec, 2, &[spec.open()]);
}

#[test]
fn boundaries_against_the_model_where_no_table_is_needed() {
    for spec in WITHOUT_A_TABLE.map(|kind| Random::new(1).family(kind, 6000, 2200)) {
        assert_boundaries(&spec, 2, &[spec.open()]);
    }
}

/// The model's table would not fit these sizes, but it does modulo a prime.
const PRIME: u64 = (1 << 31) - 1;

/// The rank of a partition and the count of its family, modulo `PRIME`.
fn partition_residues(blocks: &[i32]) -> (u64, u64) {
    let (mut rank, mut open) = (0, *blocks.iter().max().unwrap() as usize + 1);
    let mut opens = vec![false; blocks.len()];
    blocks.iter().zip(&mut opens).fold(0, |open, (&block, opens)| {
        *opens = block == open;
        open + i32::from(*opens)
    });
    // From the last item back: the ways to finish with one join fewer than are left, and with all.
    let (mut fewer, mut ways) = (vec![0; open + 1], vec![1; open + 1]);
    for (&block, opens) in blocks.iter().zip(opens).rev() {
        if opens {
            open -= 1;
        } else {
            std::mem::swap(&mut fewer, &mut ways);
            let mut sum = 0;
            for open in (0..ways.len()).rev() {
                sum += open as u64 * fewer[open] % PRIME;
                ways[open] = sum % PRIME;
            }
        }
        rank = (rank + block as u64 * fewer[open]) % PRIME;
    }
    (rank, ways[0])
}

fn residue(value: &Number) -> u64 {
    u64::try_from(big(value) % PRIME).unwrap()
}

#[test]
fn boundaries_of_a_cubic_table_on_three_thousand_items() {
    let (n, k, random) = (3000, 1900, &mut Random::new(2));
    let spec = spec!("set_partitions n={n} k={k}");
    let families = [spec.open(), spec.open_with(24 << 20, 2)];
    for prefix in [1, 40, 1500, 2600] {
        // The first member with a prefix stays in block 0 until the unopened blocks need the rest.
        let mut first = random.member(&spec)[..prefix].to_vec();
        let unopened = first.iter().max().unwrap() + 1..k;
        first.resize(n - unopened.len(), 0);
        first.extend(unopened);
        let (at, count) = (families[0].rank(&first).unwrap(), families[0].count().unwrap());
        for rank in [&at + &count - 1u32, at.clone(), &at + 1u32].map(|rank| rank % &count) {
            let member = families[0].unrank(&rank).unwrap();
            assert_eq!(partition_residues(&member), (residue(&rank), residue(&count)));
            assert_eq!(member == first, rank == at);
            assert!(families[1].unrank(&rank).unwrap() == member);
            assert!(families.iter().all(|family| family.rank(&member).unwrap() == rank));
        }
    }
}

/// Takes a random rank there and back at the default limit, and checks its successor by a step.
fn round_trip(spec: &Spec) -> (Number, Vec<i32>) {
    let family = spec.open();
    let count_bits = family.count().unwrap().bits();
    let bytes = Random::new(3).bytes(count_bits as usize / 8 + 1);
    let rank = number(&(BigUint::from_bytes_be(&bytes) >> (9 - count_bits % 8)));
    let mut cursor = family.cursor(rank.clone()..).unwrap();
    let (member, next) = (cursor.next().unwrap(), cursor.next().unwrap());
    assert!(family.rank(&next).unwrap() == &rank + 1u32);
    (rank, member)
}

/// With given leaves, the whole rank can be checked modulo a prime.
fn assert_reach_by_leaves(n: usize, k: usize) {
    let leaves = Random::new(4).member(&spec!("subsets n={n} k={k}"));
    let (rank, member) = round_trip(&spec!("trees n={n} leaves={}", listed(&leaves)));
    assert!(trees::leaves(&member) == leaves);
    let code = tree::theta_inverse(&member).unwrap();
    let (partition, partitions) = partition_residues(&by_first_use(&code));
    let order = Family::permutations(n - k).unwrap().rank(&blocks_by_value(&code)).unwrap();
    assert_eq!(residue(&rank), (residue(&order) * partitions + partition) % PRIME);
}

#[test]
fn reach_with_any_number_of_leaves() {
    assert_reach_by_leaves(10_000, 3679);
    round_trip(&spec!("trees n=20000 leaf_count=300"));
    round_trip(&spec!("trees n=20000 leaf_count=19700"));
}

#[test]
fn reach_with_ten_inner_vertices() {
    assert_reach_by_leaves(100_000, 99_990);
    round_trip(&spec!("trees n=100000 leaf_count=99990"));
}

#[test]
fn reach_with_ten_leaves() {
    assert_eq!(trees::leaves(&round_trip(&spec!("trees n=1000000 leaf_count=10")).1).len(), 10);
}

#[test]
fn reach_of_all_trees() {
    let (rank, member) = round_trip(&spec!("trees n=1000000"));
    let append = |value: u64, &digit: &i32| (value * 1_000_000 + digit as u64) % PRIME;
    assert_eq!(tree::theta_inverse(&member).unwrap().iter().fold(0, append), residue(&rank));
}

#[test]
fn reach_of_subsets_and_permutations() {
    assert!(round_trip(&spec!("subsets n=1000000 k=400000")).1.is_sorted());
    round_trip(&spec!("permutations n=1000000"));
}

#[test]
fn reach_by_degrees() {
    let degrees =
        trees::degrees(&spec!("trees n=1000000").open().sampler(1, 0).unwrap().draw().unwrap());
    assert!(
        trees::degrees(&round_trip(&spec!("trees n=1000000 degrees={}", listed(&degrees))).1)
            == degrees
    );
    round_trip(&spec!("trees n=1000000 degree_multiset={}", listed(&degrees)));
}

#[test]
fn a_cancel_in_the_middle_of_any_long_work_leaves_a_working_family() {
    let unranking = |spec: Spec| cancel_unranking(&spec, DEFAULT_MEMORY_LIMIT, 1);
    until_reports_midway(50_000, |n| unranking(spec!("permutations n={n}")));
    until_reports_midway(1500, |n| unranking(spec!("trees n={n} leaf_count={}", n / 3)));
    until_reports_midway(4000, |n| {
        let spec = spec!("set_partitions n={n} k={}", n / 2);
        cancel_at_each_report(|| spec.open(), |family| family, |family| family.count())
    });
}

#[test]
fn a_cancel_in_the_middle_of_many_rows_leaves_them_to_do_again() {
    until_reports_midway(40_000, cancel_listing);
    until_reports_midway(10_000, cancel_sampling);
    until_reports_midway(4000, cancel_batch);
}

#[test]
fn reach_under_a_constraint() {
    crate::constraints::assert_reaches(100_000);
}
