//! The allocator of the C library and the Python module.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;
use std::time::Duration;

use super::reserve;

/// The system's allocator, with a reserve for the small requests that it refuses.
pub struct Allocator;

// SAFETY: each block is the system's, or a slot of the reserve that suits its layout and has one
// holder. It goes back to where it came from.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        unsafe {
            let block = System.alloc(layout);
            if block.is_null() { borrow(layout) } else { block }
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on, and a borrowed block has the layout's size.
        unsafe {
            let mut block = System.alloc_zeroed(layout);
            if block.is_null() {
                block = borrow(layout);
                if !block.is_null() {
                    block.write_bytes(0, layout.size());
                }
            }
            block
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if reserve::holds(block) {
            reserve::take_back(block);
        } else {
            // SAFETY: the block is the system's.
            unsafe { System.dealloc(block, layout) }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promises are passed on, and they make the new layout valid. The
        // system frees a block whatever size it is told, so a long block can stand for a short one.
        unsafe {
            if !reserve::holds(block) {
                let resized = System.realloc(block, layout, size);
                if !resized.is_null() {
                    return resized;
                }
            }
            if size <= layout.size() {
                return block;
            }
            let longer = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !longer.is_null() {
                longer.copy_from_nonoverlapping(block, layout.size());
                self.dealloc(block, layout);
            }
            longer
        }
    }
}

/// A block from the reserve, or NULL if the request is not small.
///
/// # Safety
///
/// The layout's size is not 0.
#[cold]
unsafe fn borrow(layout: Layout) -> *mut u8 {
    const MAX_WAIT_MILLISECONDS: usize = 5000;
    if !reserve::suits(layout) {
        return ptr::null_mut();
    }
    // The reserve runs out only while many calls hold loans at once, and each is about to repay.
    for _ in 0..MAX_WAIT_MILLISECONDS {
        if let Some(block) = reserve::lend(layout.size()) {
            return block;
        }
        std::thread::sleep(Duration::from_millis(1));
        // SAFETY: as this function requires.
        let block = unsafe { System.alloc(layout) };
        if !block.is_null() {
            return block;
        }
    }
    ptr::null_mut()
}
