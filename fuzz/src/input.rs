//! Turns the fuzzer's bytes into families, objects, ranks and settings.

use libfuzzer_sys::arbitrary::unstructured::Int;
use libfuzzer_sys::arbitrary::{Arbitrary, Unstructured};
use num_bigint::BigUint;
use treerank::{DEFAULT_MEMORY_LIMIT, MAX_SIZE};

use crate::support::model::Model;
use crate::support::spec::Spec;
use crate::support::{distinct, trees};

/// Once the bytes run out, every choice is the smallest and nothing rare happens.
pub struct Input<'a>(Unstructured<'a>);

impl<'a> Input<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(Unstructured::new(bytes))
    }

    pub fn is_spent(&self) -> bool {
        self.0.is_empty()
    }

    pub fn any<T: Arbitrary<'a> + Default>(&mut self) -> T {
        self.0.arbitrary().unwrap_or_default()
    }

    pub fn up_to<T: Int>(&mut self, most: T) -> T {
        self.0.int_in_range(T::ZERO..=most).unwrap_or(T::ZERO)
    }

    pub fn one_in(&mut self, cases: u8) -> bool {
        self.up_to(cases - 1) == cases - 1
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.up_to(choices.len() - 1)]
    }

    pub fn bytes(&mut self, length: usize) -> Vec<u8> {
        (0..length).map(|_| self.any()).collect()
    }

    /// A size up to `most`, and more often than not a far smaller one.
    pub fn size(&mut self, most: usize) -> usize {
        let most = most >> self.up_to(4u8);
        self.up_to(most)
    }

    /// `right` most of the time, and otherwise another size that is small enough to allocate.
    pub fn near(&mut self, right: usize) -> usize {
        if self.one_in(8) { self.up_to(right + 20) } else { right }
    }

    /// A label below `n` most of the time.
    pub fn label(&mut self, n: usize) -> i32 {
        match self.up_to(31u8) {
            31 => self.any(),
            30 => self.pick(&[-1, n as i32, i32::MIN, i32::MAX]),
            _ => self.up_to(n.saturating_sub(1)) as i32,
        }
    }

    pub fn labels(&mut self, length: usize, n: usize) -> Vec<i32> {
        (0..length).map(|_| self.label(n)).collect()
    }

    pub fn memory_limit(&mut self) -> usize {
        match self.up_to(7u8) {
            0 => DEFAULT_MEMORY_LIMIT,
            1 => self.pick(&[0, usize::MAX]),
            _ => (256 + self.up_to(255usize)) << self.up_to(14u8),
        }
    }

    /// A family with well-formed parameters and up to `most` items, or subsets of a larger set.
    pub fn spec(&mut self, most: usize) -> Spec {
        let (kind, n) = (self.up_to(8u8), self.size(most));
        let (vertices, k) = (n.max(1), self.up_to(n + 1));
        match kind {
            0 => Spec::Partitions(n, k),
            1 => Spec::LeafCount(vertices, k),
            2 => Spec::Leaves(vertices, distinct(&self.member(&Spec::Subsets(n, k.min(n))))),
            3 => Spec::Trees(vertices),
            4 => Spec::Degrees(self.degrees(vertices, k)),
            5 => Spec::DegreeMultiset(self.degrees(vertices, k)),
            6 => Spec::Subsets(n, k),
            7 => Spec::Subsets(self.up_to(MAX_SIZE) >> self.up_to(20u8), k / 4),
            _ => Spec::Permutations(n),
        }
    }

    /// The degrees of a tree with about `leaves` leaves, or now and then of no tree.
    fn degrees(&mut self, n: usize, leaves: usize) -> Vec<i32> {
        let leaves = leaves.min(n - 1).max(2);
        let mut degrees = match n {
            1 => vec![0],
            _ => trees::degrees(&self.member(&Spec::LeafCount(n, leaves))),
        };
        // Moving edge ends from one vertex to another keeps the sum.
        for _ in 0..self.up_to(3u8) {
            let (from, to) = (self.up_to(n - 1), self.up_to(n - 1));
            let moved = self.up_to(degrees[from] - i32::from(degrees[from] > 1));
            degrees[from] -= moved;
            degrees[to] += moved;
        }
        if self.one_in(16) {
            degrees[0] = self.up_to(i32::MAX);
        }
        degrees
    }

    /// A member, or zeros if there is none. A seed stands for many bytes of input.
    pub fn member(&mut self, spec: &Spec) -> Vec<i32> {
        let drawn = spec.open().sampler(self.any::<u16>().into(), 0).and_then(|mut s| s.draw());
        drawn.unwrap_or_else(|_| vec![0; spec.length()])
    }

    /// A member in any spelling, one with a few faults, or any array of the right length.
    pub fn object(&mut self, spec: &Spec) -> Vec<i32> {
        let length = spec.length();
        if self.one_in(8) {
            return self.labels(length, length);
        }
        let mut object = self.member(spec);
        if length == 0 {
            return object;
        }
        match spec {
            Spec::Subsets(..) | Spec::Permutations(_) => object.rotate_left(self.up_to(length)),
            Spec::Partitions(..) => {
                let mask = self.label(length);
                object.iter_mut().for_each(|label| *label ^= mask);
            }
            _ if trees::is_tree(&object) => {
                object = trees::rerooted(&object, self.up_to(length - 1) as i32);
            }
            _ => {}
        }
        if self.one_in(16) {
            object.iter_mut().for_each(|label| *label = label.wrapping_add(1));
        }
        while self.one_in(4) {
            object[self.up_to(length - 1)] = self.label(length);
        }
        object
    }

    /// A rank in a family that has members: most often at or beside a boundary.
    pub fn rank(&mut self, model: &Model) -> BigUint {
        let last = &model.count - 1u32;
        match self.up_to(7u8) {
            0 => BigUint::from(self.any::<u8>()).min(last),
            1 => &last - BigUint::from(self.any::<u8>()).min(last.clone()),
            2 => (BigUint::from_bytes_be(&self.bytes(16)) * &model.count) >> 128u32,
            3 => ((BigUint::ONE << self.up_to(last.bits())) - self.up_to(1u8)).min(last),
            _ => {
                let member = self.member(&model.spec);
                let mut ranks = model.boundary(&member, self.size(model.choices()));
                ranks.swap_remove(self.up_to(ranks.len() - 1))
            }
        }
    }

    /// A rank that is now and then not below the count.
    pub fn any_rank(&mut self, model: &Model) -> BigUint {
        if model.count == BigUint::ZERO || self.one_in(8) {
            &model.count + self.up_to(2u8)
        } else {
            self.rank(model)
        }
    }
}
