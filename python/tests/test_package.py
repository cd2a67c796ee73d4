import doctest
import re
from importlib.metadata import version
from math import comb, perm

from support import REPOSITORY, run_python
from sympy.functions.combinatorial.numbers import stirling

import treerank

EXAMPLES = REPOSITORY / "python/examples"


def test_the_version_is_the_librarys():
    assert treerank.__version__ == version("treerank")


def test_the_packages_docstring_is_true():
    failed, attempted = doctest.testmod(treerank)
    assert (failed, attempted > 0) == (0, True)


def test_the_tour_runs():
    assert "digits" in run_python(str(EXAMPLES / "tour.py"))


def test_the_search_finds_what_prufer_sequences_say():
    # Vertex 0 fills `uses` of the 7 places, and 3 of the 8 other vertices cover the rest.
    hubs = sum(comb(7, uses) * perm(8, 3) * stirling(7 - uses, 3) for uses in range(3, 8))
    assert run_python(str(EXAMPLES / "search.py")) == f"{hubs} of 1058400 trees\n"


def test_the_guide_names_everything_public():
    guide = set(re.findall(r"\w+", (REPOSITORY / "docs/python.md").read_text()))
    classes = [treerank.Family, treerank.Range, treerank.Cursor, treerank.Sampler]
    members = {name for kind in classes for name in dir(kind) if not name.startswith("_")}
    assert {*treerank.__all__, *members} - guide == set()
