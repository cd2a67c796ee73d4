"""Phylogenies as Newick text and tskit trees, against tskit and DendroPy."""

import pickle

import dendropy
import numpy as np
import pytest
import tskit

import treerank

P, P_RANK = "(((0,2),4),(1,3));", 12
APES = ["Pongo", "Homo sapiens", "Pan (troglodytes)", "O'Gorilla", "Hylobâtes"]


@pytest.mark.parametrize("n", [2, 3, 4, 5, 6])
def test_the_trees_of_tskit_give_every_rank_once(n):
    family, binary = treerank.rooted_phylogenies(n), treerank.rooted_phylogenies(n, binary=True)
    trees = list(tskit.all_trees(n))
    assert sorted(map(family.rank, trees)) == list(range(family.count))
    forks = [tree for tree in trees if max(tree.num_children_array) == 2]
    assert [tree for tree in trees if tree in binary] == forks
    assert sorted(binary.rank_many(forks)) == list(range(binary.count))
    assert set(treerank.unrooted_phylogenies(n).rank_many(trees)) == set(
        range(treerank.unrooted_phylogenies(n).count)
    )
    for tree in trees[::7]:
        assert family.rank(
            tree.as_newick(node_labels={v: str(v) for v in range(n)})
        ) == family.rank(tree)


def test_the_newick_of_tskit_needs_its_names_in_order():
    tree, family = tskit.Tree.generate_comb(11), treerank.rooted_phylogenies(11)
    names = [f"n{v}" for v in tree.tree_sequence.samples()]
    assert family.rank(tree) == family.rank(tree.as_newick(), nodes=names)
    assert family.rank(tree) != family.rank(tree.as_newick())


def test_the_trees_along_a_sequence():
    """Samples that are not the first nodes, a node with one child, and a branch with no sample."""
    tables = tskit.TableCollection(2)
    for time, is_sample in [(3, 0), (0, 1), (0, 1), (0, 1), (1, 0), (2, 0), (0, 0)]:
        tables.nodes.add_row(flags=is_sample, time=time)
    for left, right, parent, child in [
        (0, 2, 4, 1),
        (0, 1, 4, 2),
        (1, 2, 4, 3),
        (0, 2, 5, 4),
        (0, 2, 0, 5),
        (0, 1, 0, 3),
        (1, 2, 0, 2),
        (0, 2, 0, 6),
    ]:
        tables.edges.add_row(left, right, parent, child)
    tables.sort()
    sequence, family = tables.tree_sequence(), treerank.rooted_phylogenies(3)
    expected = [family.rank("((a,b),c);"), family.rank("((a,c),b);")]
    assert family.rank_many(sequence.trees()).tolist() == expected
    assert family.rank(sequence.first(), nodes=[1, 3, 2]) == expected[1]
    assert treerank.to_newick(sequence.first(), "abc") == "((a,b),c);"
    with pytest.raises(TypeError, match=r"\.trees\(\)"):
        family.rank_many(sequence)
    with pytest.raises(ValueError, match="3 leaves; this family has 4"):
        treerank.rooted_phylogenies(4).rank(sequence.first())


@pytest.mark.parametrize("rooting", ["rooted", "unrooted"])
def test_dendropy_reads_what_is_written_and_writes_what_is_read(rooting):
    family = getattr(treerank, f"{rooting}_phylogenies")(5, names=APES)
    taxa, splits = dendropy.TaxonNamespace(), set()
    for rank, parents in enumerate(family):
        text = family.to_newick(parents)
        tree = dendropy.Tree.get(
            data=text, schema="newick", taxon_namespace=taxa, rooting=f"force-{rooting}"
        )
        splits.add(frozenset(split.split_bitmask for split in tree.encode_bipartitions()))
        tree.ladderize()
        assert family.rank(tree.as_string("newick")) == rank
    assert len(splits) == family.count and {taxon.label for taxon in taxa} == set(APES)
    with pytest.raises(treerank.UnclearInput, match="as_string"):
        family.rank(tree)


def test_names_are_sorted_unless_given():
    family = treerank.rooted_phylogenies(5, binary=True)
    for text in (P, "(((8,10),12),(9,11))", "\ufeff(((a:1,C:2e-3)0.9,e[note]),\n(B,'d'));"):
        assert family.rank(text) == family.rank(treerank.from_newick(text)) == P_RANK
    assert family.rank("(((e,c),a),(d,b));", nodes="edcba") == P_RANK
    assert family.to_newick(family[P_RANK]) == treerank.to_newick(family[P_RANK]) == P


def test_many_trees_share_the_names_of_the_first():
    texts = ["((b,c),a);", "(a,b,c);", "(c,(a,b));"]
    family = treerank.rooted_phylogenies(3)
    rows, names = treerank.read_newick("\n".join(texts) + "\n[the end]\n")
    assert names == ("a", "b", "c") and rows.shape == (3, 5)
    for batch in (rows, texts, iter(texts), np.array(texts), "".join(texts)):
        assert family.rank_many(batch).tolist() == [1, 3, 2]
    assert family.rank_many("".join(texts), nodes="cba").tolist() == [2, 3, 1]
    assert treerank.read_newick("", "abc")[0].shape == (0, 5)
    for batch in ([*texts, "(a,b,x);"], "".join(texts) + "(a,b,x);"):
        with pytest.raises(ValueError, match="row 3: .*x") as caught:
            family.rank_many(batch)
        assert caught.value.row == 3
    with pytest.raises(ValueError, match="row 2: line 2, column 14"):
        treerank.read_newick("(é,b,c);\n(é,b,c);(é,b,x);")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("((a,b),c", "line 1, column"),
        ("((a,b),a);", "a"),
        ("((a,b),c,d);", "4 leaves; this family has 3"),
        ("((a,b),c);((a,b),c);", "line 1, column 11"),
        ("((a,b),\0c);", "NUL"),
        ("((A,(B)#H1),(#H1,C));", "network"),
    ],
)
def test_bad_text(text, cause):
    family = treerank.rooted_phylogenies(3)
    with pytest.raises(ValueError, match=cause):
        family.rank(text)
    assert text not in family


def test_newick_in_which_every_vertex_has_a_name():
    text, parents = "((a)b,d)c;", [1, 2, -1, 2]
    assert treerank.from_newick(text, shape="rooted_forest").tolist() == parents
    assert treerank.to_newick(parents, "abcd", shape="rooted_forest") == text
    for family in (treerank.trees(4), treerank.rooted_trees(4)):
        assert family.rank(text) == family.rank(parents)
    with pytest.raises(ValueError, match="one of the shapes"):
        treerank.from_newick(text, shape="subset")


def test_a_family_keeps_its_names():
    family = treerank.unrooted_phylogenies(5, names=APES)
    for same in (
        pickle.loads(pickle.dumps(family)),
        family.with_settings(threads=2),
        eval(repr(family), {"treerank": treerank}),
    ):
        assert (same, same.names) == (family, tuple(APES))
    assert family != treerank.unrooted_phylogenies(5)
    with pytest.raises(TypeError, match="to_newick"):
        family.to_networkx(family[0])


def test_a_deep_caterpillar():
    n = 300_000
    text = "(" * (n - 1) + "0," + "),".join(map(str, range(1, n))) + ");"
    rows, names = treerank.read_newick(text)
    assert treerank.to_newick(rows[0], names) == text
    assert names == tuple(map(str, range(n)))
