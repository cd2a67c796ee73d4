"""What one call from Python costs beyond the library's own time. `make bench-overhead` runs it.

The unit is one `np.add` of the tree's array with itself. The library's own time is that of the loops
in `overhead.c`, on the same trees and in turns. They call the C functions inside the extension module,
since another build of the library could differ by more than the overhead.
"""

from __future__ import annotations

import platform
import sys
from collections.abc import Callable
from ctypes import CDLL, byref, c_size_t, c_void_p
from functools import partial
from time import thread_time
from timeit import Timer

import numpy as np
from numpy.typing import NDArray
from table import at_most, duration, hardware, heading, row

import treerank
from treerank import _native

SIZES = (9, 16, 28, 50, 100, 200, 500)
TREES = 200
TURNS = 200

# Each row's name, its loop, the loop in C that it is set against, and its target.
CALLS = (
    ("rank of an int32 array", "for x in arrays: family.rank(x)", "rank_in_c()", 1),
    ("unrank", "for x in ranks: family.unrank(x)", "unrank_in_c()", 1),
    ("rank of a list", "for x in lists: family.rank(x)", "rank_in_c()", 2),
)
BARE_LOOP = "for x in arrays: pass"
ADDITION = "for x in arrays: add(x, x)"


def require(holds: bool, claim: str) -> None:
    if not holds:
        raise SystemExit(f"wrong answer: it is not true that {claim}")


def loops_in_c(
    family: treerank.Family, trees: NDArray[np.int32], ranks: list[int]
) -> dict[str, Callable[[], int]]:
    loops, library, handle = CDLL(sys.argv[1]), CDLL(_native.__file__), c_void_p()
    status = library.treerank_family_open(family.definition.encode(), byref(handle))
    require(status == 0, "the family opens")
    found, last = np.zeros((TREES, family.rank_size), np.uint8), np.zeros(family.n, np.int32)
    rest = c_size_t(family.n), found.ctypes, c_size_t(family.rank_size), c_size_t(TREES)
    rank = partial(loops.rank_each, library.treerank_rank, handle, trees.ctypes, *rest)
    unrank = partial(loops.unrank_each, library.treerank_unrank, handle, last.ctypes, *rest)
    require(rank() == unrank() == 0 and np.array_equal(last, trees[-1]), "C gets its tree back")
    require([int.from_bytes(each, "big") for each in found] == ranks, "both find the same ranks")
    return {"rank_in_c": rank, "unrank_in_c": unrank}


def measure(n: int) -> None:
    family = treerank.trees(n, leaf_count=round(n / np.e))
    trees = family.sample(TREES, seed=1)
    arrays, lists = [tree.copy() for tree in trees], trees.tolist()
    ranks = [family.rank(tree) for tree in arrays]
    require([family.unrank(rank).tolist() for rank in ranks] == lists, "each tree comes back")
    names = {"add": np.add, "family": family, "arrays": arrays, "lists": lists, "ranks": ranks}
    names |= loops_in_c(family, trees, ranks)
    loops = {BARE_LOOP, ADDITION, *(loop for call in CALLS for loop in call[1:3])}
    timers = {loop: Timer(loop, timer=thread_time, globals=names) for loop in loops}
    best = dict.fromkeys(loops, float("inf"))
    for _ in range(TURNS):
        for loop, timer in timers.items():
            best[loop] = min(best[loop], timer.timeit(1) / TREES)
    unit = best[ADDITION] - best[BARE_LOOP]
    for name, loop, in_c, target in CALLS:
        whole, own = best[loop] - best[BARE_LOOP], best[in_c]
        verdict = at_most((whole - own) / unit, target)
        row(f"{name}, {n} vertices", duration(whole), duration(own), duration(unit), verdict)


def main() -> None:
    print(f"Python {platform.python_version()}, NumPy {np.__version__}, {hardware()}")
    heading("One call on a tree with n/e leaves", "from Python", "from C", "np.add", "overhead")
    for n in SIZES:
        measure(n)


if __name__ == "__main__":
    main()
