//! How many children the forks of a uniform rooted phylogeny have.
//!
//! The plain method draws independent letters until n of them are leaves: a fork of k ≥ 2 children
//! with probability tᵏ⁻¹ / k!, and otherwise a leaf. It keeps the word if Σ (k - 1) = n - 1, as in
//! a tree. The powers of t are then the same for all words, which leaves the weight Π 1 / k!. Any t
//! is exact, and t = ln 2 makes n - 1 the mean of the sum. Even so, it takes about √n tries.
//!
//! So the forks of two children are left out of the draw, and the sum says how many there must be.
//! Among L other letters, the chance of exactly j of them is, with q = t / 2,
//!
//! ```text
//! P(L, j) = C(L + j - 1, j) · qʲ · (1 - q)ᴸ
//! ```
//!
//! A try is kept with probability P(L, j) / M(n), where M(L) is the largest P(L, ·). Since M never
//! rises with L, that is a product of fractions, none above 1, so no rounding enters. About four
//! tries in five are kept.

use rand::{Rng, RngExt};

use crate::error::Result;
use crate::shape::phylogeny::pace;
use crate::work::Work;

/// t is `T / UNIT`. It is within 2·10⁻⁶ of ln 2, and needs to be within about 1 / √n.
const T: u32 = 45_426;
const UNIT: u32 = 1 << 16;

/// q is `Q / Q_UNIT`.
const Q: u64 = T as u64;
const Q_UNIT: u64 = 2 * UNIT as u64;

/// Writes each fork's number of children, in no particular order, and returns the number of forks.
pub(super) fn draw_forks(
    leaves: usize,
    rng: &mut dyn Rng,
    children: &mut [u32],
    work: Work<'_>,
) -> Result<usize> {
    loop {
        if let Some((wide, pairs)) = draw_wide_forks(leaves, rng, children, work)?
            && is_kept(leaves as u64, (leaves + wide) as u64, pairs as u64, rng, work)?
        {
            children[wide..][..pairs].fill(2);
            return Ok(wide + pairs);
        }
    }
}

/// Writes the forks of three children or more. Returns how many they are, and how many forks of
/// two would make a tree of them, if any number would.
fn draw_wide_forks(
    leaves: usize,
    rng: &mut dyn Rng,
    children: &mut [u32],
    work: Work<'_>,
) -> Result<Option<(usize, usize)>> {
    let (mut wide, mut pairs) = (0, leaves - 1);
    for leaf in 0..leaves {
        while let Some(k) = draw_letter(rng) {
            if k > 2 {
                let Some(fewer) = pairs.checked_sub(k as usize - 1) else { return Ok(None) };
                (children[wide], pairs) = (k, fewer);
                wide += 1;
            }
        }
        pace(leaf, work)?;
    }
    Ok(Some((wide, pairs)))
}

/// A fork's number of children, or `None` for a leaf.
///
/// At each k from 2, it stops with probability t / k and goes on with the same, so it stops at k
/// with probability (t / 2)·(t / 3)···(t / k).
#[inline(always)]
fn draw_letter(rng: &mut dyn Rng) -> Option<u32> {
    let mut k = 2;
    loop {
        match rng.random_range(0..u64::from(k) * u64::from(UNIT)) / u64::from(T) {
            0 => return Some(k),
            1 => k += 1,
            _ => return None,
        }
    }
}

/// True with probability P(`letters`, `pairs`) / M(`leaves`).
fn is_kept(
    leaves: u64,
    letters: u64,
    pairs: u64,
    rng: &mut dyn Rng,
    work: Work<'_>,
) -> Result<bool> {
    let peak = mode(letters);
    let down_from_peak = (peak..pairs).map(|j| one_more_pair(letters, j));
    let up_to_peak = (pairs..peak).map(|j| one_more_pair(letters, j).inverse());
    let along_peaks = (leaves..letters).map(next_peak);
    for (step, fraction) in down_from_peak.chain(up_to_peak).chain(along_peaks).enumerate() {
        if !fraction.happens(rng) {
            return Ok(false);
        }
        pace(step, work)?;
    }
    Ok(true)
}

/// The j at which P(L, j) is largest. It rises by at most 1 with L.
fn mode(letters: u64) -> u64 {
    (letters - 1) * Q / (Q_UNIT - Q)
}

/// P(L, j + 1) / P(L, j).
fn one_more_pair(letters: u64, j: u64) -> Fraction {
    Fraction::new(Q * (letters + j), Q_UNIT * (j + 1))
}

/// M(L + 1) / M(L).
fn next_peak(letters: u64) -> Fraction {
    let j = mode(letters);
    let one_more_letter = Fraction::new((Q_UNIT - Q) * (letters + j), Q_UNIT * letters);
    if mode(letters + 1) == j {
        one_more_letter
    } else {
        one_more_letter.times(one_more_pair(letters + 1, j))
    }
}

#[derive(Clone, Copy)]
struct Fraction {
    above: u128,
    below: u128,
}

impl Fraction {
    fn new(above: u64, below: u64) -> Self {
        Self { above: above.into(), below: below.into() }
    }

    fn inverse(self) -> Self {
        Self { above: self.below, below: self.above }
    }

    fn times(self, other: Self) -> Self {
        Self { above: self.above * other.above, below: self.below * other.below }
    }

    fn happens(self, rng: &mut dyn Rng) -> bool {
        debug_assert!(self.above <= self.below);
        rng.random_range(0..self.below) < self.above
    }
}
