//! Uniform ordered trees, in expected linear time.
//!
//! Of the rotations of a sequence of n letters that sum to n - 1, exactly one is the word of a tree.
//! So this draws the letters of a uniform sequence, shuffles them, and rotates them.

use rand::{Rng, RngExt};

use super::rest::Condition;
use crate::error::Result;
use crate::order::shuffle::shuffle;
use crate::shape::phylogeny::pace;
use crate::work::{Work, memory};

pub(super) fn draw(
    condition: &Condition,
    rng: &mut dyn Rng,
    word: &mut [u32],
    work: Work<'_>,
) -> Result<()> {
    work.in_pieces(word.len(), |piece| word[piece].fill(0))?;
    match condition {
        Condition::None => Geometric::with_mean_of_one(u32::MAX).letters(rng, word, work)?,
        Condition::AtMost(most) => Geometric::with_mean_of_one(*most).letters(rng, word, work)?,
        Condition::LeafCount(leaves) => compose(word.len() - *leaves as usize, rng, word, work)?,
        Condition::Multiset { letters, times } => {
            let mut rest = &mut *word;
            for (&letter, &times) in letters.iter().zip(times) {
                memory::take(&mut rest, times as usize).fill(letter);
            }
        }
    }
    shuffle(word, rng, work)?;
    // The tree starts after the first prefix that is lowest in edges less vertices.
    let (mut height, mut lowest) = (0i64, (0, 0));
    work.in_pieces(word.len(), |piece| {
        for place in piece {
            height += i64::from(word[place]) - 1;
            lowest = lowest.min((height, place + 1));
        }
    })?;
    word.rotate_left(lowest.1);
    Ok(())
}

/// Shares the edges among so many `inner` vertices, at least one each, by cutting their row at a
/// uniform set of gaps.
fn compose(inner: usize, rng: &mut dyn Rng, word: &mut [u32], work: Work<'_>) -> Result<()> {
    let (edges, mut vertex) = (word.len() - 1, 0);
    work.in_pieces(edges, |piece| {
        for edge in piece {
            word[vertex] += 1;
            let (gaps, cuts) = ((edges - 1 - edge) as u32, (inner - 1 - vertex) as u32);
            vertex += usize::from(cuts > 0 && rng.random_range(0..gaps) < cuts);
        }
    })
}

/// Letter c has a weight of ratioᶜ, up to the bound. All sequences with one sum are then equally
/// likely, whatever the ratio.
struct Geometric {
    most: u32,
    ratio: f64,
    total: f64,
}

impl Geometric {
    /// Beyond this many letters, the weights are lost in rounding.
    const LETTERS: u32 = 64;

    /// The ratio need only be near enough that the wanted sum is a typical one.
    fn with_mean_of_one(most: u32) -> Self {
        let sums = |ratio: f64| {
            let weights = std::iter::successors(Some(1.0), |weight| Some(weight * ratio));
            let terms = (0..=most.min(Self::LETTERS)).map(f64::from).zip(weights);
            terms.fold([0.0; 3], |[total, mean, square], (letter, weight)| {
                [total + weight, mean + letter * weight, square + letter * letter * weight]
            })
        };
        let mut ratio = 0.5;
        // Newton's method on the logarithm of the ratio, of which the variance is the derivative.
        for _ in 0..if most < Self::LETTERS { 4 } else { 0 } {
            let [total, mean, square] = sums(ratio);
            let (mean, square) = (mean / total, square / total);
            ratio *= libm::exp((1.0 - mean) / (square - mean * mean));
        }
        Self { most, ratio, total: if most < Self::LETTERS { sums(ratio)[0] } else { 2.0 } }
    }

    fn letters(&self, rng: &mut dyn Rng, word: &mut [u32], work: Work<'_>) -> Result<()> {
        while !self.try_letters(rng, word, work)? {}
        Ok(())
    }

    /// Draws all letters, without yet telling 0 from 1. The sum then needs a certain number of ones,
    /// which is accepted in proportion to its probability. About one try in four succeeds.
    fn try_letters(&self, rng: &mut dyn Rng, word: &mut [u32], work: Work<'_>) -> Result<bool> {
        let (n, mut large, mut sum) = (word.len(), 0, 0);
        for step in 0..n {
            pace(step, work)?;
            let (mut share, mut weight) = (rng.random::<f64>() * self.total - 1.0, self.ratio);
            let mut letter = 1;
            while share >= weight && letter < self.most.min(Self::LETTERS) {
                (share, weight, letter) = (share - weight, weight * self.ratio, letter + 1);
            }
            word[large] = letter;
            (large, sum) =
                if letter > 1 { (large + 1, sum + letter as usize) } else { (large, sum) };
        }
        let Some(ones) = (n - 1).checked_sub(sum) else { return Ok(false) };
        // The large letters sum to under n, so over half are small, and with fewest the peak is highest.
        let fewest = n / 2 + 1;
        let peak = ((fewest + 1) as f64 * self.ratio / (1.0 + self.ratio)) as usize;
        let odds = self.log_binomial(n - large, ones) - self.log_binomial(fewest, peak);
        let is_accepted = rng.random::<f64>() < libm::exp(odds);
        if is_accepted {
            let (one, zero) = word[large..].split_at_mut(ones);
            one.fill(1);
            zero.fill(0);
        }
        Ok(is_accepted)
    }

    /// The logarithm of the probability that so many of the `small` letters are `ones`.
    fn log_binomial(&self, small: usize, ones: usize) -> f64 {
        let log_factorial = |value: usize| libm::lgamma(value as f64 + 1.0);
        log_factorial(small) - log_factorial(ones) - log_factorial(small - ones)
            + ones as f64 * libm::log(self.ratio)
            - small as f64 * libm::log1p(self.ratio)
    }
}
