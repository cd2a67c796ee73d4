"""Collections of integers as int32 arrays. A value that would change is refused.

Every result is a private copy, so no other thread can change or resize it while the library reads it.
"""

from __future__ import annotations

import sys
from array import array
from collections.abc import Callable, Iterable, Iterator
from collections.abc import Set as AbstractSet
from contextlib import suppress
from enum import Enum, auto
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._calls import LONG_PASS, linear
from ._collections import (
    Entries,
    by_position,
    column,
    entries,
    in_pieces,
    is_missing,
    is_sparse,
    rows_of,
)
from ._errors import NotAnArray, name_row
from ._numbers import describe, integer

Array: TypeAlias = NDArray[np.int32]
Integers: TypeAlias = Iterable[SupportsIndex | float]

INT32 = np.dtype(np.int32)
INT32_END = 1 << 31

# The columns of scikit-learn's `children_` and of SciPy's linkage matrix.
LINKAGE_WIDTHS = (2, 4)

# The types of row that NumPy can stack as they are, and how to copy each.
_COPIERS: dict[type, Callable[[Any], Any]] = {
    list: tuple,
    tuple: tuple,
    np.ndarray: np.ndarray.copy,
}


class Content(Enum):
    """What the entries of a row stand for."""

    PARENTS = auto()  # Each vertex's parent. An empty cell marks a root.
    PER_POSITION = auto()  # A number for each vertex or position.
    UNORDERED = auto()  # A set or a multiset.


def empty_rows(rows: int, width: int) -> Array:
    if rows * max(width, 1) * INT32.itemsize > sys.maxsize:
        raise MemoryError(f"{describe(rows)} objects do not fit one array: take them in batches")
    return np.empty((rows, width), INT32)


def _is_exact(values: Any) -> Any:
    """Where floats are whole, and small enough that no neighbour was rounded to them."""
    return (np.floor(values) == values) & (abs(values) < 2 ** (np.finfo(values.dtype).nmant + 1))


def _entry(value: object, place: str, content: Content) -> int:
    if content is Content.PARENTS and is_missing(value):
        return -1
    if isinstance(value, (float, np.floating)):
        if not _is_exact(np.asarray(value)):
            raise TypeError(f"{place} must be an exact integer, not {type(value).__name__} {value}")
        value = int(value)
    number = integer(value, place)
    if not -INT32_END <= number < INT32_END:
        raise ValueError(f"{place} is {describe(number)}, which does not fit 32 bits")
    return number


def _edges_for_parents(what: str, edges: str, vertices: int) -> NotAnArray:
    error = NotAnArray(
        f"this is {what}, not a parent array: treerank.from_edges({edges}) reads it, with "
        "rooted=True if the pairs are parent and child, and with nodes= if they are names"
    )
    error.vertices = vertices
    return error


def _refuse_edges(values: Any) -> None:
    first: Any = next(iter(values), None)
    is_row = isinstance(first, (tuple, list, frozenset, set)) or np.ndim(first) == 1
    if is_row and len(first) == 2:
        raise _edges_for_parents("a list of edges", "edges", len(values) + 1)


def _refuse_table(table: Any) -> None:
    """Refuse a linkage, whose first two columns hold 0..2n-3 once each, or else a table of edges."""
    rows, columns = table.shape
    joined = np.asarray(table)[:, :2].ravel().tolist() if columns in LINKAGE_WIDTHS else []
    if rows > 1 and set(joined) == set(range(2 * rows)):
        raise NotAnArray(
            "this is a linkage, not a parent array: it is a member of "
            f"rooted_phylogenies({rows + 1}, binary=True), and treerank.from_linkage reads it"
        )
    if columns == 2:
        raise _edges_for_parents("a table of two columns", "edges", rows + 1)


def _of_ints(values: list[Any] | tuple[Any, ...]) -> Array:
    return np.frombuffer(array("i", values), INT32)


def _from_list(values: list[Any] | tuple[Any, ...], name: str, content: Content) -> Array:
    try:
        return _of_ints(values) if len(values) < LONG_PASS else in_pieces(_of_ints, values)
    except (OverflowError, TypeError):
        pass
    if content is Content.PARENTS:
        _refuse_edges(values)
    numbers = [_entry(value, f"entry {at} of {name}", content) for at, value in enumerate(values)]
    return np.array(numbers, INT32)


