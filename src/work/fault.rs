//! Lets a test force a panic in the middle of any long work.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub(crate) const MESSAGE: &str = "a forced fault";

static STEPS_LEFT: AtomicUsize = AtomicUsize::new(0);

/// Has the thread that takes the last of so many further steps panic. 0 is never.
pub(crate) fn panic_after(steps: usize) {
    STEPS_LEFT.store(steps, Relaxed);
}

pub(super) fn step() {
    let before = STEPS_LEFT.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1));
    assert!(before != Ok(1), "{MESSAGE}");
}
