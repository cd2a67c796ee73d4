"""When the system refuses memory, a call raises MemoryError and the interpreter lives on."""

import sys

import pytest
from support import run_python

SCRIPT = """
import resource, numpy as np, treerank

def address_space():
    return int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()

n = 100_000
path = np.arange(-1, n - 1, dtype=np.int32)
text = "(" * (n - 1) + "0," + "),".join(map(str, range(1, n))) + ");"
calls = {
    "tables": lambda: treerank.set_partitions(700, 440).unrank(10**700),
    "count": lambda: treerank.to_decimal(treerank.subsets(10**6, 5 * 10**5).count),
    "sample": lambda: treerank.trees(n).sample(seed=1),
    "cursor": lambda: next(iter(treerank.trees(n))),
    "keys": lambda: treerank.trees(n, leaves=path[1:-5]).definition,
    "canonical": lambda: treerank.trees(n).canonical(path),
    "conversion": lambda: treerank.to_prufer(path),
    "from_newick": lambda: treerank.from_newick(text),
    "read_newick": lambda: treerank.read_newick(text)[0],
    "to_newick": lambda: treerank.to_newick(path, shape="unrooted_tree"),
}
call, refusals = calls[NAME], 0
treerank.trees(9).rank(treerank.trees(9)[5])
limits = resource.getrlimit(resource.RLIMIT_AS)
while True:
    resource.setrlimit(resource.RLIMIT_AS, (address_space() + int(3e4 * (1.6**refusals - 1)), limits[1]))
    try:
        answer = call()
        break
    except MemoryError:
        refusals += 1
    finally:
        resource.setrlimit(resource.RLIMIT_AS, limits)
print(refusals > 0, np.array_equal(answer, call()))
"""

NAMES = "tables count sample cursor keys canonical conversion from_newick read_newick to_newick"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces RLIMIT_AS")
@pytest.mark.parametrize("name", NAMES.split())
def test_a_call_fails_cleanly_until_it_has_room(name, monkeypatch):
    # Large blocks then go back to the system when they are freed, and leave no room to spare.
    monkeypatch.setenv("MALLOC_MMAP_THRESHOLD_", "16384")
    monkeypatch.setenv("MALLOC_TRIM_THRESHOLD_", "16384")
    assert run_python("-c", SCRIPT.replace("NAME", repr(name))) == "True True\n"
