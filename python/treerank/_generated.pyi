# `make python-stubs` writes this file from the library's table of families. Do not edit it.
# ruff: noqa: F401 (which of these the keys need depends on the table)
from collections.abc import Iterable
from typing import SupportsIndex

from ._arrays import Integers
from ._family import Family
from ._nodes import Nodes
from ._readers import Item

__all__ = [
    "forests",
    "ordered_trees",
    "permutations",
    "rooted_phylogenies",
    "rooted_trees",
    "set_partitions",
    "subsets",
    "trees",
    "unlabeled_rooted_phylogenies",
    "unlabeled_rooted_trees",
    "unlabeled_trees",
    "unlabeled_unrooted_phylogenies",
    "unlabelled_rooted_phylogenies",
    "unlabelled_rooted_trees",
    "unlabelled_trees",
    "unlabelled_unrooted_phylogenies",
    "unrooted_phylogenies",
]

def forests(
    n: SupportsIndex,
    *,
    roots: SupportsIndex | None = None,
    leaf_count: SupportsIndex | None = None,
    leaves: Integers | None = None,
    children: Integers | None = None,
    children_multiset: Integers | None = None,
    max_children: SupportsIndex | None = None,
    names: Nodes | None = None,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The forests of rooted trees on n labelled vertices.

    The root matters, and a leaf has no child. Give at most one condition. Arguments that
    nothing meets give an empty family.

    `roots`: the number of roots, which a condition needs too.
    `leaf_count` (a condition): the number of leaves.
    `leaves` (a condition): the vertices that are leaves.
    `children` (a condition): the number of children of each vertex.
    `children_multiset` (a condition): the n numbers of children, in any order.
    `max_children` (a condition): a bound on every number of children.
    `names`: what graphs and Newick text call label 0, label 1, and so on.

    `memory_limit` bounds the family's tables in bytes (256 MiB by default), and `threads` the
    threads of one call (0 is every core). No result depends on either.
    """

def ordered_trees(
    n: SupportsIndex,
    *,
    leaf_count: SupportsIndex | None = None,
    children_multiset: Integers | None = None,
    max_children: SupportsIndex | None = None,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The rooted trees on n unlabelled vertices, with siblings in order.

    The root matters, and a leaf has no child. Give at most one condition. Arguments that
    nothing meets give an empty family.

    `leaf_count` (a condition): the number of leaves.
    `children_multiset` (a condition): the n numbers of children, in any order.
    `max_children` (a condition): a bound on every number of children.

    `memory_limit` bounds the family's tables in bytes (256 MiB by default), and `threads` the
    threads of one call (0 is every core). No result depends on either.
    """

def permutations(
    n: SupportsIndex,
    *,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The permutations of n items.

    Arguments that nothing meets give an empty family.

    `memory_limit` bounds the family's tables in bytes (256 MiB by default), and `threads` the
    threads of one call (0 is every core). No result depends on either.
    """

def rooted_phylogenies(
    n: SupportsIndex,
    *,
    binary: bool = False,
    constraint: Item | None = None,
    names: Nodes | None = None,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The rooted trees with n labelled leaves and no labels inside.

    The root matters, and a leaf has no child. Arguments that nothing meets give an empty
    family.

    `binary`: whether each inner vertex has just two children, or if unrooted three neighbours.
    `constraint`: a phylogeny or its Newick text, all of whose clades or splits a member has.
    `names`: what graphs and Newick text call label 0, label 1, and so on.

    `memory_limit` bounds the family's tables in bytes (256 MiB by default), and `threads` the
    threads of one call (0 is every core). No result depends on either.
    """

def rooted_trees(
    n: SupportsIndex,
    *,
    leaf_count: SupportsIndex | None = None,
    leaves: Integers | None = None,
    children: Integers | None = None,
    children_multiset: Integers | None = None,
    max_children: SupportsIndex | None = None,
    names: Nodes | None = None,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The rooted trees on n labelled vertices.

    The root matters, and a leaf has no child. Give at most one condition. Arguments that
    nothing meets give an empty family.

    `leaf_count` (a condition): the number of leaves.
    `leaves` (a condition): the vertices that are leaves.
    `children` (a condition): the number of children of each vertex.
    `children_multiset` (a condition): the n numbers of children, in any order.
    `max_children` (a condition): a bound on every number of children.
    `names`: what graphs and Newick text call label 0, label 1, and so on.

    `memory_limit` bounds the family's tables in bytes (256 MiB by default), and `threads` the
    threads of one call (0 is every core). No result depends on either.
    """

def set_partitions(
    n: SupportsIndex,
    k: SupportsIndex,
    *,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The partitions of n items into k blocks.

    Arguments that nothing meets give an empty family.

    `k`: the number of members of a subset, or of blocks of a partition.

    `memory_limit` bounds the family's tables in bytes (256 MiB by default), and `threads` the
    threads of one call (0 is every core). No result depends on either.
    """

def subsets(
    n: SupportsIndex,
    k: SupportsIndex,
    *,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The subsets with k members of n items.

    Arguments that nothing meets give an empty family.

    `k`: the number of members of a subset, or of blocks of a partition.

    `memory_limit` bounds the family's tables in bytes (256 MiB by default), and `threads` the
    threads of one call (0 is every core). No result depends on either.
    """

def trees(
    n: SupportsIndex,
    *,
    leaf_count: SupportsIndex | None = None,
    leaves: Integers | None = None,
    degrees: Integers | None = None,
    degree_multiset: Integers | None = None,
    max_degree: SupportsIndex | None = None,
    names: Nodes | None = None,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The unrooted trees on n labelled vertices.

    The root is only how an array writes a tree down, and a leaf has one neighbour. Give at most
    one condition. Arguments that nothing meets give an empty family.

    `leaf_count` (a condition): the number of leaves.
    `leaves` (a condition): the vertices that are leaves.
    `degrees` (a condition): the degree of each vertex.
    `degree_multiset` (a condition): the n degrees, in any order.
    `max_degree` (a condition): a bound on every degree.
    `names`: what graphs and Newick text call label 0, label 1, and so on.

    `memory_limit` bounds the family's tables in bytes (256 MiB by default), and `threads` the
    threads of one call (0 is every core). No result depends on either.
    """

def unlabelled_rooted_phylogenies(
    n: SupportsIndex,
    *,
    binary: bool = False,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The shapes of rooted phylogenies with n leaves.

    The root matters, and a leaf has no child. Arguments that nothing meets give an empty
    family.

    `binary`: whether each inner vertex has just two children, or if unrooted three neighbours.

    `memory_limit` bounds the family's tables in bytes (256 MiB by default), and `threads` the
    threads of one call (0 is every core). No result depends on either.
    """

def unlabelled_rooted_trees(
    n: SupportsIndex,
    *,
    leaf_count: SupportsIndex | None = None,
    max_children: SupportsIndex | None = None,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The rooted trees on n vertices, up to isomorphism.

    The root matters, and a leaf has no child. Give at most one condition. Arguments that
    nothing meets give an empty family.

    `leaf_count` (a condition): the number of leaves.
    `max_children` (a condition): a bound on every number of children.

    `memory_limit` bounds the family's tables in bytes (256 MiB by default), and `threads` the
    threads of one call (0 is every core). No result depends on either.
    """

def unlabelled_trees(
    n: SupportsIndex,
    *,
    leaf_count: SupportsIndex | None = None,
    max_degree: SupportsIndex | None = None,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The unrooted trees on n vertices, up to isomorphism.

    The root is only how an array writes a tree down, and a leaf has one neighbour. Give at most
    one condition. Arguments that nothing meets give an empty family.

    `leaf_count` (a condition): the number of leaves.
    `max_degree` (a condition): a bound on every degree.

    `memory_limit` bounds the family's tables in bytes (256 MiB by default), and `threads` the
    threads of one call (0 is every core). No result depends on either.
    """

def unlabelled_unrooted_phylogenies(
    n: SupportsIndex,
    *,
    binary: bool = False,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The shapes of unrooted phylogenies with n leaves.

    The root is only how an array writes a tree down, and a leaf has one neighbour. Arguments
    that nothing meets give an empty family.

    `binary`: whether each inner vertex has just two children, or if unrooted three neighbours.

    `memory_limit` bounds the family's tables in bytes (256 MiB by default), and `threads` the
    threads of one call (0 is every core). No result depends on either.
    """

def unrooted_phylogenies(
    n: SupportsIndex,
    *,
    binary: bool = False,
    constraint: Item | None = None,
    names: Nodes | None = None,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The unrooted trees with n labelled leaves and no labels inside.

    The root is only how an array writes a tree down, and a leaf has one neighbour. Arguments
    that nothing meets give an empty family.

    `binary`: whether each inner vertex has just two children, or if unrooted three neighbours.
    `constraint`: a phylogeny or its Newick text, all of whose clades or splits a member has.
    `names`: what graphs and Newick text call label 0, label 1, and so on.

    `memory_limit` bounds the family's tables in bytes (256 MiB by default), and `threads` the
    threads of one call (0 is every core). No result depends on either.
    """

unlabeled_rooted_phylogenies = unlabelled_rooted_phylogenies

unlabeled_rooted_trees = unlabelled_rooted_trees

unlabeled_trees = unlabelled_trees

unlabeled_unrooted_phylogenies = unlabelled_unrooted_phylogenies
