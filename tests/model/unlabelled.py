"""Unlabelled trees and phylogenies, rooted or not: a rooted tree is a multiset of branches."""

from __future__ import annotations

import itertools
import sys
from collections.abc import Iterator
from functools import cache
from math import comb

from reference import Items

# A count of forests recurses once for each weight.
sys.setrecursionlimit(100_000)

Tree = tuple["Tree", ...]  # a vertex is the tuple of its children
Weight = tuple[int, int]  # its size, and its leaves if the family has a leaf count, or else 0
# Their total weight, the fewest and the most trees, and the heaviest allowed.
Forests = tuple[Weight, int, int | None, Weight]


def multisets(things: int, taken: int) -> int:
    return comb(things + taken - 1, taken) if taken else 1


def rank_multiset(things: int, ranks: Items) -> int:
    """Increasing lists, in lexicographic order."""
    rank, least = 0, 0
    for place, value in enumerate(ranks):
        left = len(ranks) - place
        rank, least = (
            rank + multisets(things - least, left) - multisets(things - value, left),
            value,
        )
    return rank


def unrank_multiset(things: int, taken: int, rank: int) -> Items:
    ranks, least = [], 0
    for left in range(taken, 0, -1):
        onward, high = multisets(things - least, left) - rank, things - 1
        while least < high:  # the largest value from which `onward` lists still start
            middle = (least + high + 1) // 2
            least, high = (
                (middle, high)
                if multisets(things - middle, left) >= onward
                else (least, middle - 1)
            )
        ranks.append(least)
        rank = multisets(things - least, left) - onward
    return ranks


