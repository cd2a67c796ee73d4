"""The GMP, igraph and Perl examples, against an installed library and the Python model."""

import unittest

import reference
from harness import CC, Installed, refusal, require, run

LARGE = reference.TreesWithLeafCount(40, 15)
SMALL = reference.TreesWithLeafCount(9, 5)


def spaced(numbers):
    return " ".join(map(str, numbers))


class Toolkits(Installed):
    def setUp(self):
        require("pkg-config", "pkg-config", "--version")
        super().setUp()

    def test_gmp(self):
        require("libgmp-dev", "pkg-config", "--exists", "gmp")
        program = self.build(CC, self.example("gmp") / "ranks.c", packages=["gmp"])

        def expected(rank):
            return f"count {LARGE.count}\ntree {spaced(LARGE.unrank(rank))}\nrank {rank}\n"

        self.assertEqual(run(program, LD_LIBRARY_PATH=self.lib), expected(LARGE.count // 3))
        for rank in [0, 1, 255, 256, 2**64, LARGE.count - 1]:
            self.assertEqual(run(program, rank, LD_LIBRARY_PATH=self.lib), expected(rank))
        for rank in [-1, LARGE.count, 2**1000]:
            self.assertIn("range", refusal(program, rank, LD_LIBRARY_PATH=self.lib))

    def test_igraph(self):
        require("libigraph-dev", "pkg-config", "--atleast-version=0.10", "igraph")
        program = self.build(CC, self.example("igraph") / "graphs.c", packages=["igraph"])
        rank, cyclic, verdict, *edges = run(program, LD_LIBRARY_PATH=self.lib).splitlines()
        self.assertEqual(rank, "rank 920196")
        self.assertEqual(cyclic, "with one more edge, the status is 3")
        self.assertIn("to be a tree", verdict)
        expected = [spaced(sorted(edge)) for edge in enumerate(SMALL.unrank(600000))]
        self.assertCountEqual(edges, expected[1:])


class Perl(Installed):
    def setUp(self):
        require("libffi-platypus-perl", "perl", "-MFFI::Platypus", "-e1")
        super().setUp()
        self.source = self.example("perl")

    def one_liner(self, how, code):
        script = f"my $family = TreeFamily->new(9, 5); {code}"
        return how(
            "perl", f"-I{self.source}", "-MTreeFamily", "-e", script, LD_LIBRARY_PATH=self.lib
        )

    def test_example(self):
        *answers, error = run(
            "perl", self.source / "rank.pl", LD_LIBRARY_PATH=self.lib
        ).splitlines()
        small, large = (
            spaced(v + 1 for v in tree) for tree in [SMALL.unrank(600000), LARGE.unrank(10**50)]
        )
        self.assertEqual(answers, ["920196", small, large, str(10**50)])
        self.assertRegex(error, r"^treerank status 4: .*2 leaves")

    def test_first_and_last_ranks(self):
        for rank in [0, SMALL.count - 1]:
            self.assertEqual(
                self.one_liner(run, f"print $family->rank($family->unrank({rank}))"), str(rank)
            )

    def test_bad_input(self):
        for code, message in [
            (f"$family->unrank({SMALL.count})", "treerank status 5"),
            ("$family->unrank(-1)", "is not a rank"),
            ("$family->rank(0, 1, 2)", "treerank status 2"),
            ("$family->rank(0, 1.5, 2, 7, 1, 1, 2, 7, 4)", "is not a whole number"),
            ("$family->rank(0, 2**32 + 1, 2, 7, 1, 1, 2, 7, 4)", "is not a whole number"),
            ("TreeFamily->new(0, 0)", "treerank status 2"),
        ]:
            with self.subTest(code):
                self.assertIn(message, self.one_liner(refusal, code))


if __name__ == "__main__":
    unittest.main()
