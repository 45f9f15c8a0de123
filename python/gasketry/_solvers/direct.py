"""The solver protocol, carried out by the definitions on any adjacency."""

import math
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np

from gasketry._core import avalanche, certify, divisible, forest, idla, rotor, sandpile
from gasketry._core.errors import LimitError
from gasketry._core.solver import Handle, on_network
from gasketry._core.types import Adjacency, Counts, Indices, Mask, Reals
from gasketry._geometry.board import Board, Sources
from gasketry._solvers import counting
from gasketry._solvers.condense import Simplifier, reduced_laplacian
from gasketry._solvers.refinement import solve_accurately
from gasketry._util.extras import is_installed, require
from gasketry._util.lazy import lazy
from gasketry._util.seeds import holding


class Solver:
    """Everything that is computed on a board. A subclass overrides what it can do faster.

    Arrays have one entry a vertex of the graph. In a growth, the sinks are the rim of the piece.
    """

    bytes_to_walk: ClassVar[int] = 55  # a vertex
    poisson_is_accurate: ClassVar[bool] = False  # whether `poisson` needs no check or refinement

    @classmethod
    def serves(cls, geometry: Any) -> bool:
        """Whether it can solve this graph of its kind."""
        return True

    def __init__(self, board: Board) -> None:
        self.board, self.geometry, self.size = board, board.geometry, board.size

    @lazy
    def handle(self) -> Handle:
        """The core's solver for this board."""
        return on_network(*self.board.network, self.board.leaky)

    # The abelian sandpile

    def stabilize(self, heights: Counts) -> Counts:
        """Topple in place, and return the odometer. Sinks keep what they get."""
        chips = self.board.extended(heights) if self.board.leaky else heights
        odometer = np.zeros(len(chips), np.int64)
        self.topple(*self.board.network, chips, odometer)
        heights[:] = chips[: self.size]
        return odometer[: self.size]

    def topple(self, adjacency: Adjacency, sink: Mask, heights: Counts, odometer: Counts) -> None:
        sandpile.topple(adjacency, sink, heights, odometer)

    def stable(self, heights: Counts) -> Counts:
        """Stabilize in place, and empty the sinks."""
        self.geometry.require_room(80, "stabilizing")
        self.stabilize(heights)
        heights[self.board.sinks] = 0
        return heights

    def pile_from_origin(self, mass: int) -> Counts | None:
        """The heights that chips on the origin leave, if there is a quicker way than toppling."""
        return None

    def recurrent(self, heights: Counts) -> Counts:
        """The recurrent pile in the class of `heights`, which may be negative and are used up."""
        self.geometry.require_room(80, "finding a recurrent configuration")
        self.handle.recurrent(heights)
        return heights

    def is_recurrent(self, heights: Counts) -> bool:
        """Dhar's burning test, for a stable pile."""
        self.geometry.require_room(50, "the burning test")
        adjacency, sink = self.board.network
        certify.burn(adjacency, self.board.extended(heights), unburnt := ~sink)
        return not unburnt.any()

    def keep(self, heights: Counts) -> avalanche.KeptPile:
        """A stable pile, which may have debts, in the form in which it takes drops fastest."""
        self.geometry.require_room(70, "a chain of avalanches")
        return avalanche.QueuePile(*self.board.network, heights)

    # Linear algebra

    @lazy
    def _inverse(self) -> Callable[[Reals], Reals]:
        require("scipy", "solving Poisson's equation on this graph")
        from gasketry._solvers.inverse import Inverse

        return Inverse(*self.board.network)

    def _sparse_poisson(self, load: Reals) -> None:
        load[:] = self._inverse(self.board.extended(load))[: self.size]

    def poisson(self, load: Reals) -> None:
        """Replace `load` by the potential that is 0 at the sinks and has it as its Laplacian.

        The result may be rough, as a guess may. For an answer, use `accurate_poisson`.
        """
        self._sparse_poisson(load)

    def accurate_poisson(self, load: Reals) -> None:
        """The same to about the precision of floating point, or else LimitError."""
        if self.poisson_is_accurate:
            self.poisson(load)
            return
        try:
            solve_accurately(self.board, load, self.poisson)
        except LimitError:
            if type(self).poisson is Solver.poisson or not is_installed("scipy"):
                raise  # there is no other method to go on with
            solve_accurately(self.board, load, self._sparse_poisson)

    def reduce(self, heights: Counts) -> Counts:
        """Topple in place until the potential is below 1, and return the odometer.

        Away from the sinks, the heights end as 0 if their class is that of 0.
        """
        odometer, chips = np.zeros(self.size, np.int64), self.board.extended(heights)
        while True:
            self.poisson(potential := chips[: self.size].astype(np.float64))
            if np.abs(potential).max() <= 0.75:
                heights[:] = chips[: self.size]
                return odometer
            step = np.rint(potential).astype(np.int64)
            certify.replay_topplings(self.board.network[0], self.board.extended(step), chips)
            odometer += step

    def condense(self, simplify: Simplifier) -> Counter[Any]:
        """All that `simplify` finds in the Laplacian without the sinks."""
        return simplify(reduced_laplacian(self.board), ())

    def known_order(self) -> int | None:
        """The order of the group if a formula gives it. LimitError if nothing could."""
        return None

    def known_factors(self) -> list[int] | None:
        """The same for its invariant factors."""
        return None

    def known_element_order(self, heights: Counts) -> int | None:
        return None

    def most_order_bits(self) -> float:
        """The longest order of a configuration that is worth looking for, in binary digits."""
        return math.inf

    def rational_type(self) -> Any:
        """What to eliminate with. Without cells to condense, the numbers get long."""
        require("flint", "the group of a graph that is no nested fractal")
        from flint import fmpq

        return fmpq

    def mean_height(self) -> Fraction:
        return counting.mean_height(self.board)

    def height_probabilities(self, vertex: int | None) -> tuple[Fraction, ...]:
        """At the vertex with this index, or on average over all that are no sinks."""
        return counting.height_probabilities(self.board, vertex)

    def random_recurrent(self, bits: "np.random.BitGenerator") -> Counts:
        """A uniform one, from a uniform spanning forest."""
        self.geometry.require_room(60, "a random configuration")
        adjacency, sink = self.board.network
        parent, heights = np.full(len(sink), -1, np.int32), np.empty(len(sink), np.int64)
        with holding(bits):
            self.forest(bits, parent)
            forest.to_heights(adjacency, parent, bits, heights)
        return heights[: self.size]

    def forest(self, bits: "np.random.BitGenerator", parent: Indices) -> None:
        """Draw a uniform spanning forest of the board's network, rooted at its sinks."""
        forest.wilson(*self.board.network, bits, parent)

    # The other models

    def divisible(self, sources: Sources, tolerance: float) -> tuple[Reals, Reals]:
        """The heights and the odometer."""
        heights, odometer = sources.spread(self.size, np.float64), np.empty(self.size)
        divisible.direct(*self.board.network, tolerance, heights, odometer)
        return heights, odometer

    def estimate_rotors(self, stacks: Adjacency, sources: Sources) -> Reals | None:
        """Roughly the rotors' odometer, or None if walking is quicker than correcting that."""
        return None

    def annihilate(
        self, stacks: Adjacency, sources: Sources, odometer: Counts
    ) -> tuple[Counts, bool]:
        """Turn a guess into the true odometer, plus perhaps some cycles.

        Returns the final heights, and whether there may be cycles.
        """
        heights = sources.spread(self.size)
        shuffled = np.random.default_rng(0).permutation(self.size).astype(np.int32)
        rotor.annihilate(stacks, self.board.mask, shuffled, heights, odometer)
        return heights, True

    def pop_cycles(self, stacks: Adjacency, sources: Sources, odometer: Counts) -> None:
        """Turn what `annihilate` left into the true odometer."""
        rotor.pop_cycles(stacks, odometer)

    def walk(self, sources: Sources, bits: "np.random.BitGenerator") -> dict[str, Any]:
        """IDLA's `arrival`, and its `odometer` if every step was taken."""
        arrival, odometer = np.empty(self.size, np.int32), np.empty(self.size, np.int64)
        idla.direct(*self.board.network, *sources[:2], bits, arrival, odometer)
        return {"arrival": arrival, "odometer": odometer}
