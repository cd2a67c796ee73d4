//! The order of unlabelled trees, from a recursive count of forests.

use std::cell::RefCell;
use std::collections::HashMap;

use num_bigint::BigUint;

use super::{Digits, Order};
use crate::support::spec::{Condition, Spec};
use crate::support::unlabelled::{Branch, Rules, Unlabelled, Weight};

/// The multisets of `fewest` to `most` trees, none above `heaviest`, that weigh `total`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Forests {
    total: Weight,
    fewest: usize,
    most: Option<usize>,
    heaviest: Weight,
}

pub struct UnlabelledTrees {
    rules: Rules,
    leaves: usize,
    /// On children, or on the neighbours of an unrooted tree's vertex.
    bound: Option<usize>,
    counts: RefCell<HashMap<Forests, BigUint>>,
}

pub fn multisets(things: &BigUint, taken: usize) -> BigUint {
    (0..taken).fold(BigUint::ONE, |count, earlier| count * (things + earlier) / (earlier + 1))
}

/// The lexicographic rank of an increasing list of `ranks` among so many `things`.
pub fn multiset_rank(things: &BigUint, ranks: &[BigUint]) -> BigUint {
    let (mut rank, mut least) = (BigUint::ZERO, &BigUint::ZERO);
    for (place, value) in ranks.iter().enumerate() {
        let left = ranks.len() - place;
        rank += multisets(&(things - least), left) - multisets(&(things - value), left);
        least = value;
    }
    rank
}

impl UnlabelledTrees {
    /// For two vertices or leaves, or more.
    pub fn new(spec: &Spec) -> Self {
        let rules = spec.unlabelled_rules();
        let (leaves, bound) = match spec.condition() {
            Condition::LeafCount(leaves) => (leaves, None),
            Condition::AtMost(most) => (0, Some(most)),
            _ => (0, spec.has("binary").then_some(2 + usize::from(!rules.is_rooted))),
        };
        Self { rules, leaves, bound, counts: RefCell::default() }
    }

    /// The forests on a vertex of a tree of this weight, with so many `extra` branches.
    fn below(&self, (size, leaves): Weight, extra: usize, largest: usize) -> Forests {
        let fewest = 1 + usize::from(self.rules.is_phylogeny) + extra;
        let most = self.bound.map(|most| (most + extra).saturating_sub(!self.rules.is_rooted as _));
        let total = (size - usize::from(!self.rules.is_phylogeny), leaves);
        Forests { total, fewest, most, heaviest: (largest, leaves.min(largest)) }
    }

    fn at_edge(&self) -> Forests {
        let (n, has_edge) = (self.rules.n, !self.rules.is_rooted && self.bound != Some(0));
        let largest = if has_edge { n / 2 } else { 0 };
        let heaviest = (largest, self.leaves.min(largest));
        Forests { total: (n, self.leaves), fewest: 2, most: Some(2), heaviest }
    }

    fn at_vertex(&self) -> Forests {
        let (n, extra) = (self.rules.n, usize::from(!self.rules.is_rooted));
        self.below((n, self.leaves), extra, (n - 1) / (1 + extra))
    }

    fn trees(&self, weight: Weight) -> BigUint {
        match weight {
            (1, leaves) => (leaves == usize::from(self.rules.has_leaf_count)).into(),
            (size, _) => self.forests(self.below(weight, 0, size - 1)),
        }
    }

    /// What is left after so many copies of the heaviest weight, and no more of it.
    fn after(forests: Forests, copies: usize) -> Option<Forests> {
        let Forests { total, fewest, most, heaviest: (size, leaves) } = forests;
        let total = (total.0.checked_sub(copies * size)?, total.1.checked_sub(copies * leaves)?);
        let most = most.map_or(Some(None), |most| most.checked_sub(copies).map(Some))?;
        let (size, leaves) = if leaves > 1 { (size, leaves - 1) } else { (size - 1, size) };
        let (size, leaves) = (size, leaves).min((total.0, total.0));
        let heaviest = (size, leaves.min(size).min(total.1));
        Some(Forests { total, fewest: fewest.saturating_sub(copies), most, heaviest })
    }

    /// Those with so many `copies` of the heaviest weight, or more.
    fn with_at_least(&self, forests: Forests, copies: usize) -> BigUint {
        let trees = self.trees(forests.heaviest);
        let each =
            |copies| Some(multisets(&trees, copies) * self.forests(Self::after(forests, copies)?));
        (copies..).map_while(each).sum()
    }

    fn forests(&self, forests: Forests) -> BigUint {
        if forests.total.0 == 0 || forests.heaviest.0 == 0 {
            return (forests.total == (0, 0) && forests.fewest == 0).into();
        }
        let known = self.counts.borrow().get(&forests).cloned();
        known.unwrap_or_else(|| {
            let count = self.with_at_least(forests, 0);
            self.counts.borrow_mut().insert(forests, count.clone());
            count
        })
    }

    /// Each vertex makes one choice: the weights of its branches.
    fn rank(&self, branch: &Branch, forests: Forests, digits: &mut Digits) -> BigUint {
        if digits.allow(1) == 0 {
            return BigUint::ZERO;
        }
        let key = |child: &Branch| {
            (
                child.weight,
                self.rank(child, self.below(child.weight, 0, child.weight.0 - 1), digits),
            )
        };
        let mut keys = Vec::from_iter(branch.children.iter().map(key));
        keys.sort();
        self.rank_forest(&keys, forests)
    }

    fn rank_forest(&self, keys: &[(Weight, BigUint)], forests: Forests) -> BigUint {
        let Some(&(heaviest, _)) = keys.last() else { return BigUint::ZERO };
        let (others, group) = keys.split_at(keys.partition_point(|key| key.0 < heaviest));
        let (own, trees, copies) =
            (Forests { heaviest, ..forests }, self.trees(heaviest), group.len());
        let earlier =
            self.forests(forests) - self.forests(own) + self.with_at_least(own, copies + 1);
        let ranks = Vec::from_iter(group.iter().map(|key| key.1.clone()));
        let others = self.rank_forest(others, Self::after(own, copies).unwrap());
        earlier + others * multisets(&trees, copies) + multiset_rank(&trees, &ranks)
    }
}

impl Order for UnlabelledTrees {
    fn count(&self) -> BigUint {
        self.forests(self.at_edge()) + self.forests(self.at_vertex())
    }

    fn choices(&self) -> usize {
        self.rules.n * (1 + usize::from(self.rules.is_phylogeny)) + 1
    }

    fn append(&self, digits: &mut Digits, member: &[i32]) {
        digits.value = match &self.rules.read(member) {
            Unlabelled::AtEdge(halves) => self.rank(halves, self.at_edge(), digits),
            Unlabelled::AtVertex(root) => {
                self.forests(self.at_edge()) + self.rank(root, self.at_vertex(), digits)
            }
        };
    }
}
