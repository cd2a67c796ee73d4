//! Subsets of a small set, from Pascal's triangle in machine integers.

use std::hint::select_unpredictable;
use std::ops::{Add, Range, Sub};

use super::masks::{self, LOW};
use crate::vector::prefetch_at;

const MASK_BITS: usize = 64;
/// The largest n whose binomials all fit 128 bits.
pub(crate) const LARGEST: usize = 131;
/// The largest n whose binomials all fit 64 bits.
const LARGEST_NARROW: usize = 67;

/// Past this many positions, the rest of a tree's unrank pushes these tables out of the cache.
const SMALL: usize = 48;
/// Only the masks of so many positions are then looked up, since they take just 2 KiB.
const CACHED_LOW: usize = 10;

/// A binary search takes as long as this many steps from one position to the next.
const SEARCH: usize = 10;

/// `triangle[k][n]` is C(n, k). The binomials that an unrank reads in turn are then neighbours.
macro_rules! triangle {
    ($integer:ty, $largest:expr) => {{
        let mut triangle = [[0 as $integer; $largest + 1]; $largest + 1];
        triangle[0][0] = 1;
        let mut n = 1;
        while n <= $largest {
            triangle[0][n] = 1;
            let mut k = 1;
            while k <= n {
                triangle[k][n] = triangle[k][n - 1] + triangle[k - 1][n - 1];
                k += 1;
            }
            n += 1;
        }
        triangle
    }};
}

static NARROW: [[u64; LARGEST_NARROW + 1]; LARGEST_NARROW + 1] = triangle!(u64, LARGEST_NARROW);
static WIDE: [[u128; LARGEST + 1]; LARGEST + 1] = triangle!(u128, LARGEST);

#[inline(always)]
pub(super) fn binomial(n: usize, k: usize) -> u128 {
    WIDE[k][n]
}

#[inline(always)]
pub(crate) const fn narrow_binomial(n: usize, k: usize) -> u64 {
    NARROW[k][n]
}

/// The rank, if n is small enough.
#[inline(always)]
pub(crate) fn rank(n: usize, members: &[u32]) -> Option<u128> {
    match n {
        ..=LARGEST_NARROW => Some(sum(&NARROW, members).into()),
        _ if n <= LARGEST => Some(sum(&WIDE, members)),
        _ => None,
    }
}

#[inline(always)]
pub(crate) fn unrank(n: usize, rank: u128, members: &mut [u32]) {
    // A search leaves out the lowest member, and the steps the lowest positions.
    let (k, is_few) = (members.len(), |k: usize| k.saturating_sub(1) * SEARCH + LOW < n);
    if is_few(k) {
        return search(n, rank, members);
    }
    let mut masks = [0; LARGEST.div_ceil(MASK_BITS)];
    if is_few(n - k) {
        let others = &mut [0; LARGEST / SEARCH][..n - k];
        search(n, binomial(n, k) - 1 - rank, others);
        masks.fill(u64::MAX);
        others.iter().for_each(|&other| masks[other as usize / MASK_BITS] ^= 1 << (other % 64));
    } else {
        let (mut left, mut rest) = (k, rank);
        let high: u128 = descend(&WIDE, MASK_BITS..n, &mut left, &mut rest);
        masks =
            [unrank_mask(n.min(MASK_BITS), left, rest as u64), high as u64, (high >> 64) as u64];
    }
    let mut unlisted = members;
    for (first, mut mask) in (0..n as u32).step_by(MASK_BITS).zip(masks) {
        let listed;
        (listed, unlisted) = unlisted.split_at_mut(unlisted.len().min(mask.count_ones() as usize));
        for member in listed {
            (*member, mask) = (first + mask.trailing_zeros(), mask & (mask - 1));
        }
    }
}

/// `unrank` by a binary search for each member.
fn search(n: usize, mut rest: u128, members: &mut [u32]) {
    let Some((lowest, others)) = members.split_first_mut() else { return };
    for (index, member) in others.iter_mut().enumerate().rev() {
        let binomials = &WIDE[index + 2][..n];
        let position = binomials.partition_point(|&binomial| binomial <= rest) - 1;
        (*member, rest) = (position as u32, rest - binomials[position]);
    }
    *lowest = rest as u32;
}

/// The rank of a subset of at most 64 positions, from its bit mask.
#[inline(always)]
pub(crate) fn rank_mask(mut mask: u64) -> u64 {
    let mut rank = 0;
    for binomials in &NARROW[1..=mask.count_ones() as usize] {
        rank += binomials[mask.trailing_zeros() as usize];
        mask &= mask - 1;
    }
    rank
}

/// The subset of `k` among at most 64 positions that has this `rank`, as a bit mask.
#[inline(always)]
pub(crate) fn unrank_mask(n: usize, mut k: usize, mut rank: u64) -> u64 {
    let low = if n <= SMALL { LOW } else { CACHED_LOW };
    let high: u64 = descend(&NARROW, low..n, &mut k, &mut rank);
    high << low | u64::from(masks::unrank_low(k, rank as usize))
}

#[inline(always)]
fn sum<W, const N: usize>(triangle: &[[W; N]; N], members: &[u32]) -> W
where
    W: Copy + Default + Add<Output = W>,
{
    let terms = members.iter().zip(&triangle[1..]);
    terms.fold(W::default(), |sum, (&member, binomials)| sum + binomials[member as usize])
}

/// Takes from `rest` the binomials of the members among `positions`, two positions at a step from the
/// top. The lowest position is even. Returns those members as a bit mask.
#[inline(always)]
fn descend<W, M, const N: usize>(
    triangle: &[[W; N]; N],
    positions: Range<usize>,
    left: &mut usize,
    rest: &mut W,
) -> M
where
    W: Copy + Default + Ord + Sub<Output = W>,
    M: Copy + From<bool> + Add<Output = M>,
{
    // With an odd number, the position after the last is read too, and is no member.
    let pairs = positions.start / 2..positions.end.div_ceil(2).max(positions.start / 2);
    let mut mask = M::from(false);
    for pair in pairs.rev() {
        let [lower, upper] = triangle[*left].as_chunks().0[pair];
        if positions.end > SMALL {
            // In two or three steps, about so many members will have been taken.
            let here = N * *left + 2 * pair;
            prefetch_at(triangle.as_flattened(), here.wrapping_sub(2 * (N + 2)));
            prefetch_at(triangle.as_flattened(), here.wrapping_sub(3 * (N + 2)));
        }
        let mut take = {
            #[inline(always)]
            |binomial: W| {
                let is_member = binomial <= *rest;
                *rest = *rest - select_unpredictable(is_member, binomial, W::default());
                (*left, mask) = (*left - usize::from(is_member), mask + mask + M::from(is_member));
                is_member
            }
        };
        // Pascal's rule gives the next binomial either way, so it waits for no load.
        let is_member = take(upper);
        take(select_unpredictable(is_member, upper - lower, lower));
    }
    mask
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_size_unranks_to_members_whose_binomials_add_up_to_the_rank() {
        for (n, k) in (0..=LARGEST).flat_map(|n| (0..=n).map(move |k| (n, k))) {
            let count = binomial(n, k);
            for wanted in [0, 1 % count, count / 7, count / 2, count - 1] {
                let mut members = vec![u32::MAX; k];
                unrank(n, wanted, &mut members);
                assert!(members.is_sorted_by(|a, b| a < b) && members.last() < Some(&(n as u32)));
                assert_eq!(rank(n, &members), Some(wanted), "{k} of {n}");
            }
        }
    }
}
