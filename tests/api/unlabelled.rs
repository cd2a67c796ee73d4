//! Unlabelled and ordered trees against brute force, published counts, formulas and nauty.

use std::collections::BTreeMap;
use std::process::Command;

use num_bigint::BigUint;
use treerank::ErrorKind::{NotInFamily, TooLarge};
use treerank::{Family, Number};

use crate::assert_fails;
use crate::brute_force::assert_family_is;
use crate::support::model::unlabelled::{multiset_rank, multisets};
use crate::support::random::Random;
use crate::support::spec::{Spec, spec};
use crate::support::{big, listed, number, sorted, trees};

/// Every ordered tree on `n` vertices, numbered in preorder.
fn all_ordered(n: usize) -> Vec<Vec<i32>> {
    let longer = |tree: &Vec<i32>| {
        let parents = trees::path_up(tree, tree.len() as i32 - 1);
        Vec::from_iter(parents.map(|parent| [&tree[..], &[parent]].concat()))
    };
    (1..n).fold(vec![vec![-1]], |all, _| all.iter().flat_map(longer).collect())
}

/// Sorts the members among `candidates` by the contract's words, which use no count.
fn assert_unlabelled_family(spec: &Spec, candidates: &[Vec<i32>]) {
    let (family, mut members) = (spec.open(), BTreeMap::new());
    for candidate in candidates {
        let written = spec.written(candidate);
        assert_eq!(family.canonical(candidate).map_err(|error| error.kind()), written, "{spec:?}");
        members.extend(written.map(|tree| (spec.unlabelled_rules().read(&tree), tree)));
    }
    assert_family_is(spec, &Vec::from_iter(members.into_values()));
}

#[test]
fn trees_up_to_nine_vertices_under_every_condition() {
    for n in 1..=9 {
        let mut all = all_ordered(n);
        all.sort_by_key(|tree| trees::children(tree));
        let conditions = |bound: &str| {
            let each = (0..=n).flat_map(|k| [format!("leaf_count={k}"), format!("{bound}={k}")]);
            Vec::from_iter(each.chain([String::new()]))
        };
        for (name, bound) in [("trees", "max_degree"), ("rooted_trees", "max_children")] {
            for condition in conditions(bound) {
                assert_unlabelled_family(&spec!("unlabelled_{name} n={n} {condition}"), &all);
            }
        }
        let multiset = |tree: &Vec<i32>| sorted(&trees::children(tree));
        let multisets =
            all.iter().map(|tree| format!("children_multiset={}", listed(&multiset(tree))));
        let mut conditions = sorted(&[conditions("max_children"), multisets.collect()].concat());
        conditions.dedup();
        for spec in conditions.iter().map(|condition| spec!("ordered_trees n={n} {condition}")) {
            let members = all.iter().filter(|tree| spec.written(tree).is_ok());
            assert_family_is(&spec, &Vec::from_iter(members));
        }
    }
}

#[test]
fn phylogenies_up_to_seven_leaves() {
    for n in 1..=7 {
        // Among them is every shape.
        let labelled = Vec::from_iter(spec!("rooted_phylogenies n={n}").open().cursor(..).unwrap());
        let some = Vec::from_iter(labelled.into_iter().step_by(if n == 7 { 3 } else { 1 }));
        for (root, flag) in
            [("rooted", ""), ("rooted", "binary"), ("unrooted", ""), ("unrooted", "binary")]
        {
            assert_unlabelled_family(&spec!("unlabelled_{root}_phylogenies n={n} {flag}"), &some);
        }
    }
}

#[test]
fn a_shape_gives_the_canonical_form_of_its_family() {
    let random = &mut Random::new(1);
    for name in ["trees", "rooted_trees", "rooted_phylogenies", "unrooted_phylogenies"] {
        for spec in [spec!("unlabelled_{name} n=40"), spec!("ordered_trees n=40")] {
            let member = random.member(&spec);
            let mut object = random.respelt(&spec, &member);
            spec.shape().canonicalize(&mut object).unwrap();
            assert_eq!(object, member, "{spec:?}");
        }
    }
}

