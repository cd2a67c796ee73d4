"""Times this library beside an earlier commit's, in every family, and checks that they agree.

    against.py LOOPS LIBRARY EARLIER_LIBRARY [SIZE or PART OF A FAMILY'S NAME]...

The two take turns on the same members, and the best turn of each counts.
"""

from __future__ import annotations

import ctypes
import random
import statistics
import sys
from collections import Counter
from collections.abc import Iterator
from ctypes import byref, c_size_t, c_uint64, c_void_p

from table import at_least, duration, hardware, heading, row, times

SIZES = (5, 16, 28, 100, 1000)
CALLS = ("rank", "unrank", "rank_many", "unrank_many", "cursor_next", "sampler_next")
TURNS = 7
STARTS = 8
# A turn of the slower library takes about so many seconds, or one row if that is longer.
TURN_SECONDS = 1e-3
# Enough members that no branch predictor learns them.
MAX_ROWS = 4096
# Nothing may take more than a tenth longer than it did.
MIN_SPEED_UP = 1 / 1.1
# These calls must be twice as fast as in release 1.1, up to 28 vertices.
DOUBLED = {
    "degrees": ("rank", "unrank", "cursor_next"),
    "degree_multiset": ("rank", "unrank", "cursor_next"),
    "max_degree": ("rank", "unrank", "cursor_next"),
    "binary": ("rank",),
}


class Job(ctypes.Structure):
    _fields_ = [(name, c_void_p) for name in ("handle", "objects", "ranks")] + [
        (name, c_size_t) for name in ("length", "size", "rows")
    ]


def definitions(library: ctypes.CDLL, n: int) -> Iterator[tuple[str, str]]:
    """A title and a definition for each row of the table, alone and with each further key."""
    table = ctypes.create_string_buffer(1 << 16)
    library.treerank_families(table, c_size_t(len(table)), None)
    for line in table.value.decode().splitlines():
        name, _, spelt, *_ = line.split("\t")
        keys = [word.split(":") for word in spelt.split()[1:]]
        stem = [key for key in keys if key[2] == "required" or key[0] == "roots"]
        for more in [[], *([key] for key in keys if key not in stem)]:
            chosen = stem + more
            roots = 2 if name == "forests" else 1
            words = (key + value(key, form, n, roots, name == "trees") for key, form, _ in chosen)
            yield " ".join([name, *(key for key, *_ in more)]), " ".join([name, f"n={n}", *words])


def value(key: str, form: str, n: int, roots: int, is_unrooted: bool) -> str:
    """What a random tree has for this key."""
    rng = random.Random(n)
    uses = Counter(rng.randrange(n) for _ in range(n - roots - is_unrooted))
    leaves = [vertex for vertex in range(n) if vertex not in uses]
    width = round(n**0.5)
    grid = [f"{v}-{v + 1}" for v in range(n - 1)] + [f"{v}-{v + width}" for v in range(n - width)]
    degrees = ",".join(str(uses[vertex] + is_unrooted) for vertex in range(n))
    clades = (",".join(map(str, range(n)[first : first + 5])) for first in range(0, n, 5))
    number = roots if key == "roots" else 4 if key.startswith("max_") else len(leaves)
    return {
        "number": f"={number}",
        "vertices": "=" + ",".join(map(str, leaves)),
        "per_vertex": f"={degrees}",
        "multiset": f"={degrees}",
        "edges": "=" + ",".join(grid),
        "phylogeny": "=((" + "),(".join(clades) + "))",
        "flag": "",
    }[form]


def open_family(library: ctypes.CDLL, definition: str) -> c_void_p | None:
    """The family, if the library has it. Release 1.0 had constructors and no definitions."""
    family = c_void_p()
    if hasattr(library, "treerank_family_open"):
        library.treerank_family_open(definition.encode(), byref(family))
        return family or None
    name, size, *words = definition.split()
    key, _, text = words[0].partition("=") if words else ("", "", "")
    constructor = f"treerank_{name}" + (f"_with_{key}" if key not in ("", "k") else "")
    if not hasattr(library, constructor):
        return None
    numbers = [int(number) for number in text.split(",") if number]
    array = (ctypes.c_int32 * len(numbers))(*numbers)
    lists: dict[str, list[object]] = {
        "leaves": [array, c_size_t(len(numbers))],
        "degrees": [array],
        "degree_multiset": [array],
    }
    arguments = lists.get(key, list(map(c_size_t, numbers)))
    getattr(library, constructor)(c_size_t(int(size[2:])), *arguments, byref(family))
    return family or None


