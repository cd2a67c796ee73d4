"""Every way to write integers is accepted exactly, or refused with its cause."""

from array import array
from fractions import Fraction
from io import StringIO

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import coo_array
from scipy.sparse.csgraph import breadth_first_order
from support import TREE, TREE_RANK, paper_family

import treerank

FAMILY = paper_family()


def unaligned(values):
    return np.frombuffer(b"\0" + np.array(values, np.int32).tobytes(), np.int32, offset=1)


SPELLINGS = {
    "tuple": tuple(TREE),
    "array": array("h", TREE),
    "numpy scalars": list(np.array(TREE)),
    "None": [None, *TREE[1:]],
    "objects": np.array([None, *TREE[1:]]),
    "masked": np.ma.masked_equal([77, *TREE[1:]], 77),
    "-9999": [-9999, *TREE[1:]],
    "least root": np.array([-(2**31), *TREE[1:]]),
    "other root": [1, 6, 1, 6, 0, 0, -1, 6, 3],
    "strided": np.repeat(np.array(TREE, np.int32), 3)[::3],
    "backwards": np.array(TREE[::-1], np.int32)[::-1],
    "whole floats": [float(parent) for parent in TREE],
    "NaN": np.array([np.nan, *TREE[1:]]),
    "NaN in a list": [float("nan"), *TREE[1:]],
    "float32": np.array(TREE, np.float32),
    "NA": [pd.NA, *TREE[1:]],
    "Int64": pd.Series([pd.NA, *TREE[1:]], dtype="Int64"),
    "CSV": pd.read_csv(StringIO("id,parent\n0,\n1,0\n2,1\n3,6\n4,0\n5,0\n6,1\n7,6\n8,3"))["parent"],
    "one column": pd.DataFrame({"parent": TREE}),
    "part of a longer column": pd.Series(TREE * 2)[9:],
    "row of a frame": pd.DataFrame([TREE], columns=list("abcdefghi")).iloc[0],
    "dict in another order": dict(reversed(list(enumerate(TREE)))),
    "unaligned": unaligned(TREE),
    **{dtype: np.array(TREE, dtype) for dtype in ["i1", "<i2", ">i2", "<i4", ">i4", "<i8", ">i8"]},
}


@pytest.mark.parametrize("tree", SPELLINGS.values(), ids=SPELLINGS)
def test_any_spelling_of_a_tree(tree):
    assert FAMILY.rank(tree) == TREE_RANK
    assert type(FAMILY.rank(tree)) is int
    assert FAMILY.rank_many([tree, tree]).tolist() == [TREE_RANK] * 2
    assert tree in FAMILY


def test_predecessors_from_scipy():
    edges = coo_array((np.ones(8), (range(1, 9), TREE[1:])), shape=(9, 9))
    _, predecessors = breadth_first_order(edges.tocsr(), 4, directed=False)
    assert predecessors[4] == -9999
    assert FAMILY.rank(predecessors) == TREE_RANK


def test_any_spelling_of_the_other_objects():
    members = [8, 2, 5, 4, 7]
    for subset in (set(members), iter(members), bytes(members), np.array(members, ">u8")):
        assert treerank.subsets(9, 5).rank(subset) == 109
    assert treerank.set_partitions(8, 4).rank([9, 2**31 - 1, 9, 0, 9, 5, 2**31 - 1, 0]) == 487
    assert treerank.permutations(4).rank(range(3, -1, -1)) == 23
    assert treerank.permutations(0).rank(np.array([])) == 0


@pytest.mark.parametrize(
    ("tree", "error", "cause"),
    [
        ([-1, 2**32, *TREE[2:]], ValueError, "entry 1 .* 4294967296, .* 32 bits"),
        (np.array([-1, 2**32, *TREE[2:]]), ValueError, "entry 1 .* 32 bits"),
        (np.array([2**32 - 1, *TREE[1:]], np.uint32), ValueError, "entry 0 .* 32 bits"),
        (np.array([2**64 - 1, *TREE[1:]], np.uint64), ValueError, "entry 0 .* 32 bits"),
        ([-(2**31) - 1, *TREE[1:]], ValueError, "entry 0 .* 32 bits"),
        ([-(10**5000), *TREE[1:]], ValueError, r"entry 0 .* ~-1.000e\+5000"),
        ([-1, 0, 1.5, *TREE[3:]], TypeError, "entry 2 .* not float"),
        ([-1, 0, Fraction(3, 2), *TREE[3:]], TypeError, "entry 2 .* not Fraction"),
        ([-1, "0", *TREE[2:]], TypeError, "entry 1 .* not str"),
        (np.array([-1, 0, 1.5, *TREE[3:]]), TypeError, "entry 2 .* not float64 1.5"),
        (np.array([-np.inf, *TREE[1:]]), TypeError, "entry 0 .* not float64 -inf"),
        (np.array([-1, 2.0**32, *TREE[2:]]), ValueError, "entry 1 .* 32 bits"),
        (np.array(TREE, complex), TypeError, "integers, not complex"),
        (np.array([TREE]), ValueError, r"one dimension.*\(1, 9\)"),
        (set(TREE), TypeError, "not set"),
        ("tree", TypeError, "not str"),
        (None, TypeError, "not NoneType"),
        (7, TypeError, "not int"),
        (TREE[:-1], ValueError, "8.*9|9.*8"),
        ([-1, 0, 1, -1, 0, 0, 1, 6, 3], ValueError, "0 and 3"),
        ([-1, 0, 1, 2, 3, 4, 5, 6, 7], ValueError, "2 leaves"),
        ([0, 1, 2, 7, 1, 1, 2, 7, 4], ValueError, "1-based"),
    ],
    ids=lambda value: value if isinstance(value, str) else type(value).__name__,
)
def test_bad_trees_are_refused_with_the_cause(tree, error, cause):
    for call in (FAMILY.rank, FAMILY.check):
        with pytest.raises(error, match=cause):
            call(tree)
    with pytest.raises(error, match="row 1") as caught:
        FAMILY.rank_many([TREE, tree, TREE])
    assert caught.value.row == 1
    assert tree not in FAMILY
    assert tree not in FAMILY[5:]


