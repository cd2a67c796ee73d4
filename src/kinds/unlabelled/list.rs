//! Listing unlabelled trees.
//!
//! The plain method writes a tree and takes a step, and phylogenies and trees with a leaf count are
//! listed so. The others equal it, with two changes:
//!
//! 1. The rooted trees of each small size are kept in order, as bytes. A tree ends with some
//!    siblings that are that small. They count through their lists like the *digits* of an odometer,
//!    and only when all have run out is a step taken.
//! 2. The last digit moves fastest, so a tree is two vector stores: a pattern, and that digit's row.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u8x16, u32x16};

use super::forests::Rules;
use crate::error::Result;
use crate::kinds::write_labels;
use crate::shape::unlabelled::{Outline, Slots};
use crate::vector::vectorized;
use crate::work::{Work, memory};

const LANES: usize = 16;
/// The most rooted trees of one size, so that all fit a level-2 cache of 1 MB or so. With no bound,
/// that allows 14 vertices.
const MAX_ROWS: usize = 40_000;
/// The rooted trees of a size are at most this many times those of the size before.
const GROWTH: usize = 3;

/// The parents of a branch's vertices but the first, counted from that one, at the end of the lanes.
type Row = [u8; LANES];

/// For each size from 1, the rooted trees in order. There are none where listing is plain.
#[derive(Default)]
pub(super) struct SmallBranches(Vec<Vec<Row>>);

/// A cursor. The slots inside its digits are not kept up to date.
pub(super) struct Odometer<'a> {
    pub slots: Slots<'a>,
    /// The slot of the digits' parent.
    parent: &'a mut u32,
    digit_count: &'a mut u32,
    /// For each digit its first vertex, its size, and its place in the list for that size.
    digits: &'a mut [[u32; 3]],
    /// The parent array, as if the last digit's row were zeros, and then `LANES` spare entries.
    pattern: &'a mut [u32],
}

impl<'a> Odometer<'a> {
    pub fn cursor_len(outline: Outline) -> usize {
        Slots::state_len(outline) + Self::lengths(outline).iter().sum::<usize>()
    }

    fn lengths(outline: Outline) -> [usize; 4] {
        // A smaller sibling has only one shape, so all digits but the last have three vertices or more.
        [1, 1, outline.n() + 3, outline.n() + LANES]
    }

    #[inline(always)]
    pub fn new(outline: Outline, cursor: &'a mut [u32]) -> Self {
        let (slots, rest) = Slots::split(outline, cursor);
        let [parent, digit_count, digits, pattern] = memory::carve(rest, Self::lengths(outline));
        let (parent, digit_count) = (&mut parent[0], &mut digit_count[0]);
        Self { slots, parent, digit_count, digits: digits.as_chunks_mut().0, pattern }
    }
}

impl SmallBranches {
    pub fn new(rules: Rules, work: Work<'_>) -> Result<Self> {
        let mut small = Self::default();
        if rules.outline.is_phylogeny || rules.has_leaf_count() {
            return Ok(small);
        }
        for size in 1..=LANES.min(rules.largest_branch() as usize) {
            let room = small.0.last().map_or(1, |smaller| GROWTH * smaller.len());
            if room > MAX_ROWS {
                break;
            }
            let rooted = Rules { outline: Outline::new(size, false, true), ..rules };
            let rows = small.list_as_rows(rooted, room, work)?;
            small.0.push(rows);
        }
        Ok(small)
    }

    fn list_as_rows(&self, rules: Rules, room: usize, work: Work<'_>) -> Result<Vec<Row>> {
        const AT_ONCE: usize = 64;
        let (size, mut rows) = (rules.outline.n(), memory::with_capacity(room)?);
        let mut cursor = memory::filled(Odometer::cursor_len(rules.outline), 0)?;
        let odometer = &mut Odometer::new(rules.outline, &mut cursor);
        rules.start(&mut odometer.slots, work)?;
        self.find_digits(odometer);
        let objects = &mut [0; AT_ONCE * LANES][..AT_ONCE * size];
        loop {
            let last = self.list(rules, odometer, objects, work)?;
            let trees = objects.chunks(size).take(last.unwrap_or(AT_ONCE));
            rows.extend(trees.map(|parents| row(parents[1..].iter().map(|&parent| parent as u8))));
            if last.is_some() {
                return Ok(rows);
            }
        }
    }

    #[inline(always)]
    fn of_size(&self, size: u32) -> &[Row] {
        &self.0[size as usize - 1]
    }