#[test]
fn the_counts_are_those_of_the_oeis() {
    let sequences: [(&str, &str, [u64; 20]); 5] = [
        (
            "A000055",
            "trees",
            [
                1, 1, 1, 2, 3, 6, 11, 23, 47, 106, 235, 551, 1301, 3159, 7741, 19320, 48629,
                123867, 317955, 823065,
            ],
        ),
        (
            "A000081",
            "rooted_trees",
            [
                1, 1, 2, 4, 9, 20, 48, 115, 286, 719, 1842, 4766, 12486, 32973, 87811, 235381,
                634847, 1721159, 4688676, 12826228,
            ],
        ),
        (
            "A000602",
            "trees max_degree=4",
            [
                1, 1, 1, 2, 3, 5, 9, 18, 35, 75, 159, 355, 802, 1858, 4347, 10359, 24894, 60523,
                148284, 366319,
            ],
        ),
        (
            "A001190",
            "rooted_phylogenies binary",
            [
                1, 1, 1, 2, 3, 6, 11, 23, 46, 98, 207, 451, 983, 2179, 4850, 10905, 24631, 56011,
                127912, 293547,
            ],
        ),
        (
            "A000669",
            "rooted_phylogenies",
            [
                1, 1, 2, 5, 12, 33, 90, 261, 766, 2312, 7068, 21965, 68954, 218751, 699534,
                2253676, 7305788, 23816743, 78023602, 256738751,
            ],
        ),
    ];
    for (name, family, counts) in sequences {
        for (n, count) in (1..).zip(counts) {
            // The other spelling opens the same families.
            assert_eq!(
                spec!("Unlabeled-{family} n={n}").open().count(),
                Ok(count.into()),
                "{name}"
            );
        }
    }
    // Row 8 of A001263, Narayana's triangle.
    for (leaves, count) in (1..).zip([1u32, 28, 196, 490, 490, 196, 28, 1]) {
        assert_eq!(spec!("ordered_trees n=9 leaf_count={leaves}").open().count(), Ok(count.into()));
    }
}

/// G. W. Furnas, *The generation of random, binary unordered trees*, Journal of Classification 1
/// (1984). Returns the leaves and the rank less one.
fn furnas(vertex: i32, parents: &[i32], shapes: &[BigUint]) -> (usize, BigUint) {
    let children = trees::places_of(vertex, parents);
    let keys =
        sorted(&Vec::from_iter(children.iter().map(|&child| furnas(child, parents, shapes))));
    let [(left, a), (right, b)] = &keys[..] else { return (1, BigUint::ZERO) };
    let n = left + right;
    let lopsided: BigUint = (1..*left).map(|size| &shapes[size] * &shapes[n - size]).sum();
    let repeats = if left == right { a * (a + 1u32) / 2u32 } else { BigUint::ZERO };
    (n, lopsided + a * &shapes[*right] + b - repeats)
}

#[test]
fn rooted_binary_phylogenies_have_the_ranks_of_furnas() {
    let mut shapes = vec![BigUint::ZERO, BigUint::ONE];
    for n in 2..=256usize {
        let equal = if n % 2 == 0 { multisets(&shapes[n / 2], 2) } else { BigUint::ZERO };
        shapes.push((1..n.div_ceil(2)).fold(equal, |sum, k| sum + &shapes[k] * &shapes[n - k]));
    }
    let random = &mut Random::new(2);
    for n in [9, 16, 64, 200, 256] {
        let family = spec!("unlabelled_rooted_phylogenies n={n} binary").open();
        assert_eq!(big(&family.count().unwrap()), shapes[n]);
        // The last trees are the balanced ones, with equal siblings at every level.
        let last = (1..20u32).map(|back| &shapes[n] - back);
        for rank in last.chain((0..20).map(|_| random.rank(&shapes[n]))) {
            let tree = family.unrank(number(&rank)).unwrap();
            assert_eq!(furnas(n as i32, &tree, &shapes).1, rank);
            assert_eq!(big(&family.rank(&tree).unwrap()), rank);
        }
    }
}

