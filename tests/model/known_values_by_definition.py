#!/usr/bin/env python3
"""Print tests/known_values_by_definition.txt, from the model alone.

docs/known-values.md has the format.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, groupby, product
from random import Random

from families import open_family
from known_values import chosen_ranks, leaves, member_field, typical, word_borders
from reference import Items

HEADING = """\
# Known ranks of the families that known_values.txt lacks. A row here holds in every release.
# Made by tests/model/known_values_by_definition.py, without the library; see docs/known-values.md.
# definition <tab> count <tab> rank <tab> object"""

WORKED_EXAMPLES = {
    "trees n=9 max_degree=3": [3039273],
    "rooted_trees n=9": [629889, 8070063],
    "rooted_trees n=9 leaf_count=5": [4452267],
    "rooted_trees n=9 leaves=2,4,5,7,8": [2451],
    "rooted_trees n=9 children=3,2,0,1,0^2,2,0^2": [481],
    "rooted_trees n=9 children_multiset=0^5,1,2^2,3": [2211361],
    "rooted_trees n=9 max_children=3": [38923518],
    "forests n=6": [9809],
    "forests n=6 roots=2": [2053],
    "forests n=6 roots=2 leaf_count=3": [1386],
    "spanning_trees n=6 edges=0-1,0-3,1-2,1-4,2-5,3-4,4-5": [13],
    "rooted_phylogenies n=5 binary": [13],
    "rooted_phylogenies n=5": [16, 19],
    "unrooted_phylogenies n=5 binary": [4],
    "unrooted_phylogenies n=5": [6],
    "unlabelled_trees n=9": [16],
    "unlabelled_trees n=9 leaf_count=5": [5],
    "unlabelled_trees n=9 max_degree=3": [11],
    "unlabelled_trees n=20": [500000],
    "unlabelled_trees n=32": [100000000000],
    "unlabelled_rooted_trees n=9": [194],
    "unlabelled_rooted_trees n=9 leaf_count=5": [43],
    "unlabelled_rooted_trees n=9 max_children=3": [155],
    "ordered_trees n=9": [1106],
    "ordered_trees n=9 leaf_count=5": [346],
    "ordered_trees n=9 max_children=3": [897],
    "ordered_trees n=9 children_multiset=0^5,1,2^2,3": [158],
    "unlabelled_rooted_phylogenies n=5 binary": [2],
    "unlabelled_rooted_phylogenies n=5": [6],
    "unlabelled_unrooted_phylogenies n=5": [1],
    "unlabelled_unrooted_phylogenies n=8 binary": [3],
}

# The written definition of one kind of family, for each n.
Series = Callable[[int], str]


def written(values: Items) -> str:
    runs = ((value, len(list(run))) for value, run in groupby(values))
    return ",".join(f"{value}^{times}" if times > 1 else str(value) for value, times in runs)


def children(n: int, roots: int, k: int) -> Items:
    """The numbers of children in some forest with k leaves."""
    random = Random(f"children {n} {roots} {k}")
    inner = random.sample(range(n), n - k)
    in_word = Counter(inner + [random.choice(inner) for _ in range(k - roots)])
    return [in_word[v] for v in range(n)]


def forests(roots: int, condition: str, n: int) -> str:
    k = min(max(typical(n), roots), n - (n > roots))
    values = {
        "leaf_count": [k],
        "leaves": sorted(leaves(n, k)),
        "children": children(n, roots, k),
        "children_multiset": sorted(children(n, roots, k)),
    }
    if condition in values:
        condition += "=" + written(values[condition])
    name = f"rooted_trees n={n}" if roots == 1 else f"forests n={n} roots={roots}"
    return f"{name} {condition}".strip()


def spanning_trees(share: float, n: int) -> str:
    """A random tree, and about this share of the other edges."""
    random = Random(f"graph {n} {share}")
    order = random.sample(range(n), n)
    tree = [sorted([order[i], random.choice(order[:i])]) for i in range(1, n)]
    pairs = combinations(range(n), 2)
    edges = [f"{u}-{v}" for u, v in pairs if random.random() < share or [u, v] in tree]
    return f"spanning_trees n={n} edges={','.join(edges)}"


