"""A user's array with a value for each vertex."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gasketry._core.errors import LimitError
from gasketry._core.types import Reals
from gasketry._geometry.geometry import Geometry
from gasketry._util import checks


def as_doubles(array: NDArray[Any], name: str) -> Reals:
    """A fresh copy. Python's integers and NumPy's long doubles may be too large for it."""
    try:
        with np.errstate(over="raise"):
            return array.astype(np.float64, order="C")
    except (OverflowError, FloatingPointError):
        raise LimitError(f"{name} has a number that is too large for floating point") from None


def read_values(graph: Geometry, values: ArrayLike, is_finite: bool = True) -> NDArray[Any]:
    """One number or boolean a vertex. Where `is_finite` is False, NaN and infinity pass."""
    array: NDArray[Any] = np.asarray(values)
    if array.dtype.kind in "bf":  # flatten first: the holes of a lattice's array may be NaN
        array = graph.flattened(array)
        if is_finite and array.dtype.kind == "f":
            checks.numeric_array(array, "values")
    else:
        array = graph.flattened(checks.numeric_array(values, "values"))
    checks.per_vertex(array, "values", graph.size)
    return as_doubles(array, "values") if array.dtype.kind == "O" else array
