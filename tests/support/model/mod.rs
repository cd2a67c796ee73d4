//! Counts and ranks by schoolbook arithmetic, with one method for every size.
//!
//! There is no unranking here. Members have distinct ranks, so an object is the right one if it is
//! a member, is spelt the written way, and has the rank that was asked for.

mod constrained;
mod digits;
mod ordered;
mod phylogenies;
mod spanning;
pub mod unlabelled;
pub mod words;

use digits::Digits;
use num_bigint::BigUint;
use treerank::{Family, Labelling, Shape};

use super::spec::{Condition, Spec};
use super::{big, number};

/// A family's order.
trait Order {
    fn count(&self) -> BigUint;
    /// The choices that make up a member, or a few more.
    fn choices(&self) -> usize;
    /// Appends the choices of a member that is spelt the written way.
    fn append(&self, rank: &mut Digits, member: &[i32]);
}

pub struct Model {
    pub spec: Spec,
    pub count: BigUint,
    order: Box<dyn Order>,
}

impl Model {
    pub fn new(spec: &Spec) -> Model {
        let (n, k) = (spec.n(), spec.number("k").unwrap_or(0));
        let labelling = spec.shape().labelling();
        let order: Box<dyn Order> = match (spec.shape(), spec.edges()) {
            (_, Some(edges)) => Box::new(spanning::SpanningTrees::new(n, edges)),
            _ if n == 1
                && (spec.shape() == Shape::UnrootedTree || labelling != Labelling::Labelled) =>
            {
                Box::new(Simple::AtMostOne(spec.written(&[-1]).is_ok()))
            }
            _ if spec.roots().is_some_and(|roots| roots == 0 || roots > n) => {
                Box::new(Simple::AtMostOne(false))
            }
            (Shape::UnrootedTree | Shape::RootedForest, _) => Box::new(words::Words::new(spec)),
            (Shape::RootedPhylogeny | Shape::UnrootedPhylogeny, _) => match spec.constraint() {
                Some(tree) => Box::new(constrained::Resolutions::new(spec, tree)),
                None => Box::new(phylogenies::Phylogenies::new(spec)),
            },
            (Shape::OrderedTree, _) => Box::new(ordered::OrderedTrees::new(spec)),
            _ if labelling == Labelling::Unlabelled => {
                Box::new(unlabelled::UnlabelledTrees::new(spec))
            }
            (Shape::Subset, _) => Box::new(Simple::Subsets(n, k)),
            (Shape::Permutation, _) => Box::new(Simple::Permutations(n)),
            (Shape::SetPartition, _) => Box::new(Simple::Partitions(n, partition_ways(n, k))),
            _ => panic!("the model lacks {spec:?}"),
        };
        Model { spec: spec.clone(), count: order.count(), order }
    }

    /// Whether the model is quick enough for the tests that take every family. Past these sizes,
    /// the Python model's known values and the library's other calls stand in.
    pub fn reaches(spec: &Spec) -> bool {
        let is_phylogeny =
            matches!(spec.shape(), Shape::RootedPhylogeny | Shape::UnrootedPhylogeny);
        let is_unlabelled = spec.shape().labelling() == Labelling::Unlabelled;
        match spec.condition() {
            Condition::LeafCount(_) if is_unlabelled => spec.n() <= 20,
            _ if is_unlabelled => spec.n() <= 45,
            _ if spec.shape() == Shape::OrderedTree => spec.n() <= 150,
            _ if spec.has("constraint") => spec.n() <= 150,
            _ if spec.has("edges") => spec.n() <= 14,
            _ if is_phylogeny && !spec.has("binary") => spec.n() <= 300,
            Condition::AtMost(_) => spec.n() <= 150,
            _ => true,
        }
    }

    /// The rank of a member in any spelling.
    pub fn rank(&self, member: &[i32]) -> BigUint {
        self.prefix_rank(member, usize::MAX)
    }

    /// The choices that make up a member, or a few more.
    pub fn choices(&self) -> usize {
        self.order.choices()
    }

    pub fn rank_size(&self) -> usize {
        self.count.to_bytes_be().len()
    }

