"""Real programs save seeded trees and graphs, and no file may give a wrong answer in silence.

A file that is marked as clear must be read with no warning. Any other must give the right answer,
a warning or a refusal.
"""

import itertools
import os
import random
import subprocess
from dataclasses import dataclass
from pathlib import Path

import dendropy
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io

COMMAND = os.environ["TREERANK_COMMAND"]
# More seeds give a longer search.
SEEDS = range(int(os.environ.get("TREERANK_SEEDS", "2")))
WORDS = ["ash", "beech", "cedar", "elm", "fir", "larch", "oak", "pine", "rowan", "teak", "yew"]
# Each sorts in the order of the labels.
NAMINGS = {
    "from0": lambda label: label,
    "from1": lambda label: label + 1,
    "sparse": lambda label: 100 + 7 * label,
    "words": lambda label: WORDS[label],
    "spaced": lambda label: f"{WORDS[label]} tree",
}


@dataclass
class Case:
    """A connected graph. If it is a tree, its edges run from parent to child."""

    n: int
    edges: list
    naming: str
    rng: random.Random

    @classmethod
    def of(cls, is_tree, naming, seed):
        rng = random.Random(f"{is_tree}{naming}{seed}")
        n = rng.randint(4, len(WORDS))
        graph = nx.random_labeled_tree(n, seed=rng)
        if is_tree:
            edges = list(nx.bfs_edges(graph, rng.choice([0, rng.randrange(n)])))
        else:
            graph.add_edges_from(rng.sample(list(nx.non_edges(graph)), rng.randint(1, n - 1)))
            edges = list(graph.edges)
        return cls(n, edges, naming, rng)

    @property
    def is_tree(self):
        return len(self.edges) < self.n

    @property
    def names(self):
        return [NAMINGS[self.naming](label) for label in range(self.n)]

    @property
    def named_edges(self):
        return [(self.names[a], self.names[b]) for a, b in self.edges]

    @property
    def parents(self):
        above = {child: parent for parent, child in self.edges}
        return [above.get(vertex, -1) for vertex in range(self.n)]

    def graph(self, kind=nx.Graph):
        graph = kind()
        graph.add_nodes_from(self.names)
        graph.add_edges_from(self.named_edges)
        return graph

    def verdict(self, path, *options, family="rooted_trees"):
        """How the command does on a file: right, warned, refused or wrong."""
        if self.is_tree:
            command = ["convert", family, "--to", "parents", "-i", path]
            parents = self.parents
            if family == "trees":
                above = dict(nx.bfs_predecessors(nx.Graph(self.edges), 0))
                parents = [above.get(vertex, -1) for vertex in range(self.n)]
            right = " ".join(map(str, parents))
        else:
            command = ["rank", "spanning_trees", "--graph", path]
            edges = ",".join(f"{a}-{b}" for a, b in sorted(map(sorted, self.edges)))
            right = f"# treerank 1: spanning_trees n={self.n} edges={edges}"
        done = subprocess.run(
            [COMMAND, *command, *options], input="", capture_output=True, text=True, check=False
        )
        assert done.returncode in (0, 1), done.stderr
        if done.returncode:
            return "refused"
        if "treerank: warning:" in done.stderr:
            return "warned"
        lines = [line for line in done.stdout.splitlines() if not line.startswith(("# n", "# b"))]
        return "right" if lines == [right] else "wrong"


def check(case, path, files, family="rooted_trees"):
    """Each file is its text or a function that writes it, and whether it is clear."""
    faults = []
    for write, is_clear in files:
        if isinstance(write, str):
            path.write_text(write)
        else:
            write(str(path))
        verdict = case.verdict(path, family=family)
        if verdict == "wrong" or (is_clear and verdict != "right"):
            faults.append(f"{verdict}:\n{path.read_text()}")
    assert not faults, "\n".join(faults)


def cases(*kinds):
    values = list(itertools.product(kinds, NAMINGS, SEEDS))
    ids = [f"{'tree' if tree else 'graph'}-{naming}-{seed}" for tree, naming, seed in values]
    return pytest.mark.parametrize("case", [Case.of(*value) for value in values], ids=ids)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "file"


