"""Vertex names that are integer coordinates: a tuple, or in one dimension a plain integer."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from gasketry._core.errors import LimitError
from gasketry._core.job import MAX_COUNT
from gasketry._core.types import Counts
from gasketry._util import checks

TRIANGULAR = ((1.0, 0.0), (0.5, 3**0.5 / 2))  # where the unit steps in i and j are drawn
CARTESIAN = ((1.0, 0.0), (0.0, 1.0))


def _is_point(name: Any, dimension: int) -> bool:
    if isinstance(name, np.ndarray):
        return name.ndim == 1 and len(name) == dimension
    return isinstance(name, tuple | list) and len(name) == dimension


def is_plain_point(name: object, dimension: int) -> bool:
    """Whether this is a tuple of so many small Python ints, which needs no further check."""
    if type(name) is not tuple or len(name) != dimension:
        return False
    for coordinate in name:  # a generator would cost as much as the whole look-up
        if type(coordinate) is not int or not -(2**31) < coordinate < 2**31:
            return False
    return True


def _require_point(name: Any, dimension: int) -> None:
    if dimension == 1:
        checks.number(name, "the name of a vertex in one dimension")
    elif not _is_point(name, dimension):
        error = ValueError if isinstance(name, tuple | list | np.ndarray) else TypeError
        shown = checks.show(name)
        message = f"a vertex here is named by {dimension} coordinates, not by {shown}"
        if isinstance(name, int | np.integer):
            message += (
                f"; if that is an index, its name is graph.names({shown}), "
                "and if it is a coordinate, put the point in a list"
            )
        raise error(message)


def as_names(points: Counts) -> Iterable[Hashable]:
    """The inverse of `as_points`."""
    columns: list[list[int]] = points.T.tolist()
    return columns[0] if len(columns) == 1 else zip(*columns, strict=True)


def as_points(names: Any, dimension: int) -> Counts:
    """A sequence of names as an array with the coordinates of one in each row."""
    if dimension == 1 and isinstance(names, np.ndarray) and names.ndim == 1:
        names = names[:, None]
    if not (isinstance(names, np.ndarray) and names.shape[1:] == (dimension,)):
        for name in names:
            _require_point(name, dimension)
    try:
        points = checks.whole_array(names, "coordinates", -MAX_COUNT)
    except LimitError:
        raise ValueError(f"no vertex has coordinates as large as in {checks.show(names)}") from None
    if points.size != len(names) * dimension:
        raise ValueError(f"coordinates must be plain numbers, not {checks.show(names)}")
    return points.reshape(-1, dimension)


def refuse_missing(indices: Counts, names: Any, where: object) -> Counts:
    """Pass `indices` on, unless one is −1."""
    if len(indices) and indices.min() < 0:
        name = names[int(indices.argmin())]
        if isinstance(name, np.ndarray):
            name = name.item() if name.size == 1 else tuple(name.tolist())
        raise ValueError(f"{checks.show(name)} is not a vertex of {where}")
    return indices
