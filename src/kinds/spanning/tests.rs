//! Every method against brute force, with the usual primes and with primes so small that they fail.

use std::sync::Arc;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::number::Number;
use crate::number::residues::LANES;
use crate::vector::forced::same_at_every_level;

const NO_LIMIT: f64 = f64::INFINITY;

/// 3, 5, 7, ...: most of them divide some pivot.
const TINY: Supply = Supply {
    source: |bits, _| {
        let mut primes = (3u32..).filter(|&odd| (2..odd).all(|divisor| odd % divisor != 0));
        let mut taken = Vec::new();
        while taken.iter().map(|&prime| libm::log2(f64::from(prime))).sum::<f64>() <= bits {
            taken.extend(primes.by_ref().take(LANES));
        }
        Ok(taken)
    },
    spare_bits: 1.0,
};

fn graph(n: usize, edges: &[[i32; 2]]) -> Arc<Graph> {
    Arc::new(Graph::new(n, edges).unwrap().unwrap())
}

/// A tree and so many `extra` edges, under random labels.
fn random_edges(n: i32, extra: usize, rng: &mut ChaCha8Rng) -> Vec<[i32; 2]> {
    let mut labels = Vec::from_iter(0..n);
    (1..labels.len()).for_each(|place| labels.swap(place, rng.random_range(0..=place)));
    let near =
        |place: usize, rng: &mut ChaCha8Rng| rng.random_range(place.saturating_sub(3)..place);
    let mut edges =
        Vec::from_iter((1..labels.len()).map(|place| [labels[place], labels[near(place, rng)]]));
    edges.extend((0..extra).map(|_| [(); 2].map(|()| rng.random_range(0..n))));
    edges
}

/// Tries the neighbours of each vertex in turn, and goes on if they close no cycle.
fn brute_force(n: usize, edges: &[[i32; 2]], parents: &mut Vec<i32>, trees: &mut Vec<Vec<i32>>) {
    let vertex = parents.len() as i32;
    if parents.len() == n {
        return trees.push(parents.clone());
    }
    for parent in
        (0..n as i32).filter(|&u| edges.contains(&[u, vertex]) || edges.contains(&[vertex, u]))
    {
        let mut above = parent;
        while (1..vertex).contains(&above) {
            above = parents[above as usize];
        }
        if above != vertex {
            parents.push(parent);
            brute_force(n, edges, parents, trees);
            parents.pop();
        }
    }
}

fn count(graph: &Graph, supply: Supply) -> Number {
    let widths = Widths::new(graph).unwrap();
    Counter::default().count(graph, &widths, supply, NO_LIMIT, Work::ALONE).unwrap()
}

fn ranks(graph: &Arc<Graph>, supply: Supply) -> Ranks {
    let (widths, count) = (Widths::new(graph).unwrap(), count(graph, supply));
    Ranks::new(graph.clone(), &widths, &count, supply, NO_LIMIT, Work::ALONE).unwrap()
}

fn rank(ranks: &Ranks, tree: &[i32]) -> Number {
    ranks.rank(&Vec::from_iter(tree.iter().map(|&parent| parent as u32)), Work::ALONE).unwrap()
}

fn unrank(ranks: &Ranks, n: usize, rank: &Number) -> Vec<i32> {
    let mut parents = vec![u32::MAX; n];
    ranks.unrank(rank, &mut parents, Work::ALONE).unwrap();
    parents.into_iter().map(|parent| parent as i32).collect()
}

/// At most `rows` trees, from `first` on.
fn list(graph: &Graph, first: Option<&[i32]>, rows: usize) -> Vec<Vec<i32>> {
    let (mut cursor, mut trees) = (vec![7; Lister::cursor_len(graph)], vec![0; rows * graph.n()]);
    let mut lister = Lister::new(graph, &mut cursor);
    lister.start(first, Work::ALONE).unwrap();
    let rows = lister.list(&mut trees, Work::ALONE).unwrap().unwrap_or(rows);
    trees.chunks(graph.n()).take(rows).map(Vec::from).collect()
}

