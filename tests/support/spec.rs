//! A family's definition, and what it takes to be a member.

use std::fmt;
use std::sync::Arc;

use treerank::definition::{Definition, Value};
use treerank::{ErrorKind, Family, Labelling, Layout, MAX_SIZE, Shape};

use super::{by_first_use, distinct, listed, phylogenies, sorted, trees, unlabelled};

/// The `Spec` of the definition that `format!` would make.
macro_rules! spec {
    ($($definition:tt)+) => {
        $crate::support::spec::Spec::new(format!($($definition)+))
    };
}

pub(crate) use spec;

/// A whole and well-formed definition.
#[derive(Clone)]
pub struct Spec {
    pub text: String,
    definition: Arc<Definition>,
}

/// What a family of trees or forests asks of the vertices' degrees, or their numbers of children.
#[derive(Clone, Copy)]
pub enum Condition<'a> {
    None,
    LeafCount(usize),
    Leaves(&'a [i32]),
    Each(&'a [i32]),
    Multiset(&'a [i32]),
    AtMost(usize),
}

impl Spec {
    #[track_caller]
    pub fn new(text: String) -> Spec {
        let definition = Definition::parse(&text).expect(&text);
        Spec { text, definition: Arc::new(definition) }
    }

    /// The five families of release 1.0 that hold this tree.
    pub fn around(tree: &[i32]) -> [Spec; 5] {
        let (n, leaves, degrees) = (tree.len(), trees::leaves(tree), trees::degrees(tree));
        [
            spec!("trees n={n}"),
            spec!("trees n={n} leaf_count={}", leaves.len()),
            spec!("trees n={n} leaves={}", listed(&leaves)),
            spec!("trees n={n} degrees={}", listed(&degrees)),
            spec!("trees n={n} degree_multiset={}", listed(&sorted(&degrees))),
        ]
    }

    #[track_caller]
    pub fn open(&self) -> Family {
        Family::open(&self.text).unwrap_or_else(|error| panic!("{self:?}: {error}"))
    }

    pub fn open_with(&self, memory_limit: usize, threads: usize) -> Family {
        let mut family = self.open();
        family.set_memory_limit(memory_limit);
        family.set_threads(threads);
        family
    }

    /// The family under the least memory limit that the library says would do for ranking.
    pub fn open_tight(&self, threads: usize) -> (Family, usize) {
        let refusal = self.open_with(0, 1).unrank(0u8).err();
        let limit = refusal.map_or(0, |error| error.memory_needed().expect(&self.text));
        (self.open_with(limit, threads), limit)
    }

    pub fn shape(&self) -> Shape {
        self.definition.row().shape
    }

    /// The shape whose arrays and conditions this family shares, and adds only its order to.
    pub fn labelled_shape(&self) -> Shape {
        match self.shape() {
            Shape::UnlabelledTree => Shape::UnrootedTree,
            Shape::UnlabelledRootedTree | Shape::OrderedTree => Shape::RootedForest,
            Shape::UnlabelledRootedPhylogeny => Shape::RootedPhylogeny,
            Shape::UnlabelledUnrootedPhylogeny => Shape::UnrootedPhylogeny,
            labelled => labelled,
        }
    }

    pub fn unlabelled_rules(&self) -> unlabelled::Rules {
        unlabelled::Rules {
            n: self.n(),
            is_phylogeny: self.shape().layout() == Layout::Phylogeny,
            is_rooted: self.shape().is_rooted(),
            has_leaf_count: self.has("leaf_count"),
        }
    }

    /// Whether the sampler needs the table of ranks.
    pub fn draws_by_unranking(&self) -> bool {
        let is_large_tree = self.shape().layout() == Layout::Parents && self.n() >= 400;
        let has_sampler = is_large_tree && matches!(self.condition(), Condition::None);
        self.shape().labelling() == Labelling::Unlabelled && !has_sampler
    }

    pub fn n(&self) -> usize {
        self.definition.n().expect("the definition is whole")
    }

    pub fn has(&self, key: &str) -> bool {
        self.definition.get(key).is_some()
    }

    pub fn number(&self, key: &str) -> Option<usize> {
        match self.definition.get(key)? {
            Value::Number(number) => Some(*number),
            _ => panic!("{key} is no number"),
        }
    }

    pub fn list(&self, key: &str) -> Option<&[i32]> {
        match self.definition.get(key)? {
            Value::List(list) => Some(list),
            _ => panic!("{key} is no list"),
        }
    }

    pub fn edges(&self) -> Option<&[[i32; 2]]> {
        match self.definition.get("edges")? {
            Value::Edges(edges) => Some(edges),
            _ => panic!("edges are no edges"),
        }
    }

    /// In canonical form.
    pub fn constraint(&self) -> Option<&[i32]> {
        match self.definition.get("constraint")? {
            Value::Phylogeny(tree) => Some(tree),
            _ => panic!("a constraint is a phylogeny"),
        }
    }

    /// The number of roots, in a rooted family that fixes it.
    pub fn roots(&self) -> Option<usize> {
        let is_forest = self.labelled_shape() == Shape::RootedForest;
        self.number("roots").or((is_forest && self.definition.row().name != "forests").then_some(1))
    }

    pub fn condition(&self) -> Condition<'_> {
        let [each, multiset, most] = match self.labelled_shape() {
            Shape::UnrootedTree => ["degrees", "degree_multiset", "max_degree"],
            _ => ["children", "children_multiset", "max_children"],
        };
        (self.number("leaf_count").map(Condition::LeafCount))
            .or(self.list("leaves").map(Condition::Leaves))
            .or(self.list(each).map(Condition::Each))
            .or(self.list(multiset).map(Condition::Multiset))
            .or(self.number(most).map(Condition::AtMost))
            .unwrap_or(Condition::None)
    }

    /// A leaf's degree, or its number of children.
    pub fn leaf_degree(&self) -> i32 {
        i32::from(self.labelled_shape() == Shape::UnrootedTree)
    }

    pub fn length(&self) -> usize {
        match self.labelled_shape() {
            Shape::Subset => self.number("k").unwrap(),
            Shape::RootedPhylogeny | Shape::UnrootedPhylogeny => 2 * self.n() - 1,
            _ => self.n(),
        }
    }

    /// The one spelling of `object` that the library writes, or the error that it earns.
    pub fn written(&self, object: &[i32]) -> Result<Vec<i32>, ErrorKind> {
        if object.len() != self.length() {
            return Err(ErrorKind::InvalidArgument);
        }
        let written = self.well_formed(object).ok_or(ErrorKind::Malformed)?;
        let rules = self.unlabelled_rules();
        match self.shape().labelling() {
            _ if !self.holds(&written) => Err(ErrorKind::NotInFamily),
            Labelling::Labelled => Ok(written),
            Labelling::Unlabelled => Ok(rules.written(&rules.read(&written))),
            Labelling::Ordered => Ok(unlabelled::in_preorder(&written)),
        }
    }

    /// The written spelling, if `object` has the family's shape.
    fn well_formed(&self, object: &[i32]) -> Option<Vec<i32>> {
        let is_set_below = |n: usize| {
            distinct(object).len() == object.len()
                && object.iter().all(|label| (0..n as i32).contains(label))
        };
        match self.labelled_shape() {
            Shape::UnrootedTree => trees::is_tree(object).then(|| trees::rerooted(object, 0)),
            Shape::RootedForest => trees::is_forest(object)
                .then(|| object.iter().map(|&parent| parent.max(-1)).collect()),
            Shape::RootedPhylogeny => phylogenies::written(object, true),
            Shape::UnrootedPhylogeny => phylogenies::written(object, false),
            // No k labels are below a smaller n, so there any set counts as well formed.
            Shape::Subset if object.len() > self.n() => {
                is_set_below(MAX_SIZE).then(|| sorted(object))
            }
            Shape::Subset => is_set_below(self.n()).then(|| sorted(object)),
            Shape::Permutation => is_set_below(self.n()).then(|| object.to_vec()),
            Shape::SetPartition => {
                object.iter().all(|&label| label >= 0).then(|| by_first_use(object))
            }
            other => panic!("the model lacks the shape {other:?}"),
        }
    }

    fn holds(&self, written: &[i32]) -> bool {
        match self.labelled_shape() {
            Shape::UnrootedTree => match self.edges() {
                Some(graph) => trees::edges(written)
                    .iter()
                    .all(|&[u, v]| graph.contains(&[u, v]) || graph.contains(&[v, u])),
                None => self.allows(&trees::degrees(written)),
            },
            Shape::RootedForest => {
                self.roots().is_none_or(|roots| trees::roots(written) == roots)
                    && self.allows(&trees::children(written))
            }
            Shape::RootedPhylogeny | Shape::UnrootedPhylogeny => {
                let is_resolved = |constraint| {
                    let clades = sorted(&phylogenies::clades(written));
                    let has =
                        |clade: &Vec<i32>| clade.is_empty() || clades.binary_search(clade).is_ok();
                    phylogenies::clades(constraint).iter().all(has)
                };
                (!self.has("binary") || trees::children(written).iter().all(|&count| count <= 2))
                    && self.constraint().is_none_or(is_resolved)
            }
            Shape::Subset => written.len() <= self.n(),
            Shape::SetPartition => Some(distinct(written).len()) == self.number("k"),
            _ => true,
        }
    }

    fn allows(&self, degrees: &[i32]) -> bool {
        let leaves = || trees::places_of(self.leaf_degree(), degrees);
        match self.condition() {
            Condition::None => true,
            Condition::LeafCount(k) => leaves().len() == k,
            Condition::Leaves(given) => leaves() == sorted(given),
            Condition::Each(given) => degrees == given,
            Condition::Multiset(given) => sorted(degrees) == sorted(given),
            Condition::AtMost(most) => degrees.iter().all(|&degree| degree as usize <= most),
        }
    }
}

impl fmt::Debug for Spec {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "`{:.200}`", self.text)
    }
}
