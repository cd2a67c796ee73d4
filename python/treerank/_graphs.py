"""Trees as networkx and igraph graphs. Neither package is imported until a graph is asked for."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any, Protocol, SupportsIndex, TypeAlias

import numpy as np

from ._arrays import INT32, Array, Content, vector
from ._collections import is_a, is_graph
from ._edges import Edges, Roots, edges_of
from ._nodes import Nodes, how_to_sort, numbering, show

if TYPE_CHECKING:
    import igraph
    import networkx


class Graph(Protocol):
    """A networkx or an igraph graph."""

    def is_directed(self) -> bool: ...


Tree: TypeAlias = Iterable[SupportsIndex | float | None] | Graph

# Where igraph keeps names: its own attribute, and the one that Graph.from_networkx sets.
_NAME, _NETWORKX_NAME = "name", "_nx_name"


def _import(package: str) -> Any:
    try:
        return import_module(package)
    except ImportError as error:
        raise ImportError(f"to_{package} needs {package}: pip install {package}") from error


def _stated_roots(attributes: dict[str, Any]) -> Roots | None:
    """The roots that the generators of networkx record in a graph."""
    return [attributes["root"]] if "root" in attributes else attributes.get("roots")


def _networkx_edges(graph: Any, nodes: Nodes | None) -> Edges:
    n = len(graph)
    vertex = numbering(range(n) if nodes is None else nodes, n)
    for node in graph:
        if node in vertex:
            continue
        if nodes is not None:
            raise ValueError(f"the graph has the node {show(node)}, which is not in nodes")
        order = how_to_sort(graph)
        raise ValueError(
            f"the graph has the node {show(node)}, so its nodes are not 0..{n - 1}: say which node "
            f"is vertex 0, 1, ... with nodes=, as in family.rank(graph, nodes={order}) or "
            f"treerank.from_networkx(graph, nodes={order})"
        )
    pairs = [(vertex[u], vertex[v]) for u, v in graph.edges()]
    names = None if nodes is None else vertex
    return Edges(n, pairs, graph.is_directed(), names, _stated_roots(graph.graph))


def igraph_names(graph: Any) -> list[Sequence[Hashable]]:
    """The lists of names that an igraph graph holds, the likeliest first."""
    return [graph.vs[key] for key in (_NAME, _NETWORKX_NAME) if key in graph.vertex_attributes()]


def _igraph_edges(graph: Any, nodes: Nodes | None) -> Edges:
    n, pairs, attributes = graph.vcount(), graph.get_edgelist(), graph.vertex_attributes()
    labels: Sequence[Any] = range(n)
    vertex = None if nodes is None else numbering(nodes, n)
    if vertex is not None:
        choices = igraph_names(graph) + ([] if _NAME in attributes else [labels])
        labels = next((each for each in choices if vertex.keys() == set(each)), choices[0])
        if missing := vertex.keys() - labels:
            absent = min(missing, key=vertex.__getitem__)
            raise ValueError(f"nodes has {show(absent)}, which is not a vertex of the graph")
        pairs = [(vertex[labels[u]], vertex[labels[v]]) for u, v in pairs]
    roots = _stated_roots({key: graph[key] for key in graph.attributes()})
    if roots is not None and _NETWORKX_NAME in attributes:
        label = dict(zip(graph.vs[_NETWORKX_NAME], labels, strict=True))
        roots = [label.get(root) for root in roots] if isinstance(roots, Iterable) else None
    return Edges(n, pairs, graph.is_directed(), vertex, roots)


def edges_in(graph: Any, nodes: Nodes | None) -> Edges:
    """The edges of a networkx or igraph graph, between the vertices that `nodes` gives."""
    return (_networkx_edges if is_a(graph, "networkx", "Graph") else _igraph_edges)(graph, nodes)


def from_networkx(
    graph: networkx.Graph[Any],
    nodes: Nodes | None = None,
    *,
    rooted: bool = False,
    roots: Roots | None = None,
) -> Array:
    """The parent array of a networkx graph that is a tree, rooted at 0. Directions are ignored.

    `nodes[v]` is the node that becomes vertex v. Without it the nodes must be 0..n-1.

    With `rooted` or `roots` the graph is a rooted tree or forest. Its roots are `roots`; or else its
    edges lead from parent to child; or else it has the attribute "root" or "roots".
    """
    if not is_a(graph, "networkx", "Graph"):
        raise TypeError(f"the graph must be a networkx graph, not {type(graph).__name__}")
    return _networkx_edges(graph, nodes).parents(rooted, roots)


def from_igraph(
    graph: igraph.Graph,
    nodes: Nodes | None = None,
    *,
    rooted: bool = False,
    roots: Roots | None = None,
) -> Array:
    """The parent array of an igraph graph that is a tree, rooted at 0. Directions are ignored.

    `nodes[v]` is the name (in a graph without names, the index) of the vertex that becomes
    vertex v. Without it igraph's own indices are kept. `rooted` and `roots` are as for
    `from_networkx`.
    """
    if not is_a(graph, "igraph", "Graph"):
        raise TypeError(f"the graph must be an igraph graph, not {type(graph).__name__}")
    edges = _igraph_edges(graph, nodes)
    is_one_short = nodes is None and 0 < len(edges.pairs) == edges.n - 2
    if is_one_short and not rooted and roots is None and graph.degree(0) == 0:
        raise ValueError(
            "the graph is not a tree: vertex 0 has no edge. igraph counts from 0: if the edges "
            "count from 1, call graph.delete_vertices(0)"
        )
    return edges.parents(rooted, roots)


def _own_nodes(graph: Any, roots: Any) -> Nodes | None:
    """Any numbering of a graph whose names mean nothing, but may be how its `roots` are given."""
    if is_a(graph, "networkx", "Graph"):
        return tuple(graph)
    given = roots if isinstance(roots, (list, tuple, set, np.ndarray)) else [roots]
    are_indices = roots is None or all(isinstance(root, (int, np.integer)) for root in given)
    return None if are_indices else next(iter(igraph_names(graph)), None)


def _neighbour_pairs(graph: Any) -> Iterator[tuple[int, int]]:
    """Each vertex with each neighbour, by their positions, in the order in which the graph has them."""
    if is_a(graph, "networkx", "Graph"):
        vertex = numbering(tuple(graph))
        for neighbours in (graph.succ, graph.pred) if graph.is_directed() else (graph.adj,):
            yield from ((vertex[u], vertex[v]) for u in graph for v in neighbours[u])
    else:
        for u, v in graph.get_edgelist():
            yield from ((u, v), (v, u))


def _with_siblings_in_edge_order(parents: Array, graph: Any) -> Array:
    parent_of = parents.tolist()
    children = dict.fromkeys(v for u, v in _neighbour_pairs(graph) if parent_of[v] == u)
    order = np.array([*np.flatnonzero(parents < 0), *children], np.intp)
    labels = np.full(len(parents) + 1, -1, INT32)  # The last entry is for the parent -1.
    labels[order] = np.arange(len(parents))
    return labels[parents[order]]


def parents_of(
    tree: Any,
    nodes: Nodes | None = None,
    *,
    rooted: bool = False,
    roots: Roots | None = None,
    labelling: str = "labelled",
) -> Array:
    """A private parent array, not yet checked, from any form of a tree or, if `rooted`, a forest.

    `labelling` is a shape's. Only a labelled graph needs `nodes`.
    """
    if not isinstance(tree, (np.ndarray, list)) and is_graph(tree):
        read = from_networkx if is_a(tree, "networkx", "Graph") else from_igraph
        if labelling == "labelled" or nodes is not None:
            return read(tree, nodes, rooted=rooted, roots=roots)
        parents = read(tree, _own_nodes(tree, roots), rooted=rooted, roots=roots)
        return _with_siblings_in_edge_order(parents, tree) if labelling == "ordered" else parents
    if nodes is not None:
        raise TypeError("nodes is for graphs: the vertices of a parent array are 0..n-1")
    if roots is not None:
        raise TypeError("roots is for graphs: the roots of a parent array are its negative entries")
    if isinstance(tree, str) and "(" in tree:
        raise TypeError(
            "the parent array must be a list or an array, not str: "
            'treerank.from_newick(text, shape="rooted_forest") reads Newick'
        )
    return vector(tree, "the parent array", Content.PARENTS)


def to_networkx(
    tree: Tree, nodes: Nodes | None = None, *, directed: bool = False
) -> networkx.Graph[Any]:
    """A tree as a networkx graph, in which vertex v is the node v, or `nodes[v]`.

    If `directed`, it is a DiGraph whose edges lead from parent to child, and may be a forest.
    """
    parents = parents_of(tree, rooted=directed)
    edges = edges_of(parents, directed).tolist()
    names = range(len(parents)) if nodes is None else list(numbering(nodes, len(parents)))
    package = _import("networkx")
    graph: networkx.Graph[Any] = package.DiGraph() if directed else package.Graph()
    graph.add_nodes_from(names)
    graph.add_edges_from((names[u], names[v]) for u, v in edges)
    return graph


def to_igraph(tree: Tree, nodes: Nodes | None = None, *, directed: bool = False) -> igraph.Graph:
    """A tree as an igraph graph. With `nodes`, vertex v is named `nodes[v]`.

    If `directed`, its edges lead from parent to child, and it may be a forest.
    """
    parents = parents_of(tree, rooted=directed)
    edges = edges_of(parents, directed).tolist()
    graph = _import("igraph").Graph(n=len(parents), edges=edges, directed=directed)
    if nodes is not None:
        graph.vs[_NAME] = list(numbering(nodes, len(parents)))
    return graph
