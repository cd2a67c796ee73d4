"""The command against nauty, DendroPy, the library itself and an earlier build of the command.

Usage: command.py PROGRAM --against EARLIER_PROGRAM [PART ...]
"""

from __future__ import annotations

import argparse
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import dendropy
import numpy as np
from table import at_least, at_most, compare, duration, hardware, heading, row

import treerank

PARTS = ["list", "unlabelled", "newick", "edges", "reading"]
PARSER = argparse.ArgumentParser()
PARSER.add_argument("program")
PARSER.add_argument("--against", required=True)
PARSER.add_argument("parts", nargs="*")
ARGUMENTS = PARSER.parse_intermixed_args()
COMMAND = ARGUMENTS.program
GENTREEG_TREES = 823_065
LISTED = 5_000_000


def best(job: Callable[[], object], runs: int = 3) -> float:
    def once() -> float:
        start = time.perf_counter()
        job()
        return time.perf_counter() - start

    return min(once() for _ in range(runs))


def run(*arguments: object) -> str:
    command = [COMMAND, *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def require(holds: bool, what: str) -> None:
    if not holds:
        sys.exit(f"{what} differ")


def into_pipe(command: list[str], lines: int) -> None:
    with subprocess.Popen(command, stdout=subprocess.PIPE) as writer:
        counted = subprocess.run(
            ["wc", "-l"], stdin=writer.stdout, stdout=subprocess.PIPE, check=True
        )
    require(int(counted.stdout) == lines, "the numbers of trees")


def listing() -> None:
    heading(
        "A tree into a pipe, against nauty-gentreeg at 20 vertices", "treerank", "nauty", "speed"
    )
    for form, flag in (("parents", "-qp"), ("sparse6", "-qs")):
        theirs = best(partial(into_pipe, ["nauty-gentreeg", flag, "20"], GENTREEG_TREES))
        theirs /= GENTREEG_TREES
        for family in ("trees n=12", "trees n=12 leaf_count=5", "trees n=12 max_degree=3"):
            start = int(run("count", family)) // 3
            part = ["--start", str(start), "--end", str(start + LISTED)]
            command = [COMMAND, "list", family, "--to", form, *part]
            ours = best(partial(into_pipe, command, LISTED)) / LISTED
            row(f"{family}, {form}", duration(ours), duration(theirs), at_least(theirs / ours, 1))


def processor_time(command: list[object]) -> float:
    """What a program takes, with its output thrown away."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    quiet = subprocess.DEVNULL
    subprocess.run(list(map(str, command)), check=True, stdout=quiet, stderr=quiet)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def race(ours: list[object], theirs: list[object], runs: int = 3) -> tuple[float, float]:
    """The best times of two programs, run in turn so that a slow spell falls on both."""
    times = [(processor_time(ours), processor_time(theirs)) for _ in range(runs)]
    return min(pair[0] for pair in times), min(pair[1] for pair in times)


def unlabelled(folder: Path) -> None:
    heading("Unlabelled trees, against nauty", "treerank", "nauty", "speed")
    for n, bound in ((20, None), (22, None), (24, 4), (26, 3)):
        family = f"unlabelled_trees n={n}" + (f" max_degree={bound}" if bound else "")
        flags = ["-qs", f"-D{bound}"] if bound else ["-qs"]
        ours, theirs = race(
            [COMMAND, "list", family, "--to=sparse6"], ["nauty-gentreeg", *flags, n]
        )
        compare(f"list {family}", ours, theirs, 3)
    listed, shuffled = folder / "listed.s6", folder / "shuffled.s6"
    listed.write_bytes(subprocess.check_output(["nauty-gentreeg", "-q", "18"]))
    subprocess.run(["nauty-ranlabg", "-q", "-S1", listed, shuffled], check=True)
    for kind, path in (("as gentreeg writes them", listed), ("shuffled", shuffled)):
        job = ["rank", "unlabelled_trees", "--bare", "-i", path]
        ranks = sorted(map(int, run(*job).split()))
        require(ranks == list(range(123_867)), "the ranks")
        compare(
            f"rank 18 vertices, {kind}", *race([COMMAND, *job], ["nauty-labelg", "-q", path]), 3
        )


def reading(folder: Path) -> None:
    """Each reader, on a job in which reading takes most of the time."""
    path, names = folder / "input", folder / "names"
    names.write_text("".join(f"Genus_species_{label}\n" for label in range(50)))
    small, large = "trees n=50 --size=20000 --seed=1", "trees n=500000 --seed=1"

    def sample(job: str, form: str) -> str:
        return run("sample", *job.split(), "--to", form)

    def table(header: str, line: str) -> str:
        edges = (edge.split() for edge in sample(large, "edges").splitlines())
        return header + "".join(line.format(*edge) for edge in edges)

    newick = sample(f"rooted_phylogenies binary --names={names} --size=20000 --seed=1", "newick")
    nexus = "#NEXUS\nbegin trees;\n" + "".join(f"tree t = {t}\n" for t in newick.splitlines())
    trees, phylogenies = ["convert", "trees", "-i"], ["convert", "rooted_phylogenies", "-i"]
    graph = ["list", "spanning_trees", "--end=0", "--graph"]
    inputs = [
        ("parents, small trees", trees, sample(small, "parents")),
        ("parents, one large tree", trees, sample(large, "parents")),
        ("sparse6", trees, sample(small, "sparse6")),
        ("edges, small trees", trees, sample(small, "edges")),
        ("edges, one large tree", trees, table("", "{} {}\n")),
        ("CSV with names and weights", trees, table("source,target,w\n", "v{},v{},0.5\n")),
        ("CSV with a column of parents", trees, table("id,parent\n", '"{1}","{0}"\n')),
        ("a graph", graph, table("", "{} {}\n")),
        ("Newick", phylogenies, newick),
        ("NEXUS", phylogenies, nexus),
        ("ranks", ["unrank", "trees", "n=9", "-i"], "".join(f"{r}\n" for r in range(1_000_000))),
    ]
    heading("Reading, against the earlier command", "now", "earlier", "time")
    for kind, job, text in inputs:
        path.write_text(text)
        ours, theirs = race([COMMAND, *job, path], [ARGUMENTS.against, *job, path], runs=5)
        row(kind, duration(ours), duration(theirs), at_most(ours / theirs, 1.1))


def newick(folder: Path) -> None:
    """Trees as a sampler writes them, with a length on each branch."""
    rng, trees, path = random.Random(1), 10_000, folder / "trees.newick"
    lines = []
    for _ in range(trees):
        clades = [f"Genus_species_{leaf}" for leaf in range(50)]
        while len(clades) > 1:
            pair = [clades.pop(rng.randrange(len(clades))) for _ in range(2)]
            clades.append("(" + ",".join(f"{clade}:{rng.random():.6f}" for clade in pair) + ")")
        lines.append(clades[0] + ";\n")
    path.write_text("".join(lines))

    def read(text: str) -> dendropy.TreeList:
        return dendropy.TreeList.get(data=text, schema="newick", rooting="force-rooted")

    def clades_of(text: str) -> list[set[frozenset[str]]]:
        return [
            {frozenset(leaf.taxon.label for leaf in node.leaf_iter()) for node in tree}
            for tree in read(text)
        ]

    heading("Ranking 10,000 Newick trees of 50 leaves", "treerank", "DendroPy reads", "speed")
    # A tenth of the trees spares ten seconds, and DendroPy is no quicker on more.
    theirs = 10 * best(partial(read, "".join(lines[: trees // 10])), runs=2)
    for family in ("rooted_phylogenies binary", "unrooted_phylogenies", "rooted_phylogenies"):
        ranks = folder / "trees.ranks"
        ours = best(partial(run, "rank", family, "-i", path))
        ranks.write_text(run("rank", family, "-i", path))
        if family.startswith("rooted"):
            back = run("unrank", "-i", ranks).splitlines()[:50]
            require(clades_of("".join(back)) == clades_of("".join(lines[:50])), "the phylogenies")
        row(family, duration(ours), duration(theirs), at_least(theirs / ours, 50))


def edge_list(folder: Path) -> None:
    n, path = 1_000_000, folder / "edges.csv"
    parents = treerank.trees(n).sample(1, seed=1)[0]
    children = np.random.default_rng(1).permutation(np.arange(1, n))
    edges = list(zip(parents[children].tolist(), children.tolist(), strict=True))
    ranks = set()

    def library() -> None:
        ranks.add(treerank.to_decimal(treerank.trees(n).rank(parents)))

    def command() -> None:
        ranks.add(run("rank", "trees", "-i", path).rsplit(maxsplit=1)[1])

    heading("Ranking an edge list of 1,000,000 vertices", "command", "library", "time")
    for kind, line in (("numbers", "{} {}\n"), ("names, as CSV", "node{:07},node{:07}\n")):
        path.write_text("".join(line.format(*edge) for edge in edges))
        # In turn, so that a slow spell of the machine falls on both.
        pairs = [(best(command, runs=1), best(library, runs=1)) for _ in range(3)]
        ours, theirs = map(min, zip(*pairs, strict=True))
        require(len(ranks) == 1, "the ranks")
        row(kind, duration(ours), duration(theirs), at_most(ours / theirs, 1.5))


def main() -> None:
    print(hardware())
    parts = ARGUMENTS.parts or PARTS
    with tempfile.TemporaryDirectory() as folder:
        if "list" in parts:
            listing()
        if "unlabelled" in parts:
            unlabelled(Path(folder))
        if "newick" in parts:
            newick(Path(folder))
        if "edges" in parts:
            edge_list(Path(folder))
        if "reading" in parts:
            reading(Path(folder))


if __name__ == "__main__":
    main()
