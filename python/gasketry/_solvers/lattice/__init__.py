"""The solver for grids, tori, lattices and the carpet.

Each problem is laid out as a table of sites (plate.py), and folded by its symmetries (symmetry.py)
into a mesh (mesh.py). It is solved there (sandpile.py, obstacle.py), and the result is unfolded.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gasketry._core import lattice, rotor
from gasketry._core.avalanche import KeptPile
from gasketry._core.errors import EscapedError, LimitError
from gasketry._core.types import Adjacency, Counts, Indices, Mask, Reals
from gasketry._geometry.board import Sources
from gasketry._geometry.lattice_kinds import CUBIC_STEPS, SQUARE_STEPS, TRIANGULAR_STEPS
from gasketry._geometry.lattices import LatticeGraph
from gasketry._solvers.lattice import algebra, obstacle, sandpile
from gasketry._solvers.lattice.mesh import Mesh
from gasketry._solvers.lattice.plate import SINK, Plate
from gasketry._solvers.lattice.symmetry import find_symmetries
from gasketry._solvers.lattice_pile import keep_in_table
from gasketry._solvers.potentials import PotentialSolver
from gasketry._util.progress import stage

_BYTES_A_NODE = 120  # the most that a computation on a mesh takes
_BYTES_A_VERTEX = 24  # and that unfolding its result takes
_KNOWN_STEPS = [frozenset(steps) for steps in (SQUARE_STEPS, TRIANGULAR_STEPS, CUBIC_STEPS)]


class LatticeSolver(PotentialSolver):
    geometry: LatticeGraph
    bytes_to_walk = 40

    @classmethod
    def serves(cls, geometry: LatticeGraph) -> bool:
        """Whether the core knows its steps: see csg_steps in csg/lattice/sheet.h."""
        return frozenset(geometry.steps) in _KNOWN_STEPS

    # Between the graph and a mesh

    def _mesh(self, sink: Mask, values: NDArray[Any]) -> Mesh:
        """The graph with these sinks, folded by the symmetries that it shares with `values`."""
        sheet = self.geometry
        sheet.require_room(_BYTES_A_VERTEX, "this computation")
        plate = Plate.of(sheet, self.board.leaky, np.flatnonzero(sink))
        symmetries = find_symmetries(plate, sheet, values)
        share = 1 / (1 + len(symmetries))
        sheet.require_room(_BYTES_A_VERTEX + share * _BYTES_A_NODE, "this computation")
        return Mesh(plate, symmetries)

    def _fold(self, mesh: Mesh, values: NDArray[Any]) -> NDArray[Any]:
        folded = values[self.geometry.table.ravel()[mesh.places]]
        folded[-1] = 0
        return folded

    def _unfold(self, mesh: Mesh, *fields: NDArray[Any]) -> list[NDArray[Any]]:
        """Each field with an entry for each vertex. Sinks get that of the last node."""
        nodes = mesh.orbits.ravel()[self.geometry.places]
        return [field[nodes] for field in fields]

    def _sum_around(self, vertices: Counts, values: NDArray[Any]) -> NDArray[Any]:
        """For each of a few vertices, the sum of the values at its neighbours."""
        sums = np.zeros(len(vertices), values.dtype)
        for neighbours in self.geometry.around(vertices):
            sums += np.where(neighbours >= 0, values[neighbours], 0)
        return sums

    # The abelian sandpile

    def try_queue(self, heights: Counts) -> Counts | None:
        # In the plane a heap of m chips takes m²/50 topplings, more than a mesh costs past this.
        if heights.max() > max(25 * math.isqrt(self.size), 10_000):
            return None
        return super().try_queue(heights)

    def _stabilize_with(self, sink: Mask, heights: Counts) -> Counts:
        mesh, sinks = self._mesh(sink, heights), np.flatnonzero(sink)
        result = sandpile.stabilize(mesh, self._fold(mesh, heights))
        at_sinks = heights[sinks]
        heights[:], odometer = self._unfold(mesh, *result)
        heights[sinks] = at_sinks + self._sum_around(sinks, odometer)
        return odometer

    def keep(self, heights: Counts) -> KeptPile:
        return keep_in_table(self.board, self.geometry, heights) or super().keep(heights)

    def recurrent(self, heights: Counts) -> Counts:
        mesh = self._mesh(self.board.mask, heights)
        return self._unfold(mesh, sandpile.recurrent(mesh, self._fold(mesh, heights)))[0]

    # Linear algebra

    def _solve(self, sink: Mask, load: Reals, **accuracy: float) -> bool:
        """Replace `load` by its potential, and return whether that has the accuracy asked for."""
        mesh = self._mesh(sink, load)
        potential = np.zeros(mesh.size)
        converged = mesh.poisson(mesh.sink, self._fold(mesh, load), potential, **accuracy)
        load[:] = self._unfold(mesh, potential)[0]
        return converged

    def _poisson_with(self, sink: Mask, load: Reals) -> None:
        """Only guesses ask for this, and they round it."""
        self._solve(sink, load, change=0.1)

    def poisson(self, load: Reals) -> None:
        residual = 1e-10 * float(np.abs(load).max()) / self.size**0.5
        if not (math.isfinite(residual) and self._solve(self.board.mask, load, residual=residual)):
            raise LimitError(
                f"Poisson's equation on {self.geometry} could not be solved accurately"
            )

    def known_order(self) -> int | None:
        return algebra.known_order(self.board, self.geometry)

    def known_factors(self) -> list[int] | None:
        return algebra.known_factors(self.board, self.geometry)

    def most_order_bits(self) -> float:
        return algebra.most_order_bits(self.size)

    # The other models

    def _excess(self, sources: Sources) -> Reals:
        """The mass beyond the 1 that each vertex can keep."""
        excess = sources.spread(self.size, np.float64)
        excess -= 1
        return excess

    def divisible(self, sources: Sources, tolerance: float) -> tuple[Reals, Reals]:
        sinks, load = self.board.sinks, self._excess(sources)
        mesh = self._mesh(self.board.mask, load)
        at_sinks, load = load[sinks], self._fold(mesh, load)
        potential, surplus = obstacle.solve(mesh, load, tolerance, is_answer=True)
        heights = np.where(potential > 0, 1.0, np.maximum(1 + surplus, 0))
        heights, odometer, degrees = self._unfold(mesh, heights, potential, mesh.degrees)
        heights[sinks] = 1 + at_sinks + self._sum_around(sinks, odometer)
        odometer *= degrees
        return heights, odometer

    def estimate_rotors(self, stacks: Adjacency, sources: Sources) -> Reals:
        """One solve on the coarser mesh's domain is near enough, and takes in the drift too."""
        sinks, load = self.board.sinks, self._excess(sources)
        at_sinks = load[sinks]
        with stage(0.0, 0.3):
            mesh = self._mesh(self.board.mask, load)
            idle, potential = self._unfold(mesh, *obstacle.estimate(mesh, self._fold(mesh, load)))
            del mesh
        rotor.drift(stacks, idle, load)
        with stage(0.3, 1.0):
            mesh = self._mesh(idle, load)
            load, potential = self._fold(mesh, load), self._fold(mesh, potential)
            mesh.poisson(mesh.sink, load, potential, change=0.3)
        odometer: Reals = self._unfold(mesh, potential)[0]
        if (at_sinks + self._sum_around(sinks, odometer) > 8).any():  # rotors differ by far less
            raise EscapedError
        odometer *= np.diff(stacks.offsets)
        return np.maximum(odometer, 0, out=odometer)

    def _bottom_up(self) -> Indices:
        """By the power of 2 that divides all coordinates, and then by how many its double fails."""
        sheet = self.geometry
        lines = [np.arange(length) + sheet.low for length in sheet.table_shape]
        # The number of times that 2 divides each coordinate, and 20 for the coordinate 0.
        twos = np.ix_(*(np.log2((k | 1 << 20) & -(k | 1 << 20)).astype(np.uint8) for k in lines))
        least = np.minimum.reduce(np.broadcast_arrays(*twos))
        ranks = least * np.uint8(sheet.dimension + 1)
        for part in twos:
            ranks += part == least
        return np.argsort(ranks.ravel()[sheet.places], kind="stable").astype(np.int32)

    def _usual_steps(self) -> int:
        return 200 * self.size

    def walk(self, sources: Sources, bits: "np.random.BitGenerator") -> dict[str, Any]:
        sheet = self.geometry
        sheet.require_room(12 * sheet.table.size / self.size, "this computation")
        plate, places = Plate.of(sheet, False, self.board.sinks), sheet.places
        if sheet.periodic:
            plate, places = _cut_open(plate, sheet, sources)
        else:
            origin = np.unravel_index(places[sheet.origin], plate.sites.shape)
            plate = replace(plate, origin=tuple(map(int, origin)))
        arrival = np.empty(plate.sites.size, np.int32)
        starts = places[sources.vertices].astype(np.int64)
        lattice.idla(plate, sheet.is_honeycomb, starts, sources.amounts, bits, arrival)
        return {"arrival": arrival[places]}


def _cut_open(plate: Plate, torus: LatticeGraph, sources: Sources) -> tuple[Plate, Indices]:
    """A torus with the margin that csg_sheet_idla asks for, and each vertex's place in that.

    No jump crosses the cut, so it is made as far from the first source as can be.
    """
    margins = [(0, 0)] * (3 - torus.dimension) + [(1, 1)] * torus.dimension
    sites = np.pad(plate.sites, margins, constant_values=SINK)
    places = np.flatnonzero(sites != SINK).astype(np.int32).reshape(torus.table_shape)
    first = torus.name(int(sources.vertices[0]) if len(sources.vertices) else torus.origin)
    shifts = [k - length // 2 for k, length in zip(first, torus.table_shape, strict=True)]
    return replace(plate, sites=sites), np.roll(places, shifts, range(torus.dimension)).ravel()
