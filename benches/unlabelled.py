"""Unlabelled and ordered trees against nauty's gentreeg and networkx, and how far they reach."""

from __future__ import annotations

import re
import resource
import shutil
import subprocess
import sys
from collections.abc import Callable
from importlib.metadata import version

from programs import run
from table import at_least, compare, duration, hardware, heading, row, times

GENTREEG = shutil.which("nauty-gentreeg") or "gentreeg"
# For each bound on degrees, the most vertices at which gentreeg lists every tree in about a second.
WHOLE = {None: 24, 3: 28, 4: 25}


def ours(mode: str, definition: str) -> list[float]:
    return [float(figure) for figure in run("unlabelled", mode, definition).split()]


def gentreeg(n: int, bound: int | None, *part: str) -> float:
    """The processor time of one tree."""
    command = [GENTREEG, "-u", f"-D{bound or n}", str(n), *part]
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    report = subprocess.run(command, check=True, capture_output=True, text=True).stderr
    seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
    [trees] = re.findall(r"(\d+) trees generated", report)
    return seconds / int(trees)


def listing() -> None:
    title = "One parent array, over 64 shards, against gentreeg -u"
    heading(title, "treerank", "gentreeg", "speed-up", "first shard", "slowest")
    for bound, largest in WHOLE.items():
        # Splitting slows gentreeg, so at a larger size it gets its best rate at any size so far.
        peer = 1.0
        for n in range(22, 31, 2):
            if n <= largest:
                peer = min(gentreeg(n, bound) for _ in range(2))
            condition = f" max_degree={bound}" if bound else ""
            mean, first, slowest = ours("list", f"unlabelled_trees n={n}{condition}")
            figures = duration(mean), duration(peer), at_least(peer / mean, 4)
            row(f"n={n}{condition}", *figures, duration(first), f"{times(slowest / first)} that")


def networkx(call: str) -> float:
    """The time of a call in a new process, since networkx caches its counts."""
    timed = f"start = time.process_time(); networkx.{call}; print(time.process_time() - start)"
    setup = "import sys, time, networkx; sys.setrecursionlimit(10_000)"
    command = [sys.executable, "-c", f"{setup}; {timed}"]
    return min(float(subprocess.check_output(command)) for _ in range(3))


def from_nothing() -> None:
    heading(f"From nothing, against networkx {version('networkx')}", "treerank", "peer", "speed-up")
    [drawing], [counting] = (
        ours("sample", "unlabelled_trees n=1000"),
        ours("count", "unlabelled_trees n=600"),
    )
    compare("a tree of 1,000 vertices", drawing, networkx("random_unlabeled_tree(1000)"), 100)
    compare("the count at 600", counting, networkx("number_of_nonisomorphic_trees(600)"), 100)


def samples() -> None:
    heading("One sample of 1,000,000 vertices, from nothing", "time", "target")
    conditions = [
        "",
        "leaf_count=400000",
        "max_children=2",
        "children_multiset=0^500000,1,2^499999",
    ]
    ordered = [f"ordered_trees {condition}".strip() for condition in conditions]
    for kind in ["unlabelled_trees", "unlabelled_rooted_trees", *ordered]:
        [seconds] = ours("sample", f"{kind} n=1000000")
        row(kind[:46], duration(seconds), "≤ 1 s" if seconds <= 1 else "MISSED: 1 s")


def reach() -> None:
    heading("Ranks at the default limit", "first rank", "rank", "unrank")
    for definition in [
        "unlabelled_trees n=18",
        "unlabelled_trees n=100",
        "unlabelled_trees n=1000",
        "unlabelled_rooted_trees n=1000 max_children=4",
        "unlabelled_rooted_trees n=300 max_children=298",
        "unlabelled_rooted_trees n=100 leaf_count=50",
        "unlabelled_rooted_phylogenies n=1000",
        "ordered_trees n=1000 max_children=4",
        "ordered_trees n=100000",
    ]:
        row(definition, *map(duration, ours("calls", definition)))
    heading("Counts", "time")
    for name in ("trees", "rooted_phylogenies"):
        definition = f"unlabelled_{name} n=5000"
        row(definition, *map(duration, ours("count", definition)))


SECTIONS: dict[str, Callable[[], None]] = {
    "listing": listing,
    "networkx": from_nothing,
    "samples": samples,
    "reach": reach,
}

if __name__ == "__main__":
    print(hardware())
    for section in sys.argv[1:] or SECTIONS:
        SECTIONS[section]()
