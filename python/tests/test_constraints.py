"""Phylogenies under a constraint, against DendroPy's clades and splits."""

import pickle

import dendropy
import pytest
import tskit

import treerank

P = [5, 6, 5, 6, 7, 8, 7, 8, -1]
CONSTRAINT = "(Pongo,(Homo,Pan,Gorilla),Macaca,Aotus);"


@pytest.mark.parametrize("rooting", ["rooted", "unrooted"])
@pytest.mark.parametrize("binary", [False, True])
def test_the_members_are_those_with_every_split(rooting, binary):
    make, taxa = getattr(treerank, f"{rooting}_phylogenies"), dendropy.TaxonNamespace()

    def splits(text):
        options = {"schema": "newick", "taxon_namespace": taxa, "rooting": f"force-{rooting}"}
        return {
            it.split_bitmask for it in dendropy.Tree.get(data=text, **options).encode_bipartitions()
        }

    family, required = make(6, binary=binary, constraint=CONSTRAINT), splits(CONSTRAINT)
    assert family.names == ("Aotus", "Gorilla", "Homo", "Macaca", "Pan", "Pongo")
    whole = make(6, binary=binary, names=family.names)
    texts = [whole.to_newick(parents) for parents in whole]
    members = [text for text in texts if required <= splits(text)]
    assert [text for text in texts if text in family] == members
    assert sorted(family.rank_many(members)) == list(range(family.count))


def test_a_constraint_is_a_tree_or_its_newick():
    family = treerank.family("rooted_phylogenies n=5 binary constraint=(0,(1,3,4),2)")
    assert (family.count, family.rank(P)) == (9, 2)
    for constraint in (
        "(2,(4,3,1),0)",
        "((1:.1,3:.1,4:.1):2.5,0,2);\n",
        [5, 6, 5, 6, 6, -1, 5, -1, -1],
    ):
        assert treerank.rooted_phylogenies(5, binary=True, constraint=constraint) == family
    named = treerank.rooted_phylogenies(5, binary=True, constraint="(e,(d,b,a),c);", names="edcba")
    assert named.definition == family.definition
    assert pickle.loads(pickle.dumps(named)) == eval(repr(named), {"treerank": treerank}) == named
    assert treerank.rooted_phylogenies(4, constraint=tskit.Tree.generate_star(4)).count == 26
    assert treerank.rooted_phylogenies(3, constraint="(1,(2,3));").names == ("1", "2", "3")


def test_a_tree_that_lacks_a_clade_is_refused_by_name():
    family = treerank.rooted_phylogenies(6, constraint=CONSTRAINT)
    with pytest.raises(ValueError, match="Homo|Pan|Gorilla") as caught:
        family.rank("((Pongo,Homo),(Pan,Gorilla),Macaca,Aotus);")
    assert caught.value.status == 4


@pytest.mark.parametrize(
    ("constraint", "names", "cause"),
    [
        ("(0,(1,3),4);", None, "constraint: .*2"),
        ("(0,(1,3),4,5);", None, "constraint: .*5"),
        ("(a,(b,c),d,d);", None, "constraint: .*d"),
        ("(a,(b,c),e);", "abcde", "constraint: .*d"),
        ("(a,(b,c),e);", None, "constraint: .*4 leaves; this family has 5"),
    ],
)
def test_bad_constraints(constraint, names, cause):
    with pytest.raises(ValueError, match=cause):
        treerank.rooted_phylogenies(5, constraint=constraint, names=names)
