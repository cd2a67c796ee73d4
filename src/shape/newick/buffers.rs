//! Buffers: growing them with an error where Rust's own growth would abort, and working in batches.

use crate::error::{Error, Result, error};

#[inline(always)]
pub(super) fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    items.try_reserve(1).map_err(|_| refused(size_of_val(&items[..])))?;
    items.push(item);
    Ok(())
}

/// Reserves `more` bytes.
#[inline(always)]
pub(super) fn reserve(text: &mut String, more: usize) -> Result<()> {
    text.try_reserve(more).map_err(|_| refused(text.len().saturating_add(more)))
}

#[inline(always)]
pub(super) fn append(text: &mut String, more: &str) -> Result<()> {
    reserve(text, more.len())?;
    text.push_str(more);
    Ok(())
}

pub(super) const BATCH: usize = 64;

/// Hands `items` to `job` in batches. Among 100,000 names, a lookup misses the cache up to three
/// times. A loop that first loads what a batch needs lets those misses overlap.
#[inline]
pub(super) fn in_batches<T: Copy + Default>(
    mut items: impl Iterator<Item = T>,
    mut job: impl FnMut(&[T]) -> Result<()>,
) -> Result<()> {
    let mut batch = [T::default(); BATCH];
    loop {
        let length = batch.iter_mut().zip(&mut items).map(|(slot, item)| *slot = item).count();
        job(&batch[..length])?;
        if length < BATCH {
            return Ok(());
        }
    }
}

#[cold]
fn refused(bytes: usize) -> Error {
    error!(OutOfMemory, "the system refused {bytes} bytes of memory or more")
}
