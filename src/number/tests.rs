//! Every operation against num-bigint's.

use num_bigint::BigUint;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::Number;
use crate::work::Work;

fn ours(number: &BigUint) -> Number {
    Number::from_be_bytes(&number.to_bytes_be())
}

/// Random limbs, limbs that are mostly extreme, all ones, and a power of two: the last three have
/// the longest carries and the worst guesses of a quotient.
fn samples(limbs: usize, rng: &mut ChaCha8Rng) -> [BigUint; 4] {
    let mut of = |limb: fn(u64) -> u64| {
        let bytes = (0..limbs).flat_map(|_| limb(rng.random()).to_be_bytes());
        BigUint::from_bytes_be(&Vec::from_iter(bytes)).max(BigUint::ONE)
    };
    [
        of(|random| random),
        of(|random| [0, 1, 1 << 63, u64::MAX, u64::MAX, random][(random % 6) as usize]),
        of(|_| u64::MAX),
        BigUint::ONE << (64 * limbs - rng.random_range(1..64usize)),
    ]
}

fn for_pairs(sizes: impl Iterator<Item = (usize, usize)>, check: impl Fn(&BigUint, &BigUint)) {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (a, b) in sizes {
        let (mut left, right) = (samples(a, &mut rng), samples(b, &mut rng));
        left.rotate_left(rng.random_range(0..4));
        left.iter().zip(&right).for_each(|(a, b)| check(a, b));
    }
}

fn square(sizes: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    sizes.iter().flat_map(|&a| sizes.iter().map(move |&b| (a, b)))
}

#[test]
fn products_and_quotients_equal_num_bigints() {
    let short = Vec::from_iter((1..30).chain([39, 40, 41, 77, 78, 79, 159, 160, 257]));
    let long = square(&[80, 300, 600, 1024, 3000]).chain([(1, 40_000), (40_000, 13), (17_000, 70)]);
    for_pairs(square(&short).chain(long), |a, b| {
        let product = a * b;
        assert!(ours(a).times(&ours(b), Work::ALONE).unwrap() == ours(&product));
        for remainder in [BigUint::ZERO, b >> 1, b - 1u32] {
            let found = ours(&(&product + &remainder)).divide(&ours(b), Work::ALONE).unwrap();
            assert!(found == (ours(a), ours(&remainder)));
        }
    });
}

#[test]
fn linear_operations_equal_num_bigints() {
    for_pairs(square(&[1, 1, 2, 2, 2, 3, 3, 4, 5, 9, 40]), |a, b| {
        let (x, y) = (ours(a), ours(b));
        assert_eq!((x.cmp(&y), x.bits()), (a.cmp(b), a.bits()));
        assert_eq!(x.to_be_bytes(), a.to_bytes_be());
        assert_eq!(&x + &y, ours(&(a + b)));
        assert_eq!(ours(&(a + b)) - &y, x);
        for bits in [0, 1, 63, 64, 65, 127, 128, 129, 700] {
            assert_eq!(x.try_shifted_up(bits), Ok(ours(&(a << bits))));
            assert_eq!(x.try_shifted_down(bits), Ok(ours(&(a >> bits))));
        }
        for limb in [1, 7, u64::from(u32::MAX), u64::MAX] {
            assert_eq!(x.try_scaled(limb as u32, 11), Ok(ours(&(a * limb as u32 / 11u32))));
            let (mut running, expected) = (x.clone(), a * limb + 5u32);
            running.multiply_add(limb, 5).unwrap();
            assert_eq!(running, ours(&expected));
            assert_eq!(running.divide_by_limb(limb), 5 % limb);
            assert_eq!(running, ours(&(expected / limb)));
        }
    });
}
