//! Maps on at most 256 vertices, as a few vectors of bytes.
//!
//! The plain method follows each vertex's images until it meets a cycle. Here a byte shuffle
//! composes two maps, so log n rounds take every vertex n steps, onto its cycle. `byte_coding` does
//! all of Θ that way for up to 32 vertices.

use fearless_simd::{Select, SimdInt, SimdMask, u8x16, u8x32};

use crate::vector::{Simd, is_emulated};

/// Entries after a map that let whole vectors be loaded. What they hold does not matter.
pub(super) const PADDING: usize = 16;

/// Calls `$method` on the fewest vectors that hold `$n` vertices, or gives `None`.
macro_rules! in_vectors {
    ($simd:ident, $n:ident, $entries:ident, $method:ident $arguments:tt) => {
        match $n {
            _ if is_emulated($simd) => None,
            ..=16 => Some(Bytes::<u8x16<S>, 1>::load($simd, $entries).$method $arguments),
            17..=32 => Some(Bytes::<u8x32<S>, 1>::load($simd, $entries).$method $arguments),
            33..=64 => Some(Bytes::<u8x32<S>, 2>::load($simd, $entries).$method $arguments),
            65..=96 => Some(Bytes::<u8x32<S>, 3>::load($simd, $entries).$method $arguments),
            97..=128 => Some(Bytes::<u8x32<S>, 4>::load($simd, $entries).$method $arguments),
            129..=160 => Some(Bytes::<u8x32<S>, 5>::load($simd, $entries).$method $arguments),
            161..=192 => Some(Bytes::<u8x32<S>, 6>::load($simd, $entries).$method $arguments),
            193..=256 => Some(Bytes::<u8x32<S>, 8>::load($simd, $entries).$method $arguments),
            _ => None,
        }
    };
}

/// Whether every vertex leads to `root`, which maps to itself.
#[inline(always)]
pub(super) fn all_reach<S: Simd>(simd: S, n: usize, entries: &[u32], root: usize) -> Option<bool> {
    in_vectors!(simd, n, entries, all_reach(simd, n, root as u8))
}

/// Lists the largest vertex of each cycle from entry 2n on, in decreasing order. Returns how many.
#[inline(always)]
pub(super) fn cycle_maxima<S: Simd>(simd: S, n: usize, entries: &mut [u32]) -> Option<usize> {
    in_vectors!(simd, n, entries, cycle_maxima(simd, n, &mut entries[2 * n..]))
}

#[derive(Clone, Copy)]
struct Bytes<V, const N: usize>([V; N]);

trait Vector<S: Simd>: SimdInt<S, Element = u8, ByteVector = Self> {}
impl<S: Simd, V: SimdInt<S, Element = u8, ByteVector = V>> Vector<S> for V {}

impl<V: Copy, const N: usize> Bytes<V, N> {
    #[inline(always)]
    fn load<S: Simd>(simd: S, entries: &[u32]) -> Self
    where
        V: Vector<S>,
    {
        let entries = &entries[..N * V::LEN];
        Self::from_fn(
            simd,
            #[inline(always)]
            |vertex| entries[vertex] as u8,
        )
    }

    #[inline(always)]
    fn from_fn<S: Simd>(simd: S, image: impl Fn(usize) -> u8) -> Self
    where
        V: Vector<S>,
    {
        let mut vectors = [V::splat(simd, 0); N];
        for (index, vector) in vectors.iter_mut().enumerate() {
            *vector = V::from_fn(
                simd,
                #[inline(always)]
                |lane| image(index * V::LEN + lane),
            );
        }
        Self(vectors)
    }

    /// The map that applies `first`, and then this one.
    #[inline(always)]
    fn after<S: Simd>(&self, simd: S, mut first: Self) -> Self
    where
        V: Vector<S>,
    {
        for images in &mut first.0 {
            let lane = if N == 1 { *images } else { *images & V::splat(simd, V::LEN as u8 - 1) };
            let start = *images - lane;
            *images = self.0[0].swizzle_dyn(lane);
            for (index, part) in self.0.iter().enumerate().skip(1) {
                let is_here = start.simd_eq(V::splat(simd, (index * V::LEN) as u8));
                *images = is_here.select(part.swizzle_dyn(lane), *images);
            }
        }
        first
    }

    #[inline(always)]
    fn all_reach<S: Simd>(mut self, simd: S, n: usize, root: u8) -> bool
    where
        V: Vector<S>,
    {
        for _ in 0..(N * V::LEN).next_power_of_two().ilog2() {
            self = self.after(simd, self);
        }
        let mut strays = 0;
        for (index, images) in self.0.iter().enumerate() {
            strays |=
                !images.simd_eq(V::splat(simd, root)).to_bitmask() & real_lanes(n, index, V::LEN);
        }
        strays == 0
    }

    #[inline(always)]
    fn cycle_maxima<S: Simd>(mut self, simd: S, n: usize, list: &mut [u32]) -> usize
    where
        V: Vector<S>,
    {
        let vertices = Self::from_fn(
            simd,
            #[inline(always)]
            |vertex| vertex as u8,
        );
        let mut largest_passed = vertices;
        for _ in 0..(N * V::LEN).next_power_of_two().ilog2() {
            let further = largest_passed.after(simd, self);
            for (largest, further) in largest_passed.0.iter_mut().zip(further.0) {
                *largest = largest.max(further);
            }
            self = self.after(simd, self);
        }
        let largest_on_cycle = largest_passed.after(simd, self);
        let mut found = 0;
        for index in (0..N).rev() {
            let is_maximum = largest_on_cycle.0[index].simd_eq(vertices.0[index]);
            let mut maxima = is_maximum.to_bitmask() & real_lanes(n, index, V::LEN);
            while let Some(lane) = maxima.checked_ilog2() {
                (list[found], found) = ((index * V::LEN) as u32 + lane, found + 1);
                maxima ^= 1 << lane;
            }
        }
        found
    }
}

/// The lanes of vector `index` that hold one of the `n` vertices, as a bit mask.
#[inline(always)]
fn real_lanes(n: usize, index: usize, lanes: usize) -> u64 {
    (1 << n.saturating_sub(index * lanes).min(lanes)) - 1
}
