//! Uniform functions from N items onto K labels, with no table and no big number.
//!
//! Where most functions are onto, draw until one is. Elsewhere draw how many blocks have each size.
//! Those numbers are independent Poisson variables, with means in proportion to rateˢ / s! for any
//! rate, conditioned on making K blocks and N items. The two conditions fix the numbers of two
//! sizes, which are accepted by their probability. With the commonest two, few tries are needed.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use super::Shape;
use crate::order::poisson::{Poisson, odds_of_more};

pub(super) enum SizeLaw {
    /// The sizes of a uniform function.
    Free,
    /// Every block has one item.
    Singletons,
    Histogram(Histogram),
}

/// The rate is below 19, so a block this large has a chance below 10⁻⁵⁰: far less than rounding.
const SIZES: usize = 128;

/// Marks a label that some item has. Labels are far smaller.
const USED: u32 = 1 << 31;

impl SizeLaw {
    pub fn new(shape: Shape) -> Self {
        if shape.spare == 0 {
            return Self::Singletons;
        }
        let mean = shape.items() as f64 / shape.blocks as f64;
        let expected_misses = shape.blocks as f64 * libm::exp(-mean);
        if expected_misses <= 1.0 { Self::Free } else { Self::Histogram(Histogram::new(shape)) }
    }

    pub fn draw(&self, rng: &mut dyn Rng, labels: &mut [u32], items: &mut [u32]) {
        match *self {
            Self::Free => return draw_until_onto(rng, labels, items),
            Self::Singletons => items.copy_from_slice(labels),
            Self::Histogram(ref histogram) => {
                let mut with_size = [0; SIZES];
                while histogram.try_draw(rng, &mut with_size).is_none() {}
                // The last `larger` labels get an item in each round, so they need to be random.
                let (mut larger, mut rest) = (labels.len(), &mut *items);
                let _ = labels.partial_shuffle(rng, larger - with_size[1] as usize);
                for &blocks in &with_size[1..] {
                    let Some(round) = rest.split_off_mut(..larger).filter(|_| larger > 0) else {
                        break;
                    };
                    round.copy_from_slice(&labels[labels.len() - larger..]);
                    larger -= blocks as usize;
                }
            }
        }
        items.shuffle(rng);
    }
}

fn draw_until_onto(rng: &mut dyn Rng, labels: &mut [u32], items: &mut [u32]) {
    let mut missing = labels.len();
    while missing > 0 {
        missing = labels.len();
        for item in &mut *items {
            let label = &mut labels[rng.random_range(0..labels.len() as u32) as usize];
            missing -= usize::from(*label & USED == 0);
            *item = *label & !USED;
            *label |= USED;
        }
        labels.iter_mut().for_each(|label| *label &= !USED);
    }
}

pub(super) struct Histogram {
    shape: Shape,
    rate: f64,
    /// This size and the next are the commonest.
    common: usize,
    /// The law of the number of blocks of each size from 0, but for the rare large ones.
    by_size: Vec<Poisson>,
    large: Poisson,
}

impl Histogram {
    fn new(shape: Shape) -> Self {
        // The rate that makes N the expected sum, where the tries are fewest.
        let mean_size = shape.items() as f64 / shape.blocks as f64;
        let (mut low, mut rate) = (0.0, mean_size);
        for _ in 0..48 {
            let middle = (low + rate) / 2.0;
            let mean_at_middle = middle + 1.0 / (1.0 + odds_of_more(middle, 1));
            *(if mean_at_middle < mean_size { &mut low } else { &mut rate }) = middle;
        }
        let common = (rate as usize).max(1);
        let mut mean = shape.blocks as f64 / odds_of_more(rate, 0);
        let mut by_size = vec![Poisson::new(0.0)];
        loop {
            let size = by_size.len();
            mean *= rate / size as f64;
            by_size.push(Poisson::new(mean));
            let larger = mean * odds_of_more(rate, size);
            if size > common && larger < 1.0 {
                return Self { shape, rate, common, by_size, large: Poisson::new(larger) };
            }
        }
    }

    /// One try at the number of blocks of each size.
    fn try_draw(&self, rng: &mut dyn Rng, with_size: &mut [u32; SIZES]) -> Option<()> {
        with_size.fill(0);
        let (mut blocks, mut items) = (self.shape.blocks, self.shape.items());
        let mut add = |size: usize, more: u32| {
            *with_size.get_mut(size)? += more;
            blocks = blocks.checked_sub(more as usize)?;
            items = items.checked_sub(size.checked_mul(more as usize)?)?;
            Some(())
        };
        for size in (1..self.common).chain(self.common + 2..self.by_size.len()) {
            add(size, self.by_size[size].draw(rng))?;
        }
        for _ in 0..self.large.draw(rng) {
            let mut size = self.by_size.len();
            while rng.random::<f64>() * (1.0 + odds_of_more(self.rate, size)) >= 1.0 {
                size += 1;
            }
            add(size, 1)?;
        }
        let upper = items.checked_sub(self.common * blocks)?;
        for (size, blocks) in (self.common..).zip([blocks.checked_sub(upper)?, upper]) {
            with_size[size] = blocks as u32;
            self.by_size[size].accepts(rng, blocks as u32, 1.0).then_some(())?;
        }
        Some(())
    }
}
