//! What the public interface cannot show: each kernel and each shortcut against the plain way.

use super::*;
use crate::number::vector::forced::same_at_every_level;
use crate::tree;

/// Sizes on both sides of each change of method in `tree`.
const SIZES: [usize; 15] = [3, 9, 16, 17, 32, 33, 64, 65, 128, 129, 256, 257, 700, 4096, 4097];

fn families(n: usize) -> Vec<Family> {
    let tree = Family::trees(n).unwrap().sampler(1, 0).unwrap().draw().unwrap();
    let degrees = tree::degrees(&tree).unwrap();
    let all = [
        Family::trees(n),
        Family::trees_with_leaf_count(n, if n > 1000 { 5 } else { 2 + n / 4 }),
        Family::trees_with_degree_multiset(&degrees),
        Family::permutations(n),
        Family::subsets(4 * n, n),
    ];
    all.into_iter().map(Result::unwrap).collect()
}

#[test]
fn every_kernel_ranks_lists_and_refuses_alike() {
    for n in SIZES {
        same_at_every_level(|| {
            let trial = |family: Family| {
                let mut object = family.sampler(2, 0).unwrap().draw().unwrap();
                let rank = family.rank(&object).unwrap();
                let listed: Vec<_> = family.cursor(rank.clone()..).unwrap().take(5).collect();
                assert_eq!((&listed[0], &family.unrank(rank.clone()).unwrap()), (&object, &object));
                (object[n - 1], object[n - 2]) = (n as i32 - 2, n as i32 - 1);
                (rank, listed, family.check(&object))
            };
            Vec::from_iter(families(n).into_iter().map(trial))
        });
    }
}

#[test]
fn the_shortcut_for_tiny_trees_equals_the_general_ranker() {
    let mut shortcuts = 0;
    for (n, k) in (3..=33).flat_map(|n| (2..n).map(move |k| (n, k))) {
        let spread = Vec::from_iter((0..k).map(|leaf| (leaf * n / k) as i32));
        for family in [Family::trees_with_leaf_count(n, k), Family::trees_with_leaves(n, &spread)] {
            let family = family.unwrap();
            let kind = family.kind(ErrorKind::EmptyFamily).unwrap();
            let mut state = vec![0; kind.state_len()];
            let ends =
                [Number::ZERO, family.count().unwrap() - 1u32].map(|rank| family.unrank(rank));
            let mut sampler = family.sampler(3, 0).unwrap();
            let ranker = family.tables.ranker.get().unwrap();
            for object in ends.into_iter().chain((0..10).map(|_| sampler.draw())) {
                let (object, mut again) = (object.unwrap(), vec![0; n]);
                kind.read(&object, &mut state).unwrap();
                let rank = ranker.rank(&mut state, Work::ALONE).unwrap();
                ranker.unrank(&rank, &mut state, Work::ALONE).unwrap();
                kind.write(&mut state, &mut again);
                assert_eq!(again, object);
                if let Some(word) = ranker.rank_directly(&object) {
                    again.fill(0);
                    ranker.unrank_directly(word, &mut again).unwrap();
                    assert_eq!((Number::from(word), again), (rank, object));
                    shortcuts += 1;
                } else {
                    assert!(n > 26, "no shortcut for {n} vertices and {k} leaves");
                }
            }
        }
    }
    assert!(shortcuts > 0);
}