/// A new root, with these branches.
fn joined(branches: &[Vec<i32>]) -> Vec<i32> {
    let mut tree = vec![-1];
    for branch in branches {
        let first = tree.len() as i32;
        tree.extend(branch.iter().map(|&parent| if parent < 0 { 0 } else { first + parent }));
    }
    tree
}

/// Two halves, or several siblings, of one size: all equal, some equal, and one rank apart.
#[test]
fn equal_halves_and_equal_siblings_rank_as_multisets() {
    let random = &mut Random::new(3);
    for (size, copies) in [(5, 2), (13, 2), (17, 2), (100, 2), (6, 7), (12, 3), (50, 4), (90, 3)] {
        let branches = spec!("unlabelled_rooted_trees n={size}").open();
        let things = big(&branches.count().unwrap());
        let spec = spec!("unlabelled_trees n={}", size * copies + usize::from(copies > 2));
        let tree = |ranks: &[BigUint]| {
            let parts =
                Vec::from_iter(ranks.iter().map(|rank| branches.unrank(number(rank)).unwrap()));
            let whole = joined(&parts);
            match copies {
                2 => Vec::from_iter(
                    [-1].into_iter().chain(whole[2..].iter().map(|up| (up - 1).max(0))),
                ),
                _ => whole,
            }
        };
        let family = spec.open();
        let first = big(&family.rank(&tree(&vec![BigUint::ZERO; copies])).unwrap());
        assert_eq!(first == BigUint::ZERO, copies == 2);
        for _ in 0..12 {
            let (near, other) = (random.rank(&(&things - 1u32)), random.rank(&things));
            let pool = [near.clone(), near.clone(), near + 1u32, other, &things - 1u32];
            let ranks = sorted(&Vec::from_iter((0..copies).map(|_| pool[random.below(5)].clone())));
            let (member, rank) = (tree(&ranks), number(&(&first + multiset_rank(&things, &ranks))));
            assert_eq!(family.rank(&random.respelt(&spec, &member)).as_ref(), Ok(&rank));
            assert_eq!(family.unrank(&rank).as_ref(), Ok(&member));
            let mut cursor = family.cursor(rank.clone()..).unwrap();
            (0..3u32).for_each(|step| assert_eq!(cursor.next(), family.unrank(&rank + step).ok()));
        }
    }
}

/// Long enough that runs of every length end, at sizes on both sides of the vector stores.
#[test]
fn long_listings_give_each_rank_in_turn() {
    let random = &mut Random::new(4);
    for definition in [
        "trees n=15",
        "trees n=16",
        "trees n=22 max_degree=3",
        "trees n=30 max_degree=4",
        "trees n=32",
        "trees n=34 max_degree=3",
        "rooted_trees n=17",
        "trees n=20 leaf_count=9",
        "unrooted_phylogenies n=14",
    ] {
        let family = spec!("unlabelled_{definition}").open();
        let count = family.count().unwrap().to_u64().unwrap() as usize;
        for first in [0, random.below(count), count.saturating_sub(5000)] {
            let (mut objects, length) = (vec![0; 10_000 * family.length()], family.length());
            let rows = family.cursor(Number::from(first)..).unwrap().fill(&mut objects, 10_000);
            assert_eq!(rows, Ok(10_000.min(count - first)));
            for (object, rank) in objects.chunks(length).zip(first..count) {
                assert_eq!(object, family.unrank(rank).unwrap(), "{rank} in {definition}");
            }
        }
    }
}

