"""Conversions between parent arrays, codes, Prüfer sequences and edge lists, in linear time."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from collections.abc import Set as AbstractSet
from functools import partial
from typing import SupportsIndex

import numpy as np

from ._arrays import INT32, INT32_END, Array, Integers, matrix, pointer, vector
from ._graphs import Tree, edges_of, parents_from_edges, parents_of
from ._library import call, lib
from ._numbers import unsigned


def _decode(
    function: Callable[..., int], values: Integers, name: str, n: SupportsIndex | None
) -> Array:
    code = vector(values, name)
    vertices = len(code) + 2 if n is None else unsigned(n, "n")
    if len(code) != (needed := max(vertices - 2, 0)):
        raise ValueError(f"{name} has {len(code)} entries; {vertices} vertices need {needed}")
    parents = np.empty(vertices, INT32)
    call(function, pointer(code), vertices, pointer(parents))
    return parents


def _measure(function: Callable[..., int], tree: Tree, fewer: int) -> Array:
    """What `function` makes of a tree: `fewer` entries fewer than it has vertices."""
    parents = parents_of(tree)
    out = np.empty(max(len(parents) - fewer, 0), INT32)
    call(function, pointer(parents), len(parents), pointer(out))
    return out


def theta(code: Integers, n: SupportsIndex | None = None) -> Array:
    """The tree with this code under the Eğecioğlu–Remmel bijection, rooted at 0.

    It has `len(code) + 2` vertices; `n=1` asks for the other tree whose code is empty.
    """
    return _decode(lib.treerank_theta, code, "the code", n)


def theta_inverse(tree: Tree) -> Array:
    """The code of a tree, in which a vertex of degree d occurs d - 1 times."""
    return _measure(lib.treerank_theta_inverse, tree, 2)


def from_prufer(sequence: Integers, n: SupportsIndex | None = None) -> Array:
    """The tree with this Prüfer sequence, rooted at 0.

    It has `len(sequence) + 2` vertices; `n=1` asks for the other tree whose sequence is empty.
    """
    return _decode(lib.treerank_from_prufer, sequence, "the Prüfer sequence", n)


def to_prufer(tree: Tree) -> Array:
    """The Prüfer sequence of a tree."""
    return _measure(lib.treerank_to_prufer, tree, 2)


def degrees(tree: Tree) -> Array:
    """The degree of each vertex of a tree."""
    return _measure(lib.treerank_degrees, tree, 0)


def reroot(tree: Tree, root: SupportsIndex) -> Array:
    """A new parent array for the same tree, with its root at `root`."""
    parents = parents_of(tree)
    call(lib.treerank_reroot, pointer(parents), len(parents), unsigned(root, "root", INT32_END))
    return parents


def from_edges(edges: Iterable[Integers]) -> Array:
    """The tree with these n - 1 pairs of vertices from 0..n-1 as its edges, rooted at 0."""
    pairs = list(edges) if isinstance(edges, AbstractSet) else edges
    read_edge = partial(vector, name="the edge", unordered=True)
    return parents_from_edges(matrix(pairs, "the edges", 2, read_edge))


def to_edges(tree: Tree) -> Array:
    """The edges of a tree as n - 1 rows of (vertex, its parent)."""
    return edges_of(parents_of(tree))
