"""Hierarchical clusterings as rooted binary phylogenies, against SciPy and scikit-learn."""

import numpy as np
import pandas as pd
import pytest
from scipy.cluster.hierarchy import linkage, to_tree
from sklearn.cluster import AgglomerativeClustering

import treerank


def points(n, seed):
    return np.random.default_rng(seed).normal(size=(n, 3))


def newick_of(cluster):
    if cluster.is_leaf():
        return str(cluster.id)
    return f"({newick_of(cluster.right)},{newick_of(cluster.left)})"


@pytest.mark.parametrize("n", [2, 3, 4, 12, 60])
@pytest.mark.parametrize("method", ["single", "average", "ward"])
def test_a_linkage_is_the_tree_that_scipy_makes_of_it(n, method):
    family = treerank.rooted_phylogenies(n, binary=True)
    merges = linkage(points(n, n), method)
    model = AgglomerativeClustering(linkage=method, compute_full_tree=True).fit(points(n, n))
    rank = family.rank(newick_of(to_tree(merges)) + ";")
    forms = [merges, merges.tolist(), pd.DataFrame(merges), model.children_, model]
    assert [family.rank(form) for form in forms] == [rank] * len(forms)
    assert family.rank(treerank.from_linkage(merges)) == family.rank(treerank.to_newick(merges))
    for batch in (forms, iter(forms), [merges] * 5, np.array([merges] * 5)):
        assert family.rank_many(batch).tolist() == [rank] * 5
    assert merges in family and merges in treerank.unrooted_phylogenies(n)


@pytest.mark.parametrize(
    ("merges", "error", "cause"),
    [
        ([[0, 1], [0, 2]], ValueError, "cluster 0 more than once"),
        ([[0, 3], [1, 2]], ValueError, "row 0 .* cluster 3"),
        ([[0, 1], [-1, 3]], ValueError, "row 1 .* cluster -1"),
        ([[0, 1.5], [2, 3]], TypeError, "exact integer"),
        ([[0, 1, 7], [2, 3, 8]], ValueError, "2 or 4 columns"),
        ([[0, 1]], ValueError, "2 leaves; this family has 3"),
    ],
)
def test_bad_linkages(merges, error, cause):
    family = treerank.rooted_phylogenies(3)
    with pytest.raises(error, match=cause):
        family.rank(merges)
    assert merges not in family


def test_a_model_that_stopped_early_is_refused():
    line = np.array([[0], [1], [10], [30]])
    model = AgglomerativeClustering(3, compute_full_tree=False, connectivity=np.ones((4, 4)))
    with pytest.raises(ValueError, match="compute_full_tree=True"):
        treerank.from_linkage(model.fit(line))


def test_a_family_of_trees_points_to_phylogenies():
    merges = linkage(points(5, 1))
    for table in (merges, merges[:, :2].astype(int)):
        with pytest.raises(treerank.UnclearInput, match=r"rooted_phylogenies\(5, binary=True\)"):
            treerank.trees(5).rank(table)
