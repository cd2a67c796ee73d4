//! Random families and members against the model, most of all where the library changes method.

use proptest::prelude::*;

use crate::support::model::Model;
use crate::support::random::Random;
use crate::support::spec::Spec;
use crate::support::{big, number, padded};
use crate::trees::METHOD_BORDERS;

/// Ranks and members both ways, other spellings, and arrays that are one entry off.
fn assert_agrees(model: &Model, random: &mut Random) {
    let (spec, family) = (&model.spec, model.spec.open());
    assert_eq!(big(&family.count().unwrap()), model.count, "{spec:?}");
    assert_eq!(family.rank_size(), Ok(model.rank_size()));
    for rank in [0u32.into(), &model.count - 1u32, random.rank(&model.count)] {
        model.assert_round_trip(&family, &rank);
    }

    let member = random.member(spec);
    let (rank, mut spelt) = (model.rank(&member), random.respelt(spec, &member));
    let mut bytes = vec![0xA5; model.rank_size() + random.below(10)];
    family.rank_into(&spelt, &mut bytes).unwrap();
    assert_eq!(bytes, padded(&rank, bytes.len()), "{spelt:?} in {spec:?}");
    assert_eq!(family.unrank(number(&rank)), Ok(member));

    let length = spelt.len();
    spelt[random.below(length)] = random.below(length + 2) as i32 - 1;
    model.assert_verdict(&family, &spelt);
}

/// Grows a family by one item at a time, and k with it in `percent` of the steps. Returns the last
/// whose count fits `bits` and the first whose count does not.
fn across(bits: u64, kind: usize, percent: usize, random: &mut Random) -> [Model; 2] {
    let mut models = (0..)
        .map(|step| Model::new(&random.eight_families(3 + step, 2 + step * percent / 100)[kind]));
    let mut below = models.next().unwrap();
    loop {
        match models.next().unwrap() {
            above if above.count.bits() > bits => return [below, above],
            model => below = model,
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded(24))]

    #[test]
    fn on_both_sides_of_64_and_128_bits(percent in 8..=92usize, seed: u64) {
        let random = &mut Random::new(seed);
        for (bits, kind) in [64, 128].into_iter().flat_map(|bits| (0..8).map(move |k| (bits, k))) {
            across(bits, kind, percent, random).iter().for_each(|model| assert_agrees(model, random));
        }
    }

    #[test]
    fn on_both_sides_of_each_change_in_the_tree_methods(share in 0.0..1.0, seed: u64) {
        let random = &mut Random::new(seed);
        for n in METHOD_BORDERS[..5].iter().flat_map(|&border| [border, border + 1]) {
            for spec in random.eight_families(n, 2 + (share * (n - 2) as f64) as usize) {
                assert_agrees(&Model::new(&spec), random);
            }
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded(100))]

    #[test]
    fn at_any_small_size((n, k) in (3..150usize).prop_flat_map(|n| (Just(n), 2..n)), seed: u64) {
        let random = &mut Random::new(seed);
        for spec in random.eight_families(n, k) {
            assert_agrees(&Model::new(&spec), random);
        }
    }

    #[test]
    fn every_root_gives_the_same_rank(n in 2..70usize, seed: u64) {
        let tree = Random::new(seed).member(&Spec::Trees(n));
        for family in Spec::around(&tree).iter().map(Spec::open) {
            let rank = family.rank(&tree).unwrap();
            for root in 0..n as i32 {
                let turned = crate::support::trees::rerooted(&tree, root);
                prop_assert_eq!(&family.rank(&turned).unwrap(), &rank);
            }
        }
    }
}

/// The partitions' count crosses 64 bits in here, and the family's both borders.
#[test]
fn every_leaf_count_up_to_40_vertices() {
    let random = &mut Random::new(1);
    for (n, k) in (3..=40).flat_map(|n| (2..n).map(move |k| (n, k))) {
        let leaves = random.member(&Spec::Subsets(n, k));
        for spec in [Spec::LeafCount(n, k), Spec::Leaves(n, leaves), Spec::Partitions(n, k)] {
            assert_agrees(&Model::new(&spec), random);
        }
    }
}

/// Only thin shapes, since the model keeps the whole cubic table.
#[test]
fn on_both_sides_of_4096_vertices() {
    let random = &mut Random::new(2);
    for (n, k) in [(4096, 5), (4096, 4091), (4097, 5), (4097, 4092)] {
        for spec in &random.eight_families(n, k)[..5] {
            assert_agrees(&Model::new(spec), random);
        }
    }
}

#[test]
fn thin_shapes_on_both_sides_of_64_and_128_bits() {
    let random = &mut Random::new(3);
    type Shape = fn(usize) -> Spec;
    let shapes: [(Shape, [usize; 2]); 9] = [
        (|n| Spec::Subsets(n, 3), [3, 100_000_000]),
        (|n| Spec::Subsets(n, 6), [6, 100_000_000]),
        (|n| Spec::Subsets(n, n - 14), [14, 10_000]),
        (|n| Spec::Subsets(n, n / 2), [2, 200]),
        (|n| Spec::Partitions(n, 2), [2, 200]),
        (|n| Spec::Partitions(n, 3), [3, 200]),
        (|n| Spec::Partitions(n, n - 7), [8, 3000]),
        (|n| Spec::LeafCount(n, n - 2), [4, 200]),
        (|n| Spec::Leaves(n, (2..n as i32).collect()), [4, 200]),
    ];
    let mut crossed = 0;
    for ((shape, [mut low, mut high]), bits) in shapes.iter().flat_map(|&s| [(s, 64), (s, 128)]) {
        let fits = |n| Model::new(&shape(n)).count.bits() <= bits;
        while high - low > 1 {
            let middle = low.midpoint(high);
            *(if fits(middle) { &mut low } else { &mut high }) = middle;
        }
        crossed += usize::from(fits(low) && !fits(high));
        [low, high].iter().for_each(|&n| assert_agrees(&Model::new(&shape(n)), random));
    }
    // Triples stay within 128 bits at every size.
    assert_eq!(crossed, 2 * shapes.len() - 1);
}
