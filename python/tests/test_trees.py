"""The conversions that need no family."""

import numpy as np
import pytest
import reference
from support import TREE

import treerank

CODE = [1, 1, 6, 0, 0, 3, 6]


def test_the_papers_tree():
    assert treerank.theta(CODE).tolist() == TREE
    assert treerank.theta_inverse(TREE).tolist() == CODE
    assert treerank.degrees(TREE).tolist() == [3, 3, 1, 2, 1, 1, 3, 1, 1]
    edges = [(v, TREE[v]) for v in range(1, 9)]
    assert treerank.to_edges(TREE).tolist() == [list(edge) for edge in edges]
    for spelling in (edges, set(edges), np.array(edges)[::-1, ::-1], map(frozenset, edges)):
        assert treerank.from_edges(spelling).tolist() == TREE


def test_reroot_leaves_its_argument_alone():
    tree = np.array(TREE, np.int32)
    for root in range(9):
        assert treerank.reroot(tree, root).tolist() == reference.reroot(TREE, root)
    assert tree.tolist() == TREE


@pytest.mark.parametrize("decode", [treerank.theta, treerank.from_prufer])
def test_the_two_trees_with_an_empty_code(decode):
    assert decode([]).tolist() == [-1, 0]
    assert decode([], n=1).tolist() == [-1]


def test_the_tree_on_one_vertex():
    assert treerank.to_prufer([None]).tolist() == treerank.theta_inverse([-1]).tolist() == []
    assert treerank.from_edges([]).tolist() == [-1]
    assert treerank.to_edges([-1]).shape == (0, 2)


@pytest.mark.parametrize(
    ("convert", "cause"),
    [
        (lambda: treerank.theta([0], n=1000), "1 entries; 1000 vertices need 998"),
        (lambda: treerank.theta([], n=0), "vert"),
        (lambda: treerank.from_prufer([4, 4]), "1-based"),
        (lambda: treerank.degrees([]), "vert"),
        (lambda: treerank.to_edges([-1, 2, 1]), "cycle"),
        (lambda: treerank.reroot(TREE, 9), "9"),
        (lambda: treerank.reroot(TREE, 2**32), "root must be at most"),
        (lambda: treerank.from_edges([(0, 1), (0, 1, 2)]), "row 1: .* 3 entries, not 2"),
        (lambda: treerank.from_edges([(0, 1), (1, 2), (2, 0)]), "cycle|connect"),
    ],
)
def test_bad_input(convert, cause):
    with pytest.raises(ValueError, match=cause):
        convert()
