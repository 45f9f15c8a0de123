"""Away from the gasket, on one thread: python bench/other_graphs.py [TABLE ...]

`groups` times a user's group beside FLINT's determinant, and `trees` uniform trees on thin graphs.
`endless` times piles with no sink beside the direct method. `strips` and `own` show what is slow.
Each trial has a process of its own and a time limit, and needs Linux.
"""

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
import scipy.sparse.linalg  # noqa: F401 (or each trial would import it)
from flint import fmpz_mat

import gasketry as gk
from gasketry import graphs
from spaces import MODELS, timed
from tables import duration, ratio, table


def own(graph: Any, origin: int = 0) -> gk.Graph:
    """A graph of ours or of NetworkX's, of which the solvers know only the edges."""
    is_ours = isinstance(graph, gk.Graph)
    matrix = graph.to_scipy() if is_ours else nx.to_scipy_sparse_array(graph)
    return gk.Graph.from_scipy(matrix, origin=origin)


def groups_table() -> str:
    cases = {
        "random 4-regular": nx.random_regular_graph(4, 1000, seed=1),
        "the 9-cube": nx.hypercube_graph(9),
        "complete": nx.complete_graph(400),
        "half of all edges, at random": nx.gnp_random_graph(400, 0.5, seed=1),
        "a 32×32 grid": graphs.grid(32, 32),
    }
    rows = []
    for name, given in cases.items():
        graph = own(given)
        group = gk.SandpileGroup(graph, sinks=[0])
        laplacian = (np.diag(graph.degrees) - graph.to_scipy().toarray())[1:, 1:]
        whole = timed(fmpz_mat(laplacian.tolist()).det).seconds
        ours = [timed(call) for call in (group.order, group.invariant_factors)]
        times = [f"{duration(t.seconds)}, {ratio(t.seconds / whole)}" for t in ours]
        wait = duration(max(t.wait for t in ours))
        rows.append([name, f"{graph.num_vertices:,}", duration(whole), *times, wait])
    head = ["Graph", "Vertices", "FLINT", "`order()`", "`invariant_factors()`", "Ctrl-C waits"]
    return table("A user's group, beside FLINT's determinant of the whole matrix", head, rows)


def thin_graphs(size: int) -> Iterator[tuple[str, gk.Graph]]:
    def path(first: int, last: int) -> Any:
        return np.arange(first, last)[:, None] + [0, 1]

    def joined(*parts: Any) -> gk.Graph:
        return gk.Graph.from_edges(np.concatenate(parts))

    clique = np.transpose(np.triu_indices(side := math.isqrt(size), 1))
    yield "path", joined(path(0, size - 1))
    yield "cycle", joined(path(0, size - 1), [[size - 1, 0]])
    steps_back = np.random.default_rng(1).integers(1, 6, size - 1)
    yield "deep tree", joined(np.maximum(path(0, size - 1) + np.outer(1 - steps_back, [1, 0]), 0))
    yield "lollipop", joined(path(0, size - side), clique + size - side)
    yield "barbell", joined(clique, path(side - 1, size - side), clique + size - side)
    ends = graphs.grid(10, 10).edges
    chains = 100 + np.arange(size // len(ends) * len(ends)).reshape(len(ends), -1)
    chains = np.column_stack([ends[:, 0], chains, ends[:, 1]])
    yield "subdivided grid", joined(np.column_stack([chains[:, :-1].flat, chains[:, 1:].flat]))
    yield "ladder", graphs.grid(2, size // 2)


def trees_table() -> str:
    sizes, rows = (20_000, 200_000), dict[str, list[str]]()
    for size in sizes:
        for name, graph in thin_graphs(size):
            group = gk.SandpileGroup(graph, sinks=[graph.origin])
            calls = partial(graph.spanning_tree, seed=1), partial(group.random, seed=1)
            rows.setdefault(name, [name]).extend(duration(timed(call).seconds) for call in calls)
    head = ["Graph", *(f"{what}, {size:,}" for size in sizes for what in ("Tree", "Pile"))]
    return table("Uniform trees and piles on thin graphs, by vertices", head, rows.values())


def endless_table() -> str:
    def decide(pile: gk.Sandpile, method: str) -> None:
        for _ in range(repeats):
            with suppress(gk.EndlessError):
                pile.stabilize(method=method)
                raise AssertionError("it came to rest")

    torus, rng, repeats = graphs.grid(128, 128, periodic=True), np.random.default_rng(2), 5
    size = torus.num_vertices

    def heaps(count: int, density: float) -> Any:
        return np.bincount(rng.integers(size, size=count), minlength=size) * int(
            density * size / count
        )

    starts = {f"Poisson, mean {mean}": rng.poisson(mean, size) for mean in (2.15, 2.3, 2.8)}
    starts["0 to 5 at random"] = rng.integers(6, size=size)
    starts |= {f"heaps of mean 2.5: {count:,}": heaps(count, 2.5) for count in (1000, 30, 1)}
    rows = []
    for name, heights in starts.items():
        pile = gk.Sandpile(torus, heights, sinks=[])
        ours, direct = (timed(partial(decide, pile, m)).seconds for m in ("auto", "direct"))
        rows.append([name, *(duration(t / repeats) for t in (ours, direct)), ratio(ours / direct)])
    head = ["Start", "Time", "Direct", "Ratio"]
    return table("Proving that a pile on a 128×128 torus never rests", head, rows)


def slow_jobs(graph: gk.Graph, source: Any) -> dict[str, Callable[[], Any]]:
    """Each growth fills half as many vertices as there are. The group has one sink."""
    mass, group = (
        {source: graph.num_vertices // 2},
        gk.SandpileGroup(graph, sinks=[graph.labels[0]]),
    )
    jobs = {name: partial(grow, mass, space=graph) for name, grow in MODELS.items()}
    return jobs | {"identity": group.identity, "uniform pile": partial(group.random, seed=1)}


def slow_table(title: str, cases: dict[str, tuple[gk.Graph, Any]]) -> str:
    rows = []
    for name, (graph, source) in cases.items():
        jobs = slow_jobs(graph, source)
        times = [duration(timed(job).seconds) for job in jobs.values()]
        rows.append([name, f"{graph.num_vertices:,}", *times])
    return table(title, ["Graph", "Vertices", *jobs], rows)


def strips_table() -> str:
    shapes = (2, 1000), (2, 2000), (8, 500), (8, 1000)
    cases = {f"`grid({w}, {n})`": (graphs.grid(w, n), (0, n // 2)) for w, n in shapes}
    return slow_table("Long thin strips with no sink along them", cases)


def own_table() -> str:
    cases = {}
    for sides in (128, 128), (256, 256), (25, 25, 25), (40, 40, 40):
        box = graphs.grid(*sides)
        middle = box.index(tuple(side // 2 for side in sides))
        cases["a grid of " + "×".join(map(str, sides))] = own(box), middle
    for level in 8, 9:
        cases[f"the gasket of level {level}"] = own(gk.Gasket(level)), 0
    cases["random 4-regular"] = own(nx.random_regular_graph(4, 65_536, seed=1)), 0
    return slow_table("Graphs that are given by their edges", cases)


if __name__ == "__main__":
    tables = {
        "groups": groups_table,
        "trees": trees_table,
        "endless": endless_table,
        "strips": strips_table,
        "own": own_table,
    }
    for name in sys.argv[1:] or tables:
        print(tables[name](), flush=True)
