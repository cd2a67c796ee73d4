//! The one table behind the ranks of all four unlabelled families.
//!
//! F(T, p, w) counts the forests of total weight T, with at most p branches, of which none is
//! heavier than w. If there are t(w) trees of weight w, and w' is the next lighter weight,
//!
//! ```text
//! F(T, p, w) = Σ over j ≥ 0 of  C(t(w) + j - 1, j) · F(T - j·w, p - j, w')
//! ```
//!
//! A *row* has one T and p, and only the w that some member can ask for. Weights are stored by
//! their *index*, which is their place in increasing order.

use std::ops::Range;

use super::forests::{Forests, Rules, UNLIMITED, heaviest_of_size};
use super::multisets::next_multichoose;
use crate::error::Result;
use crate::number::{Number, limbs};
use crate::shape::unlabelled::Weight;
use crate::work::rates::{ALLOCATION, FRESH_BYTE, LIMB_PRODUCT, STEP};
use crate::work::{Cost, Work, memory};

static ZERO: Number = Number::ZERO;
static ONE: Number = Number::ONE;

pub(super) struct Table {
    pub rules: Rules,
    /// The weight at each index.
    weights: Vec<Weight>,
    /// For each total's index, a row for each layer.
    rows: Vec<Row>,
    layers: usize,
    entries: Vec<Number>,
    /// For each index, the numbers of multisets of 0, 1, 2, ... trees of that weight.
    multisets: Vec<Vec<Number>>,
}

#[derive(Clone, Default)]
struct Row {
    /// The indices that it has. Below them, F is 0.
    indices: Range<usize>,
    /// Its place in `entries`.
    start: usize,
}

impl Table {
    pub fn new(rules: Rules, work: Work<'_>) -> Result<Self> {
        let (totals, layers) = (rules.index(rules.outline.weight) + 1, rules.layers());
        let mut weights = memory::with_capacity(totals)?;
        for size in 0..=rules.outline.weight.size {
            weights.extend(rules.leaves_of(size).map(|leaves| Weight { size, leaves }));
        }
        let mut rows = memory::filled(totals * layers, Row::default())?;
        let mut end = 0;
        for (rows, &total) in rows.chunks_mut(layers).zip(&weights) {
            work.spend(layers * ROW_TIME as usize)?;
            for (layer, row) in rows.iter_mut().enumerate().rev() {
                *row = Row { indices: rules.indices(total, rules.parts_of(layer)), start: end };
                end += row.indices.len();
            }
        }
        let (entries, multisets) = (memory::with_capacity(end)?, memory::with_capacity(totals)?);
        let mut table = Self { rules, weights, rows, layers, entries, multisets };
        let mut sum = memory::filled(rules.limbs(rules.outline.weight.size) + 2, 0)?;
        // Most parts first: a phylogeny's row counts the trees of its own weight on the way.
        for total in 0..totals {
            (0..layers).rev().try_for_each(|layer| table.fill_row(total, layer, &mut sum, work))?;
        }
        Ok(table)
    }

    fn fill_row(
        &mut self,
        total: usize,
        layer: usize,
        sum: &mut [u64],
        work: Work<'_>,
    ) -> Result<()> {
        let indices = self.rows[total * self.layers + layer].indices.clone();
        if indices.is_empty() {
            return Ok(());
        }
        let (total, parts) = (self.weights[total], self.rules.parts_of(layer));
        work.spend(self.rules.row_cost(total, parts).setup as usize)?;
        let sum = &mut sum[..self.rules.limbs(total.size) + 2];
        sum.fill(0);
        for index in indices {
            while self.multisets.len() <= index {
                self.count_next_weight(work)?;
            }
            let weight = self.weights[index];
            let forests = Forests { total, parts, limit: weight };
            for (multisets, copies) in self.multisets[index].iter().zip(0..).skip(1) {
                let Some(rest) = forests.after(weight, copies) else { break };
                let others = self.up_to(rest, index - 1);
                if !others.is_zero() {
                    limbs::add_product(sum, &multisets.limbs(), &others.limbs());
                }
            }
            self.entries.push(Number::try_from_limbs(sum)?);
        }
        Ok(())
    }

