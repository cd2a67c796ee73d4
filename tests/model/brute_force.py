#!/usr/bin/env python3
"""Check the model's families against brute force, which uses neither theta nor any count."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator
from math import prod

from brute_force_unlabelled import check_unlabelled_phylogenies, check_unlabelled_trees
from families import open_family
from phylogenies import Clade
from reference import Items, degrees_of


def _every_forest(n: int) -> Iterator[Items]:
    def ends(parents: tuple[int, ...], v: int) -> bool:
        for _ in range(n):
            v = parents[v] if v >= 0 else v
        return v < 0

    arrays = itertools.product(range(-1, n), repeat=n)
    return (list(a) for a in arrays if all(ends(a, v) for v in range(n)))


def _every_clade(leaves: tuple[int, ...]) -> Iterator[Clade]:
    def partitions(items: tuple[int, ...]) -> Iterator[list[tuple[int, ...]]]:
        if not items:
            yield []
        for size in range(len(items)):
            for mates in itertools.combinations(items[1:], size):
                rest = tuple(item for item in items[1:] if item not in mates)
                yield from ([(items[0], *mates), *more] for more in partitions(rest))

    if len(leaves) == 1:
        yield leaves[0]
    for blocks in partitions(leaves):
        if len(blocks) > 1:
            yield from map(list, itertools.product(*map(_every_clade, blocks)))


def _holds(
    definition: str, members: list[Items], spelling: Callable[[Items], object] = tuple
) -> None:
    family = open_family(definition)
    assert sorted(map(family.rank, members)) == list(range(family.count)), definition
    assert all(spelling(family.unrank(family.rank(m))) == spelling(m) for m in members), definition


def _listed(values: Iterable[object]) -> str:
    return ",".join(map(str, values))


def _check_forests(n: int) -> None:
    groups: dict[str, list[Items]] = {}
    for forest in _every_forest(n):
        children, roots = [forest.count(v) for v in range(n)], forest.count(-1)
        leaves = [v for v in range(n) if not children[v]]
        conditions = [
            "",
            f"leaf_count={len(leaves)}",
            f"leaves={_listed(leaves)}",
            f"children={_listed(children)}",
            f"children_multiset={_listed(sorted(children))}",
        ]
        conditions += [f"max_children={most}" for most in range(max(children), n + 1)]
        names = [f"forests n={n}"] + [
            f"forests n={n} roots={roots} {condition}" for condition in conditions
        ]
        if roots == 1 and forest[0] < 0 and n > 1:
            names += [
                f"trees n={n} max_degree={most}" for most in range(max(degrees_of(forest)), n + 1)
            ]
        for name in names:
            groups.setdefault(name, []).append(forest)
    for definition, members in groups.items():
        _holds(definition, members)
    trees = [tree for tree in groups[f"forests n={n} roots=1 "] if tree[0] < 0]
    pairs = list(itertools.combinations(range(n), 2))
    for stride in range(2, 6):
        edges = [pair for index, pair in enumerate(pairs) if index % stride]
        family = open_family(f"spanning_trees n={n} edges={_listed(f'{u}-{v}' for u, v in edges)}")
        members = sorted(
            t for t in trees if all((min(v, t[v]), max(v, t[v])) in edges for v in range(1, n))
        )
        assert [family.unrank(rank) for rank in range(family.count)] == members
        assert [family.rank(tree) for tree in members] == list(range(family.count))


def _check_phylogenies(n: int) -> None:
    def array(whole: Clade) -> Items:
        parents, unused = [-1] * (2 * n - 1), list(range(n, 2 * n - 1))

        def place(clade: Clade, parent: int) -> None:
            vertex = clade if isinstance(clade, int) else unused.pop()
            parents[vertex] = parent
            for part in [] if isinstance(clade, int) else clade:
                place(part, vertex)

        place(whole, -1)
        return parents

    def clusters(parents: Items) -> set[frozenset[int]]:
        below: dict[int, set[int]] = {}
        for leaf in range(n):
            v = leaf
            while v >= 0:
                below.setdefault(v, set()).add(leaf)
                v = parents[v]
        return {frozenset(leaves) for leaves in below.values()}

    def splits(parents: Items) -> frozenset[frozenset[int]]:
        sides = (frozenset(range(n)) - side if 0 in side else side for side in clusters(parents))
        return frozenset(side for side in sides if 1 < len(side) < n - 1)

    rooted = [array(clade) for clade in _every_clade(tuple(range(n)))]
    _holds(f"rooted_phylogenies n={n}", rooted, clusters)
    _holds(
        f"rooted_phylogenies n={n} binary",
        [tree for tree in rooted if tree.count(-1) == 1],
        clusters,
    )
    if n >= 3:
        unrooted = {splits(tree): tree for tree in rooted}
        _holds(f"unrooted_phylogenies n={n}", list(unrooted.values()), splits)
        _holds(
            f"unrooted_phylogenies n={n} binary",
            [t for s, t in unrooted.items() if len(s) == n - 3],
            splits,
        )
        family = open_family(f"unrooted_phylogenies n={n}")
        assert all(family.rank(tree) == family.rank(unrooted[splits(tree)]) for tree in rooted)
        assert all(family.rank(family.unrank(rank)) == rank for rank in range(family.count))
        assert open_family(f"rooted_phylogenies n={n} binary").count == prod(range(1, 2 * n - 2, 2))


if __name__ == "__main__":
    for size in range(1, 7):
        _check_forests(size)
        _check_phylogenies(size)
        check_unlabelled_phylogenies(size)
        check_unlabelled_trees(size)
        print(f"n = {size}: every family agrees with brute force")
    for size in (7, 8):
        check_unlabelled_trees(size)
