"""What several test files share."""

import subprocess
import sys
from pathlib import Path

import treerank

REPOSITORY = Path(__file__).parents[2]

# The paper's tree.
TREE = [-1, 0, 1, 6, 0, 0, 1, 6, 3]
TREE_RANK = 920196

# One small family of each kind, as (the C constructor's name, n, its other parameter).
SMALL = [
    ("trees", 5, None),
    ("trees_with_leaf_count", 6, 3),
    ("trees_with_leaves", 7, [5, 0, 3]),
    ("trees_with_degrees", 7, [1, 3, 1, 2, 3, 1, 1]),
    ("trees_with_degree_multiset", 6, [1, 3, 1, 2, 2, 1]),
    ("subsets", 9, 4),
    ("permutations", 5, None),
    ("set_partitions", 7, 3),
]


def family_of(name, n, parameter, **settings):
    if name.startswith("trees_with_"):
        return treerank.trees(n, **{name.removeprefix("trees_with_"): parameter}, **settings)
    return getattr(treerank, name)(n, *([] if parameter is None else [parameter]), **settings)


def paper_family():
    return treerank.trees(9, leaf_count=5)


def listed(objects):
    return [item.tolist() for item in objects]


def run_python(*arguments):
    """The output of a new interpreter, which must end well and print no error."""
    done = subprocess.run(
        [sys.executable, *arguments], capture_output=True, text=True, check=False, timeout=300
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout
