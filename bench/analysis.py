"""Potentials, trees, walks, height laws and identities, on one thread.

    python bench/analysis.py [SECTION ...]

With no section it runs them all. `scipy` and `networkx` raise the level until that library needs
over a minute, so they take a few minutes each. `identities` uses nothing newer than
`SandpileGroup.identity`, so it can be run against an older build, too. Each trial has a process of
its own and a time limit, and starts from a graph of which nothing is built yet. It needs Linux.
"""

import itertools
import math
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

import gasketry as gk
from gasketry import graphs
from tables import duration, ratio, table
from trials import Trial, trial

LIMIT = 60  # seconds, for one trial
SEED = 7
STEPS = 20_000_000

Build = Callable[[], gk.Graph]
Job = Callable[[gk.Graph], Any]


def measure(build: Build, job: Job) -> Trial:
    return trial(lambda: partial(job, build()), LIMIT)


def users(make: Callable[..., Any], *arguments: Any, **options: Any) -> Build:
    """A NetworkX generator's graph, of whose structure gasketry is told nothing."""
    return lambda: gk.Graph.from_networkx(make(*arguments, **options))


LARGE: dict[str, Build] = {
    "gasket, level 15": partial(gk.Gasket, 15),
    "SG(3), level 8": partial(graphs.sg3, 8),
    "Hanoi graph, level 13": partial(graphs.hanoi, 13),
    "grid 1000 × 1000": lambda: graphs.grid(1000, 1000),
    "box 60 × 60 × 60": lambda: graphs.grid(60, 60, 60),
    "carpet, level 6": partial(graphs.carpet, 6),
    "a user's torus, 300 × 300": users(nx.grid_2d_graph, 300, 300, periodic=True),
    "a user's expander": users(nx.random_regular_graph, 4, 100_000, seed=SEED),
}


def potential(graph: gk.Graph) -> Any:
    return graph.potential(1, boundary=[graph.origin])


def tree(graph: gk.Graph) -> Any:
    return graph.spanning_tree(seed=SEED)


def print_large(title: str, job: Job) -> None:
    rows = []
    for name, build in LARGE.items():
        size, found = build().num_vertices, measure(build, job)
        costs = duration(found.seconds), f"{found.peak / size:.0f}", duration(found.wait)
        rows.append((name, f"{size:,}", *costs))
    print(table(title, ["Graph", "Vertices", "Time", "Bytes a vertex", "Ctrl-C waits"], rows))


def prepare_spsolve(level: int) -> Callable[[], Any]:
    """The matrix is built outside the timing. The origin has the index 0."""
    graph = gk.Gasket(level)
    laplacian = sparse.diags_array(graph.degrees.astype(float)) - graph.to_scipy()
    return partial(spsolve, sparse.csc_array(laplacian[1:, 1:]), np.ones(graph.num_vertices - 1))


def prepare_networkx_tree(level: int) -> Callable[[], Any]:
    return partial(nx.random_spanning_tree, gk.Gasket(level).to_networkx(), seed=SEED)


def print_race(
    peer: str, prepare: Callable[[int], Callable[[], Any]], job: Job, first_level: int
) -> None:
    def repeated(graph: gk.Graph, times: int) -> None:
        for _ in range(times):
            job(graph)

    rows = []
    for level in itertools.count(first_level):
        size = gk.Gasket(level).num_vertices
        try:
            theirs = trial(partial(prepare, level), LIMIT).seconds
        except EOFError:  # its process died, as SuperLU's does on a large matrix
            rows.append((level, f"{size:,}", "failed", "", ""))
            break
        times = 1 + 100_000 // size
        ours = measure(partial(gk.Gasket, level), partial(repeated, times=times)).seconds / times
        rows.append((level, f"{size:,}", duration(theirs), duration(ours), ratio(theirs / ours)))
        if math.isinf(theirs):
            break
    print(table(f"Against {peer}", ["Level", "Vertices", peer, "gasketry", "Ratio"], rows))


def print_walks() -> None:
    far = (2**29, 2**29)
    walks: list[tuple[str, Build, Job]] = [
        ("random, gasket, level 30", partial(gk.Gasket, 30), lambda g: g.random_walk(STEPS)),
        (
            "the same, from a midpoint",
            partial(gk.Gasket, 30),
            lambda g: g.random_walk(STEPS, start=far),
        ),
        ("random, grid 1000 × 1000", LARGE["grid 1000 × 1000"], lambda g: g.random_walk(STEPS)),
        ("rotor, gasket, level 10", partial(gk.Gasket, 10), lambda g: g.rotor_walk(STEPS)),
    ]
    rows = [
        (name, f"{STEPS / measure(build, job).seconds / 1e6:.0f}") for name, build, job in walks
    ]
    print(table("Walks", ["Walk", "Million steps a second"], rows))


def print_laws() -> None:
    def law(graph: gk.Graph, vertex: Any = None) -> Any:
        return gk.SandpileGroup(graph, sinks="o").height_probabilities(vertex)

    def refusal(graph: gk.Graph) -> None:
        try:
            law(graph)
        except gk.LimitError:
            return
        raise AssertionError(f"{graph} was not refused")

    cases: list[tuple[str, Build, Job]] = [
        ("gasket, level 30", partial(gk.Gasket, 30), law),
        ("the same, at one vertex", partial(gk.Gasket, 30), partial(law, vertex=(5, 2**29))),
        ("Hanoi graph, level 15", partial(graphs.hanoi, 15), law),
        ("SG(3), level 9", partial(graphs.sg3, 9), law),
        ("tetrahedron, level 6", partial(graphs.tetrahedron, 6), law),
        ("refusing SG(6), level 5", partial(graphs.sg, 6, 5), refusal),
        ("refusing the 7-simplex, level 2", partial(graphs.simplex, 7, 2), refusal),
    ]
    rows = [(name, duration(measure(build, job).seconds)) for name, build, job in cases]
    print(table("The law of a height", ["Graph", "Time"], rows))


def print_identities() -> None:
    def identity(graph: gk.Graph) -> Any:
        return gk.SandpileGroup(graph, sinks=[graph.origin]).identity()

    cases = {
        "torus 128 × 128": users(nx.grid_2d_graph, 128, 128, periodic=True),
        "triangular lattice": users(nx.triangular_lattice_graph, 80, 160),
        "cube 20 × 20 × 20": users(nx.grid_graph, (20, 20, 20)),
        "expander of 10,000": users(nx.random_regular_graph, 4, 10_000, seed=SEED),
        "small world of 5,000": users(nx.connected_watts_strogatz_graph, 5000, 4, 0.02, seed=SEED),
        "ladder of 1,000 rungs": users(nx.ladder_graph, 1000),
        "complete graph of 300": users(nx.complete_graph, 300),
    }
    rows = [(name, duration(measure(build, identity).seconds)) for name, build in cases.items()]
    print(table("The identity of a user's graph, with one sink", ["Graph", "Time"], rows))


SECTIONS: dict[str, Callable[[], None]] = {
    "potentials": partial(print_large, "A potential", potential),
    "trees": partial(print_large, "A uniform spanning tree", tree),
    "scipy": partial(print_race, "spsolve", prepare_spsolve, potential, 12),
    "networkx": partial(print_race, "random_spanning_tree", prepare_networkx_tree, tree, 3),
    "walks": print_walks,
    "laws": print_laws,
    "identities": print_identities,
}

if __name__ == "__main__":
    for section in sys.argv[1:] or SECTIONS:
        SECTIONS[section]()
