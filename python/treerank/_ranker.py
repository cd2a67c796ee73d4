"""The calls on one family of the library, which never changes once it is open."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any, SupportsIndex

import numpy as np

from . import _native
from ._arrays import INT32, Array
from ._calls import linear
from ._edges import Roots
from ._errors import NotAnArray, UnclearInput, warn
from ._nodes import Names, Nodes, names_in, numbering
from ._numbers import WORD_SIZE, Ranks, as_rank, pack_ranks, unpack_ranks, unsigned, utf8
from ._readers import Item, Reader
from ._table import has_names, is_tree


class Ranker:
    """The part of a family that counts, checks, ranks and unranks."""

    def __init__(
        self,
        definition: str,
        keys: dict[str, int | Array],
        names: Nodes | None,
        memory_limit: SupportsIndex | None,
        threads: SupportsIndex,
    ) -> None:
        """`keys` adds to the `definition`, so that a long list need not go through text."""
        text = utf8(definition, "the definition").decode()
        limit = None if memory_limit is None else unsigned(memory_limit, "memory_limit")
        self._memory_limit, self._threads = limit, unsigned(threads, "threads")
        self._names = None if names is None else names_in(names, "names")
        size = len(text)
        for value in keys.values():
            size += value if isinstance(value, int) else value.size
        self._native = linear(size, _native.Family, text, keys, self._names, limit, self._threads)
        self._shape, self._n, self._length = self._native.shape, self._native.n, self._native.length
        # Not cached_property, whose lock would make one family wait for another's count.
        self._definition: str | None = None
        self._count: int | None = None
        self._rank_size = 0
        if self._names is not None:
            if not has_names(self._shape):
                which = "labelled trees" if is_tree(self._shape) else "trees"
                raise TypeError(f"names are for families of {which}")
            numbering(self._names, self._n, "names")
        self._reader = Reader(self._shape, self._length, self._names)

    @property
    def definition(self) -> str:
        """The line that identifies this family, in C and for the command too. `family` opens it."""
        if self._definition is None:
            self._definition = linear(self._length, self._native.describe)
        return self._definition

    @property
    def shape(self) -> str:
        """What an object is, such as "unrooted_tree", "rooted_forest" or "subset"."""
        return self._shape.name

    @property
    def n(self) -> int:
        """The number of vertices or items, or of a phylogeny's leaves."""
        return self._n

    @property
    def names(self) -> Names | None:
        """The name of vertex or leaf 0, 1, and so on, if the family was made with names."""
        return self._names

    @property
    def length(self) -> int:
        """The number of entries in one object."""
        return self._length

    @property
    def memory_limit(self) -> int | None:
        """The bytes that tables may take, or None for the library's default of 256 MiB."""
        return self._memory_limit

    @property
    def threads(self) -> int:
        """The threads that one call may use. 0 is every core."""
        return self._threads

    @property
    def why_empty(self) -> str | None:
        """Why no object meets the parameters, or None if some do."""
        return self._native.why_empty

    @property
    def rank_size(self) -> int:
        """The bytes of a rank in C, where it is `rank.to_bytes(family.rank_size, "big")`."""
        if not self._rank_size:
            self._rank_size = self._native.rank_size()
        return self._rank_size

    @property
    def count(self) -> int:
        """The number of objects, however large. It is worked out at first need."""
        if self._count is None:
            self._count = self._native.count()
        return self._count

    def __bool__(self) -> bool:
        return self._native.why_empty is None

    def _has_at_least(self, objects: int) -> bool:
        """This can often tell even where the count is out of reach."""
        if self._count is not None or not self:
            return (self._count or 0) >= objects
        return self._native.has_at_least(objects)

    def check(self, item: Item, *, nodes: Nodes | None = None, roots: Roots | None = None) -> None:
        """Raise ValueError, with the reason, unless the object is in the family. Needs no table."""
        self._native.check(self._reader.read(item, nodes, roots))

    def canonical(
        self, item: Item, *, nodes: Nodes | None = None, roots: Roots | None = None
    ) -> Array:
        """A member as `unrank` would write it, in about linear time and with no table.

        Two objects are the same member exactly if their canonical forms are equal.
        """
        entries = self._reader.read(item, nodes, roots)
        linear(len(entries), self._native.canonicalize, entries)
        return entries

    def _member(self, item: Any) -> Array | None:
        try:
            entries = self._reader.read(item)
        except NotAnArray as error:
            if error.vertices in (None, self._length):
                warn(f"`in` gives False for what it cannot read: {error}")
            return None
        except UnclearInput:
            raise
        except (TypeError, ValueError):
            return None
        return entries if self._native.contains(entries) else None

    def rank(self, item: Item, *, nodes: Nodes | None = None, roots: Roots | None = None) -> int:
        """The rank of an object. ValueError, with the reason, if it is not in the family.

        A tree is a parent array, in which a root is negative or None, or a networkx or igraph graph,
        or Newick text. A phylogeny may also be a tskit tree or a linkage. `nodes[v]` names vertex or
        leaf v, and `roots` lists the roots of a graph for a rooted family.
        """
        if nodes is None and roots is None and (rank := self._native.rank_plain(item)) is not None:
            return rank
        return self._native.rank(self._reader.read(item, nodes, roots))

    def unrank(self, rank: SupportsIndex) -> Array:
        """The object with this rank. IndexError unless 0 <= rank < count."""
        item = self._native.unrank(rank)
        return Ranker.unrank(self, as_rank(rank)) if item is None else item

    def rank_many(
        self,
        items: Iterable[Item] | os.PathLike[str],
        *,
        nodes: Nodes | None = None,
        roots: Roots | None = None,
    ) -> Ranks:
        """The rank of each row: an array of uint64 if the count fits 64 bits, else of Python ints.

        Newick or NEXUS text, or the `pathlib.Path` of such a file, gives a row for each of its trees.
        An error names the first bad row, and has it as its `row`.
        """
        rows = self._reader.read_rows(items, nodes, roots)
        # The exact size needs the count, which may take long where ranking is refused at once.
        size = max(self._rank_size or self._native.rank_size_bound, WORD_SIZE)
        out = np.empty((len(rows), size), np.uint8)
        self._native.rank_many(rows, out)
        return unpack_ranks(out[:, -max(self.rank_size, WORD_SIZE) :])

    def unrank_many(self, ranks: Iterable[SupportsIndex]) -> Array:
        """The object with each rank, one to a row."""
        packed = pack_ranks(ranks)
        try:
            out = np.empty((len(packed), self._length), INT32)
        except MemoryError:
            # An empty family, such as `subsets(5, 10**12)`, may have objects too long for an array.
            if self:
                raise
            message = f"no rank is in range, as the family is empty: {self.why_empty}"
            raise IndexError(message) from None
        self._native.unrank_many(packed, out)
        return out
