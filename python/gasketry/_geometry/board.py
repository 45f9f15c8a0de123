"""What a solver is given: a graph with sinks, and the sources of a growth."""

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from gasketry._core.solver import Handle
from gasketry._core.types import Adjacency, Counts, Mask
from gasketry._geometry.geometry import Geometry
from gasketry._util import checks
from gasketry._util.lazy import FrozenArrays, lazy

Sinks: TypeAlias = str | Iterable[Any]
OUTSIDE = "outside"  # the name of the sink that "normal" adds


class Sources(NamedTuple):
    """Amounts at vertex indices, in the order given. A vertex may occur twice.

    No amount is 0, and only those of a divisible sandpile may be negative.
    """

    vertices: Counts
    amounts: NDArray[Any]
    total: Any  # an int, or a float for the divisible sandpile

    @property
    def extent(self) -> int:
        """The number of vertices that a piece needs to hold them."""
        return 1 + int(self.vertices.max(initial=0))

    @property
    def magnitude(self) -> float:
        """The sum of the amounts without their signs."""
        return float(np.abs(self.amounts).sum())

    @property
    def is_at_zero(self) -> bool:
        return self.extent == 1

    def spread(self, size: int, dtype: Any = None) -> NDArray[Any]:
        """The amount at each vertex."""
        heights = np.zeros(size, dtype or self.amounts.dtype)
        np.add.at(heights, self.vertices, self.amounts)
        return heights


class Board(FrozenArrays):
    """The kernels for any graph see the sink of "normal" as one more vertex, the last."""

    # For the solvers. Threads may race to set these, which only costs time.
    was_stabilized = False
    kept_handle: Handle | None = None

    def __init__(self, geometry: Geometry, sinks: Counts, name: str | None = None) -> None:
        self.geometry, self.size, self.sinks = geometry, geometry.size, sinks
        self.name, self.leaky = name, name == "normal"
        self.has_sink = self.leaky or len(sinks) > 0

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Board)
            and (self.geometry, self.leaky) == (other.geometry, other.leaky)
            and np.array_equal(self.sinks, other.sinks)
        )

    def __repr__(self) -> str:
        if self.name:
            return f"{self.geometry}, sinks={self.name!r}"
        if not self.has_sink:
            return f"{self.geometry}, no sink"
        return f"{self.geometry}, {len(self.sinks):,} sink" + "s" * (len(self.sinks) > 1)

    def sink_names(self) -> list[Hashable]:
        return [OUTSIDE] if self.leaky else [self.geometry.name(v) for v in self.sinks.tolist()]

    @lazy
    def mask(self) -> Mask:
        self.geometry.require_room(1)
        mask = np.zeros(self.size, np.bool_)
        mask[self.sinks] = True
        return mask

    @lazy
    def degrees(self) -> Counts:
        if not self.leaky:
            return self.geometry.degrees
        return self.geometry.degrees + np.bincount(self.geometry.leaks(), minlength=self.size)

    @property
    def thresholds(self) -> Counts:
        """The height from which each vertex is unstable: its degree, or 1 if it has no edge."""
        return self.degrees if self.has_sink else np.maximum(self.degrees, 1)

    @property
    def capacity(self) -> int:
        """The chips of the highest stable pile, about."""
        return self.geometry.num_ends - self.size

    @lazy
    def network(self) -> tuple[Adjacency, Mask]:
        """The adjacency and the sinks, the outside one included."""
        if not self.leaky:
            return self.geometry.adjacency, self.mask
        (offsets, targets), leaks = self.geometry.adjacency, self.geometry.leaks().astype(np.int32)
        targets = np.append(np.insert(targets, offsets[leaks], self.size), leaks)
        offsets = np.concatenate([[0], self.degrees.cumsum(), [len(targets)]]).astype(np.int32)
        return Adjacency(offsets, targets), np.append(self.mask, True)

    def extended(self, values: NDArray[Any]) -> NDArray[Any]:
        """A copy with an entry for each vertex of the network."""
        return np.append(values, 0) if self.leaky else values.copy()


def read_board(geometry: Geometry, sinks: Sinks | None, *, needs_sink: bool = True) -> Board:
    """The board that a `sinks` argument asks for. If it has a sink, every vertex can reach one."""
    sinks = geometry.default_sinks if sinks is None else sinks
    if sinks is None:
        example = checks.show(geometry.name(geometry.origin))
        raise ValueError(
            f"{geometry} has no default sinks: give a list of vertex names, as in sinks=[{example}]"
        )
    if isinstance(sinks, str):
        return Board(geometry, geometry.named_sinks(sinks), sinks)
    if not isinstance(sinks, Iterable):
        raise TypeError(f"sinks must be a list of vertex names, not {checks.show(sinks)}")
    vertices = np.unique(geometry.indices(sinks if isinstance(sinks, np.ndarray) else list(sinks)))
    if len(vertices) == 0:
        if needs_sink:
            raise ValueError("sinks must name at least one vertex: chips need somewhere to go")
        return Board(geometry, vertices)
    if (v := geometry.cut_off_from(vertices)) is not None:
        lost = checks.show(geometry.name(v))
        raise ValueError(f"vertex {lost} cannot reach a sink; give each component one")
    return Board(geometry, vertices)
