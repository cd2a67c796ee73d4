"""Runs the C programs that `make bench-programs` builds."""

from __future__ import annotations

import re
import subprocess
from pathlib import Path

OUTPUT = Path(__file__).resolve().parents[1] / "target" / "bench"


def run(program: str, *arguments: object, text: str = "") -> str:
    command = [str(OUTPUT / program), *map(str, arguments)]
    return subprocess.run(command, check=True, input=text, stdout=subprocess.PIPE, text=True).stdout


def builds(program: str) -> dict[str, str]:
    """The builds of `timing`, by name. With AVX-512 there is also one without."""
    found = {"the default build": program, "the build without AVX-512": f"avx2/{program}"}
    return {name: path for name, path in found.items() if (OUTPUT / path).exists()}


def race(*arguments: object) -> list[float]:
    """The times and speed-ups that `race` prints, in order."""
    return [float(figure) for figure in re.findall(r"\d+\.\d+", run("race", *arguments))]


def measure(what: str, definition: str) -> dict[str, float]:
    """The figures of one of the measurements in `measure/main.c`, by name."""
    pairs = (pair.split("=") for pair in run("measure", what, text=definition).split())
    return {name: float(value) for name, value in pairs}


def timing(mode: str, *definitions: str, program: str = "timing") -> list[list[float]]:
    """The seconds that `definitions/timing.c` prints for each definition."""
    lines = run(program, mode, *definitions).splitlines()
    return [[float(figure) for figure in line.split()] for line in lines]


def leaf_count(n: int, leaves: int) -> str:
    return f"trees n={n} leaf_count={leaves}"
