"""Results as CSV tables."""

import csv
import io
from collections.abc import Mapping
from typing import Any, BinaryIO

import numpy as np

from gasketry._ensembles.covariance import HeightCovariance
from gasketry._ensembles.fluctuations import Fluctuations
from gasketry._files.cells import write_label
from gasketry._geometry.graph import Graph
from gasketry._geometry.labelled import LabelledGraph
from gasketry._models.growth import Growth
from gasketry._piles.pile import Sandpile
from gasketry._util.drawable import Result

_ROWS_AT_ONCE = 20_000


def write_columns(file: BinaryIO, columns: Mapping[str, Any]) -> None:
    """Write named arrays or lists of equal length."""
    length = len(next(iter(columns.values())))
    rows: Any = [list(columns)]
    for start in range(0, length + _ROWS_AT_ONCE, _ROWS_AT_ONCE):
        text = io.StringIO()
        csv.writer(text).writerows(rows)
        file.write(text.getvalue().encode(errors="backslashreplace"))
        parts = (column[start : start + _ROWS_AT_ONCE] for column in columns.values())
        rows = zip(*(p.tolist() if isinstance(p, np.ndarray) else p for p in parts), strict=True)


def vertex_columns(graph: Graph) -> dict[str, Any]:
    if isinstance(graph, LabelledGraph):
        return {"label": [write_label(label) for label in graph.labels]}
    return dict(zip("ijk", graph.coords.T, strict=False))


def columns_of(result: Result) -> dict[str, Any]:
    if isinstance(result, Sandpile):
        columns = vertex_columns(result.graph) | {"chips": result.heights}
        return columns if result._odometer is None else columns | {"odometer": result._odometer}
    if isinstance(result, Growth):
        columns = vertex_columns(result.graph) | {"chips": np.abs(result.heights)}
        if result.model == "oil-water":
            columns["oil_minus_water"] = result.heights
        fields = (name for name in ("odometer", "arrival") if name in result._saved)
        return columns | {name: getattr(result, name) for name in fields}
    if isinstance(result, Fluctuations):
        columns = {"radius": result.radii, "mass": result.masses}
        for name in ("inradius", "outradius"):
            values = getattr(result, name)
            columns |= {
                f"{name}_min": values.min(axis=0),
                f"{name}_mean": values.mean(axis=0),
                f"{name}_max": values.max(axis=0),
                f"{name}_sd": values.std(axis=0, ddof=len(values) > 1),
            }
        return columns | {"runs": [len(result.inradius)] * len(result.radii)}
    assert isinstance(result, HeightCovariance)
    x, y = result.coords[np.indices(result.covariance.shape).reshape(2, -1)]
    points = {"x_i": x[:, 0], "x_j": x[:, 1], "y_i": y[:, 0], "y_j": y[:, 1]}
    return points | {"covariance": result.covariance.ravel()}


def write_table(result: Result, file: BinaryIO) -> None:
    columns = columns_of(result)
    if not all(label.isascii() for label in columns.get("label", ())):
        file.write("\ufeff".encode())  # or some spreadsheets would not take it for UTF-8
    write_columns(file, columns)