class Contender:
    """One library's family, with buffers of its own."""

    def __init__(self, loops: ctypes.CDLL, library: ctypes.CDLL, family: c_void_p) -> None:
        self.loops, self.library, self.family = loops, library, family
        size = c_size_t()
        library.treerank_length.restype = c_size_t
        library.treerank_rank_size(family, byref(size))
        self.length, self.size = library.treerank_length(family), size.value
        self.members = ctypes.create_string_buffer(4 * self.length * MAX_ROWS)
        self.written = ctypes.create_string_buffer(4 * self.length * MAX_ROWS)
        self.ranks = ctypes.create_string_buffer(self.size * MAX_ROWS)

    def time(self, call: str, rows: int, start: int = 0) -> float:
        """The seconds for a row, or -1 if the call is refused. A listing begins at member `start`."""
        handle, size = c_void_p(), c_size_t(self.size)
        if call == "cursor_next":
            first = byref(self.ranks, start * self.size)
            self.library.treerank_cursor_new(self.family, first, None, size, byref(handle))
        elif call == "sampler_next":
            self.library.treerank_sampler_new(self.family, c_uint64(1), c_uint64(0), byref(handle))
        objects = self.members if call.startswith("rank") else self.written
        buffers = map(ctypes.addressof, (objects, self.ranks))
        job = Job(handle or self.family, *buffers, self.length, self.size, rows)
        loop = getattr(self.loops, f"time_{call}")
        loop.restype = ctypes.c_double
        seconds: float = loop(getattr(self.library, f"treerank_{call}"), byref(job))
        if handle:
            getattr(self.library, f"treerank_{call.split('_')[0]}_free")(handle)
        return seconds


def race(contenders: list[Contender]) -> dict[str, list[float]] | None:
    """Each contender's time for each call, unless the family is past ranking."""
    ours = contenders[0]

    def deal(rows: int) -> None:
        ours.time("sampler_next", rows)
        for contender in contenders:
            ctypes.memmove(contender.members, ours.written, 4 * ours.length * rows)

    deal(1)
    if any(contender.time("rank", 1) < 0 for contender in contenders):
        return None
    slowest = max(contender.time("unrank", 1) for contender in contenders)
    rows = max(1, min(MAX_ROWS, int(4 * TURN_SECONDS / slowest)))
    deal(rows)
    turns = TURNS if slowest < 10 * TURN_SECONDS else 2

    def best(call: str, count: int, start: int = 0) -> list[float]:
        taken = [[one.time(call, count, start) for one in contenders] for _ in range(turns)]
        return [min(seconds) for seconds in zip(*taken, strict=True)]

    found = {}
    for call in CALLS:
        if call == "cursor_next":
            # The speed of a listing depends on where it starts.
            count = min(MAX_ROWS, 65_536 // ours.length)
            parts = [best(call, count, start) for start in range(min(STARTS, rows))]
            found[call] = [statistics.mean(seconds) for seconds in zip(*parts, strict=True)]
        else:
            found[call] = best(call, rows)
        assert min(found[call]) > 0, f"{call} failed"
        assert all(one.ranks.raw == ours.ranks.raw for one in contenders), "the ranks differ"
    return found


def cell(seconds: list[float], target: float | None) -> str:
    if len(seconds) == 1:
        return duration(seconds[0])
    ratio = seconds[1] / seconds[0]
    if target is not None:
        return f"{duration(seconds[0])} {at_least(ratio, target)}"
    return f"{duration(seconds[0])} {times(ratio)}{'' if ratio >= MIN_SPEED_UP else ' SLOWER'}"


def main(loops_path: str, ours_path: str, earlier_path: str, *wanted: str) -> None:
    loops, ours, earlier = map(ctypes.CDLL, (loops_path, ours_path, earlier_path))
    earlier.treerank_version.restype = ctypes.c_char_p
    version = earlier.treerank_version().decode()
    names = [word for word in wanted if not word.isdigit()] or [""]
    print(hardware())
    for n in [int(word) for word in wanted if word.isdigit()] or SIZES:
        columns = "rank", "unrank", "rank_many", "unrank_many", "list", "sample"
        heading(f"n = {n:,}: time for each object, and speed-up over {version}", *columns)
        for title, definition in definitions(ours, n):
            if not any(name in title for name in names):
                continue
            opened = ((library, open_family(library, definition)) for library in (ours, earlier))
            contenders = [Contender(loops, library, family) for library, family in opened if family]
            found = race(contenders)
            doubled = DOUBLED.get(title.split()[-1], ()) if version == "1.1.0" and n <= 28 else ()
            if found is None:
                row(title, "too large to rank")
            else:
                row(title, *(cell(found[c], 2 if c in doubled else None) for c in CALLS))
            for contender in contenders:
                contender.library.treerank_family_free(contender.family)


if __name__ == "__main__":
    main(*sys.argv[1:])