class Branches:
    """Rooted trees whose inner vertices have from `fewest` to `most` children, and forests."""

    def __init__(self, own: int, fewest: int, most: int | None, by_leaves: bool):
        self.own = own  # what an inner vertex adds to a size
        self.children = fewest, most
        self.leaf = (1, int(by_leaves))
        self.trees, self.forests = cache(self._trees), cache(self._forests)  # counts

    def _trees(self, weight: Weight) -> int:
        if weight[0] == 1:
            return int(weight == self.leaf and self.children[1] != -1)
        return self.forests(*self.below(weight))

    def below(self, weight: Weight) -> Forests:
        """The forests that the children of such a tree make."""
        size, leaves = weight
        return (size - self.own, leaves), *self.children, self.heaviest(size - 1, leaves)

    def heaviest(self, size: int, leaves: int) -> Weight:
        return size, min(size, leaves)

    def lighter(self, weight: Weight, total: Weight) -> Weight:
        size, leaves = min(weight, (total[0] + 1, 0))
        return (
            (size, min(leaves - 1, total[1])) if leaves > 1 else self.heaviest(size - 1, total[1])
        )

    def groups(
        self, total: Weight, fewest: int, most: int | None, weight: Weight
    ) -> Iterator[tuple[int, Forests]]:
        """Each number of trees of this weight, from most to none, and what is then left."""
        for taken in range(total[0] // weight[0], -1, -1):
            left = (total[0] - taken * weight[0], total[1] - taken * weight[1])
            if left[1] >= 0 and (most is None or taken <= most):
                yield (
                    taken,
                    (
                        left,
                        max(fewest - taken, 0),
                        most and most - taken,
                        self.lighter(weight, left),
                    ),
                )

    def _forests(self, total: Weight, fewest: int, most: int | None, heaviest: Weight) -> int:
        if total[0] == 0 or heaviest[0] <= 0:
            return int(total == (0, 0) and fewest == 0)
        groups = self.groups(total, fewest, most, heaviest)
        return sum(
            multisets(self.trees(heaviest), taken) * self.forests(*rest) for taken, rest in groups
        )

    def key(self, tree: Tree) -> tuple[Weight, int]:
        """A tree's weight, and its rank among the trees of that weight."""
        if not tree:
            return self.leaf, 0
        keys = sorted(map(self.key, tree))
        weight = (self.own + sum(w[0] for w, _ in keys), sum(w[1] for w, _ in keys))
        return weight, self.rank_forest(keys, *self.below(weight))

    def rank_forest(
        self,
        keys: list[tuple[Weight, int]],
        total: Weight,
        fewest: int,
        most: int | None,
        heaviest: Weight,
    ) -> int:
        if not keys:
            return 0
        weight, things = keys[-1][0], self.trees(keys[-1][0])
        ranks = [rank for other, rank in keys if other == weight]
        rank = self.forests(total, fewest, most, heaviest) - self.forests(
            total, fewest, most, weight
        )
        for taken, rest in self.groups(total, fewest, most, weight):
            if taken == len(ranks):
                others = self.rank_forest(keys[:-taken], *rest)
                return rank + others * multisets(things, taken) + rank_multiset(things, ranks)
            rank += multisets(things, taken) * self.forests(*rest)
        raise ValueError("not in the family")

    def tree(self, weight: Weight, rank: int) -> Tree:
        return () if weight[0] == 1 else self.forest(rank, *self.below(weight))

    def forest(
        self, rank: int, total: Weight, fewest: int, most: int | None, heaviest: Weight
    ) -> Tree:
        if total[0] == 0:
            return ()
        while True:
            things = self.trees(heaviest)
            for taken, rest in self.groups(total, fewest, most, heaviest):
                if taken and rank < (each := multisets(things, taken)) * self.forests(*rest):
                    group = unrank_multiset(things, taken, rank % each)
                    return self.forest(rank // each, *rest) + tuple(
                        self.tree(heaviest, r) for r in group
                    )
                rank -= taken and each * self.forests(*rest)
            heaviest = self.lighter(heaviest, total)


def nested(parents: Items, leaves: int | None, rooted: bool) -> Tree:
    """An unrooted tree hangs from 0. A phylogeny has `leaves`, and no vertex with one child."""
    around: list[Items] = [[] for _ in parents]
    for vertex, parent in enumerate(parents):
        if parent >= 0:
            around[vertex].append(parent)
            around[parent].append(vertex)

    def below(vertex: int, above: int) -> Tree | None:
        children = [
            tree for v in around[vertex] if v != above and (tree := below(v, vertex)) is not None
        ]
        if leaves is None or vertex < leaves or len(children) > 1:
            return tuple(children)
        return children[0] if children else None

    root = 0
    while rooted and parents[root] >= 0:
        root = parents[root]
    return below(root, -1) or ()


def in_preorder(tree: Tree, leaves: int | None = None, leaf_at_root: bool = False) -> Items:
    """The array. A phylogeny numbers its leaves and its inner vertices apart."""
    parents: dict[int, int] = {}
    outer = itertools.count()
    inner = outer if leaves is None else itertools.count(leaves)

    def place(tree: Tree, parent: int) -> None:
        vertex = next(inner if tree and not (leaf_at_root and parent < 0) else outer)
        parents[vertex] = parent
        for child in tree:
            place(child, vertex)

    place(tree, -1)
    return [
        parents.get(vertex, -1)
        for vertex in range(len(parents) if leaves is None else 2 * leaves - 1)
    ]


class UnlabelledRooted:
    def __init__(self, branches: Branches, weight: Weight):
        self.branches, self.weight, self.count = branches, weight, branches.trees(weight)
        self.leaves = None if branches.own else weight[0]

    def rank(self, parents: Items) -> int:
        return self.branches.key(nested(parents, self.leaves, True))[1]

    def unrank(self, rank: int) -> Items:
        return in_preorder(self.branches.tree(self.weight, rank), self.leaves)


class UnlabelledUnrooted:
    """For n >= 2. First the trees with a middle edge, and then those with a middle vertex."""

    def __init__(self, branches: Branches, weight: Weight):
        (n, leaves), (fewest, most) = weight, branches.children
        self.branches, self.n, self.leaves = branches, n, None if branches.own else n
        self.halves: Forests = weight, 2, 2, branches.heaviest(n // 2, leaves)
        around = fewest + 1, None if most is None else most + 1
        self.spokes: Forests = (
            (n - branches.own, leaves),
            *around,
            branches.heaviest((n - 1) // 2, leaves),
        )
        self.with_edge = branches.forests(*self.halves)
        self.count = self.with_edge + branches.forests(*self.spokes)

    def rank(self, parents: Items) -> int:
        def size(tree: Tree) -> int:
            return self.branches.own + sum(map(size, tree)) if tree else 1

        tree = nested(parents, self.leaves, False)
        while 2 * size(heavy := max(tree, key=size)) >= self.n:
            at = tree.index(heavy)
            rest = tree[:at] + tree[at + 1 :]
            if 2 * size(heavy) == self.n:
                return self.branches.rank_forest(
                    sorted(map(self.branches.key, (rest, heavy))), *self.halves
                )
            tree = (*heavy, rest)
        return self.with_edge + self.branches.rank_forest(
            sorted(map(self.branches.key, tree)), *self.spokes
        )

    def unrank(self, rank: int) -> Items:
        if rank >= self.with_edge:
            return in_preorder(
                self.branches.forest(rank - self.with_edge, *self.spokes), self.leaves
            )
        first, second = self.branches.forest(rank, *self.halves)
        return in_preorder((*first, second), self.leaves, leaf_at_root=self.n == 2)


def open_unlabelled(
    name: str, n: int, given: dict[str, str]
) -> UnlabelledRooted | UnlabelledUnrooted:
    rooted, leaves = "_rooted" in name, int(given.get("leaf_count", 0))
    if name.endswith("phylogenies"):
        branches = Branches(0, 2, 2 if "binary" in given else None, False)
    elif n == 1 and not rooted:
        return UnlabelledRooted(Branches(1, 1, None, False), (1, leaves))
    else:
        most = int(given["max_degree"]) - 1 if "max_degree" in given else given.get("max_children")
        branches = Branches(1, 1, None if most is None else int(most), "leaf_count" in given)
    return (UnlabelledRooted if rooted or n == 1 else UnlabelledUnrooted)(branches, (n, leaves))
