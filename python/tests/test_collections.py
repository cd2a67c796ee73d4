"""A mapping, a series, a frame or a graph is read as its owner means it, or gets a warning or a refusal."""

from collections import Counter

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.sparse.csgraph import minimum_spanning_tree
from support import TREE, TREE_RANK, paper_family

import treerank
from treerank import InputWarning, UnclearInput, trees

PATH = nx.path_graph("abc")
STAR = nx.Graph([(0, 1), (1, 2), (1, 3)])

# Each parameter in which positions matter, with a list that it takes.
BY_POSITION = {
    "rank": (trees(5).rank, [-1, 0, 1, 2, 0]),
    "index": (trees(5).index, [-1, 0, 1, 2, 0]),
    "in": (trees(5, leaves=[3, 4]).__contains__, [-1, 0, 1, 2, 0]),
    "row": (lambda row: trees(5).rank_many([row]), [-1, 0, 1, 2, 0]),
    "forest": (treerank.forests(5).rank, [-1, 0, -1, 2, 0]),
    "phylogeny": (treerank.rooted_phylogenies(3).rank, [3, 4, 3, 4, -1]),
    "permutation": (treerank.permutations(5).rank, [3, 0, 1, 2, 4]),
    "partition": (treerank.set_partitions(5, 2).rank, [0, 0, 1, 1, 0]),
    "degrees=": (lambda values: trees(5, degrees=values).definition, [2, 2, 2, 1, 1]),
    "children=": (
        lambda values: treerank.rooted_trees(4, children=values).definition,
        [2, 1, 0, 0],
    ),
    "theta": (treerank.theta, [3, 1, 1]),
    "from_prufer": (treerank.from_prufer, [3, 1, 1]),
    "to_prufer": (treerank.to_prufer, [-1, 0, 1, 2, 0]),
    "to_edges": (treerank.to_edges, [-1, 0, 1, 2, 0]),
    "to_newick": (treerank.to_newick, [3, 4, 3, 4, -1]),
    "nodes=": (lambda nodes: treerank.from_networkx(PATH, nodes), ["b", "a", "c"]),
    "names=": (lambda names: treerank.rooted_phylogenies(3, names=names).names, ["b", "a", "c"]),
}

# Each parameter that takes entries in any order, or in one that no label could change.
BY_VALUE = {
    "subset": (treerank.subsets(5, 2).rank, [4, 2]),
    "leaves=": (lambda values: trees(5, leaves=values).definition, [4, 2]),
    "degree_multiset=": (lambda values: trees(3, degree_multiset=values).definition, [1, 2, 1]),
    "roots=": (lambda roots: treerank.from_networkx(STAR, roots=roots), [2]),
}


@pytest.mark.parametrize(("call", "values"), BY_POSITION.values(), ids=BY_POSITION)
def test_where_positions_matter(call, values):
    backwards = pd.Series(values)[::-1]
    for spelling in (backwards.to_dict(), backwards.sort_index(), pd.DataFrame({"x": values})):
        assert np.array_equal(call(spelling), call(values))
    stale = pd.Series(values, backwards.index)
    for spelling in (stale, stale.to_frame(), stale.rename(index=str)):
        with pytest.warns(InputWarning, match=r"out of order.*sort_index.*to_numpy") as caught:
            assert np.array_equal(call(spelling), call(values))
        assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("name", sorted(BY_POSITION.keys() - {"in", "nodes=", "names="}))
def test_what_has_no_reading_is_refused(name):
    call, values = BY_POSITION[name]
    with pytest.raises(UnclearInput, match="keys"):
        call(dict(enumerate(values, 1)) | {99: 7})
    with pytest.raises(UnclearInput, match="column"):
        call(pd.DataFrame({"x": values, "y": values, "z": values}))


@pytest.mark.parametrize(("call", "values"), BY_VALUE.values(), ids=BY_VALUE)
def test_values_count_elsewhere(call, values):
    labels = range(len(values), 0, -1)
    for spelling in (pd.Series(values, labels), pd.DataFrame(values, labels), pd.Index(values)):
        assert np.array_equal(call(spelling), call(values))
    for mapping in (dict(enumerate(values)), Counter(values)):
        with pytest.raises(UnclearInput, match=r"\.keys\(\) or its \.values\(\)"):
            call(mapping)
    with pytest.raises(UnclearInput, match=r"frame\[column\]"):
        call(pd.DataFrame({0: values, 1: values}))


