//! `plain` on the table's own limbs, where every binomial fits one limb.
//!
//! Each term is then one pass over the rank, with no allocation, and each quotient comes from the
//! leading bits.

use std::hint::select_unpredictable;

use super::table::Table;
use super::{Bound, State};
use crate::error::Result;
use crate::kinds::coded::words::arrangements::repeats;
use crate::number::{Number, divide_wide, limbs};
use crate::work::{Work, memory, rates};

/// With these bits of a limb to spare, a quotient from the leading bits is at most 1 too low.
const BINOMIAL_BITS: f64 = 61.0;
/// A rank of up to so many limbs, which is about 250 vertices, stays on the stack.
const LIMBS_ON_STACK: usize = 32;

pub(super) fn suits(bound: Bound) -> bool {
    bound.widest_choice().log2_count() <= BINOMIAL_BITS
}

pub(super) struct ShortRanker {
    bound: Bound,
    /// Enough for any rank.
    limbs: usize,
    table: Table,
    /// Row m is C(0, m), C(1, m), ....
    binomials: Vec<u64>,
}

impl ShortRanker {
    pub fn new(bound: Bound, work: Work<'_>) -> Result<Self> {
        let width = bound.length + 1;
        let mut binomials = memory::filled((bound.max_size + 1) * width, 0)?;
        binomials[..width].fill(1);
        for index in (width..binomials.len()).filter(|index| index % width > 0) {
            binomials[index] = binomials[index - 1] + binomials[index - 1 - width];
        }
        let limbs = bound.max_bits() as usize / 64 + 2;
        Ok(Self { bound, limbs, table: Table::new(bound, work)?, binomials })
    }

    #[inline(always)]
    fn binomials(&self, size: usize) -> &[u64] {
        let width = self.bound.length + 1;
        &self.binomials[size * width..][..width]
    }

    fn spend(&self, work: Work<'_>) -> Result<()> {
        work.spend(rates::time(self.bound.letters * self.limbs, rates::LIMB_PRODUCT))
    }

    /// Goes pick by pick, not letter by letter, so that no branch depends on the sizes. A letter's
    /// pick number i brings term i of its sum, and its last pick the term of its subset.
    pub fn rank(&self, state: &State<'_>, work: Work<'_>) -> Result<Number> {
        self.spend(work)?;
        memory::with_zeros::<_, LIMBS_ON_STACK, _>(self.limbs, |rank| {
            let sorted = &state.scratch[..self.bound.length];
            let mut subset = 0;
            for ((index, &pick), earlier) in state.picks.iter().enumerate().zip(repeats(sorted)) {
                let (letter, earlier) = (sorted[index], earlier as usize);
                let (later, left) =
                    (self.bound.letters - 1 - letter as usize, sorted.len() - index);
                subset += self.binomials(earlier + 1)[pick as usize];
                let is_last = sorted.get(index + 1) != Some(&letter);
                let own = select_unpredictable(is_last, subset, 0);
                subset -= own;
                let passed = self.binomials(earlier)[left + earlier];
                add_two(
                    rank,
                    self.table.entry(later, left),
                    passed,
                    self.table.entry(later, left - 1),
                    own,
                );
            }
            Number::try_from_limbs(rank)
        })
    }

    pub fn unrank(&self, rank: &Number, state: &mut State<'_>, work: Work<'_>) -> Result<()> {
        self.spend(work)?;
        memory::with_zeros::<_, LIMBS_ON_STACK, _>(self.limbs, |mut rest| {
            rank.write_limbs(rest);
            let mut places = self.bound.length;
            for (found, later) in state.sizes.iter_mut().zip((0..self.bound.letters).rev()) {
                let mut size = 0;
                let mut subset = loop {
                    let choices = self.binomials(size)[places];
                    let taken = take(&mut rest, self.table.entry(later, places - size), choices);
                    if taken < choices {
                        break taken;
                    }
                    size += 1;
                };
                let own = &mut state.picks[self.bound.length - places..][..size];
                for (index, pick) in own.iter_mut().enumerate().rev() {
                    let column = self.binomials(index + 1);
                    let member = match index {
                        0 => subset as usize,
                        _ => column.partition_point(|&binomial| binomial <= subset) - 1,
                    };
                    (*pick, subset) = (member as u32, subset - column[member]);
                }
                (*found, places) = (size as u32, places - size);
            }
        });
        Ok(())
    }
}

/// sum += a · x + b · y, where `sum` is longer than `a`, and `a` no shorter than `b`. The factors leave
/// room for both products in 128 bits.
#[inline(always)]
fn add_two(sum: &mut [u64], a: &[u64], x: u64, b: &[u64], y: u64) {
    let (low, high) = sum.split_at_mut(a.len());
    let mut carry = 0u128;
    for (index, (limb, &a)) in low.iter_mut().zip(a).enumerate() {
        let b = b.get(index).copied().unwrap_or(0);
        carry += u128::from(*limb) + u128::from(a) * u128::from(x) + u128::from(b) * u128::from(y);
        (*limb, carry) = (carry as u64, carry >> 64);
    }
    limbs::add(high, &[carry as u64]);
}

/// Takes `unit` from `rest` as often as it goes, but at most `most` times. Returns how often, and
/// drops the zero limbs on top of `rest`.
#[inline(always)]
fn take(rest: &mut &mut [u64], unit: &[u64], most: u64) -> u64 {
    let unit = limbs::trimmed(unit);
    let Some(top) = unit.last() else { return most };
    let length = limbs::trimmed(rest).len();
    *rest = &mut std::mem::take(rest)[..length];
    if length < unit.len() {
        return 0;
    }
    let mut times = 0;
    if most > 1 {
        // Rounding the unit up keeps the estimate from being too high. With no more of its bits than
        // that needs, most divisions fit one limb.
        let precision = (most.ilog2() as usize + 12).min(63);
        let start = (64 * unit.len() - top.leading_zeros() as usize).saturating_sub(precision);
        let divisor = limbs::window(unit, start) + u64::from(start > 0);
        let leading = u128::from(limbs::window(rest, start + 64)) << 64
            | u128::from(limbs::window(rest, start));
        let is_far_more = limbs::bit_length(rest) > start + 128;
        times = if is_far_more {
            most
        } else {
            divide_wide(leading, divisor.into()).min(most.into()) as u64
        };
        limbs::subtract_multiple(rest, unit, times, 0);
    }
    let fits = |rest: &[u64]| {
        let (low, high) = rest.split_at(unit.len());
        high.iter().any(|&limb| limb > 0) || limbs::compare(low, unit).is_ge()
    };
    while times < most && fits(rest) {
        limbs::subtract(rest, unit);
        times += 1;
    }
    times
}
