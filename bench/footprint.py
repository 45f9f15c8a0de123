"""One job's peak memory, and its longest wait for a Ctrl-C. Run in a fresh process, on Linux."""

import json
import re
import signal
import sys
import time
from itertools import pairwise
from pathlib import Path

import gasketry as gk
from jobs import JOBS


def resident(key: str) -> int:
    return 1024 * int(re.findall(rf"{key}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def footprint(name: str, level: int) -> dict[str, float]:
    call = JOBS[name].prepare(level, JOBS[name].variants[-1], "auto")
    Path("/proc/self/clear_refs").write_text("5")  # forget the peak so far
    before, answered = resident("VmRSS"), [time.perf_counter()]
    signal.signal(signal.SIGALRM, lambda *_: answered.append(time.perf_counter()))
    signal.setitimer(signal.ITIMER_REAL, 0.005, 0.005)
    call()
    signal.setitimer(signal.ITIMER_REAL, 0)
    return {
        "bytes": (resident("VmHWM") - before) / gk.Gasket(level).num_vertices,
        "wait": max(b - a for a, b in pairwise([*answered, time.perf_counter()])),
    }


if __name__ == "__main__":
    print(json.dumps(footprint(sys.argv[1], int(sys.argv[2]))))
