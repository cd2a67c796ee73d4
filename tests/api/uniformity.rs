//! Seeded tests of uniformity, and proof that each kind catches a biased sampler.
//!
//! Each measure is a distance from its expectation in standard deviations.

use std::collections::HashMap;

use treerank::rand::SeedableRng;
use treerank::rand::rngs::Xoshiro256PlusPlus;
use treerank::{Labelling, Number, Shape};

use crate::support::model::Model;
use crate::support::model::words::{bounded_ways, multiplicities};
use crate::support::random::Random;
use crate::support::spec::{Condition, Spec, spec};
use crate::support::{big, by_first_use, listed, number, trees};

/// A fair sampler strays further about once in 150,000 measures.
const MOST_DEVIATIONS: f64 = 4.5;

type Draw<'a> = &'a mut dyn FnMut() -> Vec<i32>;
type Measure = fn(&Spec, Draw) -> f64;

#[track_caller]
fn assert_uniform(measure: Measure, specs: impl IntoIterator<Item = Spec>) {
    for (stream, spec) in (0..).zip(specs) {
        let mut sampler = spec.open().sampler(2060, stream).unwrap();
        let deviations = measure(&spec, &mut || sampler.draw().unwrap());
        assert!(deviations < MOST_DEVIATIONS, "{deviations} deviations in {spec:?}");
    }
}

/// The biased sampler gives each inner vertex, or block, one slot and scatters the rest.
#[track_caller]
fn assert_catches_bias(measure: Measure, n: usize, leaves: usize) {
    let random = &mut Random::new(1);
    let specs = [
        spec!("trees n={n} leaf_count={leaves}"),
        spec!("trees n={n} leaves={}", listed(&Vec::from_iter(0..leaves as i32))),
        spec!("set_partitions n={} k={}", n - 2, n - leaves),
    ];
    for spec in specs {
        let mut draw = || {
            let inner = match spec.condition() {
                Condition::LeafCount(_) => random.shuffled(0..n as i32).split_off(leaves),
                _ => Vec::from_iter(leaves as i32..n as i32),
            };
            let code = random.scattered(inner, n - 2);
            if spec.shape() == Shape::SetPartition {
                by_first_use(&code)
            } else {
                trees::theta(&code)
            }
        };
        let deviations = measure(&spec, &mut draw);
        assert!(deviations > MOST_DEVIATIONS, "only {deviations} deviations in {spec:?}");
    }
}

/// Pearson's statistic for equally likely cells, made normal by Wilson and Hilferty's cube root.
fn chi_square(cells: &[usize]) -> f64 {
    let expected = cells.iter().sum::<usize>() as f64 / cells.len() as f64;
    let sum: f64 = cells.iter().map(|&seen| (seen as f64 - expected).powi(2) / expected).sum();
    let freedom = (cells.len() - 1) as f64;
    let variance = 2.0 / (9.0 * freedom);
    (((sum / freedom).cbrt() - 1.0 + variance) / variance.sqrt()).abs()
}

fn over_members(spec: &Spec, draw: Draw) -> f64 {
    let count = usize::try_from(Model::new(spec).count).unwrap();
    let mut seen = HashMap::<_, usize>::new();
    (0..20 * count + 5000).for_each(|_| *seen.entry(draw()).or_default() += 1);
    assert!(seen.keys().all(|member| spec.written(member).as_ref() == Ok(member)), "{spec:?}");
    let mut cells = Vec::from_iter(seen.into_values());
    cells.resize(count, 0);
    if count == 1 { 0.0 } else { chi_square(&cells) }
}

/// The items and blocks of the partition in a member, where the family is built on one.
fn partition_shape(spec: &Spec) -> Option<(usize, usize)> {
    let n = spec.n();
    let length = || n - spec.roots().unwrap_or(2);
    match spec.condition() {
        _ if spec.shape().labelling() != Labelling::Labelled => None,
        Condition::LeafCount(k) => Some((length(), n - k)),
        Condition::Leaves(leaves) => Some((length(), n - leaves.len())),
        _ if spec.shape() == Shape::SetPartition => Some((n, spec.number("k")?)),
        _ => None,
    }
}

