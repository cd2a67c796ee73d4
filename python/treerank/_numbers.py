"""Integer arguments, batches of ranks, and decimal text."""

from __future__ import annotations

import math
import sys
from array import array
from collections.abc import Iterable
from functools import partial
from operator import index
from typing import Any, SupportsIndex, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._calls import linear
from ._collections import column, in_pieces, is_mapping
from ._errors import name_row, warn

Ranks: TypeAlias = "NDArray[np.uint64] | NDArray[np.object_]"

WORD_SIZE = 8
WORD_END = 1 << 64
SIZE_END = 2 * (sys.maxsize + 1)

_BIG_ENDIAN_WORD = np.dtype(">u8")


def describe(number: int) -> str:
    """A number for a message: short, although it may be too long for `str`."""
    if abs(number) < 10**40:
        return str(number)
    exponent, fraction = divmod(math.log10(abs(number)), 1)
    digits, carry = f"{10**fraction:.3e}".split("e")
    return f"~{'-' * (number < 0)}{digits}e+{int(exponent) + int(carry)}"


def integer(value: Any, name: str) -> int:
    try:
        return index(value)
    except TypeError:
        is_decimal = isinstance(value, str) and value.strip().isdecimal()
        hint = ": treerank.from_decimal(text) reads a number of any length" if is_decimal else ""
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}{hint}") from None


def unsigned(value: object, name: str, end: int = SIZE_END) -> int:
    """An argument that must be in 0..end-1."""
    number = integer(value, name)
    if not 0 <= number < end:
        bound = "at least 0" if number < 0 else f"at most {end - 1}"
        raise ValueError(f"{name} must be {bound}, not {describe(number)}")
    return number


def as_rank(value: SupportsIndex, name: str = "the rank") -> int:
    rank = integer(value, name)
    if rank < 0:
        raise IndexError(f"{name} is {describe(rank)}, but ranks start at 0")
    return rank


def utf8(text: object, name: str) -> bytes:
    """A str for the library. A NUL is refused, as no definition, name or number holds one."""
    if not isinstance(text, str):
        raise TypeError(f"{name} must be a str, not {type(text).__name__}")
    if (position := text.find("\0")) >= 0:
        raise ValueError(f"{name} has a NUL at position {position}, which is no letter or digit")
    return text.encode(errors="backslashreplace")


def _are_words(ranks: object) -> TypeGuard[NDArray[np.integer[Any]]]:
    if type(ranks) is not np.ndarray or ranks.ndim != 1 or ranks.dtype.kind not in "iu":
        return False
    return bool(ranks.min(initial=0) >= 0)


def _rank_in_row(rank: SupportsIndex, row: int) -> int:
    try:
        return as_rank(rank)
    except (IndexError, TypeError) as error:
        name_row(error, row)
        raise


def _pack_words(words: NDArray[Any]) -> NDArray[np.uint8]:
    big_endian: NDArray[Any] = linear(len(words), words.astype, _BIG_ENDIAN_WORD, "C")
    return big_endian.view(np.uint8).reshape(-1, WORD_SIZE)


def pack_ranks(ranks: Iterable[SupportsIndex]) -> NDArray[np.uint8]:
    """The ranks as rows of big-endian bytes."""
    if isinstance(ranks, (str, bytes, bytearray)):
        reader = "treerank.from_decimal" if isinstance(ranks, str) else "int.from_bytes"
        raise TypeError(f"ranks must be integers, not {type(ranks).__name__}: {reader} reads one")
    if is_mapping(ranks):
        warn("the ranks are a mapping, whose keys are read: pass its .keys() or its .values()")
        ranks = list(ranks)
    given = column(ranks, "the ranks")
    if _are_words(given):
        return _pack_words(given)
    given = given.tolist() if isinstance(given, np.ndarray) else given
    try:
        return _pack_words(in_pieces(partial(array, "Q"), given))
    except (OverflowError, TypeError):
        numbers = [_rank_in_row(rank, row) for row, rank in enumerate(given)]
    size = max(numbers).bit_length() // 8 + 1
    packed = b"".join(number.to_bytes(size, "big") for number in numbers)
    return np.frombuffer(packed, np.uint8).reshape(-1, size)


def unpack_ranks(rows: NDArray[np.uint8]) -> Ranks:
    """Rows of one word become uint64, and longer ones Python ints."""
    if rows.shape[1] == WORD_SIZE:
        words = rows.view(_BIG_ENDIAN_WORD)[:, 0]
        return linear(len(words), words.astype, np.uint64)
    return np.array([int.from_bytes(row.tobytes(), "big") for row in rows], dtype=np.object_)


def to_decimal(number: SupportsIndex) -> str:
    """A count or a rank in decimal. Unlike `str`, this has no limit on the digits."""
    value = integer(number, "the number")
    if value < 0:
        raise ValueError(f"the number must be at least 0, not {describe(value)}")
    return _native.to_decimal(value)


def from_decimal(text: str) -> int:
    """The number that `text` writes in decimal. Unlike `int`, this has no limit on the digits."""
    return _native.from_decimal(utf8(text, "the text"))
