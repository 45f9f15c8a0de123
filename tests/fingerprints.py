"""Print a digest of each of many results. CI runs this on every platform, and compares the lines.

Nothing is pinned, since a later release may use its random bits differently. The sizes are those
at which the vector code, the threads and the fast methods take part.
"""

import hashlib
from collections.abc import Iterator

import numpy as np

import gasketry as gk


def growths(space: str, mass: int) -> Iterator[tuple[str, np.ndarray]]:
    yield "sandpile", gk.grow_sandpile(4 * mass, space=space).odometer
    yield "rotors", gk.grow_rotor(mass, space=space).odometer
    yield "random rotors", gk.grow_rotor(mass, space=space, mechanism="random", seed=1).odometer
    yield "IDLA", gk.grow_idla(mass, space=space, seed=2).arrival
    yield "Manna", gk.grow_manna(200, space=space, seed=3).odometer
    yield "oil and water", gk.grow_oil_water(200, space=space, seed=4).odometer
    yield "activated walks", gk.grow_activated(200, space=space, seed=5).odometer
    yield "divisible", gk.grow_divisible(mass, space=space).odometer


def piles(graph: gk.Graph) -> Iterator[tuple[str, np.ndarray]]:
    sinks = [graph.origin]
    group = gk.SandpileGroup(graph, sinks=sinks)
    heights = np.random.default_rng(5).integers(2 * graph.degrees, dtype=np.int64)
    heights[graph.index(sinks)] = 0
    yield "random pile", gk.Sandpile(graph, heights, sinks=sinks).stabilize().odometer
    yield "identity", group.identity().heights
    yield "uniform sample", group.random(seed=6).heights
    yield "avalanches", group.avalanches(50, seed=7).size
    yield "Manna chain", gk.MannaChain(graph, sinks=sinks, seed=8).run(200).size
    yield "random walk", graph.random_walk(1000, seed=8)


def show(where: str, results: Iterator[tuple[str, np.ndarray]]) -> None:
    for name, array in results:
        digest = hashlib.sha256(array.tobytes()).hexdigest()[:16]
        print(f"{where}, {name}: {array.size} of {array.dtype}, {digest}")


if __name__ == "__main__":
    for space in ("gasket", "sg3", "tetrahedron", "square", "hexagonal", "cubic"):
        show(space, growths(space, 60_000 if space == "gasket" else 5000))
    show("Gasket(10)", piles(gk.Gasket(10)))
    show("vicsek(4)", piles(gk.graphs.vicsek(4)))
    show("grid(60, 70)", piles(gk.graphs.grid(60, 70)))
    edges = [(v, (k * v + 1) % 900) for v in range(900) for k in (1, 7)]
    show("own graph", piles(gk.Graph.from_edges(edges)))
