//! Seeded families, members and ranks that owe nothing to the library's samplers.

use num_bigint::BigUint;
use treerank::rand::rngs::Xoshiro256PlusPlus;
use treerank::rand::seq::SliceRandom;
use treerank::rand::{RngExt, SeedableRng};

use super::spec::Spec;
use super::{by_first_use, sorted, trees};

pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn below(&mut self, end: usize) -> usize {
        self.0.random_range(0..end as u64) as usize
    }

    pub fn bytes(&mut self, length: usize) -> Vec<u8> {
        (0..length).map(|_| self.0.random()).collect()
    }

    pub fn rank(&mut self, count: &BigUint) -> BigUint {
        BigUint::from_bytes_be(&self.bytes(count.bits() as usize / 8 + 9)) % count
    }

    pub fn shuffled<T>(&mut self, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut items = Vec::from_iter(items);
        items.shuffle(&mut self.0);
        items
    }

    /// All eight families on `n` items, with `k` leaves, members or blocks, for 2 ≤ k < n.
    pub fn eight_families(&mut self, n: usize, k: usize) -> Vec<Spec> {
        let mut specs = Spec::around(&self.member(&Spec::LeafCount(n, k))).to_vec();
        specs.extend([Spec::Subsets(n, k), Spec::Permutations(n), Spec::Partitions(n, k)]);
        specs
    }

    /// A member, spelt the written way. It is biased where `scattered` is.
    pub fn member(&mut self, spec: &Spec) -> Vec<i32> {
        match *spec {
            Spec::Trees(n) => trees::theta(&Vec::from_iter((2..n).map(|_| self.below(n) as i32))),
            Spec::LeafCount(n, k) => {
                let leaves = self.member(&Spec::Subsets(n, k));
                self.member(&Spec::Leaves(n, leaves))
            }
            Spec::Leaves(n, ref leaves) => {
                let leaves = sorted(leaves);
                let inner = (0..n as i32).filter(|vertex| leaves.binary_search(vertex).is_err());
                trees::theta(&self.scattered(inner.collect(), n - 2))
            }
            Spec::Degrees(ref degrees) => {
                let slots = (0..).zip(degrees).flat_map(|(v, &degree)| (1..degree).map(move |_| v));
                trees::theta(&self.shuffled(slots))
            }
            Spec::DegreeMultiset(ref degrees) => {
                let deal = self.shuffled(degrees.clone());
                self.member(&Spec::Degrees(deal))
            }
            Spec::Subsets(n, k) => {
                // Floyd's method, whose time does not grow with n.
                let mut members = std::collections::BTreeSet::new();
                for top in n - k..n {
                    if !members.insert(self.below(top + 1) as i32) {
                        members.insert(top as i32);
                    }
                }
                members.into_iter().collect()
            }
            Spec::Permutations(n) => self.shuffled(0..n as i32),
            Spec::Partitions(n, k) => by_first_use(&self.scattered((0..k as i32).collect(), n)),
        }
    }

    /// Gives each label one slot and scatters the rest. This favours blocks of even size: a
    /// partition comes up in proportion to the product of its sizes.
    fn scattered(&mut self, mut slots: Vec<i32>, length: usize) -> Vec<i32> {
        let labels = slots.len();
        while slots.len() < length {
            slots.push(slots[self.below(labels)]);
        }
        self.shuffled(slots)
    }

    /// The same member in another spelling.
    pub fn respelt(&mut self, spec: &Spec, member: &[i32]) -> Vec<i32> {
        match *spec {
            Spec::Subsets(..) => self.shuffled(member.to_vec()),
            Spec::Permutations(_) => member.to_vec(),
            Spec::Partitions(n, k) => {
                let names = self.member(&Spec::Subsets([n, i32::MAX as usize][n % 2], k));
                let names = self.shuffled(names);
                member.iter().map(|&block| names[block as usize]).collect()
            }
            _ => {
                let root = self.below(member.len());
                let mut tree = trees::rerooted(member, root as i32);
                tree[root] = [-1, -9999, i32::MIN][self.below(3)];
                tree
            }
        }
    }
}
