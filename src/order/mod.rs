//! The simple objects and ranking methods that several kinds of family share.
//!
//! Objects here are valid and in their canonical form: the caller has checked them.

pub(crate) mod digit;
mod interval;
pub(crate) mod partitions;
pub(crate) mod permutations;
mod poisson;
mod series;
pub(crate) mod shuffle;
pub(crate) mod sizes;
pub(crate) mod slots;
pub(crate) mod subsets;
pub(crate) mod triangle;

pub(crate) use partitions::PARTITION_SLACK;

/// Fills `values` with 0, 1, 2, ...
#[inline(always)]
pub(crate) fn fill_increasing(values: &mut [u32]) {
    values.iter_mut().zip(0..).for_each(|(place, value)| *place = value);
}
