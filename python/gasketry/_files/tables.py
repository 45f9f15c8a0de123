"""CSV tables."""

import csv
import io
from collections.abc import Mapping
from typing import Any, BinaryIO

import numpy as np

from gasketry._files.cells import write_label
from gasketry._geometry.geometry import Geometry

COORDINATES = "ijklmno"
_ROWS_AT_ONCE = 20_000


def write_columns(file: BinaryIO, columns: Mapping[str, Any]) -> None:
    """Write named arrays or lists of equal length."""
    if not all(label.isascii() for label in columns.get("label", ())):
        file.write("\ufeff".encode())  # or some spreadsheets would not take it for UTF-8
    length = len(next(iter(columns.values())))
    rows: Any = [list(columns)]
    for start in range(0, length + _ROWS_AT_ONCE, _ROWS_AT_ONCE):
        text = io.StringIO()
        csv.writer(text).writerows(rows)
        file.write(text.getvalue().encode(errors="backslashreplace"))
        parts = (column[start : start + _ROWS_AT_ONCE] for column in columns.values())
        rows = zip(*(p.tolist() if isinstance(p, np.ndarray) else p for p in parts), strict=True)


def vertex_columns(graph: Geometry) -> dict[str, Any]:
    if graph.basis is None:
        return {"label": [write_label(label) for label in graph.labels]}
    return dict(zip(COORDINATES, graph.coords.T, strict=False))
