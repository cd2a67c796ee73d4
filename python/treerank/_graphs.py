"""Trees as networkx and igraph graphs. Neither package is imported until a graph is asked for."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable
from importlib import import_module
from typing import TYPE_CHECKING, Any, Protocol, SupportsIndex, TypeAlias

import numpy as np

from ._arrays import INT32, Array, pointer, vector
from ._library import call, lib
from ._numbers import describe

if TYPE_CHECKING:
    import igraph
    import networkx


class Graph(Protocol):
    """A networkx or an igraph graph."""

    def is_directed(self) -> bool: ...


Tree: TypeAlias = Iterable[SupportsIndex | None] | Graph
Nodes: TypeAlias = Iterable[Hashable]

_HOW_TO_ORDER = (
    "say which node is vertex 0, 1, ... with nodes=, as in "
    "family.rank(graph, nodes=sorted(graph)) or treerank.from_networkx(graph, nodes=sorted(graph))"
)


def _is_graph(value: object, package: str) -> bool:
    # A graph can exist only once its package has been imported.
    return isinstance(value, getattr(sys.modules.get(package), "Graph", ()))


def _import(package: str) -> Any:
    try:
        return import_module(package)
    except ImportError as error:
        raise ImportError(f"to_{package} needs {package}: pip install {package}") from error


def _show(node: object) -> str:
    return describe(node) if isinstance(node, int) else f"{node!r:.60}"


def _numbering(nodes: Nodes, n: int) -> dict[Hashable, int]:
    """The vertex that each of n nodes stands for."""
    if isinstance(nodes, (set, frozenset)):
        raise TypeError("nodes must be in order, and a set has none: sort it")
    numbering: dict[Hashable, int] = {}
    for vertex, node in enumerate(nodes):
        if numbering.setdefault(node, vertex) != vertex:
            raise ValueError(f"nodes has {_show(node)} twice")
    if len(numbering) != n:
        raise ValueError(f"nodes has {len(numbering)} entries, but there are {n} vertices")
    return numbering


def parents_from_edges(edges: Array) -> Array:
    parents = np.empty(len(edges) + 1, INT32)
    call(lib.treerank_from_edges, pointer(edges), len(parents), pointer(parents))
    return parents


def edges_of(parents: Array) -> Array:
    """Rows of (vertex, parent), once the library has found that `parents` is a tree."""
    call(lib.treerank_degrees, pointer(parents), len(parents), pointer(np.empty_like(parents)))
    children = np.flatnonzero(parents >= 0).astype(INT32)
    return np.column_stack((children, parents[children]))


def _from_graph(edges: list[tuple[int, int]], n: int, renumbered: bool) -> Array:
    if n == 0:
        raise ValueError("the graph is not a tree: it has no vertices")
    if len(edges) != n - 1:
        fault = "is not connected" if len(edges) < n else "has a cycle, a loop or a repeated edge"
        raise ValueError(
            f"the graph is not a tree: with {n} vertices and {len(edges)} edges, it {fault}"
        )
    try:
        return parents_from_edges(np.array(edges, INT32))
    except ValueError as error:
        note = " (vertices are numbered by their place in nodes)" if renumbered else ""
        error.args = (f"the graph is not a tree: {error}{note}",)
        raise


def from_networkx(graph: networkx.Graph[Any], nodes: Nodes | None = None) -> Array:
    """The parent array of a networkx graph that is a tree, rooted at 0. Directions are ignored.

    `nodes[v]` is the node that becomes vertex v. Without it the nodes must be 0..n-1.
    """
    if not _is_graph(graph, "networkx"):
        raise TypeError(f"the graph must be a networkx graph, not {type(graph).__name__}")
    n = len(graph)
    vertex = _numbering(range(n) if nodes is None else nodes, n)
    for node in graph:
        if node in vertex:
            continue
        if nodes is not None:
            raise ValueError(f"the graph has the node {_show(node)}, which is not in nodes")
        raise ValueError(
            f"the graph has the node {_show(node)}, so its nodes are not 0..{n - 1}: "
            + _HOW_TO_ORDER
        )
    return _from_graph([(vertex[u], vertex[v]) for u, v in graph.edges()], n, nodes is not None)


def from_igraph(graph: igraph.Graph, nodes: Nodes | None = None) -> Array:
    """The parent array of an igraph graph that is a tree, rooted at 0. Directions are ignored.

    `nodes[v]` is the name (in a graph without names, the index) of the vertex that becomes
    vertex v. Without it igraph's own indices are kept.
    """
    if not _is_graph(graph, "igraph"):
        raise TypeError(f"the graph must be an igraph graph, not {type(graph).__name__}")
    n, edges = graph.vcount(), graph.get_edgelist()
    if nodes is not None:
        numbering = _numbering(nodes, n)
        names = graph.vs["name"] if "name" in graph.vertex_attributes() else range(n)
        if missing := numbering.keys() - names:
            absent = min(missing, key=numbering.__getitem__)
            raise ValueError(f"nodes has {_show(absent)}, which is not a vertex of the graph")
        edges = [(numbering[names[u]], numbering[names[v]]) for u, v in edges]
    elif n > 2 and len(edges) == n - 2 and graph.degree(0) == 0:
        raise ValueError(
            "the graph is not a tree: vertex 0 has no edge. igraph counts from 0: if the edges "
            "count from 1, call graph.delete_vertices(0)"
        )
    return _from_graph(edges, n, nodes is not None)


def parents_of(tree: Any, nodes: Nodes | None = None) -> Array:
    """A private parent array, not yet checked, from any spelling of a tree."""
    if not isinstance(tree, (np.ndarray, list)):
        if _is_graph(tree, "networkx"):
            return from_networkx(tree, nodes)
        if _is_graph(tree, "igraph"):
            return from_igraph(tree, nodes)
    if nodes is not None:
        raise TypeError("nodes is for graphs: the vertices of a parent array are 0..n-1")
    return vector(tree, "the parent array", rooted=True)


def refuse_graph(value: object, nodes: Nodes | None) -> None:
    if nodes is not None or _is_graph(value, "networkx") or _is_graph(value, "igraph"):
        raise TypeError("graphs and nodes= are for families of trees")


def to_networkx(tree: Tree, nodes: Nodes | None = None) -> networkx.Graph[Any]:
    """A tree as an undirected networkx graph, in which vertex v is the node v, or `nodes[v]`."""
    parents = parents_of(tree)
    edges = edges_of(parents).tolist()
    names = range(len(parents)) if nodes is None else list(_numbering(nodes, len(parents)))
    graph: networkx.Graph[Any] = _import("networkx").Graph()
    graph.add_nodes_from(names)
    graph.add_edges_from((names[u], names[v]) for u, v in edges)
    return graph


def to_igraph(tree: Tree, nodes: Nodes | None = None) -> igraph.Graph:
    """A tree as an undirected igraph graph. With `nodes`, vertex v is named `nodes[v]`."""
    parents = parents_of(tree)
    edges = edges_of(parents).tolist()
    graph = _import("igraph").Graph(n=len(parents), edges=edges)
    if nodes is not None:
        graph.vs["name"] = list(_numbering(nodes, len(parents)))
    return graph
