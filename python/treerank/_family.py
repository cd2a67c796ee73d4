"""A family: a finite, ordered set of objects, behind one C handle that never changes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, SupportsIndex

import numpy as np

from ._arrays import INT32, Array, matrix, pointer, vector
from ._definition import Definition, Parameter, open_family
from ._graphs import Nodes, Tree, parents_of, refuse_graph
from ._library import VERSION, call, ffi, lib
from ._numbers import (
    WORD_END,
    WORD_SIZE,
    Ranks,
    as_rank,
    pack_ranks,
    read_number,
    size_of,
    unpack_ranks,
    unsigned,
)
from ._sequence import Objects, Range
from ._streams import Cursor, Sampler

_PICKLE_VERSION = 1

_BYTES = ffi.typeof("uint8_t[]")
_WORD = ffi.typeof("uint64_t *")


@Sequence.register
class Family(Objects):
    """A finite, ordered set of objects. An object's rank is its position, from 0.

    Make one with `trees`, `subsets`, `permutations` or `set_partitions`. A family is an immutable
    sequence that stores none of its objects, and any number of threads may share it.
    """

    def __init__(
        self,
        kind: str,
        n: SupportsIndex,
        parameter: Parameter,
        memory_limit: SupportsIndex | None,
        threads: SupportsIndex,
    ) -> None:
        n = unsigned(n, "n")
        limit = None if memory_limit is None else unsigned(memory_limit, "memory_limit")
        self._memory_limit, self._threads = limit, unsigned(threads, "threads")
        self._handle = open_family(kind, n, parameter, limit, self._threads)
        self._definition = Definition.of(kind, n, parameter)
        self._length: int = lib.treerank_length(self._handle)
        self._read = parents_of if kind.startswith("trees") else _ENTRY_READERS[kind]
        # Not cached_property, whose lock would make one family wait for another's count.
        self._count: int | None = None
        self._rank_size = 0

    @property
    def n(self) -> int:
        """The number of vertices or items."""
        return self._definition.n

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
    def family(self) -> Family:
        return self

    @property
    def ranks(self) -> range:
        return range(self.count)

    @property
    def rank_size(self) -> int:
        """The bytes of a rank in C, where it is `rank.to_bytes(family.rank_size, "big")`."""
        if not self._rank_size:
            size = ffi.new("size_t *")
            call(lib.treerank_rank_size, self._handle, size)
            self._rank_size = size[0]
        return self._rank_size

    @property
    def count(self) -> int:
        """The number of objects, however large. It is worked out at first need."""
        if self._count is None:
            count = ffi.new(_BYTES, self.rank_size)
            call(lib.treerank_count, self._handle, count, len(count))
            self._count = read_number(count)
        return self._count

    def with_settings(
        self, *, memory_limit: SupportsIndex | None = None, threads: SupportsIndex | None = None
    ) -> Family:
        """An equal family with other settings and tables of its own. None keeps a setting."""
        return Family(
            self._definition.kind,
            self.n,
            self._definition.parameter,
            self._memory_limit if memory_limit is None else memory_limit,
            self._threads if threads is None else threads,
        )

    def check(self, item: Tree, *, nodes: Nodes | None = None) -> None:
        """Raise ValueError, with the reason, unless the object is in the family. Needs no table."""
        entries = self._read(item, nodes)
        call(lib.treerank_check, self._handle, pointer(entries), len(entries))

    def rank(self, item: Tree, *, nodes: Nodes | None = None) -> int:
        """The rank of an object. ValueError, with the reason, if it is not in the family.

        A tree is a parent array whose root, at any vertex, is negative or None, or a networkx or
        igraph graph. For a graph whose nodes are not 0..n-1, `nodes[v]` is the node for vertex v.
        """
        entries = self._read(item, nodes)
        if not (size := self._rank_size):
            return self._first_rank(entries)
        if size <= WORD_SIZE:
            word = ffi.new(_WORD)
            call(lib.treerank_rank_u64, self._handle, pointer(entries), len(entries), word)
            rank: int = word[0]
            return rank
        return self._rank_within(entries, size)

    def _rank_within(self, entries: Array, size: int) -> int:
        number = ffi.new(_BYTES, size)
        call(lib.treerank_rank, self._handle, pointer(entries), len(entries), number, size)
        return read_number(number)

    def _first_rank(self, entries: Array) -> int:
        """The rank size needs the count, which may take long where ranking is refused at once."""
        rank = self._rank_within(entries, entries.nbytes + 1)  # No rank is longer than its object.
        self._rank_size = self.rank_size
        return rank

    def unrank(self, rank: SupportsIndex) -> Array:
        """The object with this rank; a tree is rooted at 0. IndexError unless 0 <= rank < count."""
        number = rank if type(rank) is int and rank >= 0 else as_rank(rank)
        length = self._length
        out = np.empty(length, INT32)
        if number < WORD_END:
            call(lib.treerank_unrank_u64, self._handle, number, pointer(out), length)
        else:
            digits = number.to_bytes(size_of(number), "big")
            call(lib.treerank_unrank, self._handle, digits, len(digits), pointer(out), length)
        return out

    def rank_many(self, items: Iterable[Tree]) -> Ranks:
        """The rank of each row: an array of uint64 if the count fits 64 bits, else of Python ints.

        An error names the first bad row, and has it as its `row`.
        """
        rows = matrix(items, "the batch", self._length, lambda item: self._read(item, None))
        if len(rows) and not self._rank_size:
            with suppress(ValueError):  # The batch will name the row.
                self._first_rank(rows[0])
        size = max(self.rank_size, WORD_SIZE)
        out = np.empty((len(rows), size), np.uint8)
        ranks = ffi.from_buffer(_BYTES, out)
        self._batch(lib.treerank_rank_many, pointer(rows), rows.shape[1], ranks, size, len(rows))
        return unpack_ranks(out)

    def unrank_many(self, ranks: Iterable[SupportsIndex]) -> Array:
        """The object with each rank, one to a row."""
        packed, size = pack_ranks(ranks)
        out = np.empty((len(packed) // size, self._length), INT32)
        self._batch(lib.treerank_unrank_many, packed, size, pointer(out), out.shape[1], len(out))
        return out

    def _batch(self, function: Callable[..., int], *arguments: object) -> None:
        done = ffi.new("size_t *")
        try:
            call(function, self._handle, *arguments, done)
        except (ValueError, IndexError) as error:
            vars(error)["row"] = done[0]
            raise

    def sample(
        self,
        size: SupportsIndex | None = None,
        seed: SupportsIndex | None = None,
        *,
        stream: SupportsIndex = 0,
    ) -> Array:
        """`size` independent uniform objects, one to a row; without `size`, one object.

        They are the first objects of `sampler(seed, stream=stream)`.
        """
        sampler = self.sampler(seed, stream=stream)
        return next(sampler) if size is None else sampler.take(size)

    def sampler(self, seed: SupportsIndex | None = None, *, stream: SupportsIndex = 0) -> Sampler:
        """An endless source of uniform objects. It needs neither the count nor a table.

        Within a release, a seed and a stream (0..2**64-1) fix the objects, however they are
        batched. The streams of one seed are independent. Without a seed, a random one is used.
        """
        return Sampler(self._handle, seed, stream)

    def cursor(self, start: SupportsIndex = 0, stop: SupportsIndex | None = None) -> Cursor:
        """A listing of the ranks from `start` up to, but not including, `stop` (or the count)."""
        return Cursor(self._handle, start, stop)

    def shard(self, index: SupportsIndex, shards: SupportsIndex) -> Range:
        """Part `index`, from 0, of `shards` consecutive parts that differ in size by at most 1."""
        which = unsigned(index, "the shard index", WORD_END), unsigned(shards, "shards", WORD_END)
        size = self.rank_size
        first, end = ffi.new(_BYTES, size), ffi.new(_BYTES, size)
        call(lib.treerank_shard, self._handle, *which, first, end, size)
        return Range(self, range(read_number(first), read_number(end)))

    def _batches(self, rows: int) -> Iterator[Array]:
        return self.cursor().batches(rows)

    def _rank_at(self, position: int) -> int:
        return position if position >= 0 else super()._rank_at(position)

    def _ranks_in(self, cut: slice) -> range:
        parts = [cut.stop, *(part for part in (cut.start, cut.step) if part is not None)]
        if self._count is None and all(type(part) is int and part >= 0 for part in parts):
            # A cursor can tell that the stop is in range even where the count is out of reach.
            with suppress(IndexError):
                self.cursor(0, cut.stop)
                return range(cut.stop)[cut]
        return super()._ranks_in(cut)

    def _member(self, item: Any) -> Array | None:
        try:
            entries = self._read(item, None)
            self.check(entries)
        except (TypeError, ValueError):
            return None
        return entries

    def __contains__(self, item: object) -> bool:
        return self._member(item) is not None

    def __bool__(self) -> bool:
        # A cursor can tell even where the count is out of reach.
        return bool(len(self.cursor().take(1)) if self._count is None else self._count)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Family):
            return NotImplemented
        return self._definition == other._definition

    def __hash__(self) -> int:
        return hash(self._definition)

    def __repr__(self) -> str:
        return str(self._definition)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (_PICKLE_VERSION, *self._definition, self._memory_limit, self._threads)


def _entry_reader(name: str, *, unordered: bool = False) -> Callable[[Any, Nodes | None], Array]:
    def read(item: Any, nodes: Nodes | None) -> Array:
        if nodes is not None or not isinstance(item, (np.ndarray, list)):
            refuse_graph(item, nodes)
        return vector(item, name, unordered=unordered)

    return read


_ENTRY_READERS = {
    "subsets": _entry_reader("the subset", unordered=True),
    "permutations": _entry_reader("the permutation"),
    "set_partitions": _entry_reader("the partition"),
}


def _unpickle(version: int, *form: Any) -> Family | Range:
    """Open a pickle. Every release keeps this name and reads every earlier version of the form.

    Version 1 is the C constructor's name, n, the other parameter (a list as little-endian int32
    bytes), the memory limit and the threads; for a range, then its start, stop and step in hex.
    """
    if version != _PICKLE_VERSION:
        raise ValueError(f"this pickle needs a later treerank than {VERSION}")
    kind, n, stored_parameter, memory_limit, threads, *bounds = form
    family = Family(kind, n, Definition(kind, n, stored_parameter).parameter, memory_limit, threads)
    return Range(family, range(*(int(bound, 16) for bound in bounds[0]))) if bounds else family


_unpickle.__module__ = "treerank"
