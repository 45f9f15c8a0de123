"""The speed of the chains, on one thread: python bench/avalanches.py [PART ...]

rates    drops chips at random on stationary sandpiles. On square grids the same drops are also made
         by the plain C loop of plain_avalanches.c, whose sizes must agree.
strips   compares the two on thin grids, where a drop has only a few topplings.
random   compares Manna's chain and activated walk with the plain C loops.
add      times single calls of `add` that topple nothing.
trace    times `add` with and without a trace.
memory   measures the random chains.
growth   times `grow_manna` and `grow_activated` as the mass doubles.

Each trial has a process of its own and a time limit, and needs Linux and `cc`.
"""

import copy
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
STRIPS = [(1, 4096), (2, 4096), (4096, 2), (3, 4096), (4, 4096), (8, 4096), (16, 4096)]

# A name, the chain, the plain loop, and the chips that a unit of `size` moves.
RANDOM = [
    ("Manna, threshold 2", partial(gk.MannaChain, threshold=2), "drop_manna", 2),
    ("activated, rate 1", gk.ActivatedChain, "drop_activated", 1),
]


def compile_plain_loops(folder: str) -> Any:
    library = Path(folder, "plain.so")
    source = Path(__file__).with_name("plain_avalanches.c")
    subprocess.run(["cc", "-O3", "-shared", "-fPIC", source, "-o", library], check=True)
    loops = ctypes.CDLL(str(library))
    ints, longs = np.ctypeslib.ndpointer(np.intc), np.ctypeslib.ndpointer(np.int64)
    loops.drop_chips.argtypes = [ints, ctypes.c_int, ints, ctypes.c_int64, longs, longs]
    for loop in (loops.drop_manna, loops.drop_activated):
        loop.argtypes = [ints, ints, ctypes.c_int, ints, ctypes.c_int64, longs]
        loop.restype = ctypes.c_int64
    return loops


def least_times(*prepares: Callable[[], Callable[[], Any]], rounds: int = 3) -> list[float]:
    """The sides take turns, and each gets its best time."""
    times = [[trial(prepare, LIMIT).seconds for prepare in prepares] for _ in range(rounds)]
    return np.min(times, axis=0).tolist()


def prepare_plain_loop(drop_chips: Any, pile: gk.Sandpile, record: Any) -> Callable[[], None]:
    table = np.pad(pile.graph.to_array(pile.heights), 1, constant_values=-(2**30)).astype(np.intc)
    sites = (pile.graph.coords[record.site] + 1) @ [table.shape[1], 1]
    stack, sizes = np.zeros(table.size, np.intc), np.zeros(len(sites), np.int64)
    drop_chips(table.copy(), table.shape[1], stack, len(sites), sites, sizes)
    assert np.array_equal(sizes, record.size)
    return partial(
        drop_chips, table, table.shape[1], stack, len(sites), sites, np.empty_like(sizes)
    )


def prepare_run(pile: gk.Sandpile, count: int, method: str, durations: bool) -> Callable[[], Any]:
    chain = gk.SandpileChain(pile, seed=SEED, method=method)
    return partial(chain.run, count, durations=durations)


def print_rates(loops: Any) -> None:
    print("### Avalanches on a stationary pile\n")
    print("| Graph | Topplings a second | Avalanches a second | ns a toppling ", end="")
    print("| with durations | direct | plain C loop |\n|---|---|---|---|---|---|---|")
    for name, build, count in RATES:
        pile = gk.SandpileGroup(build()).random(seed=SEED)
        record = gk.SandpileChain(pile, seed=SEED).run(count)
        ways = [("auto", False), ("auto", True), ("direct", False)]
        trials = [partial(prepare_run, pile, count, *way) for way in ways]
        if name.startswith("grid"):
            trials.append(partial(prepare_plain_loop, loops.drop_chips, pile, record))
        costs = [trial(prepare, LIMIT).seconds / record.size.sum() for prepare in trials]
        if name.startswith(("gasket", "SG")):  # these are so quick that they need more drops
            count *= 200
            record = gk.SandpileChain(pile, seed=SEED).run(count)
            seconds = trial(partial(prepare_run, pile, count, *ways[0]), LIMIT).seconds
            costs[0] = seconds / record.size.sum()
        rates = [f"{1 / costs[0]:.2e}", f"{1 / (costs[0] * record.size.mean()):,.0f}"]
        nanoseconds = [f"{cost * 1e9:.3g}" for cost in costs] + [""] * (4 - len(costs))
        print("|", " | ".join([name, *rates, *nanoseconds]), "|", flush=True)


