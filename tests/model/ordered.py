"""Ordered trees."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cache
from math import comb, factorial, prod
from typing import Any

from reference import Items
from unlabelled import multisets


class OrderedTrees:
    """Lexicographic in the numbers of children, read in preorder."""

    def __init__(self, n: int, key: str | None, values: Items):
        self.n, self.key = n, key
        self.start: Any = (
            Counter(values) if key == "children_multiset" else values[0] if key else None
        )
        self.bounded = cache(self._bounded)
        self.count = self.forests(n, 1, self.start)

    def _bounded(self, length: int, total: int) -> int:
        if length == 0:
            return int(total == 0)
        return sum(
            self.bounded(length - 1, total - first) for first in range(min(total, self.start) + 1)
        )

    def forests(self, vertices: int, trees: int, left: Any) -> int:
        """By the cycle lemma, trees / vertices of the words that have the right sum."""
        edges = vertices - trees
        if edges < 0 or trees == 0:
            return int(vertices == trees == 0 and (self.key != "leaf_count" or left == 0))
        if self.key == "leaf_count":
            inner = vertices - left
            is_possible = 0 <= inner <= min(edges, vertices)
            words = comb(vertices, left) * multisets(inner, edges - inner) if is_possible else 0
        elif self.key == "children_multiset":
            is_possible = (
                min(left.values()) >= 0
                and sum(value * times for value, times in left.items()) == edges
            )
            words = factorial(vertices) // prod(map(factorial, left.values())) if is_possible else 0
        else:
            words = self.bounded(vertices, edges) if self.key else multisets(vertices, edges)
        return trees * words // vertices

    def choices(self, vertices: int, trees: int, left: Any) -> Iterator[tuple[int, Any]]:
        """Each number of children for the next vertex, and what is then left."""
        for children in range(min(vertices, left + 1) if self.key == "max_children" else vertices):
            after = left - (children == 0) if self.key == "leaf_count" else left
            if self.key == "children_multiset":
                (after := left.copy()).subtract([children])
            yield children, (vertices - 1, trees - 1 + children, after)

    def rank(self, parents: Items, places: int | None = None) -> int:
        """With `places`, the rank of the first tree whose word starts with the same so many."""

        def word(vertex: int) -> Items:
            children = [child for child, parent in enumerate(parents) if parent == vertex]
            return [len(children), *(letter for child in children for letter in word(child))]

        rank, state = 0, (self.n, 1, self.start)
        for letter in word(parents.index(min(parents)))[:places]:
            choices = self.choices(*state)
            for children, state in choices:
                if children == letter:
                    break
                rank += self.forests(*state)
        return rank

    def unrank(self, rank: int) -> Items:
        parents, slots, state = [], [-1], (self.n, 1, self.start)
        for vertex in range(self.n):
            choices = self.choices(*state)
            for children, state in choices:
                if rank < (ways := self.forests(*state)):
                    break
                rank -= ways
            parents.append(slots.pop())
            slots += [vertex] * children
        return parents
