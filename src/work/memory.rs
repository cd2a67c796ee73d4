//! Allocation that fails with an error where Rust's own would abort, and reusable scratch.

use std::sync::Mutex;

use super::Work;
pub(crate) use super::host::{require_no_debt, shortage};
use crate::error::{Result, error};

/// The most bytes that may be allocated in Rust's ordinary way, which cannot fail. When the system
/// refuses so few, the C library lends them from a reserve.
pub(crate) const SMALL: usize = 64 << 10;

pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity).map_err(|_| {
        let bytes = capacity.saturating_mul(size_of::<T>());
        error!(OutOfMemory, "the system refused {bytes} bytes of memory")
    })?;
    require_no_debt()?;
    Ok(items)
}

pub(crate) fn filled<T: Clone>(length: usize, value: T) -> Result<Vec<T>> {
    let mut items = with_capacity(length)?;
    items.resize(length, value);
    Ok(items)
}

pub(crate) fn collected<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut all = with_capacity(items.len())?;
    all.extend(items);
    Ok(all)
}

/// Makes room for `length` items in all.
#[inline(always)]
pub(crate) fn reserve<T>(items: &mut Vec<T>, length: usize) -> Result<()> {
    if items.capacity() < length {
        let mut larger = with_capacity(length)?;
        larger.append(items);
        *items = larger;
    }
    Ok(())
}

/// Lengthens `items` with default values to at least `length`.
#[inline(always)]
pub(crate) fn pad<T: Default>(items: &mut Vec<T>, length: usize) -> Result<()> {
    if items.len() < length {
        reserve(items, length)?;
        items.resize_with(length, T::default);
    }
    Ok(())
}

/// Runs `job` on `length` default values, which are on the stack if they are at most `N`.
#[inline(always)]
pub(crate) fn with_zeros<T: Copy + Default, const N: usize, R>(
    length: usize,
    job: impl FnOnce(&mut [T]) -> R,
) -> R {
    let (mut short, mut long) = ([T::default(); N], Vec::new());
    job(short.get_mut(..length).unwrap_or_else(|| {
        long.resize(length, T::default());
        &mut long
    }))
}

/// Splits the first `length` words off the front of `words`.
#[inline(always)]
pub(crate) fn take<'a>(words: &mut &'a mut [u32], length: usize) -> &'a mut [u32] {
    let (front, rest) = std::mem::take(words).split_at_mut(length);
    *words = rest;
    front
}

/// Splits parts of these lengths off the front of `state`. The same lengths sum to its size, so a
/// layout is written once.
#[inline(always)]
pub(crate) fn carve<const N: usize>(mut state: &mut [u32], lengths: [usize; N]) -> [&mut [u32]; N] {
    let mut parts = [const { None }; N];
    for (part, length) in parts.iter_mut().zip(lengths) {
        *part = Some(take(&mut state, length));
    }
    parts.map(Option::unwrap_or_default)
}

/// An array of zeros, filled in pieces so that a huge one can be cancelled.
pub(crate) fn zeros(length: usize, work: Work<'_>) -> Result<Vec<u32>> {
    let mut state = with_capacity(length)?;
    work.in_pieces(length, |piece| state.resize(piece.end, 0)).map(|()| state)
}

/// Scratch words of one length, kept between calls so that a warm call allocates nothing.
pub(crate) struct ScratchPool {
    length: usize,
    idle: Mutex<Vec<Vec<u32>>>,
}

impl ScratchPool {
    const ON_STACK: usize = 256;
    const MAX_KEPT: usize = 1 << 24;

    pub fn new(length: usize) -> Self {
        Self { length, idle: Mutex::default() }
    }

    /// Runs `job` on scratch that holds arbitrary values.
    #[inline(always)]
    pub fn with<T>(&self, job: impl FnOnce(&mut [u32]) -> Result<T>) -> Result<T> {
        // Two sizes, since clearing the larger would be a tenth of a small call.
        let (mut tiny, mut small, mut lent);
        if self.length <= Self::ON_STACK {
            return job(if self.length <= Self::ON_STACK / 2 {
                tiny = [0; Self::ON_STACK / 2];
                &mut tiny[..self.length]
            } else {
                small = [0; Self::ON_STACK];
                &mut small[..self.length]
            });
        }
        lent = self.lend()?;
        let result = job(&mut lent);
        self.keep(lent);
        result
    }

    // Neither end waits for the lock: after a fork, its holder may be gone.
    fn lend(&self) -> Result<Vec<u32>> {
        let idle = self.idle.try_lock().ok().and_then(|mut idle| idle.pop());
        idle.map_or_else(|| filled(self.length, 0), Ok)
    }

    fn keep(&self, words: Vec<u32>) {
        if self.length <= Self::MAX_KEPT
            && let Ok(mut idle) = self.idle.try_lock()
            && idle.try_reserve(1).is_ok()
        {
            idle.push(words);
        }
    }
}
