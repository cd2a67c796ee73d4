//! Seeded members, spellings and ranks.

use num_bigint::BigUint;
use treerank::rand::rngs::Xoshiro256PlusPlus;
use treerank::rand::seq::SliceRandom;
use treerank::rand::{RngExt, SeedableRng};
use treerank::{Labelling, Shape};

use super::spec::Spec;
use super::trees;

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

    /// A member from the library's sampler. The model checks any that it is asked to rank.
    pub fn member(&mut self, spec: &Spec) -> Vec<i32> {
        spec.open().sampler(self.0.random(), 0).unwrap().draw().unwrap()
    }

    /// A tree on two vertices or more that owes nothing to the library.
    pub fn tree(&mut self, n: usize) -> Vec<i32> {
        trees::theta(&Vec::from_iter((2..n).map(|_| self.below(n) as i32)))
    }

    /// Gives each label one slot and scatters the rest. This favours blocks of even size: a
    /// partition comes up in proportion to the product of its sizes.
    pub fn scattered(&mut self, mut slots: Vec<i32>, length: usize) -> Vec<i32> {
        let labels = slots.len();
        while slots.len() < length {
            slots.push(slots[self.below(labels)]);
        }
        self.shuffled(slots)
    }

    /// The same member in another spelling.
    pub fn respelt(&mut self, spec: &Spec, member: &[i32]) -> Vec<i32> {
        let mut spelt = match spec.labelled_shape() {
            Shape::UnrootedTree => trees::rerooted(member, self.below(member.len()) as i32),
            Shape::RootedForest => member.to_vec(),
            Shape::RootedPhylogeny => self.renumbered(member),
            Shape::UnrootedPhylogeny => {
                let root = self.shuffled(trees::path_up(member, spec.n() as i32 - 1))[0];
                self.renumbered(&trees::rerooted(member, root))
            }
            Shape::Subset => self.shuffled(member.to_vec()),
            Shape::SetPartition => {
                let stride = [1, i32::MAX / member.len().max(1) as i32][member.len() % 2];
                let names = self.shuffled(0..member.len() as i32);
                member.iter().map(|&block| names[block as usize] * stride).collect()
            }
            _ => member.to_vec(),
        };
        match spec.shape().labelling() {
            Labelling::Labelled => {}
            Labelling::Unlabelled => {
                let labels = self.shuffled(0..spec.n() as i32).into_iter();
                spelt = relabelled(
                    &spelt,
                    &Vec::from_iter(labels.chain(spec.n() as i32..spelt.len() as i32)),
                );
            }
            Labelling::Ordered => {
                // Siblings share a key, so a stable sort keeps their order.
                let keys = self.shuffled(0..=spelt.len());
                let mut order = Vec::from_iter(0..spelt.len());
                order.sort_by_key(|&vertex| keys[(spelt[vertex] + 1) as usize]);
                let mut labels = vec![0; spelt.len()];
                order.into_iter().zip(0..).for_each(|(vertex, label)| labels[vertex] = label);
                spelt = relabelled(&spelt, &labels);
            }
        }
        for root in spelt.iter_mut().filter(|entry| **entry < 0) {
            *root = [-1, -9999, i32::MIN][self.below(3)];
        }
        spelt
    }

    /// A phylogeny with its inner vertices in another order.
    fn renumbered(&mut self, parents: &[i32]) -> Vec<i32> {
        let (n, length) = (parents.len().div_ceil(2) as i32, parents.len() as i32);
        relabelled(parents, &Vec::from_iter((0..n).chain(self.shuffled(n..length))))
    }
}

fn relabelled(parents: &[i32], labels: &[i32]) -> Vec<i32> {
    let mut relabelled = vec![-1; parents.len()];
    for [vertex, parent] in trees::edges(parents) {
        relabelled[labels[vertex as usize] as usize] = labels[parent as usize];
    }
    relabelled
}