    /// The lowest rank whose first `digits` choices are those of `member`.
    pub fn prefix_rank(&self, member: &[i32], digits: usize) -> BigUint {
        let member = &self.spec.written(member).expect("the object is a member");
        let mut rank = Digits::new(digits);
        self.order.append(&mut rank, member);
        rank.value
    }

    /// `prefix_rank` and the ranks on either side of it, where cut-off arithmetic goes wrong.
    pub fn boundary(&self, member: &[i32], digits: usize) -> Vec<BigUint> {
        let first = self.prefix_rank(member, digits);
        let before = (first > BigUint::ZERO).then(|| &first - 1u32);
        let after = Some(&first + 1u32).filter(|after| *after < self.count);
        [before, Some(first), after].into_iter().flatten().collect()
    }

    #[track_caller]
    pub fn assert_is_at(&self, object: &[i32], rank: &BigUint) {
        assert_eq!(self.spec.written(object).as_deref(), Ok(object), "{:?}", self.spec);
        assert_eq!(&self.rank(object), rank, "{object:?} in {:?}", self.spec);
    }

    /// Checks that `family` ranks `object`, or refuses it, as the contract says.
    #[track_caller]
    pub fn assert_verdict(&self, family: &Family, object: &[i32]) {
        let expected = self.spec.written(object).map(|member| number(&self.rank(&member)));
        let checked = family.check(object).map_err(|error| error.kind());
        assert_eq!(checked.err(), expected.clone().err(), "{object:?} in {:?}", self.spec);
        let ranked = family.rank(object).map_err(|error| error.kind());
        assert_eq!(ranked, expected, "{object:?} in {:?}", self.spec);
    }

    /// Takes `rank` to its member and back in `family`, and returns the member.
    #[track_caller]
    pub fn assert_round_trip(&self, family: &Family, rank: &BigUint) -> Vec<i32> {
        let member = family.unrank(number(rank)).unwrap();
        self.assert_is_at(&member, rank);
        assert_eq!(&big(&family.rank(&member).unwrap()), rank, "{member:?} in {:?}", self.spec);
        member
    }
}

enum Simple {
    AtMostOne(bool),
    Subsets(usize, usize),
    Permutations(usize),
    Partitions(usize, Vec<Vec<BigUint>>),
}

impl Order for Simple {
    fn count(&self) -> BigUint {
        match self {
            Self::AtMostOne(has_one) => BigUint::from(*has_one),
            Self::Subsets(n, k) => binomial(*n, *k),
            Self::Permutations(n) => factorial(*n),
            Self::Partitions(_, ways) => ways.last().map_or(BigUint::ZERO, |row| row[0].clone()),
        }
    }

    fn choices(&self) -> usize {
        match *self {
            Self::AtMostOne(_) => 1,
            Self::Subsets(_, length) | Self::Permutations(length) | Self::Partitions(length, _) => {
                length
            }
        }
    }

    fn append(&self, rank: &mut Digits, member: &[i32]) {
        match self {
            Self::AtMostOne(_) => {}
            Self::Subsets(n, _) => rank.subset(*n, member),
            Self::Permutations(_) => rank.permutation(member),
            Self::Partitions(_, ways) => rank.partition(ways, member),
        }
    }
}

pub fn factorial(n: usize) -> BigUint {
    (1..=n).product()
}

pub fn binomial(n: usize, k: usize) -> BigUint {
    let Some(others) = n.checked_sub(k) else { return BigUint::ZERO };
    (1..=k.min(others)).fold(BigUint::ONE, |value, i| value * (n + 1 - i) / i)
}

/// `ways[joins][open]`: the ways to finish a partition in which `open` blocks are open and `joins`
/// items are yet to join one. Empty if there are more blocks than items.
fn partition_ways(items: usize, blocks: usize) -> Vec<Vec<BigUint>> {
    let Some(joins) = items.checked_sub(blocks) else { return Vec::new() };
    let mut rows = vec![vec![BigUint::ONE; blocks + 1]];
    for fewer in 0..joins {
        let mut sum = BigUint::ZERO;
        let entry = |open: usize| {
            sum += &rows[fewer][open] * open;
            sum.clone()
        };
        let mut row: Vec<_> = (0..=blocks).rev().map(entry).collect();
        row.reverse();
        rows.push(row);
    }
    rows
}
