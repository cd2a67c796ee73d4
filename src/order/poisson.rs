//! Poisson variates from IEEE arithmetic alone, so that every platform draws the same.

use rand::{Rng, RngExt};

/// Up to this mean, inversion, which adds up the probabilities, is quicker than rejection.
const SMALL_MEAN: f64 = 30.0;

#[derive(Clone, Copy)]
pub(super) struct Poisson {
    mean: f64,
    /// e^mean, if the mean is small.
    total: Option<f64>,
}

impl Poisson {
    pub fn new(mean: f64) -> Self {
        Self { mean, total: (mean <= SMALL_MEAN).then(|| 1.0 + odds_of_more(mean, 0)) }
    }

    /// A variate, in expected time about √mean.
    pub fn draw(self, rng: &mut dyn Rng) -> u32 {
        let Some(total) = self.total else { return self.by_rejection(rng) };
        let (mut rest, mut weight, mut value) = (total * rng.random::<f64>(), 1.0, 0);
        // Rounding can leave a rest that no weight is large enough to change.
        while rest >= weight && rest - weight < rest {
            (rest, value) = (rest - weight, value + 1);
            weight *= self.mean / f64::from(value);
        }
        value
    }

    /// Probabilities at least halve over each interval of `width` values away from the mode. So an
    /// interval is proposed by coin tosses and a value uniformly within it.
    fn by_rejection(self, rng: &mut dyn Rng) -> u32 {
        let mode = self.mean as u32;
        let width = (2 * mode + 2).isqrt() + 2;
        loop {
            let interval = rng.next_u64().trailing_zeros();
            let distance = interval * width + rng.random_range(0..width);
            let value =
                if rng.random() { Some(mode + distance) } else { mode.checked_sub(distance + 1) };
            if let Some(value) = value
                && self.accepts(rng, value, (1u128 << interval) as f64)
            {
                return value;
            }
        }
    }

    /// True with `boost` times the probability of `value` over that of the mode: a product of ratios,
    /// with no logarithm or factorial.
    pub fn accepts(self, rng: &mut dyn Rng, value: u32, boost: f64) -> bool {
        let (mode, threshold, mut ratio) = (self.mean as u32, rng.random::<f64>(), boost);
        let mut stays_above = |factor: f64| {
            ratio *= factor;
            ratio > threshold
        };
        (mode..value).all(|lower| stays_above(self.mean / f64::from(lower + 1)))
            && (value..mode).rev().all(|lower| stays_above(f64::from(lower + 1) / self.mean))
    }
}

/// The chance that a Poisson variable is above `value`, over the chance that it is `value`.
pub(super) fn odds_of_more(mean: f64, value: usize) -> f64 {
    let (mut odds, mut term) = (0.0, 1.0);
    for larger in value + 1.. {
        term *= mean / larger as f64;
        if odds + term == odds {
            break;
        }
        odds += term;
    }
    odds
}

#[cfg(test)]
mod tests {
    use std::f64::consts::LOG2_E;

    use rand::SeedableRng;
    use rand::rngs::ChaCha8Rng;

    use super::*;
    use crate::number::log2_factorial;

    #[test]
    fn draws_follow_the_distribution() {
        const DRAWS: usize = 60_000;
        let mut rng = ChaCha8Rng::seed_from_u64(2);
        for mean in [0.001, 0.7, 4.0, 30.0, 30.01, 31.0, 31.99, 700.5] {
            let (poisson, mut seen) = (Poisson::new(mean), [0.0; 1000]);
            (0..DRAWS).for_each(|_| seen[poisson.draw(&mut rng) as usize] += 1.0);
            for (value, seen) in seen.into_iter().enumerate() {
                let chance = value as f64 * mean.log2() - log2_factorial(value) - mean * LOG2_E;
                let expected = DRAWS as f64 * chance.exp2();
                let allowed = 4.5 * expected.sqrt() + 2.0;
                assert!(
                    (seen - expected).abs() < allowed,
                    "{value} at {mean}: {seen}, not {expected}"
                );
            }
        }
    }
}
