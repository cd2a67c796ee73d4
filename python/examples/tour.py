"""A tour of the package. docs/python.md quotes it, and the tests run it."""

import sys

import networkx as nx
import numpy as np
from scipy.cluster.hierarchy import linkage

import treerank

family = treerank.trees(9, leaf_count=5)
tree = [-1, 0, 1, 6, 0, 0, 1, 6, 3]  # each vertex's parent

assert family.count == 1058400
assert family.rank(tree) == 920196
assert family.unrank(600000).tolist() == [-1, 5, 3, 5, 7, 7, 4, 0, 5]
assert family.sample(1000, seed=1).shape == (1000, 9)

# Trees are unrooted.
assert family.rank(treerank.reroot(tree, 6)) == 920196

# Definitions.
forests = treerank.forests(6, roots=2, leaf_count=3)
assert forests.definition == "forests n=6 roots=2 leaf_count=3"
assert treerank.family(forests.definition) == forests
assert forests.shape == "rooted_forest"

# Sequences.
assert tree in family
assert family.rank(family[-1]) == family.count - 1

part = family[1000:2000:10]  # lazy
assert len(part) == 100 and part.ranks == range(1000, 2000, 10)
assert np.asarray(part).shape == (100, 9)
for parents in part:
    assert parents[0] == -1

# Batches.
rows = family.sample(1000, seed=1)
ranks = family.rank_many(rows)  # uint64
assert np.array_equal(family.unrank_many(ranks), rows)

cursor = family.cursor(500)
assert cursor.take(100).shape == (100, 9)
assert cursor.rank == 600  # family.cursor(600) goes on from here

# Graphs.
graph = treerank.to_networkx(tree)
assert nx.diameter(graph) == 5 and family.rank(graph) == 920196

named = nx.Graph([("a", "b"), ("b", "c"), ("b", "d")])
order = sorted(named)  # "a" is vertex 0, "b" is vertex 1, ...
rank = treerank.trees(4).rank(named, nodes=order)
again = treerank.to_networkx(treerank.trees(4)[rank], nodes=order)
assert nx.utils.graphs_equal(again, named)

# Rooted graphs.
rooted = treerank.rooted_trees(4)
downward = nx.DiGraph([(2, 0), (2, 1), (1, 3)])  # each edge leads from parent to child
assert rooted.rank(downward) == rooted.rank([2, 2, -1, 1])
assert rooted.rank(downward.to_undirected(), roots=[2]) == rooted.rank(downward)
assert nx.utils.graphs_equal(rooted.to_networkx([2, 2, -1, 1]), downward)

# Unlabelled trees.
shapes = treerank.unlabelled_trees(9)
assert shapes.count == 47
assert shapes.rank(treerank.to_networkx(tree, nodes="abcdefghi")) == shapes.rank(tree) == 16
assert shapes.canonical(tree).tolist() == [-1, 0, 0, 2, 2, 0, 5, 5, 7]
assert shapes.to_newick(shapes[16]) == "(,(,),(,()));"
assert treerank.unlabelled_trees(10, max_degree=4).count == 75  # the isomers of decane

# Spanning trees.
roads = [("Alta", "Bergen"), ("Bergen", "Oslo"), ("Oslo", "Alta"), ("Oslo", "Skien")]
networks = treerank.spanning_trees(roads)
assert networks.count == 3 and networks.names == ("Alta", "Bergen", "Oslo", "Skien")
assert networks.to_edges(networks[0]) == [("Bergen", "Alta"), ("Oslo", "Alta"), ("Skien", "Oslo")]

# Phylogenies.
apes = treerank.rooted_phylogenies(4, binary=True, names=["Gorilla", "Homo", "Pan", "Pongo"])
rank = apes.rank("(Pongo:14,((Pan:6,Homo:6):2,Gorilla:8):6);")
assert apes.to_newick(apes[rank]) == "((Gorilla,(Homo,Pan)),Pongo);"

# Constraints.
resolved = treerank.rooted_phylogenies(4, binary=True, constraint="((Homo,Pan,Gorilla),Pongo);")
assert resolved.count == 3 and resolved.names == apes.names
assert "((Homo,Pongo),(Pan,Gorilla));" not in resolved

# Files of trees.
nexus = """#NEXUS
begin trees;
  translate 1 Homo, 2 Pan, 3 Gorilla, 4 Pongo;
  tree start = (((1,4),2),3);
  tree first = (((1,2),3),4);
  tree second = (4,(3,(2,1)));
end;"""
rows, names = treerank.read_newick(nexus, skip=1)  # or read_newick(Path("run1.trees"), skip="25%")
assert names == apes.names and apes.rank_many(rows).tolist() == [rank, rank]

# Clusterings.
merges = linkage([[0.0], [1.0], [5.0], [20.0]])
assert treerank.rooted_phylogenies(4, binary=True).to_newick(merges) == "(((0,1),2),3);"

# Long calls.
large = treerank.trees(3000, leaf_count=1100, memory_limit=64 << 20, threads=2)
with treerank.progress(desc="unranking", file=sys.stdout):
    middle = large[large.count // 2]

text = treerank.to_decimal(large.rank(middle))  # too many digits for str()
assert treerank.from_decimal(text) == large.count // 2
print(f"the middle tree's rank has {len(text)} digits")
