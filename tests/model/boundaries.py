"""The ranks at which an order carries, where cut-off arithmetic goes wrong."""

from __future__ import annotations

from math import prod
from random import Random

from families import Model
from ordered import OrderedTrees
from phylogenies import RootedPhylogenies, UnrootedPhylogenies
from reference import Arrangements, Permutations, SetPartitions, Subsets, join, split
from shapes import AllForests, Forests, Trees
from spanning import SpanningTrees
from unlabelled import UnlabelledRooted, UnlabelledUnrooted
from words import AllWords, BoundedWords, Words, WordsLacking, WordsWithMultiset, WordsWithout

Order = Model | Words


def _factors(order: Order) -> list[Order] | None:
    """The orders whose ranks are the digits of this one's, most significant first."""
    match order:
        case Forests():
            return [part for part in (order.zeros, order.words) if part.count > 1]
        case WordsWithout():
            return [order.orders, order.partitions]
        case WordsLacking():
            first = order.within(order.sets.unrank(0))
            return [order.sets, first.orders, first.partitions]
        case Arrangements():
            return [choice for choice in order.choices if choice.count > 1]
        case WordsWithMultiset():
            # The last digit is a rank among the words with the dealt multiplicities, kept whole.
            return [*order.deals.choices, Subsets(order.each, 1)]
    return None


def boundary(order: Order, random: Random) -> int:
    """The rank of the first object that has a random prefix, in the sense of its order."""
    match order:
        case Trees():
            return boundary(order.words, random)
        case AllForests():
            return boundary(order.trees, random)
        case UnrootedPhylogenies():
            return boundary(order.rooted, random)
    rank = random.randrange(order.count)
    if factors := _factors(order):
        radices = [factor.count for factor in factors]
        cut = random.randrange(len(factors))
        digits = split(rank, radices)[:cut] + [boundary(factors[cut], random)]
        return join(digits, radices[: cut + 1]) * prod(radices[cut + 1 :])
    match order:
        case AllWords() | Permutations():
            return rank - rank % prod(order.radices[random.randint(0, len(order.radices)) :])
        case Subsets() if order.k > 1:
            cut = random.randrange(order.k)
            return order.rank([*range(cut), *order.unrank(rank)[cut:]])
        case SetPartitions() if order.n > 0:
            prefix = order.unrank(rank)[: random.randint(1, order.n)]
            unopened = range(max(prefix) + 1, order.k)
            zeros = [0] * (order.n - len(prefix) - len(unopened))
            return order.rank([*prefix, *zeros, *unopened])
        case BoundedWords():
            cut = random.randint(1, order.letters)
            rest = [letter - cut for letter in order.unrank(rank) if letter >= cut]
            return rank - BoundedWords(order.letters - cut, len(rest), order.most).rank(rest)
        case RootedPhylogenies():
            return _first_with_choices(order, rank, random.randint(1, order.n))
        case SpanningTrees():
            return order.first_with(order.unrank(rank)[: random.randint(1, order.n)])
        case UnlabelledRooted() if order.weight[0] > 1:
            # The first tree whose heaviest branch has a random size.
            total, fewest, most, (size, leaves) = order.branches.below(order.weight)
            heaviest = order.branches.heaviest(random.randint(size // 2 + 1, size), leaves)
            return order.count - order.branches.forests(total, fewest, most, heaviest)
        case UnlabelledUnrooted():
            return order.with_edge
        case OrderedTrees():
            return order.rank(order.unrank(rank), places=random.randint(1, order.n))
    return 0


def _first_with_choices(order: RootedPhylogenies, rank: int, leaves: int) -> int:
    """The first rank at which so many leaves are added as they are at `rank`."""
    left, m = rank, 0
    for i in range(1, leaves):
        later = order.ways[i + 1]
        if left < (splits := (i + m) * later[m + 1]):
            left, m = left % later[m + 1], m + 1
        else:
            left = (left - splits) % later[m]
    return rank - left


def telling_ranks(model: Model, random: Random, draws: int) -> list[int]:
    """Both ends, `draws` boundaries with their neighbours, and `draws` random ranks."""
    ranks = {0, model.count - 1}
    for _ in range(draws):
        first = boundary(model, random)
        ranks |= {first - 1, first, first + 1, random.randrange(model.count)}
    return sorted(rank for rank in ranks if 0 <= rank < model.count)
