//! The nanoseconds that primitive operations take. Every estimate of time is a count of these.
//!
//! They are constants, not measurements made at run time, so that every machine refuses the same
//! calls. They are round figures for one core of an AMD Zen 4, and `benches/rates.rs` measures
//! each.

/// A step of a plain loop over an array that is in the cache, with a look-up or two.
pub(crate) const STEP: f64 = 2.0;
/// A mispredicted branch.
pub(crate) const BRANCH_MISS: f64 = 5.0;
/// A load from main memory that the next step waits for.
pub(crate) const CACHE_MISS: f64 = 100.0;
/// The first write to a byte of memory that the system has just mapped: its share of a page fault.
pub(crate) const FRESH_BYTE: f64 = 0.3;
/// Taking a small block of memory and giving it back, as each new long number does.
pub(crate) const ALLOCATION: f64 = 20.0;

/// Adding, subtracting, shifting or copying one limb of a number.
pub(crate) const LIMB_SUM: f64 = 0.5;
/// Multiplying one limb by another, and adding the product into a number.
pub(crate) const LIMB_PRODUCT: f64 = 1.0;
/// Dividing one limb of a number by a single limb.
pub(crate) const LIMB_QUOTIENT: f64 = 4.0;
/// A product by transform, for each limb of the longer of two factors of like length.
pub(crate) const TRANSFORMED_LIMB: f64 = 160.0;

/// A multiplication and an addition in one 64-bit lane of a vector.
pub(crate) const LANE: f64 = 0.2;
/// A logarithm or an exponential.
pub(crate) const LOGARITHM: f64 = 10.0;
/// A random integer from a range.
pub(crate) const RANDOM_DRAW: f64 = 5.0;

/// The time of `count` operations at `rate`, as `Work::spend` takes it.
#[inline(always)]
pub(crate) fn time(count: usize, rate: f64) -> usize {
    // In sixteenths, so that a constant rate leaves no floating point in a hot loop.
    ((count as u64).saturating_mul((16.0 * rate) as u64) / 16).try_into().unwrap_or(usize::MAX)
}
