"""The progress of long calls, as a bar or for a function."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

from ._calls import Listener, listener

_BAR_FORMAT = "{l_bar}{bar}| [{elapsed}<{remaining}]"


class _Bar:
    """A tqdm bar that appears with the first report and starts again with each long call."""

    def __init__(self, options: dict[str, Any]) -> None:
        try:
            from tqdm.auto import tqdm
        except ImportError as error:
            raise ImportError("a progress bar needs tqdm: pip install tqdm") from error
        defaults = {"bar_format": _BAR_FORMAT, "miniters": 0}
        self._open = partial(tqdm, **{**defaults, **options, "total": 1.0})
        self._bar: Any = None

    def show(self, fraction: float) -> None:
        if self._bar is None:
            self._bar = self._open()
        elif fraction < self._bar.n:
            self._bar.reset()
        # Set, not added to: a sum of floats could pass the total, which tqdm warns of.
        self._bar.n = fraction
        self._bar.update(0)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


@contextmanager
def progress(report: Listener | None = None, /, **tqdm_options: Any) -> Iterator[None]:
    """Follow the long calls that this thread makes inside a `with` block.

    With no `report`, show a tqdm bar made with `tqdm_options`. Otherwise call `report(fraction)`
    about ten times a second, from 0.0 to 1.0 in each long call. An exception from `report` stops
    the call and comes out of it; the family stays usable. Short calls report nothing.
    """
    with ExitStack() as cleanup:
        if report is None:
            bar = _Bar(tqdm_options)
            cleanup.callback(bar.close)
            report = bar.show
        elif not callable(report):
            raise TypeError(f"report must be a function, not {type(report).__name__}")
        elif tqdm_options:
            raise TypeError("give either a function or options for tqdm, not both")
        cleanup.callback(listener.reset, listener.set(report))
        yield
