"""What a picture or the viewer is to show, with no word on how."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from gasketry._core.errors import LimitError
from gasketry._core.types import Counts, Mask, Reals
from gasketry._geometry.fractal import FractalPiece
from gasketry._geometry.gasket import GasketGeometry
from gasketry._geometry.geometry import Geometry
from gasketry._geometry.lattices import LatticeGraph
from gasketry._geometry.names import positions_of
from gasketry._geometry.nested import Nested
from gasketry._util import checks

NOWHERE: Counts = np.empty(0, np.int64)


def is_false(average: Any) -> bool:
    """Whether the `average` option is False, and not the level 0 that equals it."""
    return isinstance(average, bool | np.bool_) and not average


class Scene(NamedTuple):
    graph: Geometry
    title: str
    fields: Mapping[str, Callable[[], Any]]  # the default comes first
    units: Mapping[str, str] = {}
    sinks: Counts = NOWHERE
    sources: Counts = NOWHERE
    reached: Mask | None = None
    focus: Mask | None = None  # the picture is cropped to these vertices
    balls: Callable[[str], tuple[float, float]] | None = None  # the two radii in a metric
    source_word: str = "source"
    blank_word: str = "not reached"  # for the vertices outside `reached`
    lacks: tuple[str, ...] = ()  # the fields that only raise an error
    parents: Counts | None = None  # a forest to draw: each vertex's parent, or −1 at a root

    def choose(self, field: str | None) -> str:
        if field is None:
            return next(iter(self.fields))
        if isinstance(field, np.ndarray):
            raise ValueError("field must be a name; to draw an array, use result.graph.plot(array)")
        return checks.choice(field, "field", self.fields)

    def counted(self) -> Mask:
        """The vertices that have a value to show: those that were reached, and are no sinks."""
        counted = (
            np.ones(self.graph.size, np.bool_) if self.reached is None else self.reached.copy()
        )
        counted[self.sinks] = False
        return counted

    def in_the_plane(self) -> tuple["Panel", str]:
        """The whole graph, or one layer of a three-dimensional lattice, and a remark for the title.

        The layer goes through the first source, or else through the middle.
        """
        graph = self.graph
        require_drawable(graph)
        if not isinstance(graph, LatticeGraph) or graph.dimension < 3:
            return Panel(graph), ""
        middle = graph.low + graph.table_shape[2] // 2
        depth = graph.point(int(self.sources[0]))[2] if len(self.sources) else middle
        return Panel(*graph.layer(depth)), f", layer {depth}".replace("-", "−")

    def read_average(self, average: Any, whole: "Panel") -> int | None:
        """The level of the cells or the side of the blocks, if the `average` option names one."""
        if average is None or is_false(average):
            return None
        if isinstance(whole.graph, Nested):
            return checks.whole(average, "average", 0, whole.graph.level)
        if isinstance(whole.graph, LatticeGraph):
            return checks.whole(average, "average", 1)
        raise ValueError(f"average needs a nested fractal or a lattice, not {self.graph}")

    def nested(self, option: str) -> Nested:
        if not isinstance(self.graph, Nested):
            raise ValueError(f"{option} needs a piece of a nested fractal, not {self.graph}")
        return self.graph


def require_drawable(graph: Geometry) -> None:
    """Refuse a user's positions if their differences or their squares would overflow or vanish."""
    size = float(np.abs(graph.positions).max()) if Panel(graph).is_users_own else 0
    if size and not 1e-100 < size < 1e100:
        raise LimitError(f"positions of the size {size:g} cannot be drawn; rescale them")


def is_on_a_line(graph: Geometry) -> bool:
    """Whether its pictures are plots against position."""
    return isinstance(graph, LatticeGraph) and graph.dimension == 1


