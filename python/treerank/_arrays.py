"""Whatever holds integers, as int32 arrays: exactly, or not at all.

Every result is a private copy, so no other thread can change or resize it while C reads it.
"""

from __future__ import annotations

import sys
from array import array
from collections.abc import Callable, Iterable, Mapping
from collections.abc import Set as AbstractSet
from contextlib import suppress
from functools import partial
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._library import Pointer, ffi, name_row
from ._numbers import describe, integer

Array: TypeAlias = NDArray[np.int32]
Integers: TypeAlias = Iterable[SupportsIndex]

INT32 = np.dtype(np.int32)
INT32_END = 1 << 31

# The pointer keeps its array alive.
pointer: Callable[[Array], Pointer] = partial(ffi.from_buffer, ffi.typeof("int32_t[]"))


def empty_rows(rows: int, width: int) -> Array:
    if rows * max(width, 1) * INT32.itemsize > sys.maxsize:
        raise MemoryError(f"{describe(rows)} objects do not fit one array: take them in batches")
    return np.empty((rows, width), INT32)


def _entry(value: object, place: str) -> int:
    number = integer(value, place)
    if not -INT32_END <= number < INT32_END:
        raise ValueError(f"{place} is {describe(number)}, which does not fit 32 bits")
    return number


def _from_list(values: list[Any] | tuple[Any, ...], name: str, rooted: bool) -> Array:
    try:
        return np.frombuffer(array("i", values), INT32)
    except (OverflowError, TypeError):
        pass
    entries = [
        -1 if rooted and value is None else _entry(value, f"entry {position} of {name}")
        for position, value in enumerate(values)
    ]
    return np.array(entries, INT32)


def _narrowed(values: NDArray[Any]) -> Array | None:
    """A copy as int32, unless that would change a value or the values are no integers."""
    if values.dtype.kind not in "iu":
        return None
    copy = values.astype(INT32, order="C")
    return copy if np.can_cast(values.dtype, INT32) or (copy == values).all() else None


def _unwrapped(values: Any, name: str) -> list[Any] | tuple[Any, ...] | NDArray[Any]:
    """Any ordered collection, as one of the three that the conversions know."""
    if isinstance(values, (list, tuple)):
        return values
    if isinstance(values, np.ndarray) and hasattr(values, "mask"):
        return list(values.tolist())  # Masked entries become None, not what lies under the mask.
    if hasattr(values, "__array__"):
        return np.asarray(values)
    if isinstance(values, (str, Mapping, AbstractSet)) or not isinstance(values, Iterable):
        raise TypeError(f"{name} must be a list or an array, not {type(values).__name__}")
    return list(values)


def vector(values: Any, name: str, *, rooted: bool = False, unordered: bool = False) -> Array:
    """One row. If `rooted`, None stands for -1. If `unordered`, a set will do."""
    if type(values) is np.ndarray and values.dtype is INT32 and values.ndim == 1:
        return values.copy()
    values = list(values) if unordered and isinstance(values, AbstractSet) else values
    values = _unwrapped(values, name)
    if not isinstance(values, np.ndarray):
        return _from_list(values, name, rooted)
    if values.ndim != 1:
        raise ValueError(f"{name} must have one dimension, but the shape is {values.shape}")
    if values.size and values.dtype.kind not in "iuO":
        raise TypeError(f"{name} must hold integers, not {values.dtype}")
    narrowed = _narrowed(values)
    return _from_list(values.tolist(), name, rooted) if narrowed is None else narrowed


def matrix(rows: Any, name: str, width: int, read_row: Callable[[Any], Array]) -> Array:
    """Rows of `width` entries. `read_row` takes over where they are not plain integers."""
    rows = _unwrapped(rows, name)
    whole = rows if isinstance(rows, np.ndarray) else None
    if whole is None and set(map(type, rows)) <= {list, tuple, np.ndarray}:
        with suppress(ValueError):  # Rows of unequal length: the loop below names one.
            whole = np.array(rows)
    narrowed = None if whole is None else _narrowed(whole)
    if narrowed is not None and narrowed.shape[1:] == (width,):
        return narrowed
    if isinstance(rows, np.ndarray) and rows.size and rows.ndim != 2 and rows.dtype != object:
        raise ValueError(f"{name} must have two dimensions, but the shape is {rows.shape}")
    out = np.empty((len(rows), width), INT32)
    for position in range(len(out)):
        try:
            row = read_row(rows[position])
            if len(row) != width:
                raise ValueError(f"it has {len(row)} entries, not {width}")
        except (TypeError, ValueError) as error:
            name_row(error, position)
            raise
        out[position] = row
    return out
