"""The library's table of families and its shapes, and the Python call for a definition."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import islice, repeat
from typing import NamedTuple

from . import _native
from ._native import Shape

SHAPES: dict[str, Shape] = {shape.name: shape for shape in _native.shapes()}

_MAX_ENTRIES_SHOWN = 20
_MAX_CHARACTERS_SHOWN = 200


class Key(NamedTuple):
    """One word of a definition."""

    name: str
    form: str  # number, vertices, per_vertex, multiset, edges, phylogeny or flag
    role: str  # required, optional or condition; a definition has at most one condition


class Kind(NamedTuple):
    """One row of the table of families."""

    name: str
    shape: str
    keys: tuple[Key, ...]
    examples: tuple[str, ...]
    summary: str


@cache
def families() -> tuple[Kind, ...]:
    """Every kind of family that `family` can open, with its keys and some definitions."""
    return tuple(
        Kind(name, shape, tuple(Key(*key) for key in keys), tuple(examples), summary)
        for name, shape, keys, examples, summary in _native.table()
    )


def kind_named(name: str) -> Kind:
    for kind in families():
        if kind.name == name:
            return kind
    raise ValueError(f"there is no family {name!r}")


def is_tree(shape: Shape) -> bool:
    """Whether its objects are trees, forests or phylogenies."""
    return shape.layout != "entries"


def has_names(shape: Shape) -> bool:
    """Whether its objects are trees in which the names of vertices or leaves matter."""
    return is_tree(shape) and shape.labelling == "labelled"


def _entries(written: str, key: Key) -> Iterator[str]:
    for item in filter(None, written.split(",", _MAX_ENTRIES_SHOWN + 1)):
        value, _, times = item.partition("^")
        shown = f"({value.replace('-', ', ')})" if key.form == "edges" else value
        yield from repeat(shown, int(times or 1))


def as_call(definition: str) -> str:
    """The call that makes a family, from its written definition. Long values are cut short."""
    name, *words = definition.split(" ")
    keys = {key.name: key for key in kind_named(name).keys}
    arguments = []
    for word, _, written in (word.partition("=") for word in words):
        key = keys[word]
        if key.form == "flag":
            arguments.append(f"{word}=True")
        elif key.form == "number":
            arguments.append(written if key.role == "required" else f"{word}={written}")
        elif key.form == "phylogeny":
            arguments.append(f"{word}={as_text(written)}")
        else:
            arguments.append(f"{word}={as_list(_entries(written, key))}")
    return f"treerank.{name}({', '.join(arguments)})"


def as_text(text: str) -> str:
    is_short = len(text) <= _MAX_CHARACTERS_SHOWN
    return repr(text if is_short else f"{text:.{_MAX_CHARACTERS_SHOWN}}...")


def as_list(entries: Iterator[str]) -> str:
    shown = list(islice(entries, _MAX_ENTRIES_SHOWN))
    return f"[{', '.join(shown)}{'' if next(entries, None) is None else ', ...'}]"