#[test]
fn small_graphs_equal_brute_force() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (n, extra) in (1..=10).flat_map(|n| [0, 1, 2, 3, 5, 8, 12].map(|extra| (n, extra))) {
        let (edges, mut trees) = (random_edges(n as i32, extra, &mut rng), Vec::new());
        brute_force(n, &edges, &mut vec![-1], &mut trees);
        let graph = graph(n, &edges);
        assert!(graph.log2_count().contains(&libm::log2(trees.len() as f64)), "{edges:?}");
        assert_eq!(list(&graph, None, trees.len() + 1), trees, "{edges:?}");
        for supply in [Supply::LARGE, TINY] {
            assert_eq!(count(&graph, supply), Number::from(trees.len()), "{edges:?}");
            let ranks = ranks(&graph, supply);
            for (place, tree) in trees.iter().enumerate().step_by(1 + trees.len() / 100) {
                assert_eq!(rank(&ranks, tree), Number::from(place), "{edges:?}");
                assert_eq!(&unrank(&ranks, n, &place.into()), tree, "{edges:?}");
            }
        }
    }
}

/// Long chains leave the tail of a lister few trees, so most steps are taken on the whole graph.
#[test]
fn stepping_beyond_the_tail_equals_unranking() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for (n, extra) in [(90, 1), (150, 1), (120, 2), (200, 2), (100, 3), (60, 6), (45, 30)] {
        let mut ring = Vec::from_iter((0..n).map(|vertex| [vertex, (vertex + 1) % n]));
        ring.extend((1..extra).map(|_| [(); 2].map(|()| rng.random_range(0..n))));
        for edges in [ring, random_edges(n, extra, &mut rng)] {
            let graph = graph(n as usize, &edges);
            let (ranks, count) =
                (ranks(&graph, Supply::LARGE), count(&graph, Supply::LARGE).wide());
            for first in [0, count / 3, count.saturating_sub(100)] {
                let trees =
                    (first..count.min(first + 150)).map(|at| unrank(&ranks, graph.n(), &at.into()));
                let trees = Vec::from_iter(trees);
                let start = (first > 0).then_some(&trees[0][..]);
                assert_eq!(list(&graph, start, 150), trees, "from {first} in {edges:?}");
            }
        }
    }
}

#[test]
fn tiny_primes_and_every_kernel_give_the_same_long_ranks() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for (n, extra) in [(40, 400), (110, 130)] {
        let graph = graph(n, &random_edges(n as i32, extra, &mut rng));
        let total = count(&graph, Supply::LARGE);
        assert!(total.bits() > 128);
        let sought = [Number::ZERO, Number::ONE, &total / 7u32, &total - 1u32];
        let trial = |supply: Supply| {
            assert_eq!(count(&graph, supply), total);
            let ranks = ranks(&graph, supply);
            let trees = sought.each_ref().map(|rank| unrank(&ranks, n, rank));
            assert_eq!(trees.each_ref().map(|tree| rank(&ranks, tree)), sought);
            trees
        };
        let trees = same_at_every_level(|| trial(Supply::LARGE));
        assert_eq!(trial(TINY), trees);
        assert_eq!(list(&graph, None, 2), trees[..2]);
        assert_eq!(list(&graph, Some(&trees[3]), 2), trees[3..]);
    }
}

/// The pivots of a cycle are 2/1, 3/2, 4/3, ..., so every prime up to its length is lost.
#[test]
fn work_starts_again_when_every_prime_is_lost() {
    let ring = graph(200, &Vec::from_iter((0..200).map(|vertex| [vertex, (vertex + 1) % 200])));
    assert!(TINY.primes(9.0, 200, Work::ALONE).unwrap().iter().all(|&prime| prime < 200));
    assert_eq!(count(&ring, TINY), Number::from(200u32));
    let (ranks, trees) = (ranks(&ring, TINY), list(&ring, None, 200));
    for place in [0, 57, 199] {
        assert_eq!(rank(&ranks, &trees[place]), Number::from(place));
        assert_eq!(unrank(&ranks, 200, &place.into()), trees[place]);
    }
}

#[test]
fn the_sizes_behind_the_estimates_are_true_bounds() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for (n, extra) in [(30, 300), (300, 5), (300, 100), (500, 1500)] {
        let graph = graph(n, &random_edges(n as i32, extra, &mut rng));
        let by_front =
            (front::elimination_order(&graph).unwrap(), Widths::new(&graph).unwrap().size);
        for (order, bound) in [by_front, dissection::dissect(&graph).unwrap().unwrap()] {
            let (pattern, mut size) = (
                factor::Pattern::new(&graph, order, Work::ALONE).unwrap(),
                factor::Size::default(),
            );
            (0..pattern.order.len())
                .for_each(|column| size.add_column(pattern.column(column).1.len()));
            assert_eq!(size.columns, bound.columns);
            assert!(size.entries <= bound.entries && size.terms <= bound.terms);
        }
    }
}