    fn count_next_weight(&mut self, work: Work<'_>) -> Result<()> {
        let (rules, weight) = (self.rules, self.weights[self.multisets.len()]);
        let trees = match weight.size {
            _ if weight == rules.outline.leaf() => &ONE,
            size if size <= weight.leaves.max(1) => &ZERO,
            _ => self.count(rules.below(weight)),
        };
        let copies = if trees.is_zero() { 0 } else { rules.max_copies(weight.size) };
        let mut multisets = memory::with_capacity(copies as usize + 1)?;
        multisets.push(Number::ONE);
        for taken in 0..copies {
            multisets.push(next_multichoose(&multisets[taken as usize], trees, taken, work)?);
        }
        self.multisets.push(multisets);
        Ok(())
    }

    #[inline(always)]
    fn row(&self, forests: Forests) -> &Row {
        let layer = (forests.parts as usize).min(self.layers - 1);
        &self.rows[self.rules.index(forests.total) * self.layers + layer]
    }

    /// The number of `forests`, with the weight at `index` in place of their limit.
    #[inline(always)]
    pub fn up_to(&self, forests: Forests, index: usize) -> &Number {
        let Row { indices, start } = self.row(forests);
        if index < indices.start {
            return if forests.total.size == 0 { &ONE } else { &ZERO };
        }
        debug_assert!(index < indices.end || indices.end > self.rules.index(forests.total));
        &self.entries[start + index.min(indices.end - 1) - indices.start]
    }

    pub fn count(&self, forests: Forests) -> &Number {
        self.up_to(forests, self.rules.index(forests.limit))
    }

    /// The number of members.
    pub fn members(&self) -> Result<Number> {
        let with_edge = self.rules.around_edge().map_or(&ZERO, |halves| self.count(halves));
        self.count(self.rules.around_vertex()).try_clone()?.plus(with_edge)
    }

    /// The lightest limit, with its index, under which there are more than `amount` such forests.
    #[inline(always)]
    pub fn first_above(&self, forests: Forests, amount: &Number) -> (Weight, usize) {
        let Row { indices, start } = self.row(forests);
        let row = &self.entries[*start..][..indices.len()];
        let index = indices.start + row.partition_point(|count| count <= amount);
        (self.weights[index], index)
    }

    /// The number of multisets of so many trees of the weight at `index`.
    #[inline(always)]
    pub fn multisets(&self, index: usize, copies: u32) -> &Number {
        &self.multisets[index][copies as usize]
    }

    /// What the table takes, from a sample of its rows, so that this is quick at any size.
    pub fn cost(rules: Rules) -> Cost {
        /// The sizes that are sampled, and for each the layers or the numbers of leaves.
        const SAMPLES: usize = 128;
        fn sampled(range: Range<u32>) -> impl Iterator<Item = (u32, f64)> {
            // From the top, where rows are longest.
            let (start, stride) = (range.start, range.len().div_ceil(SAMPLES).max(1));
            let values = range.rev().step_by(stride);
            values.map(move |value| (value, stride.min((value - start) as usize + 1) as f64))
        }
        let (n, mut cost) = (rules.outline.weight.size, Cost::default());
        let mut add = |part: Cost, times: f64| {
            cost.tables += times * part.tables;
            cost.setup += times * part.setup;
        };
        // The layers with most parts have far longer rows than the others, so each is taken alone.
        let (layers, long) = (rules.layers() as u32, rules.layers().saturating_sub(SAMPLES) as u32);
        for (size, sizes) in sampled(1..n).chain([(n, 1.0)]) {
            for (leaves, totals) in sampled(rules.leaves_of(size)) {
                for (layer, layers) in sampled(long..layers).chain(sampled(0..long)) {
                    let row =
                        rules.row_cost(Weight { size, leaves }, rules.parts_of(layer as usize));
                    add(row, sizes * totals * layers);
                }
                let multisets = f64::from(rules.max_copies(size) + 1);
                let bytes = size_of::<(Weight, Vec<Number>)>() as f64;
                let tables = bytes + multisets * entry_bytes(rules.limbs(n));
                add(Cost { tables, ..Cost::default() }, sizes * totals);
            }
        }
        cost
    }
}

/// The time of finding a row's indices, which takes two divisions.
const ROW_TIME: f64 = 10.0 * STEP;

fn entry_bytes(limbs: usize) -> f64 {
    /// What an allocator adds to a block.
    const HEADER: usize = 16;
    (size_of::<Number>() + if limbs > 2 { 8 * limbs + HEADER } else { 0 }) as f64
}

/// The table's layout.
impl Rules {
    /// The numbers of leaves that a part of a member can have, if it has this size.
    #[inline(always)]
    fn leaves_of(self, size: u32) -> Range<u32> {
        let Weight { size: n, leaves } = self.outline.weight;
        size.saturating_sub(n - leaves)..size.min(leaves) + 1
    }

