"""What the package raises and warns of, beside Python's own exceptions."""

from __future__ import annotations

import sys
import warnings
from types import FrameType


class UnclearInput(TypeError, ValueError):
    """Input that may well describe an object, but cannot be read as it stands."""

    __module__ = "treerank"


class NotAnArray(UnclearInput):
    """A collection that is no array, which `in` answers with False and a warning."""

    # If it is a list of edges, the size of the tree that they would make.
    vertices: int | None = None


class InputWarning(UserWarning):
    """Input that was read in one way, but may have been meant in another."""

    __module__ = "treerank"


def warn(message: str) -> None:
    """Issue an `InputWarning` at the line that called the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


def name_row(error: BaseException, row: int) -> None:
    """Blame one row of a batch, as the library does."""
    error.args = (f"row {row}: {error}",)
    vars(error)["row"] = row
