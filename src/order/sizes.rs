//! Uniform random functions from N items to K labels in which each label's *size*, the number of items
//! that it gets, lies in a range. This needs no table and no big number.
//!
//! Where most functions qualify, draw until one does. Elsewhere draw how many labels have each size.
//! Those numbers are independent Poisson variables, with means in proportion to rateˢ / s! for any
//! rate, conditioned on making K labels and N items. The two conditions fix the numbers of two
//! sizes, which are accepted by their probability. With the commonest two, few tries are needed.
//! This is probabilistic divide-and-conquer, a form of rejection sampling.

use std::ops::RangeInclusive;

use rand::{Rng, RngExt};

use super::poisson::{Poisson, odds_of_more};
use super::shuffle::{shuffle, shuffle_last};
use crate::error::Result;
use crate::work::Work;

/// The distribution of the sizes, and how to sample from it.
pub(crate) enum SizeLaw {
    /// Every label is used, as it is in most functions.
    MostlyOnto,
    /// So many labels have one item, and the others none.
    Singletons(usize),
    Histogram(Histogram),
}

/// The rate is below 19, so a size this large has a chance below 10⁻⁵⁰: far less than rounding.
const SIZES: usize = 128;

/// Marks a label that some item has. Labels are far smaller.
const USED: u32 = 1 << 31;

impl SizeLaw {
    /// Every label gets an item. There is such a function.
    pub fn onto(items: usize, labels: usize) -> Self {
        if items == labels {
            return Self::Singletons(items);
        }
        let expected_misses = labels as f64 * libm::exp(-(items as f64) / labels as f64);
        if expected_misses <= 1.0 {
            return Self::MostlyOnto;
        }
        Self::Histogram(Histogram::new(items, labels, 1..=SIZES - 1))
    }

    /// No label gets more than `max`, which is not 0. The items are fewer than the labels.
    pub fn bounded(items: usize, labels: usize, max: usize) -> Self {
        if max.min(items) <= 1 {
            return Self::Singletons(items);
        }
        Self::Histogram(Histogram::new(items, labels, 0..=max.min(SIZES - 1)))
    }

    /// Gives each item one of `labels`, which it may shuffle.
    pub fn draw(
        &self,
        rng: &mut dyn Rng,
        labels: &mut [u32],
        items: &mut [u32],
        work: Work<'_>,
    ) -> Result<()> {
        let mut with_size = [0; SIZES];
        match self {
            Self::MostlyOnto => return draw_until_onto(rng, labels, items, work),
            Self::Singletons(used) => {
                (with_size[0], with_size[1]) = ((labels.len() - used) as u32, *used as u32);
            }
            Self::Histogram(histogram) => {
                while histogram.try_draw(rng, &mut with_size).is_none() {}
            }
        }
        // The last `larger` labels get an item in each round, so all but the smallest need to be random.
        let smallest = with_size.iter().find(|&&labels| labels > 0).copied().unwrap_or(0);
        shuffle_last(labels, labels.len() - smallest as usize, rng, work)?;
        let (mut larger, mut filled) = (labels.len(), 0);
        for &exactly in &with_size {
            larger -= exactly as usize;
            if larger == 0 {
                break;
            }
            let (round, chosen) = (&mut items[filled..], &labels[labels.len() - larger..]);
            work.in_pieces(larger, |piece| round[piece.clone()].copy_from_slice(&chosen[piece]))?;
            filled += larger;
        }
        shuffle(items, rng, work)
    }
}

fn draw_until_onto(
    rng: &mut dyn Rng,
    labels: &mut [u32],
    items: &mut [u32],
    work: Work<'_>,
) -> Result<()> {
    let mut missing = labels.len();
    while missing > 0 {
        missing = labels.len();
        work.in_pieces(items.len(), |piece| {
            for item in &mut items[piece] {
                let label = &mut labels[rng.random_range(0..labels.len() as u32) as usize];
                missing -= usize::from(*label & USED == 0);
                *item = *label & !USED;
                *label |= USED;
            }
        })?;
        labels.iter_mut().for_each(|label| *label &= !USED);
    }
    Ok(())
}

pub(crate) struct Histogram {
    items: usize,
    labels: usize,
    allowed: RangeInclusive<usize>,
    rate: f64,
    /// This size and the next are the commonest.
    common: usize,
    /// The distribution of the number of labels of each size from 0, but for the rare large ones.
    by_size: Vec<Poisson>,
    large: Poisson,
}

/// Each allowed size with rateˢ / s!, until that no longer counts.
fn weights(rate: f64, allowed: &RangeInclusive<usize>) -> impl Iterator<Item = (usize, f64)> {
    let next =
        move |&(size, weight): &(usize, f64)| Some((size + 1, weight * rate / (size + 1) as f64));
    let last = (*allowed.end()).min(20 + 4 * rate as usize);
    std::iter::successors(Some((0, 1.0)), next).take(last + 1).skip(*allowed.start())
}

impl Histogram {
    fn new(items: usize, labels: usize, allowed: RangeInclusive<usize>) -> Self {
        // The rate that makes N the expected sum, where the tries are fewest. Any rate is exact.
        let mean_size = items as f64 / labels as f64;
        let (mut low, mut rate) = (0.0, 2.0 * mean_size);
        for _ in 0..40 {
            let middle = (low + rate) / 2.0;
            let excess: f64 = weights(middle, &allowed)
                .map(|(size, weight)| (size as f64 - mean_size) * weight)
                .sum();
            *(if excess < 0.0 { &mut low } else { &mut rate }) = middle;
        }
        let common = (rate as usize).clamp(*allowed.start(), allowed.end() - 1);
        let mut mean =
            labels as f64 / weights(rate, &allowed).map(|(_, weight)| weight).sum::<f64>();
        let mut by_size = Vec::new();
        loop {
            let size = by_size.len();
            by_size.push(Poisson::new(mean));
            let larger = if size == *allowed.end() { 0.0 } else { mean * odds_of_more(rate, size) };
            if size > common && larger < 1.0 {
                let large = Poisson::new(larger);
                return Self { items, labels, allowed, rate, common, by_size, large };
            }
            mean *= rate / (size + 1) as f64;
        }
    }

    /// One try at the number of labels of each size.
    fn try_draw(&self, rng: &mut dyn Rng, with_size: &mut [u32; SIZES]) -> Option<()> {
        with_size.fill(0);
        let (mut labels, mut items) = (self.labels, self.items);
        let mut add = |size: usize, more: u32| {
            with_size[size] += more;
            labels = labels.checked_sub(more as usize)?;
            items = items.checked_sub(size.checked_mul(more as usize)?)?;
            Some(())
        };
        for size in (*self.allowed.start()..self.common).chain(self.common + 2..self.by_size.len())
        {
            add(size, self.by_size[size].draw(rng))?;
        }
        for _ in 0..self.large.draw(rng) {
            let mut size = self.by_size.len();
            while rng.random::<f64>() * (1.0 + odds_of_more(self.rate, size)) >= 1.0 {
                size += 1;
            }
            // Leaving out the sizes past the bound keeps the others independent and Poisson.
            if self.allowed.contains(&size) {
                add(size, 1)?;
            }
        }
        let upper = items.checked_sub(self.common * labels)?;
        for (size, labels) in (self.common..).zip([labels.checked_sub(upper)?, upper]) {
            with_size[size] = labels as u32;
            self.by_size[size].accepts(rng, labels as u32, 1.0).then_some(())?;
        }
        Some(())
    }
}
