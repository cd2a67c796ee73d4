//! The table of families. The bindings, the command, the fuzzers and the tests all work from it.

use super::key::Reader;
use super::{Definition, Entry, Form, Key, Role, Value, read_off};
use crate::Shape;
use crate::error::{Result, error};
use crate::kinds::coded::{self, Condition};
use crate::kinds::sets::{partitions, permutations, subsets};
use crate::kinds::{Members, ordered, phylogenies, spanning, unlabelled};
use crate::shape::tree::Coding;

/// One family's name, and all that goes with it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Row {
    /// The first word of a definition.
    pub name: &'static str,
    /// What the members are, in a few words.
    pub summary: &'static str,
    /// How to read a member's array.
    pub shape: Shape,
    /// In the order in which they are written, `n` first.
    pub keys: &'static [Key],
    /// Small definitions in their written form. Every key occurs in one.
    pub examples: &'static [&'static str],
    /// Takes a complete definition, and its n.
    pub(super) members: fn(&Definition, usize) -> Result<Members>,
}

const fn key(name: &'static str, form: Form, role: Role, reader: Option<Reader>) -> Key {
    Key { name, form, role, reader }
}

const fn condition(name: &'static str, form: Form, reader: Option<Reader>) -> Key {
    key(name, form, Role::Condition, reader)
}

const N: Key = key("n", Form::Number, Role::Required, Some(read_off::n));
const MEMBERS: Key = key("k", Form::Number, Role::Required, Some(read_off::members));
const BLOCKS: Key = key("k", Form::Number, Role::Required, Some(read_off::blocks));
const ROOTS: Key = key("roots", Form::Number, Role::Optional, Some(read_off::roots));
const LEAF_COUNT: Key = condition("leaf_count", Form::Number, Some(read_off::leaf_count));
const LEAVES: Key = condition("leaves", Form::Vertices, Some(read_off::leaves));
const DEGREES: Key = condition("degrees", Form::PerVertex, Some(read_off::valences));
const DEGREE_MULTISET: Key = condition("degree_multiset", Form::Multiset, Some(read_off::valences));
const MAX_DEGREE: Key = condition("max_degree", Form::Number, None);
const CHILDREN: Key = condition("children", Form::PerVertex, Some(read_off::valences));
const CHILDREN_MULTISET: Key =
    condition("children_multiset", Form::Multiset, Some(read_off::valences));
const MAX_CHILDREN: Key = condition("max_children", Form::Number, None);
const BINARY: Key = key("binary", Form::Flag, Role::Optional, None);
const CONSTRAINT: Key = key("constraint", Form::Phylogeny, Role::Optional, None);

