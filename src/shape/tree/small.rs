//! Maps on at most 256 vertices, as a few vectors of bytes.
//!
//! The plain method follows each vertex's images until it meets a cycle. Here a byte shuffle
//! composes two maps, so each round doubles the steps that every vertex has taken. At most log n
//! rounds take it onto its cycle, and about half as many do in a random map. `byte_coding` does all
//! of Θ that way for up to 32 vertices.

use fearless_simd::{Select, SimdInt, SimdMask, u8x16, u8x32};

use crate::vector::{Simd, is_emulated};

/// Entries after a map that let whole vectors be loaded. What they hold does not matter.
pub(super) const PADDING: usize = 16;

/// Calls `$method` on the fewest vectors that hold `$n` vertices, or gives `None`.
macro_rules! in_vectors {
    ($simd:ident, $n:ident, $entries:ident, $padding:expr, $method:ident $arguments:tt) => {
        match $n {
            _ if is_emulated($simd) => None,
            ..=16 => Some(Bytes::<u8x16<S>, 1>::load($simd, $n, $entries, $padding).$method $arguments),
            17..=32 => Some(Bytes::<u8x32<S>, 1>::load($simd, $n, $entries, $padding).$method $arguments),
            33..=64 => Some(Bytes::<u8x32<S>, 2>::load($simd, $n, $entries, $padding).$method $arguments),
            65..=96 => Some(Bytes::<u8x32<S>, 3>::load($simd, $n, $entries, $padding).$method $arguments),
            97..=128 => Some(Bytes::<u8x32<S>, 4>::load($simd, $n, $entries, $padding).$method $arguments),
            129..=160 => Some(Bytes::<u8x32<S>, 5>::load($simd, $n, $entries, $padding).$method $arguments),
            161..=192 => Some(Bytes::<u8x32<S>, 6>::load($simd, $n, $entries, $padding).$method $arguments),
            193..=256 => Some(Bytes::<u8x32<S>, 8>::load($simd, $n, $entries, $padding).$method $arguments),
            _ => None,
        }
    };
}

/// Whether every vertex leads to `root`, which maps to itself.
#[inline(always)]
pub(super) fn all_reach<S: Simd>(simd: S, n: usize, entries: &[u32], root: usize) -> Option<bool> {
    in_vectors!(simd, n, entries, root as u8, all_reach(simd, root as u8))
}

/// Lists the largest vertex of each cycle from entry 2n on, in decreasing order. Returns how many.
/// Vertex 0 maps to itself.
#[inline(always)]
pub(super) fn cycle_maxima<S: Simd>(simd: S, n: usize, entries: &mut [u32]) -> Option<usize> {
    in_vectors!(simd, n, entries, 0, cycle_maxima(simd, &mut entries[2 * n..]))
}

#[derive(Clone, Copy)]
struct Bytes<V, const N: usize>([V; N]);

trait Vector<S: Simd>: SimdInt<S, Element = u8, ByteVector = Self> {}
impl<S: Simd, V: SimdInt<S, Element = u8, ByteVector = V>> Vector<S> for V {}

impl<V: Copy, const N: usize> Bytes<V, N> {
    /// The lanes past the `n` vertices map to `padding`.
    #[inline(always)]
    fn load<S: Simd>(simd: S, n: usize, entries: &[u32], padding: u8) -> Self
    where
        V: Vector<S>,
    {
        let entries = &entries[..N * V::LEN];
        let mut map = Self::from_fn(
            simd,
            #[inline(always)]
            |vertex| entries[vertex] as u8,
        );
        for (images, vertices) in map.0.iter_mut().zip(Self::identity(simd).0).rev().take(2) {
            *images = vertices.simd_gt((n - 1) as u8).select(V::splat(simd, padding), *images);
        }
        map
    }

    #[inline(always)]
    fn identity<S: Simd>(simd: S) -> Self
    where
        V: Vector<S>,
    {
        Self::from_fn(
            simd,
            #[inline(always)]
            |vertex| vertex as u8,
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
    fn equals<S: Simd>(&self, other: &Self) -> bool
    where
        V: Vector<S>,
    {
        let mut differences = self.0[0] ^ other.0[0];
        for index in 1..N {
            differences |= self.0[index] ^ other.0[index];
        }
        differences.simd_eq(0).all_true()
    }

    #[inline(always)]
    fn all_reach<S: Simd>(mut self, simd: S, root: u8) -> bool
    where
        V: Vector<S>,
    {
        for _ in 0..(N * V::LEN).next_power_of_two().ilog2() {
            self = self.after(simd, self);
            if self.equals(&Self([V::splat(simd, root); N])) {
                return true;
            }
        }
        false
    }

    #[inline(always)]
    fn cycle_maxima<S: Simd>(self, simd: S, list: &mut [u32]) -> usize
    where
        V: Vector<S>,
    {
        // `largest` is the largest vertex in the steps that `jump` takes. Once further steps raise it
        // for no vertex, it is the largest that each one ever reaches.
        let (mut largest, mut jump) = (self, self);
        loop {
            let mut further = largest.after(simd, jump);
            for (further, largest) in further.0.iter_mut().zip(largest.0) {
                *further = further.max(largest);
            }
            if further.equals(&largest) {
                break;
            }
            (largest, jump) = (further, jump.after(simd, jump));
        }
        let mut found = 0;
        for index in (0..N).rev() {
            let mut maxima = largest.0[index].simd_eq(Self::identity(simd).0[index]).to_bitmask();
            while let Some(lane) = maxima.checked_ilog2() {
                (list[found], found) = ((index * V::LEN) as u32 + lane, found + 1);
                maxima ^= 1 << lane;
            }
        }
        found
    }
}
