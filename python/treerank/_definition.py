"""What identifies a family, and the C handle that it opens."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ._arrays import INT32, Array, pointer
from ._library import REPORT, Pointer, call, ffi, lib, new_handle

Parameter = int | Array | None

# For each C constructor, the call that makes its family in Python.
_CALLS = {
    "trees": "trees({n})",
    "trees_with_leaf_count": "trees({n}, leaf_count={parameter})",
    "trees_with_leaves": "trees({n}, leaves={parameter})",
    "trees_with_degrees": "trees({n}, degrees={parameter})",
    "trees_with_degree_multiset": "trees({n}, degree_multiset={parameter})",
    "subsets": "subsets({n}, {parameter})",
    "permutations": "permutations({n})",
    "set_partitions": "set_partitions({n}, {parameter})",
}

_UNORDERED = ("trees_with_leaves", "trees_with_degree_multiset")
_WITH_A_LIST = (*_UNORDERED, "trees_with_degrees")
_STORED_INT32 = np.dtype("<i4")
_ENTRIES_SHOWN = 20


class Definition(NamedTuple):
    """A family in one spelling, made of values that compare, hash and pickle."""

    kind: str
    n: int
    stored_parameter: int | bytes | None

    @staticmethod
    def of(kind: str, n: int, parameter: Parameter) -> Definition:
        if not isinstance(parameter, np.ndarray):
            return Definition(kind, n, parameter)
        entries = np.sort(parameter) if kind in _UNORDERED else parameter
        return Definition(kind, n, entries.astype(_STORED_INT32).tobytes())

    @property
    def parameter(self) -> Parameter:
        if isinstance(self.stored_parameter, bytes):
            return np.frombuffer(self.stored_parameter, _STORED_INT32).astype(INT32)
        return self.stored_parameter

    def __str__(self) -> str:
        parameter = self.parameter
        shown = str(parameter)
        if isinstance(parameter, np.ndarray):
            rest = ", ..." if len(parameter) > _ENTRIES_SHOWN else ""
            shown = f"[{', '.join(map(str, parameter[:_ENTRIES_SHOWN]))}{rest}]"
        return "treerank." + _CALLS[self.kind].format(n=self.n, parameter=shown)


def _arguments(kind: str, n: int, parameter: Parameter) -> tuple[object, ...]:
    # By kind and not by the parameter's type: cffi would pass a list of any length as a pointer.
    if kind not in _WITH_A_LIST:
        return (n,) if parameter is None else (n, parameter)
    if not isinstance(parameter, np.ndarray) or parameter.dtype != INT32:
        raise TypeError("make a family with trees, subsets, permutations or set_partitions")
    entries = pointer(parameter)
    if kind == "trees_with_leaves":
        return n, entries, len(entries)
    if len(entries) != n:
        raise ValueError(f"there are {len(entries)} degrees for {n} vertices")
    return n, entries


def open_family(
    kind: str, n: int, parameter: Parameter, memory_limit: int | None, threads: int
) -> Pointer:
    """A new handle. Setters need sole use of a handle, so they are called here and never again."""
    if kind not in _CALLS:
        raise ValueError(f"there is no family {kind!r}")
    constructor = getattr(lib, f"treerank_{kind}")
    handle = new_handle("family", constructor, *_arguments(kind, n, parameter))
    if memory_limit is not None:
        call(lib.treerank_set_memory_limit, handle, memory_limit)
    call(lib.treerank_set_threads, handle, threads)
    call(lib.treerank_set_progress, handle, REPORT, ffi.NULL)
    return handle