def print_strips(loops: Any) -> None:
    print("\n### Thin strips\n")
    print("| Grid | Topplings a drop | ns a drop | plain C loop | Ratio |\n|---|---|---|---|---|")
    for rows, columns in STRIPS:
        count = 2_000_000 // min(rows, columns)
        pile = gk.SandpileGroup(gk.graphs.grid(rows, columns)).random(seed=SEED)
        record = gk.SandpileChain(pile, seed=SEED).run(count)
        ours, plain = least_times(
            partial(prepare_run, pile, count, "auto", False),
            partial(prepare_plain_loop, loops.drop_chips, pile, record),
        )
        costs = f"{ours / count * 1e9:.1f} | {plain / count * 1e9:.1f} | {ours / plain:.2f}"
        print(f"| {rows} × {columns} | {record.size.mean():.1f} | {costs} |", flush=True)


def plain_table(graph: gk.Graph) -> Any:
    """Four neighbours for each vertex, under the default sinks of a grid or of the gasket."""
    size = graph.num_vertices
    table = np.full((size, 4), size, np.intc)
    for v in range(size):
        neighbours = graph.neighbors(v)
        if isinstance(graph, gk.Gasket):
            neighbours = np.resize(np.where(neighbours < size - 2, neighbours, size), 4)
        table[v, : len(neighbours)] = neighbours
    return table


def prepare_plain_random(loop: Any, heights: Any, table: Any, sites: Any) -> Callable[[], int]:
    chips, stack = np.append(heights, 0).astype(np.intc), np.zeros(len(table), np.intc)
    return partial(loop, chips, table, len(table), stack, len(sites), sites)


def prepare_random_run(chain: Any, names: Any) -> Callable[[], Any]:
    return partial(copy.copy(chain).run, names)


def print_random(loops: Any) -> None:
    """Both sides start from the same pile near the stationary state, and drop on the same sites."""
    print("\n### Random piles\n")
    print("| Model | Graph | ns a move | plain C loop | Times as fast |\n|---|---|---|---|---|")
    for graph, count in ((gk.graphs.grid(128, 128), 10_000), (gk.Gasket(8), 100)):
        table = plain_table(graph)
        for name, make, loop, chips in RANDOM:
            chain = make(graph, 1, seed=SEED)
            sites = chain.run(count).site

            sides = [
                partial(prepare_random_run, chain, graph.coords[sites]),
                partial(prepare_plain_random, getattr(loops, loop), chain.heights, table, sites),
            ]
            moves = chips * np.array([sides[0]()().size.sum(), sides[1]()()])
            ours, plain = least_times(*sides) / moves * 1e9
            costs = f"{ours:.1f} | {plain:.1f} | {plain / ours:.2f}"
            print(f"| {name} | `{graph}` | {costs} |", flush=True)


def empty_sandpile_chain(graph: gk.Graph, **options: Any) -> gk.SandpileChain:
    return gk.SandpileChain(gk.Sandpile(graph, 0, sinks=options.pop("sinks")), **options)


def prepare_adds(make: Any, graph: gk.Graph, by_name: bool) -> Callable[[], None]:
    """The pile starts empty, and a named vertex gets one chip. A random one seldom topples."""
    chain = make(graph, sinks=[graph.origin], seed=SEED)
    vertices = 1 + np.random.default_rng(SEED).choice(graph.num_vertices - 1, ADDS + 1, False)
    first, *names = graph.names(vertices) if by_name else [None] * (ADDS + 1)
    chain.add(first)  # the first name may build the graph's index

    def call() -> None:
        for name in names:
            chain.add(name)

    return call


