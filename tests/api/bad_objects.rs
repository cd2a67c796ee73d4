//! Arrays that are no tree, subset, permutation or partition, or are not members.

use treerank::ErrorKind::{self, InvalidArgument, Malformed, NotInFamily};
use treerank::{Shape, tree};

use crate::support::model::Model;
use crate::support::random::Random;
use crate::support::spec::{Spec, spec};
use crate::{PAPER_TREE, assert_fails};

const ONE_BASED: &str = "looks 1-based";
const SELF_ROOT: &str = "point to itself";

/// Each way in refuses `object`, before and after the tables are built, and writes nothing.
#[track_caller]
fn assert_refused(spec: &Spec, object: &[i32], kind: ErrorKind, words: &str) {
    let (family, model) = (spec.open(), Model::new(spec));
    for _ in 0..2 {
        let mut rank = [0xA5; 8];
        assert_fails(family.check(object), kind, words);
        assert_fails(family.rank(object), kind, words);
        assert_fails(family.rank_into(object, &mut rank), kind, words);
        assert_eq!(rank, [0xA5; 8]);
        model.assert_round_trip(&family, &(&model.count / 3u32));
    }
}

const FAULTY_TREES: [([i32; 9], &str); 10] = [
    ([1, 2, 3, -1, 3, 3, 3, -5, 3], "vertices 3 and 7 both have no parent"),
    ([1, 0, 1, 6, 0, 0, 1, 6, 3], "there is no root"),
    ([-1, 0, 1, 6, 0, 0, 8, 6, 3], "vertex 3 is on a cycle"),
    ([5, 0, 1, 4, 3, -1, 1, 6, 3], "vertex 3 is on a cycle, so it never reaches the root, 5"),
    ([-1, 0, 1, 6, 4, 0, 1, 6, 3], "vertex 4 is its own parent"),
    ([-1, 0, 1, 6, 0, 9, 1, 6, 3], "vertex 5 has parent 9, out of the range 0 to 8"),
    ([-1, 0, 1, 6, 0, 0, 1, 6, i32::MAX], "vertex 8 has parent 2147483647"),
    ([0, 0, 1, 6, 0, 0, 1, 6, 3], SELF_ROOT),
    ([0, 1, 2, 7, 1, 1, 2, 7, 4], ONE_BASED),
    ([1, 1, 2, 7, 1, 1, 2, 7, 4], ONE_BASED),
];

#[test]
fn a_faulty_tree_is_named_in_every_tree_family() {
    let specs = Random::new(1).every_family(9, 5);
    for spec in specs.into_iter().filter(|spec| spec.labelled_shape() == Shape::UnrootedTree) {
        for (faulty, words) in FAULTY_TREES {
            assert_refused(&spec, &faulty, Malformed, words);
        }
        assert_refused(&spec, &[-1, 1, 2, 7, 1, 1, 2, 7, 4], Malformed, ONE_BASED);
    }
}

#[test]
fn a_faulty_forest_is_named_in_every_rooted_family() {
    let specs = Random::new(1).every_family(9, 5);
    for (faulty, words) in [
        ([1, 0, 1, 6, 0, 0, 1, 6, 3], "root"),
        ([-1, -1, 1, 6, 0, 0, 8, 6, 3], "vertex 3 is on a cycle"),
        ([-1, 0, -1, 6, 4, 0, 1, 6, 3], "vertex 4 is its own parent"),
        ([-1, 0, 1, 6, 0, 9, 1, 6, 3], "vertex 5 has parent 9, out of the range 0 to 8"),
        ([-1, 0, 1, 6, 0, 0, 1, 6, i32::MAX], "vertex 8 has parent 2147483647"),
        ([0, 0, 1, 6, 0, 0, 1, 6, 3], SELF_ROOT),
        ([0, 1, 2, 7, 1, 1, 2, 7, 4], ONE_BASED),
    ] {
        for spec in specs.iter().filter(|spec| spec.labelled_shape() == Shape::RootedForest) {
            assert_refused(spec, &faulty, Malformed, words);
        }
        assert_fails(tree::check_forest(&faulty), Malformed, words);
        assert_fails(tree::children(&faulty), Malformed, words);
    }
}

