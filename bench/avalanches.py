"""The speed of SandpileChain, on one thread: python bench/avalanches.py [rates] [add]

`rates` drops chips at random on stationary piles. On square grids the same drops are also made by
the plain C loop of plain_avalanches.c, whose sizes must agree. `add` times single calls of `add`
that topple nothing. Each trial has a process of its own and a time limit, and needs Linux and `cc`.
"""

import ctypes
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import gasketry as gk
from trials import trial

LIMIT = 20  # seconds, for one trial
SEED = 7
ADDS = 20_000

# A name, the graph, and the number of drops. The torus has no kernel of its own.
RATES: list[tuple[str, Callable[[], gk.Graph], int]] = [
    ("grid 128 × 128", partial(gk.graphs.grid, 128, 128), 40_000),
    ("grid 512 × 512", partial(gk.graphs.grid, 512, 512), 3_000),
    ("grid 16 × 16", partial(gk.graphs.grid, 16, 16), 400_000),
    ("grid 2 × 4096", partial(gk.graphs.grid, 2, 4096), 1_000_000),
    ("box 40 × 40 × 40", partial(gk.graphs.grid, 40, 40, 40), 100_000),
    ("triangular, radius 64", partial(gk.graphs.triangular, 64), 20_000),
    ("hexagonal, radius 96", partial(gk.graphs.hexagonal, 96), 10_000),
    ("carpet, level 4", partial(gk.graphs.carpet, 4), 20_000),
    ("torus 64 × 64", partial(gk.graphs.grid, 64, 64, periodic=True), 3_000),
    ("gasket, level 8", partial(gk.Gasket, 8), 100),
    ("SG(3), level 4", partial(gk.graphs.sg3, 4), 500),
]
FOR_ADD: list[Callable[[], gk.Graph]] = [
    partial(gk.graphs.grid, 200, 200),
    partial(gk.graphs.grid, 2000, 2000),
    partial(gk.graphs.grid, 100, 100, 100),
    partial(gk.Gasket, 9),
    partial(gk.Gasket, 13),
    partial(gk.graphs.sg3, 7),
    partial(gk.graphs.hanoi, 12),
    partial(gk.graphs.pentagasket, 7),
    lambda: gk.Graph.from_edges(gk.graphs.grid(300, 300).edges),
]


def compile_plain_loop(folder: str) -> Any:
    library = Path(folder, "plain.so")
    source = Path(__file__).with_name("plain_avalanches.c")
    subprocess.run(["cc", "-O3", "-shared", "-fPIC", source, "-o", library], check=True)
    drop_chips = ctypes.CDLL(str(library)).drop_chips
    ints, longs = np.ctypeslib.ndpointer(np.intc), np.ctypeslib.ndpointer(np.int64)
    drop_chips.argtypes = [ints, ctypes.c_int, ints, ctypes.c_int64, longs, longs]
    return drop_chips


def prepare_plain_loop(drop_chips: Any, pile: gk.Sandpile, record: Any) -> Callable[[], None]:
    table = np.pad(pile.graph.to_array(pile.heights), 1, constant_values=-(2**30)).astype(np.intc)
    sites = (pile.graph.coords[record.site] + 1) @ [table.shape[1], 1]
    stack, sizes = np.zeros(table.size, np.intc), np.zeros(len(sites), np.int64)

    def call() -> None:
        drop_chips(table, table.shape[1], stack, len(sites), sites, sizes)
        assert np.array_equal(sizes, record.size)

    return call


def prepare_run(pile: gk.Sandpile, count: int, method: str, durations: bool) -> Callable[[], Any]:
    chain = gk.SandpileChain(pile, seed=SEED, method=method)
    return partial(chain.run, count, durations=durations)


def print_rates(drop_chips: Any) -> None:
    print("### Avalanches on a stationary pile\n")
    print("| Graph | Topplings a second | Avalanches a second | ns a toppling ", end="")
    print("| with durations | direct | plain C loop |\n|---|---|---|---|---|---|---|")
    for name, build, count in RATES:
        pile = gk.SandpileGroup(build()).random(seed=SEED)
        record = gk.SandpileChain(pile, seed=SEED).run(count)
        ways = [("auto", False), ("auto", True), ("direct", False)]
        trials = [partial(prepare_run, pile, count, *way) for way in ways]
        if name.startswith("grid"):
            trials.append(partial(prepare_plain_loop, drop_chips, pile, record))
        costs = [trial(prepare, LIMIT).seconds / record.size.sum() for prepare in trials]
        if name.startswith(("gasket", "SG")):  # these are so quick that they need more drops
            count *= 200
            record = gk.SandpileChain(pile, seed=SEED).run(count)
            seconds = trial(partial(prepare_run, pile, count, *ways[0]), LIMIT).seconds
            costs[0] = seconds / record.size.sum()
        rates = [f"{1 / costs[0]:.2e}", f"{1 / (costs[0] * record.size.mean()):,.0f}"]
        nanoseconds = [f"{cost * 1e9:.3g}" for cost in costs] + [""] * (4 - len(costs))
        print("|", " | ".join([name, *rates, *nanoseconds]), "|", flush=True)


def prepare_adds(graph: gk.Graph, by_name: bool) -> Callable[[], None]:
    """The pile starts empty, and a named vertex gets one chip. A random one seldom topples."""
    pile = gk.Sandpile(graph, 0, sinks=[graph.origin])
    chain = gk.SandpileChain(pile, seed=SEED)
    vertices = 1 + np.random.default_rng(SEED).choice(graph.num_vertices - 1, ADDS + 1, False)
    first, *names = graph.names(vertices) if by_name else [None] * (ADDS + 1)
    chain.add(first)  # the first name may build the graph's index

    def call() -> None:
        for name in names:
            chain.add(name)

    return call


def print_adds() -> None:
    print("\n### A chip that topples nothing\n")
    print("| Graph | Vertices | add(name), µs | add(), µs |\n|---|---|---|---|")
    for build in FOR_ADD:
        graph = build()
        trials = [trial(partial(prepare_adds, graph, named), LIMIT) for named in (True, False)]
        costs = " | ".join(f"{found.seconds / ADDS * 1e6:.1f}" for found in trials)
        print(f"| `{graph}` | {graph.num_vertices:,} | {costs} |", flush=True)


if __name__ == "__main__":
    chosen = sys.argv[1:] or ["rates", "add"]
    if "rates" in chosen:
        with tempfile.TemporaryDirectory() as folder:
            print_rates(compile_plain_loop(folder))
    if "add" in chosen:
        print_adds()
