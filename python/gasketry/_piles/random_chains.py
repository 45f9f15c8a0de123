"""Driven piles whose chips move at random: Manna's model, and activated random walk."""

from __future__ import annotations

import copy
from typing import Any, Self

import numpy as np

from gasketry._core.types import Counts
from gasketry._geometry.board import Sinks
from gasketry._graph import Graph, graph_of
from gasketry._models.sources import Mass
from gasketry._piles.chain import Chain
from gasketry._piles.pile import Sandpile, board_of, with_heights
from gasketry._solvers.random_pile import RandomPile, Rule, activated_rule, manna_rule
from gasketry._util import checks
from gasketry._util.limits import require_memory
from gasketry._util.progress import Progress, stage, watching
from gasketry._util.seeds import Seed, generator

_STEPS_A_CALL = 1 << 20  # so that the result takes memory only for the steps that are taken


class RandomChain(Chain):
    """What the chains of both models share."""

    _pile: RandomPile

    def _start(
        self,
        graph: Graph,
        heights: Mass,
        sinks: Sinks | None,
        rule: Rule,
        seed: Seed,
        saved: dict[str, Any] | None = None,
    ) -> None:
        """`saved` has the fields of a pickle, if that is the start."""
        pile = Sandpile(graph, heights, sinks=sinks)
        if (lowest := pile.heights.min()) < 0:
            raise ValueError(f"heights must be at least 0, not {lowest}")
        board, self._rule, self._as_pile = board_of(pile), rule, with_heights(pile)
        board.geometry.require_room(45 if board.has_sink else 110, "a chain of avalanches")
        chips = np.append(pile.heights, 0)
        del pile  # before the next arrays are made, which lowers the peak

        # The moves have a generator of their own, so that sites may be drawn ahead.
        rng, _ = generator(seed)
        if saved is None:
            self._bits, state = np.random.SFC64(rng.integers(2**63, size=4)), None
        else:
            self._bits, state = saved["bits"], saved["state"]
        self._pile = RandomPile(board, rule, self._bits, chips, state)
        self._drive(board, self._pile, rng)

    @property
    def graph(self) -> Graph:
        """The graph that the chips lie on."""
        return graph_of(self._board.geometry)

    @property
    def heights(self) -> Counts:
        """The chips on each vertex now, with 0 at the sinks. It is a copy."""
        return self._in_turn(self._copy_heights)

    def stabilize(self, *, progress: Progress = False) -> int:
        """Move chips until the pile is stable, and return what `size` would count of that.

        Raises
        ------
        EndlessError
            If there is no sink, and the chips can never come to rest.
        LimitError
            If there is no sink, and they have moved for very long. Another call goes on from there.
        """
        with watching(progress, "stabilizing"):
            return self._in_turn(self._pile.stabilize)

    def step(self, count: int = 1, *, progress: Progress = False) -> Counts:
        """Take `count` parallel steps, or fewer if the pile comes to rest.

        In a step, each vertex that is unstable at its start topples once, or has one of its
        particles try once to jump or to sleep. Then all that was sent arrives.

        Returns
        -------
        numpy.ndarray
            For each step that was taken, how many vertices were unstable before it.
        """
        count = checks.whole(count, "count")
        with watching(progress, "steps"):
            return self._in_turn(self._take_steps, count)

    # The state, which only a call made through `_in_turn` may touch

    def _copy_heights(self) -> Counts:
        self._board.geometry.require_room(8, "the heights")
        heights = self._pile.heights()
        heights[self._board.sinks] = 0
        return heights

    def _take_steps(self, count: int) -> Counts:
        parts = [np.empty(0, np.int64)]
        for done in range(0, count, _STEPS_A_CALL):
            if self._pile.is_stable:
                break
            require_memory(8 * done, f"a record of {done:,} steps")
            steps = min(count - done, _STEPS_A_CALL)
            with stage(done / count, (done + steps) / count):
                parts.append(self._pile.step(steps))
        return np.concatenate(parts)

    def _prepare(self, durations: bool) -> None:
        if not self._pile.is_stable:
            with stage(0.0, 0.0):
                self._pile.stabilize()

    def _own_fields(self) -> dict[str, Any]:
        return {
            "pile": self._as_pile(self._copy_heights()),
            "rule": self._rule._asdict(),
            "bits": copy.deepcopy(self._bits),
            "state": self._pile.state(),
        }

    @classmethod
    def _from_own_fields(cls, fields: dict[str, Any]) -> Self:
        chain, pile, rule = cls.__new__(cls), fields["pile"], Rule(**fields["rule"])
        chain._start(pile.graph, pile.heights, pile.sinks, rule, fields["generator"], fields)
        return chain


class MannaChain(RandomChain, tag="manna chain"):
    """A Manna pile that changes as chips are dropped on it, one at a time.

    A vertex that holds at least `threshold` chips topples: it sends that many, each to a uniform
    neighbour of its own choice. The chain is driven as a `SandpileChain` is, and gives the same
    records.

    Parameters
    ----------
    heights
        The start, as for `Sandpile`, but with no negative height. It may be unstable. `add` and
        `run` then stabilize it first, and leave that out of their records.
    sinks
        As for `Sandpile`. An empty list makes a closed system, whose activity `step` gives.
    threshold
        At least 2, which is the usual choice. By default it is each vertex's degree.
    seed
        For the moves, and for the drops at random vertices: a number or a NumPy generator.

    Notes
    -----
    Ctrl-C loses no chip. A drop that it interrupts is counted in `drops`, and the next call
    finishes its avalanche. Threads that share a chain take turns. A pickle or a copy goes on as the
    original would.

    Examples
    --------
    >>> from gasketry import graphs
    >>> chain = MannaChain(graphs.grid(16, 16), 1, threshold=2, seed=1)
    >>> record = chain.run(1000)
    >>> int(chain.heights.sum() + record.lost.sum()), int(chain.heights.max())
    (1256, 1)
    """

    def __init__(
        self,
        graph: Graph,
        heights: Mass = 0,
        *,
        sinks: Sinks | None = None,
        threshold: int | None = None,
        seed: Seed = None,
    ) -> None:
        self._start(graph, heights, sinks, manna_rule(threshold), seed)


class ActivatedChain(RandomChain, tag="activated chain"):
    """Activated random walk, driven by particles that are dropped one at a time.

    Each active particle jumps to a uniform neighbour at rate 1, and tries to fall asleep at rate
    `sleep_rate`. That succeeds only if it is alone. A particle that arrives wakes a sleeper. In a
    record, jumps take the place of topplings. All else is as in `MannaChain`.

    Parameters
    ----------
    heights
        The particles at the start. They are active, as those that are dropped are. With one on each
        vertex, the chain is stationary from its first drop (Levine and Liang, arXiv:2110.14008).
    sleep_rate
        A positive number. At `math.inf` a particle sleeps as soon as it is alone, which is IDLA.

    Examples
    --------
    >>> import math
    >>> from gasketry import graphs
    >>> chain = ActivatedChain(graphs.grid(9, 9), sleep_rate=math.inf)
    >>> chain.run([(4, 4), (4, 4)]).size.tolist()
    [0, 1]
    """

    _counts_jumps = True

    def __init__(
        self,
        graph: Graph,
        heights: Mass = 0,
        *,
        sinks: Sinks | None = None,
        sleep_rate: float = 1.0,
        seed: Seed = None,
    ) -> None:
        self._start(graph, heights, sinks, activated_rule(sleep_rate), seed)
