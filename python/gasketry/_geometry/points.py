"""Vertex names that are integer coordinates."""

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


def as_points(names: Any, dimension: int) -> Counts:
    """A sequence of coordinate tuples as an array with one in each row."""
    if not (isinstance(names, np.ndarray) and names.shape[1:] == (dimension,)):
        for name in names:
            if not _is_point(name, dimension):
                error = ValueError if isinstance(name, tuple | list | np.ndarray) else TypeError
                shown = checks.show(name)
                message = f"a vertex here is named by {dimension} coordinates, not by {shown}"
                if isinstance(name, int | np.integer):
                    message += (
                        f"; if that is an index, its name is graph.names({shown}), "
                        "and if it is a coordinate, put the point in a list"
                    )
                raise error(message)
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
        name = tuple(name.tolist()) if isinstance(name, np.ndarray) else name
        raise ValueError(f"{checks.show(name)} is not a vertex of {where}")
    return indices
