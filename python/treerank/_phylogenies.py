"""Phylogenies from the trees of other packages: tskit, SciPy and scikit-learn."""

from __future__ import annotations

import weakref
from typing import Any

import numpy as np

from . import _native
from ._arrays import INT32, LINKAGE_WIDTHS, Array, Content, vector
from ._calls import linear
from ._collections import is_a
from ._errors import UnclearInput
from ._nodes import Nodes, names_in

# The packages whose trees are read through Newick, and how each writes it.
_NEWICK_WRITERS = {
    "dendropy": 'tree.as_string("newick")',
    "Bio": 'tree.format("newick")',
    "ete3": "tree.write()",
    "ete4": "tree.write()",
    "skbio": "str(tree)",
}

_last_samples: tuple[weakref.ref[Any], Array] | None = None


def from_tskit(tree: Any, nodes: Nodes | None = None) -> Array:
    """The phylogeny of a tskit tree. Leaf v is the node `nodes[v]`, or else the v-th sample.

    `tree.as_newick()` names the samples n0, n1, ..., and n10 sorts before n2. So from 11 samples on,
    that text gives the same phylogeny only if it is read with the names in the samples' order:
    `[f"n{v}" for v in tree.tree_sequence.samples()]`.
    """
    if not is_a(tree, "tskit", "Tree"):
        raise TypeError(f"the tree must be a tskit.Tree, not {type(tree).__name__}")
    if nodes is None:
        leaves = _samples_of(tree.tree_sequence)
    else:
        leaves = vector(list(names_in(nodes)), "nodes", Content.PER_POSITION)
    # A copy, since tskit moves a tree in place. The last entry is tskit's virtual root.
    parents = tree.parent_array[:-1].astype(INT32)
    return linear(len(parents), _native.phylogeny_from_tree, parents, leaves)


def _samples_of(sequence: Any) -> Array:
    """tskit takes longer to list them than we do to rank a small tree, so the last list is kept."""
    global _last_samples
    last = _last_samples
    if last is None or last[0]() is not sequence:
        _last_samples = last = weakref.ref(sequence), sequence.samples().astype(INT32)
    return last[1]


def from_linkage(linkage: Any) -> Array:
    """The rooted binary phylogeny of a hierarchical clustering. Leaf v is observation v.

    `linkage` is SciPy's linkage matrix, or scikit-learn's `children_` or the model that has it. Row
    i joins the two clusters in its first two columns into cluster n + i. Heights are ignored.
    """
    table = np.asarray(getattr(linkage, "children_", linkage))
    if table.ndim != 2 or table.shape[1] not in LINKAGE_WIDTHS:
        raise ValueError(f"a linkage has 2 or 4 columns, but the shape is {table.shape}")
    n = len(table) + 1
    if (observations := getattr(linkage, "n_leaves_", n)) != n:
        raise ValueError(
            f"the model has {n - 1} merges for {observations} observations: fit it with "
            "compute_full_tree=True"
        )
    joined = vector(table[:, :2].ravel(), "the linkage", Content.PER_POSITION)
    clusters = np.arange(n, 2 * n - 1, dtype=INT32).repeat(2)
    if len(unknown := np.flatnonzero((joined < 0) | (joined >= clusters))):
        row = unknown[0] // 2
        raise ValueError(
            f"row {row} of the linkage joins cluster {joined[unknown[0]]}, but with {n} observations "
            f"only 0 to {n + row - 1} exist by then"
        )
    if len(repeated := np.flatnonzero(np.bincount(joined) > 1)):
        raise ValueError(f"the linkage joins cluster {repeated[0]} more than once")
    parents = np.full(2 * n - 1, -1, INT32)
    parents[joined] = clusters
    return parents


def is_linkage(item: Any) -> bool:
    if isinstance(item, (list, tuple)):
        return bool(item) and isinstance(item[0], (list, tuple, np.ndarray))
    shape: tuple[int, ...] = getattr(item, "shape", ())
    return (len(shape) == 2 and shape[1] in LINKAGE_WIDTHS) or hasattr(item, "children_")


def phylogeny_of(item: Any) -> Array:
    """A private parent array, not yet checked, from an array, a linkage or a tskit tree."""
    if is_linkage(item):
        return from_linkage(item)
    if is_a(item, "tskit", "Tree"):
        return from_tskit(item)
    if writer := _NEWICK_WRITERS.get(type(item).__module__.partition(".")[0]):
        raise UnclearInput(f"a {type(item).__name__} is read as Newick text: pass {writer}")
    return vector(item, "the phylogeny", Content.PARENTS)


def phylogeny_with_leaves_of(parents: Array, is_rooted: bool) -> Array:
    """The phylogeny whose leaves are a tree's, numbered in the order of its vertices."""
    if is_rooted:
        is_leaf = _native.children(parents) == 0
    else:
        is_leaf = _native.degrees(parents) <= 1
        if is_leaf.all():  # One or two vertices leave no inner vertex to put the root at.
            return np.array([-1] if len(parents) == 1 else [2, 2, -1], INT32)
        _native.reroot(parents, int(is_leaf.argmin()))
    return _native.phylogeny_from_tree(parents, np.flatnonzero(is_leaf).astype(INT32))