#[test]
fn a_thin_family_lists_its_first_tree_with_no_table() {
    for name in ["trees", "rooted_trees"] {
        for leaves in [2, 3, 998, 999] {
            let family = spec!("unlabelled_{name} n=1000 leaf_count={leaves}").open_with(0, 1);
            let first = Vec::from_iter(family.cursor(..Number::ONE).unwrap());
            assert_eq!((first.len(), family.canonical(&first[0]).as_ref()), (1, Ok(&first[0])));
        }
    }
}

#[test]
fn a_tree_outside_the_family_is_named() {
    let star = [-1, 0, 0, 0, 0];
    for (definition, object, words) in [
        ("unlabelled_trees n=5 max_degree=3", &star[..], "vertex 0 has degree 4"),
        ("unlabelled_rooted_trees n=5 leaf_count=2", &star, "has 4 leaves; this family has 2"),
        ("unlabelled_rooted_trees n=5", &[-1, 0, -1, 0, 0], "root"),
        ("ordered_trees n=5 max_children=2", &star, "vertex 0 has 4 children"),
        ("unlabelled_rooted_phylogenies n=3 binary", &[4, 4, 4, -1, -1], "vertex 4 has three"),
        (
            "unlabelled_unrooted_phylogenies n=4 binary",
            &[5, 5, 5, 5, -1, -1, -1],
            "four neighbours",
        ),
    ] {
        assert_fails(Family::open(definition).unwrap().canonical(object), NotInFamily, words);
    }
}

#[test]
fn past_the_reach_a_call_is_refused_with_its_cause() {
    for definition in [
        "unlabelled_trees n=3000",
        "unlabelled_trees n=1000000 max_degree=500000",
        "unlabelled_rooted_trees n=200 leaf_count=80",
        "unlabelled_trees n=1000000 leaf_count=400000",
        "unlabelled_rooted_phylogenies n=2500 binary",
        "ordered_trees n=2000 max_children=3",
        "ordered_trees n=10000000",
    ] {
        assert_fails(Family::open(definition).unwrap().unrank(1u8), TooLarge, "limit");
    }
    assert_fails(spec!("unlabelled_trees n=1000000").open().count(), TooLarge, "time limit");
    let drawn = spec!("unlabelled_trees n=5000 max_degree=4").open().sampler(1, 0).unwrap().draw();
    assert_fails(drawn, TooLarge, "draws by unranking");
}

/// Runs nauty's `gentreeg`, which writes parent arrays from 1.
#[test]
#[ignore = "needs nauty; `make test-nauty` runs it"]
fn the_trees_of_nauty_take_every_rank_once() {
    let random = &mut Random::new(5);
    for (n, bound) in
        (2..=17).map(|n| (n, None)).chain([(22, Some(3)), (18, Some(4)), (15, Some(6))])
    {
        let arguments = [format!("-pqD{}", bound.unwrap_or(n)), n.to_string()];
        let run = |name| Command::new(name).args(&arguments).output();
        let output =
            run("nauty-gentreeg").or_else(|_| run("gentreeg")).expect("nauty is installed");
        let condition = bound.map_or(String::new(), |bound| format!("max_degree={bound}"));
        let spec = spec!("unlabelled_trees n={n} {condition}");
        let mut ranks = BTreeMap::<String, (Family, Vec<Number>)>::new();
        for line in String::from_utf8(output.stdout).unwrap().lines() {
            let tree =
                Vec::from_iter(line.split_whitespace().map(|up| up.parse::<i32>().unwrap() - 1));
            let by_leaves =
                format!("unlabelled_trees n={n} leaf_count={}", trees::leaves(&tree).len());
            for text in [spec.text.clone()].into_iter().chain(bound.is_none().then_some(by_leaves))
            {
                let open = |text: &String| (Family::open(text).unwrap(), Vec::new());
                let (family, ranks) = ranks.entry(text).or_insert_with_key(open);
                ranks.push(family.rank(&random.respelt(&spec, &tree)).unwrap());
            }
        }
        assert!(ranks.contains_key(&spec.text), "gentreeg wrote nothing for {arguments:?}");
        for (text, (family, ranks)) in ranks {
            let count = family.count().unwrap().to_u64().unwrap();
            assert!(sorted(&ranks).into_iter().eq((0..count).map(Number::from)), "{text}");
        }
    }
}

