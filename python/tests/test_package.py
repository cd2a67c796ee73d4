import doctest
import re
from graphlib import TopologicalSorter
from math import comb, perm

import interface
import pytest
from support import REPOSITORY, STORED, run_python
from sympy.functions.combinatorial.numbers import stirling

import treerank

EXAMPLES = REPOSITORY / "python/examples"


def test_the_version_is_the_crates():
    assert f'\nversion = "{treerank.__version__}"\n' in (REPOSITORY / "Cargo.toml").read_text()


def test_the_interface_is_the_one_in_the_last_lock():
    """For a new release, run interface.py into a new file. Never change an old one.

    The constructor of a new family comes from the table, and need not wait for that.
    """
    locked = max(STORED.glob("interface-*.txt")).read_text().splitlines()
    new = set(treerank._generated.__all__) - {line.partition("(")[0] for line in locked}
    assert [line for line in interface.lines() if line.partition("(")[0] not in new] == locked


@pytest.mark.parametrize("lock", sorted(STORED.glob("interface-*.txt")), ids=lambda path: path.name)
def test_every_call_of_each_release_can_still_be_made(lock):
    today = dict(line.partition("(")[::2] for line in interface.lines())
    for line in lock.read_text().splitlines():
        name, _, parameters = line.partition("(")
        assert name in today
        assert interface.still_accepts(today[name], parameters), line


@pytest.mark.parametrize(
    ("new", "holds"),
    [
        ("a, b=1, d=2, *, e=3, c=2)", True),
        ("a, d=2, b=1, *, c=2)", False),
        ("a, b=2, *, c=2)", False),
        ("a, b=1)", False),
        ("a, b=1, *, c=2, e)", False),
    ],
)
def test_the_lock_allows_only_new_optional_parameters(new, holds):
    assert interface.still_accepts(new, "a, b=1, *, c=2)") == holds


def test_no_module_imports_one_that_imports_it():
    sources = (REPOSITORY / "python/treerank").glob("*.py")
    pattern = r"from \.(?: import )?(\w+)"
    imports = {path.stem: re.findall(pattern, path.read_text()) for path in sources}
    assert list(TopologicalSorter(imports).static_order())[-1] == "__init__"


def test_the_packages_docstring_is_true():
    failed, attempted = doctest.testmod(treerank)
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize(
    "name", sorted({path.name for path in EXAMPLES.glob("*.py")} - {"first.py", "search.py"})
)
def test_the_examples_run(name):
    """Their claims are assertions."""
    run_python(str(EXAMPLES / name))


def test_the_first_example_prints_what_it_says():
    assert run_python(str(EXAMPLES / "first.py")) == "920196\n46\n"


def test_the_search_finds_what_prufer_sequences_say():
    # Vertex 0 fills `uses` of the 7 places, and 3 of the 8 other vertices cover the rest.
    hubs = sum(comb(7, uses) * perm(8, 3) * stirling(7 - uses, 3) for uses in range(3, 8))
    assert run_python(str(EXAMPLES / "search.py")) == f"{hubs} of 1058400 trees\n"


def test_the_guide_names_everything_public():
    guide = set(re.findall(r"\w+", (REPOSITORY / "docs/python.md").read_text()))
    classes = [treerank.Family, treerank.Range, treerank.Cursor, treerank.Sampler]
    members = {name for kind in classes for name in dir(kind) if not name.startswith("_")}
    names = {name.replace("unlabeled", "unlabelled") for name in treerank.__all__}
    assert (names | members) - guide == set()


def test_it_works_where_memory_may_not_be_both_writable_and_executable():
    script = """
import ctypes, sys
PR_SET_MDWE, REFUSE_EXEC_GAIN = 65, 1
if sys.platform != "linux" or ctypes.CDLL(None).prctl(PR_SET_MDWE, REFUSE_EXEC_GAIN, 0, 0, 0):
    sys.exit(print("cannot forbid it"))
import treerank
family = treerank.set_partitions(2000, 1260)
reports = []
with treerank.progress(reports.append):
    print(treerank.to_decimal(family.rank(family[12345])), reports[-1])
"""
    output = run_python("-c", script)
    if output == "cannot forbid it\n":
        pytest.skip("only Linux 6.3 and later can forbid such memory")
    assert output == "12345 1.0\n"