@cases(True, False)
def test_pandas_edge_lists(case, path):
    files, rows = [], len(case.edges)
    for columns in [None, ["u", "v"], ["source", "target"], ["person", "friend"]]:
        plain = pd.DataFrame(case.named_edges, columns=columns)
        weights = [case.rng.randint(1, 9) for _ in range(rows)]
        is_known = columns == ["source", "target"]
        weighted = plain.assign(weight=weights)
        first = pd.concat([pd.Series(weights, name="w") / 8, plain], axis=1)
        files += [
            (plain.to_csv(), True),
            (plain.to_csv(sep=case.rng.choice("\t;|")), True),
            (plain.to_csv(quoting=case.rng.choice([1, 2])), True),
            (plain.sample(frac=1, random_state=1).to_csv(), True),
            (plain.reset_index().to_csv(index=False), is_known),
            (plain.to_csv(index_label="id"), is_known),
            (plain.to_csv(sep=" "), False),
            (plain.to_csv(header=False), False),
            (plain.to_csv(header=False, index=False), True),
        ]
        # The numbers 0 and 1 as headings cannot be told from an edge.
        if columns:
            files += [
                (plain.to_csv(index=False), is_known),
                (weighted.to_csv(), True),
                (weighted.to_csv(index=False), is_known),
                (first.to_csv(), is_known),
                (first.to_csv(index=False), is_known),
            ]
    check(case, path, files)


@cases(True)
def test_pandas_parent_columns(case, path):
    files = []
    for root in [None, -1, -9999, "\\N", "N/A", "-", "NULL"]:
        parents = [root if up < 0 else case.names[up] for up in case.parents]
        column = pd.Series(parents, index=case.names)
        table = pd.DataFrame({"id": case.names, "parent": parents})
        staff = pd.DataFrame({"employee_id": case.names, "manager_id": parents})
        staff.insert(1, "title", [f"Job {label % 3}" for label in range(case.n)])
        people = table.assign(name=[f"P{label}" for label in range(case.n)])
        files += [
            (column.to_csv(), True),
            (column.to_frame("parent").to_csv(), True),
            (column.to_frame("parent").assign(weight=0.5).to_csv(), True),
            (column.to_csv(header=False), False),
            (table.to_csv(), True),
            (table.sample(frac=1, random_state=1).to_csv(index=False), True),
            (table.set_axis(["kid", "above"], axis=1).to_csv(), True),
            (table.set_axis(["kid", "above"], axis=1).to_csv(index=False), False),
            (staff.to_csv(index=False), True),
            (people[["name", "id", "parent"]].to_csv(index=False), True),
        ]
    check(case, path, files)


@cases(True, False)
def test_networkx_files(case, path):
    graph, weighted = case.graph(), case.graph()
    for edge in weighted.edges:
        weighted.edges[edge]["weight"] = case.rng.random()
    is_plain = case.naming != "spaced"
    # These writers put names in no quotes, so the spaces in them are beyond mending.
    spaced = [nx.write_edgelist, nx.write_weighted_edgelist] if is_plain else []
    files = [(lambda to, write=write: write(weighted, to), True) for write in spaced]
    files += [
        (lambda to: nx.write_edgelist(graph, to), is_plain),
        (lambda to: nx.write_edgelist(graph, to, data=False), is_plain),
        (lambda to: nx.write_edgelist(weighted, to, delimiter=","), True),
        (lambda to: nx.write_edgelist(graph, to, delimiter="\t", data=False), True),
        (lambda to: nx.write_adjlist(graph, to), False),
        (lambda to: nx.write_adjlist(graph, to, delimiter=","), False),
        (lambda to: nx.write_multiline_adjlist(graph, to), False),
        (lambda to: nx.write_gml(graph, to), False),
        (lambda to: nx.write_graphml(graph, to), False),
        (lambda to: nx.write_gexf(graph, to), False),
        (lambda to: nx.write_pajek(graph, to), False),
        (str(nx.node_link_data(graph)), False),
        (str(nx.to_dict_of_lists(graph)), False),
        (str(graph.edges), True),
        ("".join(f"{edge}\n" for edge in graph.edges), True),
        ("".join(f"{edge}\n" for edge in weighted.edges(data=True)), True),
        (nx.to_pandas_edgelist(weighted).to_csv(), True),
        (nx.to_pandas_adjacency(graph).to_csv(), not case.is_tree),
        (nx.to_pandas_adjacency(weighted).to_csv(index=False), not case.is_tree),
    ]
    check(case, path, files, family="trees")


@cases(True, False)
def test_igraph_files(case, path):
    graph = igraph.Graph(case.edges)
    graph.vs["name"] = [str(name) for name in case.names]
    forms = ["gml", "graphml", "pajek", "dot", "leda", "adjacency"]
    forms += ["ncol", "lgl"] * (case.naming != "spaced")
    graph.es["weight"] = [case.rng.random() for _ in case.edges]
    files = [(lambda to, form=form: graph.write(to, format=form), form == "ncol") for form in forms]
    files += [
        (graph.write_edgelist, True),
        (lambda to: graph.write_dimacs(to, 0, 1, "weight"), False),
        (graph.get_edge_dataframe().to_csv(), True),
    ]
    check(case, path, files, family="trees")


