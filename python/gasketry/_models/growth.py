"""The result of a growth model."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from functools import partial
from types import MappingProxyType
from typing import Any, BinaryIO, ClassVar, NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from gasketry._core.errors import MissingFieldError
from gasketry._core.job import MAX_COUNT
from gasketry._core.types import Counts, Indices, Mask
from gasketry._files.archive import Archive, consistent
from gasketry._files.graph_records import read_geometry, read_indices, record_geometry
from gasketry._files.tables import vertex_columns
from gasketry._geometry.board import Board, Sources
from gasketry._geometry.geometry import Geometry
from gasketry._geometry.spaces import Rim, Space, space_around
from gasketry._graph import Graph, geometry_of, graph_of
from gasketry._models.radii import METRICS, graph_distances, graph_radii, radii_in
from gasketry._models.sources import checked_sources
from gasketry._plots.scene import Scene
from gasketry._plots.style import PLAIN, Style
from gasketry._plots.titles import growth_subject, growth_title
from gasketry._results import FieldResult
from gasketry._util import checks
from gasketry._util.lazy import for_the_core, lazy

G = TypeVar("G", bound="Growth")
MODELS: dict[str, type[Growth]] = {}  # the first class that states each model's name


class Start(NamedTuple):
    """A growth problem, posed on one piece of its space."""

    space: Space
    board: Board  # its sinks are the rim: the piece is too small if one of them should fire
    rim: Rim
    sources: Sources

    @classmethod
    def on(cls, space: Space, piece: Geometry, sources: Sources) -> Self:
        return cls(space, *space.board(piece), sources)

    @property
    def geometry(self) -> Geometry:
        return self.board.geometry

    def heights(self, background: int = 0) -> NDArray[Any]:
        heights = self.sources.spread(self.board.size)
        if background:
            chips = abs(background) * self.board.size + self.sources.total
            checks.within_count(chips, "the mass with the background")
            heights += background
        return heights


def _read_start(archive: Archive, space_name: str | None, number: Any) -> Start:
    graph = read_geometry(archive)
    archive.require_bytes(graph.size)
    space = space_around(graph, space_name)
    consistent(space.has_piece(graph), "its graph is not a piece of its space")
    is_real = number is np.float64
    vertices = read_indices(archive, "source_vertices", graph)
    amounts = archive.array("source_amounts", number, len(vertices))
    consistent(amounts.all(), "a source is empty")
    sources = checked_sources(vertices, amounts, "its sources", is_real)
    mass = checks.number(archive.header["mass"], "its mass")
    checks.within_count(abs(mass), "its mass")
    is_right = abs(sources.total - mass) <= 1e-14 * sources.magnitude
    consistent(is_right, "its sources are not its mass")
    return Start.on(space, graph, sources._replace(total=mass) if is_real else sources)


class Growth(FieldResult):
    """The final state of a growth model, as the ``grow_`` functions return it.

    Per-vertex fields are read-only arrays in the order of `graph`, built on first use.
    """

    model: ClassVar[str]  #: the model's name, as on the command line

    # What a model states about itself.
    _title: ClassVar[str]
    _units: ClassVar[dict[str, str]] = {"heights": "chips", "odometer": "topplings"}
    _number: ClassVar[Any] = np.int64
    _saved: ClassVar[tuple[str, ...]] = ("heights", "odometer")  # these determine the other fields
    _telling: ClassVar[str] = "heights"  # the field that is drawn by default
    _has_balls: ClassVar[bool] = False  # whether pictures mark the two radii
    _kind, _fields = "growth", ("heights", "odometer", "fired", "cluster", "arrival", "rotors")

    def __init_subclass__(cls, tag: str | None = None) -> None:
        super().__init_subclass__(tag)
        if "model" in vars(cls):
            MODELS.setdefault(cls.model, cls)

    def __init__(self, start: Start, parameters: dict[str, Any], **fields: object) -> None:
        self._start, self._parameters = start, parameters
        self._keep(**fields)

    @lazy
    def graph(self) -> Graph:
        """The finite graph that the arrays refer to."""
        return graph_of(self._start.geometry)

    @property
    def mass(self) -> Any:
        """The total mass."""
        return self._start.sources.total

    @property
    def parameters(self) -> Mapping[str, Any]:
        """The space's name (None for a finite graph), the method, the seed and other options."""
        return MappingProxyType({"space": self._start.space.name, **self._parameters})

    @property
    def _background(self) -> int:
        """What each vertex held before the mass was added."""
        return int(self._parameters.get("background", 0))

    @lazy
    def heights(self) -> NDArray[Any]:
        """What rests on each vertex at the end, any background included."""
        raise NotImplementedError

    @lazy
    def odometer(self) -> NDArray[Any]:
        """Topplings for the sandpiles with whole chips. Otherwise the chips or mass sent."""
        raise NotImplementedError

    @lazy
    def fired(self) -> Mask:
        """Where the odometer is positive."""
        return self.odometer > 0

    @lazy
    def cluster(self) -> Mask:
        """The vertices that got a chip. For the divisible sandpile, those that toppled."""
        cluster: Mask = self.fired | (self.heights != self._background)
        return cluster

    @lazy
    def stacks(self) -> Indices:
        """Rotors only. The k-th chip sent from v goes to ``stacks[v, (k - 1) % degree]``."""
        raise MissingFieldError(f"only rotor growth has stacks, and this is {self.model}")

    @lazy
    def arrival(self) -> Indices:
        """IDLA only. The particle, counted from 0, that settled at each vertex, or −1."""
        raise MissingFieldError(f"only IDLA has an arrival order, and this is {self.model}")

    @lazy
    def inradius(self) -> int:
        """The largest r whose ball lies in the cluster, or −1. It stops at a finite graph's end.

        Balls are those of the graph metric, around the origin. See `radii` for others.
        """
        return self._graph_radii[0]

    @lazy
    def outradius(self) -> int:
        """The smallest r whose ball, in the graph metric, holds the cluster. Or else −1."""
        return self._graph_radii[1]

    @lazy
    def _graph_radii(self) -> tuple[int, int]:
        distances = graph_distances(self._start.space, self._start.geometry)
        return graph_radii(distances, self.cluster, self._start.rim.vertices)

    def radii(self, center: Hashable = None, metric: str = "graph") -> tuple[Any, Any]:
        """The inner and the outer radius, from the vertex `center` or else from the origin.

        In the "graph" metric they are as `inradius` and `outradius`. In the "euclidean" one, where
        edges have length 1, they are the least distance to a vertex outside the cluster, and the
        greatest to one inside.
        """
        space, piece = self._start.space, self._start.geometry
        if checks.choice(metric, "metric", METRICS) == "graph" and center is None:
            return self.inradius, self.outradius
        centre = piece.origin if center is None else int(space.locate([center])[0])
        return radii_in(space, piece, self.cluster, centre, metric)  # type: ignore[no-any-return]

    def verify(self) -> None:
        """Check the least action conditions, without the solver. Raise ValueError if one fails.

        They prove that the heights and the odometer are the true ones. The check takes O(N) time.
        """
        raise ValueError(
            f"verify() applies to the sandpile, divisible and rotor models, not to {self.model}"
        )

    def _scene(self) -> Scene:
        (space, _, _, sources), reached = self._start, self._reached()
        has_balls = self._has_balls and sources.vertices.tolist() == [self._start.geometry.origin]
        return Scene(
            self._start.geometry,
            growth_title(self._title, space, self._start.geometry, self.mass, self._background),
            {name: partial(self._drawn, name) for name in (self._telling, *self._fields)},
            self._units | {"new": "just reached"},
            sources=sources.vertices,
            reached=reached,
            focus=None if space.is_finite else reached,
            balls=partial(self.radii, None) if has_balls else None,
            lacks=tuple({"odometer", "arrival", "rotors"} - {*self._saved, self._telling}),
        )

    def _drawn(self, field: str) -> NDArray[Any]:
        if field != "rotors":
            return getattr(self, field)  # type: ignore[no-any-return]
        if not self.fired.any():  # then the graph may have no edge, and `stacks` no column
            return np.full(self._start.board.size, -1)
        stacks, degrees = self.stacks, np.maximum(self._start.geometry.degrees, 1)
        last = np.take_along_axis(stacks, ((self.odometer - 1) % degrees)[:, None], axis=1)
        return np.where(self.fired, last[:, 0], -1)  # a rotor points where its last chip went

    def __repr__(self) -> str:
        return f"<Growth: {self.model}, mass {self.mass:,}, on {self.graph}>"

    def _size_to_draw(self) -> int:
        return self._start.board.size

    def _extent(self) -> int:
        """The number of vertices that a piece needs to hold the result."""
        return self._reached().tobytes().rfind(1) + 1

    def _reached(self) -> Mask:
        return self.cluster

    def _has_fired(self, vertices: Counts) -> bool:
        return bool(self.odometer[vertices].any())

    def _cropped(self, start: Start) -> Self:
        """The same result on a smaller piece."""
        size = start.geometry.size
        fields = {name: getattr(self, name)[:size] for name in self._saved}
        if 4 * size < 3 * self._start.geometry.size:  # else a copy costs more memory than it frees
            fields = {name: array.copy() for name, array in fields.items()}
        return type(self)(start, self._parameters, **fields)

    def _moved(self, start: Start, vertices: Counts, targets: Counts) -> Self:
        """On another piece, a result whose `targets` are as these `vertices`, and no more."""
        start.geometry.require_room(16, "this result")
        heights = np.zeros(start.geometry.size, self._number)
        odometer = np.zeros(start.geometry.size, self._number)
        if self._background:
            heights.fill(self._background)
        heights[targets], odometer[targets] = self.heights[vertices], self.odometer[vertices]
        return type(self)(start, self._parameters, heights=heights, odometer=odometer)

    def _radii_summary(self) -> dict[str, Any]:
        """A round cluster on a lattice has very different radii in the graph metric."""
        summary: dict[str, Any] = {
            "inradius": self.inradius,
            "outradius": self.outradius,
            "metric": "graph",
        }
        if not self._start.geometry.has_round_clusters:
            return summary
        inner, outer = (round(r, 3) if r < np.inf else None for r in self.radii(None, "euclidean"))
        return summary | {"euclidean_inradius": inner, "euclidean_outradius": outer}

    def _summary(self) -> dict[str, Any]:
        return {
            "model": self.model,
            "mass": self.mass,
            "graph": repr(self.graph),
            "vertices": self.graph.num_vertices,
            "cluster": int(np.count_nonzero(self.cluster)),
            **self._radii_summary(),
            **self.parameters,
        }

    def _columns(self) -> dict[str, Any]:
        columns = vertex_columns(self._start.geometry) | {"chips": self.heights}
        return columns | {n: getattr(self, n) for n in ("odometer", "arrival") if n in self._saved}

    def _record(self) -> tuple[dict[str, Any], dict[str, Any]]:
        vertices, amounts, mass = self._start.sources
        graph, arrays = record_geometry(self._start.geometry)
        header = {"model": self.model, "mass": mass, "graph": graph}
        arrays |= {"source_vertices": vertices, "source_amounts": amounts}
        arrays |= {name: getattr(self, name) for name in ("heights", *self._saved)}
        return header | {"parameters": dict(self.parameters)}, arrays

    @classmethod
    def _read(cls, archive: Archive) -> Growth:
        kind = MODELS[checks.choice(archive.header["model"], "its model", MODELS)]
        parameters = dict(archive.header["parameters"])
        checks.choice(parameters["method"], "its method", checks.METHODS)
        if "background" in parameters:
            consistent(kind.model == "sandpile", "its model has no background")
            checks.whole(parameters["background"], "its background", -MAX_COUNT, MAX_COUNT)
        start = _read_start(archive, parameters.pop("space"), kind._number)
        growth = kind._read_fields(archive, start, parameters)
        growth._check()
        return growth

    @classmethod
    def _read_fields(cls, archive: Archive, start: Start, parameters: dict[str, Any]) -> Growth:
        names = (name for name in ("heights", "odometer") if name in ("heights", *cls._saved))
        fields = {name: archive.array(name, cls._number, start.board.size) for name in names}
        return cls(start, parameters, **fields)

    def _check(self) -> None:
        """Refuse fields from a file that this model could not have given."""
        self.verify()

    def _pickled_arrays(self) -> dict[str, Any]:
        return {name: vars(self)[name] for name in self._saved if name in vars(self)}

    def _to_fields(self) -> dict[str, Any]:
        problem = {"graph": self.graph, "sources": tuple(self._start.sources)}
        return problem | {"parameters": dict(self.parameters), "arrays": self._pickled_arrays()}

    @classmethod
    def _from_fields(cls, fields: dict[str, Any]) -> Self:
        graph, parameters = fields["graph"], dict(fields["parameters"])
        space = space_around(geometry_of(graph), parameters.pop("space"))
        start = Start.on(space, geometry_of(graph), Sources(*fields["sources"]))
        return cls(start, parameters, **fields["arrays"])

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Pickles of version 0.1.0 have the public graph in their start."""
        state = for_the_core(state)
        space, graph, _, sources = state["_start"]
        start = Start.on(
            space_around(geometry_of(graph), space.name), geometry_of(graph), for_the_core(sources)
        )
        self._keep(**state | {"_start": start})


class AnimatedGrowth(Growth):
    """Can be shown as the same sources with ever more of their mass."""

    _shows_heights: ClassVar[bool] = False  # or else what each frame adds

    def _regrow(self, mass: dict[Any, float], **options: Any) -> Growth:
        raise NotImplementedError

    def _stage(self, share: float) -> tuple[float, NDArray[Any], Mask]:
        """The mass, the heights and the vertices reached when each source has only this share."""
        piece, (vertices, amounts, _) = self._start.geometry, self._start.sources
        amounts = amounts * share if self._number is np.float64 else np.rint(amounts * share)
        mass: dict[Any, float] = {}
        for v, amount in zip(vertices.tolist(), amounts.tolist(), strict=True):
            mass[piece.name(v)] = mass.get(piece.name(v), 0) + amount
        method = self.parameters["method"] if piece.level is None else "auto"
        part = self._regrow(mass, space=self._start.space, method=method)
        padding = (0, piece.size - part.graph.num_vertices)
        heights = np.pad(part.heights, padding, constant_values=self._background)
        return part.mass, heights, np.pad(part._reached(), padding)

    def _animate(self, file: BinaryIO, style: Style = PLAIN) -> None:
        from gasketry._plots.animation import Film, write_animation

        title = growth_subject(self._title, self._start.space, self._start.geometry)
        film = Film(self._scene(), title, self.mass, self._stage, self._shows_heights)
        write_animation(film, file, style)


def title_of(model: str) -> str:
    return MODELS[model]._title


def start_of(growth: Growth) -> Start:
    return growth._start


def smallest_piece(growth: G, lowest: int, level: int) -> G:
    """The same result on the lowest level, from `lowest` up to its own, that holds it."""
    space, _, _, sources = growth._start
    for smaller in range(max(lowest, space.level_for(growth._extent())), level):
        start = Start.on(space, space.piece(smaller), sources)
        if not growth._has_fired(start.rim.vertices):
            return growth._cropped(start)
    return growth
