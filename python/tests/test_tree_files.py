"""NEXUS and the variants of Newick, which Python reads through the command's reader."""

import gzip
import io

import dendropy
import pandas as pd
import pytest

import treerank
from treerank import InputWarning, read_newick

NAMES = ("Gorilla", "Homo sapiens", "O'Hara", "Pan", "Pongo")
FAMILY = treerank.rooted_phylogenies(5, names=NAMES)
RANKS = [200, 3, 77, 3, 235, 0, 118, 64]
TEXTS = [FAMILY.to_newick(FAMILY[rank]) for rank in RANKS]
THREE = treerank.rooted_phylogenies(3)


def nexus(**options):
    trees = dendropy.TreeList.get(data="".join(TEXTS), schema="newick", rooting="force-rooted")
    return trees.as_string("nexus", **options)


@pytest.mark.parametrize("translate", [False, True])
def test_the_nexus_of_dendropy(translate, tmp_path):
    text = nexus(translate_tree_taxa=translate)
    plain, packed = tmp_path / "run.trees", tmp_path / "run.trees.gz"
    plain.write_text(text)
    packed.write_bytes(gzip.compress(text.encode("utf-16")))
    for file in (text, text.encode(), plain, packed, io.StringIO(text), io.BytesIO(text.encode())):
        rows, names = read_newick(file)
        assert [name.replace("_", " ") for name in names] == list(NAMES)
        assert FAMILY.rank_many(rows).tolist() == RANKS
    assert FAMILY.rank_many(text).tolist() == FAMILY.rank_many(packed).tolist() == RANKS
    with pytest.raises(ValueError, match="8 trees"):
        FAMILY.rank(text)


def test_one_tree_in_nexus():
    text = "#NEXUS\nbegin trees; translate 1 C, 2 A, 3 B; tree t = [&R] ((2,3),1); end;"
    assert THREE.rank(text) == THREE.rank(treerank.from_newick(text)) == 2


@pytest.mark.parametrize(("skip", "first"), [(0, 0), (3, 3), ("3", 3), ("25%", 2), (99, 8)])
def test_a_burn_in_is_left_out(skip, first):
    rows, _ = read_newick(nexus(), NAMES, skip=skip)
    assert rows.shape == (8 - first, 9)
    assert FAMILY.rank_many(rows).tolist() == RANKS[first:]


@pytest.mark.parametrize(
    ("skip", "error"), [(-1, ValueError), ("a", ValueError), (0.25, TypeError)]
)
def test_bad_burn_ins(skip, error):
    with pytest.raises(error, match="skip"):
        read_newick("(a,b);", skip=skip)


@pytest.mark.parametrize(
    "text",
    [
        "Iteration\tPosterior\tpsi\n0\t-9.1\t((A,B),C);\n1\t-9.2\t((A,C),B);\n",
        "ms 3 2 -T\n1 2 3\n\n//\n((1,2),3);\n\n//\n((1,3),2);\n",
        '"((A,B),C);"\n"((A,C),B);"\n',
        "((A #1,B),C);\n((A,C) #1,B);\n",
        "#NEXUS\nbegin trees;\ntree* t=((A,B),C);\ntree u=((A,C),B);\nend;\n",
        pd.DataFrame({"tree": ["((A,B),C);", "((A,C),B);"], "weight": [1, 2]}).to_csv(),
    ],
    ids=["RevBayes", "ms", "quoted", "PAML", "default tree", "pandas"],
)
def test_variants_of_newick(text):
    assert (
        THREE.rank_many(text).tolist() == THREE.rank_many(read_newick(text)[0]).tolist() == [2, 0]
    )


def test_a_table_with_two_columns_of_trees():
    text = "step\tgene\tspecies\n0\t((A,B),C);\t((A,C),B);\n"
    for column, rank in [("gene", 2), ("species", 0), (1, 2), (2, 0)]:
        assert THREE.rank_many(read_newick(text, column=column)[0]).tolist() == [rank]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("(((A)F,B),C);", "F"), ("(((A,B))F,C);", "F"), ("((A:0,1,B:0,2):0,3,C:0,4);", "comma")],
)
def test_a_doubtful_tree_gets_one_warning(text, cause):
    family = treerank.rooted_phylogenies(text.count(",") + 1)
    calls = [
        lambda: family.rank(text),
        lambda: treerank.from_newick(text),
        lambda: family.rank_many([text] * 3),
        lambda: family.rank_many(text * 3),
        lambda: read_newick(text * 3),
    ]
    for call in calls:
        with pytest.warns(InputWarning, match=cause) as caught:
            call()
        assert [warning.filename for warning in caught] == [__file__]


def test_names_settle_which_the_taxa_are():
    assert THREE.rank("(((A)F,B),C);", nodes="ABC") == 2


def test_nexus_that_is_only_partly_read_gets_a_warning():
    taxa = "#NEXUS\nbegin taxa; dimensions ntax=4; taxlabels A B C D; end;\n"
    with pytest.warns(InputWarning, match="4 taxa|\\bD\\b"):
        read_newick(taxa + "begin trees; tree t=((A,B),C); end;")
    with pytest.warns(InputWarning, match="line 3"):
        read_newick("#NEXUS\nbegin trees; tree t=((A,B),C); end;\ntree u=((A,C),B);")


@pytest.mark.parametrize("name", ["run1.trees", "data/run1", "run (1).nex", "C:\\runs\\a.t"])
def test_the_name_of_a_file_is_not_a_tree(name):
    for call in (read_newick, treerank.from_newick, THREE.rank):
        with pytest.raises(ValueError, match=r"pathlib\.Path"):
            call(name)


@pytest.mark.parametrize("text", ["", "[a comment]\n", "#NEXUS\nbegin trees; end;"])
def test_a_file_with_no_tree_gives_no_names(text):
    with pytest.raises(ValueError, match="no tree"):
        read_newick(text)


def test_a_tree_of_one_leaf():
    assert read_newick("run1.trees;")[1] == ("run1.trees",)
    with pytest.warns(InputWarning, match="one vertex"):
        assert read_newick("posterior")[1] == ("posterior",)
