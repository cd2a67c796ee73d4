//! Subsets of a few hundred positions, from a table of the binomials that they use.
//!
//! This is the method of the paper's section "Ranking and Unranking Decreasing Functions": a rank
//! is the sum of C(v, i) over the members v, and unranking takes each position, from the top, whose
//! binomial still fits. As for partitions, sums put off their carries (`LazySum`), and positions
//! are read from one limb of the rank while they are certain (`digit`). The positions that
//! `pascal` covers are left to it.

use std::hint::select_unpredictable;

use super::{Subsets, pascal};
use crate::error::Result;
use crate::number::limbs::{self, LazySum, Quad, Quads};
use crate::order::digit::{Leading, TopBits, take_exact_digit};
use crate::vector::{Simd, prefetch_at, vectorized};
use crate::work::rates::{FRESH_BYTE, LIMB_SUM, STEP};
use crate::work::{Cost, memory};

pub(crate) struct SubsetTable {
    subsets: Subsets,
    /// The quads in each entry.
    length: usize,
    /// C(others + members - 1, members), for 0 to n - k + 1 others within 0 to k members. It counts
    /// the subsets that come before those whose top member has this many others below it.
    quads: Quads,
    /// Those of the entries, in the same order.
    outlines: Vec<TopBits>,
}

impl SubsetTable {
    pub fn cost(subsets: Subsets) -> Cost {
        let entries = (subsets.k + 1) as f64 * (subsets.n - subsets.k + 2) as f64;
        let bytes =
            entries * (Self::length(subsets) * size_of::<Quad>() + size_of::<TopBits>()) as f64;
        let (setup, call) = (bytes * (FRESH_BYTE + LIMB_SUM / 8.0), 2.0 * STEP * subsets.n as f64);
        Cost { tables: bytes, scratch: 0.0, setup, call }
    }

    fn length(subsets: Subsets) -> usize {
        // The logarithm is only rounded, and a bit is spare.
        (subsets.log2_count() + 1.5) as usize / 256 + 1
    }

    pub fn new(subsets: Subsets) -> Result<Self> {
        let (length, width) = (Self::length(subsets), subsets.n - subsets.k + 2);
        let mut all = Quads::with_capacity((subsets.k + 1) * width * length)?;
        let quads = all.grow_to((subsets.k + 1) * width * length);
        (1..width).for_each(|others| quads[others * length][0] = 1);
        for entry in (width..(subsets.k + 1) * width).filter(|entry| entry % width != 0) {
            let (earlier, later) = quads.split_at_mut(entry * length);
            let sum = later[..length].as_flattened_mut();
            for term in [entry - 1, entry - width] {
                limbs::add(sum, earlier[term * length..][..length].as_flattened());
            }
        }
        let outlines = quads.chunks(length).map(|entry| TopBits::of(entry.as_flattened()));
        Ok(Self { subsets, length, outlines: memory::collected(outlines)?, quads: all })
    }

    /// The limbs that a rank is given.
    #[inline(always)]
    pub fn limbs(&self) -> usize {
        4 * self.length
    }

    #[inline(always)]
    fn width(&self) -> usize {
        self.subsets.n - self.subsets.k + 2
    }

    #[inline(always)]
    fn entry(&self, others: usize, members: usize) -> &[Quad] {
        &self.quads.all()[(members * self.width() + others) * self.length..][..self.length]
    }

    /// Gives `sum` the binomials of `members`, which have this many `lower` ones below them.
    #[inline(always)]
    fn apply(&self, simd: impl Simd, members: &[u32], lower: usize, sum: &mut LazySum<'_, true>) {
        // With one more member below it, a position has one other fewer.
        let (stride, length) = (self.width() - 1, self.length);
        let starts = members.iter().enumerate().map(
            #[inline(always)]
            move |(index, &member)| ((lower + index + 1) * stride + 1 + member as usize) * length,
        );
        sum.add_all(simd, self.quads.all(), starts);
    }

    /// Takes the rank of `members` from `rest`.
    pub fn subtract_rank(&self, members: &[u32], rest: &mut [u64]) -> Result<()> {
        LazySum::with(rest, self.length, |rest| {
            vectorized!(simd => self.apply(simd, members, 0, rest));
            Ok(())
        })
    }

    /// Writes the subset of this `rank`, which is overwritten.
    pub fn unrank(&self, rank: &mut [u64], members: &mut [u32]) -> Result<()> {
        LazySum::with(rank, self.length, |rest| {
            let (mut others, mut left) = (self.subsets.n - self.subsets.k, self.subsets.k);
            while others > 0 && left > 0 && others + left > pascal::LARGEST {
                let before = (others, left);
                (others, left) = vectorized!(simd => self.read_run(simd, rest, before, members));
                if (others, left) == before {
                    members[left - 1] = (others + left - 1) as u32;
                    let weight = self.entry(others, left).as_flattened();
                    let taken = take_exact_digit(rest.settle(), weight, 1) as usize;
                    (others, left) = (others + taken - 1, left - taken);
                }
            }
            if others == 0 || left == 0 {
                crate::order::fill_increasing(&mut members[..left]);
            } else {
                let wide = limbs::low_wide(rest.settle());
                vectorized!(_ => pascal::unrank(others + left, wide, &mut members[..left]));
            }
            Ok(())
        })
    }

    /// Reads positions from one limb of `rest` while they are certain, and takes their binomials
    /// from it. Returns how many others and members are left.
    #[inline(always)]
    fn read_run(
        &self,
        simd: impl Simd,
        rest: &mut LazySum<'_, true>,
        (mut others, known): (usize, usize),
        members: &mut [u32],
    ) -> (usize, usize) {
        let (width, outlines, quads) = (self.width(), &self.outlines[..], self.quads.all());
        let (mut left, mut at) = (known, known * width + others);
        let start = outlines[at + 1].start();
        let (mut leading, mut unit) =
            (Leading::new(rest.window(start), start), outlines[at].cut_at(start));
        // Neither the members nor the others can run out in this many steps.
        'run: while let steps @ 1.. = others.min(left).min(others + left - pascal::LARGEST) {
            let end = others + left;
            for position in (end - steps..end).rev() {
                // Both next units are loaded before the choice, which then waits for no load.
                let (with, without) = (at - width, at - 1);
                let units = (outlines[with].cut_at(start), outlines[without].cut_at(start));
                prefetch_at(outlines, at.wrapping_sub(4 * (width + 1)));
                prefetch_at(quads, at * self.length);
                let Some(is_member) = leading.read_bit(unit) else {
                    others = position + 1 - left;
                    break 'run;
                };
                // Each position is written, and stays only if it is a member.
                members[left - 1] = position as u32;
                at = select_unpredictable(is_member, with, without);
                unit = select_unpredictable(is_member, units.0, units.1);
                left -= usize::from(is_member);
            }
            others = end - steps - left;
        }
        self.apply(simd, &members[left..known], left, rest);
        (others, left)
    }
}
