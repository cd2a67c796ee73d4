//! Permutations. The state is the values, then scratch.

use std::ops::RangeInclusive;

use rand::Rng;

use crate::error::{ErrorKind, Result};
use crate::kinds::near;
use crate::kinds::{
    Drawer, Kind, Members, Ranker, Stepper, list_by_steps, read_labels, write_labels,
};
use crate::number::{Number, log2_factorial};
use crate::order::fill_increasing;
use crate::order::permutations::{self, PermutationRanker};
use crate::order::shuffle::shuffle;
use crate::shape::sets::{are_distinct, explain_labels};
use crate::vector::vectorized;
use crate::work::{Cost, Work};

pub(crate) fn all(n: usize) -> Members {
    Members::Some(Box::new(Permutations { n }))
}

struct Permutations {
    n: usize,
}

impl Kind for Permutations {
    fn state_len(&self) -> usize {
        // Reading marks each value in the scratch.
        self.n + permutations::scratch_len(self.n).max(self.n.div_ceil(32))
    }

    fn read(&self, object: &[i32], state: &mut [u32], work: Work<'_>) -> Result<()> {
        let (values, seen) = state.split_at_mut(self.n);
        if !are_distinct(object, self.n, seen, work)? {
            return Err(explain_labels(ErrorKind::Malformed, "permutation", object, self.n));
        }
        read_labels(object, values);
        Ok(())
    }

    fn write(&self, state: &mut [u32], object: &mut [i32], _: Work<'_>) -> Result<()> {
        write_labels(state, object);
        Ok(())
    }

    fn log2_count(&self) -> RangeInclusive<f64> {
        near(log2_factorial(self.n))
    }

    fn count_cost(&self, _: f64) -> Cost {
        permutations::count_cost(self.n)
    }

    fn count(&self, _: f64, work: Work<'_>) -> Result<Number> {
        Number::factorial(self.n, work)
    }

    fn cost(&self, _: f64) -> Cost {
        permutations::cost(self.n)
    }

    fn ranker(&self, _: &Number, _: f64, work: Work<'_>) -> Result<Box<dyn Ranker>> {
        Ok(Box::new(Tables { n: self.n, ranker: PermutationRanker::new(self.n, work)? }))
    }

    fn stepper(&self) -> Option<&dyn Stepper> {
        Some(self)
    }

    fn drawer(&self) -> Option<&dyn Drawer> {
        Some(self)
    }
}

impl Stepper for Permutations {
    fn cursor_len(&self) -> usize {
        self.n
    }

    fn start(&self, member: Option<&[i32]>, cursor: &mut [u32], _: Work<'_>) -> Result<()> {
        match member {
            Some(member) => read_labels(member, cursor),
            None => fill_increasing(cursor),
        }
        Ok(())
    }

    fn list(
        &self,
        cursor: &mut [u32],
        objects: &mut [i32],
        rows: usize,
        _: Work<'_>,
    ) -> Result<Option<usize>> {
        Ok(list_by_steps(cursor, objects, rows, permutations::step))
    }
}

impl Drawer for Permutations {
    fn scratch_len(&self) -> usize {
        0
    }

    fn draw(
        &self,
        rng: &mut dyn Rng,
        _: &mut [u32],
        object: &mut [i32],
        work: Work<'_>,
    ) -> Result<()> {
        work.in_pieces(self.n, |piece| piece.for_each(|value| object[value] = value as i32))?;
        shuffle(object, rng, work)
    }
}

struct Tables {
    n: usize,
    ranker: PermutationRanker,
}

impl Ranker for Tables {
    fn rank(&self, state: &mut [u32], work: Work<'_>) -> Result<Number> {
        let (values, scratch) = state.split_at_mut(self.n);
        vectorized!(_ => self.ranker.rank(values, scratch, work))
    }

    fn unrank(&self, rank: &Number, state: &mut [u32], work: Work<'_>) -> Result<()> {
        let (values, scratch) = state.split_at_mut(self.n);
        vectorized!(simd => self.ranker.unrank(simd, rank.try_clone()?, values, scratch, work))
    }
}
