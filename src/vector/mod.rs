//! Vector instructions, chosen at run time.
//!
//! A kernel is ordinary Rust inside [`vectorized!`], which compiles it for AVX-512, AVX2 and the
//! target's baseline, and runs the best that the processor has.

pub(crate) use fearless_simd::{Level, Simd};
use fearless_simd::{SimdBase, SimdMask, i64x8, mask16x32};

pub(crate) mod rows;
#[cfg(target_arch = "x86_64")]
mod x86;

/// Evaluates an expression with the best instructions at hand. All that it calls on its hot path
/// must be `#[inline(always)]`, or that part is compiled for the baseline.
macro_rules! vectorized {
    ($simd:pat => $body:expr) => {
        fearless_simd::dispatch!($crate::vector::level(), $simd => $body)
    };
}
pub(crate) use vectorized;

/// Evaluates part of a kernel as a function of its own, which has all the registers to itself.
macro_rules! apart {
    ($simd:ident => $body:expr) => {
        $crate::vector::call_apart(
            $simd,
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use apart;

#[inline(never)]
pub(crate) fn call_apart<T>(simd: impl Simd, job: impl FnOnce() -> T) -> T {
    simd.vectorize(job)
}

#[inline(always)]
pub(crate) fn level() -> Level {
    #[cfg(test)]
    if let Some(level) = forced::LEVEL.get() {
        return level;
    }
    Level::new()
}

/// Whether vectors have 512 bits.
pub(crate) fn is_wide() -> bool {
    #[cfg(target_arch = "x86_64")]
    return level().as_avx512().is_some();
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// Whether shuffles and wide products are spelt out lane by lane. A kernel with many of them is then
/// no quicker than its plain method, and so large that it is very slow to compile.
#[inline(always)]
pub(crate) fn is_emulated(simd: impl Simd) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return simd.level().as_sse4_2().is_none();
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    simd.level().is_fallback()
}

/// The number of lanes that are set.
#[inline(always)]
pub(crate) fn count_set<S: Simd>(simd: S, mask: mask16x32<S>) -> usize {
    // There `to_bitmask` takes `pext` for lanes of this width, which is slow wherever `pdep` is.
    #[cfg(target_arch = "x86_64")]
    if let Level::Avx2(_) = simd.level() {
        use fearless_simd::{Bytes, Select, i8x64, i16x32};
        let lanes = mask.select(i16x32::splat(simd, -1), i16x32::splat(simd, 0));
        return lanes.bitcast::<i8x64<S>>().simd_lt(0).to_bitmask().count_ones() as usize / 2;
    }
    let _ = simd;
    mask.to_bitmask().count_ones() as usize
}

/// Finds set bits by their index.
#[derive(Clone, Copy)]
pub(crate) struct BitFinder {
    /// Present if the processor has a quick `pdep`.
    #[cfg(target_arch = "x86_64")]
    depositing: Option<fearless_simd::Avx2>,
}

impl BitFinder {
    #[inline(always)]
    pub fn new(simd: impl Simd) -> Self {
        let _ = simd;
        Self {
            #[cfg(target_arch = "x86_64")]
            depositing: simd.level().as_avx2().filter(|_| x86::deposits_quickly(simd.level())),
        }
    }

    /// The set bit of `bits` that has `index` set bits below it, as a mask.
    #[inline(always)]
    pub fn nth(self, bits: u64, index: u32) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = self.depositing {
            return x86::deposit(avx2, 1 << (index % 64), bits);
        }
        // Each byte counts the set bits in it and below it. Those at most `index` are passed over.
        const ONES: u64 = u64::MAX / 255;
        let pairs = bits - (bits >> 1 & (0x55 * ONES));
        let nibbles = (pairs & (0x33 * ONES)) + (pairs >> 2 & (0x33 * ONES));
        let counts = ((nibbles + (nibbles >> 4)) & (0x0f * ONES)).wrapping_mul(ONES);
        let passed = (u64::from(index | 0x80) * ONES - counts) & (0x80 * ONES);
        let skipped = (!passed & (0x80 * ONES)).trailing_zeros() & 56;
        let within = index - u32::from((counts << 8 >> skipped) as u8);
        u64::from(NTH_OF_BYTE[usize::from((bits >> skipped) as u8)][within as usize % 8]) << skipped
    }
}

/// The set bits of each byte, from the lowest, as masks.
static NTH_OF_BYTE: [[u8; 8]; 256] = {
    let (mut table, mut entry) = ([[0; 8]; 256], 0);
    while entry < 256 * 8 {
        let (byte, bit) = (entry / 8, 1 << (entry % 8));
        if byte & bit != 0 {
            table[byte][(byte & (bit - 1)).count_ones() as usize] = bit as u8;
        }
        entry += 1;
    }
    table
};

/// Each lane times `factor`, modulo 2⁶⁴.
#[inline(always)]
pub(crate) fn times_small<S: Simd>(simd: S, lanes: i64x8<S>, factor: u32) -> i64x8<S> {
    #[cfg(target_arch = "x86_64")]
    if let Level::Avx2(avx2) = simd.level() {
        return i64x8::load_array(simd, x86::times_small(avx2, lanes.to_array(), factor));
    }
    lanes * i64x8::splat(simd, factor.into())
}

/// Adds `factor` times the low halves of `limbs` to the first four `sums`, and times the high
/// halves to the others, modulo 2⁶⁴.
#[inline(always)]
pub(crate) fn add_halves(simd: impl Simd, sums: &mut [u64; 8], limbs: &[u64; 4], factor: u32) {
    #[cfg(target_arch = "x86_64")]
    match simd.level() {
        Level::Avx512(avx512) => return x86::add_halves_512(avx512, sums, limbs, factor),
        Level::Avx2(avx2) => return x86::add_halves_256(avx2, sums, limbs, factor),
        _ => {}
    }
    let _ = simd;
    for (lane, limb) in limbs.iter().enumerate() {
        sums[lane] = sums[lane].wrapping_add((limb & 0xffff_ffff) * u64::from(factor));
        sums[4 + lane] = sums[4 + lane].wrapping_add((limb >> 32) * u64::from(factor));
    }
}

/// Asks for `length` items from `start` on, which need not be in range, to be brought into the
/// cache.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], start: usize, length: usize) {
    let mut offset = 0;
    while offset < length {
        prefetch_at(items, start.wrapping_add(offset));
        offset += 64 / size_of::<T>();
    }
    prefetch_at(items, start.wrapping_add(length).wrapping_sub(1));
}

/// The same for one item.
#[inline(always)]
pub(crate) fn prefetch_at<T>(items: &[T], index: usize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse2) = Level::baseline().as_sse2() {
        x86::prefetch(sse2, items.as_ptr().wrapping_add(index).cast());
    }
    let _ = (items, index);
}

/// Lets tests run each kernel that the processor has.
#[cfg(test)]
pub(crate) mod forced {
    use std::cell::Cell;

    use super::Level;

    thread_local! {
        pub(super) static LEVEL: Cell<Option<Level>> = const { Cell::new(None) };
    }

    /// Runs `job` at every level, and checks each result against the portable one's.
    pub(crate) fn same_at_every_level<T: PartialEq + std::fmt::Debug>(job: impl Fn() -> T) -> T {
        let best = Level::new();
        let mut levels = vec![best];
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        levels.extend(
            [best.as_avx2().map(Level::Avx2), best.as_sse4_2().map(Level::Sse4_2)]
                .into_iter()
                .flatten(),
        );
        LEVEL.set(Some(Level::baseline()));
        let portable = job();
        for level in levels {
            LEVEL.set(Some(level));
            assert_eq!(job(), portable, "{level:?} differs from the portable kernel");
        }
        LEVEL.set(None);
        portable
    }
}
