//! Opening a family, by its definition or by a constructor for each.

use std::str::FromStr;

use super::Family;
use super::definition::{Definition, Value};
use crate::error::{Error, Result};
use crate::work::memory;

use Value::Number;

fn open<const N: usize>(name: &str, keys: [(&str, Value); N]) -> Result<Family> {
    Definition::of(name, keys)?.open()
}

/// The family with `n`, perhaps `roots`, and a list.
fn with_list(
    name: &str,
    n: usize,
    roots: Option<usize>,
    key: &str,
    list: &[i32],
) -> Result<Family> {
    let mut definition = Definition::of(name, [("n", Number(n))])?;
    roots.map_or(Ok(()), |roots| definition.set("roots", Number(roots)))?;
    definition.set(key, Value::List(memory::collected(list.iter().copied())?))?;
    definition.open()
}

fn phylogenies(name: &str, n: usize, binary: bool) -> Result<Family> {
    if binary {
        open(name, [("n", Number(n)), ("binary", Value::Flag)])
    } else {
        open(name, [("n", Number(n))])
    }
}

impl Definition {
    /// The family.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if a value is missing or out of range, or if keys do not go together.
    pub fn open(mut self) -> Result<Family> {
        let (length, members) = self.build()?;
        Ok(Family::new(self, length, members))
    }
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(definition: &str) -> Result<Family> {
        Family::open(definition)
    }
}

/// Well-formed parameters that nothing meets give an empty family, not an error. A tree family with
/// no vertices is `InvalidArgument`, and a size past [`MAX_SIZE`](crate::MAX_SIZE) is `TooLarge`.
impl Family {
    /// The family that a [definition](crate::definition) names.
    ///
    /// ```
    /// let family = treerank::Family::open("forests n=6 roots=2 leaf_count=3")?;
    /// assert_eq!(family.unrank(1386u32)?, [3, -1, 3, -1, 1, 0]);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidArgument` for a bad definition, with the word at fault and the valid choices.
    pub fn open(definition: &str) -> Result<Family> {
        Definition::parse(definition)?.open()
    }

    /// All trees on `n` vertices, ordered by their code as a number in base n.
    pub fn trees(n: usize) -> Result<Family> {
        open("trees", [("n", Number(n))])
    }

    /// The trees on `n` vertices with `k` leaves, in Remmel and Williamson's order. A leaf has
    /// degree 1, and may be the root.
    pub fn trees_with_leaf_count(n: usize, k: usize) -> Result<Family> {
        open("trees", [("n", Number(n)), ("leaf_count", Number(k))])
    }

