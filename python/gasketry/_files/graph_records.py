"""Graphs in saved files."""

import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from gasketry._core.types import Adjacency, Counts
from gasketry._files.archive import Archive, consistent
from gasketry._geometry.geometry import Geometry, is_symmetric
from gasketry._geometry.labelled import Labelled
from gasketry._geometry.spaces import BOXES, NAMES, build_geometry
from gasketry._util import checks


def plain_label(label: Any) -> Hashable:
    """A label in the types that files can hold."""
    if isinstance(label, np.generic):
        label = label.item()
    if isinstance(label, tuple):
        return tuple(map(plain_label, label))
    if (
        label is None
        or isinstance(label, str | int)
        or (isinstance(label, float) and math.isfinite(label))
    ):
        return label
    raise TypeError(
        f"the label {checks.show(label)} cannot be saved: "
        f"labels must be strings, finite numbers or tuples of them"
    )


def _from_json(label: Any) -> Any:
    return tuple(map(_from_json, label)) if isinstance(label, list) else label


def record_geometry(graph: Geometry) -> tuple[dict[str, Any], dict[str, Any]]:
    """The graph's entry in the header, and its arrays."""
    parts = graph.describe()
    arrays: dict[str, Any] = {
        name: part for name, part in parts.items() if isinstance(part, np.ndarray)
    }
    if "labels" in parts:
        arrays = {"labels": list(map(plain_label, parts["labels"]))} | arrays
    return {name: part for name, part in parts.items() if name not in arrays}, arrays


def read_indices(archive: Archive, name: str, graph: Geometry) -> Counts:
    indices = archive.array(name, np.int64, None)
    consistent(((indices >= 0) & (indices < graph.size)).all(), f"{name} are not vertices")
    return indices


def _read_adjacency(archive: Archive, size: int, directed: bool) -> Adjacency:
    """The core trusts these arrays, so everything about them is checked."""
    offsets = archive.array("offsets", np.int32, size + 1)
    if offsets[0] != 0 or (offsets[1:] < offsets[:-1]).any():
        raise ValueError("its offsets do not ascend from 0")
    targets = archive.array("targets", np.int32, int(offsets[-1]))
    if ((targets < 0) | (targets >= size)).any():
        raise ValueError("an edge leads outside its graph")
    adjacency = Adjacency(offsets, targets)
    if is_symmetric(adjacency) == directed:
        raise ValueError(
            "no arc lacks its reverse"
            if directed
            else "an edge of its graph is listed at one end only"
        )
    return adjacency


def read_geometry(archive: Archive) -> Geometry:
    entry = archive.header["graph"]
    family = checks.choice(entry["family"], "its graph", ("labelled", "fractal", *BOXES, *NAMES))
    if family != "labelled":
        piece = build_geometry(**entry)  # which builds no array yet
        archive.require_bytes(piece.size)
        return piece
    labels = _from_json(archive.json("labels"))
    if not isinstance(labels, tuple) or len(set(labels)) != len(labels):
        raise ValueError("its labels are not a list of distinct labels")
    positions = None
    if "positions" in archive:
        positions = checks.numeric_array(
            archive.array("positions", float, len(labels), 2), "positions"
        )
    directed = entry.get("directed") is True
    adjacency = _read_adjacency(archive, len(labels), directed)
    graph = Labelled(labels, adjacency, positions, directed=directed)
    graph.origin = graph.checked_index(entry["origin"])
    return graph
