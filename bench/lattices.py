"""Large jobs on lattices, on one thread: python bench/lattices.py [cubic] [jobs] [heaps] [noise]

`cubic` grows sandpiles on Z³, beside the sweeps of folded_sweeps.c, whose odometer must agree.
`jobs` times identities and a far source. `heaps` shows that the time does not grow with the heaps.
`noise` times piles that come to rest with no pattern, and two that are hard for other reasons.
Each trial has a process of its own and a time limit, and needs Linux and `cc`.
"""

import ctypes
import math
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import gasketry as gk
from gasketry import graphs
from spaces import most_bytes, timed
from tables import duration, ratio, table
from trials import trial

SWEEP_LIMIT = 300  # seconds
SMALL_BOARDS = (
    graphs.grid(1, 1000),
    graphs.grid(31, 32),
    graphs.grid(31, 32, periodic=True),
    graphs.grid(10, 10, 10),
    graphs.hexagonal(25),
    graphs.triangular(17),
    graphs.carpet(3),
)


def compile_sweeps(folder: str) -> Any:
    library, source = Path(folder, "sweeps.so"), Path(__file__).with_name("folded_sweeps.c")
    subprocess.run(["cc", "-O3", "-shared", "-fPIC", source, "-o", library], check=True)
    sweep = ctypes.CDLL(str(library)).sweep_wedge
    arrays = [np.ctypeslib.ndpointer(kind) for kind in (np.intc, np.uint32)]
    sweep.argtypes = [ctypes.c_uint32, ctypes.c_int, *arrays]
    return sweep


def prepare_sweeps(sweep: Any, mass: int) -> Callable[[], None]:
    """They are told the radius, which gasketry has to find."""
    pile = gk.grow_sandpile(mass, space="cubic")
    x, y, z = (points := pile.graph.coords).T
    in_wedge = (x >= y) & (y >= z) & (z >= 0)
    indices = (x * (x + 1) * (x + 2) // 6 + y * (y + 1) // 2 + z)[in_wedge]
    expected = pile.odometer[in_wedge]
    radius = math.isqrt(int((points[pile.fired] ** 2).sum(axis=1).max())) + 1
    size = math.comb(radius + 4, 3)

    def call() -> None:
        odometer = np.zeros(size, np.uint32)
        sweep(mass, radius, np.empty((size, 7), np.intc), odometer)
        assert np.array_equal(odometer[indices], expected)

    return call


def cubic_table() -> str:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        sweep = compile_sweeps(folder)
        for bits in (20, 22, 24):
            ours = timed(partial(gk.grow_sandpile, 2**bits, space="cubic"))
            swept = trial(partial(prepare_sweeps, sweep, 2**bits), SWEEP_LIMIT).seconds
            times = duration(ours.seconds), duration(swept), ratio(swept / ours.seconds)
            rows.append([f"2^{bits}", *times, most_bytes([ours])])
    head = ["Chips", "Time", "Folded sweeps in C", "Speed-up", "Bytes a vertex"]
    return table("Sandpiles on Z³", head, rows)


def jobs_table() -> str:
    def identity(*sides: int, periodic: bool = False) -> gk.Sandpile:
        return gk.SandpileGroup(graphs.grid(*sides, periodic=periodic)).identity()

    jobs: dict[str, Callable[[], Any]] = {
        "identity of a 2,048×2,048 grid": partial(identity, 2048, 2048),
        "identity of a 500×500 torus": partial(identity, 500, 500, periodic=True),
        "identity of a 100×100×100 box": partial(identity, 100, 100, 100),
        "10⁵ chips at the origin of Z²": partial(gk.grow_sandpile, 10**5, space="square"),
        "the same at (700, 300)": partial(gk.grow_sandpile, {(700, 300): 10**5}, space="square"),
    }
    rows = [[name, duration(timed(job).seconds)] for name, job in jobs.items()]
    return table("Grids, tori and far sources", ["Task", "Time"], rows)


def heaped_pile(graph: gk.Graph, bits: int, seed: int) -> gk.Sandpile:
    """Three heaps and two debts of up to so many bits, and up to five sinks, at random places."""
    rng = np.random.default_rng(seed)
    places = rng.choice(graph.num_vertices, 6 + seed % 5, replace=False)
    heights = np.zeros(graph.num_vertices, np.int64)
    heights[places[:5]] = rng.integers(2**bits, size=5) * [1, 1, 1, -1, -1]
    return gk.Sandpile(graph, heights, sinks=graph.names(places[5:]))


def heaps_table() -> str:
    sizes, rows = (12, 24, 36, 48), []
    for graph in SMALL_BOARDS:
        piles = [[heaped_pile(graph, bits, seed) for seed in range(10)] for bits in sizes]
        worst = [max(timed(pile.stabilize).seconds for pile in column) for column in piles]
        rows.append([f"`{graph}`", *map(duration, worst)])
    head = ["Graph", *(f"2^{bits}" for bits in sizes)]
    return table("Heaps, debts and inner sinks: the slowest of ten boards", head, rows)


def noise_table() -> str:
    def random(lowest: int, highest: int, *sides: int) -> Callable[[], Any]:
        heights = np.random.default_rng(11).integers(lowest, highest + 1, sides)
        return gk.Sandpile(graphs.grid(*sides), heights).stabilize

    def identity(sink: tuple[int, int], *sides: int) -> Callable[[], Any]:
        return gk.SandpileGroup(graphs.grid(*sides), sinks=[sink]).identity

    jobs: dict[str, Callable[[], Callable[[], Any]]] = {
        "heights 0 to 7 on 1,024×1,024": partial(random, 0, 7, 1024, 1024),
        "heights 2 to 4 on 400×400": partial(random, 2, 4, 400, 400),
        "heights 1 to 5 on 300×900": partial(random, 1, 5, 300, 900),
        "heights 2 to 9 on 80×80×80": partial(random, 2, 9, 80, 80, 80),
        "identity of the carpet's level 6": lambda: gk.SandpileGroup(graphs.carpet(6)).identity,
        "identity of 512×512 with the one sink (100, 200)": partial(identity, (100, 200), 512, 512),
        "identity of 8×1,000 with one sink in a corner": partial(identity, (0, 0), 8, 1000),
    }
    rows = [[name, duration(trial(prepare).seconds)] for name, prepare in jobs.items()]
    return table("Noise, and single sinks", ["Task", "Time"], rows)


if __name__ == "__main__":
    tables = {"cubic": cubic_table, "jobs": jobs_table, "heaps": heaps_table, "noise": noise_table}
    for name in sys.argv[1:] or tables:
        print(tables[name](), flush=True)
