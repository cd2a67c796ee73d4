"""The leaf families and phylogenies where the whole table does not fit. Arguments pick sections."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import cache
from itertools import pairwise

from programs import leaf_count, measure, race, timing
from table import at_most, compare, duration, hardware, heading, megabytes, row

# The share of a random tree's vertices that are leaves, and about the share with the largest table.
TYPICAL, LEAFY = 0.3679, 0.65
# The default memory limit, with room for the process itself.
MAX_MEMORY = 400e6


@cache
def calls(definition: str) -> dict[str, float]:
    """Fails unless a random member's rank unranks to it."""
    return measure("calls", definition)


def peak(figures: dict[str, float]) -> str:
    verdict = "≤" if figures["peak"] <= MAX_MEMORY else "MISSED:"
    return f"{megabytes(figures['peak'])} ({verdict} {megabytes(MAX_MEMORY)})"


def cold() -> None:
    n, k = 10_000, 3679
    heading(f"Against the fill of {n:,} vertices and {k:,} leaves", "treerank", "fill", "speed-up")
    for threads, name, target in ((2, "two threads", 3), (1, "one thread", 2)):
        ours, fill, _ = race("cold", n, k, threads)
        compare(f"count, unrank and rank from nothing, {name}", ours, fill, target)
    trees = calls(leaf_count(n, k))
    compare("each further rank", trees["rank"], fill, 125)
    compare("each further unrank", trees["unrank"], fill, 85)
    other = calls("rooted_phylogenies n=4510")
    from_nothing = other["count"] + other["first"] + other["unrank"]
    compare("the same from nothing, phylogenies of 4,510", from_nothing, fill, 1)


def growth() -> None:
    """Steps of a tenth from 1,000 to 10,000 vertices, each the mean over some random trees."""
    heading("The time with 10% more vertices", "rank", "growth", "unrank", "growth")
    sizes = [round(10_000 / 1.1**step) for step in reversed(range(25))]
    for share in (TYPICAL, LEAFY):
        # Each run times its sizes in turns, and so holds all their tables at once.
        for group in (sizes[first : first + 7] for first in range(0, 24, 6)):
            times = timing("calls", *(leaf_count(n, round(share * n)) for n in group))
            for n, (before, after) in zip(group[1:], pairwise(times), strict=True):
                cells = [
                    cell
                    for earlier, later in zip(before, after, strict=True)
                    for cell in (duration(later), at_most(later / earlier, 2))
                ]
                row(f"{n:,} vertices, {round(share * n):,} leaves", *cells)


def reach() -> None:
    heading("At the default memory limit, on one thread", "first rank", "rank", "unrank", "peak")
    sizes = [(5000, 1839), (10_000, 3679), *((20_000, k) for k in (1000, 7358, 14_000, 19_000))]
    families = {f"{n:,} vertices, {k:,} leaves": leaf_count(n, k) for n, k in sizes}
    families["phylogenies of 5,000 leaves"] = "rooted_phylogenies n=5000"
    for name, definition in families.items():
        report(name, definition)


def report(name: str, definition: str) -> None:
    figures = calls(definition)
    taken = (figures["count"] + figures["first"], figures["rank"], figures["unrank"])
    row(name, *map(duration, taken), peak(figures))


def largest() -> None:
    heading("Where no checkpoint fits", "first rank", "rank", "unrank", "peak")
    report("50,000 vertices, 18,394 leaves", leaf_count(50_000, 18_394))


SECTIONS: dict[str, Callable[[], None]] = {
    "cold": cold,
    "growth": growth,
    "reach": reach,
    "largest": largest,
}

if __name__ == "__main__":
    print(hardware())
    for section in sys.argv[1:] or SECTIONS:
        SECTIONS[section]()
