//! Unlabelled trees and phylogenies, rooted or not: one method for all four families.
//!
//! A rooted tree is the multiset of its branches, and an unrooted one is rooted at its centroid.
//! The state is the member's [`Slots`], then scratch.

mod count;
mod draw;
mod forests;
mod list;
mod multisets;
mod ranker;
mod successor;
mod table;

use std::ops::RangeInclusive;

use draw::Sampler;
use forests::{Rules, UNLIMITED};
use list::{Odometer, SmallBranches};
use rand::Rng;
use ranker::TableRanker;
use table::Table;

use super::{Drawer, Kind, Members, Ranker, Stepper};
use crate::error::{Error, Label, Result, error};
use crate::number::Number;
use crate::order::subsets::Subsets;
use crate::shape::phylogeny::WideFork;
use crate::shape::unlabelled::{Outline, Slots};
use crate::work::rates::{ALLOCATION, LIMB_SUM};
use crate::work::{Cost, Once, Work, memory};

/// The `labelled` family has the same condition, which is a `leaf_count`, or a `bound` on degrees
/// or children, or neither. It checks the members, and says why there are none.
pub(crate) fn trees(
    labelled: Members,
    n: usize,
    is_rooted: bool,
    leaf_count: Option<usize>,
    bound: Option<usize>,
) -> Members {
    let Members::Some(labelled) = labelled else { return labelled };
    let mut outline = Outline::new(n, false, is_rooted);
    let mut max_children = UNLIMITED;
    let to_parent = usize::from(!is_rooted);
    match (leaf_count, bound) {
        // There is one tree, so a condition that it meets says nothing.
        _ if n <= 2 => {}
        // The path, for which the table of a bound is far smaller.
        (Some(leaves), _) if leaves == 1 + to_parent => max_children = 1,
        (Some(leaves), _) => outline.weight.leaves = leaves as u32,
        (_, Some(bound)) if bound < n - 1 => max_children = (bound - to_parent) as u32,
        _ => {}
    }
    members(Rules { outline, max_children }, Some(labelled))
}

pub(crate) fn phylogenies(n: usize, is_rooted: bool, is_binary: bool) -> Members {
    let max_children = if is_binary { 2 } else { UNLIMITED };
    members(Rules { outline: Outline::new(n, true, is_rooted), max_children }, None)
}

fn members(rules: Rules, labelled: Option<Box<dyn Kind>>) -> Members {
    let (small_branches, sampler) = (Once::default(), Once::default());
    Members::Some(Box::new(Unlabelled { rules, labelled, small_branches, sampler }))
}

struct Unlabelled {
    rules: Rules,
    /// Checks a tree. Reading a phylogeny checks it.
    labelled: Option<Box<dyn Kind>>,
    small_branches: Once<SmallBranches>,
    sampler: Once<Sampler>,
}

impl Unlabelled {
    fn has_no_condition(&self) -> bool {
        self.rules.max_children == UNLIMITED && !self.rules.has_leaf_count()
    }

    /// The path and the star need no table to be counted.
    fn has_one_member(&self) -> bool {
        let weight = self.rules.outline.weight;
        self.rules.max_children == 1 || weight.leaves + 1 == weight.size
    }

    #[cold]
    fn not_binary(&self, fork: &WideFork) -> Error {
        let (excess, root) = match self.rules.outline.is_rooted {
            true => ("three children", "rooted"),
            false => ("four neighbours", "unrooted"),
        };
        error!(
            NotInFamily,
            "inner vertex {} has {excess} or more, but the family is binary; \
             `unlabelled_{root}_phylogenies n={}` allows that",
            Label(fork.vertex),
            self.rules.outline.n()
        )
    }
}

impl Kind for Unlabelled {
    fn state_len(&self) -> usize {
        let outline = self.rules.outline;
        let checking = self.labelled.as_ref().map_or(0, |labelled| labelled.state_len());
        let ranking = ranker::WORDS_PER_SLOT * Slots::count(outline);
        Slots::state_len(outline) + outline.scratch_len().max(checking).max(ranking)
    }

    fn read(&self, object: &[i32], state: &mut [u32], work: Work<'_>) -> Result<()> {
        let outline = self.rules.outline;
        let (mut slots, scratch) = Slots::split(outline, state);
        if let Some(labelled) = &self.labelled {
            labelled.read(object, &mut scratch[..labelled.state_len()], work)?;
            return outline.read_tree(object, &mut slots, scratch, work);
        }
        match outline.read_phylogeny(object, &mut slots, scratch, work)? {
            Some(fork) if !self.has_no_condition() => Err(self.not_binary(&fork)),
            _ => Ok(()),
        }
    }

    fn write(&self, state: &mut [u32], object: &mut [i32], _: Work<'_>) -> Result<()> {
        Slots::split(self.rules.outline, state).0.write(object);
        Ok(())
    }

