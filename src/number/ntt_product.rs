//! Long products by number-theoretic transform.
//!
//! The 32-bit digits of each factor are a polynomial's coefficients. Their product is found modulo
//! three primes, and recovered by the Chinese remainder theorem. The transform stops at 16 coefficients,
//! one vector, where the remainders are multiplied directly, so no step shuffles lanes.

use super::limbs;
use super::ntt::{self, Butterflies};
use crate::error::Result;
use crate::vector::{Simd, vectorized};
use crate::work::rates::{self, LANE, STEP};
use crate::work::{Work, memory};

const LANES: usize = 16;
type Block = [u32; LANES];

// Each is below 2³⁰ and one more than a multiple of 2²³. All have 29 as a non-square.
const P0: u32 = 998_244_353;
const P1: u32 = 754_974_721;
const P2: u32 = 469_762_049;

/// The longest factor whose products' coefficients stay below P0·P1·P2.
const MAX_LIMBS: usize = 1 << 23;
/// Blocks that are transformed with no check for cancellation, and that stay in the cache.
const BLOCKS_AT_ONCE: usize = 1 << 8;
/// The time of one level for one block, whose lanes pair off.
const LEVEL: f64 = (LANES / 2) as f64 * LANE;
/// The time of a product of two blocks, whose 32-bit lanes go two to a 64-bit one.
const BLOCK_PRODUCT: f64 = (LANES * LANES / 2) as f64 * LANE;

/// The limbs of a product, with room for one more.
pub(super) fn multiply(short: &[u64], long: &[u64], work: Work<'_>) -> Result<Vec<u64>> {
    let mut product = memory::with_capacity(short.len() + long.len() + 1)?;
    product.resize(short.len() + long.len(), 0);
    for (index, part) in short.chunks(MAX_LIMBS).enumerate() {
        let length = transform_length(part.len(), long.len());
        let piece_length = length - part.len();
        let mut transforms = (
            Transformed::<P0>::new(part, length, work)?,
            Transformed::<P1>::new(part, length, work)?,
            Transformed::<P2>::new(part, length, work)?,
        );
        for (offset, piece) in long.chunks(piece_length).enumerate() {
            let residues = [
                transforms.0.times(piece, work)?,
                transforms.1.times(piece, work)?,
                transforms.2.times(piece, work)?,
            ];
            let target = &mut product[index * MAX_LIMBS + offset * piece_length..];
            add_recombined(residues, target, work)?;
        }
    }
    Ok(product)
}

/// The number of limbs, a power of two, that costs least when the long factor goes through it in
/// pieces.
fn transform_length(short: usize, long: usize) -> usize {
    let least = (short + 1).next_power_of_two().max(LANES);
    let cost = |length: &usize| (1 + 2 * long.div_ceil(length - short)) * length;
    [least, 2 * least, 4 * least].into_iter().min_by_key(cost).unwrap_or(least)
}

/// A constant below P, with Shoup's ⌊value · 2³² / P⌋, which multiplies by it with no division.
#[derive(Clone, Copy)]
struct Factor<const P: u32> {
    value: u32,
    quotient: u32,
}

impl<const P: u32> Factor<P> {
    #[inline(always)]
    const fn new(value: u64) -> Self {
        let value = value % P as u64;
        Self { value: value as u32, quotient: ((value << 32) / P as u64) as u32 }
    }

    const fn power(base: u64, exponent: u32) -> Self {
        if exponent == 0 {
            return Self::new(1);
        }
        let half = Self::power(base, exponent / 2).value as u64;
        Self::new(half * half % P as u64 * if exponent % 2 == 1 { base % P as u64 } else { 1 })
    }

    const fn inverse(value: u64) -> Self {
        Self::power(value, P - 2)
    }

    /// The product modulo P, below 2P.
    #[inline(always)]
    fn times(self, other: u32) -> u32 {
        let quotient = ((u64::from(other) * u64::from(self.quotient)) >> 32) as u32;
        other.wrapping_mul(self.value).wrapping_sub(quotient.wrapping_mul(P))
    }
}

/// Takes a value below 2·bound to below `bound`.
#[inline(always)]
fn below(bound: u32, value: u32) -> u32 {
    value.min(value.wrapping_sub(bound))
}

/// One factor, transformed modulo P, ready to multiply others.
struct Transformed<const P: u32> {
    roots: Vec<Factor<P>>,
    factor: Vec<Block>,
    product: Vec<Block>,
}