/// Cells by a rank's leading digits, by its last ones, and by the leading ones of its partition.
fn over_ranks(spec: &Spec, draw: Draw) -> f64 {
    const CELLS: usize = 31;
    let (family, count) = (spec.open(), spec.open().count().unwrap());
    let partitions =
        partition_shape(spec).map(|(n, k)| Model::new(&spec!("set_partitions n={n} k={k}")).count);
    // Too few partitions would not fill the cells evenly.
    let partitions = partitions.filter(|count| count.bits() > 12).map(|count| number(&count));
    let radices = [count.clone(), CELLS.into(), partitions.unwrap_or(count)];
    let mut cells = [[0; CELLS]; 3];
    for _ in 0..300_000 / spec.length().max(12) {
        let rank: Number = family.rank(&draw()).unwrap();
        for (cells, radix) in cells.iter_mut().zip(&radices) {
            cells[(&rank % radix * CELLS / radix).to_u64().unwrap() as usize] += 1;
        }
    }
    cells.iter().map(|cells| chi_square(cells)).fold(0.0, f64::max)
}

/// The chance that two given items share a block: S(n - 1, k) / S(n, k).
fn chance_of_sharing(n: usize, k: usize) -> f64 {
    // `ratios[j]` is S(m, j - 1) / S(m, j), which follows from Stirling's recurrence.
    let mut ratios = vec![0.0; k + 1];
    for m in 2..n {
        for j in (2..=k.min(m)).rev() {
            let (own, blocks) = (ratios[j], j as f64);
            let kept = if j == m { 1.0 } else { own / (own + blocks) };
            ratios[j] = kept * (ratios[j - 1] + blocks - 1.0);
        }
    }
    1.0 / (ratios[k] + k as f64)
}

type Statistic = Box<dyn Fn(&[i32]) -> usize>;

/// A statistic of a member, and its exact mean.
fn statistic(spec: &Spec) -> (Statistic, f64) {
    let (n, own) = (spec.n() as f64, spec.clone());
    let word_length = || spec.n() - spec.roots().unwrap_or(2);
    let sharing = |(n, k)| (n * (n - 1) / 2) as f64 * chance_of_sharing(n, k);
    let edges_to_next = |tree: &[i32]| {
        (0..).zip(tree).filter(|&(v, &parent)| parent >= 0 && parent.abs_diff(v) == 1).count()
    };
    // A vertex occurs in the word its degree less one times, or once for each child.
    let times = move |member: &[i32]| match own.shape() {
        Shape::UnrootedTree => trees::degrees(member).iter().map(|degree| degree - 1).collect(),
        Shape::SetPartition => multiplicities(member.len(), member),
        _ => trees::children(member),
    };
    if let Some(shape) = partition_shape(spec) {
        let equal_pairs =
            move |member: &[i32]| times(member).iter().map(|&t| (t * (t - 1) / 2) as usize).sum();
        return (Box::new(equal_pairs), sharing(shape));
    }
    let leaves = Box::new(move |member: &[i32]| trees::places_of(0, &times(member)).len());
    match (spec.shape(), spec.condition()) {
        (Shape::Subset, _) => (
            Box::new(|members| members.iter().map(|&m| m as usize).sum()),
            spec.length() as f64 * (n - 1.0) / 2.0,
        ),
        (Shape::Permutation, _) => (
            Box::new(|values| values.windows(2).filter(|pair| pair[0] > pair[1]).count()),
            (n - 1.0) / 2.0,
        ),
        // Vertices u and v are neighbours with chance (dᵤ + dᵥ - 2) / (n - 2).
        (Shape::UnrootedTree, Condition::Each(degrees)) => {
            let sum: i32 = degrees.windows(2).map(|pair| pair[0] + pair[1] - 2).sum();
            (Box::new(edges_to_next), f64::from(sum) / (n - 2.0))
        }
        // Any two vertices are as likely to be neighbours as any others.
        (_, Condition::Multiset(_)) => {
            (Box::new(edges_to_next), 2.0 * (n - spec.roots().unwrap_or(1) as f64) / n)
        }
        // The words that lack a given letter are those over the other letters.
        (_, Condition::AtMost(most)) => {
            let ways = bounded_ways(spec.n(), word_length(), most - spec.leaf_degree() as usize);
            let [without, with] = [1, 0].map(|fewer| &ways[spec.n() - fewer][word_length()]);
            let millionths = u32::try_from(without * 1_000_000u32 / with).unwrap();
            (leaves, n * f64::from(millionths) / 1e6)
        }
        _ => (leaves, n * (1.0 - 1.0 / n).powf(word_length() as f64)),
    }
}

