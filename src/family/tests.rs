//! What the public interface cannot show: each kernel and each shortcut against the plain way.

use super::*;
use crate::shape::tree;
use crate::vector::forced::same_at_every_level;

/// Sizes on both sides of each change of method in `tree`.
const SIZES: [usize; 21] =
    [3, 4, 7, 8, 9, 16, 17, 32, 33, 64, 65, 96, 128, 129, 160, 192, 256, 257, 700, 4096, 4097];

fn families(n: usize) -> Vec<Family> {
    let tree = Family::trees(n).unwrap().sampler(1, 0).unwrap().draw().unwrap();
    let degrees = tree::degrees(&tree).unwrap();
    let all = [
        Family::trees(n),
        Family::trees_with_leaf_count(n, if n > 1000 { 5 } else { 2 + n / 4 }),
        Family::trees_with_degree_multiset(&degrees),
        Family::rooted_trees(n),
        Family::forests(n),
        Family::forests_with_leaf_count(n, 2, if n > 1000 { 5 } else { 2 + n / 4 }),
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
                let mut rows = vec![0; 150 * n];
                family.cursor(rank.clone()..).unwrap().fill(&mut rows, 150).unwrap();
                assert_eq!((&listed[0], &family.unrank(rank.clone()).unwrap()), (&object, &object));
                (object[n - 1], object[n - 2]) = (n as i32 - 2, n as i32 - 1);
                (rank, listed, rows, family.check(&object))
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
        let roots = 1 + (n + k) % k;
        let all = [
            Family::trees_with_leaf_count(n, k),
            Family::trees_with_leaves(n, &spread),
            Family::forests_with_leaf_count(n, roots, k),
        ];
        for family in all {
            let family = family.unwrap();
            let kind = family.kind(ErrorKind::EmptyFamily).unwrap();
            let mut state = vec![0; kind.state_len()];
            let ends =
                [Number::ZERO, family.count().unwrap() - 1u32].map(|rank| family.unrank(rank));
            let mut sampler = family.sampler(3, 0).unwrap();
            let ranker = family.tables.ranker.get().unwrap();
            for object in ends.into_iter().chain((0..10).map(|_| sampler.draw())) {
                let (object, mut again) = (object.unwrap(), vec![0; n]);
                kind.read(&object, &mut state, Work::ALONE).unwrap();
                let rank = ranker.rank(&mut state, Work::ALONE).unwrap();
                ranker.unrank(&rank, &mut state, Work::ALONE).unwrap();
                kind.write(&mut state, &mut again, Work::ALONE).unwrap();
                assert_eq!(again, object);
                if let Some(found) = ranker.rank_directly(&object) {
                    again.fill(0);
                    ranker.unrank_directly(&found, &mut again).unwrap();
                    assert_eq!((found, again), (rank, object));
                    shortcuts += 1;
                } else {
                    assert!(n > 24, "no shortcut for {n} vertices and {k} leaves");
                }
            }
        }
    }
    assert!(shortcuts > 0);
}

/// A kind that lacks its own stepper and drawer, and whose bounds on the count say little.
struct Bare(Box<dyn Kind>);

impl Kind for Bare {
    fn state_len(&self) -> usize {
        self.0.state_len()
    }

    fn read(&self, object: &[i32], state: &mut [u32], work: Work<'_>) -> Result<()> {
        self.0.read(object, state, work)
    }

    fn write(&self, state: &mut [u32], object: &mut [i32], work: Work<'_>) -> Result<()> {
        self.0.write(state, object, work)
    }

    fn log2_count(&self) -> std::ops::RangeInclusive<f64> {
        0.0..=1000.0
    }

    fn count_cost(&self, memory_limit: f64) -> Cost {
        self.0.count_cost(memory_limit)
    }

    fn count(&self, memory_limit: f64, work: Work<'_>) -> Result<Number> {
        self.0.count(memory_limit, work)
    }

