//! Phylogenies against a plain model, which keeps each tree as the sets of leaves below its forks.

use std::collections::{BTreeMap, BTreeSet};

use treerank::rand::rngs::Xoshiro256PlusPlus;
use treerank::rand::seq::SliceRandom;
use treerank::rand::{RngExt, SeedableRng};
use treerank::{ErrorKind, Family, Number, newick, phylogeny};

/// Whether rooted, and whether binary.
pub const KINDS: [(bool, bool); 4] = [(true, true), (true, false), (false, true), (false, false)];

pub fn family(n: usize, rooted: bool, binary: bool) -> Family {
    let open = if rooted { Family::rooted_phylogenies } else { Family::unrooted_phylogenies };
    open(n, binary).unwrap()
}

pub fn all_members(family: &Family) -> Vec<Vec<i32>> {
    family.cursor(..).unwrap().collect()
}

/// Every phylogeny on the leaves from `first`, in order, as bit sets with the oldest fork first.
fn model(first: usize, n: usize, binary: bool) -> Vec<Vec<u32>> {
    (first + 1..n).fold(vec![vec![]], |trees, leaf| {
        let grown = |forks: &Vec<u32>| {
            let leaves = (first..leaf).map(|earlier| 1 << earlier);
            let splits = leaves.chain(forks.clone()).map(|set| (set, true));
            let joins = forks.iter().filter(|_| !binary).map(|&set| (set, false));
            let insert = |(set, is_split): (u32, bool)| {
                let is_above = |fork: u32| fork & set == set && !(is_split && fork == set);
                let old = forks.iter().map(|&fork| fork | u32::from(is_above(fork)) << leaf);
                old.chain(is_split.then_some(set | 1 << leaf)).collect()
            };
            splits.chain(joins).map(insert).collect::<Vec<Vec<u32>>>()
        };
        trees.iter().flat_map(grown).collect()
    })
}

/// The leaves below each inner vertex in use.
pub fn leaf_sets(parents: &[i32]) -> Vec<u32> {
    let n = parents.len().div_ceil(2);
    let mut sets = vec![0; parents.len()];
    for leaf in 0..n {
        let mut vertex = leaf as i32;
        while vertex >= 0 {
            sets[vertex as usize] |= 1 << leaf;
            vertex = parents[vertex as usize];
        }
    }
    sets[n..].iter().copied().filter(|&set| set != 0).collect()
}

#[test]
fn small_families_follow_the_model() {
    for (rooted, binary) in KINDS {
        for n in 1..=7 {
            let family = family(n, rooted, binary);
            let members = all_members(&family);
            let sets: Vec<_> = members.iter().map(|member| leaf_sets(member)).collect();
            assert!(sets == model(usize::from(!rooted), n, binary), "{family:?}");
            assert_eq!(family.count().unwrap().to_u64(), Some(members.len() as u64));
            for (member, rank) in members.iter().zip(0u64..) {
                assert_eq!(&family.unrank(rank).unwrap(), member);
                assert_eq!(family.rank(member).unwrap().to_u64(), Some(rank));
            }
            for start in (0..members.len()).step_by(members.len() / 50 + 1) {
                let listed = family.cursor(Number::from(start as u64)..).unwrap();
                let expected = members[start..].iter().take(40).cloned();
                assert!(listed.take(40).eq(expected), "{family:?}");
            }
        }
    }
}

/// The branching of any array, straight from the definition, or `None` if it is no phylogeny.
fn branching(parents: &[i32], rooted: bool) -> Option<BTreeSet<u32>> {
    let n = parents.len().div_ceil(2);
    let children = |vertex: usize| parents.iter().filter(|&&up| up == vertex as i32).count();
    let is_used = |&vertex: &usize| vertex < n || parents[vertex] >= 0 || children(vertex) > 0;
    let is_sound = |vertex: usize| {
        let above = |&below: &usize| usize::try_from(parents[below]).ok();
        let reaches_root = std::iter::successors(Some(vertex), above).nth(2 * n).is_none();
        let most_below_leaf = usize::from(!rooted && parents[vertex] < 0);
        reaches_root
            && if vertex < n { children(vertex) <= most_below_leaf } else { children(vertex) > 0 }
    };
    let mut used = (0..parents.len()).filter(is_used);
    let roots = used.clone().filter(|&vertex| parents[vertex] < 0).count();
    (roots == 1 && used.all(is_sound)).then(|| {
        let all = (1 << n) - 1;
        let away_from_leaf_0 = |set: u32| if rooted || set & 1 == 0 { set } else { all ^ set };
        let most = (n - 1 - usize::from(!rooted && n > 1)) as u32;
        let sets = leaf_sets(parents).into_iter().map(away_from_leaf_0);
        sets.filter(|set| (2..=most).contains(&set.count_ones())).collect()
    })
}

