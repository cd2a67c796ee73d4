//! Counts and ranks by schoolbook arithmetic, with one method for every size.
//!
//! There is no unranking here. Members have distinct ranks, so an object is the right one if it is
//! a member, is spelt the written way, and has the rank that was asked for.

use num_bigint::BigUint;
use treerank::Family;

use super::spec::Spec;
use super::{big, blocks_by_value, by_first_use, distinct, number, picks, trees};

pub struct Model {
    pub spec: Spec,
    pub count: BigUint,
    /// `ways[joins][open]`: the ways to finish a partition in which `open` blocks are open and
    /// `joins` items are yet to join one. Empty where the family needs no partitions.
    ways: Vec<Vec<BigUint>>,
}

impl Model {
    pub fn new(spec: &Spec) -> Model {
        let leaf_ways = |n: usize, leaves: usize| match n.checked_sub(leaves) {
            Some(inner) if n >= 2 => ways(n - 2, inner),
            _ => Vec::new(),
        };
        let ways = match spec {
            Spec::LeafCount(n, k) => leaf_ways(*n, *k),
            Spec::Leaves(n, leaves) => leaf_ways(*n, leaves.len()),
            Spec::Partitions(n, k) => ways(*n, *k),
            _ => Vec::new(),
        };
        let partitions = ways.last().map_or(BigUint::ZERO, |row| row[0].clone());
        Model { spec: spec.clone(), count: count(spec, partitions), ways }
    }

    /// The rank of a member in any spelling.
    pub fn rank(&self, member: &[i32]) -> BigUint {
        self.prefix_rank(member, usize::MAX)
    }

    /// The choices that make up a member, or two more.
    pub fn choices(&self) -> usize {
        match &self.spec {
            Spec::LeafCount(..) | Spec::DegreeMultiset(_) => 2 * self.spec.length(),
            Spec::Leaves(n, leaves) => 2 * n - leaves.len(),
            _ => self.spec.length(),
        }
    }

    pub fn rank_size(&self) -> usize {
        self.count.to_bytes_be().len()
    }

    /// The lowest rank whose first `digits` choices are those of `member`.
    pub fn prefix_rank(&self, member: &[i32], digits: usize) -> BigUint {
        let member = &self.spec.written(member).expect("the object is a member");
        let mut rank = Digits { value: BigUint::ZERO, left: digits };
        match self.spec {
            Spec::Subsets(n, _) => rank.subset(n, member),
            Spec::Permutations(_) => rank.permutation(member),
            Spec::Partitions(..) => rank.partition(&self.ways, member),
            Spec::Trees(n) => trees::code(member).iter().for_each(|&v| rank.digit(v as usize, n)),
            Spec::LeafCount(1, _) | Spec::Leaves(1, _) => {}
            Spec::LeafCount(n, _) | Spec::Leaves(n, _) => {
                if matches!(self.spec, Spec::LeafCount(..)) {
                    rank.subset(n, &trees::leaves(member));
                }
                let code = trees::code(member);
                rank.permutation(&blocks_by_value(&code));
                rank.partition(&self.ways, &by_first_use(&code));
            }
            Spec::Degrees(_) => rank.arrangement(&trees::code(member)),
            Spec::DegreeMultiset(_) => {
                rank.arrangement(&trees::degrees(member));
                rank.arrangement(&trees::code(member));
            }
        }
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

fn count(spec: &Spec, partitions: BigUint) -> BigUint {
    let with_leaves = |n: usize, k: usize| match n {
        1 => BigUint::from(k == 0),
        _ => factorial(n.saturating_sub(k)) * &partitions,
    };
    match spec {
        Spec::Trees(n) => BigUint::from(*n).pow(n.saturating_sub(2) as u32),
        Spec::LeafCount(n, k) => binomial(*n, *k) * with_leaves(*n, *k),
        Spec::Leaves(n, leaves) => with_leaves(*n, leaves.len()),
        Spec::Degrees(degrees) => with_degrees(degrees),
        Spec::DegreeMultiset(degrees) => {
            let deals = multinomial(picks(degrees).iter().map(Vec::len).collect());
            deals * with_degrees(degrees)
        }
        Spec::Subsets(n, k) => binomial(*n, *k),
        Spec::Permutations(n) => factorial(*n),
        Spec::Partitions(..) => partitions,
    }
}

fn with_degrees(degrees: &[i32]) -> BigUint {
    let sum: usize = degrees.iter().map(|&degree| degree as usize).sum();
    if sum != 2 * (degrees.len() - 1) || distinct(degrees)[0] == 0 {
        return BigUint::from(degrees == [0]);
    }
    multinomial(degrees.iter().map(|&degree| degree as usize - 1).collect())
}

fn multinomial(sizes: Vec<usize>) -> BigUint {
    factorial(sizes.iter().sum()) / sizes.into_iter().map(factorial).product::<BigUint>()
}

pub fn factorial(n: usize) -> BigUint {
    (1..=n).product()
}

pub fn binomial(n: usize, k: usize) -> BigUint {
    let Some(others) = n.checked_sub(k) else { return BigUint::ZERO };
    (1..=k.min(others)).fold(BigUint::ONE, |value, i| value * (n + 1 - i) / i)
}

fn ways(items: usize, blocks: usize) -> Vec<Vec<BigUint>> {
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

/// A mixed-radix number, taken from its most significant end. Once `left` runs out, every further
/// choice counts as the smallest.
struct Digits {
    value: BigUint,
    left: usize,
}

impl Digits {
    /// Takes up to `wanted` of the choices that are left.
    fn allow(&mut self, wanted: usize) -> usize {
        let allowed = wanted.min(self.left);
        self.left -= allowed;
        allowed
    }

    fn digit(&mut self, digit: usize, radix: usize) {
        let digit = digit * self.allow(1);
        self.value *= radix;
        self.value += digit;
    }

    fn permutation(&mut self, values: &[i32]) {
        for (place, value) in values.iter().enumerate() {
            let smaller = values[place..].iter().filter(|&later| later < value).count();
            self.digit(smaller, values.len() - place);
        }
    }

    fn subset(&mut self, n: usize, members: &[i32]) {
        // `term` is C(top, size). It is stepped down to a near member and made anew for a far one.
        let (mut top, mut term) = (n, binomial(n, members.len()));
        self.value *= &term;
        for size in (1..=members.len()).rev().take(self.allow(members.len())) {
            let member = members[size - 1] as usize;
            term = if top - member > size {
                binomial(member, size)
            } else {
                (member + 1..=top).rev().fold(term, |term, top| term * (top - size) / top)
            };
            if member < size {
                break;
            }
            self.value += &term;
            (top, term) = (member, term * size / (member + 1 - size));
        }
    }

    fn arrangement(&mut self, word: &[i32]) {
        let mut free = word.len();
        for places in picks(word) {
            self.subset(free, &places);
            free -= places.len();
        }
    }

    fn partition(&mut self, ways: &[Vec<BigUint>], blocks: &[i32]) {
        let (mut joins, mut open) = (ways.len() - 1, 0);
        self.value *= &ways[joins][0];
        for &block in &blocks[..self.allow(blocks.len())] {
            if joins > 0 {
                self.value += &ways[joins - 1][open] * block as usize;
            }
            if block as usize == open { open += 1 } else { joins -= 1 }
        }
    }
}
