"""Rank, unrank, list and sample trees, forests, phylogenies and simpler objects.

>>> family = trees(9, leaf_count=5)
>>> family.count
1058400
>>> family.rank([-1, 0, 1, 6, 0, 0, 1, 6, 3])
920196
>>> family[600000].tolist()
[-1, 5, 3, 5, 7, 7, 4, 0, 5]

Labels start at 0. The members of `trees` are unrooted: a parent array may have its root at any
vertex, and moving the root keeps the rank. In `rooted_trees` and `forests` the root matters.
"""

from . import _generated
from ._constructors import family, spanning_trees
from ._errors import InputWarning, UnclearInput
from ._family import Family, Range
from ._family import _unpickle as _unpickle  # Stored pickles name treerank._unpickle.
from ._generated import *  # A constructor for each other row of the table of families.
from ._graphs import from_igraph, from_networkx, to_igraph, to_networkx
from ._native import VERSION
from ._newick import from_newick, read_newick, to_newick
from ._numbers import from_decimal, to_decimal
from ._phylogenies import from_linkage, from_tskit
from ._progress import progress
from ._streams import Cursor, Sampler
from ._table import Key, Kind, families
from ._trees import (
    children,
    degrees,
    from_edges,
    from_prufer,
    reroot,
    theta,
    theta_inverse,
    to_edges,
    to_prufer,
)

__version__ = VERSION

__all__ = [
    "Cursor",
    "Family",
    "InputWarning",
    "Key",
    "Kind",
    "Range",
    "Sampler",
    "UnclearInput",
    "children",
    "degrees",
    "families",
    "family",
    "from_decimal",
    "from_edges",
    "from_igraph",
    "from_linkage",
    "from_networkx",
    "from_newick",
    "from_prufer",
    "from_tskit",
    "progress",
    "read_newick",
    "reroot",
    "spanning_trees",
    "theta",
    "theta_inverse",
    "to_decimal",
    "to_edges",
    "to_igraph",
    "to_networkx",
    "to_newick",
    "to_prufer",
]
__all__ += _generated.__all__