#[test]
fn every_short_array_is_read_as_the_definition_says() {
    for (n, rooted) in (1..=4).flat_map(|n| [(n, true), (n, false)]) {
        let (any, binary) = (family(n, rooted, false), family(n, rooted, true));
        let members = all_members(&any);
        let ranks: BTreeMap<_, _> =
            members.iter().map(|member| branching(member, rooted).unwrap()).zip(0u64..).collect();
        let (length, mut met) = (2 * n as u32 - 1, BTreeSet::new());
        // Of the two million arrays of four leaves, those are left out in which 2 or 3 is a parent.
        let values: Vec<i32> =
            (-1..length as i32).filter(|&value| n < 4 || !matches!(value, 2 | 3)).collect();
        for code in 0..values.len().pow(length) {
            let entry = |place| values[code / values.len().pow(place) % values.len()];
            let parents: Vec<i32> = (0..length).map(entry).collect();
            let Some(sets) = branching(&parents, rooted) else {
                assert_eq!(binary.check(&parents).unwrap_err().kind(), ErrorKind::Malformed);
                continue;
            };
            assert_eq!(any.rank(&parents).unwrap().to_u64(), Some(ranks[&sets]), "{parents:?}");
            let is_binary = sets.len() == n.saturating_sub(if rooted { 2 } else { 3 });
            let refusal = binary.check(&parents).err().map(|error| error.kind());
            assert_eq!(refusal, (!is_binary).then_some(ErrorKind::NotInFamily), "{parents:?}");
            met.insert(sets);
        }
        assert_eq!(met.len(), members.len());
    }
}

/// The same phylogeny with one-child vertices, other numbers, and if unrooted another root.
fn disguised(member: &[i32], rooted: bool, rng: &mut Xoshiro256PlusPlus) -> Vec<i32> {
    let (n, mut parents) = (member.len().div_ceil(2), member.to_vec());
    let used = n + (n..member.len()).filter(|&vertex| member.contains(&(vertex as i32))).count();
    let used = (used..member.len()).fold(used, |used, _| {
        let below = rng.random_range(0..used);
        if rng.random() || (below < n && parents[below] < 0) {
            return used;
        }
        (parents[used], parents[below]) = (parents[below], used as i32);
        used + 1
    });
    let (mut child, mut vertex) = (-1, if rooted { -1 } else { rng.random_range(0..used) as i32 });
    while vertex >= 0 {
        (child, vertex) = (vertex, std::mem::replace(&mut parents[vertex as usize], child));
    }
    let mut numbers: Vec<usize> = (0..parents.len()).collect();
    numbers[n..].shuffle(rng);
    let mut renumbered = vec![-7; parents.len()];
    for (vertex, &parent) in parents.iter().enumerate().filter(|entry| *entry.1 >= 0) {
        renumbered[numbers[vertex]] = numbers[parent as usize] as i32;
    }
    renumbered
}

#[test]
fn a_damaged_array_is_read_as_the_definition_says() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    for (n, rooted) in (5..=8).flat_map(|n| [(n, true), (n, false)]) {
        let mut sampler = family(n, rooted, false).sampler(2, 0).unwrap();
        for _ in 0..5000 {
            let mut parents = disguised(&sampler.draw().unwrap(), rooted, &mut rng);
            for _ in 0..rng.random_range(1..4) {
                parents[rng.random_range(0..2 * n - 1)] = rng.random_range(-1..2 * n as i32 - 1);
            }
            let written = phylogeny::normalize(&parents, rooted).ok();
            let found = written.map(|written| branching(&written, rooted).unwrap());
            assert_eq!(found, branching(&parents, rooted), "{parents:?}");
        }
    }
}

/// Newick with the children in a random order.
fn shuffled_text(parents: &[i32], vertex: usize, rng: &mut Xoshiro256PlusPlus) -> String {
    let children = (0..parents.len()).filter(|&child| parents[child] == vertex as i32);
    let mut parts: Vec<_> = children.map(|child| shuffled_text(parents, child, rng)).collect();
    if vertex <= parents.len() / 2 {
        parts.push(vertex.to_string());
    }
    parts.shuffle(rng);
    format!("({})", parts.join(","))
}

