//! The rank of a partition from its repeats, and back, in limbs.
//!
//! The plain method is `unrank_exactly`, and to rank it adds the terms that that one takes away.
//! The rest equals it, with these changes:
//!
//! 1. Terms are summed on vectors with no carries, a quad at a time.
//! 2. Unranking takes the repeats from `guess`, unless their terms fail to add up to the rank.
//! 3. Once all blocks are open, the repeats are digits in base K. A long *tail* of them goes through
//!    `Radix`.
//! 4. The last repeats, from where the rest fits a limb, take the exact `steps`. If that is
//!    all of them, a rank is summed in one limb too.

use super::guess::{Guesser, run_length};
use super::ways::{Halves, MAX_QUADS, Ways, difference, negate_and_carry, pack, unpack};
use crate::error::Result;
use crate::kinds::coded::leaves::steps::{NarrowWays, Step, has_long_tail};
use crate::number::Radix;
use crate::number::limbs::{self, Quad};
use crate::order::digit::take_exact_digit;
use crate::order::partitions::Partitions;
use crate::vector::{Simd, apart};
use crate::work::{Cost, Work};

/// A slice of repeats has the packed ones of the *head*, and then, for those of the tail, only the
/// number of blocks above each one's own.
pub(super) struct RepeatRanker {
    ways: Ways,
    /// The rank of the last partition.
    last: Vec<Quad>,
    /// The repeats that are guessed from one double.
    run: usize,
    tail: Option<Radix>,
    /// The number of open blocks at which the head ends. With no tail, none has this many.
    end_of_head: usize,
    /// Those of the last repeats.
    steps: Vec<Step>,
}

impl RepeatRanker {
    pub fn cost(partitions: &Partitions) -> Cost {
        let (blocks, items) = (partitions.blocks(), partitions.items());
        let tables = NarrowWays::bytes(blocks, items - blocks) as f64;
        Ways::cost(partitions) + Cost { tables, ..Cost::default() }
    }

    pub fn new(blocks: usize, repeats: usize, work: Work<'_>) -> Result<Self> {
        let ways = Ways::new(blocks, repeats, work)?;
        let mut last = vec![[0; 4]; ways.quads()];
        if blocks > 0 {
            ways.write_entry(repeats, 1, last.as_flattened_mut());
            limbs::subtract(last.as_flattened_mut(), &[1]);
        }
        let has_tail = has_long_tail(blocks, repeats);
        let tail = has_tail.then(|| Radix::uniform(blocks, repeats, work)).transpose()?;
        let has_steps = (2..=NarrowWays::MAX_BLOCKS).contains(&blocks);
        let steps = if has_steps { NarrowWays::new(blocks, repeats)?.steps(0)? } else { vec![] };
        let end_of_head = if has_tail { blocks } else { usize::MAX };
        Ok(Self { ways, last, run: run_length(blocks), tail, end_of_head, steps })
    }

    /// The limbs of the number of partitions.
    pub fn count(&self) -> Vec<u64> {
        let mut count = self.last.as_flattened().to_vec();
        limbs::add(&mut count, &[1]);
        limbs::trimmed(&count).to_vec()
    }

    /// The limbs that a rank is given.
    #[inline(always)]
    pub fn limbs(&self) -> usize {
        4 * self.last.len()
    }

    #[inline(always)]
    pub fn has_tail(&self) -> bool {
        self.tail.is_some()
    }

    /// Then there is one partition, which is all tail.
    #[inline(always)]
    fn has_one_block(&self) -> bool {
        self.end_of_head == 1
    }