fn by_known_mean(spec: &Spec, draw: Draw) -> f64 {
    let (draws, (value, exact)) = (400_000 / spec.length().max(100), statistic(spec));
    let errors = Vec::from_iter((0..draws).map(|_| value(&draw()) as f64 - exact));
    let mean = errors.iter().sum::<f64>() / draws as f64;
    let squares: f64 = errors.iter().map(|error| (error - mean).powi(2)).sum();
    mean.abs() / (squares / (draws * (draws - 1)) as f64).sqrt()
}

#[test]
fn every_member_of_a_small_family_is_as_likely() {
    let random = &mut Random::new(2);
    assert_uniform(over_members, [random.every_family(5, 3), random.every_family(6, 3)].concat());
    assert_uniform(over_members, Spec::around(&crate::PAPER_TREE)[2..4].to_vec());
}

#[test]
fn every_member_is_as_likely_for_every_k() {
    assert_uniform(over_members, (2..6).map(|k| spec!("trees n=6 leaf_count={k}")));
    assert_uniform(
        over_members,
        (2..7).map(|k| spec!("trees n=7 leaves={}", listed(&Vec::from_iter(0..k)))),
    );
    assert_uniform(over_members, (2..5).map(|most| spec!("trees n=6 max_degree={most}")));
    assert_uniform(
        over_members,
        (1..=5).map(|roots| spec!("forests n=5 roots={roots} max_children=1")),
    );
    assert_uniform(over_members, (1..=8).map(|k| spec!("set_partitions n=8 k={k}")));
    assert_uniform(over_members, (0..=9).map(|k| spec!("subsets n=9 k={k}")));
}

/// These shapes are the smallest that take the methods for large families.
#[test]
fn every_member_of_a_thin_family_is_as_likely() {
    let partitions =
        [(10, 9), (11, 9), (12, 10), (70, 69)].map(|(n, k)| spec!("set_partitions n={n} k={k}"));
    assert_uniform(over_members, partitions);
    assert_uniform(
        over_members,
        [(17, 1), (40, 2), (40, 38)].map(|(n, k)| spec!("subsets n={n} k={k}")),
    );
}

#[test]
fn the_ranks_of_a_middling_family_are_even() {
    assert_uniform(over_ranks, Random::new(3).every_family(40, 15));
    for (n, k) in [(14, 9), (60, 2), (60, 4), (60, 56), (120, 30)] {
        assert_uniform(
            over_ranks,
            [spec!("trees n={n} leaf_count={k}"), spec!("set_partitions n={n} k={k}")],
        );
    }
    assert_uniform(
        over_ranks,
        [(1000, 20), (100_000_000, 12)].map(|(n, k)| spec!("subsets n={n} k={k}")),
    );
}

#[test]
fn a_statistic_has_its_exact_mean_at_thousands_of_vertices() {
    let kinds = [
        "trees",
        "trees leaf_count",
        "trees leaves",
        "trees degrees",
        "trees degree_multiset",
        "rooted_trees",
        "forests roots",
        "forests roots leaf_count",
        "forests roots children_multiset",
        "subsets k",
        "permutations",
        "set_partitions k",
    ];
    assert_uniform(by_known_mean, kinds.map(|kind| Random::new(4).family(kind, 3000, 1100)));
    for k in [5, 150, 420, 2580, 2850, 2995] {
        assert_uniform(by_known_mean, [spec!("subsets n=3000 k={k}")]);
    }
    for k in [150, 2580, 2850, 2995] {
        assert_uniform(
            by_known_mean,
            [spec!("trees n=3000 leaf_count={k}"), spec!("set_partitions n=3000 k={}", 3000 - k)],
        );
    }
}

/// Smaller families allow more draws, and so show a smaller bias in the sizes of the blocks.
#[test]
fn a_statistic_has_its_exact_mean_in_every_shape() {
    assert_uniform(by_known_mean, (2..95).step_by(7).map(|k| spec!("set_partitions n=100 k={k}")));
    assert_uniform(by_known_mean, [3, 4, 7].map(|most| spec!("trees n=150 max_degree={most}")));
    let forests = [5, 60, 140].map(|roots| spec!("forests n=150 roots={roots} max_children=2"));
    assert_uniform(by_known_mean, forests);
}

