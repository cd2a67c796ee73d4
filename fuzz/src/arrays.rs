//! The arrays of one C call, placed well or badly, and what the call may do to them.

use std::ptr;

use crate::input::Input;
use crate::support::c::{OK, Status, vetted};

/// When a call may change an array.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Changes {
    Never,
    OnSuccess,
    Always,
}

/// An allocation that ends where its array does, so that the sanitizer sees any overrun.
struct Block {
    bytes: *mut [u8],
    before: Vec<u8>,
    changes: Changes,
}

#[derive(Default)]
pub struct Arrays {
    blocks: Vec<Block>,
    must_fail: bool,
}

impl Arrays {
    /// An array that holds `items`, which now and then is NULL, misaligned or part of another.
    pub fn place<T: Copy>(&mut self, input: &mut Input, items: &[T], changes: Changes) -> *mut T {
        let size = size_of_val(items);
        match input.up_to(31u8) {
            31 => {
                self.must_fail |= size > 0;
                return ptr::null_mut();
            }
            30 => {
                self.must_fail |= size > 0 && align_of::<T>() > 1;
                return self.allocate(items, 1, changes);
            }
            26..=29 => {
                if let Some(block) = self.blocks.iter_mut().find(|block| block.bytes.len() >= size)
                {
                    block.changes = if changes > block.changes { changes } else { block.changes };
                    let offset = input.up_to(block.bytes.len() - size);
                    // The first byte may be the padding before a misaligned array.
                    self.must_fail |= size > 1 && block.changes != Changes::Never;
                    return block.bytes.cast::<u8>().wrapping_add(offset).cast();
                }
            }
            _ => {}
        }
        self.allocate(items, 0, changes)
    }

    pub fn input<T: Copy>(&mut self, input: &mut Input, items: &[T]) -> *mut T {
        self.place(input, items, Changes::Never)
    }

    pub fn output<T: Copy + From<u8>>(&mut self, input: &mut Input, length: usize) -> *mut T {
        self.place(input, &vec![T::from(0xA5); length], Changes::OnSuccess)
    }

    /// An output that even a failed call may write.
    pub fn rows<T: Copy + From<u8>>(&mut self, input: &mut Input, length: usize) -> *mut T {
        self.place(input, &vec![T::from(0xA5); length], Changes::Always)
    }

    /// One value that even a failed call may write, and that may be NULL.
    pub fn optional(&mut self, input: &mut Input) -> *mut usize {
        let was_doomed = self.must_fail;
        let place: *mut usize = self.rows(input, 1);
        if place.is_null() {
            self.must_fail = was_doomed;
        }
        place
    }

    /// `length`, or now and then one that no array can have, which the call must refuse unread.
    pub fn length(&mut self, input: &mut Input, length: usize) -> usize {
        if !input.one_in(32) {
            return length;
        }
        self.must_fail = true;
        usize::MAX - input.up_to(usize::MAX / 2)
    }

    fn allocate<T: Copy>(&mut self, items: &[T], offset: usize, changes: Changes) -> *mut T {
        // SAFETY: the items are integers, which have no padding.
        let bytes =
            unsafe { std::slice::from_raw_parts(items.as_ptr().cast(), size_of_val(items)) };
        let before = [&vec![0; offset], bytes].concat();
        let bytes = Box::into_raw(before.clone().into_boxed_slice());
        self.blocks.push(Block { bytes, before, changes });
        bytes.cast::<u8>().wrapping_add(offset).cast()
    }

    /// Checks the arrays after the call that returned `status`.
    #[track_caller]
    pub fn verify(self, status: Status) {
        assert!(vetted(status) != OK || !self.must_fail, "a bad pointer or size was accepted");
        let least_to_change = if status == OK { Changes::OnSuccess } else { Changes::Always };
        for block in self.blocks {
            // SAFETY: `allocate` made it with `Box::into_raw`, and the call has returned.
            let after = unsafe { Box::from_raw(block.bytes) };
            if block.changes < least_to_change {
                assert_eq!(*after, *block.before, "a call with status {status} changed an array");
            }
        }
    }
}
