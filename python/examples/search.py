"""An exhaustive search on several processes. docs/python.md quotes it, and the tests run it."""

from multiprocessing import Pool

import treerank


def count_hubs(shard: treerank.Range) -> int:
    """The trees in which vertex 0 has at least four neighbours."""
    return sum(int(((rows == 0).sum(axis=1) >= 4).sum()) for rows in shard.batches(10_000))


if __name__ == "__main__":
    family = treerank.trees(9, leaf_count=5)
    with Pool() as pool:
        hubs = sum(pool.map(count_hubs, [family.shard(i, 16) for i in range(16)]))
    print(f"{hubs} of {family.count} trees")
