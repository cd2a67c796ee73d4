"""Brute force for unlabelled and ordered trees, which uses no count.

Every ordered tree is grown, and sorted by the rule as docs/unlabelled-trees.md words it.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

from families import open_family
from reference import Items, reroot
from unlabelled import Tree, in_preorder, nested


def _every_ordered(n: int) -> Iterator[Tree]:
    if n == 1:
        yield ()
    for first in range(1, n):
        yield from (
            (child, *rest) for child in _every_ordered(first) for rest in _every_ordered(n - first)
        )


def _word(tree: Tree) -> Items:
    return [len(tree), *(letter for child in tree for letter in _word(child))]


def _sort_key(tree: Tree, own: int, by_leaves: bool) -> Any:
    word, children = _word(tree), sorted(_sort_key(child, own, by_leaves) for child in tree)
    weight = (len(word) if own else word.count(0), word.count(0) * by_leaves)
    return weight, [(-size, -leaves) for (size, leaves), *_ in reversed(children)], children


def _unrooted_key(tree: Tree, own: int, by_leaves: bool) -> Any:
    """Tries every edge and every vertex for the middle."""
    parents, found = in_preorder(tree), []
    n = len(parents) if own else _word(tree).count(0)
    for root in range(len(parents)):
        array = reroot(parents, root)
        for at, child in enumerate(top := nested(array, None, True)):
            if 2 * _sort_key(child, own, by_leaves)[0][0] == n:
                found.append((0, _sort_key((child, top[:at] + top[at + 1 :]), own, by_leaves)[1:]))
        if all(2 * _sort_key(child, own, by_leaves)[0][0] < n for child in top):
            found.append((1, _sort_key(top, own, by_leaves)[1:]))
    assert all(key == found[0] for key in found)
    return found[0]


def _holds(definition: str, members: list[tuple[Any, Items]]) -> None:
    """Members are sort keys, each with an array. Equal keys are the same member."""
    family, keys = open_family(definition), sorted({repr(key): key for key, _ in members}.values())
    assert family.count == len(keys), definition
    assert all(family.rank(array) == keys.index(key) for key, array in members), definition
    assert all(family.rank(family.unrank(rank)) == rank for rank in range(family.count)), definition


def check_unlabelled_trees(n: int) -> None:
    groups: dict[str, list[tuple[Any, Items]]] = {}
    for bound in range(n + 2):
        for family, condition in itertools.product(
            ("ordered", "unlabelled_rooted"), ("leaf_count", "max_children")
        ):
            groups[f"{family}_trees n={n} {condition}={bound}"] = []
        groups |= {
            f"unlabelled_trees n={n} {condition}={bound}": []
            for condition in ("leaf_count", "max_degree")
        }
    for tree in _every_ordered(n):
        word, array = _word(tree), in_preorder(tree)
        degrees = [children + (place > 0) for place, children in enumerate(word)]
        rooted = [
            "",
            f"leaf_count={word.count(0)}",
            *(f"max_children={c}" for c in range(max(word), n + 2)),
        ]
        unrooted = [
            "",
            f"leaf_count={degrees.count(1)}",
            *(f"max_degree={d}" for d in range(max(degrees), n + 2)),
        ]
        multiset = "children_multiset=" + ",".join(map(str, sorted(word)))
        members = [(f"ordered_trees n={n} {c}", word) for c in [*rooted, multiset]]
        members += [
            (f"unlabelled_rooted_trees n={n} {c}", _sort_key(tree, 1, "leaf" in c)) for c in rooted
        ]
        keys = [_unrooted_key(tree, 1, by_leaves) for by_leaves in (False, True)]
        members += [(f"unlabelled_trees n={n} {c}", keys["leaf" in c]) for c in unrooted]
        for definition, key in members:
            groups.setdefault(definition, []).append((key, array))
    for definition, group in groups.items():
        _holds(definition, group)


def check_unlabelled_phylogenies(n: int) -> None:
    trees = [
        t
        for size in range(n, 2 * n)
        for t in _every_ordered(size)
        if _word(t).count(0) == n and 1 not in _word(t)
    ]
    for binary in ("", "binary"):
        rooted = [tree for tree in trees if not binary or max(_word(tree)) <= 2]
        members = [(_sort_key(t, 0, False), in_preorder(t, n)) for t in rooted]
        _holds(f"unlabelled_rooted_phylogenies n={n} {binary}", members)
        unrooted = [t for t in trees if len(t) > 2 and (not binary or _word(t).count(2) == n - 3)]
        if unrooted:
            members = [(_unrooted_key(t, 0, False), in_preorder(t, n)) for t in unrooted]
            _holds(f"unlabelled_unrooted_phylogenies n={n} {binary}", members)
