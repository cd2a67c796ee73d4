"""Progress, cancelling and Ctrl-C."""

import io
import os
import queue
import signal
import sys
import threading
from itertools import count, islice

import numpy as np
import pytest
from support import paper_family

import treerank
from treerank._calls import linear

RANK = 10**2000


class Stop(Exception):
    pass


def stop(*_):
    raise Stop


def slow_family():
    """Its first unrank reports progress."""
    return treerank.set_partitions(2000, 1260)


def very_long_call():
    """Far more work than a test waits for, however fast one row is."""
    treerank.trees(20_000, leaf_count=7358).unrank_many([RANK] * 100)


def test_progress_runs_from_0_to_1_on_the_calling_thread():
    reports = []
    with treerank.progress(lambda fraction: reports.append((fraction, threading.get_ident()))):
        paper_family().unrank(5)
        assert reports == []
        slow_family().with_settings(threads=2).unrank(RANK)
    slow_family().unrank(RANK)
    fractions, threads = zip(*reports, strict=True)
    assert (fractions[0], fractions[-1]) == (0, 1)
    assert list(fractions) == sorted(fractions)
    assert set(threads) == {threading.get_ident()}


@pytest.mark.parametrize("at", [0, 1])
def test_an_exception_from_the_first_or_last_report_comes_out(at):
    family = slow_family()
    with treerank.progress(lambda fraction: fraction == at and stop()), pytest.raises(Stop):
        family.unrank(RANK)
    assert np.array_equal(family.unrank(RANK), slow_family().unrank(RANK))


LONG_WAYS_IN = {
    "batches": lambda: list(islice(treerank.trees(1000, leaf_count=368).batches(3000), 1)),
    "iteration": lambda: list(treerank.set_partitions(2000, 1260)[RANK : RANK + 2]),
    "sampler": lambda: list(islice(treerank.trees(10**6).sampler(1), 1)),
    "in": lambda: [0] * 740 + [*range(1260)] in treerank.set_partitions(2000, 1260)[:5],
    "index": lambda: treerank.permutations(10**5)[-1],
    "slice": lambda: treerank.permutations(10**5)[:-1],
    "rank_many": lambda: slow_family().rank_many([[0] * 740 + [*range(1260)]]),
    "unrank_many": lambda: slow_family().unrank_many([RANK]),
    "map": lambda: list(map(slow_family().unrank, [RANK])),
    "to_decimal": lambda: treerank.to_decimal(1 << 10**7),
    "from_decimal": lambda: treerank.from_decimal("7" * 10**6),
}


@pytest.mark.parametrize("call", LONG_WAYS_IN.values(), ids=LONG_WAYS_IN)
@pytest.mark.parametrize("kind", [StopIteration, ValueError, IndexError, TypeError])
def test_no_exception_from_a_report_is_taken_for_an_answer(call, kind):
    raised, reports = kind("from the report"), count()

    def report(_fraction):
        if next(reports) == 0:
            raise raised

    expected = RuntimeError if kind is StopIteration else kind
    with treerank.progress(report), pytest.raises(expected) as caught:
        call()
    assert raised in (caught.value, caught.value.__cause__)
    assert (raised.args, vars(raised)) == (("from the report",), {})


def test_ctrl_c_does_not_wait_for_a_long_pass_that_makes_no_report():
    started, released = threading.Event(), threading.Event()

    def job():
        started.set()
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        released.wait()

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            linear(10**7, job)
    finally:
        released.set()
        signal.signal(signal.SIGINT, handler)
    assert started.is_set()


def test_a_long_pass_gives_its_result_and_its_error():
    path = np.arange(-1, 10**6 - 1)
    assert np.array_equal(treerank.to_prufer(path), np.arange(1, 10**6 - 1))
    path[5] = 10**7
    with pytest.raises(ValueError, match="10000000"):
        treerank.to_prufer(path)


