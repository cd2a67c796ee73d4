"""The eight families."""

from __future__ import annotations

from typing import SupportsIndex

from ._arrays import Integers, vector
from ._definition import Parameter
from ._family import Family
from ._numbers import unsigned


def trees(
    n: SupportsIndex,
    *,
    leaf_count: SupportsIndex | None = None,
    leaves: Integers | None = None,
    degrees: Integers | None = None,
    degree_multiset: Integers | None = None,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The unrooted trees on the vertices 0..n-1, or those that meet one constraint.

    `leaf_count` fixes the number of leaves, `leaves` the vertices that are leaves, `degrees` each
    vertex's degree, and `degree_multiset` the n degrees in any order. A leaf has degree 1, the root
    included. A constraint that no tree meets gives an empty family.

    `memory_limit` bounds the family's tables in bytes (256 MiB by default), and `threads` the
    threads of one call (0 is every core). No result depends on either.
    """
    given: dict[str, Parameter] = {}
    if leaf_count is not None:
        given["leaf_count"] = unsigned(leaf_count, "leaf_count")
    lists = {"leaves": leaves, "degrees": degrees, "degree_multiset": degree_multiset}
    for name, values in lists.items():
        if values is not None:
            given[name] = vector(values, name, unordered=name == "leaves")
    if len(given) > 1:
        raise TypeError(f"trees takes one constraint at most, but got {' and '.join(given)}")
    if not given:
        return Family("trees", n, None, memory_limit, threads)
    constraint, parameter = given.popitem()
    return Family(f"trees_with_{constraint}", n, parameter, memory_limit, threads)


def subsets(
    n: SupportsIndex,
    k: SupportsIndex,
    *,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The k-subsets of 0..n-1, in colexicographic order. The settings are as for `trees`."""
    return Family("subsets", n, unsigned(k, "k"), memory_limit, threads)


def permutations(
    n: SupportsIndex, *, memory_limit: SupportsIndex | None = None, threads: SupportsIndex = 1
) -> Family:
    """The permutations of 0..n-1, in lexicographic order. The settings are as for `trees`."""
    return Family("permutations", n, None, memory_limit, threads)


def set_partitions(
    n: SupportsIndex,
    k: SupportsIndex,
    *,
    memory_limit: SupportsIndex | None = None,
    threads: SupportsIndex = 1,
) -> Family:
    """The partitions of n items into k blocks. The settings are as for `trees`.

    A partition gives each item's block, by any non-negative labels. Those that come out number
    their blocks by first use, and are in lexicographic order.
    """
    return Family("set_partitions", n, unsigned(k, "k"), memory_limit, threads)
