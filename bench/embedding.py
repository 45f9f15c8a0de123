"""What it costs to call gasketry from other people's code. It needs Numba, Cython and Linux.

python bench/embedding.py
"""

import ctypes
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.extending import get_cython_function_address

import gasketry as gk
from tables import duration, ratio, table
from trials import trial

PAGE = Path(__file__).parents[1] / "docs" / "embedding.md"
REPEATS = 7
STABILIZE = ctypes.CFUNCTYPE(ctypes.c_int, *[ctypes.c_void_p] * 3)(
    get_cython_function_address("gasketry.cython_api", "stabilize")
)


@numba.njit(parallel=True)
def stabilize_rows(stabilize: Any, solver: int, piles: Any, odometers: Any) -> None:
    for k in numba.prange(len(piles)):
        stabilize(solver, piles[k].ctypes.data, odometers[k].ctypes.data)


def best_times(level: int, count: int, *ways: Callable[..., Callable[[], Any]]) -> list[float]:
    """For one of `count` random piles. Each way prepares its call, and the ways take turns."""
    solver = gk.Solver(gk.Gasket(level))
    piles = np.random.default_rng(1).integers(8, size=(count, solver.graph.num_vertices))
    times = np.empty((REPEATS, len(ways)))
    for repeat, k in np.ndindex(times.shape):
        call = ways[k](solver, piles.copy(), piles.copy())
        started = time.perf_counter()
        call()
        times[repeat, k] = time.perf_counter() - started
    return (times.min(axis=0) / count).tolist()


def from_python(solver: gk.Solver, piles: Any, odometers: Any) -> Callable[[], Any]:
    rows = list(zip(piles, odometers, strict=True))
    return lambda: [solver.stabilize(heights, odometer) for heights, odometer in rows]


def from_numba(threads: int) -> Callable[..., Callable[[], Any]]:
    def prepare(solver: gk.Solver, piles: Any, odometers: Any) -> Callable[[], Any]:
        numba.set_num_threads(threads)
        return lambda: stabilize_rows(STABILIZE, solver.address, piles, odometers)

    return prepare


def cython_build_time() -> float:
    """Of the manual's example."""
    (code,) = re.findall(r"```cython\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "heaps.pyx").write_text(code, "utf-8")
        command = [sys.executable, "-m", "Cython.Build.Cythonize", "-i", "heaps.pyx"]
        started = time.perf_counter()
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        return time.perf_counter() - started


def main() -> None:
    adjacency = trial(lambda: lambda: gk.Gasket(15).adjacency)  # it forks, so before any thread
    python, compiled = best_times(3, 5000, from_python, from_numba(1))
    one, two = best_times(8, 64, from_numba(1), from_numba(2))
    rows = [
        [
            "`Gasket(15).adjacency`",
            f"{adjacency.peak / gk.Gasket(15).num_vertices:.1f} bytes a vertex",
        ],
        ["a random pile on `Gasket(3)`, compiled", duration(compiled)],
        ["what `Solver.stabilize` adds to that", duration(python - compiled)],
        ["a random pile on `Gasket(8)`, from Numba", duration(one)],
        ["the gain from a second thread", ratio(one / two)],
        ["building the manual's Cython module", duration(cython_build_time())],
    ]
    print(table("Calls from other code", ["What", "Cost"], rows))


if __name__ == "__main__":
    main()
