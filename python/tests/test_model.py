"""The library picks its method by size and memory limit; every method must equal the model."""

from random import Random

import pytest
from families import model_of, telling_ranks
from known_values import degrees, leaves
from support import family_of, listed

KIB, MIB = 1 << 10, 1 << 20

# A family, and the small memory limits to try beside the default.
CASES = [
    ("trees", 700, None, []),
    ("trees", 2048, None, []),
    ("permutations", 600, None, []),
    ("permutations", 2500, None, []),
    ("subsets", 500, 250, [64 * KIB]),
    ("subsets", 2000, 7, [64 * KIB]),
    ("subsets", 1200, 400, [MIB]),
    ("subsets", 1500, 1490, [64 * KIB]),
    ("set_partitions", 300, 190, [512 * KIB, MIB]),
    ("set_partitions", 900, 570, [3 * MIB, 16 * MIB]),
    ("set_partitions", 700, 60, [2 * MIB]),
    ("set_partitions", 2000, 2, [MIB]),
    ("set_partitions", 2000, 9, [MIB]),
    ("set_partitions", 1200, 1192, [MIB]),
    ("set_partitions", 800, 740, [MIB]),
    ("trees_with_leaf_count", 600, 221, [2 * MIB, 8 * MIB]),
    ("trees_with_leaf_count", 1000, 8, [MIB]),
    ("trees_with_leaf_count", 1500, 1492, [MIB]),
    ("trees_with_leaves", 500, leaves(500, 184), [2 * MIB]),
    ("trees_with_leaves", 800, leaves(800, 700), [2 * MIB]),
    ("trees_with_degrees", 900, degrees(900, 331), [MIB]),
    ("trees_with_degrees", 1500, degrees(1500, 1494), [MIB]),
    ("trees_with_degree_multiset", 700, degrees(700, 257), [MIB]),
    ("trees_with_degree_multiset", 1000, degrees(1000, 950), [MIB]),
]


@pytest.mark.parametrize(
    ("name", "n", "parameter", "limits"), CASES, ids=[f"{case[0]}-{case[1]}" for case in CASES]
)
def test_large_families_equal_the_model_at_boundaries(name, n, parameter, limits):
    model = model_of(name, n, parameter)
    ranks = telling_ranks(model, Random(n), draws=5)
    objects = [model.unrank(rank) for rank in ranks]
    settings = [{}, *({"memory_limit": limit} for limit in limits)]
    for setting in [*settings, {**settings[-1], "threads": 2}]:
        family = family_of(name, n, parameter, **setting)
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
