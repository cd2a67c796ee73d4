"""The one way into C: statuses become exceptions, and long calls can be stopped.

cffi releases the GIL for every call. A long call takes it back about ten times a second to report
its progress, and that is when Python runs signal handlers: Ctrl-C raises inside the report, which
cancels the call, and `call` raises the same exception again.
"""

from __future__ import annotations

import atexit
import ctypes
import sys
import threading
import time
import traceback
from collections.abc import Callable
from operator import attrgetter
from typing import Any, TypeAlias

from ._native import ffi, lib
from ._progress import listener

__all__ = ["REPORT", "VERSION", "Pointer", "call", "ffi", "lib", "name_row", "new_handle"]

Pointer: TypeAlias = Any

VERSION: str = ffi.string(lib.treerank_version()).decode()

_EXCEPTIONS: dict[int, type[Exception]] = {
    lib.TREERANK_INVALID_ARGUMENT: ValueError,
    lib.TREERANK_MALFORMED: ValueError,
    lib.TREERANK_NOT_IN_FAMILY: ValueError,
    lib.TREERANK_EMPTY_FAMILY: ValueError,
    lib.TREERANK_RANK_OUT_OF_RANGE: IndexError,
    lib.TREERANK_TOO_LARGE: MemoryError,
    lib.TREERANK_OUT_OF_MEMORY: MemoryError,
}

_EXIT_PATIENCE_SECONDS = 5.0

# Once the interpreter is exiting, the only thread that may still enter C.
_exiting_thread: int | None = None


class _Interruption(threading.local):
    """Called by cffi with the (type, value, traceback) that escaped this thread's report.

    The call runs no bytecode, or a second signal could raise inside it, and cffi would print both
    exceptions and drop them. An exception's `__init__` is a C function that keeps its arguments.
    """

    def __init__(self) -> None:
        self.kept = BaseException()

    __call__ = property(attrgetter("kept.__init__"))


_interruption = _Interruption()


def _leave_if_exiting() -> None:
    if _exiting_thread not in (None, threading.get_ident()):
        raise SystemExit


def _report(_context: Pointer, fraction: float) -> int:
    _leave_if_exiting()
    if (listen := listener.get()) is not None:
        listen(fraction)
    return 0


REPORT = ffi.callback("int32_t(void *, double)", _report, error=1, onerror=_interruption)


def _failure(status: int) -> BaseException:
    kept = _interruption.kept
    if status == lib.TREERANK_CANCELLED and kept.args:
        (_, raised, trace), kept.args = kept.args, ()
        assert isinstance(raised, BaseException)
        return raised.with_traceback(trace)
    message = ffi.string(lib.treerank_last_error()).decode(errors="replace")
    error = _EXCEPTIONS.get(status, RuntimeError)(message)
    vars(error)["status"] = status
    return error


def name_row(error: Exception, row: int) -> None:
    """Blame one row of a batch, as the library does."""
    error.args = (f"row {row}: {error}",)
    vars(error)["row"] = row


def call(function: Callable[..., int], *arguments: object) -> None:
    """Call a C function that returns a status."""
    if _exiting_thread is not None:
        _leave_if_exiting()
    if status := function(*arguments):
        raise _failure(status)


def new_handle(kind: str, constructor: Callable[..., int], *arguments: object) -> Pointer:
    """A family, cursor or sampler that is freed with its last reference."""
    out = ffi.new(f"treerank_{kind} **")
    call(constructor, *arguments, out)
    return ffi.gc(out[0], getattr(lib, f"treerank_{kind}_free"))


def _other_threads_in_c() -> bool:
    return any(
        frame.f_code is call.__code__
        for thread, top in sys._current_frames().items()
        if thread != _exiting_thread
        for frame, _ in traceback.walk_stack(top)
    )


@atexit.register
def _recall_daemon_threads() -> None:
    """Python kills a thread that asks for the GIL late in its exit: mid-report, that would abort."""
    global _exiting_thread
    _exiting_thread = threading.get_ident()
    deadline = time.monotonic() + _EXIT_PATIENCE_SECONDS
    while _other_threads_in_c() and time.monotonic() < deadline:
        time.sleep(0.005)


# Handles can outlive this module at exit, so the code they point to must never be unloaded.
if sys.implementation.name == "cpython":
    ctypes.pythonapi.Py_IncRef(ctypes.py_object((ffi, lib, REPORT)))