impl<const P: u32> Transformed<P> {
    /// `UNITY[level]` has order 2^(level + 2).
    const UNITY: [Factor<P>; 22] = {
        let mut unity = [Factor::new(1); 22];
        let mut level = 0;
        while level < unity.len() {
            unity[level] = Factor::power(29, (P - 1) >> (level + 2));
            level += 1;
        }
        unity
    };

    fn new(limbs: &[u64], length: usize, work: Work<'_>) -> Result<Self> {
        let blocks = 2 * length / LANES;
        let mut roots = memory::filled(blocks / 2, Factor::new(1))?;
        for level in 0..roots.len().ilog2() {
            ntt::extend_roots(&Modulo, &mut roots, level, Self::UNITY[level as usize]);
        }
        let mut factor = memory::filled(blocks, [0; LANES])?;
        // Scaling now undoes the doubling at each inverse level and the 2⁻³² in each block product.
        let half = u64::from(P.div_ceil(2));
        let scale =
            Factor::<P>::new(u64::from(Factor::<P>::power(half, blocks.ilog2()).value) << 32);
        load(limbs, scale, &mut factor);
        forward(&mut factor, 0, &roots, work)?;
        Ok(Self { roots, factor, product: memory::filled(blocks, [0; LANES])? })
    }

    /// The product's coefficients modulo P, each below 2P.
    fn times(&mut self, limbs: &[u64], work: Work<'_>) -> Result<&mut [u32]> {
        load(limbs, Factor::<P>::new(1), &mut self.product);
        forward(&mut self.product, 0, &self.roots, work)?;
        multiply_back(&mut self.product, &self.factor, 0, &self.roots, work)?;
        debug_assert!(self.product.as_flattened().iter().all(|&value| value < 2 * P));
        Ok(self.product.as_flattened_mut())
    }
}

fn load<const P: u32>(limbs: &[u64], scale: Factor<P>, blocks: &mut [Block]) {
    let (used, rest) = blocks.as_flattened_mut().split_at_mut(2 * limbs.len());
    for (pair, &limb) in used.as_chunks_mut().0.iter_mut().zip(limbs) {
        *pair = [limb as u32, (limb >> 32) as u32];
    }
    vectorized!(_ => for digit in used {
        *digit = scale.times(*digit);
    });
    rest.fill(0);
}

/// Harvey's lazy butterflies, which keep values below 4P going forward and below 2P going back.
struct Modulo<const P: u32>;

impl<const P: u32> Butterflies for Modulo<P> {
    type Vector = Block;
    type Root = Factor<P>;

    #[inline(always)]
    fn split(&self, [mut low, mut high]: [Block; 2], root: Factor<P>) -> [Block; 2] {
        for lane in 0..LANES {
            let (a, b) = (below(2 * P, low[lane]), root.times(high[lane]));
            (low[lane], high[lane]) = (a.wrapping_add(b), a.wrapping_add(2 * P).wrapping_sub(b));
        }
        [low, high]
    }

    #[inline(always)]
    fn merge(&self, [mut low, mut high]: [Block; 2], root: Factor<P>) -> [Block; 2] {
        for lane in 0..LANES {
            let difference = high[lane].wrapping_add(2 * P).wrapping_sub(low[lane]);
            low[lane] = below(2 * P, low[lane].wrapping_add(high[lane]));
            high[lane] = root.times(difference);
        }
        [low, high]
    }

    #[inline(always)]
    fn root_product(&self, a: Factor<P>, b: Factor<P>) -> Factor<P> {
        Factor::new(a.times(b.value).into())
    }

    #[inline(always)]
    fn minus_one(&self) -> Factor<P> {
        const { Factor::new(P as u64 - 1) }
    }
}

/// Splits part `index` of its level down to single blocks, depth first so as to stay in the cache.
fn forward<const P: u32>(
    part: &mut [Block],
    index: usize,
    roots: &[Factor<P>],
    work: Work<'_>,
) -> Result<()> {
    let levels = if part.len() > BLOCKS_AT_ONCE { 1 } else { part.len().ilog2() };
    work.spend(rates::time(part.len() * levels as usize, LEVEL))?;
    vectorized!(_ => ntt::forward(&Modulo, part, index, levels, roots));
    if part.len() > BLOCKS_AT_ONCE {
        let (low, high) = part.split_at_mut(part.len() / 2);
        forward(low, 2 * index, roots, work)?;
        forward(high, 2 * index + 1, roots, work)?;
    }
    Ok(())
}

