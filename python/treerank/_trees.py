"""Conversions between parent arrays, codes, Prüfer sequences and edge lists, in linear time.

Where a tree is read it may be a graph, and `nodes[v]` is then the node that is vertex v.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import SupportsIndex

from . import _native
from ._arrays import INT32_END, Array, Content, Integers, vector
from ._calls import linear
from ._edges import (
    Edges,
    Roots,
    children_in,
    edges_of,
    named_pairs,
    numbered_pairs,
    renumbered,
    tree_with,
)
from ._graphs import Tree, parents_of
from ._nodes import Nodes, numbering
from ._numbers import unsigned


def _decode(
    function: Callable[[Array, int], Array], values: Integers, name: str, n: SupportsIndex | None
) -> Array:
    code = vector(values, name, Content.PER_POSITION)
    vertices = len(code) + 2 if n is None else unsigned(n, "n")
    if len(code) != (needed := max(vertices - 2, 0)):
        raise ValueError(f"{name} has {len(code)} entries; {vertices} vertices need {needed}")
    return linear(vertices, function, code, vertices)


def _convert(function: Callable[[Array], Array], tree: Tree, nodes: Nodes | None) -> Array:
    parents = parents_of(tree, nodes)
    return linear(len(parents), function, parents)


def theta(code: Integers, n: SupportsIndex | None = None) -> Array:
    """The tree with this code under the Eğecioğlu–Remmel bijection, rooted at 0.

    It has `len(code) + 2` vertices; `n=1` asks for the other tree whose code is empty.
    """
    return _decode(_native.theta, code, "the code", n)


def theta_inverse(tree: Tree, *, nodes: Nodes | None = None) -> Array:
    """The code of a tree, in which a vertex of degree d occurs d - 1 times."""
    return _convert(_native.theta_inverse, tree, nodes)


def from_prufer(sequence: Integers, n: SupportsIndex | None = None) -> Array:
    """The tree with this Prüfer sequence, rooted at 0.

    It has `len(sequence) + 2` vertices; `n=1` asks for the other tree whose sequence is empty.
    """
    return _decode(_native.from_prufer, sequence, "the Prüfer sequence", n)


def to_prufer(tree: Tree, *, nodes: Nodes | None = None) -> Array:
    """The Prüfer sequence of a tree."""
    return _convert(_native.to_prufer, tree, nodes)


def degrees(tree: Tree, *, nodes: Nodes | None = None) -> Array:
    """The degree of each vertex of a tree."""
    return _convert(_native.degrees, tree, nodes)


def children(forest: Tree, *, nodes: Nodes | None = None, roots: Roots | None = None) -> Array:
    """The number of children of each vertex of a rooted tree or forest."""
    return children_in(parents_of(forest, nodes, rooted=True, roots=roots))


def reroot(tree: Tree, root: SupportsIndex, *, nodes: Nodes | None = None) -> Array:
    """A new parent array for the same tree, with its root at the vertex `root`."""
    parents = parents_of(tree, nodes)
    linear(len(parents), _native.reroot, parents, unsigned(root, "root", INT32_END))
    return parents


def from_edges(
    edges: Iterable[Iterable[Hashable]],
    nodes: Nodes | None = None,
    *,
    rooted: bool = False,
    roots: Roots | None = None,
) -> Array:
    """The tree with these n - 1 pairs as its edges, rooted at 0.

    Their ends are 0..n-1, or names: `nodes[v]` is that of vertex v. With `rooted` each pair is a
    parent and its child, and with `roots` it is in either order. A forest needs `nodes`.
    """
    if nodes is None and not rooted and roots is None:
        return tree_with(numbered_pairs(edges))
    is_directed = rooted and roots is None
    pairs = named_pairs(edges, directed=is_directed)
    vertex = numbering(range(len(pairs) + 1) if nodes is None else nodes)
    graph = Edges(len(vertex), renumbered(pairs, vertex), is_directed, vertex)
    return graph.parents(rooted, roots)


def to_edges(tree: Tree, *, directed: bool = False) -> Array:
    """The edges of a tree as n - 1 rows of (vertex, its parent).

    If `directed`, the rows are (parent, child), and the tree may be a forest.
    """
    return edges_of(parents_of(tree, rooted=directed), directed)