@pytest.mark.parametrize("is_tree", [True, False])
@pytest.mark.parametrize("seed", SEEDS)
def test_scipy_and_numpy_files(is_tree, seed, path):
    case = Case.of(is_tree, "from0", seed)
    sparse = nx.to_scipy_sparse_array(case.graph())

    def market(matrix, **options):
        def write(to):
            with open(to, "wb") as file:
                scipy.io.mmwrite(file, matrix, **options)

        return write

    files = [
        (market(sparse), True),
        (market(sparse * 0.5, symmetry="general"), True),
        (market(sparse, field="pattern"), True),
        (market(sparse.toarray()), not is_tree),
        (market(sparse.toarray(), symmetry="general"), not is_tree),
        (lambda to: np.savetxt(to, sparse.toarray()), not is_tree),
        (lambda to: np.savetxt(to, case.edges, header="u v"), True),
        (str(np.array(case.edges)), True),
        (str(sparse.toarray()), not is_tree),
    ]
    check(case, path, files, family="trees")


def test_r_files(tmp_path):
    jobs = {
        f"{naming}{is_tree}{seed}": Case.of(is_tree, naming, seed)
        for is_tree in (True, False)
        for naming in ("from0", "sparse", "spaced")
        for seed in SEEDS
    }
    for name, case in jobs.items():
        edges = pd.DataFrame(case.named_edges, columns=["from", "to"])
        edges.to_csv(tmp_path / f"{name}.edges", index=False)
    table = pd.DataFrame({"name": list(jobs), "is_tree": [int(c.is_tree) for c in jobs.values()]})
    table.to_csv(tmp_path / "jobs.csv", index=False)
    subprocess.run(["Rscript", Path(__file__).with_name("write_tables.R"), tmp_path], check=True)
    files, faults = sorted(tmp_path.glob("*.txt")), []
    assert len(files) > 50 * len(jobs)
    for file in files:
        name, kind, writer, _ = file.name.split(".")
        # With no row names, a vector of parents is an array that counts from 1.
        is_array = kind == "vector" and writer in ("csv_no_row_names", "table_bare")
        is_clear = writer in ("csv", "csv2", "table", "table_tabs", "table_corner")
        if kind == "vector" and (is_array or name.startswith("sparse")):
            continue
        verdict = jobs[name].verdict(file)
        if verdict == "wrong" or (is_clear and verdict != "right"):
            faults.append(f"{verdict}: {file.name}\n{file.read_text()}")
    assert not faults, "\n".join(faults)


def treerank(*arguments, text):
    command = [COMMAND, *arguments, "--strict"]
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout


@pytest.mark.parametrize("separator", [",", "\t", ";"])
def test_dendropys_trees_in_pandas_tables(separator):
    taxa, rng = dendropy.TaxonNamespace([f"{word} tree" for word in WORDS]), random.Random(1)
    trees = [dendropy.simulate.treesim.pure_kingman_tree(taxa, rng=rng) for _ in range(8)]
    texts = [tree.as_string("newick").strip() for tree in trees]
    table = pd.DataFrame({"likelihood": [-rng.random() for _ in trees], "tree": texts, "run": "a"})
    job = ["rank", "rooted_phylogenies"]
    expected = treerank(*job, text="\n".join(texts))
    assert len(set(expected.splitlines())) == 2 + len(trees)
    for options in [{}, {"index": False}, {"header": False}, {"columns": ["tree"]}]:
        assert treerank(*job, text=table.to_csv(sep=separator, **options)) == expected, options
    kept = treerank(*job, "--bare", "--skip", "25%", text=table.to_csv(sep=separator))
    assert kept.split() == expected.splitlines()[4:]


@pytest.mark.parametrize(
    "family", ["rooted_trees", "permutations", "set_partitions k=3", "rooted_phylogenies"]
)
def test_a_frame_of_arrays_keeps_its_rows(family):
    lines = treerank("sample", family, "n=6", "--size=5", "--seed=1", "--to=parents", text="")
    frame = pd.DataFrame([line.split() for line in lines.splitlines()])
    job = ["convert", family, "--to=parents"]
    for saved in [frame.to_csv(), frame.add_prefix("v").to_csv(sep="\t")]:
        assert treerank(*job, text=saved) == lines
    assert treerank(*job, text=frame.iloc[0].to_csv()) == lines.splitlines(keepends=True)[0]