/// Multiplies transformed blocks pairwise, then undoes `forward`. Values end below 2P.
fn multiply_back<const P: u32>(
    part: &mut [Block],
    factor: &[Block],
    index: usize,
    roots: &[Factor<P>],
    work: Work<'_>,
) -> Result<()> {
    let length = part.len();
    let levels = if length > BLOCKS_AT_ONCE {
        let (low, high) = part.split_at_mut(length / 2);
        multiply_back(low, &factor[..length / 2], 2 * index, roots, work)?;
        multiply_back(high, &factor[length / 2..], 2 * index + 1, roots, work)?;
        1
    } else {
        work.spend(rates::time(length, BLOCK_PRODUCT))?;
        vectorized!(simd => for (place, (block, other)) in part.iter_mut().zip(factor).enumerate() {
            let place = index * length + place;
            multiply_blocks(simd, block, other, roots[place / 2], place % 2 == 1);
        });
        length.ilog2()
    };
    work.spend(rates::time(length * levels as usize, LEVEL))?;
    vectorized!(_ => ntt::inverse(&Modulo, part, index, levels, roots));
    Ok(())
}

/// block · other · 2⁻³² modulo x¹⁶ - root, or x¹⁶ + root if `negated`.
#[inline(always)]
fn multiply_blocks<const P: u32>(
    _: impl Simd,
    block: &mut Block,
    other: &Block,
    root: Factor<P>,
    negated: bool,
) {
    // -1/P modulo 2³², as (P - 1)² vanishes there.
    let montgomery = P - 2;
    let (mut wrapped, mut scalars) = ([0u64; 2 * LANES], [0; LANES]);
    for lane in 0..LANES {
        let value = below(P, below(2 * P, block[lane]));
        let turned = below(P, root.times(value));
        wrapped[lane] = u64::from(if negated { P.wrapping_sub(turned) } else { turned });
        wrapped[LANES + lane] = value.into();
        scalars[lane] = below(P, below(2 * P, other[lane]));
    }
    let mut sums = [0u64; LANES];
    for (shift, &scalar) in scalars.iter().enumerate() {
        for lane in 0..LANES {
            let value = wrapped[LANES - shift + lane] as u32;
            sums[lane] = sums[lane].wrapping_add(u64::from(value) * u64::from(scalar));
        }
    }
    for lane in 0..LANES {
        // The sum is below 16P², so its high half is below 4P.
        let (high, low) = ((sums[lane] >> 32) as u32, sums[lane] as u32);
        let cleared = u64::from(low) + u64::from(low.wrapping_mul(montgomery)) * u64::from(P);
        block[lane] = below(2 * P, below(2 * P, high).wrapping_add((cleared >> 32) as u32));
    }
}

/// Adds the number whose coefficients have these residues to `target`, by Garner's method.
fn add_recombined(residues: [&mut [u32]; 3], target: &mut [u64], work: Work<'_>) -> Result<()> {
    const P01: u64 = P0 as u64 * P1 as u64;
    const AT_ONCE: usize = 1 << 12;
    let [first, second, third] = residues.map(|all| all.chunks_mut(AT_ONCE));
    let (mut carry, mut target) = (0u128, target.iter_mut());
    for ((first, second), third) in first.zip(second).zip(third) {
        work.spend(rates::time(first.len(), STEP))?;
        vectorized!(_ => for ((a, b), c) in first.iter_mut().zip(&mut *second).zip(&mut *third) {
            *a = below(P0, *a);
            *b = below(P1, const { Factor::<P1>::inverse(P0 as u64) }.times(*b + 2 * P1 - *a));
            let known = *a + const { Factor::<P2>::new(P0 as u64) }.times(*b);
            *c = below(P2, const { Factor::<P2>::inverse(P01) }.times(*c + 5 * P2 - known));
        });
        let [first, second, third] = [first, second, third].map(|all| all.as_chunks::<2>().0);
        for (((a, b), c), limb) in first.iter().zip(second).zip(third).zip(&mut target) {
            let coefficient = |half: usize| {
                let low = u64::from(a[half]) + u64::from(b[half]) * u64::from(P0);
                u128::from(low) + u128::from(c[half]) * u128::from(P01)
            };
            carry += u128::from(*limb) + coefficient(0) + (coefficient(1) << 32);
            (*limb, carry) = (carry as u64, carry >> 64);
        }
    }
    limbs::add(target.into_slice(), limbs::trimmed(&[carry as u64]));
    Ok(())
}
