"""Other programs read what the command writes, and it reads what they write."""

import itertools
import json
import os
import pty
import random
import re
import subprocess
from collections import Counter
from pathlib import Path

import dendropy
import networkx as nx
import numpy as np
import pytest

COMMAND = os.environ["TREERANK_COMMAND"]

# graph6 and sparse6 have special cases at powers of two, and a longer size from 63 on.
SIZES = [1, 2, 3, 4, 8, 16, 17, 62, 63, 64, 300]

NAMES = [
    "Homo sapiens",
    "under_score",
    "O'Brien",
    'say "hi"',
    "a,b;c:d",
    "(x)[y]",
    "back\\slash\\",
    "\\N",
    "R&amp;D <b>",
    "tab\there",
    "#1",
    "Ёж",
    "木",
]


def run(*command, text=""):
    done = subprocess.run(command, input=text.encode(), stdout=subprocess.PIPE, check=True)
    return done.stdout.decode()


def treerank(arguments, *more, text=""):
    return run(COMMAND, *arguments.split(), *map(str, more), text=text)


def arrays(text):
    return [[int(entry) for entry in line.split()] for line in text.splitlines()]


def edges_of(parents):
    return {frozenset((child, parent)) for child, parent in enumerate(parents) if parent >= 0}


def edge_set(edges):
    return set(map(frozenset, edges))


@pytest.fixture
def names(tmp_path):
    path = tmp_path / "names"
    path.write_text("\n".join(NAMES), encoding="utf-8")
    return path


@pytest.mark.parametrize("n", SIZES)
def test_nauty_reads_and_writes_the_same_bytes(n):
    job = f"sample trees n={n} --size 200 --seed {n}"
    graph6, sparse6 = (treerank(job, "--to", form) for form in ("graph6", "sparse6"))
    assert run("nauty-copyg", "-qg", text=sparse6) == graph6
    assert run("nauty-copyg", "-qs", text=graph6) == sparse6
    assert listed_by_nauty(sparse6) == [edges_of(parents) for parents in arrays(treerank(job))]


def listed_by_nauty(graphs):
    numbers = map(int, run("nauty-listg", "-qe", text=graphs).split())
    return [
        edge_set((next(numbers), next(numbers)) for _ in range(next(numbers))) for _n in numbers
    ]


@pytest.mark.parametrize("n", SIZES[1:])
@pytest.mark.parametrize("form", ["-g", "-s", "-gh", "-sh"])
def test_nautys_trees_are_read(n, form):
    trees = run("nauty-genrang", "-q", "-t", f"-S{n}", str(n), "100")
    text = run("nauty-copyg", "-q", form, text=trees)
    read = arrays(treerank("convert trees", text=text))
    assert [edges_of(parents) for parents in read] == listed_by_nauty(trees)


def test_the_longest_size_field():
    job = "sample trees n=258048 --seed 1"
    sparse6 = treerank(job, "--to", "sparse6")
    assert sparse6.startswith(":~~")
    assert treerank("convert trees", text=run("nauty-copyg", "-qs", text=sparse6)) == treerank(job)
    assert " 1 graphs : n=258048; e=258047" in run("nauty-countg", "-q", "--ne", text=sparse6)


def test_gentreegs_parent_arrays_are_its_sparse6():
    from_parents = treerank("rank trees --bare --base 1", text=run("nauty-gentreeg", "-qp", "10"))
    assert from_parents == treerank("rank trees --bare", text=run("nauty-gentreeg", "-q", "10"))
    assert len(set(from_parents.split())) == 106


@pytest.mark.parametrize("n", [5, 16, 17, 32, 33])
def test_nauty_writes_the_same_sparse6_for_trees_in_preorder(n):
    job = f"sample unlabelled_trees n={n} --size 50 --seed 1 --to"
    assert run("nauty-copyg", "-qs", text=treerank(job, "graph6")) == treerank(job, "sparse6")


def test_gentreegs_trees_take_every_rank_once_under_any_labels():
    trees = run("nauty-ranlabg", "-q", "-S1", text=run("nauty-gentreeg", "-q", "12"))
    ranks = treerank("rank unlabelled_trees --bare", text=trees).split()
    assert sorted(map(int, ranks)) == list(range(551))


def test_the_hint_for_digraph6_works():
    path = run("nauty-copyg", "-qz", text="Bg\n")
    assert treerank("convert trees", text=run("nauty-underlyingg", "-q", text=path)) == "-1 0 1\n"


@pytest.mark.parametrize("n", [2, 4, 8, 16])
@pytest.mark.parametrize("form", ["-g", "-s"])
def test_a_graph_of_nautys_keeps_its_edges(tmp_path, n, form):
    # Sparse ones, since a last vertex with no edge is sparse6's special case.
    graphs = run("nauty-genrang", "-q", form, f"-P1/{max(n // 2, 2)}", "-S1", str(n), "30")
    for line, edges in zip(graphs.split(), listed_by_nauty(graphs), strict=True):
        (tmp_path / "graph").write_text(line)
        written = ",".join(f"{a}-{b}" for a, b in sorted(map(sorted, edges)))
        header = treerank("rank spanning_trees --graph", tmp_path / "graph")
        assert header == f"# treerank 1: spanning_trees n={n} edges={written}\n"


@pytest.mark.parametrize("n", SIZES[1:])
def test_networkx_reads_each_format(n):
    job = f"sample trees n={n} --seed 3"
    (parents,) = arrays(treerank(job))
    for form, read in {
        "edges": lambda text: nx.parse_edgelist(text.splitlines(), delimiter="\t", nodetype=int),
        "graph6": lambda text: nx.from_graph6_bytes(text.strip().encode()),
        "sparse6": lambda text: nx.from_sparse6_bytes(text.strip().encode()),
        "prufer": lambda text: nx.from_prufer_sequence([int(entry) for entry in text.split()]),
    }.items():
        assert edge_set(read(treerank(job, "--to", form)).edges) == edges_of(parents), form


