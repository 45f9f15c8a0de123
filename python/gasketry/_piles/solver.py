"""The engine for other people's code, which works on their own arrays."""

from __future__ import annotations

from typing import Any, Self

import numpy as np

from gasketry._core.types import Counts, Mask
from gasketry._geometry.board import Board, Sinks, read_board
from gasketry._graph import Graph, geometry_of, graph_of
from gasketry._pickling import Pickled
from gasketry._solvers import solver_for
from gasketry._util import checks

# Vertices. A smaller pile has no work to share out, and asking for the number of threads would cost
# as much as stabilizing it.
_FEWEST_FOR_THREADS = 10_000
_INT64 = np.dtype(np.int64)


def _require_own_array(array: object, name: str, size: int) -> None:
    """Refuse all that the core could not change in place."""
    if not isinstance(array, np.ndarray) or array.dtype != _INT64:
        kind = f"of {array.dtype}" if isinstance(array, np.ndarray) else type(array).__name__
        raise TypeError(
            f"{name} must be a NumPy array of int64, not {kind}: it is changed in place"
        )
    checks.per_vertex(array, name, size)
    flags = array.flags
    if not flags.writeable:
        raise ValueError(f"{name} is read-only, and must be changed in place; pass a copy of it")
    if not (flags.c_contiguous and flags.aligned):
        raise ValueError(f"{name} must be contiguous and aligned in memory; pass a copy of it")


class Solver(Pickled, tag="solver"):
    """A graph with sinks, prepared once to stabilize any number of your own arrays in place.

    `sinks` is as for `Sandpile`, but there must be one. Threads may share a solver, each with its
    own arrays. Fractals and lattices get their fast methods, and any other graph is toppled by the
    definition.

    The arrays must be writable, contiguous int64, with one entry a vertex, and must not overlap.
    Heights may be negative. A wrong array is refused before anything is changed, and so are heights
    whose sizes add up to more than 2⁶¹. After any other failure, or Ctrl-C, the arrays hold
    unspecified values, and the solver can be used again.

    >>> from gasketry import graphs
    >>> solver, heights = Solver(graphs.path(5)), np.array([0, 0, 4, 0, 0], np.int64)
    >>> solver.stabilize(heights)
    >>> heights.tolist()
    [1, 1, 0, 1, 1]
    """

    def __init__(self, graph: Graph, sinks: Sinks | None = None) -> None:
        self._prepare(read_board(geometry_of(graph), sinks))

    def _prepare(self, board: Board) -> None:
        board.geometry.require_room(80, "a solver")
        self._board, self._handle = board, solver_for(board).handle
        self._handle.prepare_queue()
        if board.size < _FEWEST_FOR_THREADS:
            self._handle.shares_work = False

    @property
    def graph(self) -> Graph:
        """The graph, in whose order the arrays are."""
        return graph_of(self._board.geometry)

    @property
    def thresholds(self) -> Counts:
        """The height from which each vertex topples: its degree, with any edges to "outside"."""
        return self._board.thresholds

    @property
    def is_sink(self) -> Mask:
        """Which vertices are sinks. The sink "outside" is no vertex."""
        return self._board.mask

    @property
    def address(self) -> int:
        """The pointer that `gasketry.cython_api` takes. It is valid while this solver lives."""
        return self._handle.address

    def stabilize(self, heights: Counts, odometer: Counts | None = None) -> None:
        """Topple until stable. A sink keeps what it had and what it got.

        `odometer` is overwritten with how often each vertex toppled.
        """
        _require_own_array(heights, "heights", self._board.size)
        if odometer is not None:
            _require_own_array(odometer, "odometer", self._board.size)
            if np.may_share_memory(heights, odometer):  # which is exact for contiguous arrays
                raise ValueError("heights and odometer must not overlap in memory")
        self._handle.stabilize(heights, odometer)

    def recurrent(self, heights: Counts) -> None:
        """Replace `heights` by the recurrent pile of their class, with 0 at the sinks."""
        _require_own_array(heights, "heights", self._board.size)
        self._handle.recurrent(heights)

    def __repr__(self) -> str:
        return f"<Solver: {self._board}>"

    def _to_fields(self) -> dict[str, Any]:
        return {"graph": self.graph, "sinks": self._board.sinks, "name": self._board.name}

    @classmethod
    def _from_fields(cls, fields: dict[str, Any]) -> Self:
        solver = cls.__new__(cls)
        solver._prepare(Board(geometry_of(fields["graph"]), fields["sinks"], fields["name"]))
        return solver