def test_a_mask_is_not_a_subset():
    with pytest.raises(TypeError, match="integers, not bool: numpy.flatnonzero"):
        treerank.subsets(2, 2).rank(np.array([False, True]))


def test_a_float_that_may_have_been_rounded_is_refused():
    with pytest.raises(TypeError, match="entry 0 .* exact"):
        treerank.subsets(2**25, 1).rank(np.array([2**24 + 1], np.float32))


def test_none_is_only_a_root():
    with pytest.raises(TypeError, match="entry 0 of the permutation"):
        treerank.permutations(2).rank([None, 0])


@pytest.mark.parametrize(
    ("make", "error", "cause"),
    [
        (lambda: treerank.trees(0), ValueError, "vert"),
        (lambda: treerank.trees(-1), ValueError, "n must be at least 0"),
        (lambda: treerank.trees(9.0), TypeError, "n must be an integer"),
        (lambda: treerank.trees(2**64 + 9), ValueError, "n must be at most"),
        (lambda: treerank.trees(10**8 + 1), MemoryError, "100,?000,?000"),
        (lambda: treerank.trees(9, leaf_count=-1), ValueError, "leaf_count"),
        (lambda: treerank.trees(9, leaf_count=2, leaves=[]), TypeError, "leaf_count and leaves"),
        (lambda: treerank.trees(9, leaves=[3, 3]), ValueError, "3"),
        (lambda: treerank.trees(9, leaves=[1, 9]), ValueError, "9"),
        (lambda: treerank.trees(9, leaves=5), TypeError, "leaves must be a list"),
        (lambda: treerank.trees(9, degrees=[1, 1]), ValueError, "2 entries.* 9"),
        (lambda: treerank.trees(2, degree_multiset=[1, -1]), ValueError, "-1"),
        (lambda: treerank.Family("trees_with_degrees", 10**8, [1], None, 1), TypeError, "make a"),
        (lambda: treerank.subsets(9, 1.5), TypeError, "k must be an integer"),
        (lambda: treerank.permutations(3, threads=-1), ValueError, "threads"),
        (lambda: treerank.permutations(3, memory_limit=1e9), TypeError, "memory_limit"),
    ],
)
def test_bad_parameters(make, error, cause):
    with pytest.raises(error, match=cause):
        make()


@pytest.mark.parametrize(
    ("rank", "error"),
    [
        (1058400, IndexError),
        (2**64, IndexError),
        (-1, IndexError),
        (1.5, TypeError),
        ("1", TypeError),
    ],
)
def test_bad_ranks(rank, error):
    with pytest.raises(error, match="rank"):
        FAMILY.unrank(rank)
    with pytest.raises(error, match="row 2"):
        FAMILY.unrank_many([0, 1, rank])


def test_errors_carry_the_status_of_the_c_interface():
    for tree, status in [([-1] * 9, 3), ([-1] + [0] * 8, 4)]:
        with pytest.raises(ValueError) as caught:
            FAMILY.rank(tree)
        assert caught.value.status == status


@pytest.mark.parametrize("dtype", ["i1", ">i4", "<i4", "i8"])
@pytest.mark.parametrize("order", "CF")
def test_batches_of_any_layout(dtype, order):
    ranks = np.array([5, 100, 0, 77], dtype)
    rows = FAMILY.unrank_many(ranks)
    assert rows.tolist() == [FAMILY[rank].tolist() for rank in ranks]
    assert FAMILY.rank_many(np.array(rows, dtype, order=order)[::-2]).tolist() == [77, 100]


def test_bad_batches():
    with pytest.raises(IndexError, match="row 1: the rank is -1"):
        FAMILY.unrank_many(np.array([0, -1]))
    with pytest.raises(TypeError, match="row 0"):
        FAMILY.unrank_many(np.array([0.5]))
    with pytest.raises(ValueError, match="row 1: .* 32 bits"):
        FAMILY.rank_many(np.array([TREE, [-1, 2**32, *TREE[2:]]]))
    with pytest.raises(ValueError, match="two dimensions"):
        FAMILY.rank_many(np.array(TREE))


def test_empty_batches():
    for family in (FAMILY, treerank.trees(50), treerank.subsets(3, 0)):
        assert family.unrank_many([]).shape == (0, family.length)
        assert family.rank_many([]).shape == family.rank_many(family.sample(0)).shape == (0,)


def test_batches_keep_every_bit_of_a_word():
    family, ranks = treerank.trees(18), [1, 2**63 + 1, 2**64 - 1]
    for given in (ranks, np.array(ranks, np.uint64), iter(ranks)):
        assert family.rank_many(family.unrank_many(given)).tolist() == ranks
