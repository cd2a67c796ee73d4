//! Every method against the recurrence on plain big numbers.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::count::Counting;
use super::*;
use crate::order::triangle::Spacing;
use crate::vector::forced::same_at_every_level;

/// `ways[e][j]` is H(e, j).
fn plain_table(partitions: Partitions) -> Vec<Vec<Number>> {
    let mut ways = vec![vec![Number::ZERO; partitions.blocks + 2]; partitions.spare + 1];
    ways[0][..=partitions.blocks].fill(Number::ONE);
    for spare in 1..=partitions.spare {
        for open in (1..=partitions.blocks).rev() {
            ways[spare][open] = &ways[spare - 1][open] * open + &ways[spare][open + 1];
        }
    }
    ways
}

fn plain_unrank(partitions: Partitions, ways: &[Vec<Number>], mut rest: Number) -> Vec<u32> {
    let (mut blocks, mut position) = (vec![0], partitions.start());
    while blocks.len() < partitions.items() {
        let mut block = position.open as u32;
        if let Some(weight) = position.spare.checked_sub(1).map(|spare| &ways[spare][position.open])
        {
            block = (&rest / weight).min(block.into()).wide() as u32;
            rest -= &(weight * block);
        }
        blocks.push(block);
        position.advance(block);
    }
    blocks
}

/// The ends, random ranks, and the first partition with a prefix along with its neighbours.
fn test_ranks(partitions: Partitions, ways: &[Vec<Number>], rng: &mut ChaCha8Rng) -> Vec<Number> {
    let count = &ways[partitions.spare][1];
    let mut ranks = vec![Number::ZERO, Number::ONE, count - 1u32, count - 2u32];
    for small in [false, true] {
        let bytes: Vec<u8> =
            (0..count.byte_count() / (1 + usize::from(small)) + 1).map(|_| rng.random()).collect();
        let random = Number::from_be_bytes(&bytes) % count;
        let (mut first, mut position) = (Number::ZERO, partitions.start());
        for &block in &plain_unrank(partitions, ways, random.clone())[1..] {
            if position.spare > 0 {
                first += &(&ways[position.spare - 1][position.open] * block);
            }
            position.advance(block);
            if rng.random_range(0..partitions.items()) < 3 || partitions.item_at(position) == 4 {
                ranks.extend([
                    first.clone().saturating_sub(&Number::ONE),
                    first.clone(),
                    &first + 1u32,
                ]);
            }
        }
        ranks.push(random);
    }
    ranks.retain(|rank| rank < count);
    ranks
}

fn multimodular(stride: usize) -> Method {
    Method::Multimodular(multimodular::Plan { spacing: Spacing::roomy(stride), max_threads: 3 })
}

fn band(stride: usize, margin: usize) -> Method {
    Method::Band(band::Plan { spacing: Spacing::roomy(stride), margin })
}

fn of(items: usize, blocks: usize) -> Partitions {
    Partitions { blocks, spare: items - blocks }
}

#[test]
fn every_method_ranks_as_the_recurrence_does() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    // The pairs in the middle lie on either side of 64 and of 128 bits.
    let sizes = [
        (3, 2),
        (9, 4),
        (65, 2),
        (66, 2),
        (26, 10),
        (27, 10),
        (129, 2),
        (130, 2),
        (43, 15),
        (45, 15),
    ];
    for (items, blocks) in sizes.into_iter().chain([(200, 195), (330, 200), (400, 40), (1500, 6)]) {
        let partitions = of(items, blocks);
        let ways = plain_table(partitions);
        let ranks = test_ranks(partitions, &ways, &mut rng);
        let members: Vec<_> =
            ranks.iter().map(|rank| plain_unrank(partitions, &ways, rank.clone())).collect();
        let checkpoints = [(1, 2), (15, 6), (16, 6), (47, 6), (48, 6), (150, 2), (items, 36)]
            .map(|(stride, max_parts)| Method::Checkpoints(Spacing { stride, max_parts }));
        let others = [
            Method::Table,
            Method::RollingRow,
            multimodular(16),
            multimodular(128),
            Method::PowerSums,
        ];
        let bands = [(15, 0), (7, 3), (48, 12)].map(|(stride, margin)| band(stride, margin));
        for method in checkpoints.into_iter().chain(bands).chain(others) {
            let ranker =
                PartitionRanker::new(partitions, method, &ways[partitions.spare][1], Work::ALONE)
                    .unwrap();
            for (rank, member) in ranks.iter().zip(&members) {
                let mut found = vec![9; items];
                ranker.unrank(rank.clone(), &mut found, Work::ALONE).unwrap();
                assert_eq!(&found, member, "{method:?} at {partitions:?}, rank {rank}");
                assert_eq!(
                    &ranker.rank::<Number>(member, Work::ALONE).unwrap(),
                    rank,
                    "{method:?} at {partitions:?}"
                );
            }
        }
    }
}

