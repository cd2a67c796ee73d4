"""The model's families by their C names, and the ranks at which an order carries."""

from __future__ import annotations

from math import prod
from random import Random

import reference
from reference import Items

Parameter = int | Items | None


class OneVertex:
    """The tree on one vertex, which has no code and so lies outside the model."""

    count = 1

    def rank(self, parents: Items) -> int:
        return [[-1]].index(parents)

    def unrank(self, rank: int) -> Items:
        return [[-1]][rank]


Model = (
    OneVertex
    | reference.Subsets
    | reference.Permutations
    | reference.SetPartitions
    | reference.Trees
    | reference.TreesWithLeaves
    | reference.TreesWithLeafCount
    | reference.TreesWithDegrees
    | reference.TreesWithDegreeMultiset
)


def model_of(name: str, n: int, parameter: Parameter) -> Model:
    """The model of a family that is not empty."""
    if name.startswith("trees") and n == 1:
        return OneVertex()
    match name, parameter:
        case "subsets", int(k):
            return reference.Subsets(n, k)
        case "permutations", None:
            return reference.Permutations(n)
        case "set_partitions", int(k):
            return reference.SetPartitions(n, k)
        case "trees", None:
            return reference.Trees(n)
        case "trees_with_leaf_count", int(k):
            return reference.TreesWithLeafCount(n, k)
        case "trees_with_leaves", list(leaves):
            return reference.TreesWithLeaves(n, leaves)
        case "trees_with_degrees", list(degrees):
            return reference.TreesWithDegrees(degrees)
        case "trees_with_degree_multiset", list(degrees):
            return reference.TreesWithDegreeMultiset(degrees)
    raise ValueError(f"no family {name} takes {parameter}")


def _factors(model: Model) -> list[Model] | None:
    """The orders whose ranks are the digits of this one's, most significant first."""
    match model:
        case reference.TreesWithLeaves():
            return [model.orders, model.partitions]
        case reference.TreesWithLeafCount():
            inner = reference.Permutations(model.partitions.k)
            return [model.leaf_sets, inner, model.partitions]
        case reference.TreesWithDegrees():
            return [choice for choice in model.codes.choices if choice.count > 1]
        case reference.TreesWithDegreeMultiset():
            # The last digit is a rank among all trees with the dealt degrees: it is kept whole.
            return [*model.assignments.choices, reference.Subsets(model.each, 1)]
    return None


def boundary(model: Model, random: Random) -> int:
    """The rank of the first object that has a random prefix, in the sense of its order."""
    rank = random.randrange(model.count)
    if factors := _factors(model):
        radices = [factor.count for factor in factors]
        cut = random.randrange(len(factors))
        digits = reference.split(rank, radices)[:cut] + [boundary(factors[cut], random)]
        return reference.join(digits, radices[: cut + 1]) * prod(radices[cut + 1 :])
    match model:
        case reference.Trees() | reference.Permutations():
            return rank - rank % prod(model.radices[random.randint(0, len(model.radices)) :])
        case reference.Subsets() if model.k > 1:
            cut = random.randrange(model.k)
            return model.rank([*range(cut), *model.unrank(rank)[cut:]])
        case reference.SetPartitions() if model.n > 0:
            prefix = model.unrank(rank)[: random.randint(1, model.n)]
            unopened = range(max(prefix) + 1, model.k)
            zeros = [0] * (model.n - len(prefix) - len(unopened))
            return model.rank([*prefix, *zeros, *unopened])
    return 0


def telling_ranks(model: Model, random: Random, draws: int) -> list[int]:
    """Both ends, `draws` boundaries with their neighbours, and `draws` random ranks."""
    ranks = {0, model.count - 1}
    for _ in range(draws):
        first = boundary(model, random)
        ranks |= {first - 1, first, first + 1, random.randrange(model.count)}
    return sorted(rank for rank in ranks if 0 <= rank < model.count)