mod large {
    use super::*;

    /// Takes a random rank there and back at the default limit, and checks it by a step.
    fn round_trip(definition: &str) {
        let family = Family::open(definition).unwrap();
        let rank = number(&Random::new(6).rank(&big(&family.count().unwrap())));
        let next = family.cursor(rank.clone()..).unwrap().nth(1).unwrap();
        assert!(family.rank(&next).unwrap() == rank + 1u32, "{definition}");
        // The table's last tree is the last that a step finds, so the two agree with the count.
        let last = family.count().unwrap() - 1u32;
        assert_eq!(family.cursor(last..).unwrap().count(), 1, "{definition}");
    }

    #[test]
    fn reach_of_unlabelled_ranks() {
        for (name, bound) in [("trees", "max_degree"), ("rooted_trees", "max_children")] {
            round_trip(&format!("unlabelled_{name} n=1000"));
            round_trip(&format!("unlabelled_{name} n=1000 {bound}=4"));
            round_trip(&format!("unlabelled_{name} n=300 {bound}=298"));
            round_trip(&format!("unlabelled_{name} n=100 leaf_count=50"));
        }
        round_trip("unlabelled_rooted_phylogenies n=1000");
        round_trip("unlabelled_unrooted_phylogenies n=1000 binary");
    }

    /// Otter's asymptotic formula, c·αⁿ/n^(5/2), is off by about one part in 2n.
    #[test]
    fn reach_of_unlabelled_counts() {
        let count = big(&spec!("unlabelled_trees n=5000").open().count().unwrap());
        let dropped = count.bits() - 60;
        let log2 = (u64::try_from(count >> dropped).unwrap() as f64).log2() + dropped as f64;
        let otter = 0.534_949_606f64.log2() + 5000.0 * 2.955_765_285_652f64.log2();
        assert!((log2 - otter + 2.5 * 5000f64.log2()).abs() < 1e-3, "{log2}");
    }

    #[test]
    fn reach_of_ordered_ranks() {
        round_trip("ordered_trees n=1000 max_children=500");
        let family = spec!("ordered_trees n=100000").open();
        let tree = family.sampler(1, 0).unwrap().draw().unwrap();
        assert!(family.unrank(family.rank(&tree).unwrap()).unwrap() == tree);
    }

    /// The first trees are paths and caterpillars, on which recursion would overflow the stack.
    #[test]
    fn reach_of_listing_and_canonical_forms() {
        let random = &mut Random::new(7);
        for kind in [
            "unlabelled_trees",
            "unlabelled_trees leaf_count=400000",
            "unlabelled_rooted_trees max_children=3",
            "unlabelled_rooted_phylogenies binary",
            "unlabelled_unrooted_phylogenies",
            "ordered_trees",
            "ordered_trees leaf_count=400000",
            "ordered_trees max_children=2",
        ] {
            let spec = spec!("{kind} n=1000000");
            let family = spec.open_with(0, 1);
            let mut members = Vec::from_iter(family.cursor(..Number::from(3u8)).unwrap());
            assert!(members.len() == 3 && members[0] != members[1] && members[1] != members[2]);
            members.drain(..2);
            members.extend(family.sampler(1, 0).unwrap().draw());
            assert_eq!(
                members.len() == 2,
                kind == "unlabelled_trees" || kind.starts_with("ordered")
            );
            for member in members {
                assert!(
                    family.canonical(&random.respelt(&spec, &member)).unwrap() == member,
                    "{kind}"
                );
            }
        }
    }
}
