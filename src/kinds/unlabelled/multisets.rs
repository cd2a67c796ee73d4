//! Multisets of things that are too many for a machine integer.
//!
//! The multiset x₁ ≥ x₂ ≥ ... ≥ xⱼ has the colexicographic rank Σ multichoose(xᵢ, j + 1 - i).

use crate::error::Result;
use crate::number::Number;
use crate::work::Work;

/// The number of multisets of so many `things`: C(things + taken - 1, taken), for `taken` from 1.
#[inline]
pub(super) fn multichoose(things: Number, taken: u32, work: Work<'_>) -> Result<Number> {
    if taken == 1 || things <= Number::ONE {
        return Ok(things);
    }
    let step = |count: Number, taken: u32| next_multichoose(&count, &things, taken, work);
    (1..taken).try_fold(things.try_clone()?, step)
}

/// `multichoose(things, taken + 1)`, given the `count` for `taken`.
pub(super) fn next_multichoose(
    count: &Number,
    things: &Number,
    taken: u32,
    work: Work<'_>,
) -> Result<Number> {
    let factor = things.try_clone()?.plus(&taken.into())?;
    if count.bits() + factor.bits() <= 128 {
        return count.times(&factor, work)?.try_scaled(1, taken + 1);
    }
    // Dividing first, no number is longer than the result, so one that fits 128 bits allocates nothing.
    let mut quotient = count.try_clone()?;
    let remainder = quotient.divide_by_limb(u64::from(taken) + 1);
    quotient.times(&factor, work)?.plus(&factor.try_scaled(remainder as u32, taken + 1)?)
}

/// Takes the largest member out of the multiset of `taken` among so many `things` that has this
/// `rank`, which becomes the rank of the rest.
pub(super) fn take_largest(
    rank: &mut Number,
    things: &Number,
    taken: u32,
    work: Work<'_>,
) -> Result<Number> {
    if taken == 1 || rank.is_zero() {
        return Ok(std::mem::take(rank));
    }
    // Bit by bit from the top, the largest x with multichoose(x, taken) ≤ rank.
    let (mut largest, mut before) = (Number::ZERO, Number::ZERO);
    for bit in (0..things.bits()).rev() {
        let candidate = Number::ONE.try_shifted_up(bit)?.plus(&largest)?;
        if candidate < *things {
            let count = multichoose(candidate.try_clone()?, taken, work)?;
            if count <= *rank {
                (largest, before) = (candidate, count);
            }
        }
    }
    *rank -= &before;
    Ok(largest)
}
