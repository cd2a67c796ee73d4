import copy
import sys
from collections import Counter
from itertools import islice

import numpy as np
import pytest
from scipy.stats import chisquare
from support import listed, paper_family

import treerank


def test_a_cursor_can_be_resumed_from_its_rank(small):
    family, objects = small
    cursor = family.cursor(2, 25)
    assert cursor.take(5).tolist() + [next(cursor).tolist()] == objects[2:8]
    assert cursor.rank == 8
    assert listed(family.cursor(cursor.rank)) == objects[8:]
    assert cursor.take(10**15).tolist() == objects[8:25]
    assert (cursor.rank, cursor.take(3).shape) == (25, (0, family.length))


@pytest.mark.parametrize(
    ("start", "stop"), [(5, 4), (5, 0), (0, 1058401), (1058401, None), (-1, 3)]
)
def test_bad_ranges(start, stop):
    with pytest.raises((ValueError, IndexError), match="start|first|end|count"):
        paper_family().cursor(start, stop)


def test_streams_outlive_their_family():
    cursor, sampler = paper_family().cursor(600000), paper_family().sampler(1)
    assert next(cursor).tolist() == [-1, 5, 3, 5, 7, 7, 4, 0, 5]
    assert next(sampler) in paper_family()
    for stream in (cursor, sampler):
        with pytest.raises(TypeError, match="cannot be pickled or copied"):
            copy.copy(stream)


def test_samples_are_uniform(small):
    family, objects = small
    rows = family.sample(50 * len(objects), seed=1)
    assert (rows.shape, rows.dtype) == ((50 * len(objects), family.length), np.int32)
    drawn = Counter(map(tuple, rows.tolist()))
    assert drawn.keys() == set(map(tuple, objects))
    assert chisquare(list(drawn.values())).pvalue > 1e-4


def test_a_seed_and_a_stream_fix_the_objects():
    family = treerank.trees(30, leaf_count=11)
    expected = family.sample(20, seed=2**64 - 1, stream=3).tolist()
    sampler = family.sampler(2**64 - 1, stream=3)
    assert sampler.take(7).tolist() + listed(islice(sampler, 13)) == expected
    assert family.sample(seed=2**64 - 1, stream=3).tolist() == expected[0]
    assert family.sample(20, seed=2**64 - 1).tolist() != expected
    assert family.sample(20, seed=0, stream=3).tolist() != expected
    unseeded = family.sampler()
    assert unseeded.seed != family.sampler().seed
    assert np.array_equal(unseeded.take(5), family.sample(5, seed=unseeded.seed))


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ({"size": -1}, ValueError),
        ({"size": 1.5}, TypeError),
        ({"size": 10**17}, MemoryError),
        ({"size": 2**63}, MemoryError),
        ({"seed": -1}, ValueError),
        ({"seed": 2**64}, ValueError),
        ({"stream": 0.5}, TypeError),
    ],
)
def test_bad_samples(arguments, error):
    with pytest.raises(error):
        paper_family().sample(**arguments)


def test_batches_run_no_python_for_each_row():
    def lines_run(rows):
        events = []

        def trace(frame, event, argument):
            events.append(event)
            return trace

        family, before = treerank.trees(16, leaf_count=6), sys.gettrace()
        sys.settrace(trace)
        try:
            family.unrank_many(family.rank_many(family.sample(rows, seed=1)))
            np.asarray(family[:rows])
        finally:
            sys.settrace(before)
        return events.count("line")

    assert 0 < lines_run(20_000) < 2000
