//! Every object of a small size, sorted by the contract's definition of the order.

use std::collections::{BTreeMap, HashMap};

use treerank::{ErrorKind, Number};

use crate::support::model::Model;
use crate::support::model::words::{multiplicities, word_of};
use crate::support::random::Random;
use crate::support::spec::{Spec, spec};
use crate::support::{
    blocks_by_value, by_first_use, distinct, listed, listed_edges, picks, sorted, trees,
};

/// Every array of `length` entries from `low` up to `end`, in lexicographic order.
pub fn arrays(length: usize, low: i32, end: i32) -> impl Iterator<Item = Vec<i32>> {
    let first = (length == 0 || low < end).then(|| vec![low; length]);
    std::iter::successors(first, move |array| {
        let place = array.iter().rposition(|&entry| entry + 1 < end)?;
        let mut next = array.clone();
        next[place] += 1;
        next[place + 1..].fill(low);
        Some(next)
    })
}

fn all_trees(n: usize) -> Vec<Vec<i32>> {
    let candidates = arrays(n - 1, 0, n as i32).map(|parents| [&[-1], &parents[..]].concat());
    candidates.filter(|parents| trees::is_tree(parents)).collect()
}

/// Subsets of one size compare by their largest members first.
fn colexicographic(members: Vec<i32>) -> Vec<i32> {
    members.into_iter().rev().collect()
}

fn arrangement(word: &[i32]) -> Vec<i32> {
    picks(word).into_iter().flat_map(colexicographic).collect()
}

/// The keys of the conditions on trees, and on forests. The first stands for no condition.
const CONDITIONS: [[&str; 2]; 6] = [
    ["", ""],
    ["leaf_count", "leaf_count"],
    ["leaves", "leaves"],
    ["degrees", "children"],
    ["degree_multiset", "children_multiset"],
    ["max_degree", "max_children"],
];

/// What sorts a word under a condition, by its key on trees. No count and no rank goes into it.
fn sort_key(condition: &str, word: &[i32], times: &[i32]) -> Vec<i32> {
    let by_leaves = || [blocks_by_value(word), by_first_use(word)].concat();
    match condition {
        "leaf_count" => [colexicographic(trees::places_of(0, times)), by_leaves()].concat(),
        "leaves" => by_leaves(),
        "degrees" => arrangement(word),
        "degree_multiset" => [arrangement(times), arrangement(word)].concat(),
        "max_degree" => {
            let mut picks = picks(word).into_iter().map(colexicographic);
            let places = |&times: &i32| {
                [times].into_iter().chain(if times > 0 {
                    picks.next().unwrap()
                } else {
                    Vec::new()
                })
            };
            times.iter().flat_map(places).collect()
        }
        _ => word.to_vec(),
    }
}

/// The values of a condition that a word meets. A vertex occurs its degree less `leaf_degree` times.
fn values_met(condition: &str, times: &[i32], leaf_degree: i32) -> Vec<Vec<i32>> {
    let degrees = Vec::from_iter(times.iter().map(|times| times + leaf_degree));
    match condition {
        "leaf_count" => vec![vec![trees::places_of(0, times).len() as i32]],
        "leaves" => vec![trees::places_of(0, times)],
        "degrees" => vec![degrees],
        "degree_multiset" => vec![sorted(&degrees)],
        "max_degree" => {
            (*degrees.iter().max().unwrap()..times.len() as i32).map(|most| vec![most]).collect()
        }
        _ => vec![Vec::new()],
    }
}

/// Values of a condition whether or not anything meets them. Where nothing does, the family is empty.
fn values_to_try(condition: &str, n: usize) -> Vec<Vec<i32>> {
    match condition {
        "leaf_count" => arrays(1, 0, n as i32 + 2).collect(),
        "max_degree" => arrays(1, 0, n as i32).collect(),
        "leaves" => all_subsets(n),
        "degrees" if n <= 4 => arrays(n, 0, n as i32 + 1).collect(),
        "degree_multiset" if n <= 4 => {
            arrays(n, 0, n as i32 + 1).filter(|all| all.is_sorted()).collect()
        }
        "" => vec![Vec::new()],
        _ => Vec::new(),
    }
}

