//! Every kind of family in the library's table. A kind is a name with some of its keys and no
//! values, such as "forests roots leaves".

use treerank::definition::{Form, Key, Role, Row, TABLE};

use super::model::Model;
use super::random::Random;
use super::spec::Spec;
use super::{listed, listed_edges, trees};

/// Each row with the keys that it requires, with one optional key after another, and then with each condition.
pub fn every_kind() -> Vec<String> {
    let kinds_of = |row: &'static Row| {
        let is_made = |key: &&Key| key.name != "n";
        let keys = |role| row.keys.iter().filter(is_made).filter(move |key| key.role == role);
        let with =
            |stem: &str, role| keys(role).fold(stem.to_owned(), |kind, key| kind + " " + key.name);
        let mut kinds = vec![with(row.name, Role::Required)];
        let extended =
            |kinds: &[String], key: &Key| format!("{} {}", kinds[kinds.len() - 1], key.name);
        keys(Role::Optional).for_each(|key| kinds.push(extended(&kinds, key)));
        let conditions = Vec::from_iter(keys(Role::Condition).map(|key| extended(&kinds, key)));
        [kinds, conditions].concat()
    };
    TABLE.iter().flat_map(kinds_of).collect()
}

/// The table of an unlabelled family grows quickly, and with a leaf count as n⁴.
fn largest_quick_size(kind: &str) -> usize {
    match kind.starts_with("unlabelled") {
        true if kind.ends_with("leaf_count") => 40,
        true => 120,
        false => usize::MAX,
    }
}

impl Random {
    /// A family of each kind, as `family` makes it, but no larger than is quick to rank.
    pub fn every_family(&mut self, n: usize, k: usize) -> Vec<Spec> {
        let family = |kind: &String| match largest_quick_size(kind) {
            size if size < n => self.family(kind, size, (k * size / n).max(3)),
            _ => self.family(kind, n, k),
        };
        every_kind().iter().map(family).collect()
    }

    /// The models of those of `every_family` that are within the model's reach.
    pub fn every_model(&mut self, n: usize, k: usize) -> impl Iterator<Item = Model> + use<> {
        self.every_family(n, k).into_iter().filter(Model::reaches).map(|spec| Model::new(&spec))
    }

    /// A family that has members, on `n` items, with `k` leaves, members, blocks or spare edges, for
    /// 2 ≤ k < n. Its bound and its number of roots also follow from k.
    pub fn family(&mut self, kind: &str, n: usize, k: usize) -> Spec {
        let words = Vec::from_iter(kind.split(' '));
        let row = TABLE.iter().find(|row| row.name == words[0]).expect(kind);
        let leaf_degree = i32::from(!row.shape.is_rooted());
        let roots = if words.contains(&"roots") { 2 + (k - 2) / 3 } else { 1 };
        let mut degrees = vec![leaf_degree; n];
        let inner = self.shuffled(0..n as i32).split_off(k);
        let word = self.scattered(inner, n - roots - leaf_degree as usize);
        word.iter().for_each(|&vertex| degrees[vertex as usize] += 1);

        let mut text = format!("{} n={n}", row.name);
        for &name in &words[1..] {
            let value = match row.keys.iter().find(|key| key.name == name).expect(kind).form {
                Form::Flag => String::new(),
                Form::Number if name == "roots" => format!("={roots}"),
                Form::Number if name.starts_with("max_") => {
                    format!("={}", leaf_degree as usize + 2 + k % 3)
                }
                Form::Number => format!("={k}"),
                Form::Vertices => format!("={}", listed(&trees::places_of(leaf_degree, &degrees))),
                Form::PerVertex | Form::Multiset => format!("={}", listed(&degrees)),
                Form::Edges => format!("={}", listed_edges(&self.graph(n, k))),
                Form::Phylogeny => format!("={}", self.constraint(n, 4 + k % 2)),
                other => panic!("the tests cannot make a value of the form {other:?}"),
            };
            text += &format!(" {name}{value}");
        }
        Spec::new(text)
    }

    /// A chain of forks on shuffled leaves, each of which adds so many `leaves`.
    pub fn constraint(&mut self, n: usize, leaves: usize) -> String {
        let order = self.shuffled(0..n as i32);
        let forks = Vec::from_iter(order.chunks(leaves).map(listed));
        format!("{}{})", "(".repeat(forks.len()), forks.join("),"))
    }

    /// A path through the vertices in a random order, and about `spare` short cuts along it.
    fn graph(&mut self, n: usize, spare: usize) -> Vec<[i32; 2]> {
        let order = self.shuffled(0..n as i32);
        let mut edges = Vec::from_iter(order.windows(2).map(|pair| [pair[0], pair[1]]));
        for start in self.shuffled(0..n - 2).into_iter().take(spare) {
            edges.push([order[start], order[(start + 2 + self.below(4)).min(n - 1)]]);
        }
        edges
    }
}
