"""What is recorded of one avalanche, and of many."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any, Self, TypeVar

import numpy as np

from gasketry._core.errors import MissingFieldError
from gasketry._core.types import Counts
from gasketry._files.archive import Archive, consistent
from gasketry._pickling import Pickled
from gasketry._plots.style import read_chart_style
from gasketry._results import Result
from gasketry._util.lazy import frozen

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The arrays of a record, in order. Files of version 0.1 have only the first four.
_NAMES = ("site", "size", "area", "waves", "lost", "duration")
_ALWAYS = 4

A = TypeVar("A", bound="Avalanche")


@dataclass
class Avalanche(Pickled, tag="avalanche"):
    """What one chip caused. A chain's `add` returns it.

    In activated random walk, a particle's jumps take the place of topplings.
    """

    site: int  #: the index of the vertex that got the chip
    size: int  #: the number of topplings
    area: int  #: the number of vertices that toppled
    waves: int  #: the topplings of the site, which is the number of waves
    lost: int  #: the chips that reached a sink

    @property
    def toppled(self) -> Counts:
        """The indices of the vertices that toppled, in ascending order. It needs `trace=True`."""
        return self._traced()[0]

    @property
    def times(self) -> Counts:
        """How often each vertex of `toppled` did so."""
        return self._traced()[1]

    def _traced(self) -> tuple[Counts, Counts]:
        if (trace := vars(self).get("_trace")) is None:
            raise MissingFieldError("only an avalanche made with trace=True lists its vertices")
        return trace  # type: ignore[no-any-return]

    def _to_fields(self) -> dict[str, Any]:
        return asdict(self) | ({"trace": self._traced()} if "_trace" in vars(self) else {})

    @classmethod
    def _from_fields(cls, fields: dict[str, Any]) -> Self:
        hit = cls(*(fields[name] for name in _NAMES[:5]))
        return with_trace(hit, tuple(map(frozen, fields["trace"]))) if "trace" in fields else hit


def with_trace(hit: A, trace: tuple[Counts, ...]) -> A:
    """Attach the read-only arrays `toppled` and `times`. Unlike fields, they are not compared."""
    vars(hit)["_trace"] = trace
    return hit


class Avalanches(Result, tag="avalanches"):
    """Arrays with one entry for each chip added.

    A chain's `run` and `SandpileGroup.avalanches` return it. In activated random walk, a particle's
    jumps take the place of topplings.
    """

    site: Counts  #: the index of the vertex that got the chip
    size: Counts  #: the number of topplings
    area: Counts  #: the number of vertices that toppled
    waves: Counts  #: the topplings of the site, which is the number of waves

    _kind = "avalanches"
    _lost: Counts | None = None
    _duration: Counts | None = None
    _counts_jumps = False

    def __init__(self, record: Counts | Sequence[Counts], counts_jumps: bool = False) -> None:
        """`record` has a row for each of the first four, five or six names."""
        attributes = [*_NAMES[:_ALWAYS], "_lost", "_duration"]
        self._keep(**dict(zip(attributes, record, strict=False)), _counts_jumps=counts_jumps)

    @property
    def _names(self) -> tuple[str, ...]:
        """Those of the arrays that were recorded."""
        return _NAMES[: _ALWAYS + (self._lost is not None) + (self._duration is not None)]

    @property
    def lost(self) -> Counts:
        """The chips that reached a sink."""
        if self._lost is None:
            raise MissingFieldError("these avalanches were saved before lost chips were recorded")
        return self._lost

    @property
    def duration(self) -> Counts:
        """The parallel steps of each avalanche, as the method `step` takes them."""
        if self._duration is None:
            raise MissingFieldError("only avalanches made with durations=True have a duration")
        return self._duration

    def __len__(self) -> int:
        return len(self.site)

    def __repr__(self) -> str:
        return f"<Avalanches: {len(self):,}, the largest of size {self.size.max(initial=0):,}>"

    def _parameters(self) -> dict[str, Any]:
        return {"unit": "jumps"} if self._counts_jumps else {}

    def _to_fields(self) -> dict[str, Any]:
        return self._columns() | self._parameters()

    @classmethod
    def _from_fields(cls, fields: dict[str, Any]) -> Self:
        return cls(
            [fields[name] for name in _NAMES if name in fields], fields.get("unit") == "jumps"
        )

    def plot(
        self,
        ax: Axes | None = None,
        *,
        cmap: Any = None,
        vmin: float | None = None,
        vmax: float | None = None,
        title: str | None = None,
        average: bool | None = None,
    ) -> Axes:
        """Draw the distributions of the size, the area, the number of waves and any durations.

        Both axes are logarithmic, and the bins grow by factors of √3.

        Parameters
        ----------
        cmap
            A Matplotlib colour map or a list of colours, for the curves.
        vmin, vmax
            The ends of the vertical axis.
        title
            Replaces the title.
        average
            Only None or False, since a chart shows no means over vertices.
        """
        style = read_chart_style(cmap, vmin, vmax, title, average)
        from gasketry._plots.charts import plot_avalanches

        unit = "jumps" if self._counts_jumps else "topplings"
        return plot_avalanches(self._columns(), ax, style, unit)

    def _summary(self) -> dict[str, Any]:
        summary: dict[str, Any] = {"avalanches": len(self)}
        for name in ("size", "area", "waves", "duration"):
            if name in self._names:
                summary[f"largest_{name}"] = int(getattr(self, name).max(initial=0))
        if self._lost is not None:
            summary["mean_size"] = float(self.size.mean()) if len(self) else None
            summary["chips_lost"] = int(self._lost.sum())
        return summary

    def _columns(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self._names}

    def _record(self) -> tuple[dict[str, Any], dict[str, Any]]:
        return {"parameters": self._parameters()}, self._columns()

    @classmethod
    def _read(cls, archive: Archive) -> Avalanches:
        known = 6 if "duration" in archive else 5 if "lost" in archive else _ALWAYS
        count = len(archive.array("site", np.int64, None))
        counts_jumps = archive.header.get("parameters") == {"unit": "jumps"}
        arrays = [archive.array(name, np.int64, count) for name in _NAMES[:known]]
        record = cls(arrays, counts_jumps)
        size = record.size
        for name, values in record._columns().items():
            is_possible = values >= 0
            if name in ("area", "waves") or (name == "duration" and not counts_jumps):
                is_possible &= values <= size  # in activated walk, a step may have no jump
            elif name == "lost":
                is_possible &= (size > 0) | (values == 0)
            consistent(is_possible.all(), "its sizes are impossible")
        return record
