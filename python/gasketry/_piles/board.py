"""A graph with sinks, and the operations on its arrays of heights."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from gasketry._core import avalanche, certify, forest
from gasketry._core import sandpile as core
from gasketry._core.types import Adjacency, Counts, GasketBoard, Mask, Reals
from gasketry._geometry.gasket import Gasket
from gasketry._geometry.graph import Graph, distances_from
from gasketry._models.toppling import topple_with_head_start
from gasketry._util import checks
from gasketry._util.extras import require
from gasketry._util.lazy import FrozenArrays, lazy

Sinks: TypeAlias = str | Iterable[Any]
NAMED_SINKS = ("xy", "o", "oxy", "normal")
OUTSIDE = "outside"  # the name of the sink that "normal" adds


class Outcome(NamedTuple):
    heights: Counts
    odometer: Counts
    absorbed: Counts  # by each sink


def _named_sinks(graph: Graph, name: str) -> Counts:
    if not isinstance(graph, Gasket):
        raise ValueError(f"on {graph}, sinks must be a list of vertex names, not {name!r}")
    checks.choice(name, "sinks, unless a list of vertex names,", NAMED_SINKS)
    origin = [0] * (name in ("o", "oxy"))
    return np.array(origin + graph._far_corners.tolist() * ("xy" in name), np.int64)


def _listed_sinks(graph: Graph, names: object) -> Counts:
    if not isinstance(names, Iterable):
        raise TypeError(f"sinks must be a list of vertex names, not {checks.show(names)}")
    vertices = np.unique(graph._indices(names if isinstance(names, np.ndarray) else list(names)))
    if len(vertices) == 0:
        raise ValueError("sinks must name at least one vertex: chips need somewhere to go")
    if not isinstance(graph, Gasket):
        distances = distances_from(graph._adjacency, vertices)
        if distances.min() < 0:
            lost = checks.show(graph._name(int(distances.argmin())))
            raise ValueError(f"vertex {lost} cannot reach a sink; give each component one")
    return vertices


class Board(FrozenArrays):
    """The kernels for any graph see the sink of "normal" as one more vertex, the last."""

    def __init__(self, graph: Graph, sinks: Sinks) -> None:
        if not isinstance(graph, Graph):
            raise TypeError(f"graph must be a gasketry.Graph, not {type(graph).__name__}")
        self.graph, self.size = graph, graph.num_vertices
        self.name = sinks if isinstance(sinks, str) else None
        self.leaky = self.name == "normal"
        self.sinks = (
            _named_sinks(graph, self.name) if self.name is not None else _listed_sinks(graph, sinks)
        )

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Board)
            and (self.graph, self.leaky) == (other.graph, other.leaky)
            and np.array_equal(self.sinks, other.sinks)
        )

    def __repr__(self) -> str:
        sinks = (
            f"sinks={self.name!r}"
            if self.name
            else f"{len(self.sinks):,} sink" + "s" * (len(self.sinks) > 1)
        )
        return f"{self.graph}, {sinks}"

    def __getstate__(self) -> dict[str, Any]:
        return {name: vars(self)[name] for name in ("graph", "size", "name", "leaky", "sinks")}

    def sink_names(self) -> list[Hashable]:
        return [OUTSIDE] if self.leaky else [self.graph._name(v) for v in self.sinks.tolist()]

    @lazy
    def mask(self) -> Mask:
        self.graph._require_room(1)
        mask = np.zeros(self.size, np.bool_)
        mask[self.sinks] = True
        return mask

    @lazy
    def gasket(self) -> GasketBoard | None:
        if isinstance(self.graph, Gasket):
            return GasketBoard(self.graph._shape, self.mask, self.leaky)
        return None

    @lazy
    def degrees(self) -> Counts:
        return np.full(self.size, 4) if self.leaky else self.graph.degrees

    @lazy
    def network(self) -> tuple[Adjacency, Mask]:
        """The adjacency and the sinks, the outside one included."""
        offsets, targets = self.graph._adjacency
        if not self.leaky:
            return Adjacency(offsets, targets), self.mask
        corners = np.repeat(np.flatnonzero(self.graph.degrees == 2), 2).astype(np.int32)
        targets = np.append(np.insert(targets, offsets[corners], self.size), corners)
        offsets = np.append(4 * np.arange(self.size + 1), len(targets)).astype(np.int32)
        return Adjacency(offsets, targets), np.append(self.mask, True)

    def extended(self, values: NDArray[Any]) -> NDArray[Any]:
        """A copy with an entry for each vertex of the network."""
        return np.append(values, 0) if self.leaky else values.copy()

    def stabilize(self, heights: Counts, method: str = "auto") -> Outcome:
        self.graph._require_room(80, "stabilizing")
        total = checks.total_count(heights, "heights")
        if method == "auto" and self.gasket is not None:
            heights, odometer = heights.copy(), np.empty(self.size, np.int64)
            core.stabilize(self.gasket, heights, odometer)
        else:
            heights = self.extended(heights)
            odometer = np.zeros_like(heights)
            topple = topple_with_head_start if method == "auto" else core.topple
            topple(*self.network, heights, odometer)
            heights, odometer = heights[: self.size], odometer[: self.size]
        absorbed = np.array([total - heights.sum()]) if self.leaky else heights[self.sinks]
        heights[self.sinks] = 0
        return Outcome(heights, odometer, absorbed)

    def is_stable(self, heights: Counts) -> bool:
        return bool(((heights < self.degrees) | self.mask).all())

    def burns(self, heights: Counts) -> bool:
        self.graph._require_room(50, "the burning test")
        adjacency, sink = self.network
        unburnt = ~sink
        certify.burn(adjacency, self.extended(heights), unburnt)
        return not unburnt.any()

    @lazy
    def _full_zero(self) -> Counts:
        """Heights in the class of 0 that are at least the highest stable ones."""
        double = np.where(self.mask, 0, 2 * (self.degrees - 1))
        return double - self.stabilize(double).heights

    def recurrent(self, heights: Counts, negate: bool = False) -> Counts:
        """The recurrent configuration in the class of `heights`, or of its negative."""
        if self.gasket is not None:
            self.graph._require_room(40, "finding a recurrent configuration")
            heights = -heights if negate else heights.copy()
            core.recurrent(self.gasket, heights)
            return heights
        stable = self.stabilize(heights).heights
        return self.stabilize(
            self._full_zero + (self._full_zero - stable if negate else stable)
        ).heights

    @lazy
    def _solver(self) -> Callable[[Reals], Reals]:
        require("scipy", "the order of a configuration on this graph")
        from gasketry._models import sparse

        return sparse.factor(sparse.laplacian(self.graph._adjacency), ~self.mask)

    def reduce(self, heights: Counts) -> Counts:
        """Topple `heights` in place until their potential is below 1, and return the odometer.

        They end as 0 if their class is that of 0.
        """
        odometer = np.zeros(self.size, np.int64)
        if self.gasket is not None:
            core.reduce(self.gasket, heights, odometer)
        else:
            while np.abs(potential := self._solver(heights.astype(np.float64))).max() > 0.75:
                step = np.rint(potential).astype(np.int64)
                certify.replay_topplings(self.graph._adjacency, step, heights)
                odometer += step
        heights[self.sinks] = 0
        return odometer

    def random_recurrent(self, bits: "np.random.BitGenerator") -> Counts:
        self.graph._require_room(60, "a random configuration")
        adjacency, sink = self.network
        parent, heights = np.full(len(sink), -1, np.int32), np.empty(len(sink), np.int64)
        with bits.lock:
            if self.gasket is not None and self._has_only_corner_sinks():
                forest.refine(self.gasket, bits, parent[: self.size])
            else:
                forest.wilson(adjacency, sink, bits, parent)
            forest.to_heights(adjacency, parent, bits, heights)
        return heights[: self.size]

    def _has_only_corner_sinks(self) -> bool:
        assert isinstance(self.graph, Gasket)
        return bool(((self.sinks == 0) | (self.sinks >= self.graph._far_corners[0])).all())

    def run_avalanches(self, heights: Counts, record: Counts, method: str) -> None:
        if method == "auto" and self.gasket is not None:
            avalanche.by_waves(self.gasket, heights.copy(), record)
        else:
            avalanche.direct(*self.network, self.extended(heights), record)
