"""One call in a process of its own, with a time limit. It needs Linux."""

import ctypes
import math
import multiprocessing
import re
import signal
import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from gasketry._core.context import using


class Trial(NamedTuple):
    seconds: float = math.inf  # of the processor
    peak: float = math.nan  # bytes, beyond those of the input
    wait: float = math.nan  # the longest that a Ctrl-C would have waited
    vertices: float = math.nan  # of the result's graph


def _resident(key: str) -> int:
    return 1024 * int(re.findall(rf"{key}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def _run(prepare: Callable[[], Callable[[], Any]], pipe: Any) -> None:
    call = prepare()
    getattr(ctypes.CDLL(None), "malloc_trim", int)(0)
    Path("/proc/self/clear_refs").write_text("5")  # forget the peak so far
    before, answered = _resident("VmRSS"), [time.perf_counter()]
    signal.signal(signal.SIGALRM, lambda *_: answered.append(time.perf_counter()))
    signal.setitimer(signal.ITIMER_REAL, 0.005, 0.005)
    pipe.send(None)
    started = time.process_time()
    with using(threads=1):
        result = call()
    seconds = time.process_time() - started
    signal.setitimer(signal.ITIMER_REAL, 0)
    wait = max(b - a for a, b in pairwise([*answered, time.perf_counter()]))
    vertices = getattr(getattr(result, "graph", result), "num_vertices", math.nan)
    pipe.send(Trial(seconds, _resident("VmHWM") - before, wait, vertices))


def trial(prepare: Callable[[], Callable[[], Any]], limit: float = 60) -> Trial:
    """Measure the call that `prepare` returns. Past `limit` seconds, its time is infinite."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    process = context.Process(target=_run, args=(prepare, theirs))
    process.start()
    theirs.close()
    try:
        ours.recv()
        return ours.recv() if ours.poll(limit) else Trial()
    finally:
        process.kill()
        process.join()
