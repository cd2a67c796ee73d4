"""Measures time and memory against n, beside the baseline, and draws them into the given file."""

from __future__ import annotations

import math
import sys

import matplotlib
from matplotlib.figure import Figure
from programs import measure
from table import hardware

SIZES = (300, 500, 1000, 1500, 2000, 3000, 5000, 10_000, 20_000)
# The baseline's table takes 2.4 GB here, and its fill alone a quarter of a minute at the next.
LARGEST_TABLE, LARGEST_FILL = 3000, 10_000


def at_each_size(what: str, largest: int) -> dict[int, dict[str, float]]:
    return {n: measure(what, "leaf-count", n, round(n / math.e)) for n in SIZES if n <= largest}


def main() -> None:
    ours = at_each_size("calls", SIZES[-1])
    baseline, fill = at_each_size("textbook", LARGEST_TABLE), at_each_size("fill", LARGEST_FILL)
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "treerank"})
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    figure.suptitle(f"Trees with n/e leaves, on one thread: {hardware()}", fontsize=10)
    time, memory = figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2)
    cold = [calls["count"] + calls["first"] + calls["unrank"] for calls in ours.values()]
    time.loglog(list(ours), cold, "o-", label="treerank")
    time.loglog(list(baseline), [run["cold"] for run in baseline.values()], "s-", label="baseline")
    time.loglog(list(fill), [run["fill"] for run in fill.values()], "s:C1", label="its fill alone")
    time.set_ylabel("seconds to count, rank and unrank")
    for runs, style, name in ((ours, "o-", "treerank"), (baseline, "s-", "baseline")):
        memory.loglog(list(runs), [run["peak"] / 1e6 for run in runs.values()], style, label=name)
    memory.set_ylabel("peak memory, MB")
    for axes in (time, memory):
        axes.set_xlabel("vertices, n")
        axes.grid(alpha=0.3)
        axes.legend()
    figure.savefig(sys.argv[1], metadata={"Date": None})
    print(f"\nThe plot is in {sys.argv[1]}")


if __name__ == "__main__":
    main()
