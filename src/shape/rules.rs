//! The shapes of objects, and the one statement of each shape's rules.

use super::{ordered, phylogeny, sets, tree, unlabelled};
use crate::error::{Result, require};
use crate::work::memory;

/// What a family's objects are, which says how to read their arrays.
///
/// A later release may add shapes, so ask a shape for its rules rather than matching on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// A parent array with one negative entry. The root is only how the tree is written down.
    UnrootedTree,
    /// A parent array with a negative entry at each root. The roots matter.
    RootedForest,
    /// A parent array of 2n - 1 entries, of which the first n are the leaves. The root matters.
    RootedPhylogeny,
    /// The same, where the root is only how the phylogeny is written down.
    UnrootedPhylogeny,
    /// The members of a subset of the numbers 0 to n - 1.
    Subset,
    /// The values of a permutation of the numbers 0 to n - 1.
    Permutation,
    /// The block of each of n items.
    SetPartition,
    /// An [`UnrootedTree`](Self::UnrootedTree) up to isomorphism.
    UnlabelledTree,
    /// A tree with one root, up to an isomorphism that keeps the root.
    UnlabelledRootedTree,
    /// A [`RootedPhylogeny`](Self::RootedPhylogeny), whichever leaf is where.
    UnlabelledRootedPhylogeny,
    /// An [`UnrootedPhylogeny`](Self::UnrootedPhylogeny), whichever leaf is where.
    UnlabelledUnrootedPhylogeny,
    /// A tree with one root, in which siblings come in the order of their labels.
    OrderedTree,
}

/// What the entries of an object's array are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    /// The parent of each of n vertices, negative at a root.
    Parents,
    /// The parents of n leaves and then of n - 1 inner vertices, as in [`phylogeny`].
    Phylogeny,
    /// Numbers from 0 that are not parents.
    Entries,
}

/// What an object's labels mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Labelling {
    /// Other labels make another object, so names matter.
    Labelled,
    /// They mean nothing.
    Unlabelled,
    /// They only put siblings in order.
    Ordered,
}

#[derive(PartialEq)]
enum Roots {
    /// There is no root, or it is only how the array is written.
    Ignored,
    One,
    Several,
}

struct Rules {
    name: &'static str,
    layout: Layout,
    labelling: Labelling,
    roots: Roots,
    /// Checks an object and puts it in canonical form. A failure changes nothing.
    canonicalize: fn(&mut [i32]) -> Result<()>,
}

impl Shape {
    /// Every shape, in the order of their numbers in the C interface.
    pub const ALL: &[Shape] = &[
        Self::UnrootedTree,
        Self::RootedForest,
        Self::RootedPhylogeny,
        Self::UnrootedPhylogeny,
        Self::Subset,
        Self::Permutation,
        Self::SetPartition,
        Self::UnlabelledTree,
        Self::UnlabelledRootedTree,
        Self::UnlabelledRootedPhylogeny,
        Self::UnlabelledUnrootedPhylogeny,
        Self::OrderedTree,
    ];

    #[inline]
    const fn rules(self) -> Rules {
        match self {
            Self::UnrootedTree => Rules {
                name: "unrooted_tree",
                layout: Layout::Parents,
                labelling: Labelling::Labelled,
                roots: Roots::Ignored,
                canonicalize: |parents| tree::reroot(parents, 0),
            },
            Self::RootedForest => Rules {
                name: "rooted_forest",
                layout: Layout::Parents,
                labelling: Labelling::Labelled,
                roots: Roots::Several,
                canonicalize: canonicalize_forest,
            },
            Self::RootedPhylogeny => Rules {
                name: "rooted_phylogeny",
                layout: Layout::Phylogeny,
                labelling: Labelling::Labelled,
                roots: Roots::One,
                canonicalize: |parents| phylogeny::canonicalize(parents, true),
            },
            Self::UnrootedPhylogeny => Rules {
                name: "unrooted_phylogeny",
                layout: Layout::Phylogeny,
                labelling: Labelling::Labelled,
                roots: Roots::Ignored,
                canonicalize: |parents| phylogeny::canonicalize(parents, false),
            },
            Self::Subset => Rules {
                name: "subset",
                layout: Layout::Entries,
                labelling: Labelling::Labelled,
                roots: Roots::Ignored,
                canonicalize: sets::canonicalize_subset,
            },
            Self::Permutation => Rules {
                name: "permutation",
                layout: Layout::Entries,
                labelling: Labelling::Labelled,
                roots: Roots::Ignored,
                canonicalize: |values| sets::check_permutation(values),
            },
            Self::SetPartition => Rules {
                name: "set_partition",
                layout: Layout::Entries,
                labelling: Labelling::Labelled,
                roots: Roots::Ignored,
                canonicalize: sets::canonicalize_partition,
            },
            Self::UnlabelledTree => Rules {
                name: "unlabelled_tree",
                layout: Layout::Parents,
                labelling: Labelling::Unlabelled,
                roots: Roots::Ignored,
                canonicalize: |parents| unlabelled::canonicalize_tree(parents, false),
            },
            Self::UnlabelledRootedTree => Rules {
                name: "unlabelled_rooted_tree",
                layout: Layout::Parents,
                labelling: Labelling::Unlabelled,
                roots: Roots::One,
                canonicalize: |parents| unlabelled::canonicalize_tree(parents, true),
            },
            Self::UnlabelledRootedPhylogeny => Rules {
                name: "unlabelled_rooted_phylogeny",
                layout: Layout::Phylogeny,
                labelling: Labelling::Unlabelled,
                roots: Roots::One,
                canonicalize: |parents| unlabelled::canonicalize_phylogeny(parents, true),
            },
            Self::UnlabelledUnrootedPhylogeny => Rules {
                name: "unlabelled_unrooted_phylogeny",
                layout: Layout::Phylogeny,
                labelling: Labelling::Unlabelled,
                roots: Roots::Ignored,
                canonicalize: |parents| unlabelled::canonicalize_phylogeny(parents, false),
            },
            Self::OrderedTree => Rules {
                name: "ordered_tree",
                layout: Layout::Parents,
                labelling: Labelling::Ordered,
                roots: Roots::One,
                canonicalize: ordered::canonicalize,
            },
        }
    }