def test_ranks_with_labels():
    expected = trees(5).unrank_many([26, 7])
    for ranks in (pd.Series([26, 7], [2, 1]), pd.DataFrame([26, 7], [2, 1]), pd.Index([26, 7])):
        assert np.array_equal(trees(5).unrank_many(ranks), expected)
    with pytest.warns(InputWarning, match="keys are read"):
        assert np.array_equal(trees(5).unrank_many(Counter([26, 7, 26])), expected)


def test_programs_of_release_1_0_keep_their_results():
    frame = pd.DataFrame({"v": [2, 0, 1], "p": [0, -1, 0]})
    with pytest.warns(InputWarning):
        assert trees(3).rank(frame.sort_values("v").p) == 0
    with pytest.warns(InputWarning):
        assert trees(3).rank(PATH, nodes=pd.Series(list("cab")).sort_values()) == 1
    assert trees(3).rank(PATH, nodes={"a": 5, "b": 7, "c": 9}) == 1
    assert trees(3).rank(PATH, nodes=nx.to_pandas_adjacency(PATH)) == 1
    assert [[1, 2]] not in trees(9)
    assert [[1, 2]] not in trees(9)[5:]


def test_nodes_that_are_only_partly_ordered_need_an_order():
    blocks = nx.quotient_graph(nx.cycle_graph("abcdef"), [{"a", "b"}, {"c", "d"}, {"e", "f"}])
    for graph in (blocks, list(blocks.edges), nx.relabel_nodes(blocks, lambda block: (0, block))):
        with pytest.raises(TypeError, match="nodes="):
            treerank.spanning_trees(graph)
    assert treerank.spanning_trees(blocks, nodes=sorted(blocks, key=sorted)).count == 3
    with pytest.raises(ValueError, match=r"nodes=list\(graph\)"):
        trees(3).rank(nx.minimum_spanning_tree(blocks))
    chain = [frozenset("ab"), frozenset("abc"), frozenset("a")]
    assert treerank.spanning_trees(nx.cycle_graph(chain)).names == tuple(sorted(chain, key=len))


def test_a_series_whose_index_is_its_own():
    series = pd.Series([-1, 0, 1, 0, 2], index=[0, 1, 2, 4, 3])
    with pytest.warns(InputWarning):
        assert trees(5).rank(series) == 35
    assert (trees(5).rank(series.sort_index()), trees(5).rank(series.to_numpy())) == (7, 35)
    by_id = pd.Series([3, 3, None, 3], index=[1, 2, 3, 5])
    with pytest.warns(InputWarning, match="get_indexer"), pytest.raises(ValueError, match="own"):
        trees(4).rank(by_id)
    with pytest.warns(InputWarning, match="get_indexer"):
        assert trees(4).rank(pd.Series([2, 2, None, 2], [0, 2, 5, 6])) == trees(4).rank(
            [2, 2, -1, 2]
        )
    assert trees(4).rank(by_id.index.get_indexer(by_id)) == trees(4).rank([2, 2, -1, 2])


def test_the_rows_of_a_frame():
    frame = pd.DataFrame([[None, *TREE[1:]]] * 2, index=[7, 3])
    for spelling in (frame, frame.astype("Int64"), frame.astype(float).rename(columns=str)):
        assert paper_family().rank_many(spelling).tolist() == [TREE_RANK] * 2
    with pytest.warns(InputWarning, match="columns are out of order"):
        assert paper_family().rank_many(frame.set_axis(range(9)[::-1], axis=1))[0] == TREE_RANK
    with pytest.raises(UnclearInput, match=r"\.values\(\)"):
        paper_family().rank_many({tuple(TREE): TREE})
    edges = pd.DataFrame({1: [0, 1], 0: [1, 2]})
    assert treerank.from_edges(edges).tolist() == [-1, 0, 1]


def test_each_row_of_an_iterator_is_read_before_the_next():
    def reusing(row):
        for row[2] in (0, 1):
            yield row

    assert trees(3).rank_many(reusing([-1, 0, 0])).tolist() == [0, 1]


