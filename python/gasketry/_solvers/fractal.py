"""The solver for the pieces of any gluing rule. Its engine has a vertex order of its own."""

from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from gasketry._core.fractal import MAX_DEGREE, Engine, WavePile
from gasketry._core.types import Counts, Indices, Mask, Reals
from gasketry._geometry.board import Sources
from gasketry._geometry.cell_tree import engine_rule
from gasketry._geometry.fractal import FractalPiece
from gasketry._solvers.cells import CellSolver
from gasketry._util.lazy import lazy


class FractalSolver(CellSolver):
    geometry: FractalPiece
    bytes_to_walk: ClassVar[int] = 100

    @classmethod
    def serves(cls, geometry: Any) -> bool:
        rule, level = geometry.rule, geometry.level
        return bool(level > rule.lift and rule.highest_degree(level) <= MAX_DEGREE)

    @lazy
    def _engine(self) -> Engine:
        rule = engine_rule(self.geometry.rule)
        cells, edges, base = (
            np.array(table, np.int16) for table in (rule.cells, rule.edges, rule.base)
        )
        inner = rule.rung(0).size - rule.corners
        return Engine(cells, edges, base, inner, self.geometry.level - self.geometry.rule.lift)

    def _into(self, values: NDArray[Any]) -> NDArray[Any]:
        return values.take(self.geometry.engine_order)

    def _out_of(self, values: NDArray[Any], out: Any = None) -> NDArray[Any]:
        return np.asarray(values.take(self.geometry.engine_places, out=out, mode="clip"))

    @lazy
    def _sink(self) -> Mask:
        sink = np.zeros(self.size, np.bool_)
        sink[self.geometry.engine_places[self.board.sinks]] = True
        return sink

    def _require_waves(self) -> None:
        rule = engine_rule(self.geometry.rule)
        inner = max(rule.nodes - rule.corners, 1)
        record = max(2 << rule.corners, 16) * (rule.corners + 2 + inner // 8)
        self.geometry.require_room(60 + record / inner, "a sandpile")

    def _stabilize_with(self, sink: Mask, heights: Counts) -> Counts:
        self._require_waves()
        chips, odometer = self._into(heights), np.empty(self.size, np.int64)
        self._engine.stabilize(self._into(sink), chips, odometer)
        self._out_of(chips, heights)
        return self._out_of(odometer, chips)

    def recurrent(self, heights: Counts) -> Counts:
        self._require_waves()
        self._engine.recurrent(self._sink, chips := self._into(heights))
        return self._out_of(chips, heights)

    def _keep_in_tree(self, heights: Counts) -> WavePile:
        self._require_waves()
        return self._engine.keep(self._sink, self._into(heights), self.geometry.engine_places)

    def _poisson_with(self, sink: Mask, load: Reals) -> None:
        self.geometry.require_room(30, "solving Poisson's equation")
        self._engine.poisson(self._into(sink), values := self._into(load))
        self._out_of(values, load)

    def reduce(self, heights: Counts) -> Counts:
        chips, odometer = self._into(heights), np.zeros(self.size, np.int64)
        self._engine.reduce(self._sink, chips, odometer)
        self._out_of(chips, heights)
        return self._out_of(odometer, chips)

    def forest(self, bits: "np.random.BitGenerator", parent: Indices) -> None:
        self.geometry.require_room(self.bytes_to_walk, "a random configuration")
        self._engine.forest(self._sink, bits, found := np.empty(self.size, np.int32))
        self._out_of(self.geometry.engine_order[found], parent)
        parent[self.board.sinks] = -1

    def _placed(self, sources: Sources) -> Sources:
        places = self.geometry.engine_places[sources.vertices]
        return sources._replace(vertices=places.astype(np.int64))

    def divisible(self, sources: Sources, tolerance: float) -> tuple[Reals, Reals]:
        heights, odometer = self._placed(sources).spread(self.size, np.float64), np.empty(self.size)
        self._engine.divisible(self._sink, tolerance, heights, odometer)
        return self._out_of(heights), self._out_of(odometer, heights)

    def _bottom_up(self) -> Indices:
        return self.geometry.bottom_up()

    def walk(self, sources: Sources, bits: "np.random.BitGenerator") -> dict[str, Any]:
        arrival = np.empty(self.size, np.int32)
        self._engine.idla(self._sink, *self._placed(sources)[:2], bits, arrival)
        return {"arrival": self._out_of(arrival)}
