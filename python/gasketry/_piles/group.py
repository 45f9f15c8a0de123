"""The sandpile group."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterator
from fractions import Fraction

import numpy as np

from gasketry._geometry.board import Sinks, read_board
from gasketry._graph import Graph, geometry_of
from gasketry._piles import determinant, smith
from gasketry._piles.avalanches import Avalanches
from gasketry._piles.chain import SandpileChain
from gasketry._piles.pile import OnBoard, Sandpile
from gasketry._util import checks
from gasketry._util.limits import require_memory
from gasketry._util.progress import Progress, stage, watching
from gasketry._util.seeds import Seed, generator


class SandpileGroup(OnBoard, tag="group"):
    """The recurrent configurations of a graph with sinks, which are given as for `Sandpile`.

    >>> from gasketry import Gasket
    >>> group = SandpileGroup(Gasket(2))
    >>> group.order(), group.invariant_factors()
    (972000, [2, 6, 6, 30, 450])
    """

    def __init__(self, graph: Graph, *, sinks: Sinks | None = None) -> None:
        self._board = read_board(geometry_of(graph), sinks)

    def identity(self, *, progress: Progress = False) -> Sandpile:
        """The recurrent configuration in the class of 0."""
        self._board.geometry.require_room(50, "the identity")
        with watching(progress, "identity"):
            zero = np.zeros(self._board.size, np.int64)
            return self._shared_with(Sandpile, self._solver.recurrent(zero), _is_identity=True)

    def order(self) -> int:
        """The number of recurrent configurations, or of spanning forests rooted at the sinks."""
        return determinant.group_order(self._solver)

    def invariant_factors(self) -> list[int]:
        """The orders of the cyclic summands, each dividing the next, without the 1s."""
        return smith.invariant_factors(self._solver)

    def mean_height(self) -> Fraction:
        """The exact mean height of a uniform recurrent pile, over the vertices that are no sinks.

        The graph is a piece of a nested fractal, and the sinks are corners.
        """
        return self._solver.mean_height()

    def height_probabilities(
        self, vertex: Hashable = None, *, progress: Progress = False
    ) -> tuple[Fraction, ...]:
        """The exact chances of 0, 1, 2, … chips at a named vertex of a uniform recurrent pile.

        With no vertex, they are averaged over all vertices that are no sinks. The graph is a piece
        of a nested fractal, and the sinks are corners. A count that would take over a minute
        raises `LimitError` at once.

        >>> from gasketry import Gasket
        >>> [str(p) for p in SandpileGroup(Gasket(1), sinks="o").height_probabilities()]
        ['17/90', '29/90', '7/45', '1/3']
        """
        index = None if vertex is None else int(self._board.geometry.indices([vertex])[0])
        with watching(progress, "heights"):
            return self._solver.height_probabilities(index)

    def recurrents(self) -> Iterator[Sandpile]:
        """An iterator over the whole group, which starts with the identity."""
        solver = self._solver
        members = [self.identity().heights]
        seen = {members[0].tobytes()}
        yield self._shared_with(Sandpile, members[0])
        for v in np.flatnonzero(~self._board.mask).tolist():
            # The members so far form a subgroup. One more chip at v gives each next coset of it.
            size = len(members)
            for k in itertools.count():
                heights = members[k].copy()
                heights[v] += 1
                key = solver.stable(heights).tobytes()
                if k % size == 0 and key in seen:
                    break
                seen.add(key)
                members.append(np.frombuffer(key, np.int64))
                yield self._shared_with(Sandpile, heights)

    def random(self, *, seed: Seed = None) -> Sandpile:
        """An exactly uniform recurrent configuration."""
        bits = generator(seed)[0].bit_generator
        return self._shared_with(Sandpile, self._solver.random_recurrent(bits))

    def avalanches(
        self,
        count: int,
        *,
        seed: Seed = None,
        method: str = "auto",
        durations: bool = False,
        progress: Progress = False,
    ) -> Avalanches:
        """Add `count` chips, each at a uniform vertex other than a sink, and stabilize after each.

        This runs a `SandpileChain` from ``random(seed=seed)``, so the avalanches are stationary
        from the first. Both methods give the same. `durations` is as for `SandpileChain.run`.
        """
        board, count = self._board, checks.whole(count, "count")
        method = checks.choice(method, "method", checks.METHODS)
        durations = checks.flag(durations, "durations")
        if len(board.sinks) == board.size:
            raise ValueError("every vertex is a sink, so there is nowhere to add a chip")
        require_memory(48 * count, f"a record of {checks.show(count)} avalanches")
        rng, _ = generator(seed)
        with watching(progress, "avalanches"):
            with stage(0.0, 0.0):
                start = self.random(seed=rng)
            return SandpileChain(start, seed=rng, method=method).run(count, durations=durations)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SandpileGroup) and self._board == other._board

    def __hash__(self) -> int:
        return hash(self.graph)

    def __repr__(self) -> str:
        return f"<SandpileGroup on {self._board}>"
