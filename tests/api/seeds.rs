//! What a seed fixes, and the caller's own generator.

use treerank::rand::rngs::{ChaCha8Rng, Xoshiro256PlusPlus};
use treerank::rand::{Rng, SeedableRng};
use treerank::{Family, Sampler};

use crate::support::random::Random;
use crate::support::spec::Spec;

const ROWS: usize = 24;

/// Every family, in shapes that take each of the samplers' methods.
fn specs() -> Vec<Spec> {
    let random = &mut Random::new(1);
    let shapes = [(12, 5), (120, 2), (120, 7), (120, 44), (120, 116)];
    shapes.into_iter().flat_map(|(n, k)| random.every_family(n, k)).collect()
}

fn draws(mut sampler: Sampler) -> Vec<i32> {
    (0..ROWS).flat_map(|_| sampler.draw().unwrap()).collect()
}

#[test]
fn one_seed_gives_the_same_members_however_batched_and_whatever_the_settings() {
    for spec in specs() {
        let (expected, length) = (draws(spec.open().sampler(5, 9).unwrap()), spec.length());
        for member in expected.chunks(length) {
            assert_eq!(spec.written(member).as_deref(), Ok(member), "{spec:?}");
        }
        for (threads, batches) in [(1, &[ROWS][..]), (2, &[0, 1, 16, 7]), (0, &[11, 0, 13])] {
            let table = if spec.draws_by_unranking() { spec.open_tight(1).1 } else { 0 };
            let mut sampler =
                spec.open_with(table + (threads << 10), threads).sampler(5, 9).unwrap();
            let batch = |&rows: &usize| {
                let mut objects = vec![-7; rows * length];
                sampler.fill(&mut objects, rows).unwrap();
                objects
            };
            assert_eq!(Vec::from_iter(batches.iter().flat_map(batch)), expected, "{spec:?}");
        }
    }
}

#[test]
fn other_seeds_and_streams_give_other_members() {
    for family in Random::new(2).every_family(30, 11).iter().map(Spec::open) {
        let pairs = [(0, 0), (0, 1), (1, 0), (1 << 32, 0), (0, 1 << 32), (u64::MAX, u64::MAX)];
        let all = pairs.map(|(seed, stream)| draws(family.sampler(seed, stream).unwrap()));
        assert_eq!(std::collections::BTreeSet::from(all).len(), pairs.len());
    }
}

fn draws_with(family: &Family, generator: &mut dyn Rng, rows: usize) -> Vec<i32> {
    let mut objects = vec![-7; rows * family.length()];
    family.sample_with(generator, &mut objects, rows).unwrap();
    objects
}

#[test]
fn the_callers_own_generator_decides_the_members() {
    for spec in specs() {
        let (family, generator) = (spec.open(), Xoshiro256PlusPlus::seed_from_u64);
        let (whole, resumed) = (draws_with(&family, &mut generator(3), ROWS), &mut generator(3));
        assert!(whole.chunks(spec.length()).all(|member| spec.written(member).is_ok()));
        assert_eq!([5, ROWS - 5].map(|rows| draws_with(&family, resumed, rows)).concat(), whole);
        assert_ne!(draws_with(&family, &mut generator(4), ROWS), whole);

        // A sampler is the generator that its documentation names.
        let mut chacha = ChaCha8Rng::seed_from_u64(5);
        chacha.set_stream(9);
        assert_eq!(draws_with(&family, &mut chacha, ROWS), draws(family.sampler(5, 9).unwrap()));
    }
}
