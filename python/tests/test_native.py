"""The extension module's short cuts, against Python's own arithmetic and the path of a batch."""

import random
import sys
from decimal import Decimal

import numpy as np
import pytest

import treerank
from treerank import _native


@pytest.fixture(autouse=True, params=[True, False], ids=["known layout", "stable ABI"])
def layout(request):
    is_known = _native.use_known_layout(request.param)
    assert is_known == (request.param and sys.version_info < (3, 15))
    yield
    _native.use_known_layout(True)


def test_ints_of_every_length_go_in_and_come_out():
    generator = random.Random(1)
    for bits in [*range(1000), 12_345, *range(16_316, 16_324)]:
        for number in (2**bits - 1, 2**bits, generator.getrandbits(bits + 1)):
            text = str(Decimal(number))  # An int's own str has a limit on its digits.
            assert treerank.to_decimal(number) == text
            made = treerank.from_decimal(text)
            assert (type(made), made, hash(made), -made) == (int, number, hash(number), -number)
            assert made.bit_length() == number.bit_length()


@pytest.mark.parametrize("n", [1, 2, 17, 18, 28, 29, 512, 513])
def test_plain_rows_get_the_rank_that_a_batch_gives(n):
    family = treerank.trees(n)
    ranks = [0, 0, min(7, family.count - 1), family.count // 3, family.count - 1]
    ranks += [2**bits for bits in (30, 63, 64, 119, 120, 128) if 2**bits < family.count]
    for rank, tree in zip(ranks, family.unrank_many(ranks), strict=True):
        assert np.array_equal(family.unrank(rank), tree)
        for plain in (tree, tree.astype(np.int64), tree.tolist(), tuple(tree.tolist())):
            assert family._native.rank_plain(plain) == rank
    assert (
        family.unrank(np.uint8(0)).tolist() == family.unrank(False).tolist() == family[0].tolist()
    )


@pytest.mark.parametrize("n", [9, 18, 27, 100])
def test_a_rank_longer_than_the_rank_size_is_not_cut(n):
    family = treerank.trees(n)
    family.unrank(0)
    for extra_bits in range(0, 250, 7):
        with pytest.raises(IndexError):
            family.unrank((1 << 8 * family.rank_size + extra_bits) + 1)


@pytest.mark.parametrize("kind", [list, tuple, np.array])
def test_large_entries_are_read_exactly(kind):
    partitions = treerank.set_partitions(2, 2)
    for label in (2**30 - 1, 2**30, 2**30 + 1, 2**31 - 1):
        assert partitions.rank(kind([1, label])) == 0
        assert treerank.trees(2).rank(kind([1, -label])) == 0
    for label in (2**31, 2**32 + 1, 2**60, 2**64 + 1, -(2**32) + 1):
        with pytest.raises(ValueError, match="32 bits"):
            partitions.rank(kind([0, label]))


@pytest.mark.parametrize("rank", [-1, -(2**30), -(2**64), -(2**200)])
def test_a_negative_rank_is_not_read_as_its_size(rank):
    with pytest.raises(IndexError, match="start at 0"):
        treerank.trees(100).unrank(rank)
