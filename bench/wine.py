"""The build for Windows, under Wine, against the one for Linux.

    bash .ci/foreign install windows && bash .ci/foreign build windows
    python bench/wine.py

They take turns, and the least of each one's times counts. Those are times on the wall's clock.
A third run shows what Linux takes if it gets its memory as Windows does: in small pages, and with
each large block fresh from the system.
"""

import ctypes
import json
import subprocess
import sys
import timeit
from pathlib import Path

from gasketry._core.context import using
from jobs import JOBS, Call
from tables import duration, ratio, table

LEVEL, TURNS = 12, 3
VARIANTS = {"sandpile, heights": 10.5, "random 3s and 5s": 1, "rotor, odometer": 0.85}
FOREIGN = str(Path(__file__).parents[1] / ".ci" / "foreign")
PR_SET_THP_DISABLE = 41
COMMANDS = {
    "Linux": [sys.executable, __file__],
    "Wine": ["bash", FOREIGN, "python", "windows", __file__],
    "Linux, fresh pages": [
        "env",
        "MALLOC_MMAP_THRESHOLD_=524288",
        sys.executable,
        __file__,
        "--small-pages",
    ],
}


def least_time(call: Call) -> float:
    """Of as many calls as fit in a third of a second, and at least two."""
    times: list[float] = []
    while len(times) < 2 or sum(times) < 1 / 3:
        times.append(timeit.timeit(call, number=1))
    return min(times)


def times_here() -> dict[str, float]:
    if "--small-pages" in sys.argv:
        ctypes.CDLL(None).prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0)
    times = {}
    for name, variant in VARIANTS.items():
        call = JOBS[name].prepare(LEVEL, variant, "auto")
        for threads in (1, 2):
            with using(threads=threads):
                times[f"{name} | {threads}"] = least_time(call)
    return times


def compare() -> str:
    turns: dict[str, list[dict[str, float]]] = {platform: [] for platform in COMMANDS}
    for _ in range(TURNS):
        for platform, command in COMMANDS.items():
            output = subprocess.check_output([*command, "--here"], timeout=120)
            turns[platform].append(json.loads(output))
    rows = []
    for job in turns["Linux"][0]:
        linux, wine, fresh = (min(times[job] for times in turns[platform]) for platform in COMMANDS)
        rows.append(
            [job, duration(linux), duration(wine), ratio(wine / linux), ratio(wine / fresh)]
        )
    return table(
        f"Level {LEVEL}",
        ["job", "threads", "Linux", "Wine", "Wine / Linux", "the same, with fresh pages"],
        rows,
    )


if __name__ == "__main__":
    print(json.dumps(times_here()) if "--here" in sys.argv else compare())