/// Every family.
pub static TABLE: &[Row] = &[
    Row {
        name: "trees",
        summary: "unrooted trees on n labelled vertices",
        shape: Shape::UnrootedTree,
        keys: &[N, LEAF_COUNT, LEAVES, DEGREES, DEGREE_MULTISET, MAX_DEGREE],
        examples: &[
            "trees n=6 leaf_count=3",
            "trees n=5",
            "trees n=7 leaves=2,4,5",
            "trees n=7 degrees=3,2,1,2,1^2,2",
            "trees n=6 degree_multiset=1^3,2^2,3",
            "trees n=6 max_degree=3",
        ],
        members: |definition, n| coded::members(Coding::Unrooted { n }, definition.condition()),
    },
    Row {
        name: "rooted_trees",
        summary: "rooted trees on n labelled vertices",
        shape: Shape::RootedForest,
        keys: &[N, LEAF_COUNT, LEAVES, CHILDREN, CHILDREN_MULTISET, MAX_CHILDREN],
        examples: &[
            "rooted_trees n=5 max_children=2",
            "rooted_trees n=5",
            "rooted_trees n=5 leaf_count=2",
            "rooted_trees n=6 leaves=1,4,5",
            "rooted_trees n=6 children=2,0,1,2,0^2",
            "rooted_trees n=5 children_multiset=0^2,1^2,2",
        ],
        members: Definition::rooted_trees,
    },
    Row {
        name: "forests",
        summary: "forests of rooted trees on n labelled vertices",
        shape: Shape::RootedForest,
        keys: &[N, ROOTS, LEAF_COUNT, LEAVES, CHILDREN, CHILDREN_MULTISET, MAX_CHILDREN],
        examples: &[
            "forests n=5 roots=2 leaf_count=3",
            "forests n=5",
            "forests n=5 roots=2",
            "forests n=6 roots=2 leaves=1,4,5",
            "forests n=6 roots=2 children=2,0,1^2,0^2",
            "forests n=5 roots=2 children_multiset=0^3,1,2",
            "forests n=6 roots=3 max_children=2",
        ],
        members: |definition, n| match (definition.number("roots"), definition.condition()) {
            (Some(roots), condition) => coded::members(Coding::Forest { n, roots }, condition),
            (None, Condition::None) => coded::members(Coding::AnyForest { n }, Condition::None),
            (None, _) => Err(error!(
                InvalidArgument,
                "a condition on `forests` needs `roots` too, as in `roots=2`"
            )),
        },
    },
    Row {
        name: "spanning_trees",
        summary: "trees on n labelled vertices that use only the given edges",
        shape: Shape::UnrootedTree,
        keys: &[N, key("edges", Form::Edges, Role::Required, None)],
        examples: &["spanning_trees n=6 edges=0-1,0-3,1-2,1-4,2-5,3-4,4-5"],
        members: |definition, n| spanning::members(n, definition.edges()),
    },
    Row {
        name: "rooted_phylogenies",
        summary: "rooted trees with n labelled leaves and no labels inside",
        shape: Shape::RootedPhylogeny,
        keys: &[N, BINARY, CONSTRAINT],
        examples: &[
            "rooted_phylogenies n=5 binary",
            "rooted_phylogenies n=5",
            "rooted_phylogenies n=6 constraint=(0,(1,3,4,5),2)",
        ],
        members: Definition::phylogenies,
    },
    Row {
        name: "unrooted_phylogenies",
        summary: "unrooted trees with n labelled leaves and no labels inside",
        shape: Shape::UnrootedPhylogeny,
        keys: &[N, BINARY, CONSTRAINT],
        examples: &[
            "unrooted_phylogenies n=6 binary",
            "unrooted_phylogenies n=6",
            "unrooted_phylogenies n=7 binary constraint=(0,(1,3,5),2,4,6)",
        ],
        members: Definition::phylogenies,
    },
    Row {
        name: "subsets",
        summary: "subsets with k members of n items",
        shape: Shape::Subset,
        keys: &[N, MEMBERS],
        examples: &["subsets n=9 k=5"],
        members: |definition, n| Ok(subsets::all(n, definition.k())),
    },
    Row {
        name: "permutations",
        summary: "permutations of n items",
        shape: Shape::Permutation,
        keys: &[N],
        examples: &["permutations n=5"],
        members: |_, n| Ok(permutations::all(n)),
    },
    Row {
        name: "set_partitions",
        summary: "partitions of n items into k blocks",
        shape: Shape::SetPartition,
        keys: &[N, BLOCKS],
        examples: &["set_partitions n=8 k=4"],
        members: |definition, n| Ok(partitions::all(n, definition.k())),
    },
    Row {
        name: "unlabelled_trees",
        summary: "unrooted trees on n vertices, up to isomorphism",
        shape: Shape::UnlabelledTree,
        keys: &[N, LEAF_COUNT, MAX_DEGREE],
        examples: &[
            "unlabelled_trees n=8",
            "unlabelled_trees n=9 leaf_count=5",
            "unlabelled_trees n=10 max_degree=4",
        ],
        members: |definition, n| {
            let labelled = coded::members(Coding::Unrooted { n }, definition.condition())?;
            let [leaf_count, bound] =
                [LEAF_COUNT, MAX_DEGREE].map(|key| definition.number(key.name));
            Ok(unlabelled::trees(labelled, n, false, leaf_count, bound))
        },
    },
    Row {
        name: "unlabelled_rooted_trees",
        summary: "rooted trees on n vertices, up to isomorphism",
        shape: Shape::UnlabelledRootedTree,
        keys: &[N, LEAF_COUNT, MAX_CHILDREN],
        examples: &[
            "unlabelled_rooted_trees n=7",
            "unlabelled_rooted_trees n=8 leaf_count=4",
            "unlabelled_rooted_trees n=8 max_children=2",
        ],
        members: |definition, n| {
            let [leaf_count, bound] =
                [LEAF_COUNT, MAX_CHILDREN].map(|key| definition.number(key.name));
            Ok(unlabelled::trees(definition.rooted_trees(n)?, n, true, leaf_count, bound))
        },
    },
    Row {
        name: "unlabelled_rooted_phylogenies",
        summary: "shapes of rooted phylogenies with n leaves",
        shape: Shape::UnlabelledRootedPhylogeny,
        keys: &[N, BINARY],
        examples: &[
            "unlabelled_rooted_phylogenies n=8 binary",
            "unlabelled_rooted_phylogenies n=6",
        ],
        members: |definition, n| Ok(unlabelled::phylogenies(n, true, definition.is_binary())),
    },
    Row {
        name: "unlabelled_unrooted_phylogenies",
        summary: "shapes of unrooted phylogenies with n leaves",
        shape: Shape::UnlabelledUnrootedPhylogeny,
        keys: &[N, BINARY],
        examples: &[
            "unlabelled_unrooted_phylogenies n=10 binary",
            "unlabelled_unrooted_phylogenies n=8",
        ],
        members: |definition, n| Ok(unlabelled::phylogenies(n, false, definition.is_binary())),
    },
    Row {
        name: "ordered_trees",
        summary: "rooted trees on n unlabelled vertices, with siblings in order",
        shape: Shape::OrderedTree,
        keys: &[N, LEAF_COUNT, CHILDREN_MULTISET, MAX_CHILDREN],
        examples: &[
            "ordered_trees n=6",
            "ordered_trees n=7 leaf_count=3",
            "ordered_trees n=9 children_multiset=0^5,2^4",
            "ordered_trees n=7 max_children=2",
        ],
        members: |definition, n| {
            let [leaf_count, bound] =
                [LEAF_COUNT, MAX_CHILDREN].map(|key| definition.number(key.name));
            let multiset = definition.runs(CHILDREN_MULTISET.name);
            ordered::trees(definition.rooted_trees(n)?, n, leaf_count, bound, multiset)
        },
    },
];

