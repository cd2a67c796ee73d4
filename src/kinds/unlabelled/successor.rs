//! The first unlabelled tree, and the step from each to the next, in linear time and with no count.
//!
//! The weights of a vertex's branches are its *partition*. Trees are in the lexicographic order of
//! their partitions, read in preorder. So a step moves on the last partition that is not at its
//! end, and makes all that follows as early as it can be.

use super::forests::{Forests, Rules, just_below, parts_after, plus};
use crate::error::Result;
use crate::shape::phylogeny::pace;
use crate::shape::unlabelled::{Slots, Weight};
use crate::work::Work;

impl Rules {
    pub(super) fn start(self, slots: &mut Slots<'_>, work: Work<'_>) -> Result<()> {
        let halves = self.around_edge().filter(|halves| halves.heaviest().is_some());
        place_first(halves.unwrap_or(self.around_vertex()), slots, 0, slots.end(0));
        self.restart_after(0, slots, work)
    }

    /// Steps to the next tree that differs before slot `end`. Returns false if there is none.
    pub(super) fn advance(self, slots: &mut Slots<'_>, end: usize, work: Work<'_>) -> Result<bool> {
        for slot in (0..end).rev() {
            pace(slot, work)?;
            // There is only one branch of each size up to 2.
            if (slot == 0 || slots.sizes[slot] > 2) && self.next_partition(slots, slot) {
                return self.restart_after(slot, slots, work).map(|()| true);
            }
        }
        let has_more = slots.has_middle_edge() && self.around_vertex().heaviest().is_some();
        if has_more {
            place_first(self.around_vertex(), slots, 0, slots.end(0));
            self.restart_after(0, slots, work)?;
        }
        Ok(has_more)
    }

    /// Makes lighter the lightest branch that can be, and deals out what is left after it again.
    #[inline(always)]
    fn next_partition(self, slots: &mut Slots<'_>, slot: usize) -> bool {
        let (parts, mut total) = (self.at(slots, slot).parts, Weight::default());
        let mut heavier = slots.children(slot).count() as u32;
        let found = slots.children(slot).find_map(|child| {
            let weight = slots.weight(child);
            (total, heavier) = (plus(total, weight, 1), heavier - 1);
            let lighter =
                Forests { total, parts: parts_after(parts, heavier), limit: just_below(weight) };
            lighter.heaviest().map(|_| (lighter, slots.end(child)))
        });
        found.map(|(lighter, end)| place_first(lighter, slots, slot, end)).is_some()
    }

    /// Gives each later branch its first shape, or that of the sibling before it if the two weigh
    /// the same, since it cannot come earlier than that sibling.
    fn restart_after(self, changed: usize, slots: &mut Slots<'_>, work: Work<'_>) -> Result<()> {
        let mut slot = changed + 1;
        while slot < slots.sizes.len() {
            pace(slot, work)?;
            let weight = slots.weight(slot);
            if weight.size <= 1 {
                slot += 1;
                continue;
            }
            let (span, parent) = (slots.outline.span(weight.size), slots.parents[slot]);
            let has_twin = slot > parent as usize + span
                && slots.weight(slot - span) == weight
                && slots.parents[slot - span] == parent;
            if has_twin {
                for copy in slot + 1..slot + span {
                    slots.sizes[copy] = slots.sizes[copy - span];
                    slots.leaves[copy] = slots.leaves[copy - span];
                    // An unused slot's parent is arbitrary.
                    slots.parents[copy] = slots.parents[copy - span].wrapping_add(span as u32);
                }
                slot += span;
            } else {
                place_first(self.below(weight), slots, slot, slot + span);
                slot += 1;
            }
        }
        Ok(())
    }
}

/// Gives `parent` the first partition of `forests`, in the slots before `end`.
#[inline(always)]
fn place_first(mut forests: Forests, slots: &mut Slots<'_>, parent: usize, mut end: usize) {
    while let Some(weight) = forests.heaviest() {
        end = slots.place(parent, weight, end);
        forests = Forests { limit: weight, ..forests.after(weight, 1).expect("it fits") };
    }
    debug_assert_eq!(forests.total.size, 0);
    slots.close(parent, end);
}
