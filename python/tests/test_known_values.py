from itertools import groupby

import known_values
import numpy as np
from support import REPOSITORY, family_of

TEXT = (REPOSITORY / "tests/known_values.txt").read_text()


def entries(field):
    return [] if field == "-" else [int(entry) for entry in field.split(",")]


def known_families():
    rows = [line.split("\t") for line in TEXT.splitlines() if not line.startswith("#")]
    for (name, n, field), group in groupby(rows, key=lambda row: row[:3]):
        if name in ("trees", "permutations"):
            parameter = None
        elif name in ("trees_with_leaf_count", "subsets", "set_partitions"):
            parameter = int(field)
        else:
            parameter = entries(field)
        ranks, objects = zip(*[(int(row[3]), entries(row[4])) for row in group], strict=True)
        yield name, family_of(name, int(n), parameter), list(ranks), list(objects)


def test_the_file_is_what_its_script_prints():
    assert TEXT.splitlines() == "\n".join(known_values.lines()).splitlines()


def test_every_row_holds_in_every_kind_of_call():
    names = set()
    for name, family, ranks, objects in known_families():
        names.add(name)
        for rank, item in zip(ranks, objects, strict=True):
            assert family.rank(item) == rank, family
            assert family.unrank(rank).tolist() == item, (family, rank)
            assert next(family.cursor(rank)).tolist() == item, (family, rank)
        assert family.rank_many(objects).tolist() == ranks, family
        assert family.rank_many(objects).dtype == (np.uint64 if family.count < 2**64 else object)
        assert family.unrank_many(ranks).tolist() == objects, family
        if ranks[0] == 0:
            assert family.count == ranks[-1] + 1, family
    assert len(names) == 8