#[test]
fn a_forest_in_an_unrooted_family_is_pointed_to_forests() {
    for spec in Spec::around(&PAPER_TREE) {
        assert_refused(&spec, &FAULTY_TREES[0].0, Malformed, "forests");
    }
}

#[test]
fn a_member_of_a_neighbouring_family_is_told_how_it_differs() {
    // Vertex 3 has two children, and vertices 0 and 1 have one.
    let (forest, star) = ([3, -1, 3, -1, 1, 0], [4, 4, 4, 4, -1, 4]);
    let cases: [(_, _, &[&str]); 8] = [
        ("rooted_trees n=6", forest, &["2 roots", "1", "3"]),
        ("forests n=6 roots=3", forest, &["2 roots", "has 3"]),
        ("forests n=6 roots=2 leaf_count=4", forest, &["3 leaves", "has 4"]),
        ("forests n=6 roots=2 leaves=0,4,5", forest, &["vertex 0", "leaf"]),
        ("forests n=6 roots=2 children=1,1,0,1,1,0", forest, &["vertex 3", "2 children"]),
        ("forests n=6 roots=2 children_multiset=0^2,1^4", forest, &["this family has"]),
        ("forests n=6 roots=2 max_children=1", forest, &["vertex 3", "2 children"]),
        ("trees n=6 max_degree=4", star, &["vertex 4", "degree 5"]),
    ];
    for (definition, object, phrases) in cases {
        for words in phrases {
            assert_refused(&spec!("{definition}"), &object, NotInFamily, words);
        }
    }
}

#[test]
fn a_faulty_tree_is_named_in_every_conversion() {
    for (faulty, words) in FAULTY_TREES {
        for convert in [tree::theta_inverse, tree::to_prufer, tree::degrees] {
            assert_fails(convert(&faulty), Malformed, words);
        }
        assert_fails(tree::to_edges(&faulty), Malformed, words);
        let mut turned = faulty;
        assert_fails(tree::reroot(&mut turned, 2), Malformed, words);
        assert_eq!(turned, faulty);
    }
}

#[test]
fn no_hint_is_given_where_it_would_mislead() {
    let permutations = spec!("permutations n=3").open();
    for error in [
        tree::check(&[-1, 0, -1]).unwrap_err(),
        tree::check(&[-1, 2, 1, 0]).unwrap_err(),
        tree::check(&[-1, 0, 2, 0]).unwrap_err(),
        tree::from_prufer(4, &[0, 4]).unwrap_err(),
        tree::theta(4, &[1, 5]).unwrap_err(),
        permutations.check(&[0, 1, 3]).unwrap_err(),
    ] {
        let message = error.to_string();
        assert!(!message.contains(ONE_BASED) && !message.contains(SELF_ROOT), "{message}");
    }
}

#[test]
fn a_tree_outside_the_family_is_told_how_it_differs() {
    let [_, by_count, by_leaves, by_degrees, by_multiset] = &Spec::around(&PAPER_TREE);
    let (four_leaves, star) = ([-1, 0, 1, 6, 0, 4, 1, 6, 3], [-1, 0, 0, 0, 0, 0, 0, 0, 0]);
    let (other_leaves, other_degrees) =
        ([-1, 0, 1, 6, 0, 0, 1, 6, 2], [-1, 0, 1, 6, 0, 0, 1, 3, 3]);
    for (spec, tree, words) in [
        (by_count, four_leaves, "the tree has 4 leaves; this family has 5"),
        (by_count, star, "the tree has 8 leaves; this family has 5"),
        (by_leaves, four_leaves, "vertex 4 is a leaf in this family, but not in the tree"),
        (by_leaves, four_leaves, "the tree has 4 leaves; this family has 5"),
        (by_leaves, other_leaves, "vertex 2 is a leaf in this family, but not in the tree"),
        (by_leaves, star, "vertex 1 is a leaf in the tree, but not in this family"),
        (by_degrees, other_degrees, "vertex 3 has degree 3; in this family it has 2"),
        (by_multiset, star, "1 vertex of degree 8; this family has 0"),
        (by_multiset, four_leaves, "3 vertices of degree 2; this family has 1"),
    ] {
        assert_refused(spec, &tree, NotInFamily, words);
    }
}