def every_series() -> Iterator[tuple[Series, list[int]]]:
    """Each series, with the sizes that it has beside those at 64 and 128 bits."""
    for text in ["trees n={} max_degree=2", "trees n={} max_degree=4"]:
        yield text.format, [1, 2, 3, 6, 100]
    yield "trees n={} max_degree=20".format, [60]
    yield "forests n={}".format, [1, 2, 3, 6, 100]
    conditions = ["", "leaf_count", "leaves", "children", "children_multiset"]
    for roots in (1, 3):
        for condition in [*conditions, "max_children=1", "max_children=3"]:
            yield partial(forests, roots, condition), [roots, roots + 1, 6, 100]
    for name in ("rooted_phylogenies", "unrooted_phylogenies"):
        for binary in ("", " binary"):
            yield f"{name} n={{}}{binary}".format, [1, 2, 3, 4, 6, 150]
    yield partial(spanning_trees, 0.5), [1, 2, 3, 6, 10]


def ordered_trees(condition: str, n: int) -> str:
    return forests(1, condition, n).replace("rooted", "ordered")


def every_unlabelled_definition() -> Iterator[str]:
    """The sizes at 64 and 128 bits are given, since the model would take long to find them."""
    for text, sizes in [
        ("unlabelled_trees n={}", [50, 51, 92, 93]),
        ("unlabelled_trees n={} max_degree=4", [52, 53, 97, 98]),
        ("unlabelled_rooted_trees n={}", [47, 48, 88, 89]),
        ("unlabelled_rooted_trees n={} max_children=3", [49, 50, 92, 93]),
        ("unlabelled_rooted_phylogenies n={}", [40, 41, 76, 77]),
        ("unlabelled_rooted_phylogenies n={} binary", [56, 57, 106, 107]),
        ("unlabelled_unrooted_phylogenies n={}", [44, 45, 80, 81]),
        ("unlabelled_unrooted_phylogenies n={} binary", [61, 62, 112, 113]),
    ]:
        yield from map(text.format, [1, 2, 3, 6, *sizes])
    for n, k in [(3, 2), (6, 3), (30, 4), (30, 26), (54, 24)]:
        yield from (f"unlabelled_{name} n={n} leaf_count={k}" for name in ("trees", "rooted_trees"))
    for condition in ["", "leaf_count", "children_multiset", "max_children=3"]:
        series = partial(ordered_trees, condition)
        yield from map(series, [1, 2, 6, *word_borders(series)])


def constrained(name: str, binary: str, n: int) -> str:
    """Under a constraint whose root has leaf 0 and three clades, which divide in the same way."""

    def clade(members: Items) -> str:
        if len(members) == 1:
            return str(members[0])
        parts = [members[:1], *filter(None, (members[first::3] for first in (1, 2, 3)))]
        return f"({','.join(map(clade, parts))})"

    return f"{name} n={n}{binary} constraint={clade(list(range(n)))}"


def rows(definition: str, ranks: list[int] | None = None) -> Iterator[str]:
    model = open_family(definition)
    for rank in ranks or chosen_ranks(model, definition, draws=1):
        yield "\t".join([definition, str(model.count), str(rank), member_field(model, rank)])


def lines() -> Iterator[str]:
    yield HEADING
    yield "# worked examples"
    for example in WORKED_EXAMPLES.items():
        yield from rows(*example)
    yield "# small sizes, both sides of 64 and 128 bits, and a larger size"
    for series, sizes in every_series():
        for n in sorted({*sizes, *word_borders(series)}):
            yield from rows(series(n))
    yield "# unlabelled and ordered trees"
    for definition in every_unlabelled_definition():
        yield from rows(definition)
    yield "# phylogenies under a constraint"
    for name, binary in product(("rooted_phylogenies", "unrooted_phylogenies"), ("", " binary")):
        series = partial(constrained, name, binary)
        for n in sorted({4, 9, *word_borders(series), 150}):
            yield from rows(series(n))


if __name__ == "__main__":
    print(*lines(), sep="\n")
