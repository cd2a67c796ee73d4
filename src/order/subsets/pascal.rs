//! Subsets of a small set, from Pascal's triangle in machine words.

use std::hint::select_unpredictable;
use std::ops::{Add, Sub};

/// The largest n whose binomials all fit 128 bits.
pub(super) const LARGEST: usize = 131;
/// The largest n whose binomials all fit 64 bits.
const LARGEST_NARROW: usize = 67;

/// `triangle[k][n]` is C(n, k).
macro_rules! triangle {
    ($word:ty, $largest:expr) => {{
        let mut triangle = [[0 as $word; $largest + 1]; $largest + 1];
        triangle[0] = [1; $largest + 1];
        let mut k = 1;
        while k <= $largest {
            let mut n = k;
            while n <= $largest {
                triangle[k][n] = triangle[k][n - 1] + triangle[k - 1][n - 1];
                n += 1;
            }
            k += 1;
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

/// The rank, if n is small enough.
#[inline(always)]
pub(super) fn rank(n: usize, members: &[u32]) -> Option<u128> {
    match n {
        ..=LARGEST_NARROW => Some(sum(&NARROW, members).into()),
        _ if n <= LARGEST => Some(sum(&WIDE, members)),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn unrank(n: usize, rank: u128, members: &mut [u32]) {
    if n <= LARGEST_NARROW {
        descend(&NARROW, n, rank as u64, members);
    } else {
        descend(&WIDE, n, rank, members);
    }
}

#[inline(always)]
fn sum<W, const N: usize>(triangle: &[[W; N]; N], members: &[u32]) -> W
where
    W: Copy + Default + Add<Output = W>,
{
    let terms = triangle[1..].iter().zip(members);
    terms.fold(W::default(), |sum, (row, &member)| sum + row[member as usize])
}

#[inline(always)]
fn descend<W, const N: usize>(triangle: &[[W; N]; N], n: usize, mut rest: W, members: &mut [u32])
where
    W: Copy + Default + Ord + Sub<Output = W>,
{
    let (mut position, mut left) = (n, members.len());
    while left > 0 {
        position -= 1;
        members[left - 1] = position as u32;
        let without = triangle[left][position];
        let is_member = without <= rest;
        rest = rest - select_unpredictable(is_member, without, W::default());
        left -= usize::from(is_member);
    }
}
