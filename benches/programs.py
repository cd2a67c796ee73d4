"""Runs the C programs that `make bench-programs` builds."""

from __future__ import annotations

import re
import subprocess
from pathlib import Path

OUTPUT = Path(__file__).resolve().parents[1] / "target" / "bench"


def run(program: str, *arguments: object) -> str:
    command = [str(OUTPUT / program), *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def race(*arguments: object) -> list[float]:
    """The times and speed-ups that `race` prints, in order."""
    return [float(figure) for figure in re.findall(r"\d+\.\d+", run("race", *arguments))]


def measure(what: str, kind: str, n: int, k: int = 0) -> dict[str, float]:
    pairs = (pair.split("=") for pair in run("measure", what, kind, n, k).split())
    return {name: float(value) for name, value in pairs}
