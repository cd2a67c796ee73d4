"""Cursors and samplers: iterators with a position, which serve one call at a time."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import repeat, takewhile
from threading import RLock
from typing import Any, NoReturn, SupportsIndex, TypeAlias

import numpy as np

from . import _native
from ._arrays import Array, empty_rows
from ._numbers import WORD_END, WORD_SIZE, as_rank, describe, unsigned
from ._ranker import Ranker

Seed: TypeAlias = "SupportsIndex | np.random.Generator | np.random.SeedSequence | None"

# Past this many entries, a cursor first finds out whether that many objects are left.
_LARGE_BATCH = 1 << 22


def seed_from(seed: Seed) -> int:
    """A seed as it is, or one drawn from a NumPy generator or from the operating system."""
    if seed is None:
        return int.from_bytes(os.urandom(WORD_SIZE), "big")
    if not type(seed).__module__.startswith("numpy.random"):
        return unsigned(seed, "seed", WORD_END)
    source: Any = seed
    generator = source if hasattr(source, "bytes") else np.random.default_rng(source)
    return int.from_bytes(generator.bytes(WORD_SIZE), "big")


def batch_size(rows: SupportsIndex) -> int:
    if (size := unsigned(rows, "the number of rows")) == 0:
        raise ValueError("a batch must have at least 1 row")
    return size


class _Stream(ABC):
    def __init__(self, family: Ranker) -> None:
        self._length = family.length
        self._lock = RLock()
        self._busy = False

    @abstractmethod
    def _take(self, rows: int) -> Array: ...

    def take(self, rows: SupportsIndex) -> Array:
        """The next `rows` objects, one to a row. A cursor gives fewer at its end.

        Threads that share a stream take turns.
        """
        wanted = unsigned(rows, "the number of rows")
        with self._lock:
            # A progress function or a signal handler runs on the thread that holds the lock.
            if self._busy:
                raise ValueError(f"this {type(self).__name__.lower()} is already running")
            try:
                self._busy = True
                return self._take(wanted)
            finally:
                self._busy = False

    def __iter__(self) -> Iterator[Array]:
        return self

    def __next__(self) -> Array:
        taken = self.take(1)
        if len(taken) == 0:
            raise StopIteration
        row: Array = taken[0]
        return row


class Cursor(_Stream):
    """Lists objects by increasing rank: `take` them in batches, or iterate. See `Family.cursor`."""

    def __init__(self, family: Ranker, start: SupportsIndex, stop: SupportsIndex | None) -> None:
        super().__init__(family)
        self._family = family
        self._rank = as_rank(start, "start")
        self._stop = None if stop is None else as_rank(stop, "stop")
        self._cursor: _native.Cursor | None = self._open()

    @property
    def rank(self) -> int:
        """The rank of the next object. A new cursor that starts there goes on from here."""
        return self._rank

    def batches(self, rows: SupportsIndex) -> Iterator[Array]:
        """The remaining objects, as arrays of `rows` rows. The last may have fewer."""
        return takewhile(len, map(self.take, repeat(batch_size(rows))))

    def _open(self) -> _native.Cursor:
        return self._family._native.cursor(self._rank, self._stop)

    def _take(self, rows: int) -> Array:
        if self._stop is not None:
            rows = min(rows, self._stop - self._rank)
        elif rows * self._length > _LARGE_BATCH and not self._family._has_at_least(
            self._rank + rows
        ):
            rows = self._family.count - self._rank
        out = empty_rows(rows, self._length)
        # Ctrl-C may arrive after the native cursor has moved past rows that nobody gets. It is then
        # not put back, and the next call opens another at the right rank.
        cursor, self._cursor = self._cursor or self._open(), None
        written = cursor.fill(out)
        taken = out if written == rows else out[:written].copy()
        self._cursor, self._rank = cursor, self._rank + written
        return taken

    def __repr__(self) -> str:
        return f"<treerank.Cursor at rank {describe(self._rank)}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a cursor cannot be pickled or copied: keep family[cursor.rank:] instead")


class Sampler(_Stream):
    """Draws objects uniformly: `take` them in batches, or iterate. See `Family.sampler`."""

    def __init__(self, family: Ranker, seed: Seed, stream: SupportsIndex) -> None:
        super().__init__(family)
        self._seed = seed_from(seed)
        self._stream = unsigned(stream, "stream", WORD_END)
        self._sampler = family._native.sampler(self._seed, self._stream)

    @property
    def seed(self) -> int:
        """The seed that was given, or drawn from a generator or the operating system."""
        return self._seed

    def _take_distinct(self, rows: int) -> Array:
        """The next `rows` objects that differ from all before them. There must be enough."""
        out = empty_rows(rows, self._length)
        seen: set[bytes] = set()
        while (found := len(seen)) < rows:
            for drawn in self.take(min(rows - found, _LARGE_BATCH // (self._length + 1) + 1)):
                if (content := drawn.tobytes()) not in seen:
                    out[len(seen)] = drawn
                    seen.add(content)
        return out

    def _take(self, rows: int) -> Array:
        out = empty_rows(rows, self._length)
        self._sampler.fill(out)
        return out

    def __repr__(self) -> str:
        return f"<treerank.Sampler with seed {self._seed}, stream {self._stream}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "a sampler cannot be pickled or copied: send the family, the seed and a stream "
            "for each worker instead"
        )
