//! A choice as a part of the unit interval, as in arithmetic coding.
//!
//! Choices in a row give nested intervals. Composing them in balanced halves (binary splitting)
//! turns a long chain of small steps into a few large products.

use crate::error::Result;
use crate::number::{Number, fold_balanced, limbs};
use crate::work::Work;

/// From low / scale to (low + width) / scale, which is at most 1.
#[derive(Clone, Copy)]
pub(super) struct Interval<T> {
    pub low: T,
    pub width: T,
    pub scale: T,
}

impl Interval<u64> {
    pub const WHOLE: Self = Self { low: 0, width: 1, scale: 1 };

    /// The part `inner` of this interval, if it fits limbs.
    #[inline(always)]
    pub fn narrowed(self, inner: Self) -> Option<Self> {
        let scale = self.scale.checked_mul(inner.scale)?;
        let low = self.low * inner.scale + self.width * inner.low;
        Some(Self { low, width: self.width * inner.width, scale })
    }
}

/// Composes as many steps as fit into one limb.
#[inline(always)]
pub(super) fn in_limbs(
    mut steps: impl Iterator<Item = Interval<u64>>,
) -> impl Iterator<Item = Interval<u64>> {
    let mut pending = steps.next();
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let mut joint = pending.take()?;
            for step in &mut steps {
                let Some(narrowed) = joint.narrowed(step) else {
                    pending = Some(step);
                    break;
                };
                joint = narrowed;
            }
            Some(joint)
        },
    )
}

impl Interval<Number> {
    pub fn compose(steps: impl Iterator<Item = Interval<u64>>, work: Work<'_>) -> Result<Self> {
        let mut steps = in_limbs(steps).peekable();
        let runs = std::iter::from_fn(|| steps.peek().is_some().then(|| Self::of_run(&mut steps)));
        let composed = fold_balanced(runs, |outer, inner| {
            let (outer, inner) = (outer?, inner?);
            Ok(Ok(Self {
                low: outer.low.append(&inner.scale, &outer.width.times(&inner.low, work)?, work)?,
                width: outer.width.times(&inner.width, work)?,
                scale: outer.scale.times(&inner.scale, work)?,
            }))
        })?;
        composed.unwrap_or_else(|| Self::of_run(std::iter::empty()))
    }

    /// Composes the next few `steps` in place, which at this length beats binary splitting.
    fn of_run(steps: impl Iterator<Item = Interval<u64>>) -> Result<Self> {
        const RUN: usize = 28;
        let [mut low, mut width, mut scale] = [[0; RUN + 1]; 3];
        (width[0], scale[0]) = (1, 1);
        for (length, step) in (1..=RUN).zip(steps) {
            low[length] = limbs::scale(&mut low[..length], step.scale, 0);
            limbs::add_multiple(&mut low[..=length], &width[..length], step.low, 0);
            width[length] = limbs::scale(&mut width[..length], step.width, 0);
            scale[length] = limbs::scale(&mut scale[..length], step.scale, 0);
        }
        let [low, width, scale] = [low, width, scale].map(|limbs| Number::try_from_limbs(&limbs));
        Ok(Self { low: low?, width: width?, scale: scale? })
    }

    /// Shrinks `total` to this interval's share of it, and returns the share below. A whole share
    /// is exact, and any other is off by less than 1.
    pub fn narrow(&self, total: &mut Number, work: Work<'_>) -> Result<Number> {
        let point = self.scale.bits();
        let ratio = total.try_shifted_up(point)?.divide(&self.scale, work)?.0.plus(&Number::ONE)?;
        *total = ratio.times(&self.width, work)?.try_shifted_down(point)?;
        ratio.times(&self.low, work)?.try_shifted_down(point)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_share_is_exact_and_any_other_is_off_by_less_than_one() {
        for (total, scale, low) in (0..40u64).flat_map(|total| {
            (1..20u64).flat_map(move |scale| (0..=scale).map(move |low| (total, scale, low)))
        }) {
            let part =
                Interval { low: low.into(), width: (scale - low).into(), scale: scale.into() };
            let mut kept = Number::from(total);
            let below = part.narrow(&mut kept, Work::ALONE).unwrap();
            for (share, numerator) in [(below, low), (kept, scale - low)] {
                let error = (share.to_u64().unwrap() * scale).abs_diff(total * numerator);
                assert!(error < scale, "{numerator} / {scale} of {total} is not {share}");
            }
        }
    }
}
