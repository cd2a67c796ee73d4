"""Growth, reach, boundaries, latency and batches. Arguments pick sections by name."""

from __future__ import annotations

import random
import sys
from collections import Counter
from collections.abc import Callable

from programs import leaf_count, measure
from table import at_most, compare, duration, hardware, heading, megabytes, row


def random_degrees(n: int) -> list[int]:
    """Those of a uniform tree: one more than the times that a vertex occurs in a random code."""
    times = Counter(random.Random(n).choices(range(n), k=n - 2))
    return [1 + times[vertex] for vertex in range(n)]


def listed(values: list[int]) -> str:
    return ",".join(map(str, values))


# Definitions for each n. These families need no large table, and reach 1,000,000.
TABLE_FREE: dict[str, Callable[[int], str]] = {
    "10 leaves": lambda n: leaf_count(n, 10),
    "10 given leaves": lambda n: f"trees n={n} leaves={listed(list(range(0, n, n // 10)))}",
    "all trees": lambda n: f"trees n={n}",
    "given degrees": lambda n: f"trees n={n} degrees={listed(random_degrees(n))}",
    "degree multiset": lambda n: f"trees n={n} degree_multiset={listed(random_degrees(n))}",
    "subsets, k = n/2": lambda n: f"subsets n={n} k={n // 2}",
    "subsets, k = n/20": lambda n: f"subsets n={n} k={n // 20}",
    "permutations": lambda n: f"permutations n={n}",
}


def growth() -> None:
    heading("From 10,000 to 100,000 vertices", "rank", "growth", "unrank", "growth")
    for name, family in {
        "10 inner vertices": lambda n: leaf_count(n, n - 10),
        **TABLE_FREE,
    }.items():
        small, large = (measure("calls", family(n)) for n in (10_000, 100_000))
        cells = [
            (duration(large[call]), at_most(large[call] / small[call], 50))
            for call in ("rank", "unrank")
        ]
        row(name, *cells[0], *cells[1])


def reach() -> None:
    title = "1,000,000 vertices or items, at the default memory limit, on one thread"
    heading(title, "first rank", "rank", "unrank", "peak")
    for name, family in TABLE_FREE.items():
        calls = measure("calls", family(10**6))
        taken = calls["count"] + calls["first"], calls["rank"], calls["unrank"]
        row(name, *map(duration, taken), megabytes(calls["peak"]))


def boundaries() -> None:
    heading("The slowest rank at or beside a boundary, over a random one", "rank", "unrank")
    for definition in (
        "set_partitions n=998 k=632",
        "set_partitions n=5000 k=3000",
        "set_partitions n=100000 k=10",
        "set_partitions n=100000 k=99990",
        "subsets n=100000 k=50000",
        "permutations n=100000",
    ):
        taken = measure("boundaries", definition)
        ratios = [at_most(taken[f"worst_{call}"] / taken[call], 3) for call in ("rank", "unrank")]
        row(definition, *ratios)


def latency() -> None:
    heading("The latency of a cancel or a refusal", "time", "of the limit")
    families = [leaf_count(10_000, 3679), *(family(10**6) for family in TABLE_FREE.values())]
    silence = max(measure("reports", family)["silence"] for family in families)
    row("the longest gap between reports, of 0.25 s", duration(silence), at_most(silence / 0.25, 1))
    refusal = measure("refusal", leaf_count(10**6, 367_879))["refusal"]
    row("refusing 1,000,000 with 367,879 leaves, of 1 s", duration(refusal), at_most(refusal, 1))


def streams() -> None:
    heading("A batch", "two threads", "one", "speed-up")
    for n, k in ((16, 6), (100, 37)):
        batch = measure("batch", leaf_count(n, k))
        for call in ("rank", "unrank"):
            name = f"{call}_many, {n} vertices, {k} leaves"
            compare(name, batch[f"{call}_2"], batch[f"{call}_1"], 1.7)
    heading("One sample, from 100,000 to 1,000,000 vertices", "time", "growth", "memory", "growth")
    for few, many in ((10, 10), (36_788, 367_879), (90_000, 900_000)):
        small = measure("sampling", leaf_count(10**5, few))
        large = measure("sampling", leaf_count(10**6, many))
        time, memory = (at_most(large[name] / small[name], 20) for name in ("draw", "memory"))
        row(f"{many:,} leaves", duration(large["draw"]), time, megabytes(large["memory"]), memory)


def main() -> None:
    sections = {
        section.__name__: section for section in (growth, reach, boundaries, latency, streams)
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
