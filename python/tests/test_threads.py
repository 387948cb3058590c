"""The GIL, and a sum that threads share."""

import os
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from linecache import getline

import numpy as np
import pytest

from libhypot import Sum, norm, normalize


@pytest.fixture
def set_interval():
    interval = sys.getswitchinterval()
    yield sys.setswitchinterval
    sys.setswitchinterval(interval)


@pytest.mark.parametrize("call", [
    norm, lambda x: norm(x, keepdims=True), lambda x: norm(x, dtype=float),
    lambda x: normalize(x, out=x), Sum().add])
def test_another_thread_runs_during_one_long_call(set_interval, call):
    """The interpreter never takes the GIL from the worker, so the main thread
    sees it inside a call of the core only if that releases the GIL."""
    x, seen = np.ones(2 ** 24, np.float32), []

    def work():
        for _ in range(100):
            if not seen:
                call(x)

    worker = threading.Thread(target=work)
    set_interval(1000)
    worker.start()
    while frame := sys._current_frames().get(worker.ident):
        line = getline(frame.f_code.co_filename, frame.f_lineno)
        if "_core." in line or "_total." in line:
            seen.append(frame)
        time.sleep(0.001)
    worker.join()
    assert seen


def test_threads_lose_no_part_of_a_shared_sum(set_interval):
    total, one, x = Sum(), Sum([1]), np.ones(4095)

    def work(_):
        shared = total
        for _ in range(256):
            shared.add(x)
            shared += one

    set_interval(1e-6)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))
    assert total.root() == 2048


def test_a_shared_sum_is_never_seen_halfway():
    """Every digit of this part is 1, so a true total has equal digits."""
    total, part = Sum(), Sum.from_words([1] * 130 + [0] * 58)

    def work(_):
        shared = total
        for _ in range(2000):
            shared += part
            assert len(set(shared.words[:130].tolist())) == 1

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))
    assert total.words[0] == 8000


def test_the_gil_is_on_unless_the_user_forbids_it():
    """`make test-wheel` runs this file on a Python that can do without."""
    is_on = getattr(sys, "_is_gil_enabled", lambda: True)()
    assert is_on == (os.environ.get("PYTHON_GIL") != "0")


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_child_can_use_a_sum_that_was_busy_at_the_fork():
    total, is_done = Sum(), threading.Event()

    def work(x):
        while not is_done.is_set():
            total.add(x)

    with ThreadPoolExecutor(2) as pool:
        pool.map(work, [np.ones(4000), np.ones(10 ** 6)])
        try:
            for _ in range(5):
                if not (child := os.fork()):
                    signal.signal(signal.SIGALRM, signal.SIG_DFL)
                    signal.alarm(30)
                    try:
                        total.add(np.ones(1))
                        os._exit(int(total.root() < 1))
                    finally:
                        os._exit(1)
                assert os.waitpid(child, 0)[1] == 0
        finally:
            is_done.set()
