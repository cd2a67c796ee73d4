//! From one word to the next.
//!
//! The plain method steps the partition, carries into the permutation and then into the subset, and
//! writes the word from the three. But most steps only move the last spare item to the next open
//! block, so those are taken as a run, and the two commonest steps between runs are written out. With
//! few blocks the runs are short, and with no spare item only the permutation moves. In both cases
//! the last few places follow a pattern.

use super::{ByUnused, State};
use crate::kinds::coded::words::pattern::{Pattern, WIDTH};
use crate::kinds::coded::words::{OVERRUN, Script, Stop};
use crate::order::{fill_increasing, permutations, subsets};

impl ByUnused {
    pub(super) fn step_through(
        &self,
        word: &mut [u32],
        state: &mut State<'_>,
        script: &mut Script,
    ) -> Stop {
        if word.len() == self.layout.used {
            return self.step_permutations(word, state, script);
        }
        // The last spare item, and the blocks that are open there.
        let last_spare = |openers: &[u32]| {
            let (mut item, mut open) = (self.layout.length - 1, openers.len());
            while openers[open - 1] as usize == item {
                (item, open) = (item - 1, open - 1);
            }
            (item, open)
        };
        let (mut item, mut open) = last_spare(state.openers);
        let counting = self.pattern.get_or_init(|| Pattern::counting(self.layout.used)).as_ref();
        loop {
            if let Some(pattern) = counting
                && script.wants(pattern)
                && !count_through(word, state, pattern, script)
            {
                return Stop::Full;
            }
            let next = state.blocks[item] as usize + 1;
            let later = &state.letter_of[next..];
            let letters = |first: usize, offset: usize| later[first..][..OVERRUN][offset];
            state.blocks[item] += script.run(word, item, open - next, letters) as u32;
            if script.room() == 0 {
                return Stop::Full;
            }
            let all = self.layout.used;
            if open < all {
                // The item opens the block that the next one did, which is now the spare one.
                (state.blocks[item], state.openers[open]) = (open as u32, item as u32);
                (item, open) = (item + 1, open + 1);
            } else if (state.blocks[item - 1] as usize) < all - 1 {
                state.blocks[item - 1] += 1;
            } else {
                let Some(first) = self.partitions.step(state.blocks, state.openers) else {
                    return self.carry(word, state);
                };
                let letters =
                    state.blocks[first..].iter().map(|&block| state.letter_of[block as usize]);
                if !script.step(word, (first..).zip(letters)) {
                    return Stop::Jumped;
                }
                (item, open) = last_spare(state.openers);
                continue;
            }
            state.blocks[item] = 0;
            script.step_pair(
                word,
                item - 1,
                [state.letter_of[state.blocks[item - 1] as usize], state.letter_of[0]],
            );
        }
    }

    /// Each place is a block of its own.
    fn step_permutations(
        &self,
        word: &mut [u32],
        state: &mut State<'_>,
        script: &mut Script,
    ) -> Stop {
        let orders = self.pattern.get_or_init(|| Some(Pattern::orders())).as_ref();
        while script.room() > 0 {
            if let Some(pattern) = orders
                && script.wants(pattern)
                && (!order_through(word, state, pattern, script) || script.room() == 0)
            {
                break;
            }
            let Some(first) = state.order.windows(2).rposition(|pair| pair[0] < pair[1]) else {
                return self.carry(word, state);
            };
            permutations::step(&mut state.order[first..]);
            let places = state.order[first..].iter().map(|&block| block as usize);
            if !script.step(word, places.zip(state.used[first..].iter().copied())) {
                return Stop::Jumped;
            }
        }
        Stop::Full
    }

    /// Moves on from the last partition.
    #[cold]
    fn carry(&self, word: &mut [u32], state: &mut State<'_>) -> Stop {
        if !permutations::step(state.order) {
            if self.layout.given.is_some() {
                return Stop::Ended;
            }
            let unused = &mut state.scratch[..self.layout.letters - self.layout.used];
            subsets::complement(state.used, unused);
            if !subsets::step(unused, self.layout.letters) {
                return Stop::Ended;
            }
            subsets::complement(unused, state.used);
            fill_increasing(state.order);
        }
        self.partitions.first(state.blocks);
        self.partitions.find_openers(state.blocks, state.openers);
        state.write(word);
        Stop::Jumped
    }
}

/// If the last items are all spare and in block 0, takes them to the last block. Returns false if
/// the script is too full for that.
#[inline(always)]
fn count_through(
    word: &mut [u32],
    state: &mut State<'_>,
    pattern: &Pattern,
    script: &mut Script,
) -> bool {
    let first = word.len().saturating_sub(pattern.places);
    // Only the first item opens block 0, so these are then spare.
    if first == 0 || state.blocks[first..].iter().any(|&block| block != 0) {
        return true;
    }
    let places = std::array::from_fn(|offset| (first + offset) as u32);
    let fits = script.play(word, pattern, &places, &padded(&state.letter_of[..state.used.len()]));
    if fits {
        state.blocks[first..].fill(state.used.len() as u32 - 1);
    }
    fits
}

/// If the last letters' blocks increase, takes them to decreasing order. Returns as `count_through`.
#[inline(always)]
fn order_through(
    word: &mut [u32],
    state: &mut State<'_>,
    pattern: &Pattern,
    script: &mut Script,
) -> bool {
    let Some(first) = word.len().checked_sub(pattern.places) else { return true };
    let blocks = &mut state.order[first..];
    if !blocks.is_sorted() {
        return true;
    }
    let fits = script.play(word, pattern, &padded(blocks), &padded(&state.used[first..]));
    if fits {
        blocks.reverse();
    }
    fits
}

#[inline(always)]
fn padded(values: &[u32]) -> [u32; WIDTH] {
    std::array::from_fn(|index| values.get(index).copied().unwrap_or(0))
}
