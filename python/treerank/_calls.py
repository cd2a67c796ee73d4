"""Long calls into the library: who gets their progress, and how Ctrl-C and exit stop them."""

from __future__ import annotations

import atexit
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextvars import ContextVar
from queue import SimpleQueue
from typing import TypeAlias, TypeVar

from . import _native

Listener: TypeAlias = Callable[[float], object]
_Result = TypeVar("_Result")

_MAX_EXIT_WAIT_SECONDS = 5.0

# A linear pass over fewer entries than this ends within a tenth of a second, cache misses and all.
LONG_PASS = 500_000

# The function that gets the progress of this thread's long calls.
listener: ContextVar[Listener | None] = ContextVar("treerank.progress", default=None)


def _report(fraction: float) -> None:
    if (listen := listener.get()) is None:
        return
    try:
        listen(fraction)
    except StopIteration as error:
        # As in a generator: any loop around the call would take it for the end of its items.
        raise RuntimeError("the progress function raised StopIteration") from error


def linear(entries: int, job: Callable[..., _Result], *arguments: object) -> _Result:
    """Run a job that passes over its entries with no report, in such a way that Ctrl-C works.

    A long one gets a thread of its own, which after Ctrl-C is left to finish. So the job must
    write only to buffers that it keeps alive and that nothing else will read.
    """
    if entries < LONG_PASS or threading.current_thread() is not threading.main_thread():
        return job(*arguments)
    outcome: SimpleQueue[tuple[_Result] | BaseException] = SimpleQueue()

    def run() -> None:
        try:
            outcome.put((job(*arguments),))
        except BaseException as error:  # noqa: BLE001 (the waiting thread raises it)
            outcome.put(error)

    try:
        threading.Thread(target=run, name="treerank", daemon=True).start()
    except RuntimeError:  # The system has no thread to spare, or Python is exiting.
        return job(*arguments)
    if isinstance(result := outcome.get(), BaseException):
        raise result
    return result[0]


def _is_another_thread_reporting() -> bool:
    return any(
        frame.f_code is _report.__code__
        for thread, top in sys._current_frames().items()
        if thread != threading.get_ident()
        for frame, _ in traceback.walk_stack(top)
    )


class _StopReportsAtExit:
    """Ends all reports before the interpreter shuts down.

    Python kills a daemon thread that runs late in its exit, and in the middle of a report that would
    abort the process. But any exit handler may still want reports, so this acts when `atexit` drops
    its handlers, which is after the last has run. A forked child may drop them without running any.
    """

    is_exiting = False

    def note_exit(self) -> None:
        self.is_exiting = True

    def __del__(self) -> None:
        if not self.is_exiting:
            return
        _native.stop_reporting()
        deadline = time.monotonic() + _MAX_EXIT_WAIT_SECONDS
        while _is_another_thread_reporting() and time.monotonic() < deadline:
            time.sleep(0.005)


_native.set_reporter(_report)
atexit.register(_StopReportsAtExit().note_exit)