class Panel(NamedTuple):
    """A graph that stands for a part of the scene's, and its place in the picture."""

    graph: Geometry
    vertices: Any = slice(None)  # of the scene's graph
    motion: tuple[complex, complex] = (1, 0)  # z goes to motion[0]·z + motion[1]

    @property
    def is_users_own(self) -> bool:
        """Whether the graph has a user's labels and positions, and belongs to no family."""
        return self.graph.level is None and self.graph.basis is None

    @property
    def is_torus(self) -> bool:
        return isinstance(self.graph, LatticeGraph) and self.graph.periodic

    def _points_at_rest(self, which: Any) -> Reals:
        """A lattice or a gasket can place a few vertices without the coordinates of all."""
        graph = self.graph
        if graph.basis is None:
            return np.asarray(graph.positions[which])
        is_few = isinstance(which, np.ndarray) and 16 * which.size < graph.size
        if is_few and isinstance(graph, GasketGeometry):
            return positions_of(graph, which.astype(np.int64).ravel()).reshape(*which.shape, 2)
        coords = (
            graph.points(which)
            if is_few and isinstance(graph, LatticeGraph)
            else graph.coords[which]
        )
        return coords.astype(np.float64) @ np.array(graph.basis, np.float64)

    def points(self, which: Any = slice(None)) -> Reals:
        """Where these vertices are drawn. `which` is a slice, an index or an array of indices."""
        points = self._points_at_rest(which)
        if self.motion == (1, 0):
            return points
        moved = self.motion[0] * (points @ [1, 1j]) + self.motion[1]
        return np.stack([moved.real, moved.imag], axis=-1)

    def point(self, v: int) -> list[float]:
        """One of those, without building any array of a large graph."""
        if self.graph.basis is None or self.motion != (1, 0):
            return [*map(float, self.points(v))]
        return [
            *map(float, np.atleast_1d(np.array(self.graph.name(v))) @ np.array(self.graph.basis))
        ]

    def steps(self, starts: Any, ends: Counts) -> Reals:
        """The vectors along the edges from some vertices to others."""
        if not self.is_torus:
            return self.points(ends) - self.points(starts)
        moves = self.graph.coords[ends] - self.graph.coords[starts]
        moves = np.where(np.abs(moves) > 1, -np.sign(moves), moves)  # round the back
        return np.asarray(moves @ np.array(self.graph.basis), np.float64)

    def strokes(self, starts: Counts, ends: Counts) -> tuple[Reals, Counts]:
        """The two ends of each line that shows these edges, and which edge each line shows.

        An edge round the back of a torus gets two lines, a half at each of its vertices.
        """
        tails, heads, steps = self.points(starts), self.points(ends), self.steps(starts, ends)
        wraps = np.flatnonzero(self.is_torus & (np.abs(tails + steps - heads).sum(axis=1) > 0.1))
        lines = np.stack([tails, heads], axis=1)
        lines[wraps, 1] = tails[wraps] + steps[wraps] / 2
        other_halves = np.stack([heads[wraps] - steps[wraps] / 2, heads[wraps]], axis=1)
        edges = np.concatenate([np.arange(len(lines)), wraps])
        return np.concatenate([lines, other_halves]), edges

    def local(self, vertices: Any) -> Counts:
        """The panel's index of each of the scene's `vertices`, or −1."""
        if isinstance(self.vertices, slice):
            return np.asarray(vertices, np.int64)
        order = np.argsort(self.vertices)
        found = order[np.searchsorted(self.vertices, vertices, sorter=order) % len(order)]
        return np.where(self.vertices[found] == vertices, found, -1)

    def cell(self, word: Any) -> "Panel":
        graph = self.graph
        assert isinstance(graph, Nested)
        inside, level = graph.cell(word), graph.level - len(graph.read_word(word)[1])
        lower = (
            GasketGeometry(level, 1)
            if isinstance(graph, GasketGeometry)
            else FractalPiece(graph.rule, level)
        )
        return Panel(lower, inside if isinstance(self.vertices, slice) else self.vertices[inside])

    def flattened(self) -> list["Panel"]:
        """A simplex becomes its faces around the origin, and a tetrahedron its whole net."""
        graph, turn = self.graph, complex(0.5, 3**0.5 / 2)
        if len(graph.basis or ()) <= 2:
            return [self]
        assert isinstance(graph, Nested) and graph.basis is not None
        count, width, face = len(graph.basis), 2**graph.level, GasketGeometry(graph.level, 1)
        corners = np.vstack([np.zeros(count, np.int64), np.eye(count, dtype=np.int64)])
        faces = [((0, k + 1, (k + 1) % count + 1), (turn**k, 0j)) for k in range(min(count, 6))]
        faces += [((3, 2, 1), (1, width * turn**2))] * (count == 3)
        panels = []
        for (a, b, c), motion in faces:
            found = graph.indices(width * corners[a] + face.coords @ (corners[[b, c]] - corners[a]))
            whole = found if isinstance(self.vertices, slice) else self.vertices[found]
            panels.append(Panel(face, whole, motion))
        return panels


def spacing_of(graph: Geometry) -> float:
    """About the distance between neighbouring dots."""
    if graph.basis is not None:
        return 1.0 if len(graph.basis) <= 2 else 0.4
    ends = graph.positions[graph.edges[:: 1 + len(graph.edges) // 10_000]]
    lengths = np.hypot(*(ends[:, 0] - ends[:, 1]).T)
    spacing = float(np.ptp(graph.positions, axis=0).max() or 1.0) / graph.size**0.5
    spacing = np.inf if isinstance(graph, Nested) and lengths.any() else spacing
    return min(spacing, float(np.median(lengths[lengths > 0]))) if lengths.any() else spacing
