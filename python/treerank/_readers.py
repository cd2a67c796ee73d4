"""Every form of an object that a family of each shape accepts."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._arrays import Array, Content, matrix, vector
from ._collections import is_a, is_graph
from ._edges import Roots
from ._graphs import Tree, parents_of
from ._native import Shape
from ._newick import Newick, is_newick
from ._nodes import Names, Nodes, names_in
from ._phylogenies import (
    from_linkage,
    from_tskit,
    is_linkage,
    phylogeny_of,
    phylogeny_with_leaves_of,
)
from ._table import has_names, is_tree


class TskitTree(Protocol):
    """A tree of a tskit tree sequence."""

    @property
    def virtual_root(self) -> int: ...


class Clustering(Protocol):
    """A hierarchical clustering that scikit-learn has fitted."""

    @property
    def children_(self) -> NDArray[Any]: ...


Item: TypeAlias = Tree | str | TskitTree | Clustering

# What messages call an array of each layout. Other objects go by the name of their shape.
_ARRAY_NAMES = {"parents": "the parent array", "phylogeny": "the phylogeny"}


def _content_of(shape: Shape) -> Content:
    """What an object's entries are. A shape whose length is not n is a set of members."""
    if is_tree(shape):
        return Content.PARENTS
    return Content.UNORDERED if shape.length(1) is None else Content.PER_POSITION


class Reader:
    """Makes private arrays, not yet checked, from the objects given to one family."""

    def __init__(self, shape: Shape, length: int, names: Names | None) -> None:
        self._shape, self._length, self._names = shape, length, names
        self._content = _content_of(shape)
        self._name = _ARRAY_NAMES.get(shape.layout) or f"the {shape.name.replace('_', ' ')}"
        self._newick: Newick | None = None

    @property
    def newick(self) -> Newick:
        if self._newick is None:
            self._newick = Newick(self._shape, self._names)
        return self._newick

    def read(self, item: Any, nodes: Nodes | None = None, roots: Roots | None = None) -> Array:
        if nodes is None and roots is None and type(item) is np.ndarray and item.ndim == 1:
            return vector(item, self._name, self._content)
        if roots is not None and not self._shape.is_rooted:
            raise TypeError("roots= is for families with roots, such as rooted_trees and forests")
        return _READERS[self._shape.layout](self, item, nodes, roots)

    def read_rows(self, items: Any, nodes: Nodes | None, roots: Roots | None) -> Array:
        # Each row needs them, and an iterator would serve only the first.
        names = None if nodes is None else names_in(nodes)
        roots = list(roots) if isinstance(roots, Iterator) else roots
        reads_text = is_tree(self._shape) and roots is None
        newick = None

        def batch_newick() -> Newick:
            nonlocal newick
            if newick is None:
                known = names if names is not None and has_names(self._shape) else self._names
                newick = Newick(self._shape, known, is_for_one_batch=True)
            return newick

        def read_row(item: Any) -> Array:
            if reads_text and is_newick(item):
                return self._of_this_size(batch_newick().read(item))
            return self.read(item, names, roots)

        if reads_text and (isinstance(items, os.PathLike) or is_newick(items)):
            items, names = batch_newick().read_all(items), None
        elif is_a(items, "tskit", "TreeSequence"):
            raise TypeError("the batch must hold trees: pass tree_sequence.trees()")
        elif (
            self._shape.layout == "phylogeny" and isinstance(items, np.ndarray) and items.ndim == 3
        ):
            items = list(items)  # A stack of linkages.
        content = self._content if names is None and roots is None else None
        return matrix(items, "the batch", self._length, content, read_row)

    def _from_newick(self, text: str, names: Nodes | None) -> Array:
        has_own_names = names is not None and has_names(self._shape)
        newick = Newick(self._shape, names) if has_own_names else self.newick
        return self._of_this_size(newick.read(text))

    def _of_this_size(self, parents: Array) -> Array:
        if len(parents) != self._length:
            given, needed = map(self._shape.label_count, (len(parents), self._length))
            unit = "leaves" if self._shape.layout == "phylogeny" else "vertices"
            raise ValueError(f"the tree has {given} {unit}; this family has {needed}")
        return parents

    def _from_graph(self, graph: Any, nodes: Nodes | None, roots: Roots | None) -> Array:
        rooted, labelling = self._shape.is_rooted, self._shape.labelling
        nodes = self._names if nodes is None else nodes
        return parents_of(graph, nodes, rooted=rooted, roots=roots, labelling=labelling)

    def _tree(self, item: Any, nodes: Nodes | None, roots: Roots | None) -> Array:
        if roots is None and is_newick(item):
            return self._from_newick(item, nodes)
        if not isinstance(item, (list, tuple)) and is_graph(item):
            return self._from_graph(item, nodes, roots)
        return parents_of(item, nodes, roots=roots)

    def _phylogeny(self, item: Any, nodes: Nodes | None, roots: Roots | None) -> Array:
        if roots is None and isinstance(item, str):
            return self._from_newick(item, nodes)
        if is_graph(item) and not has_names(self._shape):
            parents = self._from_graph(item, nodes, roots)
            return self._of_this_size(phylogeny_with_leaves_of(parents, self._shape.is_rooted))
        if roots is not None:
            raise TypeError("roots= is for graphs, as in rooted_trees and forests")
        if is_a(item, "tskit", "Tree"):
            are_ids = self._names is not None and all(type(name) is int for name in self._names)
            leaves = self._names if nodes is None and are_ids else nodes
            return self._of_this_size(from_tskit(item, leaves))
        if nodes is not None or is_graph(item):
            raise TypeError(
                "a phylogeny is a parent array or a linkage, or else Newick text or a tskit tree, "
                "which may come with nodes="
            )
        if is_linkage(item):
            return self._of_this_size(from_linkage(item))
        return phylogeny_of(item)

    def _entries(self, item: Any, nodes: Nodes | None, roots: Roots | None) -> Array:
        if nodes is not None or is_graph(item):
            raise TypeError("graphs and nodes= are for families of trees")
        return vector(item, self._name, self._content)


_READERS = {"parents": Reader._tree, "phylogeny": Reader._phylogeny, "entries": Reader._entries}
