"""The functions that open a family. Most are made from their rows in the library's table."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Hashable, Iterable
from inspect import Parameter, Signature
from typing import Any, SupportsIndex

import numpy as np

from ._arrays import Integers  # noqa: F401 (the annotations of the constructors name it)
from ._family import Family
from ._graphs import Graph
from ._keys import FORMS, Arguments, meaning_of
from ._networks import network_of
from ._nodes import Nodes, names_in
from ._numbers import unsigned
from ._readers import Item  # noqa: F401 (the annotations of the constructors name it)
from ._table import SHAPES, Key, Kind, has_names, is_tree

_SETTINGS = (
    "`memory_limit` bounds the family's tables in bytes (256 MiB by default), and `threads` the "
    "threads of one call (0 is every core). No result depends on either."
)
_DOCSTRING_WIDTH = 92


def family(
    definition: str,
    *,
    names: Nodes | None = None,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The family with this definition, such as "trees n=9 leaf_count=5". `families` lists them.

    In a family of labelled trees, `names[v]` is the name of vertex or leaf v in the graphs and the
    Newick text that go in and come out. The settings are as for `trees`.
    """
    return Family._open(definition, {}, names, memory_limit, threads)


def spanning_trees(
    n: SupportsIndex | Graph | Iterable[Iterable[Hashable]] | None = None,
    edges: Graph | Iterable[Iterable[Hashable]] | None = None,
    *,
    nodes: Nodes | None = None,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The spanning trees of a graph: `spanning_trees(graph)`, or `spanning_trees(n, edges)`.

    The graph is a networkx or igraph graph, or a list of pairs of nodes. Vertex v is the node
    `nodes[v]`, or else the v-th in sorted order, and the family keeps them as its `names`. With `n`
    and no `nodes`, the pairs hold numbers from 0..n-1. Directions, weights and loops are ignored,
    and a multigraph with parallel edges is refused. The settings are as for `trees`.
    """
    if edges is not None:
        network = network_of(edges, None if n is None else unsigned(n, "n"), nodes)
    elif n is None or isinstance(n, (int, np.integer)):
        raise TypeError("spanning_trees needs a graph, or a list of edges")
    else:
        network = network_of(n, None, nodes)
    keys: dict[str, Any] = {"n": network.n, "edges": network.edges}
    return Family._open("spanning_trees", keys, network.names, memory_limit, threads)


def _keyword(name: str, annotation: str, default: object) -> Parameter:
    return Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def _parameter(key: Key) -> Parameter:
    annotation = FORMS[key.form].annotation
    if key.role == "required":
        return Parameter(key.name, Parameter.POSITIONAL_OR_KEYWORD, annotation=annotation)
    if key.form == "flag":
        return _keyword(key.name, annotation, False)
    return _keyword(key.name, f"{annotation} | None", None)


def _signature(kind: Kind) -> Signature:
    parameters = sorted(map(_parameter, kind.keys), key=lambda parameter: parameter.kind)
    if has_names(SHAPES[kind.shape]):
        parameters.append(_keyword("names", "Nodes | None", None))
    parameters.append(_keyword("memory_limit", "SupportsIndex | None", None))
    parameters.append(_keyword("threads", "SupportsIndex", 1))
    return Signature(parameters, return_annotation="Family")


def _docstring(kind: Kind) -> str:
    shape = SHAPES[kind.shape]
    notes = []
    if is_tree(shape):
        leaf = "has no child" if shape.is_rooted else "has one neighbour"
        root = "matters" if shape.is_rooted else "is only how an array writes a tree down"
        notes.append(f"The root {root}, and a leaf {leaf}.")
    if sum(key.role == "condition" for key in kind.keys) > 1:
        notes.append("Give at most one condition.")
    notes.append("Arguments that nothing meets give an empty family.")
    keys = [
        f"`{key.name}`{' (a condition)' * (key.role == 'condition')}: {meaning_of(key)}."
        for key in kind.keys[1:]
    ]
    if has_names(shape):
        keys.append("`names`: what graphs and Newick text call label 0, label 1, and so on.")
    sections = [[f"The {kind.summary}."], [" ".join(notes)], keys, [_SETTINGS]]
    return "\n\n".join(
        "\n".join(textwrap.fill(line, _DOCSTRING_WIDTH) for line in lines)
        for lines in sections
        if lines
    )


def constructor_for(kind: Kind) -> Callable[..., Family]:
    """The function whose arguments are the keys of one row of the table."""
    signature, shape = _signature(kind), SHAPES[kind.shape]
    conditions = [key.name for key in kind.keys if key.role == "condition"]
    required = [key.name for key in kind.keys if key.role == "required"]
    optional = signature.parameters.keys() - required

    def bind(positional: tuple[Any, ...], keywords: dict[str, Any]) -> dict[str, Any]:
        # `Signature.bind` takes longer than opening a small family, so the usual call skips it.
        if len(positional) == len(required) and keywords.keys() <= optional:
            return dict(zip(required, positional, strict=True), **keywords)
        try:
            return signature.bind(*positional, **keywords).arguments
        except TypeError as error:
            raise TypeError(f"{kind.name}() {error}") from None

    def construct(*positional: Any, **keywords: Any) -> Family:
        given = bind(positional, keywords)
        if len(chosen := [name for name in conditions if given.get(name) is not None]) > 1:
            both = " and ".join(chosen)
            raise TypeError(f"{kind.name} takes one condition at most, but got {both}")
        names = given.get("names")
        call = Arguments(shape, None if names is None else names_in(names, "names"))
        for key in kind.keys:
            if key.name in given:
                call.add(key, given[key.name])
        settings = given.get("memory_limit"), given.get("threads", 1)
        return Family._open(kind.name, call.keys, call.names, *settings)

    construct.__name__ = construct.__qualname__ = kind.name
    construct.__module__ = "treerank"
    construct.__doc__ = _docstring(kind)
    construct.__annotations__ = {name: p.annotation for name, p in signature.parameters.items()}
    construct.__annotations__["return"] = signature.return_annotation
    vars(construct)["__signature__"] = signature
    return construct
