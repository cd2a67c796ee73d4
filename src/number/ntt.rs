//! The number-theoretic transform (NTT), on vectors of residues.
//!
//! Since x^2m - w² = (x^m - w)(x^m + w), a polynomial splits into two remainders of half its
//! length, by one butterfly for each pair of coefficients. Part i of any level is a remainder modulo
//! x^m - roots[i]². Splitting repeatedly turns a product of polynomials into many small ones.
//!
//! `ntt_product` fills a vector with neighbouring coefficients modulo one prime, and `residues` with
//! one coefficient modulo 16 primes. They differ only in their `Butterflies`.

pub(crate) trait Butterflies {
    type Vector: Copy;
    type Root: Copy;

    /// low ± root · high.
    fn split(&self, pair: [Self::Vector; 2], root: Self::Root) -> [Self::Vector; 2];
    /// low + high, and root · (high - low).
    fn merge(&self, pair: [Self::Vector; 2], root: Self::Root) -> [Self::Vector; 2];
    fn root_product(&self, a: Self::Root, b: Self::Root) -> Self::Root;
    fn minus_one(&self) -> Self::Root;
}

/// Given the first 2^`level` of `roots`, of which the first is 1, writes as many more. `unity` has
/// order 2^(`level` + 2).
#[inline(always)]
pub(super) fn extend_roots<B: Butterflies>(
    ring: &B,
    roots: &mut [B::Root],
    level: u32,
    unity: B::Root,
) {
    let (known, new) = roots.split_at_mut(1 << level);
    for (new, &known) in new.iter_mut().zip(&*known) {
        *new = ring.root_product(unity, known);
    }
}

/// Splits `part`, which is number `index` of its level, through so many `levels`.
#[inline(always)]
pub(crate) fn forward<B: Butterflies>(
    ring: &B,
    part: &mut [B::Vector],
    index: usize,
    levels: u32,
    roots: &[B::Root],
) {
    debug_assert!(part.len().is_power_of_two() && (index + 1) << levels <= 2 * roots.len());
    for level in 0..levels {
        for (piece, &root) in
            part.chunks_exact_mut(part.len() >> level).zip(&roots[index << level..])
        {
            let (low, high) = piece.split_at_mut(piece.len() / 2);
            for (low, high) in low.iter_mut().zip(high) {
                [*low, *high] = ring.split([*low, *high], root);
            }
        }
    }
}

/// Undoes `forward`, except that each level doubles the values.
#[inline(always)]
pub(crate) fn inverse<B: Butterflies>(
    ring: &B,
    part: &mut [B::Vector],
    index: usize,
    levels: u32,
    roots: &[B::Root],
) {
    for level in (0..levels).rev() {
        for (piece, index) in part.chunks_exact_mut(part.len() >> level).zip(index << level..) {
            // -1 / roots[index] is its mirror image among the roots of the same order.
            let root = match index.checked_ilog2() {
                Some(order) => roots[index ^ ((1 << order) - 1)],
                None => ring.minus_one(),
            };
            let (low, high) = piece.split_at_mut(piece.len() / 2);
            for (low, high) in low.iter_mut().zip(high) {
                [*low, *high] = ring.merge([*low, *high], root);
            }
        }
    }
}
