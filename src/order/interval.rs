//! A choice as a part of the unit interval, as in arithmetic coding.
//!
//! Choices in a row give nested intervals. Composing them in balanced halves (binary splitting)
//! turns a long chain of small steps into a few large products.

use crate::error::Result;
use crate::number::{Number, fold_balanced};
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

    /// The part `inner` of this interval, if it fits words.
    #[inline(always)]
    pub fn narrowed(self, inner: Self) -> Option<Self> {
        let scale = self.scale.checked_mul(inner.scale)?;
        let low = self.low * inner.scale + self.width * inner.low;
        Some(Self { low, width: self.width * inner.width, scale })
    }
}

/// Composes as many steps as fit into each word.
#[inline(always)]
pub(super) fn in_words(
    mut steps: impl Iterator<Item = Interval<u64>>,
) -> impl Iterator<Item = Interval<u64>> {
    let mut pending = steps.next();
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let mut word = pending.take()?;
            for step in &mut steps {
                let Some(narrowed) = word.narrowed(step) else {
                    pending = Some(step);
                    break;
                };
                word = narrowed;
            }
            Some(word)
        },
    )
}

impl Interval<Number> {
    pub fn compose(steps: impl Iterator<Item = Interval<u64>>, work: Work<'_>) -> Result<Self> {
        let widen = |word: Interval<u64>| Self {
            low: word.low.into(),
            width: word.width.into(),
            scale: word.scale.into(),
        };
        let composed = fold_balanced(in_words(steps).map(widen), |outer, inner| {
            Ok(Self {
                low: outer.low.append(&inner.scale, &outer.width.times(&inner.low, work)?, work)?,
                width: outer.width.times(&inner.width, work)?,
                scale: outer.scale.times(&inner.scale, work)?,
            })
        })?;
        Ok(composed.unwrap_or_else(|| widen(Interval::WHOLE)))
    }

    /// Shrinks `total` to this interval's share of it. Returns the share below. Both round down.
    pub fn narrow(&self, total: &mut Number, work: Work<'_>) -> Result<Number> {
        let (quotient, remainder) = total.divide(&self.scale, work)?;
        let share = |part: &Number| {
            let fraction = remainder.times(part, work)?.divide(&self.scale, work)?.0;
            quotient.append(part, &fraction, work)
        };
        *total = share(&self.width)?;
        share(&self.low)
    }
}