    /// Writes over zeros the `rank` of `repeats`, of which this many are in the `head`.
    #[inline(always)]
    pub fn rank(&self, simd: impl Simd, repeats: &[u32], head: usize, rank: &mut [u64]) {
        debug_assert_eq!((repeats.len(), rank.len()), (self.ways.repeats, self.limbs()));
        if self.has_one_block() {
            return;
        }
        if self.steps.len() == repeats.len() {
            let mut tail = [0; 2];
            if let Some(radix) = self.tail.as_ref().filter(|_| head < repeats.len()) {
                radix.append(&mut tail, 0, &repeats[head..]);
            }
            rank[0] = self.last[0][0] - tail[0];
            for (step, &repeat) in self.steps.iter().zip(&repeats[..head]) {
                let (open, above) = unpack(repeat);
                rank[0] -= step.term(open, above);
            }
            return;
        }
        let mut carry = 0;
        for (index, (last, quad)) in self.last.iter().zip(rank.as_chunks_mut().0).enumerate() {
            let mut sums = difference(&[0; 4], last);
            self.ways.add(simd, index, 0, &repeats[..head], &mut sums);
            (*quad, carry) = negate_and_carry(&sums, carry);
        }
        if let Some(radix) = self.tail.as_ref().filter(|_| head < repeats.len()) {
            let mut tail = [0; 4 * MAX_QUADS + 1];
            let length = radix.append(&mut tail, 0, &repeats[head..]);
            limbs::subtract(rank, &tail[..length]);
        }
    }

    /// Writes the `repeats` of this `rank`, and returns how many are in the head.
    #[inline(always)]
    pub fn unrank(&self, simd: impl Simd, rank: &[u64], repeats: &mut [u32]) -> usize {
        debug_assert_eq!((repeats.len(), rank.len()), (self.ways.repeats, self.limbs()));
        if self.has_one_block() {
            repeats.fill(0);
            return 0;
        }
        if self.steps.len() == repeats.len() {
            return self.take_steps(self.last[0][0] - rank[0], repeats);
        }
        // Two sizes, since clearing the larger would slow the shortest calls.
        let (mut short, mut long);
        let (halves, rest): (&mut [Halves], &mut [u64]) = if rank.len() <= 8 {
            short = ([[0; _]; 2 + 2], [0; 8]);
            (&mut short.0, &mut short.1[..rank.len()])
        } else {
            long = ([[0; _]; MAX_QUADS + 2], [0; 4 * MAX_QUADS]);
            (&mut long.0, &mut long.1[..rank.len()])
        };
        let mut guesser = Guesser::new(&self.ways, halves, rank, &self.last);
        let to_guess = repeats.len() - self.steps.len();
        let (to_guess, run, end_of_head) = (&mut repeats[..to_guess], self.run, self.end_of_head);
        match apart!(simd => guesser.guess(simd, to_guess, run, end_of_head)) {
            Some(guessed) if guesser.confirm(simd, &to_guess[..guessed], rest) => {
                if guessed == to_guess.len() {
                    return guessed + self.take_steps(rest[0], &mut repeats[guessed..]);
                }
                let radix = self.tail.as_ref().expect("only a tail ends the guesses early");
                radix.remove(rest, &mut repeats[guessed..]);
                guessed
            }
            _ => self.unrank_exactly(rank, repeats),
        }
    }

    /// Writes the last `repeats`, and returns how many of them are in the head.
    #[inline(always)]
    fn take_steps(&self, mut rest: u64, repeats: &mut [u32]) -> usize {
        let mut open = 0;
        for (head, step) in self.steps.iter().enumerate() {
            if open == self.end_of_head {
                let mut tail = step.tail(rest);
                repeats[head..].fill_with(
                    #[inline(always)]
                    || tail.next_digit(open as u64),
                );
                return head;
            }
            let above;
            (open, above) = step.take(&mut rest);
            repeats[head] = pack(open as u32, above as u32);
        }
        repeats.len()
    }

    /// The plain method.
    #[cold]
    pub fn unrank_exactly(&self, rank: &[u64], repeats: &mut [u32]) -> usize {
        let (mut rest, mut entry, mut open) = ([0; 4 * MAX_QUADS], [0; 4 * MAX_QUADS], 1);
        let (rest, entry) = (&mut rest[..rank.len()], &mut entry[..rank.len()]);
        rest.copy_from_slice(self.last.as_flattened());
        limbs::subtract(rest, rank);
        for (left, repeat) in (1..=repeats.len()).rev().zip(&mut *repeats) {
            self.ways.write_entry(left, open + 1, entry);
            while limbs::compare(rest, entry).is_lt() {
                open += 1;
                self.ways.write_entry(left, open + 1, entry);
            }
            limbs::subtract(rest, entry);
            self.ways.write_entry(left - 1, open, entry);
            *repeat = pack(open as u32, take_exact_digit(rest, entry, open as u32 - 1));
        }
        repeats.len()
    }
}
