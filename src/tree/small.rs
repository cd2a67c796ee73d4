//! Maps on at most 64 vertices, as one vector of bytes.
//!
//! A byte shuffle composes two maps, so log n shuffles take every vertex n steps, onto its cycle.

use fearless_simd::{SimdBase, SimdMask, u8x16, u8x32, u8x64};

use crate::number::vector::Simd;

/// Words after a map that let a whole vector be loaded. What they hold does not matter.
pub(super) const PADDING: usize = 16;

/// Calls `$function` with the narrowest vector that holds `$n` vertices, if one does.
macro_rules! in_one_vector {
    ($n:ident, $function:ident $arguments:tt) => {
        match $n {
            ..=16 => Some($function::<S, u8x16<S>> $arguments),
            17..=32 => Some($function::<S, u8x32<S>> $arguments),
            33..=64 => Some($function::<S, u8x64<S>> $arguments),
            _ => None,
        }
    };
}

/// Whether every vertex leads to `root`, which maps to itself.
#[inline(always)]
pub(super) fn all_reach<S: Simd>(simd: S, n: usize, words: &[u32], root: usize) -> Option<bool> {
    let reaching = in_one_vector!(n, reaching(simd, words, root as u8))?;
    Some(reaching.trailing_ones() as usize >= n)
}

/// The largest vertex of each cycle, as a bit mask.
#[inline(always)]
pub(super) fn cycle_maxima<S: Simd>(simd: S, n: usize, words: &[u32]) -> Option<u64> {
    Some(in_one_vector!(n, maxima(simd, words))? & (u64::MAX >> (64 - n)))
}

#[inline(always)]
fn load<S: Simd, V: SimdBase<S, Element = u8>>(simd: S, words: &[u32]) -> V {
    let words = &words[..V::LEN];
    V::from_fn(
        simd,
        #[inline(always)]
        |lane| words[lane] as u8,
    )
}

#[inline(always)]
fn reaching<S: Simd, V: SimdBase<S, Element = u8, ByteVector = V>>(
    simd: S,
    words: &[u32],
    root: u8,
) -> u64 {
    let mut ahead: V = load(simd, words);
    for _ in 0..V::LEN.ilog2() {
        ahead = ahead.swizzle_dyn(ahead);
    }
    ahead.simd_eq(V::splat(simd, root)).to_bitmask()
}

#[inline(always)]
fn maxima<S: Simd, V: SimdBase<S, Element = u8, ByteVector = V>>(simd: S, words: &[u32]) -> u64 {
    let vertices = V::from_fn(
        simd,
        #[inline(always)]
        |lane| lane as u8,
    );
    let (mut ahead, mut largest_passed): (V, V) = (load(simd, words), vertices);
    for _ in 0..V::LEN.ilog2() {
        largest_passed = largest_passed.max(largest_passed.swizzle_dyn(ahead));
        ahead = ahead.swizzle_dyn(ahead);
    }
    largest_passed.swizzle_dyn(ahead).simd_eq(vertices).to_bitmask()
}
