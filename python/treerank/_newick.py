"""Trees and phylogenies as Newick text, and files of them in Newick, NEXUS or a table."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import IO, SupportsIndex, TypeAlias

from . import _native
from ._arrays import Array
from ._calls import linear
from ._errors import warn
from ._graphs import Tree, parents_of
from ._native import Shape
from ._nodes import Nodes, names_in
from ._numbers import unsigned, utf8
from ._phylogenies import phylogeny_of
from ._table import SHAPES, has_names, is_tree

TreeFile: TypeAlias = str | bytes | os.PathLike[str] | IO[str] | IO[bytes]

_BYTE_ORDER_MARK = "\ufeff"
_STARTS_AS_NEWICK = re.compile(r"\s*[(\[]")
_FILE_SUFFIX = re.compile(r"\.[A-Za-z]\w*\s*$")


def shape_named(name: str) -> Shape:
    shape = SHAPES.get(name.replace("unlabeled", "unlabelled") if isinstance(name, str) else name)
    if shape is None or not is_tree(shape):
        trees = tuple(name for name, shape in SHAPES.items() if is_tree(shape))
        raise ValueError(f"Newick holds one of the shapes {trees}, not {name!r}")
    return shape


def is_newick(item: object) -> bool:
    return isinstance(item, str) and ("(" in item or ";" in item)


def _require_no_file_name(text: str) -> None:
    """A file's name is also Newick, for a tree of one vertex."""
    if ";" in text or "\n" in text.strip() or _STARTS_AS_NEWICK.match(text):
        return
    has_folder = "(" not in text and ("/" in text or "\\" in text)
    if has_folder or _FILE_SUFFIX.search(text):
        raise ValueError(
            f"{text!r:.200} looks like the name of a file, not its text: pass "
            f"pathlib.Path({text!r:.200}) to read_newick, or end a tree of one vertex with ';'"
        )
    if text.strip() and "(" not in text:
        warn(
            f"{text!r:.200} is read as a tree of one vertex: end it with ';' if that is right, or "
            "pass a pathlib.Path to read_newick if it names a file"
        )


def _content_of(file: TreeFile) -> bytes:
    if isinstance(file, os.PathLike):
        return Path(file).read_bytes()
    if isinstance(file, str):
        _require_no_file_name(file)
    content = file.read() if hasattr(file, "read") else file
    return content if isinstance(content, bytes) else utf8(content, "Newick text")


def _skip_option(skip: SupportsIndex | str) -> str:
    if isinstance(skip, float):
        raise TypeError('skip must be a number of trees, or a share of them such as "25%"')
    return skip if isinstance(skip, str) else str(unsigned(skip, "skip"))


class Newick:
    """Reads and writes the trees of one shape, whose names the library needs to index only once.

    Trees are comparable only if they have the same names. So if none are given, a reader that
    `is_for_one_batch` keeps those of its first tree. It also warns only once of each cause.
    """

    def __init__(
        self, shape: Shape, names: Nodes | None, *, is_for_one_batch: bool = False
    ) -> None:
        self._shape, self._is_for_one_batch = shape, is_for_one_batch
        self._names = self._given = None if names is None else self._indexed(names)
        self._warned: set[str] = set()

    def _indexed(self, names: Nodes) -> _native.Names:
        if not has_names(self._shape):
            raise TypeError(f"names mean nothing in the shape {self._shape.name}: leave them out")
        texts = [*map(str, names_in(names, "names")), ""]
        joined = "\0".join(texts).encode(errors="backslashreplace").decode()
        if joined.count("\0") != len(texts) - 1:
            raise ValueError("a name may not hold a NUL")
        return linear(len(texts), _native.Names, joined)

    @property
    def names(self) -> tuple[str, ...]:
        return () if self._names is None else tuple(self._names.to_list())

    def _note(self, names: _native.Names | None, warnings: list[tuple[str, str]]) -> None:
        if self._is_for_one_batch and self._names is None and has_names(self._shape):
            self._names = names
        for cause, message in warnings:
            if cause not in self._warned:
                warn(message + ("; pass column= to choose one" if cause == "columns" else ""))
            if self._is_for_one_batch:
                self._warned.add(cause)

    def read(self, text: str) -> Array:
        """The one tree of a text."""
        text = utf8(text, "Newick text").decode().removeprefix(_BYTE_ORDER_MARK)
        if "(" not in text:
            _require_no_file_name(text)
        elif text[0] != "(" and not _STARTS_AS_NEWICK.match(text):
            if len(trees := self.read_all(text)) != 1:
                raise ValueError(f"the text has {len(trees)} trees: read_newick reads them all")
            tree: Array = trees[0].copy()
            return tree
        arguments = text, self._shape, self._names, self._is_for_one_batch and self._names is None
        parents, names, warnings = linear(len(text), _native.parse_newick, *arguments)
        # Whoever gives the names has said which the taxa are.
        if self._given is None and (warnings or self._is_for_one_batch):
            self._note(names, warnings)
        return parents

    def read_all(self, file: TreeFile, skip: str | None = None, column: str | None = None) -> Array:
        """Every tree of a file, one to a row, through the command's reader."""
        content = _content_of(file)
        arguments = content, self._shape, self._names, skip, column
        entries, rows, names, warnings = linear(len(content), _native.read_trees, *arguments)
        self._note(names, warnings)
        if rows == 0 and not self.names and skip in (None, "0"):
            raise ValueError("the text holds no tree")
        return entries.reshape(rows, -1 if rows else self._shape.length(len(self.names)) or 0)

    def write(self, parents: Array) -> str:
        return linear(len(parents), _native.write_newick, parents, self._shape, self._names)


def from_newick(text: str, names: Nodes | None = None, *, shape: str = "rooted_phylogeny") -> Array:
    """The parent array of the one tree in Newick text. Lengths, supports and comments are skipped.

    `names[v]` is the name of leaf v, or in the shapes "unrooted_tree" and "rooted_forest", of vertex
    v. Without `names`, the text's own are sorted; `read_newick` also returns them. In unlabelled and
    ordered shapes, names are ignored.
    """
    return Newick(shape_named(shape), names).read(text)


def read_newick(
    text: TreeFile,
    names: Nodes | None = None,
    *,
    shape: str = "rooted_phylogeny",
    skip: SupportsIndex | str = 0,
    column: SupportsIndex | str | None = None,
) -> tuple[Array, tuple[str, ...]]:
    """Every tree of a file, one to a row, and their names: `names`, or the first tree's, sorted.

    `text` is the file's content, a `pathlib.Path` or an open file. It holds Newick, NEXUS, the output
    of ms, or a table with a column of trees, and may be gzipped. `skip` leaves out a burn-in: a number
    of trees, or a share such as "25%". `column` is that column's heading, or its position from 0.
    """
    if not (column is None or isinstance(column, str)):
        column = str(unsigned(column, "column") + 1)  # The command counts columns from 1.
    newick = Newick(shape_named(shape), names, is_for_one_batch=True)
    return newick.read_all(text, _skip_option(skip), column), newick.names


def to_newick(tree: Tree, names: Nodes | None = None, *, shape: str = "rooted_phylogeny") -> str:
    """A tree as Newick text, with `names` and `shape` as for `from_newick`, or else with numbers."""
    rules = shape_named(shape)
    newick = Newick(rules, names)
    if rules.layout == "phylogeny":
        return newick.write(phylogeny_of(tree))
    return newick.write(parents_of(tree, rooted=rules.is_rooted, labelling=rules.labelling))
