"""Piles whose chips move at random: their rules, and how long to wait for them without a sink."""

import math
from typing import Any, NamedTuple

import numpy as np

from gasketry._core import stochastic
from gasketry._core.errors import EndlessError, LimitError
from gasketry._core.job import MAX_COUNT
from gasketry._core.types import Adjacency, Counts, Mask
from gasketry._geometry.board import Board
from gasketry._geometry.geometry import distances_from, edge_sources
from gasketry._util import checks
from gasketry._util.progress import stage

# No quick test tells whether a random pile without a sink comes to rest. It is given up once every
# vertex of a part that no edge leaves has toppled so often.
MOST_TOPPLINGS = 250_000
# The moves before the first such look, besides a few for each edge. Fewer would cost more in calls.
_FIRST_PATIENCE = 100_000
_CHAINS = {"manna": "MannaChain", "activated": "ActivatedChain"}


class Rule(NamedTuple):
    model: str  # "manna", "activated" or "oil-water"
    threshold: int | None = None  # Manna's; None for the degree
    sleep_rate: float = 0.0


def manna_rule(threshold: object) -> Rule:
    if threshold is None:
        return Rule("manna")
    return Rule("manna", checks.whole(threshold, "threshold", 2, MAX_COUNT))


def activated_rule(sleep_rate: Any) -> Rule:
    if isinstance(sleep_rate, float | np.floating) and sleep_rate == math.inf:
        return Rule("activated", sleep_rate=math.inf)
    is_nan = isinstance(sleep_rate, float | np.floating) and math.isnan(sleep_rate)
    if is_nan or not 1e-300 <= checks.number(sleep_rate, "sleep_rate") <= 1e300:
        raise ValueError(
            "sleep_rate must be positive (from 1e-300 to 1e300) or math.inf, "
            f"not {checks.show(sleep_rate)}"
        )
    return Rule("activated", sleep_rate=float(sleep_rate))


def _gets_whole_topplings(adjacency: Adjacency) -> Mask:
    """The vertices that get chips only from vertices with no other neighbour."""
    senders, (offsets, targets) = edge_sources(adjacency), adjacency
    has_choice = np.zeros(len(offsets) - 1, np.bool_)
    has_choice[senders[targets != targets[offsets[senders]]]] = True
    gets_whole = np.ones_like(has_choice)
    gets_whole[targets[has_choice[senders]]] = False
    return gets_whole


class RandomPile(stochastic.RandomPile):
    """It takes over `heights`, which have one more entry than the board has vertices, a 0.

    On a board without a sink, an avalanche may raise EndlessError or LimitError. All chips are then
    still in the pile, which is unstable.
    """

    def __init__(
        self,
        board: Board,
        rule: Rule,
        bits: "np.random.BitGenerator",
        heights: Counts,
        earlier: dict[str, Any] | None = None,
    ) -> None:
        self._board, self._rule = board, rule
        geometry = board.geometry
        leaks = geometry.leaks() if board.leaky else np.empty(0, np.int64)
        super().__init__(geometry.adjacency, board.mask, leaks, rule, bits, heights, earlier)
        if not board.has_sink:
            self.limit(self._capacity(), _FIRST_PATIENCE + 16 * geometry.num_ends)

    def _most_at_rest(self) -> Counts:
        """The chips that each vertex can hold and be stable, on a board without a sink."""
        if self._rule.model == "activated":
            return np.ones(self._board.size, np.int64)
        if self._rule.threshold is None:
            return self._board.thresholds - 1
        return np.full(self._board.size, self._rule.threshold - 1)

    def _capacity(self) -> int:
        """No stable pile has more chips. Oil and water have no such bound."""
        if self._rule.model == "oil-water":
            return 2 * MAX_COUNT
        return _bounded_sum(self._most_at_rest())

    def _closed_part(self, vertices: Mask) -> Mask | None:
        """Some of these vertices that no edge leaves, if there are such."""
        geometry = self._board.geometry
        start = 0 if vertices.all() else geometry.cut_off_from(np.flatnonzero(~vertices))
        return None if start is None else distances_from(geometry.adjacency, start) >= 0

    def _never_rests(self, part: Mask) -> bool:
        """Whether that is certain of a closed part, all of whose vertices have toppled."""
        gets_whole = _gets_whole_topplings(self._board.geometry.adjacency)
        if self._rule.model == "oil-water":
            return bool(gets_whole[part].all())  # then no pair is ever parted
        heights, most = self.heights(), self._most_at_rest()
        if self._rule.threshold is not None:  # whole topplings leave a height's remainder alone
            most[gets_whole] = heights[gets_whole] % self._rule.threshold
        return int(heights[part].sum()) > _bounded_sum(most[part])

    def _require_hope(self, odometer: Counts) -> None:
        with stage(0.0, 0.0):
            for least in (1, MOST_TOPPLINGS):
                if (part := self._closed_part(odometer >= least)) is None:
                    return
                if self._never_rests(part):
                    raise EndlessError(
                        "the chips never come to rest: "
                        "a part of the graph without a sink has no stable pile that they can reach"
                    )
        chain = _CHAINS.get(self._rule.model)
        raise LimitError(
            f"gave up after each vertex of a part without a sink had sent chips {MOST_TOPPLINGS:,} "
            "times; the chips may still come to rest later"
            + (f". To follow them for longer, use {chain}.step" if chain else "")
        )


def _bounded_sum(counts: Counts) -> int:
    """Their sum, or a number above all counts of chips if it might overflow."""
    return int(counts.sum()) if counts.sum(dtype=np.float64) < 2 * MAX_COUNT else 2 * MAX_COUNT