impl Definition {
    /// The labelled rooted trees with this definition's condition.
    fn rooted_trees(&self, n: usize) -> Result<Members> {
        coded::members(Coding::Forest { n, roots: 1 }, self.condition())
    }

    fn runs(&self, key: &str) -> Option<&[(i32, u32)]> {
        match self.keys().find(|(known, _)| known.name == key)? {
            (_, Entry::Runs(list)) => Some(&list.runs),
            _ => None,
        }
    }

    pub(super) fn k(&self) -> usize {
        self.number("k").expect("k is required")
    }

    fn edges(&self) -> &[[i32; 2]] {
        match self.get("edges") {
            Some(Value::Edges(edges)) => edges,
            _ => &[],
        }
    }

    fn phylogenies(&self, n: usize) -> Result<Members> {
        let constraint = match self.get(CONSTRAINT.name) {
            Some(Value::Phylogeny(tree)) => Some(&tree[..]),
            _ => None,
        };
        phylogenies::members(n, self.row.shape.is_rooted(), self.is_binary(), constraint)
    }

    fn is_binary(&self) -> bool {
        self.has(BINARY.name)
    }

    /// The condition on leaves or degrees.
    fn condition(&self) -> Condition<'_> {
        let given = self
            .keys()
            .find(|(key, entry)| key.role == Role::Condition && **entry != Entry::Absent);
        match given {
            Some((key, &Entry::Given(Value::Number(count)))) if key.name == LEAF_COUNT.name => {
                Condition::LeafCount(count)
            }
            Some((_, &Entry::Given(Value::Number(bound)))) => Condition::MaxValence(bound),
            Some((_, Entry::Given(Value::List(leaves)))) => Condition::Leaves(leaves),
            Some((key, Entry::Runs(list))) if key.form == Form::PerVertex => {
                Condition::Valences(&list.runs)
            }
            Some((_, Entry::Runs(list))) => Condition::ValenceMultiset(&list.runs),
            _ => Condition::None,
        }
    }
}

impl PartialEq for Row {
    fn eq(&self, other: &Row) -> bool {
        self.name == other.name
    }
}

impl Eq for Row {}
