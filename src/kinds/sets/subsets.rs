//! Subsets. The state is the members in increasing order, then scratch.

use std::ops::RangeInclusive;

use rand::Rng;

use crate::error::{ErrorKind, MAX_SIZE, Result};
use crate::kinds::near;
use crate::kinds::{
    Drawer, Kind, Members, Ranker, Stepper, list_by_steps, read_labels, write_labels,
};
use crate::number::Number;
use crate::order::fill_increasing;
use crate::order::subsets::{self, Subsets};
use crate::shape::sets::explain_labels;
use crate::work::{Cost, Work, memory};

pub(crate) fn all(n: usize, k: usize) -> Members {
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
    read_labels(object, members);
    members.sort_unstable();
    if members.is_sorted_by(|a, b| a < b) && members.last().is_none_or(|&last| (last as usize) < n)
    {
        return Ok(());
    }
    Err(explain_labels(ErrorKind::Malformed, "subset", object, n))
}

impl Kind for Subsets {
    fn state_len(&self) -> usize {
        self.k + Subsets::scratch_len(*self)
    }

    fn read(&self, object: &[i32], state: &mut [u32], _: Work<'_>) -> Result<()> {
        read_sorted(object, self.n, &mut state[..self.k])
    }

    fn write(&self, state: &mut [u32], object: &mut [i32], _: Work<'_>) -> Result<()> {
        write_labels(state, object);
        Ok(())
    }

    fn log2_count(&self) -> RangeInclusive<f64> {
        near(Subsets::log2_count(*self))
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
        Ok(Box::new(SubsetRanker { subsets: *self, count: count.try_clone()? }))
    }

    fn stepper(&self) -> Option<&dyn Stepper> {
        Some(self)
    }

    fn drawer(&self) -> Option<&dyn Drawer> {
        Some(self)
    }
}

impl Stepper for Subsets {
    fn cursor_len(&self) -> usize {
        self.k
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
        Ok(list_by_steps(cursor, objects, rows, |members| subsets::step(members, self.n)))
    }
}

impl Drawer for Subsets {
    fn scratch_len(&self) -> usize {
        self.k
    }

    fn draw(
        &self,
        rng: &mut dyn Rng,
        members: &mut [u32],
        object: &mut [i32],
        work: Work<'_>,
    ) -> Result<()> {
        self.draw_into(rng, members, work)?;
        self.write(members, object, work)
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
        self.subsets.unrank(rank.try_clone()?, &self.count, members, scratch, work)
    }
}