    /// The index of the heaviest weight up to `limit`.
    #[inline(always)]
    pub(super) fn index(self, limit: Weight) -> usize {
        if !self.has_leaf_count() {
            return limit.size as usize;
        }
        // Weights fill a rectangle of leaves by inner vertices, and each size is a diagonal of it.
        let Weight { size: n, leaves } = self.outline.weight;
        let corner = |less: u32| {
            let side = u64::from(limit.size.saturating_sub(less));
            side * (side + 1) / 2
        };
        let smaller = corner(0) - corner(leaves + 1) - corner(n - leaves + 1);
        let own = self.leaves_of(limit.size);
        (smaller + u64::from(limit.leaves.min(own.end - 1) - own.start)) as usize
    }

    /// There is a layer of rows for each p. With no bound, p is 0, 1 or 2 for halves, or unlimited.
    fn layers(self) -> usize {
        if self.max_children == UNLIMITED { 4 } else { self.max_children as usize + 2 }
    }

    fn parts_of(self, layer: usize) -> u32 {
        if self.max_children == UNLIMITED && layer == 3 { UNLIMITED } else { layer as u32 }
    }

    fn max_copies(self, size: u32) -> u32 {
        (self.outline.weight.size / size).min(self.max_children.saturating_add(1))
    }

    /// The sizes that the heaviest branch can have in the forests of one row.
    fn sizes(self, total: Weight, parts: u32) -> Range<u32> {
        if total.size == 0 || parts == 0 {
            return u32::MAX..u32::MAX;
        }
        let (n, largest) = (self.outline.weight.size, self.largest_branch());
        let is_whole_branch = parts == self.max_children && total.size <= largest;
        let is_half = parts == 1 && 2 * total.size == n;
        let is_rest = parts == self.max_children || self.max_children != UNLIMITED;
        let mut most = match self.max_children.checked_sub(parts) {
            _ if is_whole_branch || is_half => total.size,
            // The branches taken so far are heavier still, and they too must fit in the tree.
            Some(taken) if is_rest => (n - total.size) / taken.max(1),
            _ => 0,
        };
        for whole in self.around_edge().into_iter().chain([self.around_vertex()]) {
            if (whole.total, whole.parts) == (total, parts) {
                most = most.max(whole.limit.size);
            }
        }
        total.size.div_ceil(parts)..most.min(total.size).min(largest) + 1
    }

    fn indices(self, total: Weight, parts: u32) -> Range<usize> {
        let sizes = self.sizes(total, parts);
        if sizes.is_empty() {
            return usize::MAX..usize::MAX;
        }
        let last = self.index(heaviest_of_size(sizes.end - 1).min(total));
        self.index(heaviest_of_size(sizes.start - 1)) + 1..last + 1
    }

    /// The limbs that hold any number of forests of this size.
    fn limbs(self, size: u32) -> usize {
        (self.max_bits(size) / 64.0) as usize + 1
    }

    fn row_cost(self, total: Weight, parts: u32) -> Cost {
        let (entries, sizes) = (self.indices(total, parts).len() as f64, self.sizes(total, parts));
        let limbs = self.limbs(total.size);
        let tables = size_of::<Row>() as f64 + entries * entry_bytes(limbs);
        let mut setup = ROW_TIME + tables * FRESH_BYTE;
        if entries > 0.0 {
            // An entry has a term for each number of copies that fits: T/w, as a mean over the row.
            let harmonic = libm::log(f64::from(sizes.end) / f64::from(sizes.start));
            let terms = (f64::from(total.size) * harmonic / sizes.len() as f64).min(parts.into());
            // Two factors that share so many limbs at random.
            let product = 5.0 * STEP + (limbs * limbs) as f64 / 6.0 * LIMB_PRODUCT;
            setup += entries * (ALLOCATION + terms * product);
        }
        Cost { tables, setup, ..Cost::default() }
    }

    /// A bound on log₂ of the number of forests of this size, and so of trees.
    pub(super) fn max_bits(self, size: u32) -> f64 {
        // log₂ of each sequence's rate of growth, rounded up: OEIS A000081, A001190 and A000669.
        let per_unit = match (self.max_children, self.outline.is_phylogeny) {
            (1, _) => return 2.0 * libm::log2(f64::from(size) + 1.0),
            (2, _) => 1.313,
            (_, false) => 1.564,
            (_, true) => 1.833,
        };
        per_unit * f64::from(size + 1)
    }
}
