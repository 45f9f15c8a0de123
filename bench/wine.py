"""The build for Windows, under Wine, against the one for Linux.

    bash .ci/foreign install windows && bash .ci/foreign build windows
    python bench/wine.py

The two take turns, and the least of each one's times counts. Those are times on the wall's clock.
"""

import json
import subprocess
import sys
import timeit
from pathlib import Path

from gasketry._core.context import using
from jobs import JOBS
from tables import duration, ratio, table

LEVEL, TURNS, REPEATS = 12, 3, 2
VARIANTS = {"sandpile, heights": 10.5, "random 3s and 5s": 1, "rotor, odometer": 0.85}
PYTHONS = {
    "Linux": [sys.executable],
    "Wine": ["bash", str(Path(__file__).parents[1] / ".ci" / "foreign"), "python", "windows"],
}


def times_here() -> dict[str, float]:
    times = {}
    for name, variant in VARIANTS.items():
        call = JOBS[name].prepare(LEVEL, variant, "auto")
        for threads in (1, 2):
            with using(threads=threads):
                times[f"{name} | {threads}"] = min(timeit.repeat(call, number=1, repeat=REPEATS))
    return times


def compare() -> str:
    turns: dict[str, list[dict[str, float]]] = {platform: [] for platform in PYTHONS}
    for _ in range(TURNS):
        for platform, python in PYTHONS.items():
            output = subprocess.check_output([*python, __file__, "--here"], timeout=120)
            turns[platform].append(json.loads(output))
    rows = []
    for job in turns["Linux"][0]:
        linux, wine = (min(times[job] for times in turns[platform]) for platform in PYTHONS)
        rows.append([job, duration(linux), duration(wine), ratio(wine / linux)])
    return table(f"Level {LEVEL}", ["job", "threads", "Linux", "Wine", "Wine / Linux"], rows)


if __name__ == "__main__":
    print(json.dumps(times_here()) if "--here" in sys.argv else compare())