    /// Sets the rest of the odometer from its slots.
    pub fn find_digits(&self, odometer: &mut Odometer<'_>) {
        if self.0.is_empty() {
            return;
        }
        let (slots, n) = (&odometer.slots, odometer.slots.outline.n());
        // The largest small branch that ends the tree. Its siblings are no larger.
        let mut last = n;
        while let parent @ 1.. = slots.parents[last] as usize
            && slots.sizes[parent] as usize <= self.0.len()
        {
            last = parent;
        }
        (*odometer.parent, *odometer.digit_count) = (slots.parents[last], 0);
        let siblings = slots.children(slots.parents[last] as usize);
        for slot in siblings.filter(|&slot| slots.sizes[slot] > 2 || slot == last) {
            let inside = slots.parents[slot + 1..slots.end(slot)].iter();
            let (own, size) = (row(inside.map(|&up| (up - slot as u32) as u8)), slots.sizes[slot]);
            // The search ends at once, unless the digit is inside a copy of a large branch.
            let place = self.of_size(size).iter().position(|row| *row == own);
            let place = place.expect("every branch of this size is kept") as u32;
            odometer.digits[*odometer.digit_count as usize] = [slot as u32 - 1, size, place];
            *odometer.digit_count += 1;
        }
        for (entry, parent) in odometer.pattern.iter_mut().zip(slots.tree_parents()) {
            *entry = parent as u32;
        }
        odometer.pattern[last..n].fill(last as u32 - 1);
    }

    /// `Stepper::list`.
    pub fn list(
        &self,
        rules: Rules,
        odometer: &mut Odometer<'_>,
        objects: &mut [i32],
        work: Work<'_>,
    ) -> Result<Option<usize>> {
        let length = rules.outline.length();
        let (rows, mut done) = (objects.len() / length, 0);
        while done < rows {
            let (objects, mut end) = (&mut objects[done * length..], odometer.slots.sizes.len());
            if self.0.is_empty() {
                odometer.slots.write(&mut objects[..length]);
                done += 1;
            } else {
                let turned = vectorized!(simd => self.turn(simd, odometer, objects, rows - done));
                let Some(written) = turned else { break };
                (done, end) = (done + written, *odometer.parent as usize + 1);
            }
            if !rules.advance(&mut odometer.slots, end, work)? {
                return Ok(Some(done));
            }
            self.find_digits(odometer);
        }
        Ok(None)
    }

    /// Writes up to so many `rows`. If the digits run out, returns the rows written.
    #[inline(always)]
    fn turn(
        &self,
        simd: impl Simd,
        odometer: &mut Odometer<'_>,
        objects: &mut [i32],
        rows: usize,
    ) -> Option<usize> {
        let (n, parent) = (odometer.slots.outline.n(), odometer.parent.saturating_sub(1));
        let (digits, pattern) =
            (&mut odometer.digits[..*odometer.digit_count as usize], &mut *odometer.pattern);
        let (last, mut done) = (digits.len() - 1, 0);
        loop {
            let [_, size, place] = &mut digits[last];
            let left = &self.of_size(*size)[*place as usize..];
            let run = &left[..left.len().min(rows - done)];
            write_run(simd, &pattern[..n], run, &mut objects[done * n..][..run.len() * n]);
            if run.len() < left.len() {
                *place += run.len() as u32;
                return None;
            }
            done += run.len();
            let can_move =
                |&[_, size, place]: &[u32; 3]| place + 1 < self.of_size(size).len() as u32;
            let Some(moved) = digits[..last].iter().rposition(can_move) else { return Some(done) };
            digits[moved][2] += 1;
            for digit in moved..last {
                let [first, size, place] = digits[digit];
                // Each row goes in whole, and the next digit overwrites what sticks out.
                let lanes = u128::from_le_bytes(self.of_size(size)[place as usize]);
                let lanes = (lanes >> (8 * (LANES as u32 + 1 - size))).to_le_bytes();
                (widened(simd, &lanes) + first)
                    .store_slice(&mut pattern[first as usize + 1..][..LANES]);
                // A branch comes no earlier than a sibling of its size before it.
                let [next, next_size, next_place] = &mut digits[digit + 1];
                *next_place = if *next_size == size { place } else { 0 };
                pattern[*next as usize] = parent;
            }
            let first = digits[last][0];
            pattern[first as usize + 1..][..LANES].fill(first);
        }
    }
}

#[inline(always)]
fn row(parents: impl DoubleEndedIterator<Item = u8>) -> Row {
    let mut lanes = [0; LANES];
    lanes.iter_mut().rev().zip(parents.rev()).for_each(|(lane, parent)| *lane = parent);
    lanes
}

#[inline(always)]
fn widened<S: Simd>(simd: S, row: &Row) -> u32x16<S> {
    let bytes = u8x16::from_slice(simd, row);
    let halves = bytes.combine(bytes).widen().0;
    halves.combine(halves).widen().0
}

/// Writes the pattern plus each row of `run`.
#[inline(always)]
fn write_run<S: Simd>(simd: S, pattern: &[u32], run: &[Row], objects: &mut [i32]) {
    let n = pattern.len();
    if (LANES..=2 * LANES).contains(&n) {
        let front: i32x16<S> = u32x16::from_slice(simd, &pattern[..LANES]).bitcast();
        let back = u32x16::from_slice(simd, &pattern[n - LANES..]);
        for (index, row) in run.iter().enumerate() {
            let object = &mut objects[index * n..][..n];
            front.store_slice(&mut object[..LANES]);
            (back + widened(simd, row))
                .bitcast::<i32x16<S>>()
                .store_slice(&mut object[n - LANES..]);
        }
        return;
    }
    for (object, row) in objects.chunks_exact_mut(n).zip(run) {
        write_labels(pattern, object);
        for (parent, &lane) in object.iter_mut().rev().zip(row.iter().rev()) {
            *parent += i32::from(lane);
        }
    }
}
