//! Ranking by the definition. A letter that occurs m times among l places, at the subset of rank s,
//! with a letters after it, adds
//!
//! ```text
//! Σ C(l, i) · T(a, l - i)  over i < m,      and      s · T(a, l - m)
//! ```

use super::{Bound, State};
use crate::error::Result;
use crate::number::Number;
use crate::order::subsets::Subsets;
use crate::work::{Cost, Work};

/// A source of T for one letter after another.
pub(super) trait Ways {
    /// Moves on to the next letter, which has so many places to choose from.
    fn next_letter(&mut self, _places: usize, _work: Work<'_>) -> Result<()> {
        Ok(())
    }
    /// T(later, length), where `later` letters follow this one and `length` is at most c below its places.
    fn get(&self, later: usize, length: usize) -> Result<Number>;
}

/// All but the source's.
pub(super) fn cost(bound: Bound) -> Cost {
    // An unrank divides where a rank multiplies, and each place belongs to one subset.
    let (terms, subset) =
        ((2 * bound.length + 3 * bound.letters) as f64, bound.widest_choice().cost());
    let scratch = Number::product_cost(bound.max_bits()).scratch + subset.scratch;
    let call =
        terms * bound.term_time() + (bound.length / bound.max_size.max(1)) as f64 * subset.call;
    Cost { scratch, call, ..Cost::default() }
}

pub(super) fn rank(
    bound: Bound,
    mut ways: impl Ways,
    state: State<'_>,
    work: Work<'_>,
) -> Result<Number> {
    let (mut rank, mut picks, time) = (Number::ZERO, &*state.picks, bound.term_time() as usize);
    for (&size, later) in state.sizes.iter().zip((0..bound.letters).rev()) {
        let (size, places) = (size as usize, picks.len());
        if places == 0 {
            break;
        }
        ways.next_letter(places, work)?;
        let mut choices = Number::ONE;
        for fewer in 0..size {
            rank.try_add(&choices.times(&ways.get(later, places - fewer)?, work)?)?;
            choices = choices.try_scaled((places - fewer) as u32, fewer as u32 + 1)?;
        }
        let own;
        (own, picks) = picks.split_at(size);
        let subset = Subsets { n: places, k: size }.rank(own, &choices, state.scratch, work)?;
        rank.try_add(&subset.times(&ways.get(later, picks.len())?, work)?)?;
        work.spend(time)?;
    }
    Ok(rank)
}

pub(super) fn unrank(
    bound: Bound,
    mut ways: impl Ways,
    rank: &Number,
    state: &mut State<'_>,
    work: Work<'_>,
) -> Result<()> {
    let (mut rest, mut places, time) =
        (rank.try_clone()?, bound.length, bound.term_time() as usize);
    state.sizes.fill(0);
    for (letter, later) in (0..bound.letters).rev().enumerate() {
        if places == 0 {
            break;
        }
        ways.next_letter(places, work)?;
        let (mut size, mut choices) = (0, Number::ONE);
        let each = loop {
            let each = ways.get(later, places - size)?;
            let passed = choices.times(&each, work)?;
            if rest < passed {
                break each;
            }
            rest -= &passed;
            choices = choices.try_scaled((places - size) as u32, size as u32 + 1)?;
            size += 1;
        };
        let subset;
        (subset, rest) = rest.divide(&each, work)?;
        let own = &mut state.picks[bound.length - places..][..size];
        Subsets { n: places, k: size }.unrank(subset, &choices, own, state.scratch, work)?;
        (state.sizes[letter], places) = (size as u32, places - size);
        work.spend(time)?;
    }
    Ok(())
}
