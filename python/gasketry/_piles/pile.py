"""A configuration of chips on a graph with sinks."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Any, Self, TypeVar

import numpy as np

from gasketry._core import certify
from gasketry._core.errors import MissingFieldError
from gasketry._core.types import Counts
from gasketry._files.archive import Archive, consistent
from gasketry._files.graph_records import read_geometry, read_indices, record_geometry
from gasketry._files.tables import vertex_columns
from gasketry._geometry.board import Board, Sinks, read_board
from gasketry._geometry.spaces import Space
from gasketry._graph import Graph, geometry_of, graph_of
from gasketry._models.sources import Mass, is_one_number, read_mass
from gasketry._pickling import Pickled
from gasketry._piles.multiples import element_order, multiply
from gasketry._results import Result
from gasketry._solvers import Solver, solver_for
from gasketry._util import checks
from gasketry._util.extras import require
from gasketry._util.lazy import lazy
from gasketry._util.progress import Progress, watching

if TYPE_CHECKING:
    from matplotlib.axes import Axes

P = TypeVar("P", bound="Sandpile")
_ARRAYS = ("_heights", "_odometer", "_absorbed")


class OnBoard(Pickled):
    """What piles and groups share. Those that come from one another share their solver too."""

    _board: Board

    @lazy
    def _solver(self) -> Solver:
        return solver_for(self._board)

    @lazy
    def graph(self) -> Graph:
        """The graph that the chips lie on."""
        return graph_of(self._board.geometry)

    def _shared_with(self, kind: type[P], heights: Counts, **more: Counts) -> P:
        pile = kind.__new__(kind)
        pile._keep(_board=self._board, _solver=self._solver, _heights=heights, **more)
        return pile

    def _to_fields(self) -> dict[str, Any]:
        arrays = {name[1:]: vars(self)[name] for name in _ARRAYS if name in vars(self)}
        return {"graph": self.graph, "sinks": self._board.sinks, "name": self._board.name, **arrays}

    @classmethod
    def _from_fields(cls, fields: dict[str, Any]) -> Self:
        found = cls.__new__(cls)
        found._board = Board(geometry_of(fields["graph"]), fields["sinks"], fields["name"])
        found._keep(**{name: fields[name[1:]] for name in _ARRAYS if name[1:] in fields})
        return found


def _read_heights(board: Board, given: object) -> Counts:
    board.geometry.require_room(18, "a sandpile")
    if is_one_number(given):
        height = checks.whole(given, "heights")
        checks.within_count(height * max(1, board.size - len(board.sinks)), "heights")
        return np.where(board.mask, 0, np.int64(height))
    if isinstance(given, Mapping):
        heights = read_mass(given, Space(board.geometry), "heights").spread(board.size)
    else:
        heights = board.geometry.flattened(checks.whole_array(given, "heights"))
        checks.per_vertex(heights, "heights", board.size)
        checks.total_count(heights, "heights")
    if heights[board.sinks].any():
        v = int(board.sinks[heights[board.sinks].argmax()])
        sink = checks.show(board.geometry.name(v))
        raise ValueError(f"heights must be 0 at sinks, not {heights[v]} at the sink {sink}")
    return heights


class Sandpile(OnBoard, Result, tag="sandpile"):
    """Chips on a graph with sinks. It never changes: each operation returns a new one.

    Parameters
    ----------
    heights
        An array with 0 at the sinks, a mapping from vertex names to chips, or one number for every
        vertex but the sinks.
    sinks
        A list of vertex names. On a nested fractal also "xy" for the far corners (the default), "o"
        for the origin, or "oxy" for both. On a lattice the default is "normal", which leads each
        edge that the border lacks to one outside sink. On a `Gasket` those are two at each corner.

    ``a + b`` adds and stabilizes, and ``k * a`` does so for k copies. ``-a`` is the inverse in the
    sandpile group, and ``0 * a`` is the identity.

    >>> from gasketry import Gasket
    >>> out = Sandpile(Gasket(1), {(0, 0): 12}).stabilize()
    >>> out.heights.tolist(), out.absorbed
    ([0, 3, 3, 0, 0, 0], {(0, 2): 3, (2, 0): 3})
    """

    _kind = "sandpile"
    _heights: Counts
    _odometer: Counts | None = None
    _absorbed: Counts | None = None
    __array_ufunc__ = None  # so that a NumPy integer times a Sandpile comes here

    def __init__(self, graph: Graph, heights: Mass, *, sinks: Sinks | None = None) -> None:
        self._board = read_board(geometry_of(graph), sinks)
        self._keep(_heights=_read_heights(self._board, heights))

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
            return self._stabilized(self._heights.copy(), solver_for(self._board, method))

    def is_stable(self) -> bool:
        """Whether every vertex but the sinks holds less than its degree."""
        return bool(((self._heights < self._board.degrees) | self._board.mask).all())

    def is_recurrent(self) -> bool:
        """Whether the pile is stable and passes Dhar's burning test."""
        if not self.is_stable():
            return False
        self._board.geometry.require_room(50, "the burning test")
        adjacency, sink = self._board.network
        certify.burn(adjacency, self._board.extended(self._heights), unburnt := ~sink)
        return not unburnt.any()

    def recurrent(self) -> Self:
        """The one recurrent configuration that topplings and untopplings lead to."""
        return self._pile(self._solver.recurrent(self._heights.copy()))

    def order(self) -> int:
        """The order of this pile's class in the sandpile group."""
        return element_order(self._solver, self._heights)

    def plot(self, field: str = "heights", ax: Axes | None = None) -> Axes:
        """Draw "heights" or "odometer" with Matplotlib."""
        require("matplotlib", "plot")
        from gasketry._plots.fields import plot_field

        values = getattr(self, checks.choice(field, "field", ("heights", "odometer")))
        label, board = "chips" if field == "heights" else "topplings", self._board
        return plot_field(board.geometry, values, label, f"Sandpile on {board}", ax, board.mask)

    def __add__(self, other: Sandpile) -> Self:
        if not isinstance(other, Sandpile):
            return NotImplemented
        if self._board != other._board:
            raise ValueError(
                f"sandpiles from different groups cannot be added: "
                f"one is on {self._board}, and the other on {other._board}"
            )
        return self._stabilized(self._heights + other._heights, self._solver)

    def __neg__(self) -> Self:
        return self._pile(self._solver.recurrent(-self._heights))

    def __sub__(self, other: Sandpile) -> Self:
        return self + -other if isinstance(other, Sandpile) else NotImplemented

    def __mul__(self, times: int) -> Self:
        if not isinstance(times, numbers.Integral):
            return NotImplemented
        solver = self._solver
        heights = multiply(solver.stable(self._heights.copy()), abs(int(times)), solver.stable)
        return self._pile(heights if int(times) > 0 else solver.recurrent(-heights))

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sandpile):
            return NotImplemented
        return self._board == other._board and np.array_equal(self._heights, other._heights)

    def __hash__(self) -> int:
        return hash(self._heights.tobytes())

    def __repr__(self) -> str:
        return f"<Sandpile: {self._heights.sum():,} chips on {self._board}>"

    def _pile(self, heights: Counts, **more: Counts) -> Self:
        return self._shared_with(type(self), heights, **more)

    def _stabilized(self, heights: Counts, solver: Solver) -> Self:
        board, total = self._board, checks.total_count(heights, "heights")
        board.geometry.require_room(80, "stabilizing")
        odometer = solver.stabilize(heights)
        absorbed = np.array([total - heights.sum()]) if board.leaky else heights[board.sinks]
        heights[board.sinks] = 0
        return self._pile(heights, _odometer=odometer, _absorbed=absorbed)

    def _size_to_draw(self) -> int:
        return self._board.size

    def _summary(self) -> dict[str, Any]:
        board = self._board
        summary = {
            "graph": repr(self.graph),
            "vertices": board.size,
            "sinks": board.name or len(board.sinks),
            "chips": int(self.heights.sum()),
            "stable": self.is_stable(),
        }
        if summary["stable"]:
            summary["vertices_by_height"] = np.bincount(self.heights[~board.mask]).tolist()
        return summary

    def _columns(self) -> dict[str, Any]:
        columns = vertex_columns(self._board.geometry) | {"chips": self.heights}
        return columns if self._odometer is None else columns | {"odometer": self._odometer}

    def _record(self) -> tuple[dict[str, Any], dict[str, Any]]:
        graph, arrays = record_geometry(self._board.geometry)
        arrays |= {"heights": self.heights, "sinks": self._board.sinks}
        if self._odometer is not None:
            arrays |= {"odometer": self._odometer, "absorbed": self._absorbed}
        return {"graph": graph, "parameters": {"sinks": self._board.name}}, arrays

    @classmethod
    def _read(cls, archive: Archive) -> Sandpile:
        graph = read_geometry(archive)
        heights = archive.array("heights", np.int64, graph.size)
        sinks, name = read_indices(archive, "sinks", graph), archive.header["parameters"]["sinks"]
        pile = cls(graph_of(graph), heights, sinks=name or [graph.name(v) for v in sinks.tolist()])
        board = pile._board
        consistent(np.array_equal(board.sinks, sinks), "its sinks are not those that it names")
        if "odometer" not in archive:
            return pile
        odometer = checks.whole_array(
            archive.array("odometer", np.int64, board.size), "its odometer"
        )
        absorbed = archive.array("absorbed", np.int64, len(board.sink_names()))
        adjacency, sink = board.network
        arrived = np.zeros(len(sink), np.int64)
        certify.replay_topplings(adjacency, board.extended(odometer), arrived)
        consistent(pile.is_stable() and not odometer[sinks].any(), "it is not stabilized")
        consistent(np.array_equal(arrived[sink], absorbed), "its odometer does not feed its sinks")
        consistent(
            (heights >= arrived[: board.size])[~board.mask].all(), "its odometer makes up chips"
        )
        return pile._pile(heights, _odometer=odometer, _absorbed=absorbed)