def test_ctrl_c_stops_a_call_that_has_released_the_gil(capfd):
    reports = queue.SimpleQueue()

    def press_ctrl_c():
        if reports.get() is not None:
            os.kill(os.getpid(), signal.SIGINT)

    user = threading.Thread(target=press_ctrl_c)
    user.start()
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    interval = sys.getswitchinterval()
    # Python now takes the GIL from no thread, so the other one runs only if the call releases it.
    sys.setswitchinterval(1000)
    try:
        with pytest.raises(KeyboardInterrupt), treerank.progress(reports.put):
            very_long_call()
    finally:
        sys.setswitchinterval(interval)
        reports.put(None)
        user.join()
        signal.signal(signal.SIGINT, handler)
    assert capfd.readouterr() == ("", "")


def test_two_signals_at_once_print_nothing(capfd):
    signals = [signal.SIGUSR1, signal.SIGUSR2]

    def raise_both(_fraction):
        signal.pthread_sigmask(signal.SIG_BLOCK, signals)
        for number in signals:
            signal.pthread_kill(threading.get_ident(), number)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, signals)

    previous = [signal.signal(number, signal.default_int_handler) for number in signals]
    try:
        with pytest.raises(KeyboardInterrupt), treerank.progress(raise_both):
            try:
                very_long_call()
            finally:
                signal.pthread_sigmask(signal.SIG_BLOCK, [])  # Runs any handler still due.
    finally:
        for number, handler in zip(signals, previous, strict=True):
            signal.signal(number, handler)
    assert capfd.readouterr() == ("", "")


def test_an_interrupted_cursor_keeps_its_place():
    family = treerank.trees(16, leaf_count=6)
    cursor = family.cursor(1000)
    cursor.take(10)
    with treerank.progress(lambda fraction: fraction > 0 and stop()), pytest.raises(Stop):
        cursor.take(2_000_000)
    assert cursor.rank == 1010
    assert np.array_equal(cursor.take(3), family.unrank_many([1010, 1011, 1012]))


@pytest.mark.parametrize("kind", ["cursor", "sampler"])
def test_a_stream_refuses_to_be_entered_from_its_own_report(kind):
    stream = getattr(treerank.trees(1000, leaf_count=368), kind)()
    with treerank.progress(lambda _: stream.take(1)), pytest.raises(ValueError, match="running"):
        stream.take(20_000)
    assert stream.take(2).shape == (2, 1000)


def test_a_report_may_use_the_family_that_it_reports_on():
    family, answers = slow_family(), []

    def report(_fraction):
        assert [0] not in family
        answers.append(family.unrank(RANK).tolist())

    with treerank.progress(report):
        expected = family.unrank(RANK).tolist()
    assert answers and all(answer == expected for answer in answers)


def test_the_tqdm_bar_shows_only_for_long_calls():
    screen = io.StringIO()
    with treerank.progress(file=screen):
        paper_family().unrank(5)
    assert screen.getvalue() == ""
    with treerank.progress(file=screen, desc="unranking", mininterval=0):
        slow_family().unrank(RANK)
        slow_family().unrank(RANK)
    assert screen.getvalue().count("unranking:   0%") >= 2
    assert "unranking: 100%" in screen.getvalue().split("\r")[-1]


def test_bad_progress_arguments():
    with pytest.raises(TypeError, match="must be a function"), treerank.progress(True):
        pass
    with pytest.raises(TypeError, match="not both"), treerank.progress(print, desc="x"):
        pass


def test_long_lists_are_converted_in_pieces():
    family, ranks = paper_family(), list(range(600_000))
    assert family.rank_many(family.unrank_many(ranks[:60_000]).tolist()).tolist() == ranks[:60_000]
    assert np.array_equal(family.unrank_many(ranks), family[:600_000])
    assert treerank.to_prufer([-1, *ranks]).tolist() == ranks[1:]
    with pytest.raises(TypeError, match="entry 600000 "):
        treerank.to_prufer([*ranks, "x"])