    fn log2_count(&self) -> RangeInclusive<f64> {
        let (n, leaves) = (self.rules.outline.n(), self.rules.outline.weight.leaves as usize);
        let most = self.rules.max_bits(n as u32);
        if self.has_one_member() {
            return 0.0..=0.0;
        } else if self.rules.has_leaf_count() {
            // Caterpillars are among the members, at most twice each if they have no root. There
            // are more ordered trees than members.
            let ends = usize::from(!self.rules.outline.is_rooted);
            let caterpillars = Subsets { n: n - 2 - ends, k: leaves - 1 - ends }.log2_count();
            let ordered = 2.0 * Subsets { n, k: leaves }.log2_count();
            return (caterpillars - 2.0).max(0.0)..=most.min(ordered + 1.0);
        }
        // Even with two children at most, rooted trees grow as fast as Fibonacci's numbers, and an
        // unrooted tree has at most 2n roots.
        const LOG2_GOLDEN_RATIO: f64 = 0.69;
        (LOG2_GOLDEN_RATIO * (n as f64 - 4.0) - libm::log2(2.0 * n as f64)).max(0.0)..=most
    }

    fn count_cost(&self, _: f64) -> Cost {
        if self.has_no_condition() {
            return count::cost(self.rules);
        } else if self.has_one_member() {
            return Cost::default();
        }
        let table = Table::cost(self.rules);
        Cost { scratch: table.tables, tables: 0.0, ..table }
    }

    fn count(&self, _: f64, work: Work<'_>) -> Result<Number> {
        if self.has_no_condition() {
            return count::count(self.rules, work);
        } else if self.has_one_member() {
            return Ok(Number::ONE);
        }
        Table::new(self.rules, work)?.members()
    }

    fn cost(&self, _: f64) -> Cost {
        /// The sums and products for each vertex, and the numbers that are alive at once.
        const NUMBERS: f64 = 8.0;
        let slots = Slots::count(self.rules.outline) as f64;
        let limbs = self.log2_count().end() / 64.0 + 1.0;
        Cost {
            scratch: slots * size_of::<Number>() as f64 + NUMBERS * 8.0 * limbs,
            call: slots * NUMBERS * (ALLOCATION + limbs * LIMB_SUM),
            ..Table::cost(self.rules)
        }
    }

    fn ranker(&self, _: &Number, _: f64, work: Work<'_>) -> Result<Box<dyn Ranker>> {
        Ok(Box::new(TableRanker::new(Table::new(self.rules, work)?)?))
    }

    fn stepper(&self) -> Option<&dyn Stepper> {
        Some(self)
    }

    fn drawer(&self) -> Option<&dyn Drawer> {
        let outline = self.rules.outline;
        let is_large_tree = !outline.is_phylogeny && outline.n() >= draw::MIN_SIZE;
        (is_large_tree && self.has_no_condition()).then_some(self)
    }
}

impl Stepper for Unlabelled {
    fn cursor_len(&self) -> usize {
        Odometer::cursor_len(self.rules.outline)
    }

    fn start(&self, member: Option<&[i32]>, cursor: &mut [u32], work: Work<'_>) -> Result<()> {
        let outline = self.rules.outline;
        if let Some(member) = member {
            let mut state = memory::filled(self.state_len(), 0)?;
            self.read(member, &mut state, work)?;
            let slots = ..Slots::state_len(outline);
            cursor[slots].copy_from_slice(&state[slots]);
        }
        let mut odometer = Odometer::new(outline, cursor);
        if member.is_none() {
            self.rules.start(&mut odometer.slots, work)?;
        }
        let build = || SmallBranches::new(self.rules, work);
        self.small_branches.get_or_build(work, build)?.find_digits(&mut odometer);
        Ok(())
    }

    fn list(
        &self,
        cursor: &mut [u32],
        objects: &mut [i32],
        _: usize,
        work: Work<'_>,
    ) -> Result<Option<usize>> {
        let small = self.small_branches.get().expect("the cursor was started");
        small.list(self.rules, &mut Odometer::new(self.rules.outline, cursor), objects, work)
    }
}

impl Drawer for Unlabelled {
    fn scratch_len(&self) -> usize {
        Slots::state_len(self.rules.outline) + self.rules.outline.scratch_len()
    }

    fn draw(
        &self,
        rng: &mut dyn Rng,
        scratch: &mut [u32],
        object: &mut [i32],
        work: Work<'_>,
    ) -> Result<()> {
        let outline = self.rules.outline;
        let (mut slots, scratch) = Slots::split(outline, scratch);
        let sampler = self.sampler.get_or_build(work, || Sampler::new(work))?;
        sampler.draw(outline.is_rooted, outline.n() / 2, rng, scratch, object, work)?;
        outline.read_tree(object, &mut slots, scratch, work)?;
        slots.write(object);
        Ok(())
    }
}
