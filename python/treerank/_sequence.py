"""What makes a family a Python sequence, and the lazy ranges that slicing it gives."""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._arrays import Array, empty_rows
from ._graphs import Tree
from ._numbers import describe, integer
from ._streams import batch_size

if TYPE_CHECKING:
    from ._family import Family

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

    @abstractmethod
    def _batches(self, rows: int) -> Iterator[Array]: ...

    @property
    def count(self) -> int:
        """The number of objects, however large."""
        ranks = self.ranks
        return max(0, -((ranks.start - ranks.stop) // ranks.step))

    def batches(self, rows: SupportsIndex) -> Iterator[Array]:
        """The objects in order, as arrays of `rows` rows. The last may have fewer."""
        return self._batches(batch_size(rows))

    def index(self, item: Tree) -> int:
        """The position of an object in this sequence. ValueError if it is not there."""
        rank, ranks = self.family.rank(item), self.ranks
        if rank not in ranks:
            raise ValueError(f"the object has rank {describe(rank)}, so it is not in {self!r}")
        return ranks.index(rank)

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
        try:
            return self.ranks[position]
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

    def _batches(self, rows: int) -> Iterator[Array]:
        rest = self._ranks
        if rest and rest.step == 1:
            yield from self._family.cursor(rest.start, rest.stop).batches(rows)
            return
        while rest:
            yield self._family.unrank_many(rest[:rows])
            rest = rest[rows:]

    def _is_whole(self) -> bool:
        return self._ranks == self._family.ranks

    def __bool__(self) -> bool:
        return bool(self._ranks)

    def __contains__(self, item: object) -> bool:
        entries = self._family._member(item)
        return entries is not None and self._family.rank(entries) in self._ranks

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Objects):
            return NotImplemented
        return self._family == other.family and self._ranks == other.ranks

    def __hash__(self) -> int:
        return hash(self._family if self._is_whole() else (self._family, self._ranks))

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
