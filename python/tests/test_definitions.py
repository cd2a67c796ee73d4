"""Definitions, and the functions that follow the library's table of families."""

import inspect
import pickle
import typing

import numpy as np
import pytest
from support import REPOSITORY, run_python

import treerank


@pytest.mark.parametrize("kind", treerank.families(), ids=lambda kind: kind.name)
def test_each_name_has_a_function_whose_keywords_are_its_keys(kind):
    parameters = set(inspect.signature(getattr(treerank, kind.name)).parameters)
    others = {"memory_limit", "threads", "names", "nodes"}
    assert parameters - others == {key.name for key in kind.keys}
    assert {treerank.family(example).shape for example in kind.examples} == {kind.shape}


@pytest.mark.parametrize("kind", treerank.families(), ids=lambda kind: kind.name)
def test_each_constructor_behaves_like_a_written_function(kind):
    function = getattr(treerank, kind.name)
    assert getattr(treerank, kind.name.replace("unlabelled", "unlabeled")) is function
    assert pickle.loads(pickle.dumps(function)) is function
    assert typing.get_type_hints(function)["return"] is treerank.Family
    assert all(key.name in function.__doc__ for key in kind.keys)
    with pytest.raises(TypeError, match=f"{kind.name}.* unexpected keyword argument 'leafs'"):
        function(*[3] * sum(key.role == "required" for key in kind.keys), leafs=2)


def test_the_stubs_are_those_of_the_table():
    """If this fails, run `make python-stubs`."""
    stubs = (REPOSITORY / "python/treerank/_generated.pyi").read_text()
    assert run_python(str(REPOSITORY / "python/scripts/write_stubs.py")) == stubs


def test_members_are_their_own_canonical_forms(small):
    family, objects = small
    assert [family.canonical(item).tolist() for item in objects] == objects


@pytest.mark.parametrize(
    ("definition", "item", "canonical"),
    [
        ("trees n=4", [2, 2, None, 1], [-1, 2, 0, 1]),
        ("forests n=3", [-9999, 0, -7], [-1, 0, -1]),
        ("rooted_phylogenies n=5", "((0,2),((1,3),4));", [6, 7, 6, 7, 8, -1, 5, 8, 5]),
        ("unrooted_phylogenies n=5", [5, 6, 5, 6, 6, 7, 7, -1, -1], [-1, 6, 5, 6, 6, 0, 5, -1, -1]),
        ("subsets n=9 k=3", {8, 0, 4}, [0, 4, 8]),
        ("set_partitions n=4 k=2", np.array([7, 3, 7, 7], np.int32), [0, 1, 0, 0]),
    ],
)
def test_canonical_forms(definition, item, canonical):
    before = repr(item)
    assert treerank.family(definition).canonical(item).tolist() == canonical
    assert repr(item) == before


def test_only_a_member_has_a_canonical_form():
    with pytest.raises(ValueError, match="3 leaves"):
        treerank.trees(4, leaf_count=2).canonical([-1, 0, 0, 0])


def test_the_typed_call_and_the_text_open_the_same_family(small):
    family, objects = small
    typed = eval(repr(family), {"treerank": treerank})
    assert repr(family).startswith(f"treerank.{family.definition.split()[0]}({family.n}")
    assert (typed, hash(typed), typed.definition) == (family, hash(family), family.definition)
    assert typed[-1].tolist() == objects[-1]
    assert family.why_empty is None


@pytest.mark.parametrize(
    ("family", "definition"),
    [
        (treerank.trees(5, degree_multiset=[2, 1, 2, 1, 2]), "trees n=5 degree_multiset=1^2,2^3"),
        (treerank.trees(3, leaves=[]), "trees n=3 leaves="),
        (treerank.forests(6, roots=2, leaf_count=3), "forests n=6 roots=2 leaf_count=3"),
        (treerank.forests(4, roots=1, leaves={3, 1}), "rooted_trees n=4 leaves=1,3"),
        (treerank.spanning_trees(n=3, edges=[(2, 1), (0, 1)]), "spanning_trees n=3 edges=0-1,1-2"),
        (treerank.unrooted_phylogenies(n=5, binary=True), "unrooted_phylogenies n=5 binary"),
        (treerank.family("Subsets K = 2 n=4"), "subsets n=4 k=2"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_one_spelling_is_written(family, definition):
    assert family.definition == definition
    assert treerank.family(definition) == family == eval(repr(family), {"treerank": treerank})


def test_a_long_definition():
    family = treerank.trees(10**6, leaves=range(0, 10**6, 2))
    assert family.definition == "trees n=1000000 leaves=" + ",".join(map(str, range(0, 10**6, 2)))
    assert repr(treerank.trees(30, degrees=[2] * 30)).endswith(f"[{'2, ' * 20}...])")


@pytest.mark.parametrize(
    ("make", "error", "cause"),
    [
        (lambda: treerank.family("trees n=4 leafs=2"), ValueError, "leaf_count"),
        (lambda: treerank.family("trees n=4\0 leaf_count=2"), ValueError, "NUL"),
        (lambda: treerank.family(b"trees n=4"), TypeError, "must be a str"),
        (lambda: treerank.family("subsets n=2 k=1", names="ab"), TypeError, "of trees"),
        (lambda: treerank.family("trees n=3", names="ab"), ValueError, "2 entries"),
        (lambda: treerank.family("trees n=3", names="aba"), ValueError, "'a' twice"),
        (lambda: treerank.forests(4, leaves=[1]), ValueError, "roots="),
        (lambda: treerank.forests(4, roots=[0, 1]), TypeError, "roots must be an integer"),
        (lambda: treerank.rooted_trees(4, children=[1, 1]), ValueError, "`children` has 2 entries"),
        (lambda: treerank.Family("family_free", 4, None, None, 1), ValueError, "no family"),
    ],
)
def test_bad_definitions(make, error, cause):
    with pytest.raises(error, match=cause):
        make()


def test_a_refusal_says_how_much_memory_would_do():
    family = treerank.set_partitions(400, 250, memory_limit=1000)
    with pytest.raises(MemoryError) as caught:
        family.unrank(10**300)
    roomy = family.with_settings(memory_limit=caught.value.memory_needed)
    assert roomy.unrank(10**300) in family
    with pytest.raises(MemoryError) as caught:
        treerank.trees(10**8 + 1)
    assert caught.value.memory_needed is None