#[test]
fn every_unlabelled_or_ordered_tree_is_as_likely() {
    assert_uniform(over_members, [spec!("unlabelled_trees n=10"), spec!("ordered_trees n=2")]);
    assert_uniform(over_members, (1..7).map(|most| spec!("ordered_trees n=8 max_children={most}")));
    assert_uniform(over_members, (1..8).map(|k| spec!("ordered_trees n=8 leaf_count={k}")));
}

/// From 400 vertices, unlabelled trees come from the sampler for large trees.
#[test]
fn the_ranks_of_large_unlabelled_and_ordered_trees_are_even() {
    let unlabelled = ["trees n=400", "trees n=401", "rooted_trees n=400"];
    assert_uniform(over_ranks, unlabelled.map(|text| spec!("unlabelled_{text}")));
    assert_uniform(
        over_ranks,
        ["", "max_children=2"].map(|text| spec!("ordered_trees n=300 {text}")),
    );
}

/// The leaves, the pairs of leaves with one parent, and the pairs of such paths of two vertices.
fn symmetries(tree: &[i32]) -> [f64; 3] {
    let (children, mut ends) = (trees::children(tree), vec![[0.0; 2]; tree.len()]);
    for [vertex, parent] in trees::edges(tree).into_iter().map(|edge| edge.map(|end| end as usize))
    {
        // In preorder, an only child comes next.
        let is_path = children[vertex] == 1 && children[vertex + 1] == 0;
        ends[parent][0] += f64::from(children[vertex] == 0);
        ends[parent][1] += f64::from(is_path);
    }
    let pairs = |kind: usize| ends.iter().map(|end| end[kind] * (end[kind] - 1.0) / 2.0).sum();
    [ends.iter().map(|end| end[0]).sum(), pairs(0), pairs(1)]
}

/// Compares the means of `symmetries` with those of trees at uniform ranks.
fn by_symmetries(spec: &Spec, draw: Draw) -> f64 {
    const DRAWS: usize = 1500;
    let (family, random) = (spec.open(), &mut Random::new(5));
    let count = big(&family.count().unwrap());
    let mut sums = [[0.0; 2]; 3];
    for _ in 0..DRAWS {
        let exact = symmetries(&family.unrank(number(&random.rank(&count))).unwrap());
        for ((sums, exact), drawn) in sums.iter_mut().zip(exact).zip(symmetries(&draw())) {
            *sums = [sums[0] + drawn - exact, sums[1] + (drawn - exact).powi(2)];
        }
    }
    sums.iter().map(|[sum, squares]| sum.abs() / squares.sqrt()).fold(0.0, f64::max)
}

#[test]
fn large_unlabelled_trees_have_as_many_symmetries_as_they_should() {
    let spec = spec!("unlabelled_trees n=400");
    assert_uniform(by_symmetries, [spec.clone(), spec!("unlabelled_rooted_trees n=400")]);
    // A uniform labelled tree has too few.
    let (family, random) = (spec.open(), &mut Random::new(6));
    let mut labelled = || family.canonical(&random.tree(400)).unwrap();
    assert!(by_symmetries(&spec, &mut labelled) > MOST_DEVIATIONS);
}

#[test]
fn the_callers_own_generator_gives_uniform_members() {
    let (spec, generator) =
        (spec!("trees n=6 leaf_count=3"), &mut Xoshiro256PlusPlus::seed_from_u64(1));
    let family = spec.open();
    let mut draw = || {
        let mut tree = vec![0; 6];
        family.sample_with(generator, &mut tree, 1).unwrap();
        tree
    };
    assert!(over_members(&spec, &mut draw) < MOST_DEVIATIONS);
}

#[test]
fn the_test_over_members_catches_a_biased_sampler() {
    assert_catches_bias(over_members, 6, 4);
}

#[test]
fn the_test_over_ranks_catches_a_biased_sampler() {
    assert_catches_bias(over_ranks, 14, 9);
}

#[test]
fn the_test_of_a_known_mean_catches_a_biased_sampler() {
    assert_catches_bias(by_known_mean, 3000, 1100);
}
