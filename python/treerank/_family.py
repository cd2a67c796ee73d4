"""Families, and the lazy ranges that slicing them gives, as Python sequences."""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from operator import index
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._arrays import INT32, Array, empty_rows
from ._edges import Roots, edges_of
from ._graphs import to_igraph, to_networkx
from ._native import VERSION
from ._nodes import Nodes
from ._numbers import WORD_END, describe, integer, unsigned
from ._ranker import Ranker
from ._readers import Item
from ._streams import Cursor, Sampler, Seed, batch_size
from ._table import as_call, as_list, as_text, is_tree, kind_named

if TYPE_CHECKING:
    import igraph
    import networkx

_PICKLE_VERSION = 2

# How far iteration reads ahead.
_BATCH_ENTRIES = 1 << 14


class Objects(ABC):
    """Objects of one family, as an immutable sequence of any length."""

    @property
    @abstractmethod
    def family(self) -> Family:
        """The family that the objects belong to."""

    @property
    @abstractmethod
    def ranks(self) -> range:
        """The objects' ranks in their family."""

    @property
    @abstractmethod
    def count(self) -> int:
        """The number of objects, however large."""

    @abstractmethod
    def _batches(self, rows: int) -> Iterator[Array]: ...

    def batches(self, rows: SupportsIndex) -> Iterator[Array]:
        """The objects in order, as arrays of `rows` rows. The last may have fewer."""
        return self._batches(batch_size(rows))

    def index(
        self,
        item: Item,
        start: SupportsIndex | None = 0,
        stop: SupportsIndex | None = None,
        *,
        nodes: Nodes | None = None,
        roots: Roots | None = None,
    ) -> int:
        """The position of an object in this sequence. ValueError unless it is in `self[start:stop]`."""
        rank = self.family.rank(item, nodes=nodes, roots=roots)
        part = self if start == 0 and stop is None else self[start:stop]
        if rank not in part.ranks:
            raise ValueError(f"the object has rank {describe(rank)}, so it is not in {part!r}")
        return self.ranks.index(rank)

    def __len__(self) -> int:
        if (count := self.count) > sys.maxsize:
            raise OverflowError(
                f"there are {describe(count)} objects, more than len() can return: use .count"
            )
        return count

    @overload
    def __getitem__(self, position: SupportsIndex) -> Array: ...
    @overload
    def __getitem__(self, position: slice) -> Range: ...
    def __getitem__(self, position: SupportsIndex | slice) -> Array | Range:
        if isinstance(position, slice):
            return Range(self.family, self._ranks_in(position))
        return self.family.unrank(self._rank_at(integer(position, "an index")))

    def _ranks_in(self, cut: slice) -> range:
        return self.ranks[cut]

    def _rank_at(self, position: int) -> int:
        ranks = self.ranks  # Outside the `try`, as counting may run a progress function.
        try:
            return ranks[position]
        except IndexError:
            raise IndexError(
                f"index {describe(position)} is out of range for {describe(self.count)} objects"
            ) from None

    def __iter__(self) -> Iterator[Array]:
        for batch in self._batches(_BATCH_ENTRIES // (self.family.length + 1) + 1):
            # Copies, so that keeping one object does not keep its whole batch.
            yield from map(np.ndarray.copy, batch)

    def __reversed__(self) -> Iterator[Array]:
        return iter(self[::-1])

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("the objects are not stored, so an array of them is always a copy")
        whole = empty_rows(self.count, self.family.length)  # Fails early if they cannot fit.
        return np.asarray(next(self._batches(len(whole))) if self else whole, dtype)

    # Being immutable, a sequence is its own copy, and keeps its tables.
    def __copy__(self) -> Objects:
        return self

    def __deepcopy__(self, memo: object) -> Objects:
        return self


@Sequence.register
class Family(Ranker, Objects):
    """A finite, ordered set of objects. An object's rank is its position, from 0.

    Make one with `family`, `trees`, `subsets` and so on. A family is an immutable sequence that
    stores none of its objects, and any number of threads may share it.
    """

    def __init__(
        self,
        kind: str,
        n: SupportsIndex,
        parameter: int | Array | None,
        memory_limit: SupportsIndex | None,
        threads: SupportsIndex,
        *,
        roots: int | None = None,
        names: Nodes | None = None,
    ) -> None:
        """`kind` is the name of a C constructor, such as "trees_with_leaves", as in old pickles."""
        name, _, key = kind.partition("_with_")
        known = kind_named(name).keys
        if not isinstance(parameter, (int, np.integer, np.ndarray, type(None))):
            raise TypeError("make a family with treerank.family, trees, subsets and so on")
        keys: dict[str, int | Array] = {"n": unsigned(n, "n")}
        if roots is not None:
            keys["roots"] = roots
        if parameter is not None:
            main = next(each for each in known[1:] if key in ("", each.name))
            if main.form != "flag" or parameter:
                keys[main.name] = parameter
        super().__init__(name, keys, names, memory_limit, threads)

    @classmethod
    def _open(
        cls,
        definition: str,
        keys: dict[str, int | Array],
        names: Nodes | None,
        memory_limit: SupportsIndex | None,
        threads: SupportsIndex,
    ) -> Family:
        family = cls.__new__(cls)
        Ranker.__init__(family, definition, keys, names, memory_limit, threads)
        return family

    @property
    def family(self) -> Family:
        return self

    @property
    def ranks(self) -> range:
        return range(self.count)

    def with_settings(
        self, *, memory_limit: SupportsIndex | None = None, threads: SupportsIndex | None = None
    ) -> Family:
        """An equal family with other settings and tables of its own. None keeps a setting."""
        return Family._open(
            self.definition,
            {},
            self._names,
            self._memory_limit if memory_limit is None else memory_limit,
            self._threads if threads is None else threads,
        )

    def sample(
        self,
        size: SupportsIndex | None = None,
        seed: Seed = None,
        *,
        stream: SupportsIndex = 0,
        replace: bool = True,
    ) -> Array:
        """`size` independent uniform objects, one to a row; without `size`, one object.

        They are the first objects of `sampler(seed, stream=stream)`. With `replace=False` they are
        instead all different, and each such list of objects is equally likely.
        """
        sampler = self.sampler(seed, stream=stream)
        if size is None:
            return next(sampler)
        if replace:
            return sampler.take(size)
        rows = unsigned(size, "size")
        if self._has_at_least(2 * rows):
            return sampler._take_distinct(rows)
        if rows > self.count:
            raise ValueError(f"there are only {self.count} objects, so {rows} cannot all differ")
        # Most draws would soon be repeats, so shuffle the ranks instead.
        shuffles = Family._open("permutations", {"n": self.count}, None, None, 1)
        return self.unrank_many(shuffles.sample(seed=sampler.seed, stream=stream)[:rows])

    def sampler(self, seed: Seed = None, *, stream: SupportsIndex = 0) -> Sampler:
        """An endless source of uniform objects.

        Within a release, a seed and a stream (0..2**64-1) fix the objects, however they are
        batched. The streams of one seed are independent. A NumPy generator gives one seed, and
        without either a random one is used.
        """
        return Sampler(self, seed, stream)

    def cursor(self, start: SupportsIndex = 0, stop: SupportsIndex | None = None) -> Cursor:
        """A listing of the ranks from `start` up to, but not including, `stop` (or the count)."""
        return Cursor(self, start, stop)

    def shard(self, index: SupportsIndex, shards: SupportsIndex) -> Range:
        """Part `index`, from 0, of `shards` consecutive parts that differ in size by at most 1."""
        which = unsigned(index, "the shard index", WORD_END), unsigned(shards, "shards", WORD_END)
        return Range(self, range(*self._native.shard(*which)))

    def to_newick(self, item: Item) -> str:
        """A member as Newick text, with the family's names."""
        if not is_tree(self._shape):
            raise TypeError(f"an object of shape {self.shape} cannot be written as Newick")
        return self._reader.newick.write(self._checked(item))

    def to_networkx(self, item: Item) -> networkx.Graph[Any]:
        """A member as a networkx graph with the family's names, directed if the family is rooted."""
        return to_networkx(self._checked_parents(item), self._names, directed=self._shape.is_rooted)

    def to_igraph(self, item: Item) -> igraph.Graph:
        """A member as an igraph graph with the family's names, directed if the family is rooted."""
        return to_igraph(self._checked_parents(item), self._names, directed=self._shape.is_rooted)

    def to_edges(self, item: Item) -> list[tuple[Hashable, Hashable]]:
        """A member's edges as pairs of the family's names: parent and child, if it is rooted."""
        edges = edges_of(self._checked_parents(item), self._shape.is_rooted)
        names = range(self._n) if self._names is None else self._names
        return [(names[u], names[v]) for u, v in edges.tolist()]

    def _checked(self, item: Item) -> Array:
        entries = self._reader.read(item)
        self._native.check(entries)
        return entries

    def _checked_parents(self, item: Item) -> Array:
        if self._shape.layout != "parents":
            hint = ": use to_newick" if is_tree(self._shape) else ""
            raise TypeError(f"an object of shape {self.shape} cannot be written as a graph{hint}")
        return self._checked(item)

    def _batches(self, rows: int) -> Iterator[Array]:
        return self.cursor().batches(rows)

    def _rank_at(self, position: int) -> int:
        return position if position >= 0 else super()._rank_at(position)

    def _ranks_in(self, cut: slice) -> range:
        parts = [part for part in (cut.start, cut.stop, cut.step) if part is not None]
        is_forward = all(integer(part, "each part of a slice") >= 0 for part in parts)
        if is_forward and cut.stop is not None and self._has_at_least(index(cut.stop)):
            return range(cut.stop)[cut]
        return super()._ranks_in(cut)

    def __contains__(self, item: object) -> bool:
        return self._member(item) is not None

    def _own_names(self) -> tuple[Hashable, ...] | None:
        """The names, unless they are only the numbers 0..n-1."""
        names = None if self._names is None else tuple(self._names)
        return None if names and names == tuple(range(self._n)) else names

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Family):
            return NotImplemented
        if self.definition != other.definition:
            return False
        return self._names is other._names or self._own_names() == other._own_names()

    def __hash__(self) -> int:
        return hash(self.definition)

    def __repr__(self) -> str:
        definition, names = self.definition, self._own_names()
        if names is None:
            return as_call(definition)
        return f"treerank.family({as_text(definition)}, names={as_list(map(repr, names))})"

    def __reduce__(self) -> tuple[Any, ...]:
        names = None if self._names is None else tuple(self._names)
        return _unpickle, (
            _PICKLE_VERSION,
            self.definition,
            names,
            self._memory_limit,
            self._threads,
        )


