//! Subsets. The state is the members in increasing order, then scratch.

use rand::Rng;

use super::{Kind, Members, Ranker, explain_labels, write_labels};
use crate::error::{ErrorKind, MAX_SIZE, Result};
use crate::number::Number;
use crate::order::fill_increasing;
use crate::order::subsets::{self, Subsets};
use crate::work::{Cost, Work, memory};

pub(in crate::family) fn all(n: usize, k: usize) -> Members {
    if k > n {
        let check_form =
            |object: &[i32]| read_sorted(object, MAX_SIZE, &mut memory::filled(object.len(), 0)?);
        return Members::None {
            reason: format!("a set of {n} has no subset with {k} members"),
            check_form,
        };
    }
    Members::Some(Box::new(Subsets { n, k }))
}

fn read_sorted(object: &[i32], n: usize, members: &mut [u32]) -> Result<()> {
    members.iter_mut().zip(object).for_each(|(member, &label)| *member = label as u32);
    members.sort_unstable();
    if members.is_sorted_by(|a, b| a < b) && members.last().is_none_or(|&last| (last as usize) < n)
    {
        return Ok(());
    }
    Err(explain_labels(ErrorKind::Malformed, "subset", object, n))
}

impl Kind for Subsets {
    fn state_len(&self) -> usize {
        self.k + self.scratch_len()
    }

    fn read(&self, object: &[i32], state: &mut [u32]) -> Result<()> {
        read_sorted(object, self.n, &mut state[..self.k])
    }

    fn write(&self, state: &mut [u32], object: &mut [i32]) {
        write_labels(state, object);
    }

    fn log2_count(&self) -> f64 {
        Subsets::log2_count(*self)
    }

    fn count_cost(&self, _: f64) -> Cost {
        Subsets::count_cost(*self)
    }

    fn count(&self, _: f64, work: Work<'_>) -> Result<Number> {
        Subsets::count(*self, work)
    }

    fn cost(&self, _: f64) -> Cost {
        Subsets::cost(*self)
    }

    fn ranker(&self, count: &Number, _: f64, _: Work<'_>) -> Result<Box<dyn Ranker>> {
        Ok(Box::new(SubsetRanker { subsets: *self, count: count.clone() }))
    }

    fn first(&self, state: &mut [u32]) {
        fill_increasing(&mut state[..self.k]);
    }

    fn step(&self, state: &mut [u32]) -> bool {
        subsets::step(&mut state[..self.k], self.n)
    }

    fn draw(&self, rng: &mut dyn Rng, scratch: &mut [u32], object: &mut [i32]) {
        Subsets::draw(*self, rng, &mut scratch[..self.k]);
        self.write(scratch, object);
    }
}

struct SubsetRanker {
    subsets: Subsets,
    count: Number,
}

impl Ranker for SubsetRanker {
    fn rank(&self, state: &mut [u32], work: Work<'_>) -> Result<Number> {
        let (members, scratch) = state.split_at_mut(self.subsets.k);
        self.subsets.rank(members, &self.count, scratch, work)
    }

    fn unrank(&self, rank: &Number, state: &mut [u32], work: Work<'_>) -> Result<()> {
        let (members, scratch) = state.split_at_mut(self.subsets.k);
        self.subsets.unrank(rank.clone(), &self.count, members, scratch, work)
    }
}
