"""The result of a growth model."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from gasketry._core.errors import MissingFieldError
from gasketry._core.types import Counts, Indices, Mask
from gasketry._geometry.graph import Graph
from gasketry._geometry.spaces import Rim, Space
from gasketry._models.sources import Sources
from gasketry._util.drawable import Result
from gasketry._util.extras import require
from gasketry._util.lazy import lazy

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Start(NamedTuple):
    """A growth problem, posed on one piece of its space."""

    space: Space
    graph: Graph
    rim: Rim
    sources: Sources

    @classmethod
    def on(cls, space: Space, graph: Graph, sources: Sources) -> Self:
        return cls(space, graph, space.rim(graph), sources)

    def heights(self) -> NDArray[Any]:
        return self.sources.spread(self.graph.num_vertices)

    def rim_mask(self) -> Mask:
        """The solvers treat the rim as sinks. A piece is too small if one should have fired."""
        mask = np.zeros(self.graph.num_vertices, np.bool_)
        mask[self.rim.vertices] = True
        return mask


class Growth(Result):
    """The final state of a growth model, as the ``grow_`` functions return it.

    Per-vertex fields are read-only arrays in the order of `graph`, built on first use.
    """

    model: ClassVar[str]  #: the model's name, as on the command line
    _saved: ClassVar[tuple[str, ...]] = ("heights", "odometer")  # these determine the other fields

    def __init__(self, start: Start, parameters: dict[str, Any], **fields: object) -> None:
        self._start, self._parameters = start, parameters
        self._keep(**fields)

    @property
    def graph(self) -> Graph:
        """The finite graph that the arrays refer to."""
        return self._start.graph

    @property
    def mass(self) -> Any:
        """The total mass."""
        return self._start.sources.total

    @property
    def parameters(self) -> Mapping[str, Any]:
        """The space's name (None for a finite graph), the method, the seed and other options."""
        return MappingProxyType({"space": self._start.space.name, **self._parameters})

    @lazy
    def heights(self) -> NDArray[Any]:
        """What rests on each vertex at the end."""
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
        cluster: Mask = self.fired | (self.heights != 0)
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
        """The largest r whose ball lies in the cluster, or −1. It stops at a finite graph's end."""
        distances = self.graph._distances
        rim = distances[self._start.rim.vertices]
        end = int(rim.min() if len(rim) else distances.max())
        missing = distances[~self.cluster].view(np.uint32)  # unreachable vertices count as far
        return int(missing.min(initial=end + 1)) - 1

    @lazy
    def outradius(self) -> int:
        """The smallest r whose ball holds the cluster. −1 if there is none or it is empty."""
        distances = self.graph._distances[self.cluster]
        return int(distances.max()) if len(distances) and distances.min() >= 0 else -1

    def verify(self) -> None:
        """Check the least action conditions, without the solver. Raise ValueError if one fails.

        They prove that the heights and the odometer are the true ones. The check takes O(N) time.
        """
        raise ValueError(
            f"verify() applies to the sandpile, divisible and rotor models, not to {self.model}"
        )

    def plot(self, field: str = "heights", ax: "Axes | None" = None) -> "Axes":
        """Draw "heights", "odometer", "fired", "cluster" or "arrival" with Matplotlib."""
        require("matplotlib", "plot")
        from gasketry._plots.fields import plot_growth

        return plot_growth(self, field, ax)

    def __repr__(self) -> str:
        return f"<Growth: {self.model}, mass {self.mass:,}, on {self.graph}>"

    def _is_quick_to_draw(self) -> bool:
        return self.graph._is_quick_to_draw()

    def _extent(self) -> int:
        """The number of vertices that a piece needs to hold the result."""
        return self._reached().tobytes().rfind(1) + 1

    def _reached(self) -> Mask:
        return self.cluster

    def _has_fired(self, vertices: Counts) -> bool:
        return bool(self.odometer[vertices].any())

    def _cropped(self, start: Start) -> Self:
        """The same result on a smaller piece."""
        size = start.graph.num_vertices
        fields = {name: getattr(self, name)[:size].copy() for name in self._saved}
        return type(self)(start, self._parameters, **fields)
