"""Run the benchmarks, and rewrite the figures and the plot of docs/performance.md.

    pip install ".[bench]" && python bench/report.py [SECTION ...]

Each section fills the part of the page that is marked with its name. With none named, all run.
"""

import json
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from gasketry import Gasket
from jobs import JOBS
from spaces import fractal_tables, lattice_tables
from tables import duration, ratio, table
from trials import trial
from waves import families_table, random_table
from worst import rotor_table, worst_table

BENCH = Path(__file__).parent
DOCS = BENCH.parent / "docs"
Times = dict[tuple[Any, ...], float]
PEERS = {"auto": "gasketry", "direct": "direct", "sweep": "SciPy sweep", "sage": "SageMath"}


def read_times(run: dict[str, Any]) -> Times:
    """For each key, the best round of its slowest variant."""
    times: Times = defaultdict(float)
    for benchmark in run["benchmarks"]:
        key = tuple(benchmark["extra_info"]["key"])
        times[key] = max(times[key], benchmark["stats"]["min"])
    return dict(times)


def fast_table(times: Times) -> str:
    levels = (8, 10, 12, 13, 14, 15)
    rows = []
    for name, job in JOBS.items():
        fast = {level: times[name, "auto", level] for level in job.levels}
        top = max(fast)
        rows.append(
            [
                name,
                *(duration(fast.get(level)) for level in levels),
                ratio((fast[12] / fast[10]) ** (1 / 2)),
                ratio((fast[top] / fast[12]) ** (1 / (top - 12))) if top > 12 else "",
            ]
        )
    head = ["Job", *(f"level {level}" for level in levels), "a level, 10 to 12", "a level, past 12"]
    return table("Fast methods", head, rows)


def direct_table(times: Times) -> str:
    rows = []
    for name, job in JOBS.items():
        for way in ("direct", "sweep", "sage"):
            if known := {n: times[name, way, n] for n in job.levels if (name, way, n) in times}:
                top = max(known)
                slower = f"{ratio(known[top] / times[name, 'auto', top])} at level {top}"
                rows.append(
                    [name, PEERS[way], *(duration(known.get(n)) for n in range(5, 9)), slower]
                )
    head = ["Job", "Way", *(f"level {n}" for n in range(5, 9)), "against the fast method"]
    return table("Direct methods and peers", head, rows)


def task_table(times: Times) -> str:
    tasks = defaultdict(list)
    for key, seconds in times.items():
        if len(key) == 2:
            tasks[key[0]].append((key[1], seconds))
    rows = []
    for task, ((way, first), *others) in tasks.items():
        compared = [f"{name}: {duration(t)} ({t / first:.2f}×)" for name, t in others]
        rows.append([task, f"{way}: " * bool(others) + duration(first), "; ".join(compared)])
    return table("Other tasks", ["Task", "Time", "Compared with"], rows)


def footprint_table() -> str:
    rows = []
    for name, job in JOBS.items():
        level = job.levels[-1]
        found = trial(partial(job.prepare, level, job.variants[-1], "auto"), 200)
        peak = found.peak / Gasket(level).num_vertices
        rows.append([name, level, f"{peak:.0f}", duration(found.wait)])
    head = ["Job", "Level", "Peak bytes a vertex", "Longest wait for Ctrl-C"]
    return table("Memory and Ctrl-C", head, rows)


def plot(times: Times) -> None:
    figure = Figure(figsize=(9, 5.2), layout="constrained")
    ax = figure.add_subplot()
    colours = {
        "sandpile, heights": "#0072b2",
        "divisible": "#009e73",
        "rotor, odometer": "#d55e00",
        "IDLA": "#cc79a7",
        "random 3s and 5s": "#e69f00",
        "writing the output": "0.5",
    }
    for name, colour in colours.items():
        for way, style in {"auto": "o-", "direct": "s--", "sweep": "^:", "sage": "*:"}.items():
            if levels := [n for n in JOBS[name].levels if (name, way, n) in times]:
                label = name if way == "auto" else f"{name}: {PEERS[way]}"
                seconds = [times[name, way, n] for n in levels]
                ax.semilogy(levels, seconds, style, color=colour, markersize=5, label=label)
    ax.set(xlabel="level", ylabel="seconds on one thread", xticks=range(4, 16))
    ax.grid(color="0.92")
    figure.legend(loc="outside right center", frameon=False, fontsize=9)
    figure.savefig(DOCS / "images" / "scaling.png", dpi=110)


def run_pytest(module: str) -> dict[str, Any]:
    results = BENCH.parent / "build" / f"{module}.json"
    results.parent.mkdir(exist_ok=True)
    options = [f"--benchmark-json={results}", "--benchmark-quiet", "-q"]
    subprocess.run([sys.executable, "-m", "pytest", BENCH / f"{module}.py", *options], check=True)
    return json.loads(results.read_text())


def level_tables() -> str:
    run = run_pytest("test_levels")
    times, cpu = read_times(run), run["machine_info"]["cpu"]
    python = run["machine_info"]["python_version"]
    plot(times)
    machine = f"Measured on {cpu['count']} cores ({cpu['brand_raw']}) with Python {python}.\n"
    return "\n".join([machine, fast_table(times), direct_table(times)])


def output_of(script: str, *arguments: str) -> str:
    command = [sys.executable, BENCH / f"{script}.py", *arguments]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    lines = output.splitlines()  # a peer may print its own complaints among the tables
    return "\n".join(line for line in lines if line[:1] in ("", "#", "|"))


SECTIONS: dict[str, Callable[[], str]] = {
    "levels": level_tables,
    "tasks": lambda: task_table(read_times(run_pytest("test_tasks"))),
    "memory": footprint_table,
    "worst": partial(worst_table, {12: range(100, 103), 13: range(103, 104)}),
    "rotors": rotor_table,
    "fractals": fractal_tables,
    "random": random_table,
    "families": families_table,
    "lattices": lattice_tables,
    "boxes": partial(output_of, "lattices"),
    "idla": partial(output_of, "idla"),
    "other graphs": partial(output_of, "other_graphs"),
    "embedding": partial(output_of, "embedding"),
    "avalanches": partial(output_of, "avalanches"),
    "analysis": partial(
        output_of, "analysis", "potentials", "trees", "walks", "laws", "identities"
    ),
    "libraries": partial(output_of, "analysis", "scipy", "networkx"),
    "pictures": partial(output_of, "pictures"),
}


def fill_section(name: str) -> None:
    text = SECTIONS[name]().strip()
    page = DOCS / "performance.md"
    before, mark, rest = page.read_text("utf-8").partition(f"<!-- measured: {name} -->\n")
    after = rest[rest.index("<!-- end -->") :]
    page.write_text(f"{before}{mark}{text}\n{after}", "utf-8")


if __name__ == "__main__":
    for section in sys.argv[1:] or SECTIONS:
        fill_section(section)
