import copy
import io
import multiprocessing
import pickle

import numpy as np
import pytest
from support import listed, paper_family

import treerank

# Written by version 1.0.0. Every later release must open them: never change a row.
STORED = [
    (b"ctreerank\n_unpickle\np0\n(I1\nVtrees\np1\nI9\nNNI1\ntp2\nRp3\n.", treerank.trees(9)),
    (
        (
            b"\x80\x04\x95D\x00\x00\x00\x00\x00\x00\x00\x8c\x08treerank\x94\x8c\t_unpickle\x94\x93"
            b"\x94(K\x01\x8c\x15trees_with_leaf_count\x94K\tK\x05J\x00\x00\x10\x00K\x02t\x94R\x94."
        ),
        treerank.trees(9, leaf_count=5, memory_limit=1 << 20, threads=2),
    ),
    (
        (
            b"\x80\x02ctreerank\n_unpickle\nq\x00(K\x01X\x11\x00\x00\x00trees_with_leavesq\x01K\tc_"
            b"codecs\nencode\nq\x02X\x0c\x00\x00\x00\x02\x00\x00\x00\x04\x00\x00\x00\x08\x00\x00"
            b"\x00q\x03X\x06\x00\x00\x00latin1q\x04\x86q\x05Rq\x06NK\x01tq\x07Rq\x08."
        ),
        treerank.trees(9, leaves=[8, 2, 4]),
    ),
    (
        (
            b"\x80\x05\x95J\x00\x00\x00\x00\x00\x00\x00\x8c\x08treerank\x94\x8c\t_unpickle\x94\x93"
            b"\x94(K\x01\x8c\x12trees_with_degrees\x94K\x03C\x0c\x01\x00\x00\x00\x02\x00\x00\x00"
            b"\x01\x00\x00\x00\x94NK\x01t\x94R\x94."
        ),
        treerank.trees(3, degrees=[1, 2, 1]),
    ),
    (
        (
            b"\x80\x03ctreerank\n_unpickle\nq\x00(K\x01X\x1a\x00\x00\x00trees_with_degree_multisetq"
            b"\x01K\x03C\x0c\x01\x00\x00\x00\x01\x00\x00\x00\x02\x00\x00\x00q\x02NK\x01tq\x03Rq\x04"
            b"."
        ),
        treerank.trees(3, degree_multiset=[1, 2, 1]),
    ),
    (
        (
            b"ctreerank\n_unpickle\nq\x00(K\x01X\x07\x00\x00\x00subsetsq\x01K\tK\x05NK\x01(X\x04"
            b"\x00\x00\x000x7dq\x02X\x04\x00\x00\x00-0x1q\x03X\x04\x00\x00\x00-0x2q\x04tq\x05tq\x06"
            b"Rq\x07."
        ),
        treerank.subsets(9, 5)[::-2],
    ),
    (
        (
            b"ctreerank\n_unpickle\np0\n(I1\nVpermutations\np1\nI25\nNNI1\n(V0x3\np2\nV0x4000000000"
            b"00000000\np3\nV0x1\np4\ntp5\ntp6\nRp7\n."
        ),
        treerank.permutations(25)[3 : 2**70],
    ),
    (
        (
            b"\x80\x04\x95O\x00\x00\x00\x00\x00\x00\x00\x8c\x08treerank\x94\x8c\t_unpickle\x94\x93"
            b"\x94(K\x01\x8c\x0eset_partitions\x94K\x08K\x04NK\x01\x8c\x040x4f\x94\x8c\x040x6a\x94"
            b"\x8c\x030x1\x94\x87\x94t\x94R\x94."
        ),
        treerank.set_partitions(8, 4).shard(3, 64),
    ),
]


@pytest.mark.parametrize(("stored", "expected"), STORED, ids=range(len(STORED)))
def test_stored_pickles_open(stored, expected):
    opened = pickle.loads(stored)
    assert (type(opened), opened) == (type(expected), expected)
    settings = [(s.family.memory_limit, s.family.threads) for s in (opened, expected)]
    assert settings[0] == settings[1]


def test_new_pickles_name_nothing_but_the_stable_entry_point():
    class Unpickler(pickle.Unpickler):
        def find_class(self, module, name):
            named.append((module, name))
            return super().find_class(module, name)

    named = []
    Unpickler(io.BytesIO(pickle.dumps(treerank.trees(9, leaves=[1, 2, 3])[5:]))).load()
    assert named == [("treerank", "_unpickle")]


def test_a_pickle_from_the_future_is_refused():
    with pytest.raises(ValueError, match="needs a later treerank"):
        pickle.loads(b"ctreerank\n_unpickle\n(I2\nVanything\ntR.")


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_round_trips(small, protocol):
    family, objects = small
    assert listed(pickle.loads(pickle.dumps(family, protocol))) == objects
    assert listed(pickle.loads(pickle.dumps(family[-3::-2], protocol))) == objects[-3::-2]
    huge = treerank.trees(3000).shard(3, 64)
    assert pickle.loads(pickle.dumps(huge, protocol)) == huge


def test_a_pickle_holds_no_table_and_a_copy_shares_it():
    family = treerank.trees(300, leaf_count=100)
    family.unrank(family.count // 3)
    assert len(pickle.dumps(family)) < 100
    assert copy.copy(family) is copy.deepcopy(family) is family


@pytest.mark.parametrize("method", ["spawn", "fork"])
@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
def test_other_processes_can_list_shards(method):
    family = paper_family().with_settings(threads=2)
    shards = [family.shard(index, 1000) for index in range(4)]
    expected = family.unrank_many(range(shards[-1].ranks.stop))
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert np.array_equal(np.concatenate(pool.map(np.asarray, shards)), expected)
