"""Unlabelled and ordered trees, against networkx, igraph and tskit."""

import random
from collections import defaultdict

import igraph
import networkx as nx
import pytest
import tskit
from support import TREE

import treerank


def disguised(graph, seed):
    """The same tree with other names, of several types, and its nodes and edges in another order."""
    shuffle = random.Random(seed).sample
    names = [(f"v{i}", (i, "x"), frozenset([i]), -i)[i % 4] for i in range(len(graph))]
    name = dict(zip(graph, shuffle(names, len(names)), strict=True))
    other = nx.Graph()
    other.add_nodes_from(shuffle(names, len(names)))
    other.add_edges_from((name[u], name[v]) for u, v in shuffle(list(graph.edges), len(graph) - 1))
    return other


@pytest.mark.parametrize("n", range(2, 12))
def test_the_trees_of_networkx_take_every_rank_once(n):
    family = treerank.unlabelled_trees(n)
    graphs = [disguised(graph, seed) for seed, graph in enumerate(nx.nonisomorphic_trees(n))]
    ranks = [family.rank(graph) for graph in graphs]
    assert sorted(ranks) == list(range(family.count))
    assert family.rank_many(map(igraph.Graph.from_networkx, graphs)).tolist() == ranks
    for graph, rank in list(zip(graphs, ranks, strict=True))[::5]:
        assert nx.is_isomorphic(family.to_networkx(family[rank]), graph)
        assert family.canonical(graph).tolist() == family[rank].tolist()
        assert family.rank(family.to_newick(graph)) == family.rank(graph.to_directed()) == rank


def test_conditions_pick_what_networkx_finds():
    graphs = list(nx.nonisomorphic_trees(10))
    degrees = [[degree for _, degree in graph.degree] for graph in graphs]
    for k in range(11):
        for family, holds in [
            (treerank.unlabeled_trees(10, max_degree=k), [max(each) <= k for each in degrees]),
            (treerank.unlabeled_trees(10, leaf_count=k), [each.count(1) == k for each in degrees]),
        ]:
            assert [graph in family for graph in graphs] == holds
            members = [graph for graph in graphs if graph in family]
            assert sorted(family.rank_many(members)) == list(range(family.count))


def test_large_counts_and_samples():
    assert treerank.unlabelled_trees(60).count == nx.number_of_nonisomorphic_trees(60)
    family = treerank.unlabelled_trees(120)
    graph = nx.random_unlabeled_tree(120, seed=1)
    assert nx.isomorphism.tree_isomorphism(family.to_networkx(family[family.rank(graph)]), graph)
    assert nx.is_tree(family.to_networkx(family.sample(seed=1)))


@pytest.mark.parametrize("n", [2, 5, 8])
def test_rooted_trees_have_one_rank_for_each_nested_tuple(n):
    family, ranks = treerank.unlabelled_rooted_trees(n), defaultdict(set)
    for seed, graph in enumerate(nx.nonisomorphic_trees(n)):
        graph = disguised(graph, seed)
        for root in graph:
            form = nx.to_nested_tuple(graph, root, canonical_form=True)
            ranks[form] |= {family.rank(graph, roots=[root]), family.rank(nx.bfs_tree(graph, root))}
    assert sorted(map(tuple, ranks.values())) == [(rank,) for rank in range(family.count)]


def test_where_a_graph_gets_its_root():
    family = treerank.unlabelled_rooted_trees(3)
    named = igraph.Graph.TupleList([("a", "b"), ("b", "c")])
    assert [family.rank(named, roots=root) for root in ("a", ["b"], 0, [1])] == [0, 1, 0, 1]
    drawn = nx.random_unlabeled_rooted_tree(3, seed=1)
    assert family.rank(drawn) == family.rank(drawn, roots=[drawn.graph["root"]])
    with pytest.raises(treerank.UnclearInput, match="roots="):
        family.rank(nx.path_graph(3))
    with pytest.raises(ValueError, match="no parent|roots"):
        family.rank(nx.empty_graph(3, nx.DiGraph))


def test_siblings_keep_the_order_of_the_edges_or_of_the_text():
    family = treerank.ordered_trees(7)
    for rank, parents in enumerate(family):
        name = random.Random(rank).sample(range(7), 7)
        edges = [(name[u], name[v]) for u, v in family.to_edges(parents)]
        upward = [(v, u) for u, v in edges]
        assert family.rank(nx.DiGraph(edges)) == rank
        assert family.rank(igraph.Graph(edges, directed=True)) == rank
        for graph in (nx.Graph(edges), nx.DiGraph(upward), igraph.Graph(upward)):
            assert family.rank(graph, roots=[name[0]]) == rank
        for written in (family.to_newick(parents), family.to_igraph(parents)):
            assert family.rank(written) == rank
    small, graph = treerank.ordered_trees(4), nx.DiGraph(["rb", "ra", "ac"])
    assert small.rank(graph) == small.rank("(b,(c)a)r;") == small.rank([-1, 0, 0, 2])
    assert small.rank(graph, nodes="rabc") == small.rank("((x),x);") == small.rank([-1, 0, 0, 1])


@pytest.mark.parametrize("n", [3, 5])
def test_phylogenies_have_one_rank_for_each_shape_of_tskit(n):
    family, ranks = treerank.unlabelled_rooted_phylogenies(n), defaultdict(set)
    for tree in tskit.all_trees(n):
        graph = nx.DiGraph((parent, child) for child, parent in tree.parent_dict.items())
        ranks[tree.rank().shape] |= set(map(family.rank, [tree, tree.as_newick(), graph]))
    assert sorted(map(tuple, ranks.values())) == [(rank,) for rank in range(family.count)]


@pytest.mark.parametrize("n", [2, 3, 6])
def test_unrooted_phylogenies_are_the_trees_with_no_vertex_of_degree_2(n):
    family = treerank.unlabelled_unrooted_phylogenies(n)
    graphs = [
        disguised(graph, size)
        for size in range(n, 2 * n - 1)
        for graph in nx.nonisomorphic_trees(size)
        if (degrees := [degree for _, degree in graph.degree]).count(1) == n and 2 not in degrees
    ]
    assert sorted(family.rank_many(graphs)) == list(range(family.count))


def test_names_mean_nothing():
    family = treerank.unlabelled_rooted_phylogenies(3)
    texts = ["((a,b),c);", "(x,(x,x));", "(,(,));", "(a,b,d);"]
    for batch in (texts, "".join(texts)):
        assert family.rank_many(batch).tolist() == [0, 0, 0, 1]
    assert family.to_newick(family[0]) == "(,(,));"
    rows, names = treerank.read_newick("".join(texts), shape="unlabeled_rooted_phylogeny")
    assert (rows.shape, names) == ((4, 5), ())
    with pytest.raises(ValueError, match="row 1: .*size 2"):
        treerank.read_newick("(a,b,c);(a,b);", shape=family.shape)
    with pytest.raises(TypeError, match="labelled trees"):
        treerank.family("unlabelled_trees n=2", names="ab")


def test_known_values():
    assert treerank.unlabelled_trees(9).rank(treerank.to_networkx(TREE, "abcdefghi")) == 16
    assert treerank.unlabelled_rooted_trees(9, max_children=3).rank(TREE) == 155
    assert treerank.ordered_trees(9, children_multiset=[0] * 5 + [1, 2, 2, 3]).rank(TREE) == 158
    assert treerank.unlabelled_rooted_phylogenies(5, binary=True).rank("((0,2),((1,3),4));") == 2
    assert treerank.family("unlabeled_trees n=32").count == 109972410221
