"""treerank against its Python peers, each as a ratio in one run. `make bench-peers` runs it."""

from __future__ import annotations

import platform
import random
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from time import process_time
from typing import Any, NamedTuple

import flint
import igraph
import numpy as np
from sympy.combinatorics.prufer import Prufer
from sympy.core.cache import clear_cache

import treerank


class Timing(NamedTuple):
    seconds: float
    answer: Any


def race(ours: Callable[[], Any], peer: Callable[[], Any], turns: int) -> tuple[Timing, Timing]:
    """The best turn of each, in processor time: all the work here is on one thread."""

    def timed(work: Callable[[], Any]) -> Timing:
        clear_cache()
        start = process_time()
        answer = work()
        return Timing(process_time() - start, answer)

    results = [(timed(ours), timed(peer)) for _ in range(turns)]
    best = [min(side, key=lambda timing: timing.seconds) for side in zip(*results, strict=True)]
    return best[0], best[1]


def duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "us")
    return f"{seconds * scale:.2f} {unit}"


def show(work: str, ours: float, peer: float, ratio: str, target: str, met: bool) -> None:
    times = f"{duration(ours):>11}{duration(peer):>11}"
    print(f"  {work:<28}{times}  {ratio:<18}{target:<15}{'met' if met else 'MISSED'}", flush=True)


def show_speedup(work: str, ours: float, peer: float, target: int) -> None:
    speedup = peer / ours
    show(work, ours, peer, f"{speedup:.1f}x as fast", f"at least {target}x", speedup >= target)


def heading(title: str, package: str) -> None:
    print(f"\n{title}, against {package} {version(package)}")
    print(f"  {'':<28}{'treerank':>11}{'peer':>11}  {'ratio':<18}target")


def require(holds: bool, claim: str) -> None:
    if not holds:
        raise SystemExit(f"wrong answer: it is not true that {claim}")


def stirling_number(n: int, k: int) -> None:
    flint.ctx.threads = 1
    ours, peer = race(
        lambda: treerank.set_partitions(n, k).count, lambda: flint.fmpz.stirling_s2(n, k), turns=3
    )
    require(ours.answer == int(peer.answer), "the two Stirling numbers are equal")
    ratio = ours.seconds / peer.seconds
    work = f"S({n}, {k})"
    show(work, ours.seconds, peer.seconds, f"{ratio:.2f}x the time", "at most 1.5x", ratio <= 1.5)


def random_tree(n: int, leaves: int) -> None:
    seeds = iter(range(100))
    ours, peer = race(
        lambda: treerank.trees(n, leaf_count=leaves).sample(seed=next(seeds)),
        lambda: igraph.Graph.Tree_Game(n, method="prufer"),
        turns=5,
    )
    drawn = treerank.to_igraph(ours.answer)
    require(drawn.is_tree() and drawn.vcount() == peer.answer.vcount() == n, "both are trees")
    require(drawn.degree().count(1) == leaves, f"the tree has {leaves} leaves")
    show_speedup(f"{leaves:,} leaves", ours.seconds, peer.seconds, 5)


def prufer(n: int, calls: int, turns: int) -> None:
    """SymPy works lazily and keeps results in its objects, so each call here makes a new one."""
    family, generator = treerank.trees(n), random.Random(n)
    ranks = [generator.randrange(family.count) for _ in range(calls)]
    trees, edge_lists = race(
        lambda: [family.unrank(rank) for rank in ranks],
        lambda: [Prufer.unrank(rank, n).tree_repr for rank in ranks],
        turns,
    )
    # Plain ints, and n so that SymPy skips its check of the vertices: this is its faster way.
    plain = [[[int(u), int(v)] for u, v in edges] for edges in edge_lists.answer]
    ours, peer = race(
        lambda: [family.rank(tree) for tree in trees.answer],
        lambda: [Prufer(edges, n).rank for edges in plain],
        turns,
    )
    require(ours.answer == peer.answer == ranks, "both get back the ranks that they unranked")
    # The orders differ only in the bijection: our code for a rank is SymPy's Prüfer sequence.
    for tree, edges in zip(trees.answer, plain, strict=True):
        sequence = treerank.to_prufer(treerank.from_edges(edges))
        require(np.array_equal(treerank.theta_inverse(tree), sequence), "the digits agree")
    show_speedup(f"unrank, {n:,} vertices", trees.seconds / calls, edge_lists.seconds / calls, 50)
    show_speedup(f"rank, {n:,} vertices", ours.seconds / calls, peer.seconds / calls, 50)


def processor() -> str:
    details = Path("/proc/cpuinfo")
    lines = details.read_text().splitlines() if details.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.machine())


def main() -> None:
    print(f"treerank {treerank.__version__}, Python {platform.python_version()}, {processor()}")
    heading("A count on one thread, a new family included", "python-flint")
    stirling_number(29998, 18964)
    heading("One random tree of 1,000,000 vertices, a new family included", "igraph")
    for leaves in (10, 367_879, 900_000):
        random_tree(1_000_000, leaves)
    heading("One call among all trees, from Python", "sympy")
    prufer(16, calls=100, turns=7)
    prufer(100, calls=30, turns=5)
    prufer(1000, calls=5, turns=5)


if __name__ == "__main__":
    main()
