"""The solver for grids, lattices and the carpet, which works on tables of sites."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from gasketry._core import lattice, rotor
from gasketry._core.avalanche import KeptPile
from gasketry._core.errors import EscapedError, LimitError
from gasketry._core.types import Adjacency, Counts, Indices, Mask, Reals
from gasketry._geometry.board import Sources
from gasketry._geometry.lattices import Box, Sheet
from gasketry._solvers.lattice import grids, obstacle, sandpile
from gasketry._solvers.lattice.plate import SINK, Plate
from gasketry._solvers.lattice_pile import keep_in_table
from gasketry._solvers.potentials import PotentialSolver
from gasketry._util.lazy import lazy

MOST_ELIMINATED, MOST_FACTORED = 10_000, 4_096  # vertices, unless the piece is a strip
_WIDEST_STRIP = 16


class LatticeSolver(PotentialSolver):
    geometry: Sheet
    bytes_to_walk = 40

    @classmethod
    def serves(cls, geometry: Sheet) -> bool:
        return geometry.dimension == 2 and not geometry.periodic

    @lazy
    def _plate(self) -> Plate:
        """Without the board's sinks."""
        sheet = self.geometry
        outside = sheet.outside() if self.board.leaky else np.zeros(sheet.table.shape, np.bool_)
        sites = np.where(outside, np.uint8(SINK), sheet.table >= 0)
        origin = [-sheet.low] * 2 if sheet.is_centred else (None, None)
        return Plate(sites, outside, sheet.steps, tuple(origin), sheet.scale)

    def _with(self, sink: Mask, bytes_a_site: float) -> Plate:
        self.geometry.require_room(
            bytes_a_site * self.geometry.table.size / self.size, "this computation"
        )
        return self._plate.with_sinks(self._into(sink))

    def _into(self, values: Any) -> Any:
        table = np.zeros(self.geometry.table.shape, values.dtype)
        table.ravel()[self.geometry.places] = values
        return table

    def _out_of(self, table: NDArray[Any]) -> NDArray[Any]:
        return table.ravel()[self.geometry.places]

    def _stabilize_with(self, sink: Mask, heights: Counts) -> Counts:
        plate, chips = self._with(sink, 120), self._into(heights)
        at_sinks = heights[sink]
        chips *= plate.open
        odometer = sandpile.solve(plate, chips, recurrent=False).odometer
        heights[:] = self._out_of(plate.toppled(chips, odometer))
        heights[sink] += at_sinks
        return self._out_of(odometer)

    def keep(self, heights: Counts) -> KeptPile:
        return keep_in_table(self.board, self.geometry, heights) or super().keep(heights)

    def recurrent(self, heights: Counts) -> Counts:
        plate = self._with(self.board.mask, 120)
        heights[self.board.sinks] = 0
        return self._out_of(sandpile.solve(plate, self._into(heights), recurrent=True).heights)

    def _poisson_with(self, sink: Mask, load: Reals) -> None:
        plate = self._with(sink, 90)
        tolerance = 1e-10 * float(np.abs(load).max()) / self.size**0.5
        load[:] = self._out_of(plate.poisson(plate.open, self._into(load), tolerance))

    def divisible(self, sources: Sources, tolerance: float) -> tuple[Reals, Reals]:
        plate = self._with(self.board.mask, 110)
        load = self._into(sources.spread(self.size) - 1.0)
        potential, surplus = map(self._out_of, obstacle.solve(plate, load, tolerance))
        heights = np.where(potential > 0, 1.0, np.maximum(1 + surplus, 0))
        return heights, potential * self._out_of(plate.degrees)

    def estimate_rotors(self, stacks: Adjacency, sources: Sources) -> Reals:
        """One solve on the coarser plate's domain is near enough, and takes in the drift too."""
        plate, load = self._with(self.board.mask, 110), sources.spread(self.size) - 1.0
        domain, potential = obstacle.estimate(plate, self._into(load))
        rotor.drift(stacks, ~self._out_of(domain), load)
        load = self._into(load)
        potential = plate.poisson(domain, load, 30 / self.size, potential)
        if (self._out_of(plate.toppled(load, potential))[self.board.sinks] > 8).any():
            raise EscapedError
        odometer: Reals = np.maximum(self._out_of(potential) * np.diff(stacks.offsets), 0)
        return odometer

    def _bottom_up(self) -> Indices:
        """By the power of 2 that divides both coordinates, and then by the parity of their sum."""
        i, j = self.geometry.points(slice(None)).T.astype(np.int32)
        lowest = (i | j | 1 << 20) & -(i | j | 1 << 20)
        rank = 2 * np.log2(lowest, dtype=np.float32).astype(np.uint8) + (i & j & lowest > 0)
        return np.argsort(rank, kind="stable").astype(np.int32)

    def _usual_steps(self) -> int:
        return 200 * self.size

    def walk(self, sources: Sources, bits: "np.random.BitGenerator") -> dict[str, Any]:
        sheet, sites = self.geometry, self._with(self.board.mask, 12).sites
        table = sites, len(sheet.steps) == 6, [-sheet.low] * 2, sheet.is_honeycomb
        arrival = np.empty(sites.shape, np.int32)
        places = sheet.places[sources.vertices].astype(np.int64)
        lattice.idla(*table, places, sources.amounts, bits, arrival)
        return {"arrival": self._out_of(arrival)}

    def _require_small(self, most: int, what: str) -> None:
        if self.size > most and min(self.geometry.table.shape) > _WIDEST_STRIP + 2:
            raise LimitError(
                f"{what} takes a piece of a lattice of up to {most:,} vertices, "
                f"and {self.geometry} has {self.size:,}"
            )

    def known_order(self) -> int | None:
        if isinstance(self.geometry, Box) and self.board.leaky:
            return grids.grid_order(*sorted(self.geometry.shape))
        self._require_small(MOST_ELIMINATED, "order()")
        return None

    def known_factors(self) -> list[int] | None:
        if isinstance(self.geometry, Box) and self.board.leaky:
            return grids.grid_factors(*sorted(self.geometry.shape))
        self._require_small(MOST_FACTORED, "invariant_factors()")
        return None
