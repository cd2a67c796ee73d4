"""The entries of a collection, with a warning where its labels suggest another reading.

Plain iteration is not enough: it gives a mapping's keys, a data frame's column labels and a graph's
nodes, and it drops the index of a series. No optional package is imported here.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._calls import LONG_PASS, linear
from ._errors import NotAnArray, warn

Entries: TypeAlias = list[Any] | tuple[Any, ...] | NDArray[Any]


def is_a(value: object, package: str, class_name: str) -> bool:
    # An object can exist only once its package has been imported.
    return isinstance(value, getattr(sys.modules.get(package), class_name, ()))


def is_graph(value: object) -> bool:
    return is_a(value, "networkx", "Graph") or is_a(value, "igraph", "Graph")


def is_sparse(value: object) -> bool:
    return is_a(value, "scipy.sparse", "sparray") or is_a(value, "scipy.sparse", "spmatrix")


def is_missing(value: object) -> bool:
    """Whether this is what an empty cell becomes: None, NaN or pandas' NA."""
    if isinstance(value, (float, np.floating)):
        return bool(np.isnan(value))
    return value is None or value is getattr(sys.modules.get("pandas"), "NA", None)


def is_mapping(value: object) -> bool:
    """Whether either keys or values may be meant. The views of networkx are sets of their keys."""
    return isinstance(value, Mapping) and not isinstance(value, AbstractSet)


def are_vertices(labels: Any) -> bool:
    """Whether these are 0..n-1 in some order."""
    are_integers = all(isinstance(label, (int, np.integer)) for label in labels)
    return are_integers and set(labels) == set(range(len(labels)))


def _numbers_in(index: Any) -> NDArray[Any] | None:
    """The labels of a pandas index, if they are numbers or, as in a file's header, their text."""
    try:
        return np.asarray(index, np.float64) if index.dtype.kind in "iufO" else None
    except (TypeError, ValueError):
        return None


def _warn_of_index(index: Any, name: str, axis: int, vertices: Any = None) -> None:
    """Warn of labels that say something other than the positions do.

    Nothing tells which is meant: `sort_values("id")` leaves stale labels, `set_index("id")` true ones.
    """
    labels = _numbers_in(index)
    if labels is None or np.array_equal(labels, np.arange(len(labels))):
        return
    part = "columns" if axis else "index"
    by_position = "to go by position with no warning, pass its .to_numpy()"
    if not (labels[1:] >= labels[:-1]).all():
        warn(
            f"{name} is read by position, but the labels in its {part} are out of order: to go by "
            f"label, pass its .sort_index({'axis=1, key=pandas.to_numeric' if axis else ''}); "
            + by_position
        )
    elif vertices is not None:
        named = [v for v in vertices if isinstance(v, (int, float)) and v >= 0]
        positions = {label: position for position, label in enumerate(labels.tolist())}
        if all(v in positions for v in named) and any(positions[v] != v for v in named):
            warn(
                f"the entries of {name} are read as positions, but could be labels of its index: "
                f"to go by label, pass series.index.get_indexer(series); {by_position}"
            )


def entries(values: Any, name: str) -> Entries:
    """The entries in the order given, whatever labels they have."""
    if isinstance(values, (list, tuple)) or type(values) is np.ndarray:
        return values
    if isinstance(values, (set, frozenset, range)):
        return list(values)
    kind = type(values).__name__
    if isinstance(values, np.ndarray) and hasattr(values, "mask"):
        return list(values.tolist())  # Masked entries become None, not what lies under the mask.
    if is_sparse(values):
        raise NotAnArray(f"{name} must be a list or an array, not {kind}: pass its .toarray()")
    if is_mapping(values):
        raise NotAnArray(
            f"{name} must be a list or an array, not {kind}: pass its .keys() or its .values()"
        )
    if hasattr(values, "__array__"):
        return np.asarray(values)
    if isinstance(values, str) or is_graph(values) or not isinstance(values, Iterable):
        raise TypeError(f"{name} must be a list or an array, not {kind}")
    return list(values)


def column(values: Any, name: str) -> Entries:
    """As `entries`, in one dimension. A data frame may have one column."""
    found = entries(values, name)
    if not isinstance(found, np.ndarray) or found.ndim == 1:
        return found
    if not is_a(values, "pandas", "DataFrame"):
        raise ValueError(f"{name} must have one dimension, but the shape is {found.shape}")
    if found.shape[1] != 1:
        raise NotAnArray(f"{name} must be one column, not {found.shape[1]}: pass frame[column]")
    return found[:, 0]


def by_position(values: Any, name: str, *, holds_vertices: bool = False) -> Entries:
    """Entries whose positions matter: entry v belongs to vertex v. A mapping is read by its keys."""
    if isinstance(values, AbstractSet):
        raise TypeError(f"{name} must be in order: a list or an array, not {type(values).__name__}")
    if is_mapping(values) and not is_sparse(values):
        if not are_vertices(values):
            raise NotAnArray(
                f"{name} is a {type(values).__name__} whose keys are not 0..{len(values) - 1}: "
                "pass [mapping.get(v) for v in range(n)]"
            )
        return [values[vertex] for vertex in range(len(values))]
    found = column(values, name)
    if is_a(values, "pandas", "Series") or is_a(values, "pandas", "DataFrame"):
        vertices = np.asarray(found).tolist() if holds_vertices else None
        _warn_of_index(values.index, name, 0, vertices)
    return found


def rows_of(values: Any, name: str) -> Entries:
    """Rows in the order given, within which positions matter."""
    if is_a(values, "pandas", "DataFrame"):
        _warn_of_index(values.columns, name, 1)
    return entries(values, name)


def in_pieces(convert: Callable[[Any], Any], values: Entries, width: int = 1) -> NDArray[Any]:
    """`convert(values)` as an array. It holds the GIL, so Ctrl-C gets its turn between pieces."""
    step = LONG_PASS // max(width, 1) + 1
    if len(values) <= step:
        return np.asarray(convert(values))
    pieces = [np.asarray(convert(values[at : at + step])) for at in range(0, len(values), step)]
    return linear(len(values) * width, np.concatenate, pieces)