#[test]
fn renumbering_reordering_and_rerooting_keep_the_rank() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(11);
    for (rooted, binary) in KINDS {
        for n in [2, 3, 5, 9, 17, 18, 19, 20, 27, 28, 29, 30, 31, 64, 150] {
            let family = family(n, rooted, binary);
            let mut sampler = family.sampler(n as u64, 0).unwrap();
            for _ in 0..20 {
                let member = sampler.draw().unwrap();
                let rank = family.rank(&member).unwrap();
                assert_eq!(family.unrank(rank.clone()).unwrap(), member);
                let other = disguised(&member, rooted, &mut rng);
                assert_eq!(family.rank(&other).unwrap(), rank, "{other:?}");
                assert_eq!(phylogeny::normalize(&other, rooted).unwrap(), member);

                let is_root = |&v: &usize| other[v] < 0 && other.contains(&(v as i32));
                let text = shuffled_text(&other, (0..other.len()).find(is_root).unwrap(), &mut rng);
                assert_eq!(family.rank(&newick::read_phylogeny(&text).unwrap().0).unwrap(), rank);
                let written = newick::write_phylogeny(&other, rooted, None).unwrap();
                assert_eq!(written, newick::write_phylogeny(&member, rooted, None).unwrap());
                assert_eq!(
                    family.rank(&newick::read_phylogeny(&written).unwrap().0).unwrap(),
                    rank
                );
            }
        }
    }
}

/// Fails if `tallies` stray from equal by more than five standard deviations of χ².
fn assert_even(tallies: &[u32], family: &Family) {
    let (cells, total) = (tallies.len() as f64, f64::from(tallies.iter().sum::<u32>()));
    let deviation = |&tally: &u32| (f64::from(tally) - total / cells).powi(2) / (total / cells);
    let chi_squared: f64 = tallies.iter().map(deviation).sum();
    assert!(chi_squared < cells + 5.0 * (2.0 * cells).sqrt(), "{family:?}: {chi_squared}");
}

#[test]
fn samples_are_uniform() {
    for (rooted, binary) in KINDS {
        for n in 1..=6 {
            let family = family(n, rooted, binary);
            let mut tallies = vec![0; family.count().unwrap().to_u64().unwrap() as usize];
            let mut sampler = family.sampler(3, 0).unwrap();
            for _ in 0..60_000.min(2000 * tallies.len()) {
                let rank = family.rank(&sampler.draw().unwrap()).unwrap();
                tallies[rank.to_u64().unwrap() as usize] += 1;
            }
            assert_even(&tallies, &family);
        }
    }
}

/// The number of forks is where a fault in the sampler's rejection would show.
#[test]
fn larger_samples_have_the_right_numbers_of_forks() {
    const DRAWS: u32 = 40_000;
    for n in [12, 60] {
        let mut trees = vec![1.0];
        for leaf in 1..n {
            let with = |forks: usize| trees.get(forks).copied().unwrap_or(0.0);
            let grown =
                |m: usize| (leaf + m - 1) as f64 * with(m.wrapping_sub(1)) + m as f64 * with(m);
            trees = (0..=leaf).map(grown).collect();
        }
        let (mut tallies, total) = (vec![0; n], trees.iter().sum::<f64>());
        let mut sampler = family(n, true, false).sampler(5, 0).unwrap();
        for _ in 0..DRAWS {
            tallies[*sampler.draw().unwrap().iter().max().unwrap() as usize + 1 - n] += 1;
        }
        for (&tally, trees) in tallies.iter().zip(trees) {
            let expected = f64::from(DRAWS) * trees / total;
            let error = (f64::from(tally) - expected).abs();
            assert!(error < 4.5 * expected.sqrt() + 2.0, "{n}: {tally} for {expected}");
        }
    }
}

#[test]
fn a_million_leaves_are_drawn_checked_and_listed_with_no_table() {
    const LEAVES: usize = 1_000_000;
    for (rooted, binary) in [(true, true), (false, false)] {
        let family = family(LEAVES, rooted, binary);
        let member = family.sampler(1, 0).unwrap().draw().unwrap();
        family.check(&member).unwrap();
        // The share of forks in a uniform phylogeny tends to (1 - ln 2) / (2 ln 2 - 1).
        let share = f64::from(*member.iter().max().unwrap()) / LEAVES as f64 - 1.0;
        assert!((share - if binary { 1.0 } else { 0.7943 }).abs() < 0.002, "{share}");
        let second = family.cursor(..).unwrap().nth(1).unwrap();
        assert_eq!(second[LEAVES - 1], second[2 - usize::from(rooted)]);
    }
}

