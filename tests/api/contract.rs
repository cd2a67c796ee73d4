//! The values that the contract states, which include the paper's examples.

use treerank::{DEFAULT_MEMORY_LIMIT, Family, MAX_SIZE, Result, tree};

use crate::PAPER_TREE;

const LEAVES: [i32; 5] = [2, 4, 5, 7, 8];
const DEGREES: [i32; 9] = [3, 3, 1, 2, 1, 1, 3, 1, 1];

#[track_caller]
fn assert_has(family: Result<Family>, count: u32, rank: u32, object: &[i32]) {
    let family = family.unwrap();
    assert_eq!(family.count(), Ok(count.into()));
    assert_eq!(family.rank(object), Ok(rank.into()));
    assert_eq!(family.unrank(rank).unwrap(), object);
}

#[test]
fn the_papers_tree_has_its_code_and_degrees() {
    assert_eq!(tree::theta_inverse(&PAPER_TREE).unwrap(), [1, 1, 6, 0, 0, 3, 6]);
    assert_eq!(tree::degrees(&PAPER_TREE).unwrap(), DEGREES);
}

/// The paper misprints them as 918,096 and 2,496.
#[test]
fn the_papers_tree_has_the_corrected_ranks() {
    assert_has(Family::trees_with_leaf_count(9, 5), 1_058_400, 920_196, &PAPER_TREE);
    assert_has(Family::trees_with_leaves(9, &LEAVES), 8400, 4596, &PAPER_TREE);
}

#[test]
fn the_papers_unranking_examples_hold() {
    let by_count = [-1, 5, 3, 5, 7, 7, 4, 0, 5];
    assert_has(Family::trees_with_leaf_count(9, 5), 1_058_400, 600_000, &by_count);
    assert_has(Family::trees_with_leaves(9, &LEAVES), 8400, 6000, &[-1, 6, 6, 0, 0, 1, 3, 3, 6]);
}

#[test]
fn the_other_known_values_hold() {
    assert_has(Family::trees(9), 4_782_969, 629_889, &PAPER_TREE);
    assert_has(Family::trees_with_degrees(&DEGREES), 630, 271, &PAPER_TREE);
    assert_has(Family::trees_with_degree_multiset(&DEGREES), 317_520, 276_211, &PAPER_TREE);
    assert_has(Family::set_partitions(8, 4), 1701, 487, &[0, 1, 0, 2, 0, 3, 1, 2]);
    assert_has(Family::set_partitions(8, 4), 1701, 1000, &[0, 1, 2, 0, 2, 0, 3, 3]);
    assert_has(Family::subsets(9, 5), 126, 109, &LEAVES);
    assert_has(Family::subsets(9, 5), 126, 71, &[0, 1, 2, 6, 8]);
}

#[test]
fn leaves_and_multisets_may_come_in_any_order() {
    assert_has(Family::trees_with_leaves(9, &[8, 2, 7, 4, 5]), 8400, 4596, &PAPER_TREE);
    let degrees = [1, 3, 1, 1, 3, 2, 1, 1, 3];
    assert_has(Family::trees_with_degree_multiset(&degrees), 317_520, 276_211, &PAPER_TREE);
}

#[test]
fn the_rank_size_holds_the_count_and_output_fills_the_buffer() {
    for (count, size) in [(0, 1), (1, 1), (255, 1), (256, 2), (65_535, 2), (65_536, 3)] {
        assert_eq!(Family::subsets(count, 1).unwrap().rank_size(), Ok(size), "{count}");
    }
    let family = Family::trees_with_leaf_count(9, 5).unwrap();
    for size in 3..40 {
        let mut rank = vec![0xA5; size];
        family.rank_into(&PAPER_TREE, &mut rank).unwrap();
        assert_eq!(rank, [vec![0; size - 3], vec![0x0E, 0x0A, 0x84]].concat());
    }
}

#[test]
fn the_stated_limits_hold() {
    assert_eq!((DEFAULT_MEMORY_LIMIT, MAX_SIZE), (268_435_456, 100_000_000));
    assert_has(Family::subsets(MAX_SIZE, 1), 100_000_000, 99_999_999, &[99_999_999]);
}