#[test]
fn faulty_subsets_permutations_and_partitions_are_named() {
    let (subsets, permutations) = (&spec!("subsets n=6 k=4"), &spec!("permutations n=4"));
    let partitions = &spec!("set_partitions n=4 k=2");
    for (spec, object, kind, words) in [
        (subsets, [0, 6, 2, 3], Malformed, "entry 1 of the subset is 6, out of the range 0 to 5"),
        (subsets, [0, 1, -1, 3], Malformed, "entry 2 of the subset is -1"),
        (subsets, [0, 5, 2, 5], Malformed, "5 is repeated in the subset, at entries 1 and 3"),
        (subsets, [1, 2, 3, 6], Malformed, ONE_BASED),
        (permutations, [0, 1, 2, i32::MIN], Malformed, "entry 3 of the permutation"),
        (permutations, [2, 1, 2, 0], Malformed, "at entries 0 and 2"),
        (permutations, [4, 1, 2, 3], Malformed, ONE_BASED),
        (partitions, [0, 1, -3, 0], Malformed, "item 2 has the negative block label -3"),
        (partitions, [7, 7, 7, 7], NotInFamily, "has 1 block; this family has 2"),
        (partitions, [0, i32::MAX, 4, 0], NotInFamily, "has 3 blocks; this family has 2"),
    ] {
        assert_refused(spec, &object, kind, words);
    }
}

#[test]
fn a_wrong_length_is_named_in_every_family() {
    let random = &mut Random::new(1);
    for spec in random.every_family(9, 5) {
        let member = random.member(&spec);
        for length in [0, member.len() - 1, member.len() + 1] {
            let mut object = member.clone();
            object.resize(length, 0);
            let words =
                format!("length {length}; this family's objects have length {}", member.len());
            assert_refused(&spec, &object, InvalidArgument, &words);
            assert_fails(spec.open().unrank_into(0u8, &mut object), InvalidArgument, &words);
        }
    }
}

#[test]
fn faulty_codes_and_edges_are_named() {
    for convert in [tree::theta, tree::from_prufer] {
        assert_fails(convert(5, &[0, 5, 1]), Malformed, "is 5, out of the range 0 to 4");
        assert_fails(convert(5, &[0, 1, -1]), Malformed, "entry 2 of");
        assert_fails(convert(5, &[1, 5, 2]), Malformed, ONE_BASED);
        assert_fails(convert(5, &[0, 1]), InvalidArgument, "length 2; 5 vertices need 3");
        assert_fails(convert(1, &[0]), InvalidArgument, "length 1");
    }
    for (edges, words) in [
        ([[0, 1], [1, 2], [2, 4]], "edge 2 joins 2 and 4, out of the range 0 to 3"),
        ([[0, 1], [-1, 2], [2, 3]], "edge 1 joins -1 and 2"),
        ([[1, 2], [2, 3], [3, 4]], ONE_BASED),
        ([[0, 1], [2, 2], [2, 3]], "edge 1 is a loop"),
        ([[0, 1], [1, 0], [2, 3]], "edge 1, between 1 and 0"),
        ([[1, 2], [2, 3], [3, 1]], "edge 2, between 3 and 1"),
    ] {
        assert_fails(tree::from_edges(&edges), Malformed, words);
    }
}
