"""The keys of a definition as Python arguments: their types, their meanings and how each is read."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ._arrays import Array, Content, vector
from ._collections import is_a
from ._edges import numbered_pairs
from ._native import Shape
from ._newick import Newick
from ._nodes import Names
from ._numbers import unsigned
from ._readers import Reader
from ._table import Key


class Arguments:
    """The keys of one call, in the library's forms. A phylogeny among them may bring the names."""

    def __init__(self, shape: Shape, names: Names | None) -> None:
        self.shape, self.names = shape, names
        self.keys: dict[str, int | Array] = {}

    def add(self, key: Key, value: Any) -> None:
        if value if key.form == "flag" else value is not None or key.role == "required":
            self.keys[key.name] = FORMS[key.form].read(value, key.name, self)


def _vertices(value: Any, name: str, _: Arguments) -> Array:
    members = value.nodes if is_a(value, "networkx", "Graph") else value
    return vector(members, name, Content.UNORDERED)


def _own_names(text: str, shape: Shape) -> Names | None:
    """The names in Newick text, unless they are numbers from 0, which are the labels themselves."""
    newick = Newick(shape, None, is_for_one_batch=True)
    newick.read(text)
    names = newick.names
    return None if names[:1] == ("0",) and all(map(str.isdecimal, names)) else names


def _phylogeny(value: Any, name: str, call: Arguments) -> Array:
    n = int(call.keys["n"])
    try:
        if call.names is None and isinstance(value, str):
            call.names = _own_names(value, call.shape)
        labels = range(n) if call.names is None else call.names
        return Reader(call.shape, call.shape.length(n) or 0, labels).read(value)
    except (TypeError, ValueError) as error:
        error.args = (f"{name}: {error}",)
        raise


class Form(NamedTuple):
    """What a Python caller passes for a key of one of the library's forms."""

    annotation: str
    description: str
    read: Callable[[Any, str, Arguments], int | Array]


FORMS = {
    "flag": Form("bool", "True or False", lambda *_: True),
    "number": Form("SupportsIndex", "a number", lambda value, name, _: unsigned(value, name)),
    "vertices": Form("Integers", "a set of vertices", _vertices),
    "per_vertex": Form(
        "Integers",
        "a number for each vertex",
        lambda value, name, _: vector(value, name, Content.PER_POSITION),
    ),
    "multiset": Form(
        "Integers",
        "a number for each vertex, in any order",
        lambda value, name, _: vector(value, name, Content.UNORDERED),
    ),
    "edges": Form(
        "Iterable[Integers]", "pairs of vertices", lambda value, *_: numbered_pairs(value)
    ),
    "phylogeny": Form("Item", "a phylogeny, or its Newick text", _phylogeny),
}

# For docstrings. A key that is not here is described by its form.
_MEANINGS = {
    "k": "the number of members of a subset, or of blocks of a partition",
    "roots": "the number of roots, which a condition needs too",
    "leaf_count": "the number of leaves",
    "leaves": "the vertices that are leaves",
    "degrees": "the degree of each vertex",
    "degree_multiset": "the n degrees, in any order",
    "max_degree": "a bound on every degree",
    "children": "the number of children of each vertex",
    "children_multiset": "the n numbers of children, in any order",
    "max_children": "a bound on every number of children",
    "binary": "whether each inner vertex has just two children, or if unrooted three neighbours",
    "constraint": "a phylogeny or its Newick text, all of whose clades or splits a member has",
}


def meaning_of(key: Key) -> str:
    return _MEANINGS.get(key.name, FORMS[key.form].description)