    fn cost(&self, memory_limit: f64) -> Cost {
        self.0.cost(memory_limit)
    }

    fn ranker(&self, count: &Number, limit: f64, work: Work<'_>) -> Result<Box<dyn Ranker>> {
        self.0.ranker(count, limit, work)
    }
}

#[test]
fn a_kind_with_no_stepper_or_drawer_gets_both_from_unranking() {
    let full = Family::set_partitions(6, 3).unwrap();
    let Members::Some(kind) = crate::kinds::sets::partitions::all(6, 3) else {
        panic!("it has members")
    };
    let bare = Family::new(full.definition().clone(), 6, Members::Some(Box::new(Bare(kind))));
    assert_eq!(bare.require_rank_size(1), Ok(()));
    let members = Vec::from_iter(full.cursor(..).unwrap());
    assert_eq!(Vec::from_iter(bare.cursor(..).unwrap()), members);
    let (mut cursor, mut rows) = (bare.cursor(Number::from(80u8)..).unwrap(), [0; 6 * 20]);
    assert_eq!((cursor.fill(&mut rows, 20), cursor.rank()), (Ok(10), 90u8.into()));
    assert_eq!(rows[..60], members[80..].concat());

    let (mut sampler, mut seen) = (bare.sampler(1, 0).unwrap(), [0; 90]);
    for _ in 0..90 * 100 {
        let member = sampler.draw().unwrap();
        seen[members.iter().position(|other| *other == member).unwrap()] += 1;
    }
    assert!(seen.iter().all(|times| (60..140).contains(times)), "{seen:?}");
}

/// A fast method that gives up falls back on a slow, exact one, which no result would show. Progress
/// reports and the time limit also rest on the estimates.
#[test]
fn every_method_stays_within_its_estimate_even_at_a_boundary() {
    const MIB: usize = 1 << 20;
    let tree = Family::trees(20_000).unwrap().sampler(1, 0).unwrap().draw().unwrap();
    let cases = [
        ("the whole table", Family::set_partitions(600, 380), 256 * MIB),
        ("checkpoints", Family::set_partitions(1500, 950), 16 * MIB),
        ("few checkpoints", Family::set_partitions(900, 570), MIB / 2),
        ("power sums", Family::set_partitions(30_000, 8), 256 * MIB),
        ("sparse subsets", Family::subsets(1_000_000, 300), 256 * MIB),
        ("nearly full subsets", Family::subsets(1_000_000, 999_700), 256 * MIB),
        ("short subsets", Family::subsets(5000, 2000), 256 * MIB),
        ("long subsets", Family::subsets(200_000, 80_000), 256 * MIB),
        ("mixed radix", Family::permutations(30_000), 256 * MIB),
        ("arrangements", Family::trees_with_degrees(&tree::degrees(&tree).unwrap()), 256 * MIB),
    ];
    for (method, family, limit) in cases {
        let mut family = family.unwrap();
        family.set_memory_limit(limit);
        let kind = family.kind(ErrorKind::EmptyFamily).unwrap();
        let random = family.rank(&family.sampler(4, 0).unwrap().draw().unwrap()).unwrap();
        let (ranker, estimate) = (family.tables.ranker.get().unwrap(), family.cost(kind).call);
        let mut state = vec![0; kind.state_len()];
        let mut shares = |rank: &Number| {
            let unranking = Meter::booked(|work| ranker.unrank(rank, &mut state, work));
            let ranking = Meter::booked(|work| ranker.rank(&mut state, work).map(drop));
            [unranking / estimate, ranking / estimate]
        };
        let typical = shares(&random);
        assert!(typical.iter().all(|share| (0.04..1.0).contains(share)), "{method}: {typical:?}");
        for boundary in [Number::ONE, family.count().unwrap() - 1u32] {
            let [unranking, ranking] = shares(&boundary);
            assert!(unranking < 2.0 * typical[0] && ranking < 2.0 * typical[1], "{method}");
        }
    }
}
