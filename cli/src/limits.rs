//! The limits on what is read and written, and growth that fails without aborting.

use crate::failure::{Failure, Result, quoted, refused, require};

/// The most bytes in a name.
pub(crate) const MAX_NAME_BYTES: usize = 64 << 10;

/// The most bytes in a line, and in the text of one object.
pub(crate) const MAX_TEXT_BYTES: usize = 256 << 20;

/// The most entries in one object's array, and the most vertices or edges in a graph.
pub(crate) const MAX_ENTRIES: usize = 10_000_000;

/// The most bytes and lines from one object to the next: twice the text of the largest object, and
/// its rows with four blank lines after each. Passing either takes a few seconds.
pub(crate) const MAX_IDLE_BYTES: u64 = 2 * MAX_TEXT_BYTES as u64;
pub(crate) const MAX_IDLE_LINES: usize = 5 * MAX_ENTRIES;

pub(crate) fn require_name(name: &str) -> Result<()> {
    require!(
        name.len() <= MAX_NAME_BYTES,
        "the name {} is longer than the limit of {} KiB",
        quoted(name),
        MAX_NAME_BYTES >> 10
    );
    Ok(())
}

pub(crate) fn too_long(what: &str) -> Failure {
    refused!("{what} is longer than the limit of {} MiB", MAX_TEXT_BYTES >> 20)
}

/// Checks an amount of vertices, edges or entries.
#[inline]
pub(crate) fn require_entries(amount: usize, what: &str) -> Result<()> {
    require!(amount <= MAX_ENTRIES, "one object has more than the limit of {MAX_ENTRIES} {what}");
    Ok(())
}

#[inline]
pub(crate) fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    items.try_reserve(1)?;
    items.push(item);
    Ok(())
}

/// Makes `items` hold `length` copies of `value`.
pub(crate) fn refill<T: Clone>(items: &mut Vec<T>, length: usize, value: T) -> Result<()> {
    items.clear();
    items.try_reserve(length)?;
    items.resize(length, value);
    Ok(())
}

pub(crate) fn filled<T: Clone>(length: usize, value: T) -> Result<Vec<T>> {
    let mut items = Vec::new();
    refill(&mut items, length, value)?;
    Ok(items)
}

pub(crate) fn extend<T: Copy>(items: &mut Vec<T>, more: &[T]) -> Result<()> {
    items.try_reserve(more.len())?;
    items.extend_from_slice(more);
    Ok(())
}