@Sequence.register
class Range(Objects):
    """A slice or a shard of a family. It holds only its bounds, and can be sliced again."""

    def __init__(self, family: Family, ranks: range) -> None:
        self._family, self._ranks = family, ranks

    @property
    def family(self) -> Family:
        return self._family

    @property
    def ranks(self) -> range:
        return self._ranks

    @property
    def count(self) -> int:
        ranks = self._ranks
        return max(0, -((ranks.start - ranks.stop) // ranks.step))

    def _batches(self, rows: int) -> Iterator[Array]:
        rest = self._ranks
        if rest and rest.step == 1:
            yield from self._family.cursor(rest.start, rest.stop).batches(rows)
            return
        while rest:
            yield self._family.unrank_many(rest[:rows])
            rest = rest[rows:]

    def _is_prefix(self) -> bool:
        return self._ranks == range(self.count)

    def __bool__(self) -> bool:
        return bool(self._ranks)

    def __contains__(self, item: object) -> bool:
        entries = self._family._member(item)
        return entries is not None and self._family.rank(entries) in self._ranks

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Range):
            return self._family == other._family and self._ranks == other._ranks
        if not isinstance(other, Family):
            return NotImplemented
        return (
            self._family == other and self._is_prefix() and not other._has_at_least(self.count + 1)
        )

    def __hash__(self) -> int:
        # A range may equal its family. To know whether a prefix does could take the count.
        return hash(self._family if self._is_prefix() else (self._family, self._ranks))

    def __repr__(self) -> str:
        ranks = self._ranks or range(0)
        stop = describe(ranks.stop) if ranks.stop >= 0 else ""
        step = f":{describe(ranks.step)}" if ranks.step != 1 else ""
        return f"{self._family!r}[{describe(ranks.start)}:{stop}{step}]"

    def __reduce__(self) -> tuple[Any, ...]:
        unpickle, form = self._family.__reduce__()
        # In hexadecimal, since the oldest protocols write ints with str.
        bounds = tuple(map(hex, (self._ranks.start, self._ranks.stop, self._ranks.step)))
        return unpickle, (*form, bounds)


def _unpickle(version: int, *form: Any) -> Family | Range:
    """Open a pickle. Every release keeps this name and reads every earlier version of the form.

    Version 2 is the definition, the names, the memory limit and the threads. Version 1 has the C
    constructor's name, n and the other parameter (a list as little-endian int32 bytes) in place of
    the first two. A range then has its start, stop and step in hexadecimal.
    """
    if version == 1:
        kind, n, parameter, memory_limit, threads, *bounds = form
        if isinstance(parameter, bytes):
            parameter = np.frombuffer(parameter, "<i4").astype(INT32)
        family = Family(kind, n, parameter, memory_limit, threads)
    elif version == 2:
        definition, names, memory_limit, threads, *bounds = form
        family = Family._open(definition, {}, names, memory_limit, threads)
    else:
        raise ValueError(f"this pickle needs a later treerank than {VERSION}")
    return Range(family, range(*(int(bound, 16) for bound in bounds[0]))) if bounds else family


_unpickle.__module__ = "treerank"
