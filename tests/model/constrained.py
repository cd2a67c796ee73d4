"""The phylogenies that hold every clade, or split, of a constraint."""

from __future__ import annotations

import json
from collections.abc import Iterator
from math import prod

from phylogenies import Clade, RootedPhylogenies, UnrootedPhylogenies, hanging_from
from reference import Items


def leaves_of(clade: Clade) -> Items:
    if isinstance(clade, int):
        return [clade]
    return sorted(leaf for part in clade for leaf in leaves_of(part))


def forks_in_preorder(clade: Clade) -> Iterator[list[Clade]]:
    if not isinstance(clade, int):
        yield (parts := sorted(clade, key=leaves_of))
        for part in parts:
            yield from forks_in_preorder(part)


class Resolutions:
    """For n >= 3, and a constraint in its written form."""

    def __init__(self, n: int, rooted: bool, binary: bool, text: str):
        self.n, self.rooted = n, rooted
        self.whole = (RootedPhylogenies if rooted else UnrootedPhylogenies)(n, binary)
        nested = json.loads(text.replace("(", "[").replace(")", "]"))
        # An unrooted constraint is written from the neighbour of leaf 0, which comes first.
        self.constraint: Clade = nested if rooted else nested[1:]
        self.forks = list(forks_in_preorder(self.constraint))
        self.factors = [RootedPhylogenies(len(fork), binary) for fork in self.forks]
        self.count = prod(factor.count for factor in self.factors)

    def rank(self, parents: Items) -> int:
        """For an array in canonical form."""
        if self.rooted:
            member = hanging_from(parents, self.n, parents.index(-1), None)
        else:
            member = hanging_from(parents, self.n, parents.index(0), 0)
        clades = {tuple(leaves_of(clade)): clade for clade in forks_in_preorder(member)}

        def shrunk(clade: Clade, parts: list[Items]) -> Clade:
            if isinstance(clade, int) or leaves_of(clade) in parts:
                return parts.index(leaves_of(clade))
            return [shrunk(part, parts) for part in clade]

        rank = 0
        for fork, factor in zip(self.forks, self.factors):
            resolution = shrunk(clades[tuple(leaves_of(fork))], list(map(leaves_of, fork)))
            rank = rank * factor.count + factor.rank_clade(resolution)
        return rank

    def unrank(self, rank: int) -> Items:
        arrays = []
        for factor in reversed(self.factors):
            rank, digit = divmod(rank, factor.count)
            arrays.append(factor.unrank(digit))
        parents = [-1] * self.n

        def resolve(clade: Clade) -> int:
            """Adds the resolved clade to `parents`, and returns its top vertex."""
            if isinstance(clade, int):
                return clade
            array = arrays.pop()
            vertices = [resolve(part) for part in sorted(clade, key=leaves_of)]
            for _ in range(len(clade), max(array) + 1):
                vertices.append(len(parents))
                parents.append(-1)
            for vertex, parent in zip(vertices, array):
                parents[vertex] = vertices[parent] if parent >= 0 else -1
            return vertices[array.index(-1)]

        top = resolve(self.constraint)
        if not self.rooted:
            parents[top] = 0
        return self.whole.unrank(self.whole.rank(parents))
