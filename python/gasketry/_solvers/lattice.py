"""The solver for paths, grids, tori, lattices and the carpet."""

from typing import Any

import numpy as np

from gasketry._core import solver as core
from gasketry._core.avalanche import KeptPile
from gasketry._core.errors import LimitError
from gasketry._core.types import Adjacency, Counts, Reals
from gasketry._geometry import lattice_kinds as kinds
from gasketry._geometry.board import Sources
from gasketry._geometry.lattices import LatticeGraph
from gasketry._solvers import lattice_groups
from gasketry._solvers.compiled import CompiledSolver
from gasketry._solvers.lattice_pile import keep_in_table

_BYTES_A_VERTEX = 24  # that any job takes
_BYTES_A_NODE = 80  # and the most that it takes for each node of the folded lattice
_KNOWN_STEPS = [  # those of csg_steps, in csg/lattice/lattice.h
    frozenset(steps)
    for steps in (kinds.LINE_STEPS, kinds.SQUARE_STEPS, kinds.TRIANGULAR_STEPS, kinds.CUBIC_STEPS)
]


class LatticeSolver(CompiledSolver):
    geometry: LatticeGraph
    bytes_to_walk = 40

    @classmethod
    def serves(cls, geometry: LatticeGraph) -> bool:
        return frozenset(geometry.steps) in _KNOWN_STEPS

    def _make_handle(self) -> core.Handle:
        return core.on_lattice(self.geometry, self.board.mask, self.board.leaky)

    def _require_room(self, job: str, values: Counts | Reals) -> None:
        try:
            self.geometry.require_room(_BYTES_A_VERTEX + _BYTES_A_NODE, job)
        except LimitError:  # it may still fit once it is folded
            self.geometry.require_room(_BYTES_A_VERTEX, job)
            nodes_a_vertex = 1 / self.handle.count_symmetries(values)
            self.geometry.require_room(_BYTES_A_VERTEX + nodes_a_vertex * _BYTES_A_NODE, job)

    def keep(self, heights: Counts) -> KeptPile:
        return keep_in_table(self.board, self.geometry, heights) or super().keep(heights)

    def estimate_rotors(self, stacks: Adjacency, sources: Sources) -> Reals:
        self.geometry.require_room(_BYTES_A_VERTEX + _BYTES_A_NODE, "estimating the rotors")
        return super().estimate_rotors(stacks, sources)

    def walk(self, sources: Sources, bits: "np.random.BitGenerator") -> dict[str, Any]:
        places_a_vertex = float(np.prod(self.geometry.table_shape)) / self.size
        is_carpet = self.geometry.scale == 3  # whose first exits take solves on the cluster
        solves = _BYTES_A_NODE * sources.total / self.size if is_carpet else 0
        self.geometry.require_room(12 * places_a_vertex + solves, "IDLA")
        return super().walk(sources, bits)

    def known_order(self) -> int | None:
        return lattice_groups.known_order(self.board, self.geometry)

    def known_factors(self) -> list[int] | None:
        return lattice_groups.known_factors(self.board, self.geometry)

    def most_order_bits(self) -> float:
        return lattice_groups.most_order_bits(self.size)
