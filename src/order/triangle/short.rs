//! Rounds so short that a whole row of them fits a few vectors.
//!
//! Their numbers have only a few digits, so here a vector holds one digit of 16 neighbouring
//! points. A row is such a *column* of digits for 0 to 15 joins in the round, then one for 16 to
//! 31, and so on.

use fearless_simd::{Bytes, Select, SimdBase, SimdMask, u32x16, u64x8};

use super::{PackedRow, Point, Round};
use crate::error::Result;
use crate::number::digits::{self, BITS, MASK};
use crate::number::residues::{multiply_halves, pairs};
use crate::vector::{Simd, vectorized};
use crate::work::{memory, rates};

pub const LANES: usize = 16;
/// Up to here the plain method is quicker than cutting a round into parts, at 3,000 to 5,000
/// vertices.
pub const SHORT_ROUND: usize = 3 * LANES - 1;
/// The nanoseconds that it takes to move one digit of a column by a row.
pub const DIGIT_STEP: f64 = LANES as f64 * rates::LANE;
/// The nanoseconds that it takes to read one choice: a division, some eight steps to gather
/// and subtract the weight, and a missed branch for each of the two ways on.
pub const READING: f64 = rates::LIMB_QUOTIENT + 8.0 * rates::STEP + 2.0 * rates::BRANCH_MISS;

/// One digit of each point of a column.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Digits([u32; LANES]);

impl Digits {
    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> u32x16<S> {
        u32x16::load_array_ref(simd, &self.0)
    }
}

/// The memory that the short rounds of one call share.
#[derive(Default)]
pub struct Short {
    table: Vec<Digits>,
    rest: Vec<u32>,
    weight: Vec<u32>,
}

impl Short {
    /// `RoundRanker::coefficients`.
    pub fn coefficients(
        &mut self,
        round: Round,
        choices: &[u32],
        row: &mut PackedRow,
    ) -> Result<()> {
        let Round { triangle, start, .. } = round;
        let length = digits::needed_for(round.log2_paths());
        // A column of zeros comes before the first.
        self.table.clear();
        memory::pad(&mut self.table, (columns(round) + 1) * length)?;
        let (counts, mut point, mut used) = (&mut self.table[..], start, 0);
        vectorized!(simd => for &choice in &choices[round.steps()] {
            let reached = (point.row + 1 - start.row) / LANES + 1;
            for column in (0..columns(round).min(reached)).rev() {
                let (first, mut earlier) = (start.joins + LANES * column, [0; LANES]);
                for branch in triangle.branches(point) {
                    let (own, count) = (branch.to.joins.wrapping_sub(first) as u32, branch.before(choice));
                    for (lane, earlier) in (0..).zip(&mut earlier) {
                        *earlier += if lane == own { count } else { 0 };
                    }
                }
                // A point is joined from the one before it, which has one way more.
                let [opening, joining] = ways(simd, round, point.row, column);
                let mut sum = Sum::new(simd, [opening, joining + 1], u32x16::load_array(simd, earlier));
                let (fewer, own) = counts[column * length..][..2 * length].split_at_mut(length);
                for (own, fewer) in own[..used].iter_mut().zip(&*fewer) {
                    let (opened, fewer) = (own.load(simd), fewer.load(simd));
                    sum.next(opened, fewer.slide::<{ LANES - 1 }>(opened)).store_array(&mut own.0);
                }
                used += sum.finish(&mut own[used..]);
            }
            point = triangle.after(point, choice);
        });
        row.write(round.window(), used.max(1), |joins, digit| {
            let point = joins - start.joins;
            counts[(point / LANES + 1) * length + digit].0[point % LANES]
        })
    }

    /// `RoundRanker::unrank_leading` by the plain method: fills the round's triangle and walks down it.
    pub fn unrank(
        &mut self,
        round: Round,
        (row, dropped): (&PackedRow, usize),
        rest: &mut [u32],
        choices: &mut [u32],
    ) -> Result<()> {
        let Round { triangle, start, .. } = round;
        let leading = digits::leading(rest, dropped);
        let (length, mut live) = self.fill(round, (row, dropped), leading.len())?;
        self.rest.clear();
        memory::pad(&mut self.rest, length)?;
        memory::pad(&mut self.weight, length)?;
        self.rest[..leading.len()].copy_from_slice(leading);

        let (mut point, rows) = (start, self.table.chunks(columns(round) * length));
        for (choice, below) in choices[round.steps()].iter_mut().zip(rows) {
            let entry = |to: Point| {
                let point = to.joins - start.joins;
                below[point / LANES * length..].iter().map(move |all| all.0[point % LANES])
            };
            let (rest, weight) = (&mut self.rest[..live], &mut self.weight[..live]);
            let last = triangle.choices(point).end - 1;
            *choice = triangle.choices(point).start;
            for branch in triangle.branches(point) {
                if *choice == branch.choices.start && branch.before(last) > 0 {
                    weight.iter_mut().zip(entry(branch.to)).for_each(|(own, digit)| *own = digit);
                    *choice += digits::take_multiples(rest, weight, branch.before(last));
                }
            }
            point = triangle.after(point, *choice);
            // No later weight exceeds the ways to finish from here.
            while rest[live - 1] == 0 && entry(point).nth(live - 1) == Some(0) {
                live -= 1;
            }
        }
        if dropped == 0 {
            rest.fill(0);
            rest.iter_mut().zip(&self.rest).for_each(|(digit, &left)| *digit = left);
        }
        Ok(())
    }

