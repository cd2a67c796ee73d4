//! Phrases that several messages share.

use super::{Error, Index, ONE_BASED};

/// Names an amount in a message: "1 leaf", "4 leaves".
pub(crate) fn amount_of(amount: usize, one: &str, many: &str) -> String {
    format!("{amount} {}", if amount == 1 { one } else { many })
}

/// Such as "0 to 8".
pub(crate) fn range_below(n: usize) -> String {
    format!("{} to {}", Index(0), Index(n as i64 - 1))
}

/// The hint for an array of labels below `n` that holds `n` and nothing below 1.
pub(crate) fn hint_if_one_based(error: Error, labels: &[i32], n: usize) -> Error {
    if labels.iter().all(|&label| (1..=n as i32).contains(&label)) {
        error.with_hint(ONE_BASED)
    } else {
        error
    }
}
