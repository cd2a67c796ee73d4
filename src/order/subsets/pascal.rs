//! Subsets of a small set, from Pascal's triangle in machine integers.

use std::hint::select_unpredictable;
use std::ops::{Add, Range, Sub};

use super::masks::{self, LOW};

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
const SEARCH: usize = 12;

/// `triangle[n][k]` is C(n, k).
macro_rules! triangle {
    ($integer:ty, $largest:expr) => {{
        let mut triangle = [[0 as $integer; $largest + 1]; $largest + 1];
        triangle[0][0] = 1;
        let mut n = 1;
        while n <= $largest {
            triangle[n][0] = 1;
            let mut k = 1;
            while k <= n {
                triangle[n][k] = triangle[n - 1][k] + triangle[n - 1][k - 1];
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
    WIDE[n][k]
}

#[inline(always)]
pub(crate) const fn narrow_binomial(n: usize, k: usize) -> u64 {
    NARROW[n][k]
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
    if is_few(n - k) {
        let others = &mut [0; LARGEST / SEARCH][..n - k];
        search(n, binomial(n, k) - 1 - rank, others);
        let mut masks = [u64::MAX; LARGEST.div_ceil(MASK_BITS)];
        others.iter().for_each(|&other| masks[other as usize / MASK_BITS] ^= 1 << (other % 64));
        let mut listed = 0;
        for (first, mask) in (0..n as u32).step_by(MASK_BITS).zip(masks) {
            let end = k.min(listed + mask.count_ones() as usize);
            list_bits(mask, first, &mut members[listed..end]);
            listed = end;
        }
        return;
    }
    let (mut left, mut rest) = (members.len(), rank);
    if n > MASK_BITS {
        // Each position is written, and stays only if it is a member.
        let note = {
            #[inline(always)]
            |position: usize, left: usize, _| {
                members.get_mut(left.wrapping_sub(1)).map(|member| *member = position as u32)
            }
        };
        descend(&WIDE, MASK_BITS..n, &mut left, &mut rest, note);
    }
    list_bits(unrank_mask(n.min(MASK_BITS), left, rest as u64), 0, &mut members[..left]);
}

/// Fills `members` with the lowest positions of `mask`, which starts at position `first`.
#[inline(always)]
fn list_bits(mut mask: u64, first: u32, members: &mut [u32]) {
    for member in members {
        (*member, mask) = (first + mask.trailing_zeros(), mask & (mask - 1));
    }
}

/// `unrank` by a binary search for each member.
fn search(n: usize, mut rest: u128, members: &mut [u32]) {
    let Some((lowest, others)) = members.split_first_mut() else { return };
    for (index, member) in others.iter_mut().enumerate().rev() {
        let row = WIDE[..n].partition_point(|row| row[index + 2] <= rest) - 1;
        (*member, rest) = (row as u32, rest - WIDE[row][index + 2]);
    }
    *lowest = rest as u32;
}

/// The rank of a subset of at most 64 positions, from its bit mask.
#[inline(always)]
pub(crate) fn rank_mask(mut mask: u64) -> u64 {
    let mut rank = 0;
    for earlier in 0..mask.count_ones() as usize {
        rank += NARROW[mask.trailing_zeros() as usize % MASK_BITS][earlier + 1];
        mask &= mask - 1;
    }
    rank
}

/// The subset of `k` among at most 64 positions that has this `rank`, as a bit mask.
#[inline(always)]
pub(crate) fn unrank_mask(n: usize, mut k: usize, mut rank: u64) -> u64 {
    let (low, mut high) = (if n <= SMALL { LOW } else { CACHED_LOW }, 0);
    if n > low {
        descend(
            &NARROW,
            low..n,
            &mut k,
            &mut rank,
            #[inline(always)]
            |_, _, is_member| {
                high = 2 * high + u64::from(is_member);
                Some(())
            },
        );
    }
    high << low | u64::from(masks::unrank_low(k, rank as usize))
}

#[inline(always)]
fn sum<W, const N: usize>(triangle: &[[W; N]; N], members: &[u32]) -> W
where
    W: Copy + Default + Add<Output = W>,
{
    members
        .iter()
        .zip(1..N)
        .fold(W::default(), |sum, (&member, index)| sum + triangle[member as usize][index])
}

/// From the top down, tells `note` each position, the members left and whether it is one, until it
/// returns `None`.
#[inline(always)]
fn descend<W, const N: usize>(
    triangle: &[[W; N]; N],
    positions: Range<usize>,
    left: &mut usize,
    rest: &mut W,
    mut note: impl FnMut(usize, usize, bool) -> Option<()>,
) -> Option<()>
where
    W: Copy + Default + Ord + Sub<Output = W>,
{
    let mut without = triangle[..positions.end].last()?[*left];
    for position in positions.rev() {
        let is_member = without <= *rest;
        note(position, *left, is_member)?;
        *rest = *rest - select_unpredictable(is_member, without, W::default());
        // Pascal's rule gives both next binomials from one load, made before the choice.
        let next = triangle[position.saturating_sub(1)][*left];
        without = select_unpredictable(is_member, without - next, next);
        *left -= usize::from(is_member);
    }
    Some(())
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