    /// The trees on `n` vertices with exactly these `leaves`, in Remmel and Williamson's order. A
    /// repeated leaf, or one that is no vertex, is `InvalidArgument`.
    ///
    /// ```
    /// let family = treerank::Family::trees_with_leaves(9, &[2, 4, 5, 7, 8])?;
    /// assert_eq!(family.unrank(6000u32)?, [-1, 6, 6, 0, 0, 1, 3, 3, 6]);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn trees_with_leaves(n: usize, leaves: &[i32]) -> Result<Family> {
        with_list("trees", n, None, "leaves", leaves)
    }

    /// The trees in which each vertex has the given degree. A negative one is `InvalidArgument`.
    ///
    /// ```
    /// let family = treerank::Family::trees_with_degrees(&[3, 3, 1, 2, 1, 1, 3, 1, 1])?;
    /// assert_eq!(family.count()?.to_u64(), Some(630));
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn trees_with_degrees(degrees: &[i32]) -> Result<Family> {
        with_list("trees", degrees.len(), None, "degrees", degrees)
    }

    /// The trees that have these degrees, at any vertices. A negative one is `InvalidArgument`.
    pub fn trees_with_degree_multiset(degrees: &[i32]) -> Result<Family> {
        with_list("trees", degrees.len(), None, "degree_multiset", degrees)
    }

    /// The trees on `n` vertices in which none has more than `most` neighbours.
    pub fn trees_with_max_degree(n: usize, most: usize) -> Result<Family> {
        open("trees", [("n", Number(n)), ("max_degree", Number(most))])
    }

    /// All rooted trees on `n` vertices. Here the root matters, and a leaf is a vertex with no child.
    ///
    /// ```
    /// let family = treerank::Family::rooted_trees(3)?;
    /// assert_ne!(family.rank(&[-1, 0, 1])?, family.rank(&[1, 2, -1])?);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn rooted_trees(n: usize) -> Result<Family> {
        open("rooted_trees", [("n", Number(n))])
    }

    /// The rooted trees on `n` vertices that have `k` leaves.
    pub fn rooted_trees_with_leaf_count(n: usize, k: usize) -> Result<Family> {
        open("rooted_trees", [("n", Number(n)), ("leaf_count", Number(k))])
    }

    /// The rooted trees on `n` vertices that have exactly these `leaves`.
    pub fn rooted_trees_with_leaves(n: usize, leaves: &[i32]) -> Result<Family> {
        with_list("rooted_trees", n, None, "leaves", leaves)
    }

    /// The rooted trees in which each vertex has the given number of children.
    pub fn rooted_trees_with_children(children: &[i32]) -> Result<Family> {
        with_list("rooted_trees", children.len(), None, "children", children)
    }

    /// The rooted trees that have these numbers of children, at any vertices.
    pub fn rooted_trees_with_children_multiset(children: &[i32]) -> Result<Family> {
        with_list("rooted_trees", children.len(), None, "children_multiset", children)
    }

    /// The rooted trees on `n` vertices in which no vertex has more than `most` children.
    pub fn rooted_trees_with_max_children(n: usize, most: usize) -> Result<Family> {
        open("rooted_trees", [("n", Number(n)), ("max_children", Number(most))])
    }

    /// All forests of rooted trees on `n` vertices, with any number of roots.
    pub fn forests(n: usize) -> Result<Family> {
        open("forests", [("n", Number(n))])
    }

    /// The forests on `n` vertices with so many `roots`.
    pub fn forests_with_roots(n: usize, roots: usize) -> Result<Family> {
        open("forests", [("n", Number(n)), ("roots", Number(roots))])
    }

    /// The forests on `n` vertices with so many `roots` that have `k` leaves.
    pub fn forests_with_leaf_count(n: usize, roots: usize, k: usize) -> Result<Family> {
        open("forests", [("n", Number(n)), ("roots", Number(roots)), ("leaf_count", Number(k))])
    }

    /// The forests on `n` vertices with so many `roots` that have exactly these `leaves`.
    pub fn forests_with_leaves(n: usize, roots: usize, leaves: &[i32]) -> Result<Family> {
        with_list("forests", n, Some(roots), "leaves", leaves)
    }

    /// The forests with so many `roots` in which each vertex has the given number of children.
    pub fn forests_with_children(roots: usize, children: &[i32]) -> Result<Family> {
        with_list("forests", children.len(), Some(roots), "children", children)
    }

    /// The forests with so many `roots` that have these numbers of children, at any vertices.
    pub fn forests_with_children_multiset(roots: usize, children: &[i32]) -> Result<Family> {
        with_list("forests", children.len(), Some(roots), "children_multiset", children)
    }

    /// The forests on `n` vertices with so many `roots` in which no vertex has more than `most`
    /// children.
    pub fn forests_with_max_children(n: usize, roots: usize, most: usize) -> Result<Family> {
        open(
            "forests",
            [("n", Number(n)), ("roots", Number(roots)), ("max_children", Number(most))],
        )
    }

    /// The rooted [phylogenies](crate::phylogeny) with `n` leaves. In a `binary` one, every inner
    /// vertex has two children.
    pub fn rooted_phylogenies(n: usize, binary: bool) -> Result<Family> {
        phylogenies("rooted_phylogenies", n, binary)
    }

    /// The unrooted [phylogenies](crate::phylogeny) with `n` leaves. In a `binary` one, every inner
    /// vertex has three neighbours.
    pub fn unrooted_phylogenies(n: usize, binary: bool) -> Result<Family> {
        phylogenies("unrooted_phylogenies", n, binary)
    }

    /// The trees on `n` vertices that use only these `edges`, in lexicographic order of their parent
    /// arrays. Loops and repeats are ignored, and an end that is no vertex is `InvalidArgument`.
    pub fn spanning_trees(n: usize, edges: &[[i32; 2]]) -> Result<Family> {
        open(
            "spanning_trees",
            [("n", Number(n)), ("edges", Value::Edges(memory::collected(edges.iter().copied())?))],
        )
    }

    /// The subsets of the numbers 0 to n - 1 with `k` members, in colexicographic order. An object is the members:
    /// accepted in any order, and written in increasing order.
    pub fn subsets(n: usize, k: usize) -> Result<Family> {
        open("subsets", [("n", Number(n)), ("k", Number(k))])
    }

    /// The permutations of the numbers 0 to n - 1, in lexicographic order.
    pub fn permutations(n: usize) -> Result<Family> {
        open("permutations", [("n", Number(n))])
    }

    /// The partitions of `n` items into `k` blocks, in lexicographic order. An object is each item's
    /// block: accepted with any non-negative labels, and written with blocks numbered by first use.
    ///
    /// ```
    /// let family = treerank::Family::set_partitions(8, 4)?;
    /// assert_eq!(family.rank(&[7, 5, 7, 9, 7, 0, 5, 9])?.to_u64(), Some(487));
    /// assert_eq!(family.unrank(487u32)?, [0, 1, 0, 2, 0, 3, 1, 2]);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn set_partitions(n: usize, k: usize) -> Result<Family> {
        open("set_partitions", [("n", Number(n)), ("k", Number(k))])
    }
}
