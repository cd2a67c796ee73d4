"""pip installs the package into clean environments. `make test-python-install` runs this."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).parents[2]

USE = """
import importlib.metadata, importlib.util, sys, treerank
assert treerank.__version__ == importlib.metadata.version("treerank")
assert treerank.__file__.startswith(sys.prefix), treerank.__file__
family = treerank.trees(9, leaf_count=5)
print(family.rank([None, 0, 1, 6, 0, 0, 1, 6, 3]), family.sample(3, seed=1).shape)
phylogenies = treerank.family("rooted_phylogenies n=5 binary", names="ABCDE")
print(phylogenies.rank("((A,C),((B,D),E));"), phylogenies.shape)
for package, use in [
    ("networkx", lambda: treerank.to_networkx([-1])),
    ("igraph", lambda: treerank.to_igraph([-1])),
    ("tqdm", lambda: treerank.progress().__enter__()),
]:
    assert importlib.util.find_spec(package) is None, package
    try:
        use()
    except ImportError as error:
        print(str(error).partition(": ")[2])
"""

EXPECTED = "920196 (3, 9)\n13 rooted_phylogeny\npip install networkx\npip install igraph\npip install tqdm\n"

TYPED_USE = """
import treerank
family = treerank.trees(9, leaves={2, 4, 5, 7, 8})
rank: int = family.rank([None, 0, 1, 6, 0, 0, 1, 6, 3]) + family.rank(family[0])
shard: treerank.Range = family.shard(3, 64)[1:]
ranks = family.rank_many(family.unrank_many(family.rank_many(family.sample(3))))
text: str = treerank.rooted_phylogenies(3, names="abc").to_newick("(a,b,c);")
edges = treerank.spanning_trees([("a", "b")]).to_edges([-1, 0])
wrong: str = family.count  # type: ignore[assignment]
treerank.trees(9, leafs=2)  # type: ignore[call-arg]
treerank.subsets(9, "2")  # type: ignore[arg-type]
treerank.shrubs(9)  # type: ignore[attr-defined]
"""


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module", autouse=True)
def the_source_tree_stays_as_it_is():
    assert shutil.which("git"), "these tests need git: install the package git"

    def state():
        status = ["git", "status", "--porcelain", "--ignored", "--", ".", ":!target"]
        return run(*status, cwd=REPOSITORY), run("git", "diff", cwd=REPOSITORY)

    before = state()
    yield
    assert state() == before


def wheel_from_the_sdist(directory):
    run(sys.executable, "-m", "build", "--outdir", directory, cwd=REPOSITORY)
    (wheel,) = directory.glob("*.whl")
    assert sys.platform != "linux" or re.search(r"-(many|musl)linux_", wheel.name), wheel.name
    assert "-cp310-abi3-" in wheel.name, wheel.name
    return wheel


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_pip_installs_from(source, tmp_path):
    from_git = f"git+{REPOSITORY.as_uri()}"
    requirement = from_git if source == "git" else wheel_from_the_sdist(tmp_path / "dist")
    run(sys.executable, "-m", "venv", "clean", cwd=tmp_path)
    python = tmp_path / "clean/bin/python"
    # Without the tools of the environment that runs this test, such as its maturin.
    tools = Path(sys.executable).parent
    path = os.pathsep.join(entry for entry in os.get_exec_path() if Path(entry) != tools)
    run("env", f"PATH={path}", python, "-m", "pip", "install", requirement, cwd=tmp_path)

    assert run(python, "-c", USE, cwd=tmp_path) == EXPECTED
    mypy = [sys.executable, "-m", "mypy", "--strict", "--python-executable", python]
    assert "Success" in run(*mypy, "--config-file=", "-c", TYPED_USE, cwd=tmp_path)
