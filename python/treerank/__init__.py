"""Rank, unrank, list and sample labelled trees, subsets, permutations and set partitions.

>>> family = trees(9, leaf_count=5)
>>> family.count
1058400
>>> family.rank([-1, 0, 1, 6, 0, 0, 1, 6, 3])
920196
>>> family[600000].tolist()
[-1, 5, 3, 5, 7, 7, 4, 0, 5]

Labels start at 0. Trees are unrooted: a parent array may have its root at any vertex, and moving
the root keeps the rank.
"""

from ._constructors import permutations, set_partitions, subsets, trees
from ._family import Family
from ._family import _unpickle as _unpickle  # Stored pickles name treerank._unpickle.
from ._graphs import from_igraph, from_networkx, to_igraph, to_networkx
from ._library import VERSION
from ._numbers import from_decimal, to_decimal
from ._progress import progress
from ._sequence import Range
from ._streams import Cursor, Sampler
from ._trees import (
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
    "Range",
    "Sampler",
    "degrees",
    "from_decimal",
    "from_edges",
    "from_igraph",
    "from_networkx",
    "from_prufer",
    "permutations",
    "progress",
    "reroot",
    "set_partitions",
    "subsets",
    "theta",
    "theta_inverse",
    "to_decimal",
    "to_edges",
    "to_igraph",
    "to_networkx",
    "to_prufer",
    "trees",
]
