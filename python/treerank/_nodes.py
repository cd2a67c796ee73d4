"""The user's names for the vertices 0..n-1."""

from __future__ import annotations

import re
from collections.abc import Collection, Hashable, Iterable, Mapping
from itertools import pairwise
from numbers import Number
from typing import Any, TypeAlias

import numpy as np

from ._collections import are_vertices, by_position, is_a, is_mapping
from ._errors import warn
from ._numbers import describe

Nodes: TypeAlias = Iterable[Hashable]
Names: TypeAlias = tuple[Hashable, ...] | range

_WHOLE_NUMBER = re.compile(r"-?[0-9]+(\.0*)?")


def show(node: object) -> str:
    return describe(node) if isinstance(node, int) else f"{node!r:.60}"


def _increase(values: Iterable[Any]) -> bool:
    """Whether each value is less than the next. Sets are only partly ordered, and NaN not at all."""
    try:
        return all(value < following for value, following in pairwise(values))
    except (TypeError, ValueError):
        return False


def _sorted(nodes: Iterable[Any]) -> Names | None:
    """The nodes in increasing order, unless that would depend on the order in which they came."""
    try:
        ordered = sorted(nodes)
    except TypeError:
        return None
    return tuple(ordered) if _increase(dict.fromkeys(ordered)) else None


def _from_mapping(nodes: Mapping[Any, Any], name: str) -> list[Hashable]:
    """A mapping may give each node's vertex, or each vertex's node, or only hold nodes as keys."""
    values_may_be_nodes = any(isinstance(value, (str, bytes, tuple)) for value in nodes.values())
    keys_may_be_vertices = values_may_be_nodes and all(isinstance(key, Number) for key in nodes)
    if not keys_may_be_vertices and not any(isinstance(value, Number) for value in nodes.values()):
        return list(nodes)  # Such as dict.fromkeys(names), or each node's colour or attributes.
    readings = []
    if are_vertices(nodes.values()):
        readings.append(sorted(nodes, key=nodes.__getitem__))
    if are_vertices(nodes):
        readings.append([nodes[vertex] for vertex in range(len(nodes))])
    if readings and readings[0] == readings[-1]:
        return readings[0]
    keys = list(nodes)
    if readings or keys_may_be_vertices or not _increase(nodes.values()):
        warn(
            f"{name} is a {type(nodes).__name__}, which is read in the order of its keys: pass "
            f"list({name}) if that is right, sorted({name}, key={name}.get) if it gives each node's "
            f"position, or [{name}[v] for v in sorted({name})] if it gives each position's node"
        )
    return keys


def names_in(nodes: Any, name: str = "nodes") -> Names:
    """The name of vertex 0, of vertex 1, and so on."""
    if isinstance(nodes, (tuple, range)):
        return nodes
    if isinstance(nodes, (set, frozenset)):
        raise TypeError(f"{name} must be in order, and a set has none: sort it")
    if is_mapping(nodes):
        return tuple(_from_mapping(nodes, name))
    if not isinstance(nodes, Iterable):
        raise TypeError(f"{name} must be a list of names, not {type(nodes).__name__}")
    if not hasattr(nodes, "__array__"):
        return tuple(nodes)
    if is_a(nodes, "pandas", "Series") and are_vertices(nodes):
        series: Any = nodes
        if series.index.dtype.kind not in "iu":
            warn(
                f"{name} is read as the numbers 0..{len(series) - 1}, but has names in its index: "
                "pass its .to_dict() if it gives each node's position, or else its .to_numpy()"
            )
            return tuple(series.tolist())
    frame: Any = nodes
    if is_a(frame, "pandas", "DataFrame") and frame.shape[1] != 1:
        if not frame.columns.equals(frame.index):  # An adjacency matrix has its nodes on both.
            warn(f"{name} is read as the frame's column labels: pass its .columns or one column")
        return tuple(frame.columns.tolist())
    found = by_position(nodes, name)
    # NumPy's own scalars would print as np.str_('a'), but tolist makes bare numbers of dates.
    is_plain = isinstance(found, np.ndarray) and found.dtype.kind not in "mM"
    return tuple(np.asarray(found).tolist() if is_plain else nodes)


def numbering(nodes: Nodes, n: int | None = None, name: str = "nodes") -> dict[Hashable, int]:
    """The vertex that each node stands for, in order. There must be `n`, if that is given."""
    names = names_in(nodes, name)
    vertices: dict[Hashable, int] = dict(zip(names, range(len(names)), strict=True))
    if len(vertices) < len(names):
        repeated = next(node for at, node in enumerate(names) if vertices[node] != at)
        raise ValueError(f"{name} has {show(repeated)} twice")
    if n is not None and len(names) != n:
        raise ValueError(f"{name} has {len(names)} entries, but there are {n} vertices to name")
    return vertices


def sorted_names(nodes: Collection[Any]) -> Names:
    """Names in an order that does not depend on how they came, and is the command's for text."""
    if not all(isinstance(node, str) for node in nodes):
        if (ordered := _sorted(nodes)) is None:
            raise TypeError("the nodes cannot be sorted: give their order with nodes=")
        return ordered
    are_numbers = all(map(_WHOLE_NUMBER.fullmatch, nodes))

    def key(name: str) -> tuple[int | bytes, bytes, str]:
        text = name.replace(" ", "_").encode(errors="surrogatepass")
        return int(name.partition(".")[0]) if are_numbers else text.lower(), text, name

    return tuple(sorted(nodes, key=key))


def how_to_sort(nodes: Collection[Any]) -> str:
    """The call that puts a graph's nodes in their natural order, in which "2" is before "10"."""
    if all(isinstance(node, str) and node.removeprefix("-").isdecimal() for node in nodes):
        return "sorted(graph, key=int)"
    return "list(graph)" if _sorted(nodes) is None else "sorted(graph)"