def print_adds() -> None:
    print("\n### A chip that topples nothing\n")
    print("| Graph | Vertices | add(name), µs | add(), µs | Manna's add() | activated add() |")
    print("|---|---|---|---|---|---|")
    ways = [(empty_sandpile_chain, True), (empty_sandpile_chain, False)]
    ways += [(gk.MannaChain, False), (gk.ActivatedChain, False)]
    for build in FOR_ADD:
        graph = build()
        trials = [trial(partial(prepare_adds, make, graph, named), LIMIT) for make, named in ways]
        costs = " | ".join(f"{found.seconds / ADDS * 1e6:.1f}" for found in trials)
        print(f"| `{graph}` | {graph.num_vertices:,} | {costs} |", flush=True)


def prepare_traces(pile: gk.Sandpile, count: int, trace: bool) -> Callable[[], None]:
    chain = gk.SandpileChain(pile, seed=SEED)
    chain.add(trace=trace)  # the first trace prepares arrays

    def call() -> None:
        for _ in range(count):
            chain.add(trace=trace)

    return call


def print_traces() -> None:
    print("\n### Traces\n")
    print("| Graph | Mean area | add(), µs | with a trace | More, ns a toppled vertex |")
    print("|---|---|---|---|---|")
    for graph, count in (
        (gk.Gasket(6), 10_000),
        (gk.Gasket(9), 1000),
        (gk.Gasket(12), 60),
        (gk.graphs.sg3(5), 1000),
        (gk.graphs.grid(2, 4096), 50_000),
        (gk.graphs.grid(512, 512), 1000),
        (gk.graphs.grid(40, 40, 40), 20_000),
        (gk.graphs.grid(64, 64, periodic=True), 1000),
    ):
        pile = gk.SandpileGroup(graph).random(seed=SEED)
        area = gk.SandpileChain(pile, seed=SEED).run(count + 1).area[1:].mean()
        sides = (partial(prepare_traces, pile, count, trace) for trace in (False, True))
        plain, traced = np.array(least_times(*sides, rounds=2)) / count * 1e6
        costs = f"{plain:.1f} | {traced:.1f} | {(traced - plain) / area * 1e3:.0f}"
        print(f"| `{graph}` | {area:,.0f} | {costs} |", flush=True)


def start_and_step(make: Any, sinks: str) -> Any:
    chain = make(gk.Gasket(14), 2, sinks=sinks)
    chain.step(3)  # every vertex is unstable, so this touches all of the chain's memory
    return chain


def print_memory() -> None:
    print("\n### The memory of a random chain\n")
    print("| Model | Sinks | Bytes a vertex of `Gasket(14)` at the peak |\n|---|---|---|")
    for name, make, *_ in RANDOM:
        for sinks in ("xy", "normal"):
            found = trial(lambda make=make, sinks=sinks: partial(start_and_step, make, sinks))
            print(f"| {name} | {sinks} | {found.peak / found.vertices:.1f} |", flush=True)


def print_growth() -> None:
    print("\n### Growth of random piles\n")
    print("| Model | Space | Masses | Seconds |\n|---|---|---|---|")
    for name, grow in (
        ("Manna", gk.grow_manna),
        ("Manna, threshold 2", partial(gk.grow_manna, threshold=2)),
        ("activated, rate 1", gk.grow_activated),
    ):
        for space, masses in (("gasket", (2**11, 2**12, 2**13)), ("square", (2**13, 2**14, 2**15))):
            calls = [partial(grow, mass, space=space, seed=SEED) for mass in masses]
            times = [f"{trial(lambda call=call: call, LIMIT).seconds:.2g}" for call in calls]
            listed = ", ".join(f"2^{mass.bit_length() - 1}" for mass in masses)
            print(f"| {name} | {space} | {listed} | {', '.join(times)} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        loops = compile_plain_loops(folder)
        parts = {
            "rates": partial(print_rates, loops),
            "strips": partial(print_strips, loops),
            "random": partial(print_random, loops),
            "add": print_adds,
            "trace": print_traces,
            "memory": print_memory,
            "growth": print_growth,
        }
        for part in sys.argv[1:] or parts:
            parts[part]()