def test_nodes_as_a_mapping():
    assert trees(3).rank(PATH, nodes={"a": 1, "b": 0, "c": 2}) == 0
    assert trees(4).rank(STAR, nodes={0: 1, 1: 0, 2: 2, 3: 3}) == 0
    assert list(treerank.to_networkx([-1, 0, 0], {"a": 1, "b": 0, "c": 2})) == ["b", "a", "c"]
    for keys in (PATH, PATH.nodes, PATH.adj, dict.fromkeys(PATH), nx.circular_layout(PATH)):
        assert trees(3).rank(PATH, nodes=keys) == 1
    assert trees(3).rank(PATH, nodes={"b": "red", "a": "red", "c": (0.5, 1)}) == 0
    with pytest.warns(InputWarning, match="order of its keys.*key=nodes.get"):
        assert trees(4).rank(STAR, nodes={0: 1, 1: 2, 2: 0, 3: 3}) == trees(4).rank(STAR)
    with pytest.warns(InputWarning, match="order of its keys"):
        assert trees(3).rank(PATH, nodes={"a": 2, "b": 1, "c": 3}) == 1
    with pytest.warns(InputWarning, match="to_dict"):
        graph = treerank.to_networkx([-1, 0, 0], pd.Series({"a": 1, "b": 0, "c": 2}))
    assert list(graph) == [1, 0, 2]


def test_the_names_that_igraph_keeps_from_networkx():
    graph = igraph.Graph.from_networkx(nx.Graph([(1, 2), (0, 1)]))
    assert trees(3).rank(graph, nodes=[0, 1, 2]) == 1
    named = igraph.Graph.from_networkx(PATH)
    assert trees(3).rank(named, nodes="bac") == trees(3).rank(named, nodes=[1, 0, 2]) == 0


def test_the_advice_sorts_numbers_as_numbers():
    with pytest.raises(ValueError, match=r"nodes=sorted\(graph, key=int\)"):
        trees(11).rank(nx.parse_edgelist(f"{v} {v + 1}" for v in range(10)))
    with pytest.raises(ValueError, match=r"nodes=list\(graph\)"):
        trees(2).rank(nx.Graph([("a", 1)]))


@pytest.mark.parametrize(
    "call",
    [treerank.theta, treerank.from_prufer, trees(5).unrank_many, lambda it: trees(4, degrees=it)],
)
def test_a_graph_is_not_the_list_of_its_nodes(call):
    with pytest.raises(TypeError, match="not Graph"):
        call(STAR)


def test_views_of_a_graph():
    assert trees(4, degrees=dict(STAR.degree)) == trees(4, degrees=[1, 3, 1, 1])
    ends = STAR.subgraph([0, 2, 3])
    assert trees(4, leaves=ends) == trees(4, leaves=ends.nodes) == trees(4, leaves=[0, 2, 3])
    assert treerank.from_edges(STAR.edges).tolist() == [-1, 0, 1, 1]
    for other, pointer in [(STAR, "from_networkx"), ({1: 0}, "items")]:
        with pytest.raises(TypeError, match=pointer):
            treerank.from_edges(other)


def test_edges_in_place_of_parents_get_a_pointer():
    pairs = list(STAR.edges)
    for edges in (pairs, set(pairs), STAR.edges, np.array(pairs), pd.DataFrame(pairs)):
        for call in (trees(4).rank, treerank.to_prufer):
            with pytest.raises(UnclearInput, match=r"treerank\.from_edges\(edges\)"):
                call(edges)
        with pytest.warns(InputWarning, match=r"treerank\.from_edges\(edges\)"):
            assert edges not in trees(4)
        assert trees(4).rank(treerank.from_edges(edges)) == 5
    matrix = minimum_spanning_tree(nx.to_numpy_array(STAR))
    for spelling in (matrix, matrix.todok()):
        with pytest.raises(UnclearInput, match=r"from_edges\(zip\(\*matrix\.nonzero\(\)\)\)"):
            trees(4).rank(spelling)
    assert trees(4).rank(treerank.from_edges(zip(*matrix.nonzero(), strict=True))) == 5


def test_decimal_text_in_place_of_a_rank_gets_a_pointer():
    family = paper_family()
    for call in (family.unrank, family.__getitem__, family.cursor, family.unrank_many):
        with pytest.raises(TypeError, match="from_decimal"):
            call("600000")
    with pytest.raises(TypeError, match="row 1: .*from_decimal"):
        family.unrank_many(np.array([5, "6"], object))


def test_a_root_that_is_its_own_parent_is_not_called_1_based():
    with pytest.raises(ValueError, match="own parent") as caught:
        trees(5).rank([1, 1, 1, 2, 2])
    assert "1-based" not in str(caught.value)