def _narrowed(values: NDArray[Any], content: Content) -> Array | None:
    """A copy as int32, unless that would change a value or the values are no numbers."""
    if values.dtype.kind == "f":
        values = np.where(np.isnan(values), -1, values) if content is Content.PARENTS else values
        if not _is_exact(values).all():
            return None
        values = values.astype(np.int64)
    if values.dtype.kind not in "iu":
        return None
    copy = values.astype(INT32, order="C")
    return copy if np.can_cast(values.dtype, INT32) or (copy == values).all() else None


def _unwrapped(values: Any, name: str, content: Content) -> Entries:
    if content is Content.UNORDERED:
        return column(values, name)
    if content is Content.PARENTS:
        if is_sparse(values) and values.ndim == 2:
            raise _edges_for_parents("a sparse matrix", "zip(*matrix.nonzero())", values.shape[0])
        if isinstance(values, AbstractSet):
            _refuse_edges(values)
        elif len(getattr(values, "shape", ())) == 2:
            _refuse_table(values)
    return by_position(values, name, holds_vertices=content is Content.PARENTS)


def vector(values: Any, name: str, content: Content) -> Array:
    """One row."""
    if type(values) is np.ndarray and values.ndim == 1:
        if values.dtype is INT32 and len(values) < LONG_PASS:
            return values.copy()
    elif type(values) is not list and type(values) is not tuple:
        values = _unwrapped(values, name, content)
    if not isinstance(values, np.ndarray):
        return _from_list(values, name, content)
    if values.size and values.dtype.kind not in "iufO":
        is_mask = values.dtype.kind == "b" and content is Content.UNORDERED
        hint = ": numpy.flatnonzero(mask) gives the members" if is_mask else ""
        raise TypeError(f"{name} must hold integers, not {values.dtype}{hint}")
    narrowed = linear(len(values), _narrowed, values, content)
    return _from_list(list(values), name, content) if narrowed is None else narrowed


def _read_at(row: int, item: Any, read_row: Callable[[Any], Array], width: int) -> Array:
    try:
        numbers = read_row(item)
        if len(numbers) != width:
            raise ValueError(f"it has {len(numbers)} entries, not {width}")
    except (TypeError, ValueError) as error:
        name_row(error, row)
        raise
    return numbers


def _at_once(rows: Entries, width: int, content: Content) -> Array | None:
    if isinstance(rows, np.ndarray):
        return linear(rows.size, _narrowed, rows, content)
    if set(map(type, rows)) <= _COPIERS.keys():
        with suppress(ValueError):  # Rows of unequal length: reading them in turn names one.
            whole = in_pieces(np.array, rows, width)
            # Floats are read in turn, as widening them would hide that one had been rounded.
            return None if whole.dtype.kind == "f" else _at_once(whole, width, content)
    return None


def matrix(
    rows: Any, name: str, width: int, content: Content | None, read_row: Callable[[Any], Array]
) -> Array:
    """Rows of `width` entries. Plain numbers in `content` are read at once, and all else by `read_row`."""
    if isinstance(rows, Iterator):
        # Each is copied or read before the next is asked for, as tskit and others reuse one object.
        copiers = {} if content is None else _COPIERS
        rows = [
            copy(item)
            if (copy := copiers.get(type(item)))
            else _read_at(row, item, read_row, width)
            for row, item in enumerate(rows)
        ]
        content = content or Content.PER_POSITION
    elif type(rows) is not np.ndarray:
        rows = (entries if content is Content.UNORDERED else rows_of)(rows, name)
    whole = None if content is None else _at_once(rows, width, content)
    if whole is not None and whole.shape[1:] == (width,):
        return whole
    if (
        isinstance(rows, np.ndarray)
        and rows.size
        and rows.ndim != 2
        and rows.dtype.kind not in "OU"
    ):
        raise ValueError(f"{name} must have two dimensions, but the shape is {rows.shape}")
    out = np.empty((len(rows), width), INT32)
    for row, item in enumerate(rows):
        out[row] = _read_at(row, item, read_row, width)
    return out
