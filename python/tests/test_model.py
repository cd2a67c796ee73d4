"""The library picks its method by size and memory limit; every method must equal the model."""

from random import Random

import brute_force
import pytest
from boundaries import telling_ranks
from families import open_family
from known_values import degrees, leaves
from support import listed

import treerank

KIB, MIB = 1 << 10, 1 << 20


def commas(values):
    return ",".join(map(str, values))


# A family, and the small memory limits to try beside the default.
CASES = [
    ("trees n=700", []),
    ("trees n=2048", []),
    ("permutations n=600", []),
    ("permutations n=2500", []),
    ("subsets n=500 k=250", [64 * KIB]),
    ("subsets n=2000 k=7", [64 * KIB]),
    ("subsets n=1200 k=400", [MIB]),
    ("subsets n=1500 k=1490", [64 * KIB]),
    ("set_partitions n=300 k=190", [512 * KIB, MIB]),
    ("set_partitions n=900 k=570", [3 * MIB, 16 * MIB]),
    ("set_partitions n=700 k=60", [2 * MIB]),
    ("set_partitions n=2000 k=2", [MIB]),
    ("set_partitions n=2000 k=9", [MIB]),
    ("set_partitions n=1200 k=1192", [MIB]),
    ("set_partitions n=800 k=740", [MIB]),
    ("trees n=600 leaf_count=221", [2 * MIB, 8 * MIB]),
    ("trees n=1000 leaf_count=8", [MIB]),
    ("trees n=1500 leaf_count=1492", [MIB]),
    (f"trees n=500 leaves={commas(leaves(500, 184))}", [2 * MIB]),
    (f"trees n=800 leaves={commas(leaves(800, 700))}", [2 * MIB]),
    (f"trees n=900 degrees={commas(degrees(900, 331))}", [MIB]),
    (f"trees n=1500 degrees={commas(degrees(1500, 1494))}", [MIB]),
    (f"trees n=700 degree_multiset={commas(degrees(700, 257))}", [MIB]),
    (f"trees n=1000 degree_multiset={commas(degrees(1000, 950))}", [MIB]),
    ("trees n=120 max_degree=4", []),
    ("rooted_trees n=600 leaf_count=221", [2 * MIB]),
    ("forests n=700", []),
    ("forests n=500 roots=40", []),
    ("forests n=100 roots=7 max_children=3", []),
    ("rooted_phylogenies n=400 binary", []),
    ("rooted_phylogenies n=300", [2 * MIB]),
    ("unrooted_phylogenies n=250", []),
    ("unlabelled_trees n=130", []),
    ("unlabelled_rooted_phylogenies n=150 binary", []),
    ("ordered_trees n=300 leaf_count=110", []),
]


@pytest.mark.parametrize(("definition", "limits"), CASES, ids=[case[0][:40] for case in CASES])
def test_large_families_equal_the_model_at_boundaries(definition, limits):
    model = open_family(definition)
    ranks = telling_ranks(model, Random(definition), draws=5)
    objects = [model.unrank(rank) for rank in ranks]
    settings = [{}, *({"memory_limit": limit} for limit in limits)]
    for setting in [*settings, {**settings[-1], "threads": 2}]:
        family = treerank.family(definition, **setting)
        assert family.count == model.count, setting
        assert [family.rank(item) for item in objects] == ranks, setting
        assert listed(map(family.unrank, ranks)) == objects, setting
        assert family.rank_many(objects).tolist() == ranks, setting
        assert family.unrank_many(ranks).tolist() == objects, setting
    for row, rank in enumerate(ranks[:-1]):
        if ranks[row + 1] == rank + 1:
            assert family.cursor(rank).take(2).tolist() == objects[row : row + 2]


def test_small_families_equal_the_model_throughout(small):
    family, objects = small
    assert family.count == len(objects)
    assert listed(family) == objects
    assert family.unrank_many(range(len(objects))).tolist() == objects
    assert family.rank_many(objects).tolist() == list(range(len(objects)))


@pytest.mark.parametrize("n", range(1, 6))
def test_the_model_equals_brute_force(n):
    """Each of these asserts that the model ranks exactly the objects that a search finds."""
    brute_force._check_forests(n)
    brute_force._check_phylogenies(n)
    brute_force.check_unlabelled_trees(n + 2)
    brute_force.check_unlabelled_phylogenies(n + 1)