/// Checks the family `whole`, whose members are `all`, and what each condition makes of it.
fn assert_every_condition(whole: &Spec, all: &[Vec<i32>]) {
    let (n, leaf_degree) = (whole.n(), whole.leaf_degree());
    let with_word = |member| {
        let (word, marks) = word_of(whole, member);
        (member, multiplicities(n, &word), word, colexicographic(marks))
    };
    let mut all = Vec::from_iter(all.iter().map(Vec::as_slice).map(with_word));
    for keys @ [condition, _] in CONDITIONS {
        all.sort_by_cached_key(|(_, times, word, marks)| {
            [&marks[..], &sort_key(condition, word, times)].concat()
        });
        let mut families: HashMap<_, Vec<_>> =
            values_to_try(condition, n).into_iter().map(|value| (value, Vec::new())).collect();
        for (member, times, ..) in &all {
            for value in values_met(condition, times, leaf_degree) {
                families.entry(value).or_default().push(*member);
            }
        }
        for (value, members) in families {
            let spec = match keys[1 - leaf_degree as usize] {
                "" => whole.clone(),
                key => spec!("{} {key}={}", whole.text, listed(&value)),
            };
            assert_family_is(&spec, &members);
        }
    }
}

pub fn assert_family_is(spec: &Spec, members: &[impl AsRef<[i32]>]) {
    let (family, model, length) = (spec.open(), Model::new(spec), spec.length());
    assert_eq!(family.count(), Ok(members.len().into()), "{spec:?}");
    assert_eq!(model.count, members.len().into(), "the model of {spec:?}");
    assert_eq!((family.is_empty(), family.length()), (members.is_empty(), length), "{spec:?}");
    let (mut unranked, mut listed) = (vec![7; length], vec![7; (members.len() + 1) * length]);
    let written = family.cursor(..).unwrap().fill(&mut listed, members.len() + 1);
    assert_eq!(written, Ok(members.len()), "listing {spec:?}");
    for (rank, member) in members.iter().map(AsRef::as_ref).enumerate() {
        assert_eq!(family.rank(member), Ok(Number::from(rank)), "{member:?} in {spec:?}");
        family.unrank_into(rank, &mut unranked).unwrap();
        assert_eq!(unranked, member, "rank {rank} in {spec:?}");
        assert_eq!(&listed[rank * length..][..length], member, "row {rank} of {spec:?}");
    }
    assert_eq!(family.unrank(members.len()).unwrap_err().kind(), ErrorKind::RankOutOfRange);
    // The other tests lean on the model, so it answers to brute force too.
    for (rank, member) in members.iter().enumerate().step_by(members.len() / 20 + 3) {
        model.assert_is_at(member.as_ref(), &rank.into());
    }
}

fn all_subsets(n: usize) -> Vec<Vec<i32>> {
    let members = |mask: u32| (0..n as i32).filter(|member| mask >> member & 1 == 1).collect();
    (0..1 << n).map(members).collect()
}

fn assert_tree_families(n: usize) {
    let all = all_trees(n);
    let from_codes = Vec::from_iter(arrays(n - 2, 0, n as i32).map(|code| trees::theta(&code)));
    assert!(sorted(&from_codes) == all, "Θ is not onto the trees on {n} vertices");
    assert_every_condition(&spec!("trees n={n}"), &all);
}

#[test]
fn trees_up_to_seven_vertices_under_every_condition() {
    (2..=7).for_each(assert_tree_families);
}

/// It has no code, and unlike the vertices that a code lacks, its vertex is no leaf.
#[test]
fn the_tree_on_one_vertex_under_every_condition() {
    for (conditions, members) in [
        ("leaf_count=0 leaves= degrees=0 degree_multiset=0 max_degree=0 max_degree=5", &[[-1]][..]),
        ("leaf_count=1 leaf_count=2 leaves=0 degrees=1 degree_multiset=1", &[]),
    ] {
        for condition in conditions.split(' ') {
            assert_family_is(&spec!("trees n=1 {condition}"), members);
        }
    }
}

#[test]
fn forests_up_to_seven_vertices_under_every_condition() {
    for n in 1..=7 {
        let whole = spec!("forests n={n}");
        let mut all = Vec::from_iter(arrays(n, -1, n as i32).filter(|all| trees::is_forest(all)));
        all.sort_by_cached_key(|forest| word_of(&whole, forest));
        assert_family_is(&whole, &all);
        let mut by_roots = BTreeMap::from([(0, Vec::new()), (n + 1, Vec::new())]);
        all.into_iter()
            .for_each(|forest| by_roots.entry(trees::roots(&forest)).or_default().push(forest));
        for (roots, forests) in by_roots {
            assert_every_condition(&spec!("forests n={n} roots={roots}"), &forests);
        }
    }
}

