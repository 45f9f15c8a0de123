"""The sandpile group."""

import numpy as np

from gasketry._core.types import Counts
from gasketry._geometry.graph import Graph
from gasketry._piles import determinant, smith
from gasketry._piles.board import Board, Sinks
from gasketry._piles.pile import Sandpile
from gasketry._util import checks
from gasketry._util.lazy import FrozenArrays
from gasketry._util.limits import require_memory
from gasketry._util.progress import Progress, watching
from gasketry._util.seeds import Seed, generator


class Avalanches(FrozenArrays):
    """Arrays with one entry for each chip added."""

    site: Counts  #: the index of the vertex that got the chip
    size: Counts  #: the number of topplings
    area: Counts  #: the number of vertices that toppled
    waves: Counts  #: the topplings of the site, which is the number of waves

    def __init__(self, record: Counts) -> None:
        self._keep(site=record[0], size=record[1], area=record[2], waves=record[3])

    def __len__(self) -> int:
        return len(self.site)

    def __repr__(self) -> str:
        return f"<Avalanches: {len(self):,}, the largest of size {self.size.max(initial=0):,}>"


class SandpileGroup:
    """The recurrent configurations of a graph with sinks, which are given as for `Sandpile`.

    >>> from gasketry import Gasket
    >>> group = SandpileGroup(Gasket(2))
    >>> group.order(), group.invariant_factors()
    (972000, [2, 6, 6, 30, 450])
    """

    def __init__(self, graph: Graph, *, sinks: Sinks = "xy") -> None:
        self._board = Board(graph, sinks)

    @property
    def graph(self) -> Graph:
        return self._board.graph

    def identity(self, *, progress: Progress = False) -> Sandpile:
        """The recurrent configuration in the class of 0."""
        self.graph._require_room(50, "the identity")
        with watching(progress, "identity"):
            zero = np.zeros(self._board.size, np.int64)
            return Sandpile._of(self._board, self._board.recurrent(zero))

    def order(self) -> int:
        """The number of recurrent configurations, or of spanning forests rooted at the sinks."""
        return determinant.group_order(self._board)

    def invariant_factors(self) -> list[int]:
        """The orders of the cyclic summands, each dividing the next, without the 1s."""
        return smith.invariant_factors(self._board)

    def random(self, *, seed: Seed = None) -> Sandpile:
        """An exactly uniform recurrent configuration, from a uniform spanning forest."""
        bits = generator(seed)[0].bit_generator
        return Sandpile._of(self._board, self._board.random_recurrent(bits))

    def avalanches(
        self, count: int, *, seed: Seed = None, method: str = "auto", progress: Progress = False
    ) -> Avalanches:
        """Add `count` chips, each at a uniform vertex other than a sink, and stabilize after each.

        The chain starts at ``random(seed=seed)``, so it is stationary. Both methods give the same.
        """
        board, count = self._board, checks.whole(count, "count")
        method = checks.choice(method, "method", checks.METHODS)
        if len(board.sinks) == board.size:
            raise ValueError("every vertex is a sink, so there is nowhere to add a chip")
        require_memory(48 * count, f"a record of {checks.show(count)} avalanches")
        rng, _ = generator(seed)
        with watching(progress, "avalanches"):
            heights = board.random_recurrent(rng.bit_generator)
            record = np.empty((4, count), np.int64)
            record[0] = rng.choice(np.flatnonzero(~board.mask), count)
            board.run_avalanches(heights, record, method)
            return Avalanches(record)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SandpileGroup) and self._board == other._board

    def __hash__(self) -> int:
        return hash(self.graph)

    def __repr__(self) -> str:
        return f"<SandpileGroup on {self._board}>"
