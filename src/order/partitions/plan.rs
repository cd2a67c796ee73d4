//! The choice among the ways to rank partitions, from their size and the memory limit.

use super::{Shape, checkpoints, power_sums, table, words};
use crate::number::Radix;
use crate::work::Cost;

#[derive(Clone, Copy, Debug)]
pub(super) enum Method {
    /// The whole table in words, or in limbs if the count turns out just too large.
    Words,
    Table,
    KeptLines {
        stride: usize,
    },
    OneLine {
        stride: usize,
    },
    PowerSums,
}

/// Closer lines than this save no time.
const LEAST_STRIDE: usize = 24;
/// With so few spare items or blocks, a large table is no quicker than the rest of a rank.
const FEW_SPARE: usize = 64;
const FEW_BLOCKS: usize = 16;
const LARGE_TABLE: f64 = 32.0 * 1024.0 * 1024.0;

pub(super) fn choose(shape: Shape, memory_limit: f64) -> (Method, Cost) {
    let bits = shape.log2_count();
    if shape.is_single() {
        return (Method::Words, words::cost(shape));
    }
    let tail = Radix::cost(shape.spare, shape.spare as f64 * libm::log2(shape.blocks as f64));
    // The bound on the count is a few bits too high.
    let whole = match bits {
        ..=128.0 => (Method::Words, words::cost(shape)),
        ..=144.0 => (Method::Words, table::cost(shape) + tail),
        _ => (Method::Table, table::cost(shape) + tail),
    };
    let is_thin = bits > 144.0 && (shape.spare <= FEW_SPARE || shape.blocks <= FEW_BLOCKS);
    if whole.1.fits(memory_limit) && !(is_thin && whole.1.tables > LARGE_TABLE) {
        return whole;
    }
    let mut methods = vec![(Method::PowerSums, power_sums::cost(shape))];
    let larger = |&stride: &usize| (stride < shape.blocks).then_some(stride + stride / 8);
    for stride in std::iter::successors(Some(LEAST_STRIDE), larger) {
        let cost = checkpoints::kept_cost(shape, stride);
        methods.push((Method::KeptLines { stride }, cost));
        // Past the first that fits, wider strides only take longer, unless few items are spare.
        if (cost + tail).fits(memory_limit) && shape.spare > FEW_SPARE {
            break;
        }
    }
    for stride in [LEAST_STRIDE, 8 * LEAST_STRIDE] {
        methods.push((Method::OneLine { stride }, checkpoints::one_line_cost(shape, stride)));
    }
    methods.iter_mut().for_each(|method| method.1 = method.1 + tail);
    if !whole.1.fits(memory_limit) {
        methods.push(whole);
    }
    Cost::choose(methods, memory_limit)
}
