"""Warm calls of the leaf families against the baseline and against earlier releases.

    warm.py SEED EARLIER_LIBRARY...

The seed draws the sizes of the last table, which is saved for `plot.py`.
"""

from __future__ import annotations

import json
import random
import sys
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from programs import OUTPUT, run
from table import at_least, at_most, duration, hardware, heading, row, times

SAVED = OUTPUT / "warm.json"
CALLS = ("rank", "unrank", "rank_many", "unrank_many")
# The speed-ups of those calls, up to each number of vertices, for n/4 to n/2 leaves.
TARGETS = {16: (8, 25, 20, 35), 28: (5, 11, 11, 20), 500: (4.5, 6, 4.5, 6)}
# Both sides of each change of target or of method.
SIZES = (12, 14, 16, 17, 20, 24, 28, 29, 33, 40, 48, 64, 65, 100, 132, 180, 256, 257, 380, 500)
# How much longer another root, or a related family, may take.
SLACK = 1.5
# Up to this many vertices, a family's first call takes less than a millisecond.
SMALL = 100

# Nanoseconds, by the names that `baseline/calls.c` prints.
Times = dict[str, float]


class Stretch(NamedTuple):
    """So many sizes are drawn from `first` to `last`, where these speed-ups are the targets."""

    first: int
    last: int
    sizes: int
    targets: tuple[int, int] | None


STRETCHES = (
    # Here a call is mostly the crossing of the C interface, which the baseline does not have.
    Stretch(3, 15, 4, None),
    Stretch(16, 32, 6, (3, 4)),
    Stretch(33, 1500, 24, (3, 4)),
    # The baseline's table takes up to 2.4 GB, while we keep to the default limit.
    Stretch(1501, 3000, 3, (3, 2)),
)


class Race(NamedTuple):
    """Times are in microseconds."""

    n: int
    leaves: int
    rank: float
    baseline_rank: float
    unrank: float
    baseline_unrank: float

    def speed_ups(self) -> tuple[float, float]:
        return self.baseline_rank / self.rank, self.baseline_unrank / self.unrank


def builds() -> dict[str, str]:
    """The libraries by name. On a processor with AVX-512 there is also one without it."""
    folders = {"default": OUTPUT.parent / "release", "no AVX-512": OUTPUT / "avx2" / "release"}
    name = "libtreerank.dylib" if sys.platform == "darwin" else "libtreerank.so"
    return {build: str(at / name) for build, at in folders.items() if (at / name).exists()}


def time_calls(n: int, leaves: int, libraries: Sequence[str], definition: str = "-") -> list[Times]:
    """The baseline's times, and then each library's."""
    lines = run("calls", n, leaves, definition, *libraries).splitlines()
    pairs = ((pair.split("=") for pair in line.split()) for line in lines)
    return [{name: float(value) for name, value in line} for line in pairs]


def against_targets(n: int, baseline: Times, ours: Times, slack: float = 1) -> list[str]:
    targets = next(targets for last, targets in TARGETS.items() if n <= last)
    return [
        at_least(baseline[call.removesuffix("_many")] / ours[call], round(target / slack, 2))
        for call, target in zip(CALLS, targets, strict=True)
    ]


def leaf_counts(libraries: dict[str, str]) -> None:
    title = "Trees with k leaves: speed-ups over the baseline"
    heading(title, "baseline", "ours", *CALLS, "another root", "first call, of 1 ms")
    for n in SIZES:
        for leaves in ((n + 3) // 4, n // 2):
            baseline, *results = time_calls(n, leaves, list(libraries.values()))
            for build, ours in zip(libraries, results, strict=True):
                pairs = (
                    " / ".join(duration(taken[call] / 1e9) for call in CALLS[:2])
                    for taken in (baseline, ours)
                )
                first = ours["first"] / 1e6
                row(
                    f"n = {n}, k = {leaves}, {build}",
                    *pairs,
                    *against_targets(n, baseline, ours),
                    at_most(ours["rerooted"] / ours["rank"], SLACK),
                    at_most(first, 1) if n <= SMALL else times(first),
                )


def related_families(libraries: dict[str, str]) -> None:
    heading("Related families: speed-ups over the baseline's trees with k leaves", *CALLS)
    for n in (12, 16, 17, 28, 33, 100, 500):
        leaves = 3 * n // 8
        given = ",".join(map(str, sorted(random.Random(n).sample(range(n), leaves))))
        for name, definition in {
            "given leaves": f"trees n={n} leaves={given}",
            "rooted trees": f"rooted_trees n={n} leaf_count={leaves}",
            "3 roots": f"forests n={n} roots=3 leaf_count={leaves}",
        }.items():
            baseline, *results = time_calls(n, leaves, list(libraries.values()), definition)
            for build, ours in zip(libraries, results, strict=True):
                cells = against_targets(n, baseline, ours, SLACK)
                row(f"n = {n}, k = {leaves}, {name}, {build}", *cells)


def earlier_releases(library: str, earlier: Sequence[str]) -> None:
    heading("Speed-ups over the quicker earlier release", *CALLS, "another root")
    for n in (3, 5, 8, 16, 17, 28, 33, 64, 65, 150, 256, 500):
        for leaves in sorted({2, n // 8, 3 * n // 8, 3 * n // 4, n - 3, n - 1} - {0, 1}):
            _, ours, *others = time_calls(n, leaves, [library, *earlier])
            cells = (
                at_least(min(other[call] for other in others) / ours[call], 1)
                for call in (*CALLS, "rerooted")
            )
            row(f"n = {n}, k = {leaves}", *cells)


def cases(stretch: Stretch, generator: random.Random) -> Iterator[tuple[int, int]]:
    """A size from each equal step of the logarithm. Every third has very few leaves or very many."""
    for step in range(stretch.sizes):
        share = (step + generator.random()) / stretch.sizes
        n = round(stretch.first * (stretch.last / stretch.first) ** share)
        leaves, few = generator.randint(2, n - 1), generator.randint(0, min(n - 3, 8))
        yield n, {2: 2 + few, 5: n - 1 - few}.get(step % 6, leaves)


def random_sizes(libraries: dict[str, str], seed: int) -> None:
    columns = ("rank", "baseline", "speed-up", "unrank", "baseline", "speed-up")
    heading(f"One warm call with any number of leaves, at sizes from seed {seed}", *columns)
    generator = random.Random(seed)
    races: dict[str, list[Race]] = {build: [] for build in libraries}
    for stretch in STRETCHES:
        for n, leaves in cases(stretch, generator):
            baseline, *results = time_calls(n, leaves, list(libraries.values()))
            for build, ours in zip(libraries, results, strict=True):
                taken = [each[call] / 1e3 for call in CALLS[:2] for each in (ours, baseline)]
                races[build].append(race := Race(n, leaves, *taken))
                cells, gains = [duration(time / 1e6) for time in taken], race.speed_ups()
                targets = stretch.targets
                rank, unrank = map(at_least, gains, targets) if targets else map(times, gains)
                row(f"n = {n:,}, k = {leaves:,}, {build}", *cells[:2], rank, *cells[2:], unrank)
    SAVED.write_text(json.dumps(races))


def main() -> None:
    seed, *earlier = sys.argv[1:]
    libraries = builds()
    print(hardware())
    leaf_counts(libraries)
    related_families(libraries)
    earlier_releases(libraries["default"], earlier)
    random_sizes(libraries, int(seed))


if __name__ == "__main__":
    main()
