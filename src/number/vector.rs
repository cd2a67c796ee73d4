//! Vector instructions, chosen at run time.
//!
//! A kernel is ordinary Rust inside [`vectorized!`], which compiles it for AVX-512, AVX2 and the
//! target's baseline, and runs the best that the processor has.

pub(crate) use fearless_simd::{Level, Simd};

/// Evaluates an expression with the best instructions at hand. All that it calls on its hot path
/// must be `#[inline(always)]`, or that part is compiled for the baseline.
macro_rules! vectorized {
    ($simd:pat => $body:expr) => {
        fearless_simd::dispatch!($crate::number::vector::level(), $simd => $body)
    };
}
pub(crate) use vectorized;

#[inline(always)]
pub(crate) fn level() -> Level {
    #[cfg(test)]
    if let Some(level) = forced::LEVEL.get() {
        return level;
    }
    Level::new()
}

/// The set bit of `word` that has `index` set bits below it, as a mask.
#[inline(always)]
pub(crate) fn select_bit(simd: impl Simd, word: u32, index: u32) -> u32 {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(avx2) = simd.level().as_avx2() {
        fearless_simd::kernel!(
            #[inline(always)]
            fn deposit(_token: Avx2, bits: u32, mask: u32) -> u32 {
                #[cfg(target_arch = "x86")]
                use std::arch::x86::_pdep_u32;
                #[cfg(target_arch = "x86_64")]
                use std::arch::x86_64::_pdep_u32;
                _pdep_u32(bits, mask)
            }
        );
        return deposit(avx2, 1 << index, word);
    }
    let _ = simd;
    let mut place = 0;
    for width in [16, 8, 4, 2, 1] {
        let passed = (word & ((1 << (place + width)) - 1)).count_ones();
        place += if passed <= index { width } else { 0 };
    }
    1 << place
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
