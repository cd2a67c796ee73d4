//! Binomial variates from IEEE arithmetic alone, so that every platform draws the same.

use rand::{Rng, RngExt};

/// Up to here, adding up the probabilities is quicker.
const FEW_TRIALS: u32 = 64;

/// The successes among `trials`, each with `odds` to 1, in expected time about √trials.
pub(super) fn draw_binomial(rng: &mut dyn Rng, trials: u32, odds: f64) -> u32 {
    match trials {
        ..=FEW_TRIALS if odds <= 1.0 => by_inversion(rng, trials, odds),
        ..=FEW_TRIALS => trials - by_inversion(rng, trials, 1.0 / odds),
        _ => by_rejection(rng, trials, odds),
    }
}

fn by_inversion(rng: &mut dyn Rng, trials: u32, odds: f64) -> u32 {
    // The weights C(trials, k) · odds^k sum to (1 + odds)^trials.
    let total = (0..trials).fold(1.0, |total, _| total * (1.0 + odds));
    let (mut rest, mut weight) = (total * rng.random::<f64>(), 1.0);
    let found = (0..trials).find(|&successes| {
        rest -= weight;
        weight *= odds * f64::from(trials - successes) / f64::from(successes + 1);
        rest < 0.0
    });
    found.unwrap_or(trials)
}

/// Probabilities at least halve over each stretch of `width` values away from the mode. So a
/// stretch is proposed by coin tosses and a value uniformly within it, and that is accepted by its
/// probability relative to the mode's: a product of ratios, with no logarithm or factorial.
fn by_rejection(rng: &mut dyn Rng, trials: u32, odds: f64) -> u32 {
    let n = f64::from(trials);
    let mode = (((n + 1.0) * (odds / (1.0 + odds))) as u32).min(trials);
    let spread = f64::from(mode + 1) * f64::from(trials - mode + 1) / (n + 2.0);
    let width = (2.0 * spread).sqrt() as u32 + 2;
    loop {
        let (mut distance, mut ratio) = (rng.random_range(0..width), 1.0);
        while distance <= trials && rng.random() {
            (distance, ratio) = (distance + width, 2.0 * ratio);
        }
        // Going down among successes is going up among failures.
        let is_upward: bool = rng.random();
        let (start, odds, distance) = if is_upward {
            (mode, odds, distance)
        } else {
            (trials - mode, 1.0 / odds, distance + 1)
        };
        if distance > trials - start {
            continue;
        }
        let threshold: f64 = rng.random();
        let stays_above = (start..start + distance).all(|successes| {
            ratio *= odds * f64::from(trials - successes) / f64::from(successes + 1);
            ratio > threshold
        });
        if stays_above {
            return if is_upward { mode + distance } else { mode - distance };
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand::rngs::ChaCha8Rng;

    use super::*;
    use crate::number::log2_factorial;

    #[test]
    fn draws_follow_the_binomial_law() {
        const DRAWS: usize = 40_000;
        let mut rng = ChaCha8Rng::seed_from_u64(2);
        for (trials, odds) in [
            (1, 1.0),
            (7, 0.01),
            (12, 30.0),
            (64, 0.7),
            (65, 0.001),
            (70, 300.0),
            (90, 1.0),
            (3000, 0.25),
        ] {
            let mut seen = vec![0.0; trials + 1];
            (0..DRAWS)
                .for_each(|_| seen[draw_binomial(&mut rng, trials as u32, odds) as usize] += 1.0);
            for (k, seen) in seen.into_iter().enumerate() {
                let ways = log2_factorial(trials) - log2_factorial(k) - log2_factorial(trials - k);
                let chance = ways + k as f64 * odds.log2() - trials as f64 * (1.0 + odds).log2();
                let expected = DRAWS as f64 * chance.exp2();
                let allowed = 4.5 * expected.sqrt() + 2.0;
                assert!(
                    (seen - expected).abs() < allowed,
                    "{k} of {trials}: {seen}, not {expected}"
                );
            }
        }
    }
}