#[test]
fn every_way_to_count_equals_the_recurrence() {
    for (items, blocks) in [(3, 2), (8, 4), (50, 49), (200, 3), (301, 150), (700, 401)] {
        let partitions = of(items, blocks);
        let expected = &plain_table(partitions)[partitions.spare][1];
        for method in [Counting::Recurrence, Counting::PowerSums, Counting::ModuloPrimes] {
            let count = same_at_every_level(|| method.count(partitions, Work::ALONE).unwrap());
            assert_eq!(&count, expected, "{method:?} at {partitions:?}");
            assert_eq!(&method.count(partitions, Work::unwatched(3)).unwrap(), expected);
        }
    }
}

#[test]
fn every_kernel_and_thread_count_gives_the_same_partition() {
    let partitions = of(1200, 700);
    let count = Counting::ModuloPrimes.count(partitions, Work::ALONE).unwrap();
    let rank = &count / 3u32;
    let unrank = |method: Method, work: Work<'_>| {
        let (ranker, mut blocks) =
            (PartitionRanker::new(partitions, method, &count, work).unwrap(), vec![0; 1200]);
        ranker.unrank(rank.clone(), &mut blocks, work).unwrap();
        assert_eq!(ranker.rank::<Number>(&blocks, work).unwrap(), rank);
        blocks
    };
    let expected = same_at_every_level(|| unrank(Method::Table, Work::ALONE));
    for method in [
        band(15, 2),
        Method::Checkpoints(Spacing::roomy(12)),
        Method::Checkpoints(Spacing::roomy(500)),
        Method::RollingRow,
        multimodular(256),
    ] {
        assert_eq!(same_at_every_level(|| unrank(method, Work::ALONE)), expected);
        assert_eq!(unrank(method, Work::unwatched(3)), expected);
    }
}

#[test]
fn a_band_holds_random_partitions_and_not_the_first() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for partitions in [of(600, 60), of(600, 380), of(600, 520)] {
        let ways = plain_table(partitions);
        let table =
            Table::new(partitions, Some(2 * (partitions.saddle() as usize).isqrt()), Work::ALONE)
                .unwrap();
        let is_held = |rank: Number| {
            let blocks = plain_unrank(partitions, &ways, rank);
            partitions.is_tail(table.rank_from(partitions.start(), &blocks, Work::ALONE).unwrap().1)
        };
        for _ in 0..5 {
            let bytes: [u8; 800] = rng.random();
            assert!(
                is_held(Number::from_be_bytes(&bytes) % &ways[partitions.spare][1]),
                "{partitions:?}"
            );
        }
        assert!(!is_held(Number::ZERO), "{partitions:?}");
    }
}

#[test]
fn the_bound_on_entries_holds_and_is_close() {
    for (items, blocks) in [(5, 2), (600, 3), (300, 150), (3000, 2990)] {
        let partitions = of(items, blocks);
        let ways = plain_table(partitions);
        for open in [1, 2, blocks / 2, blocks - 1, blocks] {
            for (spare, limbs) in partitions.limbs_along(open).enumerate() {
                let excess = partitions.log2_ways(spare, open) - ways[spare][open].log2();
                assert!(
                    (0.0..PARTITION_SLACK / 2.0).contains(&excess),
                    "{excess} at {spare}, {open}"
                );
                assert!((0..=1).contains(&(limbs - ways[spare][open].limb_count())));
            }
        }
    }
}

/// Release 1.0 went as far as the first of these. They are pairs of blocks and spare items.
#[test]
fn the_default_limits_admit_what_is_promised() {
    let earlier = [
        (5, 18_408_989),
        (30, 6_235_757),
        (148, 1_611_432),
        (710, 296_899),
        (3_390, 47_775),
        (16_172, 15_120),
        (77_118, 13_205),
        (367_734, 9_413),
        (718_232, 6_271),
        (1_753_498, 3_646),
        (3_424_803, 2_120),
        (8_361_337, 1_149),
        (39_869_968, 472),
    ];
    let any_leaves = (1..50_000).step_by(499).map(|blocks| (blocks, 50_000 - blocks));
    let limit = crate::DEFAULT_MEMORY_LIMIT as f64;
    for (blocks, spare) in earlier.into_iter().chain([(50_000_000, 2)]).chain(any_leaves) {
        let all = Partitions::new(blocks + spare, blocks).unwrap();
        assert!(all.cost(limit).after(all.count_cost(limit)).fits(limit), "{blocks} and {spare}");
    }
}