@pytest.mark.parametrize("n", SIZES[2:])
def test_what_networkx_and_numpy_write_is_read(n):
    tree = nx.random_labeled_tree(n, seed=n)
    nx.set_edge_attributes(tree, 0.5, "weight")
    nx.set_edge_attributes(tree, "red", "colour")
    above = dict(nx.bfs_predecessors(tree, 0))
    parents = np.array([above.get(vertex, -1) for vertex in range(n)], dtype=np.int32)
    for text in [
        "\n".join(nx.generate_edgelist(tree)),
        "\n".join(nx.generate_edgelist(tree, delimiter=",", data=["weight"])),
        nx.to_graph6_bytes(tree, nodes=range(n)).decode(),
        nx.to_sparse6_bytes(tree).decode(),
        str(parents),
        repr(parents),
        repr(list(parents)),
        str(parents.astype(float)),
        str(np.array([parents])),
    ]:
        assert arrays(treerank("convert trees", text=text)) == [parents.tolist()], text


def clades_of(parents):
    below = [set() for _ in parents]
    for leaf, name in enumerate(NAMES):
        vertex = leaf
        while vertex >= 0:
            below[vertex].add(name)
            vertex = parents[vertex]
    return {frozenset(clade) for clade in below if clade}


def read_by_dendropy(text):
    return dendropy.TreeList.get(data=text, schema="newick", preserve_underscores=True)


def test_dendropy_reads_phylogenies_with_their_names(names):
    job = "sample rooted_phylogenies --size 50 --seed 1 --names"
    trees = read_by_dendropy(treerank(job, names))
    for tree, parents in zip(trees, arrays(treerank(job, names, "--to=parents")), strict=True):
        clades = {frozenset(leaf.taxon.label for leaf in node.leaf_iter()) for node in tree}
        assert clades == clades_of(parents)


@pytest.mark.parametrize("schema", ["newick", "nexus", "translated"])
def test_dendropys_trees_keep_their_ranks_when_rerooted(names, schema):
    text = treerank("sample unrooted_phylogenies binary --size 50 --seed 2 --names", names)
    trees, rng = read_by_dendropy(text), random.Random(2)
    for tree in trees:
        tree.reroot_at_node(rng.choice(tree.internal_nodes()))
        for edge in tree.edges():
            edge.length = rng.random()
    options = {"translate_tree_taxa": True} if schema == "translated" else {}
    form = "newick" if schema == "newick" else "nexus"
    saved = trees.as_string(form, preserve_spaces=True, **options)
    job = "rank unrooted_phylogenies binary"
    assert treerank(job, text=saved) == treerank(job, text=text)


@pytest.mark.parametrize("family", ["trees", "forests", "unrooted_phylogenies"])
def test_graphviz_draws_the_edges_and_the_names(names, family):
    job = f"sample {family} --seed 4 --names"
    (parents,) = arrays(treerank(job, names, "--to=parents"))
    drawing = json.loads(run("dot", "-Tjson", text=treerank(job, names, "--to=dot")), strict=False)
    nodes = drawing["objects"]
    drawn = [step["text"] for node in nodes for step in node.get("_ldraw_", []) if "text" in step]
    assert drawn == NAMES
    assert drawing["directed"] == (family == "forests")
    ends = [
        [int(nodes[edge[end]]["name"]) for end in ("tail", "head")] for edge in drawing["edges"]
    ]
    assert sorted(ends) == sorted([up, child] for child, up in enumerate(parents) if up >= 0)


def test_graphviz_takes_long_names_and_control_characters():
    header = "# treerank 1: trees n=2\n# names: " + json.dumps(["\0\x1b\r\nx", "é" * 30000])
    dot = treerank("unrank --to dot", text=header + "\n0\n")
    assert "␀␛␍\\nx" in run("dot", "-Tcanon", text=dot)


def test_a_progress_bar_shows_only_on_a_terminal():
    terminal, its_end = pty.openpty()
    command = [COMMAND, "list", "trees", "n=14"]
    environment = {**os.environ, "TERM": "xterm"}
    quiet = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    shown = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=its_end, env=environment)
    os.close(its_end)
    with quiet, shown, open(terminal, "rb", buffering=0) as screen:
        try:
            seen = b""
            while seen.count(b"objects") < 3:
                seen += screen.read(1024)
        finally:
            quiet.kill()
            shown.kill()
        assert b"%" in seen
        assert quiet.stderr.read() == b""


def test_the_manuals_job_array(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "clusters.md").read_text(encoding="utf-8")
    script = page.split("```sh\n")[1].split("```")[0].replace("n=10", "n=6")
    path = f"{Path(COMMAND).parent}{os.pathsep}{os.environ['PATH']}"
    for task in [*range(64), 0]:
        environment = {**os.environ, "PATH": path, "SLURM_ARRAY_TASK_ID": str(task)}
        subprocess.run(["bash", "-c", script], cwd=tmp_path, env=environment, check=True)
    counted = Counter()
    for result in tmp_path.iterdir():
        for trees, diameter in re.findall(r"(\d+) graphs : diameter=(\d+)", result.read_text()):
            counted[int(diameter)] += int(trees)
    trees = map(nx.from_prufer_sequence, itertools.product(range(6), repeat=4))
    assert counted == Counter(nx.diameter(t) for t in trees if max(dict(t.degree).values()) <= 3)
