"""The record of a chain of avalanches."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Self

import numpy as np

from gasketry._core.types import Counts
from gasketry._files.archive import Archive, consistent
from gasketry._results import Result
from gasketry._util.extras import require

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NAMES = ("site", "size", "area", "waves")


class Avalanches(Result, tag="avalanches"):
    """Arrays with one entry for each chip added."""

    site: Counts  #: the index of the vertex that got the chip
    size: Counts  #: the number of topplings
    area: Counts  #: the number of vertices that toppled
    waves: Counts  #: the topplings of the site, which is the number of waves

    _kind = "avalanches"

    def __init__(self, record: Counts) -> None:
        self._keep(site=record[0], size=record[1], area=record[2], waves=record[3])

    def __len__(self) -> int:
        return len(self.site)

    def __repr__(self) -> str:
        return f"<Avalanches: {len(self):,}, the largest of size {self.size.max(initial=0):,}>"

    def _to_fields(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _NAMES}

    @classmethod
    def _from_fields(cls, fields: dict[str, Any]) -> Self:
        return cls(np.array(list(fields.values())))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the distributions of the size, the area and the number of waves."""
        require("matplotlib", "plot")
        from gasketry._plots.charts import plot_avalanches

        return plot_avalanches(self._to_fields(), ax)

    def _summary(self) -> dict[str, Any]:
        largest = {
            f"largest_{name}": int(getattr(self, name).max(initial=0)) for name in _NAMES[1:]
        }
        return {"avalanches": len(self), **largest}

    def _columns(self) -> dict[str, Any]:
        return self._to_fields()

    def _record(self) -> tuple[dict[str, Any], dict[str, Any]]:
        return {"parameters": {}}, self._to_fields()

    @classmethod
    def _read(cls, archive: Archive) -> Avalanches:
        count = len(archive.array("site", np.int64, None))
        record = np.array([archive.array(name, np.int64, count) for name in _NAMES])
        consistent(
            (record >= 0).all() and (record[2:] <= record[1]).all(), "its sizes are impossible"
        )
        return cls(record)