#[test]
fn the_ends_of_a_large_family_are_caterpillars() {
    const LEAVES: usize = 20_000;
    let family = family(LEAVES, true, true);
    let text = |rank: Number| newick::write_phylogeny(&family.unrank(rank).unwrap(), true, None);
    let caterpillar = |leaves: &mut dyn Iterator<Item = usize>| {
        leaves.fold("(".repeat(LEAVES - 1) + "0", |text, leaf| text + &format!(",{leaf})")) + ";"
    };
    assert!(text(Number::ZERO).unwrap() == caterpillar(&mut (1..LEAVES).rev()));
    let last = family.count().unwrap() - 1u32;
    let parents = newick::read_phylogeny(&caterpillar(&mut (1..LEAVES))).unwrap().0;
    assert!(family.rank(&parents).unwrap() == last);
}

#[test]
fn each_fault_is_named_with_its_place() {
    let malformed: [(bool, &[i32], &str); 11] = [
        (true, &[3, 3, 5, -1, -1], "vertex 2 has parent 5, out of the range 0 to 4"),
        (true, &[3, 3, 3, 3, -1], "vertex 3 is its own parent"),
        (true, &[3, 3, 1, -1, -1], "leaf 1 has a child, vertex 2"),
        (true, &[-1, 3, 3, 0, -1], "a leaf may be the root only in `unrooted_phylogenies`"),
        (false, &[-1, 0, 0, -1, -1], "leaf 0 has a second child, vertex 2"),
        (true, &[3, 3, 3, -1, 3], "inner vertex 4 has a parent but no child"),
        (true, &[3, 3, -1, -1, -1], "vertices 2 and 3 both have no parent"),
        (true, &[3, 3, 4, 4, 3], "there is no root"),
        (false, &[3, 3, -1, 4, 3], "is on a cycle"),
        (false, &[4, 4, 4, 4, -1, 6, 5], "vertex 6 is on a cycle"),
        (true, &[4, 4, 5, 5, 0], "the array looks 1-based"),
    ];
    for (rooted, parents, message) in malformed {
        let error = phylogeny::check(parents, rooted).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Malformed && error.to_string().contains(message),
            "{error}"
        );
    }
    assert_eq!(phylogeny::check(&[2, 2], true).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(Family::rooted_phylogenies(0, true).unwrap_err().kind(), ErrorKind::InvalidArgument);

    let refusal = |rooted: bool, text: &str| {
        let parents = newick::read_phylogeny(text).unwrap().0;
        family(5, rooted, true).rank(&parents).unwrap_err().to_string()
    };
    assert_eq!(
        refusal(true, "((0,2),(1,3,4));"),
        "inner vertex 7 has three children or more, above leaves 1, 3 and 4, but the family is \
         binary; `rooted_phylogenies n=5` allows that"
    );
    assert_eq!(
        refusal(false, "((0,2),(1,3,4));"),
        "inner vertex 7 has four neighbours or more, toward leaves 0, 1, 3 and 4, but the family \
         is binary; `unrooted_phylogenies n=5` allows that"
    );
    assert!(refusal(true, "((0,2),1,(3,4));").ends_with("belongs to `unrooted_phylogenies`"));
}

#[test]
fn any_tree_gives_the_phylogeny_of_some_leaves() {
    // Vertex 9 is above the root's fork, 7 has one child, and 8 leads to no leaf that is asked for.
    let tree = [6, 5, 7, 5, 8, 6, 9, 5, 6, -1];
    let text = |leaves: &[i32]| {
        newick::write_phylogeny(&phylogeny::from_tree(&tree, leaves).unwrap(), true, None).unwrap()
    };
    assert_eq!(text(&[0, 1, 2, 3]), "(0,(1,2,3));");
    assert_eq!(text(&[3, 4, 2]), "((0,2),1);");
    assert_eq!(text(&[2]), "0;");
    let faults: [(&[i32], &[i32], &str); 7] = [
        (&tree, &[], "there are no leaves, but a phylogeny has at least one"),
        (&tree, &[0, 10], "leaf 1 is vertex 10, out of the range 0 to 9"),
        (&tree, &[0, 1, 0], "leaves 0 and 2 are both vertex 0"),
        (&tree, &[2, 7], "leaf 1, which is vertex 7, has a child, vertex 2"),
        (&[2, -1, -1], &[0, 1], "vertices 0 and 1 lead to different roots"),
        (&[1, 2, 1], &[0], "vertex 1 is on a cycle, so it never reaches the root"),
        (&[3, -1], &[0], "vertex 0 has parent 3, out of the range 0 to 1"),
    ];
    for (parents, leaves, message) in faults {
        assert_eq!(phylogeny::from_tree(parents, leaves).unwrap_err().to_string(), message);
    }
}
