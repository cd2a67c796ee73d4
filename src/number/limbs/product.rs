//! Products of numbers too short for a transform.
//!
//! The plain method adds one factor times each limb of the other, a row at a time. This equals it,
//! with two changes:
//!
//! 1. Four rows go at once, so that a column's products do not wait for each other's carries.
//! 2. Long factors use Karatsuba's method: of (a₁B + a₀)(b₁B + b₀), the middle term is
//!    (a₁ + a₀)(b₁ + b₀) - a₁b₁ - a₀b₀, so three half-length products replace four.

use super::{add, add_multiple, subtract, trimmed};

const ROWS: usize = 4;
/// Karatsuba's method pays from this many limbs in the shorter factor (`benches/rates.rs`).
const KARATSUBA: usize = 40;

/// sum += a · b, where `sum` is as long as both together, and the result fits it.
#[inline]
pub(crate) fn add_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let (groups, others) = short.as_chunks::<ROWS>();
    for (index, factors) in groups.iter().enumerate() {
        add_rows(&mut sum[ROWS * index..], long, factors);
    }
    for (&factor, place) in others.iter().zip(ROWS * groups.len()..) {
        add_multiple(&mut sum[place..], long, factor, 0);
    }
}

/// sum += long · factors, column by column. `long` has at least `ROWS` limbs.
fn add_rows(sum: &mut [u64], long: &[u64], factors: &[u64; ROWS]) {
    debug_assert!(long.len() >= ROWS);
    let mut carry = 0u128;
    let mut add_column = {
        #[inline(always)]
        |limb: &mut u64, rising: &[u64], falling: &[u64]| {
            // The products' two limbs are summed apart, so that neither sum overflows.
            let (mut low, mut high) = (carry + u128::from(*limb), 0);
            for (&a, &b) in rising.iter().zip(falling.iter().rev()) {
                let product = u128::from(a) * u128::from(b);
                (low, high) = (low + u128::from(product as u64), high + (product >> 64));
            }
            (*limb, carry) = (low as u64, high + (low >> 64));
        }
    };
    let (columns, above) = sum.split_at_mut(long.len() + ROWS - 1);
    for count in 1..ROWS {
        add_column(&mut columns[count - 1], &long[..count], &factors[..count]);
    }
    for (limb, window) in columns[ROWS - 1..].iter_mut().zip(long.windows(ROWS)) {
        add_column(limb, window, factors);
    }
    for done in 1..ROWS {
        let last = &long[long.len() - ROWS..];
        add_column(&mut columns[long.len() + done - 1], &last[done..], &factors[done..]);
    }
    add(above, trimmed(&[carry as u64, (carry >> 64) as u64]));
}

/// The scratch that `multiply` needs, if the shorter factor has so many limbs.
pub(crate) fn multiply_scratch_len(shorter: usize) -> usize {
    // A level takes about twice its longer factor, which is under twice the shorter.
    if shorter < KARATSUBA { 0 } else { 10 * shorter }
}

/// product = a · b, where `product` is exactly as long as both together.
pub(crate) fn multiply(product: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    debug_assert_eq!(product.len(), a.len() + b.len());
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.len() < KARATSUBA {
        product.fill(0);
        add_product(product, short, long);
    } else if short.len() > long.len().div_ceil(2) {
        karatsuba(product, short, long, scratch);
    } else {
        product.fill(0);
        for (index, piece) in long.chunks(short.len()).enumerate() {
            let (part, scratch) = scratch.split_at_mut(short.len() + piece.len());
            multiply(part, short, piece, scratch);
            add(&mut product[index * short.len()..], part);
        }
    }
}

fn karatsuba(product: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let half = b.len().div_ceil(2);
    let (low, high) = product.split_at_mut(2 * half);
    multiply(low, &a[..half], &b[..half], scratch);
    multiply(high, &a[half..], &b[half..], scratch);

    let (sums, scratch) = scratch.split_at_mut(2 * (half + 1));
    for (sum, factor) in sums.chunks_exact_mut(half + 1).zip([a, b]) {
        sum[..half].copy_from_slice(&factor[..half]);
        sum[half] = add(&mut sum[..half], &factor[half..]);
    }
    let (middle, scratch) = scratch.split_at_mut(2 * (half + 1));
    multiply(middle, &sums[..=half], &sums[half + 1..], scratch);
    subtract(middle, low);
    subtract(middle, high);
    add(&mut product[half..], trimmed(middle));
}
