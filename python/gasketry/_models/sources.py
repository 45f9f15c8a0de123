"""The `mass` argument."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gasketry._core.types import Counts
from gasketry._geometry.board import Sources
from gasketry._geometry.spaces import Space
from gasketry._util import checks

# Old pickles name Sources here.
__all__ = ["Mass", "Sources", "checked_sources", "is_one_number", "read_mass"]

Mass: TypeAlias = float | Mapping[Any, float] | ArrayLike


def is_one_number(value: object) -> bool:
    """Whether `value` is meant as one number, rightly or not, rather than as a collection."""
    if isinstance(value, np.ndarray):
        return value.ndim == 0
    return isinstance(value, str | bytes) or not hasattr(value, "__len__")


def _amounts(values: object, name: str, divisible: bool) -> NDArray[Any]:
    """A fresh array: whole numbers from 0 up, or if they are divisible any real numbers."""
    if not divisible:
        return checks.whole_array(values, name)
    array = checks.numeric_array(values, name)
    for extreme in (array.min(initial=0), array.max(initial=0)):
        checks.within_count(abs(checks.number(extreme, name)), name)
    return array.astype(np.float64, order="C")


def checked_sources(vertices: Counts, values: object, name: str, divisible: bool) -> Sources:
    """These amounts on these vertices, without those that are 0."""
    amounts = _amounts(values, name, divisible)
    vertices, amounts = vertices[amounts != 0], amounts[amounts != 0]
    total = float(amounts.sum()) if divisible else checks.total_count(amounts, name)
    sources = Sources(vertices, amounts, total)
    if divisible:
        checks.within_count(sources.magnitude, name)
    return sources


def _one_source(mass: object, space: Space, name: str, divisible: bool) -> Sources:
    """The usual case, kept apart because arrays' checks would cost more than a small growth."""
    total = checks.number(mass, name) if divisible else checks.whole(mass, name)
    checks.within_count(abs(total), name)
    total = float(total) if divisible else total
    origin = space.piece(0).origin if space.is_finite else 0
    count = int(total != 0)
    amounts = np.array([total] * count, np.float64 if divisible else np.int64)
    return Sources(np.array([origin] * count, np.int64), amounts, total)


def read_mass(mass: object, space: Space, name: str = "mass", divisible: bool = False) -> Sources:
    if is_one_number(mass):
        return _one_source(mass, space, name, divisible)
    if isinstance(mass, Mapping):
        amounts = _amounts(list(mass.values()), name, divisible)
        if amounts.shape != (len(mass),):
            raise TypeError(f"{name} must map each vertex to one number, not {checks.show(mass)}")
        return checked_sources(space.locate(list(mass)), amounts, name, divisible)
    amounts = space.per_vertex(_amounts(mass, name, divisible), name)
    vertices = np.flatnonzero(amounts)
    return checked_sources(vertices, amounts[vertices], name, divisible)
