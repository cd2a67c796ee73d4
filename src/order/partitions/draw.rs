//! Uniform functions from N items onto K labels, with no table and no big number.
//!
//! Where most functions are onto, draw until one is. Elsewhere use that the blocks' sizes are
//! independent Poisson variables, conditioned on being positive and summing to N, for any rate.
//! Their histogram takes a few binomial draws, and has the right sum once in about √N tries.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use super::Shape;
use crate::order::binomial_draw::draw_binomial;

pub(super) enum SizeLaw {
    /// The sizes of a uniform function.
    Free,
    /// Every block has one item.
    Singletons,
    Poisson {
        rate: f64,
    },
}

/// With so few items, a dozen whole functions cost less than the histograms.
const FEW_ITEMS: usize = 2000;

/// Marks a label that some item has. Labels are far smaller.
const USED: u32 = 1 << 31;

impl SizeLaw {
    pub fn new(shape: Shape) -> Self {
        if shape.spare == 0 {
            return Self::Singletons;
        }
        let mean = shape.items() as f64 / shape.blocks as f64;
        let expected_misses = shape.blocks as f64 * libm::exp(-mean);
        if expected_misses <= if shape.items() <= FEW_ITEMS { 2.5 } else { 1.0 } {
            return Self::Free;
        }
        // The rate that makes N the expected sum, where the tries are fewest.
        let (mut low, mut high) = (0.0, mean);
        for _ in 0..48 {
            let rate = (low + high) / 2.0;
            let mean_at_rate = rate + 1.0 / (1.0 + odds_of_more(rate, 1));
            *(if mean_at_rate < mean { &mut low } else { &mut high }) = rate;
        }
        Self::Poisson { rate: high }
    }

    pub fn draw(&self, rng: &mut dyn Rng, labels: &mut [u32], items: &mut [u32]) {
        match *self {
            Self::Free => return draw_until_onto(rng, labels, items),
            Self::Singletons => items.copy_from_slice(labels),
            Self::Poisson { rate } => {
                let larger = draw_sizes(rng, rate, labels.len() as u32, items.len());
                // The last `count` labels get an item in each round, so they need to be random.
                let _ = labels.partial_shuffle(rng, larger[1] as usize);
                let mut rest = &mut *items;
                for count in larger.into_iter().map(|count| count as usize) {
                    let round;
                    (round, rest) = rest.split_at_mut(count);
                    round.copy_from_slice(&labels[labels.len() - count..]);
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

/// For each s from 0, how many of the blocks have more than s items.
fn draw_sizes(rng: &mut dyn Rng, rate: f64, blocks: u32, items: usize) -> Vec<u32> {
    let (mut larger, mut odds) = (Vec::new(), Vec::new());
    loop {
        larger.clear();
        let (mut count, mut sum) = (blocks, 0);
        while count > 0 && sum <= items {
            larger.push(count);
            sum += count as usize;
            if odds.len() < larger.len() {
                odds.push(odds_of_more(rate, larger.len()));
            }
            count = draw_binomial(rng, count, odds[larger.len() - 1]);
        }
        if sum == items {
            return larger;
        }
    }
}

/// The chance that a Poisson variable is above `size`, over the chance that it is `size`.
fn odds_of_more(rate: f64, size: usize) -> f64 {
    let (mut odds, mut term) = (0.0, 1.0);
    for larger in size + 1.. {
        term *= rate / larger as f64;
        if odds + term == odds {
            break;
        }
        odds += term;
    }
    odds
}
