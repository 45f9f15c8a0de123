"""The solver for the pieces of any gluing rule."""

from typing import Any, ClassVar

import numpy as np

from gasketry._core import solver as core
from gasketry._core.types import Counts, Indices, Reals
from gasketry._geometry.cell_tree import engine_rule
from gasketry._geometry.fractal import FractalPiece
from gasketry._solvers.cells import CellSolver


class FractalSolver(CellSolver):
    geometry: FractalPiece
    bytes_to_walk: ClassVar[int] = 100

    @classmethod
    def serves(cls, geometry: Any) -> bool:
        rule, level = geometry.rule, geometry.level
        return bool(level > rule.lift and rule.highest_degree(level) <= core.MAX_DEGREE)

    def _make_handle(self) -> core.Handle:
        piece, rule = self.geometry, engine_rule(self.geometry.rule)
        cells, edges, base = (
            np.array(table, np.int16) for table in (rule.cells, rule.edges, rule.base)
        )
        inner, level = rule.rung(0).size - rule.corners, piece.level - piece.rule.lift
        return core.on_fractal(
            cells, edges, base, inner, level, piece.engine_order, self.board.mask
        )

    def _require_room(self, job: str, values: Counts | Reals) -> None:
        if job == "a linear solve":
            self.geometry.require_room(30, job)
            return
        rule = engine_rule(self.geometry.rule)
        inner = max(rule.nodes - rule.corners, 1)
        record = max(2 << rule.corners, 16) * (rule.corners + 2 + inner // 8)  # of a cell's waves
        self.geometry.require_room(60 + record / inner, job)

    def _keep_in_tree(self, heights: Counts) -> core.WavePile:
        self._require_room("a sandpile", heights)
        piece = self.geometry
        return core.WavePile(self.handle, heights.take(piece.engine_order), piece.engine_places)

    def forest(self, bits: "np.random.BitGenerator", parent: Indices) -> None:
        self.geometry.require_room(self.bytes_to_walk, "a random configuration")
        super().forest(bits, parent)
