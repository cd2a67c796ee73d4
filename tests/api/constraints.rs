//! Phylogenies under a constraint, against a filter of all phylogenies and the order's definition.

use std::collections::{BTreeMap, BTreeSet};

use treerank::definition::{Definition, Value};
use treerank::{ErrorKind, Family, Number, newick};

use crate::assert_fails;
use crate::phylogenies::{KINDS, all_members, family, leaf_sets};

fn constrained(rooted: bool, binary: bool, constraint: &[i32]) -> Family {
    let mut definition = family(constraint.len().div_ceil(2), rooted, binary).definition().clone();
    definition.set("constraint", Value::Phylogeny(constraint.to_vec())).unwrap();
    definition.open().unwrap()
}

/// The forks of a constraint in preorder, each as the leaves of its children.
fn forks_in_preorder(clade: u32, clades: &[u32]) -> Vec<Vec<u32>> {
    if clade.count_ones() == 1 {
        return Vec::new();
    }
    let mut children: Vec<u32> = Vec::new();
    for leaf in (0..32).map(|leaf| 1 << leaf).filter(|leaf| clade & leaf != 0) {
        let inside = clades.iter().filter(|&&other| other & leaf != 0 && other < clade);
        let child = inside.copied().max().unwrap_or(leaf);
        if !children.contains(&child) {
            children.push(child);
        }
    }
    let below = children.iter().flat_map(|&child| forks_in_preorder(child, clades));
    [children.clone()].into_iter().chain(below).collect()
}

#[test]
fn members_are_the_trees_with_every_clade_in_the_order_of_their_digits() {
    for (rooted, binary) in KINDS {
        // For each number of leaves, the rank of each rooted phylogeny by its set of clades.
        let ranks = Vec::from_iter((1..=6).map(|n| {
            let members = all_members(&family(n, true, binary));
            BTreeMap::from_iter(
                members.iter().map(|tree| BTreeSet::from_iter(leaf_sets(tree))).zip(0..),
            )
        }));
        for n in 1..=6 {
            let all = all_members(&family(n, rooted, binary));
            let step = [1, 1, 1, 1, 5, 61][n - 1];
            for constraint in all_members(&family(n, rooted, false)).iter().step_by(step) {
                let clades = leaf_sets(constraint);
                let forks = forks_in_preorder(clades.iter().copied().max().unwrap_or(1), &clades);
                let digits = |tree: &Vec<i32>| {
                    let digit = |children: &Vec<u32>| {
                        let parts = |set: u32| {
                            (0..)
                                .zip(children)
                                .filter(|&(_, child)| set & child != 0)
                                .map(|(part, _)| 1 << part)
                                .sum::<u32>()
                        };
                        let inside = leaf_sets(tree)
                            .into_iter()
                            .filter(|set| set & !children.iter().sum::<u32>() == 0);
                        let shrunk = BTreeSet::from_iter(
                            inside.map(parts).filter(|set| set.count_ones() > 1),
                        );
                        ranks[children.len() - 1][&shrunk]
                    };
                    Vec::<usize>::from_iter(forks.iter().map(digit))
                };
                let (mut members, others): (Vec<_>, Vec<_>) = all
                    .iter()
                    .cloned()
                    .partition(|tree| clades.iter().all(|clade| leaf_sets(tree).contains(clade)));
                members.sort_by_cached_key(digits);

                let family = constrained(rooted, binary, constraint);
                assert_eq!(Family::open(&family.describe().unwrap()).unwrap(), family);
                assert_eq!(family.count(), Ok(members.len().into()));
                assert_eq!(all_members(&family), members, "{}", family.definition());
                for (rank, member) in members.iter().enumerate() {
                    assert_eq!(family.rank(member), Ok(rank.into()));
                    assert_eq!(&family.unrank(rank).unwrap(), member);
                }
                let middle = members.len() / 2;
                assert!(
                    family
                        .cursor(Number::from(middle)..)
                        .unwrap()
                        .eq(members[middle..].iter().cloned())
                );
                others.iter().step_by(step).for_each(|tree| assert_witness(&family, tree, &clades));
            }
        }
    }
}

/// The message names a, b and c, where the constraint has a clade with a and b but not c, and the
/// tree has none.
fn assert_witness(family: &Family, tree: &[i32], clades: &[u32]) {
    let error = family.check(tree).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotInFamily);
    let leaves = Vec::from_iter(error.to_string().chars().filter_map(|letter| letter.to_digit(10)));
    let (pair, outside) = (1 << leaves[0] | 1 << leaves[1], 1 << leaves[leaves.len() - 1]);
    let separates = |clade: &u32| clade & (pair | outside) == pair;
    assert!(clades.iter().any(separates) && !leaf_sets(tree).iter().any(separates), "{error}");
}

