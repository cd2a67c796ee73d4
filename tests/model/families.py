"""Every family by its definition, as plain, slow Python: the model that the library must equal.

It takes well-formed definitions of families that have members, and members of them.
brute_force.py checks it.
"""

from __future__ import annotations

from constrained import Resolutions
from ordered import OrderedTrees
from phylogenies import RootedPhylogenies, UnrootedPhylogenies
from reference import Arrangements, Permutations, SetPartitions, Subsets
from shapes import AllForests, Forests, Trees
from spanning import SpanningTrees
from unlabelled import UnlabelledRooted, UnlabelledUnrooted, open_unlabelled
from words import AllWords, BoundedWords, Words, WordsLacking, WordsWithMultiset, WordsWithout

Model = (
    Trees
    | AllForests
    | Forests
    | SpanningTrees
    | RootedPhylogenies
    | UnrootedPhylogenies
    | Resolutions
    | Subsets
    | Permutations
    | SetPartitions
    | UnlabelledRooted
    | UnlabelledUnrooted
    | OrderedTrees
)


def open_family(definition: str) -> Model:
    name, *words = definition.split()
    given = dict(word.partition("=")[::2] for word in words)
    n = int(given.pop("n"))
    if name.startswith("unlabelled"):
        return open_unlabelled(name, n, given)
    if name == "ordered_trees":
        key, text = next(iter(given.items()), (None, ""))
        return OrderedTrees(n, key, _values(text))
    if n == 1 and name in ("trees", "unrooted_phylogenies"):
        return AllForests(1)
    if name == "spanning_trees":
        ends = [int(end) for pair in given["edges"].split(",") if pair for end in pair.split("-")]
        return SpanningTrees(n, list(zip(ends[::2], ends[1::2])))
    if "constraint" in given:
        return Resolutions(n, name.startswith("rooted"), "binary" in given, given["constraint"])
    if name.endswith("phylogenies"):
        return (RootedPhylogenies if name.startswith("rooted") else UnrootedPhylogenies)(
            n, "binary" in given
        )
    if name == "forests" and not given:
        return AllForests(n)
    if name in ("subsets", "set_partitions"):
        return (Subsets if name == "subsets" else SetPartitions)(n, int(given["k"]))
    if name == "permutations":
        return Permutations(n)
    if name == "trees":
        return Trees(_words(n, n - 2, given, 1))
    roots = 1 if name == "rooted_trees" else int(given.pop("roots"))
    return Forests(n, roots, _words(n, n - roots, given, 0))


def _values(text: str) -> list[int]:
    runs = [item.partition("^") for item in text.split(",") if item]
    return [int(value) for value, _, times in runs for _ in range(int(times or 1))]


def _words(n: int, length: int, given: dict[str, str], less: int) -> Words:
    """A vertex occurs in the word `less` times fewer than its degree, or its number of children."""
    if not given:
        return AllWords(n, length)
    [(key, text)] = given.items()
    values = _values(text)
    times = [value - less for value in values]
    if key == "leaf_count":
        return WordsLacking(n, length, values[0])
    if key == "leaves":
        return WordsWithout(n, length, values)
    if key.startswith("max_"):
        return BoundedWords(n, length, times[0])
    return WordsWithMultiset(times) if key.endswith("multiset") else Arrangements(times)