    /// The name in lower case, such as `unrooted_tree`.
    pub fn name(self) -> &'static str {
        self.rules().name
    }

    /// What the entries of an array are.
    #[inline]
    pub fn layout(self) -> Layout {
        self.rules().layout
    }

    /// What the labels mean.
    #[inline]
    pub fn labelling(self) -> Labelling {
        self.rules().labelling
    }

    /// Whether another root makes another object.
    #[inline]
    pub fn is_rooted(self) -> bool {
        self.rules().roots != Roots::Ignored
    }

    /// Whether an object may be a forest.
    #[inline]
    pub fn allows_several_roots(self) -> bool {
        self.rules().roots == Roots::Several
    }

    /// The length of an array in a family with this `n`, unless that depends on more, as a subset's
    /// does.
    pub fn length(self, n: usize) -> Option<usize> {
        match self.layout() {
            Layout::Parents => Some(n),
            Layout::Phylogeny => Some(n.saturating_mul(2).saturating_sub(1)),
            Layout::Entries => (self != Self::Subset).then_some(n),
        }
    }

    /// How many entries of an array of this `length` can have names: a phylogeny's leaves, or all.
    #[inline]
    pub fn label_count(self, length: usize) -> usize {
        match self.layout() {
            Layout::Parents | Layout::Entries => length,
            Layout::Phylogeny => length.div_ceil(2),
        }
    }

    /// Checks all that can be checked without a family's keys.
    ///
    /// # Errors
    ///
    /// `Malformed`, or `InvalidArgument` for a length that no object has.
    pub fn check(self, object: &[i32]) -> Result<()> {
        match self.layout() {
            Layout::Parents if self.allows_several_roots() => tree::check_forest(object),
            Layout::Parents => tree::check(object),
            Layout::Phylogeny => phylogeny::check(object, self.is_rooted()),
            Layout::Entries => self.canonicalize(&mut memory::collected(object.iter().copied())?),
        }
    }

    /// [Checks](Self::check) an object, and rewrites it as a family of this shape with no condition
    /// would write it. [`Family::canonicalize`](crate::Family::canonicalize) checks membership too.
    ///
    /// ```
    /// let mut blocks = [7, 5, 7, 9];
    /// treerank::Shape::SetPartition.canonicalize(&mut blocks)?;
    /// assert_eq!(blocks, [0, 1, 0, 2]);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn canonicalize(self, object: &mut [i32]) -> Result<()> {
        (self.rules().canonicalize)(object)
    }

    pub(crate) fn require_size(self, n: usize) -> Result<()> {
        match self.layout() {
            Layout::Parents => tree::require_vertices(n)?,
            Layout::Phylogeny => {
                require!(n > 0, InvalidArgument, "n is 0, but a phylogeny has at least one leaf");
            }
            Layout::Entries => {}
        }
        Ok(())
    }
}

fn canonicalize_forest(parents: &mut [i32]) -> Result<()> {
    tree::check_forest(parents)?;
    parents.iter_mut().for_each(|parent| *parent = (*parent).max(-1));
    Ok(())
}
