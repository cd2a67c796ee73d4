//! Ranks of trees and forests with given leaves or a given number of them, up to 512 vertices.
//!
//! The plain method is that of `words::unused`: the word is a subset of letters, a permutation and
//! a set partition, and their ranks are the digits of its rank. The two kernels here equal it, and
//! leave every error to it.
//!
//! A family that is larger, or whose memory limit is too low for these tables, takes the plain method.
//!
//! | kernel | runs | numbers | a tree |
//! | --- | --- | --- | --- |
//! | `small` | up to 32 vertices, if the count fits 128 bits and the partitions' 63 | registers | byte vectors |
//! | `medium` | otherwise, but for large trees with many leaves | limbs on the stack | arrays on the stack |
//!
//! Both count the partition's rank from the *last* partition. With the table H of
//! `order::partitions`, a place that opens a block then adds nothing, so only the *repeats*, the
//! places whose letter has occurred before, take a step. With e repeats to come and j blocks open,
//! a repeat that has q open blocks above its own adds
//!
//! ```text
//! H(e, j + 1) + q · H(e - 1, j)
//! ```

mod direct;
mod medium;
mod small;
mod steps;
#[cfg(test)]
mod tests;

use direct::Direct;
use medium::Medium;

use super::layout::Layout;
use super::words::UsedLetters;
use crate::error::Result;
use crate::kinds::Ranker;
use crate::number::Number;
use crate::work::{Cost, Work};

/// Above so many vertices, with more than so many repeats, `medium` waits for memory. On Zen 5 the
/// general method then takes 0.8 of its time at 500 vertices, and is level with it at 258.
const MAX_CACHED: (usize, usize) = (256, 200);

/// What the kernels' tables take, if a kernel is the quickest at this size.
pub(super) fn cost(layout: Layout, letters: UsedLetters<'_>) -> Option<Cost> {
    let repeats = layout.coding.length().saturating_sub(letters.count);
    if layout.coding.n() > MAX_CACHED.0 && repeats > MAX_CACHED.1 {
        return None;
    }
    Some(Medium::cost(layout.coding, letters)? + small::cost(layout.coding))
}

/// The quickest kernel for a family of which there is a `cost`.
pub(super) fn ranker(
    layout: Layout,
    letters: UsedLetters<'_>,
    count: &Number,
    work: Work<'_>,
) -> Result<Box<dyn Ranker>> {
    Ok(match small::ranker(layout, letters, count)? {
        Some(small) => small,
        None => Box::new(Direct { layout, kernel: Medium::new(layout, letters, count, work)? }),
    })
}
