//! Turns the fuzzer's bytes into any family of the library's table, and into objects for it.

use treerank::definition::{Form, Key, Role, Row, TABLE};
use treerank::{Labelling, MAX_SIZE, Shape};

use crate::input::Input;
use crate::support::model::Model;
use crate::support::random::Random;
use crate::support::spec::Spec;
use crate::support::{distinct, listed, listed_edges};

impl Input<'_> {
    pub fn row(&mut self) -> &'static Row {
        &TABLE[self.up_to(TABLE.len() - 1)]
    }

    /// The model of a family with up to `most` items, or as many as it is quick for.
    pub fn model(&mut self, mut most: usize) -> Model {
        let row = self.row();
        let keys = self.keys(row);
        loop {
            let n = self.size(most);
            let spec = self.spec_with(row, &keys, n);
            if Model::reaches(&spec) {
                return Model::new(&spec);
            }
            most = n / 4;
        }
    }

    /// A well-formed definition with up to `most` items, or of subsets of a larger set.
    pub fn spec(&mut self, most: usize) -> Spec {
        // An unlabelled family draws from a table, which with a leaf count grows as n⁴.
        let row = self.row();
        let is_unlabelled = row.shape.labelling() == Labelling::Unlabelled;
        let n = self.size(if is_unlabelled { most.min(40) } else { most });
        let keys = self.keys(row);
        self.spec_with(row, &keys, n)
    }

    /// Keys besides `n` that go together. A condition may need the optional ones.
    pub fn keys(&mut self, row: &'static Row) -> Vec<&'static Key> {
        let with = |role| row.keys.iter().filter(move |key| key.role == role && key.name != "n");
        let condition = with(Role::Condition).nth(self.up_to(with(Role::Condition).count()));
        let optional = with(Role::Optional).filter(|_| condition.is_some() || self.any());
        with(Role::Required).chain(optional).chain(condition).collect()
    }

    fn spec_with(&mut self, row: &Row, keys: &[&Key], size: usize) -> Spec {
        let (n, most) = match row.shape {
            Shape::Subset if self.any() => (self.up_to(MAX_SIZE) >> self.up_to(20u8), size / 4),
            Shape::Subset | Shape::Permutation | Shape::SetPartition => (size, size + 1),
            _ => (size.max(1), size + 1),
        };
        let (mut text, mut roots) = (format!("{} n={n}", row.name), 1);
        for key in keys {
            let value = match key.form {
                Form::Flag => {
                    text += &format!(" {}", key.name);
                    continue;
                }
                Form::Number => {
                    let number = self.size(most);
                    roots = if key.name == "roots" { number } else { roots };
                    number.to_string()
                }
                Form::Vertices => listed(&distinct(&self.vertices(n, n))),
                Form::PerVertex | Form::Multiset => listed(&self.degrees(row.shape, n, roots)),
                Form::Edges => listed_edges(&self.graph(n)),
                Form::Phylogeny => self.random().constraint(n, 1 + self.up_to(n.min(8))),
                other => panic!("the fuzzers lack the form {other:?}"),
            };
            text += &format!(" {}={value}", key.name);
        }
        Spec::new(text)
    }

    /// A seed stands for many bytes of input.
    fn random(&mut self) -> Random {
        Random::new(self.any::<u16>().into())
    }

    /// Up to twice `most` vertices, with repeats.
    fn vertices(&mut self, most: usize, n: usize) -> Vec<i32> {
        let mut random = self.random();
        (0..self.up_to(2 * most)).map(|_| random.below(n) as i32).collect()
    }

    /// The degrees of a tree or the children of a forest, or now and then of none.
    fn degrees(&mut self, shape: Shape, n: usize, roots: usize) -> Vec<i32> {
        let least = usize::from(!shape.is_rooted() && n > 1);
        let (mut degrees, mut random) = (vec![least as i32; n], self.random());
        let inner = random.shuffled(0..n).split_off(self.up_to(n - 1));
        (roots + least..n).for_each(|_| degrees[inner[random.below(inner.len())]] += 1);
        if self.one_in(16) {
            degrees[0] = self.up_to(i32::MAX);
        }
        degrees
    }

    /// Mostly a tree and more edges, loops and repeats among them. Without the tree it may be in pieces.
    fn graph(&mut self, n: usize) -> Vec<[i32; 2]> {
        let most = self.size(n * n / 2);
        let mut edges = self.vertices(most, n).as_chunks().0.to_vec();
        if n > 1 && !self.one_in(8) {
            edges.extend(crate::support::trees::edges(&self.random().tree(n)));
        }
        edges
    }

    /// A member, or zeros if there is none.
    pub fn member(&mut self, spec: &Spec) -> Vec<i32> {
        if spec.open().is_empty() { vec![0; spec.length()] } else { self.random().member(spec) }
    }

    /// A member in any spelling, one with a few faults, or any array of the right length.
    pub fn object(&mut self, spec: &Spec) -> Vec<i32> {
        let length = spec.length();
        if length == 0 || self.one_in(8) || spec.open().is_empty() {
            return self.labels(length, length);
        }
        let mut object = self.member(spec);
        if length > 3 {
            object = self.random().respelt(spec, &object);
        }
        if self.one_in(16) {
            object.iter_mut().for_each(|label| *label = label.wrapping_add(1));
        }
        while self.one_in(4) {
            object[self.up_to(length - 1)] = self.label(length);
        }
        object
    }
}
