"""Between lists of edges and the parent arrays of trees and rooted forests."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from collections.abc import Set as AbstractSet
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from . import _native
from ._arrays import INT32, Array, Content, matrix, vector
from ._calls import linear
from ._collections import column, entries, is_graph, is_mapping, is_sparse
from ._errors import UnclearInput
from ._nodes import show

Roots: TypeAlias = Iterable[Hashable] | Hashable
Numbering: TypeAlias = dict[Hashable, int]


def tree_with(pairs: Array) -> Array:
    """The tree with these edges, rooted at 0."""
    return linear(len(pairs), _native.from_edges, pairs)


def children_in(parents: Array) -> Array:
    """Each vertex's number of children, once the library has found that this is a forest."""
    return linear(len(parents), _native.children, parents)


def edges_of(parents: Array, directed: bool) -> Array:
    """A tree's rows of (vertex, parent), or if `directed` a forest's rows of (parent, child)."""
    if directed:
        children_in(parents)
        children = np.flatnonzero(parents >= 0).astype(INT32)
        return np.column_stack((parents[children], children))
    return linear(len(parents), _native.to_edges, parents).reshape(-1, 2)


def refuse_other_graphs(edges: object) -> None:
    """Refuse the forms of a graph that are not lists of edges, but could be iterated like one."""
    if isinstance(edges, (np.ndarray, list)):
        return
    if is_sparse(edges):
        raise TypeError("the edges must be pairs, not a sparse matrix: pass zip(*matrix.nonzero())")
    if is_mapping(edges):
        raise TypeError(
            f"the edges must be pairs, not {type(edges).__name__}: pass its .keys() if they are "
            "pairs, its .items() if it gives parents, or networkx.Graph(it) if it gives neighbours"
        )
    if is_graph(edges):
        raise TypeError("the edges must be pairs: from_networkx and from_igraph read a graph")


def numbered_pairs(edges: Any) -> Array:
    """Unordered pairs of numbers, as rows."""
    refuse_other_graphs(edges)
    read_edge = partial(vector, name="the edge", content=Content.UNORDERED)
    return matrix(edges, "the edges", 2, Content.UNORDERED, read_edge)


def named_pairs(edges: Any, *, directed: bool = False) -> list[tuple[Any, Any]]:
    """Pairs of anything."""
    refuse_other_graphs(edges)
    rows = entries(edges, "the edges")
    pairs = []
    for row, edge in enumerate(rows.tolist() if isinstance(rows, np.ndarray) else rows):
        if directed and isinstance(edge, AbstractSet):
            raise TypeError(f"row {row}: a set does not say which end is the parent")
        ends = column(edge, f"row {row}: an edge")
        if len(ends) != 2:
            raise ValueError(f"row {row}: an edge has two ends, not {len(ends)}: pass edge[:2]")
        pairs.append((ends[0], ends[1]))
    return pairs


def renumbered(pairs: list[tuple[Any, Any]], vertex: Numbering) -> list[tuple[int, int]]:
    try:
        return [(vertex[u], vertex[v]) for u, v in pairs]
    except KeyError as error:
        raise ValueError(f"an edge has {show(error.args[0])}, which is not in nodes") from None


class Edges(NamedTuple):
    """A graph on the vertices 0..n-1."""

    n: int
    pairs: list[tuple[int, int]]
    is_directed: bool
    numbering: Numbering | None = None  # None if the user's nodes are these vertices.
    stated_roots: Roots | None = None

    def parents(self, rooted: bool, roots: Roots | None) -> Array:
        """The tree that this graph is, or with `rooted` or `roots` the rooted forest."""
        is_forest = rooted or roots is not None
        try:
            if self.n == 0:
                raise ValueError("it has no vertices")
            return self._forest(roots) if is_forest else self._tree()
        except UnclearInput:
            raise
        except ValueError as error:
            shape = "a rooted tree or forest" if is_forest else "a tree"
            is_renumbered = self.numbering is not None and hasattr(error, "status")
            note = " (vertices are numbered by their position in nodes)" if is_renumbered else ""
            error.args = (f"the graph is not {shape}: {error}{note}",)
            raise

    def name_of(self, vertex: int) -> str:
        return show(vertex if self.numbering is None else list(self.numbering)[vertex])

    def undirected(self) -> list[tuple[int, int]]:
        """The edges without directions, so that two opposite ones become one."""
        if not self.is_directed:
            return self.pairs
        forward = Counter((u, v) for u, v in self.pairs if u <= v)
        backward = Counter((v, u) for u, v in self.pairs if u > v)
        return list((forward | backward).elements())

    def _tree(self) -> Array:
        n = self.n
        pairs = self.pairs if len(self.pairs) < n else self.undirected()
        if len(pairs) >= n:
            fault = "has a cycle, a loop or a repeated edge"
        elif len(pairs) < n - 1:
            fault = "is not connected"
        else:
            return tree_with(np.array(pairs, INT32))
        raise ValueError(f"with {n} vertices and {len(pairs)} edges, it {fault}")

    def _forest(self, roots: Roots | None) -> Array:
        if roots is not None:
            return self._rooted_at(roots)
        # Edges that all go both ways, as after to_directed(), say nothing of the roots.
        is_symmetric = {(v, u) for u, v in self.pairs if u != v} == set(self.pairs)
        if (self.is_directed and not is_symmetric) or not self.pairs:
            return self._by_directions()
        if self.stated_roots is None:
            raise UnclearInput(
                "the roots matter here, and the graph's edges do not tell them: pass roots=, as "
                "in family.rank(graph, roots=[0]), or direct each edge from parent to child"
            )
        return self._rooted_at(self.stated_roots)

    def _by_directions(self) -> Array:
        parents = [-1] * self.n
        for parent, child in self.pairs:
            if parents[child] >= 0:
                raise ValueError(
                    f"{self.name_of(child)} has an edge from {self.name_of(parents[child])} and "
                    f"another from {self.name_of(parent)}. Edges must lead from parent to child: "
                    "if they lead the other way, reverse them or pass roots="
                )
            parents[child] = parent
        forest = np.array(parents, INT32)
        children_in(forest)
        return forest

    def _vertices_of(self, roots: Any) -> list[int]:
        vertex = self.numbering or {v: v for v in range(self.n)}
        is_one = isinstance(roots, Hashable) and roots in vertex
        is_one = is_one or isinstance(roots, str) or not isinstance(roots, Iterable)
        vertices: dict[int, None] = {}
        for root in [roots] if is_one else column(roots, "roots"):
            if root not in vertex:
                raise ValueError(f"the root {show(root)} is not one of its nodes")
            if vertex[root] in vertices:
                raise ValueError(f"roots has {show(root)} twice")
            vertices[vertex[root]] = None
        return list(vertices)

    def _rooted_at(self, roots: Roots) -> Array:
        """Joins the roots to a new vertex n, roots that tree there, and takes n away again."""
        n, pairs, root_vertices = self.n, self.undirected(), self._vertices_of(roots)
        rule = "each tree must have exactly one of the roots, and no cycle"
        if len(pairs) + len(root_vertices) != n:
            sizes = f"{n} vertices, {len(pairs)} edges and {len(root_vertices)} roots"
            raise ValueError(f"it has {sizes}, but {rule}")
        try:
            joined = tree_with(np.array(pairs + [(root, n) for root in root_vertices], INT32))
        except ValueError as error:
            error.args = (f"{rule}. With every root joined to a new vertex {n}, {error}",)
            raise
        linear(n, _native.reroot, joined, n)
        joined[root_vertices] = -1
        return joined[:n].copy()
