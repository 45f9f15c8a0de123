"""A configuration of chips on a graph with sinks."""

import numbers
from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Self

import numpy as np

from gasketry._core.errors import MissingFieldError
from gasketry._core.types import Counts
from gasketry._geometry.graph import Graph
from gasketry._geometry.spaces import Space
from gasketry._models.sources import Mass, is_one_number, read_mass
from gasketry._piles.board import Board, Outcome, Sinks
from gasketry._piles.multiples import element_order, multiply
from gasketry._util import checks
from gasketry._util.drawable import Result
from gasketry._util.extras import require
from gasketry._util.progress import Progress, watching

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _read_heights(board: Board, given: object) -> Counts:
    board.graph._require_room(18, "a sandpile")
    if is_one_number(given):
        height = checks.whole(given, "heights")
        checks.within_count(height * max(1, board.size - len(board.sinks)), "heights")
        return np.where(board.mask, 0, np.int64(height))
    if isinstance(given, Mapping):
        heights = read_mass(given, Space(board.graph), "heights").spread(board.size)
    else:
        heights = checks.whole_array(given, "heights")
        checks.per_vertex(heights, "heights", board.size)
        checks.total_count(heights, "heights")
    if heights[board.sinks].any():
        v = int(board.sinks[heights[board.sinks].argmax()])
        sink = checks.show(board.graph._name(v))
        raise ValueError(f"heights must be 0 at sinks, not {heights[v]} at the sink {sink}")
    return heights


class Sandpile(Result):
    """Chips on a graph with sinks. It never changes: each operation returns a new one.

    Parameters
    ----------
    heights
        An array with 0 at the sinks, a mapping from vertex names to chips, or one number for every
        vertex but the sinks.
    sinks
        A list of vertex names. On a `Gasket` also "xy" for the far corners, "o" for the origin,
        "oxy" for both, or "normal", which joins each corner to an outside sink by two edges.

    ``a + b`` adds and stabilizes, and ``k * a`` does so for k copies. ``-a`` is the inverse in the
    sandpile group, and ``0 * a`` is the identity.

    >>> from gasketry import Gasket
    >>> out = Sandpile(Gasket(1), {(0, 0): 12}).stabilize()
    >>> out.heights.tolist(), out.absorbed
    ([0, 3, 3, 0, 0, 0], {(0, 2): 3, (2, 0): 3})
    """

    _heights: Counts
    _odometer: Counts | None = None
    _absorbed: Counts | None = None
    __array_ufunc__ = None  # so that a NumPy integer times a Sandpile comes here

    def __init__(self, graph: Graph, heights: Mass, *, sinks: Sinks = "xy") -> None:
        self._board = Board(graph, sinks)
        self._keep(_heights=_read_heights(self._board, heights))

    @classmethod
    def _of(cls, board: Board, state: Counts | Outcome) -> Self:
        pile = cls.__new__(cls)
        pile._board = board
        if isinstance(state, Outcome):
            pile._keep(_heights=state.heights, _odometer=state.odometer, _absorbed=state.absorbed)
        else:
            pile._keep(_heights=state)
        return pile

    @property
    def graph(self) -> Graph:
        return self._board.graph

    @property
    def sinks(self) -> str | list[Hashable]:
        """The name of the choice of sinks, or the names of the sinks."""
        return self._board.name or self._board.sink_names()

    @property
    def heights(self) -> Counts:
        """The chips on each vertex, with 0 at sinks."""
        return self._heights

    @property
    def odometer(self) -> Counts:
        """How often each vertex toppled in the `stabilize` or ``+`` that gave this pile."""
        if self._odometer is None:
            raise MissingFieldError("only the result of stabilize() or + has an odometer")
        return self._odometer

    @property
    def absorbed(self) -> dict[Hashable, int]:
        """The chips that each sink got on the way. The sink of "normal" is called "outside"."""
        if self._absorbed is None:
            raise MissingFieldError("only the result of stabilize() or + has absorbed chips")
        return dict(zip(self._board.sink_names(), self._absorbed.tolist(), strict=True))

    def stabilize(self, *, method: str = "auto", progress: Progress = False) -> Self:
        """Topple until no vertex holds its degree. "direct" does so with a queue."""
        method = checks.choice(method, "method", checks.METHODS)
        with watching(progress, "stabilize"):
            return self._of(self._board, self._board.stabilize(self._heights, method))

    def is_stable(self) -> bool:
        return self._board.is_stable(self._heights)

    def is_recurrent(self) -> bool:
        """Whether the pile is stable and passes Dhar's burning test."""
        return self.is_stable() and self._board.burns(self._heights)

    def recurrent(self) -> Self:
        """The one recurrent configuration that topplings and untopplings lead to."""
        return self._of(self._board, self._board.recurrent(self._heights))

    def order(self) -> int:
        """The order of this pile's class in the sandpile group."""
        return element_order(self._board, self._heights)

    def plot(self, field: str = "heights", ax: "Axes | None" = None) -> "Axes":
        """Draw "heights" or "odometer" with Matplotlib."""
        require("matplotlib", "plot")
        from gasketry._plots.fields import plot_pile

        return plot_pile(self, field, ax)

    def __add__(self, other: "Sandpile") -> Self:
        if not isinstance(other, Sandpile):
            return NotImplemented
        if self._board != other._board:
            raise ValueError(
                f"sandpiles from different groups cannot be added: "
                f"one is on {self._board}, and the other on {other._board}"
            )
        return self._of(self._board, self._board.stabilize(self._heights + other._heights))

    def __neg__(self) -> Self:
        return self._of(self._board, self._board.recurrent(self._heights, negate=True))

    def __sub__(self, other: "Sandpile") -> Self:
        return self + -other if isinstance(other, Sandpile) else NotImplemented

    def __mul__(self, times: int) -> Self:
        if not isinstance(times, numbers.Integral):
            return NotImplemented
        board = self._board
        stable = board.stabilize(self._heights).heights
        heights = multiply(stable, abs(int(times)), lambda chips: board.stabilize(chips).heights)
        return self._of(board, heights if int(times) > 0 else board.recurrent(heights, negate=True))

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sandpile):
            return NotImplemented
        return self._board == other._board and np.array_equal(self._heights, other._heights)

    def __hash__(self) -> int:
        return hash(self._heights.tobytes())

    def __repr__(self) -> str:
        return f"<Sandpile: {self._heights.sum():,} chips on {self._board}>"

    def _is_quick_to_draw(self) -> bool:
        return self.graph._is_quick_to_draw()
