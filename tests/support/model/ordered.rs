//! The order of ordered trees, with each count of forests made anew by the cycle lemma.

use num_bigint::BigUint;

use super::{Digits, Order, binomial, factorial};
use crate::support::spec::{Condition, Spec};
use crate::support::trees;

pub struct OrderedTrees {
    spec: Spec,
    /// With a bound, the number of sequences of each length and sum.
    bounded: Vec<Vec<BigUint>>,
}

impl OrderedTrees {
    pub fn new(spec: &Spec) -> Self {
        let mut bounded = vec![Vec::from_iter((0..spec.n()).map(|sum| BigUint::from(sum == 0)))];
        if let Condition::AtMost(most) = spec.condition() {
            for shorter in 0..spec.n() {
                let ways =
                    |sum: usize| bounded[shorter][sum.saturating_sub(most)..=sum].iter().sum();
                bounded.push((0..spec.n()).map(ways).collect());
            }
        }
        Self { spec: spec.clone(), bounded }
    }

    /// The members whose numbers of children start with `prefix`, or `None` if there are none.
    fn members_from(&self, prefix: &[i32]) -> Option<BigUint> {
        let vertices = self.spec.n() - prefix.len();
        let edges = (self.spec.n() - 1).checked_sub(prefix.iter().sum::<i32>() as usize)?;
        let trees = vertices.checked_sub(edges)?;
        let compositions = |parts: usize, sum: usize| match parts {
            0 => BigUint::from(sum == 0),
            _ => binomial(sum + parts - 1, sum),
        };
        let sequences = match self.spec.condition() {
            Condition::LeafCount(all) => {
                let leaves = all.checked_sub(trees::places_of(0, prefix).len())?;
                let inner = vertices.checked_sub(leaves)?;
                binomial(vertices, leaves) * compositions(inner, edges.checked_sub(inner)?)
            }
            Condition::Multiset(all) => {
                let mut left = crate::support::sorted(all);
                for letter in prefix {
                    left.remove(left.binary_search(letter).ok()?);
                }
                let repeats = left.chunk_by(|a, b| a == b).map(|run| factorial(run.len()));
                let has_sum = left.iter().map(|&letter| letter as u64).sum::<u64>() == edges as u64;
                has_sum.then(|| factorial(vertices) / repeats.product::<BigUint>())?
            }
            Condition::AtMost(_) => self.bounded[vertices][edges].clone(),
            _ => compositions(vertices, edges),
        };
        Some(sequences * trees / vertices)
    }
}

impl Order for OrderedTrees {
    fn count(&self) -> BigUint {
        self.members_from(&[]).unwrap_or_default()
    }

    fn choices(&self) -> usize {
        self.spec.n()
    }

    fn append(&self, rank: &mut Digits, member: &[i32]) {
        let word = trees::children(member);
        for place in 0..rank.allow(word.len() - 1) {
            for smaller in 0..word[place] {
                let prefix = [&word[..place], &[smaller]].concat();
                rank.value += self.members_from(&prefix).unwrap_or_default();
            }
        }
    }
}
