//! Every object of a small size, sorted by the contract's definition of the order.

use std::collections::BTreeMap;

use treerank::{ErrorKind, Number};

use crate::support::model::Model;
use crate::support::spec::Spec;
use crate::support::{blocks_by_value, by_first_use, distinct, picks, sorted, trees};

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

/// What sorts a tree among the members of `spec`. No count and no rank goes into it.
fn sort_key(spec: &Spec, tree: &[i32], code: &[i32]) -> Vec<i32> {
    let by_leaves = || [blocks_by_value(code), by_first_use(code)].concat();
    match spec {
        Spec::Leaves(..) => by_leaves(),
        Spec::LeafCount(..) => [colexicographic(trees::leaves(tree)), by_leaves()].concat(),
        Spec::Degrees(_) => arrangement(code),
        Spec::DegreeMultiset(_) => [arrangement(&trees::degrees(tree)), arrangement(code)].concat(),
        _ => code.to_vec(),
    }
}

fn assert_family_is(spec: &Spec, members: &[Vec<i32>]) {
    let (family, model) = (spec.open(), Model::new(spec));
    assert_eq!(family.count(), Ok(members.len().into()), "{spec:?}");
    assert_eq!(model.count, members.len().into(), "the model of {spec:?}");
    assert_eq!((family.is_empty(), family.length()), (members.is_empty(), spec.length()));
    for (rank, member) in members.iter().enumerate() {
        assert_eq!(family.rank(member), Ok(Number::from(rank)), "{member:?} in {spec:?}");
        assert_eq!(family.unrank(rank).as_ref(), Ok(member), "rank {rank} in {spec:?}");
    }
    assert_eq!(family.unrank(members.len()).unwrap_err().kind(), ErrorKind::RankOutOfRange);
    let listed = family.cursor(..).unwrap().take(members.len() + 1);
    assert!(listed.eq(members.iter().cloned()), "listing {spec:?}");
    // The other tests lean on the model, so it answers to brute force too.
    for (rank, member) in members.iter().enumerate().step_by(members.len() / 50 + 1) {
        model.assert_is_at(member, &rank.into());
    }
}

fn all_subsets(n: usize) -> Vec<Vec<i32>> {
    let members = |mask: u32| (0..n as i32).filter(|member| mask >> member & 1 == 1).collect();
    (0..1 << n).map(members).collect()
}

pub fn assert_tree_families(n: usize) {
    let theta = |code: &[i32]| if n == 1 { vec![-1] } else { trees::theta(code) };
    let codes = arrays(n.saturating_sub(2), 0, n as i32);
    let code_of: BTreeMap<_, _> = codes.map(|code| (theta(&code), code)).collect();
    let all = all_trees(n);
    assert!(code_of.keys().eq(&all), "Θ is not onto the trees on {n} vertices");

    // Families that no tree joins stay empty, and must be so in the library.
    let mut families: BTreeMap<Spec, Vec<_>> = (0..n + 2)
        .map(|k| Spec::LeafCount(n, k))
        .chain(all_subsets(n).into_iter().map(|leaves| Spec::Leaves(n, leaves)))
        .map(|spec| (spec, Vec::new()))
        .collect();
    if n <= 4 {
        for degrees in arrays(n, 0, n as i32 + 1) {
            families.insert(Spec::DegreeMultiset(sorted(&degrees)), Vec::new());
            families.insert(Spec::Degrees(degrees), Vec::new());
        }
    }
    for (tree, code) in &code_of {
        for spec in Spec::around(tree) {
            let key = sort_key(&spec, tree, code);
            families.entry(spec).or_default().push((key, tree));
        }
    }
    for (spec, mut members) in families {
        members.sort();
        assert_family_is(&spec, &Vec::from_iter(members.into_iter().map(|(_, tree)| tree.clone())));
    }
}

#[test]
fn the_five_tree_families_up_to_seven_vertices() {
    (1..=7).for_each(assert_tree_families);
}

#[test]
fn subsets_up_to_ten_items() {
    for n in 0..=10 {
        let mut all = all_subsets(n);
        all.sort_by_key(|members| colexicographic(members.clone()));
        for k in 0..n + 2 {
            let members = Vec::from_iter(all.iter().filter(|members| members.len() == k).cloned());
            assert_family_is(&Spec::Subsets(n, k), &members);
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
        assert_family_is(&Spec::Permutations(n), &grown(n, |start, next| !start.contains(&next)));
    }
}

#[test]
fn partitions_up_to_eight_items() {
    for n in 0..=8 {
        let all = grown(n, |start, next| next as usize <= distinct(start).len());
        for k in 0..n + 2 {
            let members = all.iter().filter(|blocks| distinct(blocks).len() == k);
            assert_family_is(&Spec::Partitions(n, k), &Vec::from_iter(members.cloned()));
        }
    }
}

#[test]
fn every_array_of_five_entries_is_ranked_or_refused_as_the_contract_says() {
    let mut specs = Spec::around(&[-1, 0, 3, 0, 3]).to_vec();
    specs.extend([Spec::Subsets(6, 5), Spec::Permutations(5), Spec::Partitions(5, 3)]);
    specs.extend([Spec::LeafCount(5, 5), Spec::Partitions(5, 6)]);
    for spec in specs {
        let (family, model) = (spec.open(), Model::new(&spec));
        arrays(5, -1, 6).for_each(|object| model.assert_verdict(&family, &object));
    }
}