#[test]
fn spanning_trees_of_graphs_up_to_seven_vertices() {
    let random = &mut Random::new(1);
    for n in 1..=7 {
        let all = all_trees(n);
        for edges in (0..n * n).step_by(3) {
            let graph =
                Vec::from_iter((0..edges).map(|_| [(); 2].map(|()| random.below(n) as i32)));
            let spec = spec!("spanning_trees n={n} edges={}", listed_edges(&graph));
            assert_family_is(
                &spec,
                &Vec::from_iter(all.iter().filter(|tree| spec.written(tree).is_ok())),
            );
        }
    }
}

/// Every phylogeny that the leaves from `first` make below `top`, in the order of their choices.
fn all_phylogenies(n: usize, first: usize, top: i32, is_binary: bool) -> Vec<Vec<i32>> {
    let mut start = vec![-1; 2 * n - 1];
    start.get_mut(first).into_iter().for_each(|parent| *parent = top);
    let mut all = vec![(start, n)];
    for leaf in first + 1..n {
        let ways_to_add = |(parents, made): &(Vec<i32>, usize)| {
            let above = (first..leaf).chain(n..*made).map(|below| {
                let mut next = parents.clone();
                (next[*made], next[below], next[leaf]) =
                    (parents[below], *made as i32, *made as i32);
                (next, made + 1)
            });
            let into = (n..*made).filter(|_| !is_binary).map(|fork| {
                let mut next = parents.clone();
                next[leaf] = fork as i32;
                (next, *made)
            });
            Vec::from_iter(above.chain(into))
        };
        all = all.iter().flat_map(ways_to_add).collect();
    }
    all.into_iter().map(|(parents, _)| parents).collect()
}

#[test]
fn phylogenies_up_to_seven_leaves() {
    for (n, flag) in (1..=7).flat_map(|n| [(n, ""), (n, "binary")]) {
        for (name, first, top) in [("rooted_phylogenies", 0, -1), ("unrooted_phylogenies", 1, 0)] {
            assert_family_is(
                &spec!("{name} n={n} {flag}"),
                &all_phylogenies(n, first, top, !flag.is_empty()),
            );
        }
    }
}

#[test]
fn subsets_up_to_ten_items() {
    for n in 0..=10 {
        let mut all = all_subsets(n);
        all.sort_by_key(|members| colexicographic(members.clone()));
        for k in 0..n + 2 {
            let members = Vec::from_iter(all.iter().filter(|members| members.len() == k).cloned());
            assert_family_is(&spec!("subsets n={n} k={k}"), &members);
        }
    }
}

/// Every array of `n` entries in which each may follow those before it, in lexicographic order.
fn grown(n: usize, may_follow: fn(&[i32], i32) -> bool) -> Vec<Vec<i32>> {
    let longer = |start: &Vec<i32>| {
        let next = (0..n as i32).filter(|&entry| may_follow(start, entry));
        Vec::from_iter(next.map(|entry| [&start[..], &[entry]].concat()))
    };
    sorted(&(0..n).fold(vec![Vec::new()], |starts, _| starts.iter().flat_map(longer).collect()))
}

#[test]
fn permutations_up_to_eight_items() {
    for n in 0..=8 {
        assert_family_is(
            &spec!("permutations n={n}"),
            &grown(n, |start, next| !start.contains(&next)),
        );
    }
}

#[test]
fn partitions_up_to_eight_items() {
    for n in 0..=8 {
        let all = grown(n, |start, next| next as usize <= distinct(start).len());
        for k in 0..n + 2 {
            let members = all.iter().filter(|blocks| distinct(blocks).len() == k);
            assert_family_is(
                &spec!("set_partitions n={n} k={k}"),
                &Vec::from_iter(members.cloned()),
            );
        }
    }
}

#[test]
fn every_array_of_five_entries_is_ranked_or_refused_as_the_contract_says() {
    let random = &mut Random::new(1);
    let mut specs = [random.every_family(5, 3), random.every_family(3, 2)].concat();
    specs.extend([
        spec!("subsets n=6 k=5"),
        spec!("trees n=5 leaf_count=5"),
        spec!("set_partitions n=5 k=6"),
    ]);
    specs.extend([spec!("trees n=5 max_degree=3"), spec!("forests n=5 roots=6")]);
    for spec in specs.into_iter().filter(|spec| spec.length() == 5) {
        let (family, model) = (spec.open(), Model::new(&spec));
        arrays(5, -1, 6).for_each(|object| model.assert_verdict(&family, &object));
    }
}
