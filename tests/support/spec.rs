//! A family's name and parameters, and what it takes to be a member.

use treerank::{ErrorKind, Family, MAX_SIZE};

use super::{by_first_use, distinct, limit_that_would_do, sorted, trees};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spec {
    Trees(usize),
    LeafCount(usize, usize),
    Leaves(usize, Vec<i32>),
    Degrees(Vec<i32>),
    DegreeMultiset(Vec<i32>),
    Subsets(usize, usize),
    Permutations(usize),
    Partitions(usize, usize),
}

impl Spec {
    /// The five families that hold this tree.
    pub fn around(tree: &[i32]) -> [Spec; 5] {
        let (n, leaves, degrees) = (tree.len(), trees::leaves(tree), trees::degrees(tree));
        let multiset = Spec::DegreeMultiset(sorted(&degrees));
        let leaf_count = Spec::LeafCount(n, leaves.len());
        [Spec::Trees(n), leaf_count, Spec::Leaves(n, leaves), Spec::Degrees(degrees), multiset]
    }

    /// The library's family. The parameters must be well formed.
    pub fn open(&self) -> Family {
        let family = match self {
            Self::Trees(n) => Family::trees(*n),
            Self::LeafCount(n, k) => Family::trees_with_leaf_count(*n, *k),
            Self::Leaves(n, leaves) => Family::trees_with_leaves(*n, leaves),
            Self::Degrees(degrees) => Family::trees_with_degrees(degrees),
            Self::DegreeMultiset(degrees) => Family::trees_with_degree_multiset(degrees),
            Self::Subsets(n, k) => Family::subsets(*n, *k),
            Self::Permutations(n) => Family::permutations(*n),
            Self::Partitions(n, k) => Family::set_partitions(*n, *k),
        };
        family.unwrap()
    }

    pub fn open_with(&self, memory_limit: usize, threads: usize) -> Family {
        let mut family = self.open();
        family.set_memory_limit(memory_limit);
        family.set_threads(threads);
        family
    }

    /// The family under the least memory limit that the library says would do for ranking.
    pub fn open_tight(&self, threads: usize) -> (Family, usize) {
        let refusal = self.open_with(0, 1).unrank(0u8).err().map(|error| error.to_string());
        let limit = refusal.map_or(0, |message| limit_that_would_do(&message).expect(&message));
        (self.open_with(limit, threads), limit)
    }

    pub fn length(&self) -> usize {
        match self {
            Self::Trees(n) | Self::LeafCount(n, _) | Self::Leaves(n, _) => *n,
            Self::Permutations(n) | Self::Partitions(n, _) => *n,
            Self::Degrees(degrees) | Self::DegreeMultiset(degrees) => degrees.len(),
            Self::Subsets(_, k) => *k,
        }
    }

    /// The one spelling of `object` that the library writes, or the error that it earns.
    pub fn written(&self, object: &[i32]) -> Result<Vec<i32>, ErrorKind> {
        if object.len() != self.length() {
            return Err(ErrorKind::InvalidArgument);
        }
        if !self.is_well_formed(object) {
            return Err(ErrorKind::Malformed);
        }
        if !self.holds(object) {
            return Err(ErrorKind::NotInFamily);
        }
        Ok(match self {
            Self::Subsets(..) => sorted(object),
            Self::Permutations(_) => object.to_vec(),
            Self::Partitions(..) => by_first_use(object),
            _ => trees::rerooted(object, 0),
        })
    }

    fn is_well_formed(&self, object: &[i32]) -> bool {
        let is_set_below = |n: usize| {
            distinct(object).len() == object.len()
                && object.iter().all(|label| (0..n as i32).contains(label))
        };
        match *self {
            // No k labels are below a smaller n, so there any set counts as well formed.
            Self::Subsets(n, k) if k > n => is_set_below(MAX_SIZE),
            Self::Subsets(n, _) | Self::Permutations(n) => is_set_below(n),
            Self::Partitions(..) => object.iter().all(|&label| label >= 0),
            _ => trees::is_tree(object),
        }
    }

    fn holds(&self, object: &[i32]) -> bool {
        match self {
            Self::Trees(_) | Self::Permutations(_) => true,
            Self::LeafCount(_, k) => trees::leaves(object).len() == *k,
            Self::Leaves(_, leaves) => trees::leaves(object) == sorted(leaves),
            Self::Degrees(degrees) => trees::degrees(object) == *degrees,
            Self::DegreeMultiset(degrees) => sorted(&trees::degrees(object)) == sorted(degrees),
            Self::Subsets(n, k) => k <= n,
            Self::Partitions(_, k) => distinct(object).len() == *k,
        }
    }
}
