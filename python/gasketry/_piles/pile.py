"""A configuration of chips on a graph with sinks."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import partial, reduce
from typing import Any, BinaryIO, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from gasketry._core import certify
from gasketry._core.errors import MissingFieldError
from gasketry._core.job import MAX_COUNT
from gasketry._core.types import Counts
from gasketry._files.archive import Archive, consistent
from gasketry._files.graph_records import read_geometry, read_indices, record_geometry
from gasketry._files.tables import vertex_columns
from gasketry._geometry.board import Board, Sinks, Sources, read_board
from gasketry._graph import Graph, geometry_of, graph_of
from gasketry._models.sources import Mass, is_one_number
from gasketry._pickling import Pickled
from gasketry._piles.certificate import verify_stabilization
from gasketry._piles.multiples import element_order, multiply
from gasketry._piles.relaxation import Relaxation
from gasketry._piles.sinkless import solver_of
from gasketry._plots.scene import Scene
from gasketry._plots.style import PLAIN, Style
from gasketry._plots.titles import pile_title
from gasketry._results import FieldResult
from gasketry._solvers import Solver
from gasketry._util import checks
from gasketry._util.lazy import lazy
from gasketry._util.progress import Progress, watching

P = TypeVar("P", bound="Sandpile")
_ARRAYS = ("_heights", "_odometer", "_absorbed", "_had_debts")


class OnBoard(Pickled):
    """What piles and groups share. Those that come from one another share their solver too."""

    _board: Board

    @lazy
    def _solver(self) -> Solver:
        return solver_of(self._board)

    def _group_solver(self, what: str) -> Solver:
        """The solver, for something that only has a meaning in the sandpile group."""
        if not self._board.has_sink:
            raise ValueError(f"{what} needs the sandpile group, and a pile with no sink has none")
        return self._solver

    @lazy
    def graph(self) -> Graph:
        """The graph that the chips lie on."""
        return graph_of(self._board.geometry)

    @property
    def sinks(self) -> str | list[Hashable]:
        """The name of the choice of sinks, or the names of the sinks."""
        return self._board.name or self._board.sink_names()

    def _shared_with(self, kind: type[P], heights: Counts, **more: object) -> P:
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
        height = checks.whole(given, "heights", -MAX_COUNT)
        checks.within_count(abs(height) * max(1, board.size - len(board.sinks)), "heights")
        return np.where(board.mask, 0, np.int64(height))
    if isinstance(given, Mapping):
        return _read_mapping(board, given)
    heights = board.geometry.flattened(checks.whole_array(given, "heights", -math.inf))
    checks.per_vertex(heights, "heights", board.size)
    heights[board.sinks] = 0
    checks.total_count(heights, "heights")
    return heights


def _read_mapping(board: Board, given: Mapping[Any, Any]) -> Counts:
    """Unlike an array, a mapping need not mention the sinks, so chips on one are a mistake."""
    amounts = checks.whole_array(list(given.values()), "heights", -math.inf)
    if amounts.shape != (len(given),):
        raise TypeError(f"heights must map each vertex to one number, not {checks.show(given)}")
    total = checks.total_count(amounts, "heights")
    heights = Sources(board.geometry.indices(list(given)), amounts, total).spread(board.size)
    if heights[board.sinks].any():
        v = int(board.sinks[(heights[board.sinks] != 0).argmax()])
        sink = checks.show(board.geometry.name(v))
        raise ValueError(f"heights must be 0 at sinks, not {heights[v]} at the sink {sink}")
    return heights


class Sandpile(OnBoard, FieldResult, tag="sandpile"):
    """Chips on a graph with sinks. It never changes: each operation returns a new one.

    Parameters
    ----------
    heights
        An array, a mapping from vertex names to chips, or one number for every vertex. Sinks hold
        no chips: an array's entries there are ignored. A negative height is a debt.
    sinks
        A list of vertex names. On a nested fractal also "xy" for the far corners (the default), "o"
        for the origin, or "oxy" for both. On a lattice the default is "normal", which leads each
        edge that the border lacks to one outside sink. On a `Gasket` those are two at each corner.
        An empty list makes a pile with no sink. It can `fire`, `step` and often `stabilize`, but
        it has no sandpile group.

    Notes
    -----
    ``a + b`` adds and stabilizes, where b is a pile, a NumPy array of chips, or a mapping from
    vertex names to chips. ``k * a`` does so for k copies. ``-a`` is the inverse in the sandpile
    group, ``a - b`` is ``a + -b``, and ``0 * a`` is the identity. ``a == b`` compares the graphs,
    the sinks and the heights. To add many chips one at a time, use a `SandpileChain`.

    Saving an unstable pile as a ``.gif`` shows its relaxation, `step` by step. For the result of
    `stabilize` or ``+`` it shows the relaxation that led there.

    Examples
    --------
    >>> from gasketry import Gasket
    >>> out = Sandpile(Gasket(1), {(0, 0): 12}).stabilize()
    >>> out.heights.tolist(), out.absorbed
    ([0, 3, 3, 0, 0, 0], {(0, 2): 3, (2, 0): 3})
    """

    _kind, _fields = "sandpile", ("heights", "odometer")
    _heights: Counts
    _odometer: Counts | None = None
    _absorbed: Counts | None = None
    _summands: tuple[Counts, ...] = ()  # of the start that was stabilized; files do not hold them
    _had_debts = False  # before it was stabilized
    _is_identity = False  # known to be, which only a picture's title tells
    __array_ufunc__ = None  # so that a NumPy integer times a Sandpile comes here

    def __init__(self, graph: Graph, heights: Mass, *, sinks: Sinks | None = None) -> None:
        self._board = read_board(geometry_of(graph), sinks, needs_sink=False)
        self._keep(_heights=_read_heights(self._board, heights))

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
        """Topple until no vertex holds its degree. "direct" does so with a queue.

        A pile with no sink may never get there. Once that is proved, `EndlessError` is raised.
        Use `step` to watch such a pile topple.
        """
        method = checks.choice(method, "method", checks.METHODS)
        with watching(progress, "stabilize"):
            return self._stabilized(solver_of(self._board, method))

    def verify(self) -> None:
        """Prove the result of `stabilize` or ``+`` right, or raise ValueError.

        The check is that the odometer leads from the start to these heights, that they are stable,
        and that no set of topplings could be taken back. It takes O(N) time, and uses no solver.
        On a directed graph it topples again, by the definition.

        Files and pickles do not hold the start. A pile that comes from one is checked against the
        start that undoing its topplings gives.
        """
        if self._odometer is None:
            raise MissingFieldError("only the result of stabilize() or + can be verified")
        self._board.geometry.require_room(80, "verifying")
        start = reduce(np.add, self._summands) if self._summands else None
        verify_stabilization(self._board, start, self._heights, self._odometer)

    def is_stable(self) -> bool:
        """Whether every vertex but the sinks holds less than its degree."""
        return bool(((self._heights < self._board.thresholds) | self._board.mask).all())

    def is_recurrent(self) -> bool:
        """Whether the pile is stable, and comes back again and again as chips are added."""
        solver = self._group_solver("is_recurrent()")
        return self.is_stable() and solver.is_recurrent(self._heights)

    def fire(self, names: Any) -> Self:
        """Topple each of these vertices once, stable or not. That may leave debts."""
        geometry = self._board.geometry
        try:
            vertices = geometry.indices([names])
        except (TypeError, ValueError):
            if isinstance(names, str) or not isinstance(names, Iterable):
                raise
            vertices = geometry.indices(names if isinstance(names, np.ndarray) else list(names))
        if (is_sink := self._board.mask[vertices]).any():
            sink = checks.show(geometry.name(int(vertices[is_sink.argmax()])))
            raise ValueError(f"the sink {sink} cannot topple")
        return self._toppled(vertices)

    def step(self) -> Self:
        """Topple each unstable vertex once, all at the same time."""
        return self._toppled(
            np.flatnonzero((self._heights >= self._board.degrees) & ~self._board.mask)
        )

    def superstable(self) -> Self:
        """The one pile of its class that has no debt, and gets one whichever set topples."""
        solver = self._group_solver("superstable()")
        return self._pile(self._dual(solver.recurrent(self._dual(self._heights))))

    def is_superstable(self) -> bool:
        """Whether that is this pile. It is the fullest stable pile less a recurrent one."""
        self._group_solver("is_superstable()")
        return self._pile(self._dual(self._heights)).is_recurrent()

    def recurrent(self) -> Self:
        """The one recurrent configuration that topplings and untopplings lead to."""
        return self._pile(self._group_solver("recurrent()").recurrent(self._heights.copy()))

    def order(self) -> int:
        """The order of this pile's class in the sandpile group."""
        return element_order(self._group_solver("order()"), self._heights)

    def _scene(self) -> Scene:
        board, fields = self._board, {name: partial(getattr, self, name) for name in self._fields}
        units, lacks = (
            {"heights": "chips", "odometer": "topplings"},
            ("odometer",) * (self._odometer is None),
        )
        title = pile_title(board, self._is_identity)
        return Scene(board.geometry, title, fields, units, board.sinks, lacks=lacks)

    def _animate(self, file: BinaryIO, style: Style = PLAIN) -> None:
        from gasketry._plots.animation import MOST_FRAMES, write_relaxation

        if self._odometer is None and self.is_stable():
            raise ValueError("this pile is stable, so it has no relaxation to animate")
        end = self.stabilize() if self._odometer is None else self
        relaxation = Relaxation(self._board, end.heights, end.odometer)
        # Heaps would wash all else out, so the top colour stands for every height from there up.
        scale = (
            -1 if end._had_debts else 0,
            int(self._board.thresholds[~self._board.mask].max(initial=1)),
        )
        frames = relaxation.frames(MOST_FRAMES)
        write_relaxation(self._scene(), frames, relaxation.duration, scale, file, style)

    def __add__(self, other: Sandpile | Mapping[Any, int] | NDArray[Any]) -> Self:
        if isinstance(other, Mapping | np.ndarray):
            return self._stabilized(self._solver, _read_heights(self._board, other))
        if not isinstance(other, Sandpile):
            return NotImplemented
        if self._board != other._board:
            raise ValueError(
                f"sandpiles from different groups cannot be added: "
                f"one is on {self._board}, and the other on {other._board}"
            )
        return self._stabilized(self._solver, other._heights)

    def __radd__(self, other: Mapping[Any, int] | NDArray[Any]) -> Self:
        return self + other if isinstance(other, Mapping | np.ndarray) else NotImplemented

    def __neg__(self) -> Self:
        return self._pile(self._group_solver("an inverse").recurrent(-self._heights))

    def __sub__(self, other: Sandpile) -> Self:
        return self + -other if isinstance(other, Sandpile) else NotImplemented

    def __mul__(self, times: int) -> Self:
        if not isinstance(times, numbers.Integral):
            return NotImplemented
        solver = self._solver if int(times) > 0 else self._group_solver(f"{times} times a pile")
        heights = self._heights.copy()
        if heights.min() < 0 < int(times):  # debts stay, so the copies cannot be added in steps
            checks.within_count(int(times) * int(np.abs(heights).sum()), "heights")
            return self._pile(solver.stable(int(times) * heights))
        heights = solver.recurrent(heights) if heights.min() < 0 else solver.stable(heights)
        heights = multiply(heights, abs(int(times)), solver.stable)
        if int(times) > 0:
            return self._pile(heights)
        return self._pile(solver.recurrent(-heights), _is_identity=int(times) == 0)

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sandpile):
            return NotImplemented
        return self._board == other._board and np.array_equal(self._heights, other._heights)

    def __hash__(self) -> int:
        return hash(self._heights.tobytes())

    def __repr__(self) -> str:
        return f"<Sandpile: {self._heights.sum():,} chips on {self._board}>"

    def _dual(self, heights: Counts) -> Counts:
        return np.where(self._board.mask, 0, self._board.degrees - 1 - heights)

    def _toppled(self, vertices: Counts) -> Self:
        board = self._board
        board.geometry.require_room(50, "toppling")
        heights = board.extended(self._heights)
        times = np.zeros(len(heights), np.int64)
        times[vertices] = 1
        certify.replay_topplings(board.network[0], times, heights)
        heights[board.sinks] = 0
        checks.total_count(heights := heights[: board.size], "heights")
        return self._pile(heights)

    def _pile(self, heights: Counts, **more: object) -> Self:
        return self._shared_with(type(self), heights, **more)

    def _stabilized(self, solver: Solver, added: Counts | None = None) -> Self:
        summands = (self._heights,) if added is None else (self._heights, added)
        heights = self._heights.copy() if added is None else self._heights + added
        board, total = self._board, checks.total_count(heights, "heights")
        board.geometry.require_room(80, "stabilizing")
        had_debts = bool(heights.min() < 0)
        odometer = solver.stabilize(heights)
        absorbed = np.array([total - heights.sum()]) if board.leaky else heights[board.sinks]
        heights[board.sinks] = 0
        return self._pile(
            heights,
            _odometer=odometer,
            _absorbed=absorbed,
            _summands=summands,
            _had_debts=had_debts,
        )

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
        if summary["stable"] and self._heights.min() >= 0:
            summary["vertices_by_height"] = np.bincount(self.heights[~board.mask]).tolist()
        return summary

    def _columns(self) -> dict[str, Any]:
        columns = vertex_columns(self._board.geometry) | {"chips": self.heights}
        return columns if self._odometer is None else columns | {"odometer": self._odometer}

    def _record(self) -> tuple[dict[str, Any], dict[str, Any]]:
        graph, arrays = record_geometry(self._board.geometry)
        arrays |= {"heights": self.heights, "sinks": self._board.sinks}
        header = {"graph": graph, "parameters": {"sinks": self._board.name}}
        if self._odometer is not None:
            arrays |= {"odometer": self._odometer, "absorbed": self._absorbed}
        return header | ({"debts": True} if self._had_debts else {}), arrays

    @classmethod
    def _read(cls, archive: Archive) -> Sandpile:
        graph = read_geometry(archive)
        heights = archive.array("heights", np.int64, graph.size)
        sinks, name = read_indices(archive, "sinks", graph), archive.header["parameters"]["sinks"]
        pile = cls(graph_of(graph), heights, sinks=name or [graph.name(v) for v in sinks.tolist()])
        board = pile._board
        consistent(np.array_equal(board.sinks, sinks), "its sinks are not those that it names")
        consistent(not heights[sinks].any(), "its heights are not 0 at its sinks")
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
        had_debts = bool((heights < arrived[: board.size])[~board.mask].any())
        consistent(had_debts == archive.header.get("debts", False), "its odometer makes up chips")
        return pile._pile(heights, _odometer=odometer, _absorbed=absorbed, _had_debts=had_debts)


def board_of(pile: Sandpile) -> Board:
    return pile._board


def with_heights(pile: Sandpile) -> Callable[[Counts], Sandpile]:
    """A function that makes piles like this one from trusted heights, without keeping its own."""
    return pile._pile(np.empty(0, np.int64))._pile