#[test]
fn the_known_values_hold() {
    let (given, written) = ([5, 6, 5, 6, 7, 8, 7, 8, -1], [6, 7, 6, 7, 8, -1, 5, 8, 5]);
    for (text, count, rank, written) in [
        ("rooted_phylogenies n=5 binary constraint=(0,(1,3,4),2)", 9u32, 2u32, written),
        ("rooted_phylogenies n=5 constraint=(0,(1,3,4),2)", 16, 2, written),
        (
            "unrooted_phylogenies n=5 binary constraint=(0,(1,3),2,4)",
            3,
            0,
            [-1, 6, 5, 6, 7, 0, 7, 5, -1],
        ),
    ] {
        let family = Family::open(text).unwrap();
        assert_eq!(family.describe().unwrap(), text);
        assert_eq!((family.count(), family.rank(&given)), (Ok(count.into()), Ok(rank.into())));
        assert_eq!(family.unrank(rank).unwrap(), written);
    }
}

#[test]
fn a_constraint_has_one_written_form() {
    for (given, written) in [
        (
            "rooted_phylogenies constraint = ( 2, ((4,3,1)) ,0 ); binary n=5",
            "rooted_phylogenies n=5 binary constraint=(0,(1,3,4),2)",
        ),
        (
            "unrooted_phylogenies n=5 constraint=((3,1),(4,2,0))",
            "unrooted_phylogenies n=5 constraint=(0,(1,3),2,4)",
        ),
        ("unrooted_phylogenies n=2 constraint=(1,0)", "unrooted_phylogenies n=2 constraint=(0,1)"),
        ("rooted_phylogenies n=1 constraint=(0)", "rooted_phylogenies n=1 constraint=0"),
    ] {
        assert_eq!(Family::open(given).unwrap().describe().unwrap(), written);
    }
}

#[test]
fn a_bad_constraint_is_refused_with_its_fault() {
    for (constraint, words) in [
        ("(0,(1,3),2)", "lacks leaf 4"),
        ("(0,(1,4),2)", "lacks leaf 3"),
        ("(0,(1,3,3),2,4)", "has leaf 3 twice"),
        ("(0,(1,3,5),2,4)", "has leaf 5, out of the range 0 to 4"),
        ("(5,(1,3),2,4)", "looks 1-based"),
        ("(0,(1,3),2,4", "nothing in place of `,` or `)`"),
        ("(0,(1:2,3),2,4)", "`:2,3),2,4)` in place of `,` or `)`"),
        ("(A,B)", "`A,B)` in place of a leaf's number"),
        ("(0,(),1,2,3,4)", "in place of a leaf's number"),
        ("(0,1,2,3,4))", "has `)` there"),
        ("", "nothing in place of a leaf's number"),
    ] {
        let family = Family::open(&format!("rooted_phylogenies n=5 constraint={constraint}"));
        assert_fails(family, ErrorKind::InvalidArgument, words);
    }
    let mut definition = Definition::parse("rooted_phylogenies n=2").unwrap();
    let set = definition.set("constraint", Value::Phylogeny(vec![2, -1, -1]));
    assert_fails(
        set,
        ErrorKind::InvalidArgument,
        "the constraint is not a phylogeny: vertices 1 and 2",
    );
}

#[test]
fn samples_are_uniform() {
    for (text, count) in [
        ("rooted_phylogenies n=7 constraint=(0,(1,3,4,(5,6)),2)", 104),
        ("unrooted_phylogenies n=8 binary constraint=(0,(1,3,4,7),2,5,6)", 225),
    ] {
        let (family, mut seen) = (Family::open(text).unwrap(), vec![0.0; count]);
        let mut sampler = family.sampler(1, 0).unwrap();
        for _ in 0..50 * count {
            let tree = sampler.draw().unwrap();
            assert_eq!(family.canonical(&tree).unwrap(), tree);
            seen[family.rank(&tree).unwrap().to_u64().unwrap() as usize] += 1.0;
        }
        let chi_square: f64 = seen.iter().map(|seen| (seen - 50.0) * (seen - 50.0) / 50.0).sum();
        assert!(
            (chi_square - count as f64).abs() < 4.0 * (2.0 * count as f64).sqrt(),
            "{chi_square}"
        );
    }
}

/// A caterpillar of forks with these numbers of children, in turn, on about `n` leaves.
fn caterpillar(n: usize, degrees: &[usize]) -> Vec<i32> {
    let (mut text, mut forks, mut leaves) = (String::from("0"), 0, 1);
    while leaves < n {
        let more = degrees[forks % degrees.len()] - 1;
        text.extend((leaves..leaves + more).map(|leaf| format!(",{leaf}")).chain([")".into()]));
        (forks, leaves) = (forks + 1, leaves + more);
    }
    newick::read_phylogeny(&("(".repeat(forks) + &text)).unwrap().0
}

pub fn assert_reaches(n: usize) {
    let every_degree = Vec::from_iter(2..=100);
    for (binary, degrees) in
        [(true, &[3][..]), (true, &[n]), (false, &every_degree), (false, &[100])]
    {
        let family = constrained(binary, binary, &caterpillar(n, degrees));
        let tree = family.sampler(1, 0).unwrap().draw().unwrap();
        let rank = family.rank(&tree).unwrap();
        let mut cursor = family.cursor(rank.clone()..).unwrap();
        assert_eq!(cursor.next(), Some(tree));
        assert_eq!(family.rank(&cursor.next().unwrap()), Ok(rank + 1u32));
    }
}

#[test]
fn long_ranks_follow_the_listing() {
    assert_reaches(600);
}