    /// Fills the table with the rows after the round's start. Returns the digits that a column has
    /// room for, and the most that one uses. Both are at least `least`.
    fn fill(
        &mut self,
        round: Round,
        (row, dropped): (&PackedRow, usize),
        least: usize,
    ) -> Result<(usize, usize)> {
        let entry = |joins: usize| row.entry(joins).get(dropped..).unwrap_or_default();
        let longest = round.window().map(|joins| digits::trimmed(entry(joins)).len()).max();
        let mut used = longest.unwrap_or(0);
        // The ways to finish from the start are at most the paths times the largest entry.
        let length = least.max(used + digits::needed_for(round.log2_paths()));
        let (steps, each) = (round.steps().len(), columns(round) * length);
        memory::pad(&mut self.table, steps * each)?;
        let (above, last) = self.table[..steps * each].split_at_mut((steps - 1) * each);
        last.fill(Digits::default());
        for joins in round.window() {
            let point = joins - round.start.joins;
            let column = &mut last[point / LANES * length..][..used];
            column
                .iter_mut()
                .zip(entry(joins))
                .for_each(|(all, &digit)| all.0[point % LANES] = digit);
        }
        vectorized!(simd => {
            let (zero, mut below) = (u32x16::splat(simd, 0), &*last);
            for (index, own) in above.chunks_exact_mut(each).enumerate().rev() {
                let steps = index + 1;
                for column in 0..columns(round).min(steps / LANES + 1) {
                    // Places that no path reaches get no ways, so that they add no digits.
                    let is_reached = lanes(simd).simd_le((steps - LANES * column) as u32);
                    let [opening, joining] = ways(simd, round, round.start.row + steps, column);
                    let mut sum = Sum::new(simd, [is_reached.select(opening, zero), is_reached.select(joining, zero)], zero);
                    let (own, below) = (&mut own[column * length..][..length], &below[column * length..]);
                    for (digit, own) in own[..used].iter_mut().enumerate() {
                        let opened = below[digit].load(simd);
                        let more = match below.get(length + digit) {
                            Some(more) => more.load(simd),
                            None => zero,
                        };
                        sum.next(opened, opened.slide::<1>(more)).store_array(&mut own.0);
                    }
                    own[used..].fill(Digits::default());
                    used += sum.finish(&mut own[used..]);
                }
                below = own;
            }
        });
        Ok((length, used.max(least)))
    }
}

fn columns(round: Round) -> usize {
    debug_assert!(round.steps().len() <= SHORT_ROUND);
    (round.window().end - round.start.joins).div_ceil(LANES)
}

/// Each lane's own number.
#[inline(always)]
fn lanes<S: Simd>(simd: S) -> u32x16<S> {
    u32x16::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15])
}

/// The ways to open and to join from each point of a column in `row`. Both fall evenly along it.
#[inline(always)]
fn ways<S: Simd>(simd: S, round: Round, row: usize, column: usize) -> [u32x16<S>; 2] {
    let (triangle, first) = (round.triangle, round.start.joins);
    let points = lanes(simd) + (LANES * column) as u32;
    let (opening, next) = (triangle.opening(row, first), triangle.opening(row, first + 1));
    let joining = triangle.joining(row, first);
    [
        u32x16::splat(simd, opening) - points * (opening - next),
        u32x16::splat(simd, joining) - points,
    ]
}

/// The sum of two multiples and an addend in each lane, digit by digit from the lowest. Every other
/// lane is in the first vector of a pair, and those between in the second.
struct Sum<S: Simd> {
    simd: S,
    factors: [[u64x8<S>; 2]; 2],
    carries: [u64x8<S>; 2],
}

impl<S: Simd> Sum<S> {
    #[inline(always)]
    fn new(simd: S, [a, b]: [u32x16<S>; 2], addend: u32x16<S>) -> Self {
        let [even, odd] = pairs(addend);
        Self { simd, factors: [pairs(a), pairs(b)], carries: [even & u64::from(u32::MAX), odd] }
    }

    #[inline(always)]
    fn next(&mut self, a: u32x16<S>, b: u32x16<S>) -> u32x16<S> {
        let (a, b, mut sums) = (pairs(a), pairs(b), self.carries);
        for (half, sum) in sums.iter_mut().enumerate() {
            *sum += multiply_halves(self.simd, a[half], self.factors[0][half])
                + multiply_halves(self.simd, b[half], self.factors[1][half]);
            self.carries[half] = *sum >> BITS;
        }
        (sums[0] & MASK | (sums[1] & MASK) << 32).bitcast()
    }

    /// Writes what is still carried to `digits`, as far as they go. Returns how many that took.
    #[inline(always)]
    fn finish(mut self, digits: &mut [Digits]) -> usize {
        let (zero, mut written) = (u32x16::splat(self.simd, 0), 0);
        while written < digits.len() && (self.carries[0] | self.carries[1]).simd_gt(0).any_true() {
            self.next(zero, zero).store_array(&mut digits[written].0);
            written += 1;
        }
        written
    }
}
