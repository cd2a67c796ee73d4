//! Which forests of branches a vertex may have. Ranking and listing both start from here.

use crate::shape::unlabelled::{Outline, Slots, Weight};

/// As a bound on the branches of a vertex, no bound.
pub(super) const UNLIMITED: u32 = u32::MAX;

/// One family of unlabelled trees or phylogenies.
///
/// No rule says that a phylogeny's inner vertex has at least two children. That follows from each
/// being lighter than itself.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    pub outline: Outline,
    /// At least 1. The middle vertex of an unrooted tree may have one more.
    pub max_children: u32,
}

/// The multisets of at most so many `parts`, none heavier than `limit`, that weigh `total`.
#[derive(Clone, Copy)]
pub(super) struct Forests {
    pub total: Weight,
    pub parts: u32,
    pub limit: Weight,
}

impl Rules {
    pub fn has_leaf_count(self) -> bool {
        self.outline.weight.leaves != 0
    }

    /// The forests below the root of a branch of this weight.
    #[inline(always)]
    pub fn below(self, weight: Weight) -> Forests {
        let total = match weight.size {
            1 => Weight::default(),
            size => Weight { size: size - u32::from(!self.outline.is_phylogeny), ..weight },
        };
        Forests { total, parts: self.max_children, limit: heaviest_of_size(weight.size - 1) }
    }

    /// The forests around a middle vertex, or below the root.
    #[inline(always)]
    pub fn around_vertex(self) -> Forests {
        let rooted = self.below(self.outline.weight);
        if self.outline.is_rooted {
            return rooted;
        }
        let limit = heaviest_of_size((self.outline.weight.size - 1) / 2);
        Forests { parts: self.max_children.saturating_add(1), limit, ..rooted }
    }

    /// The pairs of halves around a middle edge, if there can be one.
    #[inline(always)]
    pub fn around_edge(self) -> Option<Forests> {
        let total = self.outline.weight;
        let halves = Forests { total, parts: 2, limit: heaviest_of_size(total.size / 2) };
        (!self.outline.is_rooted && total.size.is_multiple_of(2)).then_some(halves)
    }

    /// The forests of which the vertex at `slot` has one.
    #[inline(always)]
    pub fn at(self, slots: &Slots<'_>, slot: usize) -> Forests {
        match slot {
            0 => self.around_edge().filter(|_| slots.has_middle_edge()),
            _ => Some(self.below(slots.weight(slot))),
        }
        .unwrap_or_else(|| self.around_vertex())
    }

    /// The size of the largest branch of any member.
    pub fn largest_branch(self) -> u32 {
        let n = self.outline.weight.size;
        if self.outline.is_rooted { n - 1 } else { n / 2 }
    }
}

impl Forests {
    /// What is left to choose after so many `copies` of a weight, if they fit. The limit stays.
    #[inline(always)]
    pub fn after(self, weight: Weight, copies: u32) -> Option<Forests> {
        let size = self.total.size.checked_sub(copies * weight.size)?;
        let leaves = self.total.leaves.checked_sub(copies * weight.leaves)?;
        (leaves <= size && copies <= self.parts).then(|| Forests {
            total: Weight { size, leaves },
            parts: parts_after(self.parts, copies),
            ..self
        })
    }

    /// The weight of the heaviest branch in any of these forests. It needs no count.
    #[inline(always)]
    pub fn heaviest(self) -> Option<Weight> {
        let size = self.limit.size.min(self.total.size);
        let fits = |size: u32, parts: u32| {
            size > 0 && u64::from(size) * u64::from(parts) >= u64::from(self.total.size)
        };
        let Weight { size: total, leaves } = self.total;
        if leaves == 0 {
            return fits(size, self.parts).then_some(Weight { size, leaves });
        }
        // With no inner vertex, there are only leaves. With one, only the limit's own leaves can
        // rule out a size while a smaller one is left.
        let size = if total == leaves { size.min(1) } else { size };
        let sizes = [size, size.saturating_sub(1)].into_iter();
        sizes.filter(|&size| fits(size, self.parts.min(leaves))).find_map(|size| {
            // The other branches need a leaf each, and are fewest if they are paths of this size.
            let most = (leaves - (total - size).div_ceil(size)).min((size - 1).max(1));
            let weight = Weight { size, leaves: most }.min(self.limit);
            // Of two halves, the other must be no heavier.
            let least = if self.parts == 2 { leaves.div_ceil(2) } else { 1 };
            (weight.leaves >= least && self.after(weight, 1).is_some()).then_some(weight)
        })
    }
}

#[inline(always)]
pub(super) fn parts_after(parts: u32, taken: u32) -> u32 {
    if parts == UNLIMITED { parts } else { parts - taken }
}

/// A limit that allows every branch of this size.
#[inline(always)]
pub(super) fn heaviest_of_size(size: u32) -> Weight {
    Weight { size, leaves: u32::MAX }
}

/// A limit that allows every branch lighter than `weight`.
#[inline(always)]
pub(super) fn just_below(weight: Weight) -> Weight {
    match weight.leaves {
        0 | 1 => heaviest_of_size(weight.size - 1),
        leaves => Weight { leaves: leaves - 1, ..weight },
    }
}

#[inline(always)]
pub(super) fn plus(total: Weight, weight: Weight, copies: u32) -> Weight {
    Weight {
        size: total.size + copies * weight.size,
        leaves: total.leaves + copies * weight.leaves,
    }
}
