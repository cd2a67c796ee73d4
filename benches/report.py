"""The library's speed and memory beside its targets. Arguments pick sections by name."""

from __future__ import annotations

import sys
from collections.abc import Callable
from statistics import median

from programs import measure, race
from table import at_least, at_most, compare, duration, hardware, heading, megabytes, row, times

# For each number of vertices: the targets for rank and unrank, and the numbers of leaves.
WARM = {
    16: (3, 6, (2, 6, 10, 14)),
    28: (3, 4, (2, 10, 20, 26)),
    100: (2, 3, (2, 10, 37, 70, 90, 98)),
    1000: (3, 3, (2, 50, 368, 700, 900, 990)),
}

# A name, the kind, and k for each n.
Shape = tuple[str, str, Callable[[int], int]]
FEW_INNER: Shape = ("10 inner vertices", "leaf-count", lambda n: n - 10)
# These need no large table, and reach 1,000,000.
TABLE_FREE: list[Shape] = [
    ("10 leaves", "leaf-count", lambda n: 10),
    ("10 given leaves", "leaves", lambda n: 10),
    ("all trees", "trees", lambda n: 0),
    ("given degrees", "degrees", lambda n: n * 37 // 100),
    ("degree multiset", "degree-multiset", lambda n: n * 37 // 100),
    ("subsets, k = n/2", "subsets", lambda n: n // 2),
    ("subsets, k = n/20", "subsets", lambda n: n // 20),
    ("permutations", "permutations", lambda n: 0),
]


def warm() -> None:
    def race_at(n: int, k: int, races: int, targets: tuple[int, int] | None) -> None:
        figures = zip(*(race("warm", n, k) for _ in range(races)), strict=True)
        *micros, rank_gain, unrank_gain = map(median, figures)
        taken, gains = [duration(time / 1e6) for time in micros], (rank_gain, unrank_gain)
        rank, unrank = map(at_least, gains, targets) if targets else map(times, gains)
        row(f"{n:,} vertices, {k:,} leaves", *taken[:2], rank, *taken[2:], unrank)

    columns = ("rank", "baseline", "speed-up", "unrank", "baseline", "speed-up")
    heading("One warm call against the baseline: the median of three races", *columns)
    for n, (rank_target, unrank_target, leaf_counts) in WARM.items():
        for k in leaf_counts:
            race_at(n, k, 3, (rank_target, unrank_target))
    # Here the baseline has its whole table, 2.4 GB, and we keep to the default limit.
    race_at(3000, 1104, 1, None)


def cold() -> None:
    n, k = 10_000, 3679
    heading(f"{n:,} vertices and {k:,} leaves against the fill", "treerank", "the fill", "speed-up")
    for threads, name, target in ((1, "one thread", 2), (2, "two threads", 3)):
        ours, fill, _ = race("cold", n, k, threads)
        compare(f"count, unrank and rank from nothing, {name}", ours, fill, target)
    calls = measure("calls", "leaf-count", n, k)
    compare("each further rank", calls["rank"], fill, 50)
    compare("each further unrank", calls["unrank"], fill, 20)
    verdict = "≤" if calls["peak"] <= 400e6 else "MISSED:"
    row("the process's peak memory", megabytes(calls["peak"]), "", f"({verdict} 400 MB)")


def growth() -> None:
    heading("From 10,000 to 100,000 vertices", "rank", "growth", "unrank", "growth")
    for name, kind, k in [FEW_INNER, *TABLE_FREE]:
        small, large = (measure("calls", kind, n, k(n)) for n in (10_000, 100_000))
        cells = [
            (duration(large[call]), at_most(large[call] / small[call], 50))
            for call in ("rank", "unrank")
        ]
        row(name, *cells[0], *cells[1])


def reach() -> None:
    heading("At the default memory limit, on one thread", "first rank", "rank", "unrank", "peak")
    sizes = [
        (f"20,000 vertices, {k:,} leaves", "leaf-count", 20_000, k)
        for k in (1000, 7358, 14_000, 19_000)
    ]
    sizes += [(f"1,000,000: {name}", kind, 10**6, k(10**6)) for name, kind, k in TABLE_FREE]
    for name, kind, n, k in sizes:
        calls = measure("calls", kind, n, k)
        taken = calls["count"] + calls["first"], calls["rank"], calls["unrank"]
        row(name, *map(duration, taken), megabytes(calls["peak"]))


def boundaries() -> None:
    heading("The slowest rank at or beside a boundary, over a random one", "rank", "unrank")
    for kind, n, k in (
        ("partitions", 998, 632),
        ("partitions", 5000, 3000),
        ("partitions", 100_000, 10),
        ("partitions", 100_000, 99_990),
        ("subsets", 100_000, 50_000),
        ("permutations", 100_000, 0),
    ):
        taken = measure("boundaries", kind, n, k)
        ratios = [at_most(taken[f"worst_{call}"] / taken[call], 3) for call in ("rank", "unrank")]
        row(f"{kind} of {n:,}" + (f", k = {k:,}" if k else ""), *ratios)


def patience() -> None:
    heading("How long a caller waits", "time", "of the limit")
    families = [
        ("leaf-count", 10_000, 3679),
        *((kind, 10**6, k(10**6)) for _, kind, k in TABLE_FREE),
    ]
    silence = max(measure("reports", *family)["silence"] for family in families)
    row("the longest gap between reports, of 0.25 s", duration(silence), at_most(silence / 0.25, 1))
    refusal = measure("refusal", "leaf-count", 10**6, 367_879)["refusal"]
    row("refusing 1,000,000 with 367,879 leaves, of 1 s", duration(refusal), at_most(refusal, 1))


def streams() -> None:
    heading("Many trees, per tree or per batch", "treerank", "other", "speed-up")
    listing = measure("listing", "leaf-count", 16, 6)
    compare("listing 16 / 6; the baseline's unrank", listing["listing"], listing["unrank"], 25)
    for n, k in ((16, 6), (100, 37)):
        batch = measure("batch", "leaf-count", n, k)
        for call in ("rank", "unrank"):
            compare(
                f"{call}_many {n} / {k}, two threads; one",
                batch[f"{call}_2"],
                batch[f"{call}_1"],
                1.7,
            )
    heading("One sample, from 100,000 to 1,000,000 vertices", "time", "growth", "memory", "growth")
    for few, many in ((10, 10), (36_788, 367_879), (90_000, 900_000)):
        small = measure("sampling", "leaf-count", 10**5, few)
        large = measure("sampling", "leaf-count", 10**6, many)
        time, memory = (at_most(large[name] / small[name], 20) for name in ("draw", "memory"))
        row(f"{many:,} leaves", duration(large["draw"]), time, megabytes(large["memory"]), memory)


def main() -> None:
    sections = {
        section.__name__: section
        for section in (warm, cold, growth, reach, boundaries, patience, streams)
    }
    if unknown := set(sys.argv[1:]) - set(sections):
        raise SystemExit(
            f"no section {', '.join(sorted(unknown))}; there are {', '.join(sections)}"
        )
    print(hardware())
    for name in sys.argv[1:] or sections:
        sections[name]()


if __name__ == "__main__":
    main()
