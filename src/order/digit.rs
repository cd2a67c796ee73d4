//! Reading one digit of a rank from numbers that may have been cut short.

use crate::number::Number;

/// The digit, at most `largest`, that `rest` gives when each unit weighs `weight`, and what is left.
pub(super) fn exact_digit(rest: &Number, weight: &Number, largest: u32) -> (u32, Number) {
    let full = weight.scaled(largest, 1);
    if *rest >= full {
        return (largest, rest - &full);
    }
    // The leading bits give the digit, or one more.
    let dropped = weight.bits().saturating_sub(64);
    let guess = (rest.shifted_down(dropped) / weight.shifted_down(dropped)).word() as u32;
    let taken = weight.scaled(guess, 1);
    if taken <= *rest { (guess, rest - taken) } else { (guess - 1, rest + weight - taken) }
}

/// `exact_digit`, where with a `margin` what is left may be wrong by that much. Then there is no
/// answer beside a boundary between two digits.
pub(super) fn certain_digit(
    rest: &Number,
    weight: &Number,
    largest: u32,
    margin: Option<&Number>,
) -> Option<(u32, Number)> {
    let (digit, left) = exact_digit(rest, weight, largest);
    let is_certain = margin.is_none_or(|margin| {
        (digit == 0 || left >= *margin) && (digit == largest || &left + margin < *weight)
    });
    is_certain.then_some((digit, left))
}
