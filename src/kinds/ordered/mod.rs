//! Ordered trees, in the lexicographic order of their words: the numbers of children in preorder.
//!
//! The state is the word, then scratch.

mod draw;
mod ranker;
mod rest;

use std::ops::RangeInclusive;

use rand::Rng;
use ranker::WordRanker;
use rest::{Condition, Rest};

use super::{Drawer, Kind, Members, Ranker, Stepper, near};
use crate::error::Result;
use crate::number::Number;
use crate::shape::ordered;
use crate::work::{Cost, Work, memory};

/// The `labelled` family of rooted trees has the same condition, which is at most one of the three.
/// It checks the members, and says why there are none.
pub(crate) fn trees(
    labelled: Members,
    n: usize,
    leaf_count: Option<usize>,
    max_children: Option<usize>,
    children_multiset: Option<&[(i32, u32)]>,
) -> Result<Members> {
    let Members::Some(labelled) = labelled else { return Ok(labelled) };
    let condition = match (leaf_count, max_children, children_multiset) {
        // There is one tree, so a condition that it meets says nothing.
        _ if n <= 2 => Condition::None,
        (Some(leaves), ..) => Condition::LeafCount(leaves as u32),
        (_, Some(1), _) => Condition::LeafCount(1),
        (_, Some(most), _) if most < n - 1 => Condition::AtMost(most as u32),
        (.., Some(children)) => multiset(children)?,
        _ => Condition::None,
    };
    Ok(Members::Some(Box::new(OrderedTrees { n, condition, labelled })))
}

/// `children` are those of some tree, as runs of equal values.
fn multiset(children: &[(i32, u32)]) -> Result<Condition> {
    let mut all = memory::filled(children.iter().max().map_or(0, |&(max, _)| max as usize + 1), 0)?;
    children.iter().for_each(|&(letter, times)| all[letter as usize] += times);
    // Distinct letters that sum to under n are so few that their lists are small allocations.
    let (letters, times) = (0..).zip(all).filter(|&(_, times)| times > 0).unzip();
    Ok(Condition::Multiset { letters, times })
}

struct OrderedTrees {
    n: usize,
    condition: Condition,
    labelled: Box<dyn Kind>,
}

impl Kind for OrderedTrees {
    fn state_len(&self) -> usize {
        self.n + ordered::scratch_len(self.n).max(self.labelled.state_len())
    }

    fn read(&self, object: &[i32], state: &mut [u32], work: Work<'_>) -> Result<()> {
        let (word, scratch) = state.split_at_mut(self.n);
        self.labelled.read(object, &mut scratch[..self.labelled.state_len()], work)?;
        ordered::read(object, word, scratch, work)
    }

    fn write(&self, state: &mut [u32], object: &mut [i32], _: Work<'_>) -> Result<()> {
        let (word, scratch) = state.split_at_mut(self.n);
        ordered::write(word, scratch, object);
        Ok(())
    }

    fn log2_count(&self) -> RangeInclusive<f64> {
        let bounds =
            near(ranker::log2_sequences(&self.condition, self.n) - libm::log2(self.n as f64));
        match self.condition {
            // With two children at most, the count is Motzkin's number, which is at least 2ⁿ⁻³.
            Condition::AtMost(_) => self.n as f64 - 3.0..=*bounds.end(),
            _ => bounds,
        }
    }

    fn count_cost(&self, _: f64) -> Cost {
        ranker::count_cost(&self.condition, self.n)
    }

    fn count(&self, _: f64, work: Work<'_>) -> Result<Number> {
        ranker::count(&self.condition, self.n, work)
    }

    fn cost(&self, _: f64) -> Cost {
        ranker::cost(&self.condition, self.n)
    }

    fn ranker(&self, count: &Number, _: f64, work: Work<'_>) -> Result<Box<dyn Ranker>> {
        Ok(Box::new(WordRanker::new(self.condition.clone(), self.n, count, work)?))
    }

    fn stepper(&self) -> Option<&dyn Stepper> {
        Some(self)
    }

    fn drawer(&self) -> Option<&dyn Drawer> {
        Some(self)
    }
}

impl Stepper for OrderedTrees {
    fn cursor_len(&self) -> usize {
        self.n + ordered::scratch_len(self.n)
    }

    fn start(&self, member: Option<&[i32]>, cursor: &mut [u32], work: Work<'_>) -> Result<()> {
        let (word, scratch) = cursor.split_at_mut(self.n);
        if let Some(member) = member {
            return ordered::read(member, word, scratch, work);
        }
        let mut rest = Rest::whole(&self.condition, self.n, scratch);
        work.in_pieces(self.n, |piece| rest.take_smallest(&mut word[piece]))
    }

    fn list(
        &self,
        cursor: &mut [u32],
        objects: &mut [i32],
        _: usize,
        _: Work<'_>,
    ) -> Result<Option<usize>> {
        let (word, scratch) = cursor.split_at_mut(self.n);
        let last = objects.chunks_exact_mut(self.n).position(|object| {
            ordered::write(word, scratch, object);
            !rest::step(&self.condition, word, scratch)
        });
        Ok(last.map(|row| row + 1))
    }
}

impl Drawer for OrderedTrees {
    fn scratch_len(&self) -> usize {
        2 * self.n
    }

    fn draw(
        &self,
        rng: &mut dyn Rng,
        scratch: &mut [u32],
        object: &mut [i32],
        work: Work<'_>,
    ) -> Result<()> {
        let (word, scratch) = scratch.split_at_mut(self.n);
        draw::draw(&self.condition, rng, word, work)?;
        ordered::write(word, scratch, object);
        Ok(())
    }
}
