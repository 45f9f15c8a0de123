"""The `mass` argument."""

from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gasketry._geometry.board import Sources
from gasketry._geometry.spaces import Space
from gasketry._util import checks

__all__ = ["Mass", "Sources", "is_one_number", "read_mass"]  # old pickles name Sources here

Mass: TypeAlias = float | Mapping[Any, float] | ArrayLike


def _one_amount(value: object, name: str, divisible: bool) -> Any:
    amount = checks.number(value, name) if divisible else checks.whole(value, name)
    if amount < 0:
        raise ValueError(f"{name} must be at least 0, not {checks.show(value)}")
    checks.within_count(amount, name)
    return float(amount) if divisible else amount


def is_one_number(value: object) -> bool:
    """Whether `value` is meant as one number, rightly or not, rather than as a collection."""
    if isinstance(value, np.ndarray):
        return value.ndim == 0
    return isinstance(value, str | bytes) or not hasattr(value, "__len__")


def read_mass(mass: object, space: Space, name: str = "mass", divisible: bool = False) -> Sources:
    if is_one_number(mass):
        total = _one_amount(mass, name, divisible)
        origin = space.piece(0).origin if space.is_finite else 0
        count = int(total > 0)
        return Sources(
            np.array([origin] * count, np.int64),
            np.array([total] * count, np.float64 if divisible else np.int64),
            total,
        )
    convert = checks.real_array if divisible else checks.whole_array
    if isinstance(mass, Mapping):
        names: list[Hashable] = list(mass)
        amounts: NDArray[Any] = convert(list(mass.values()), name)
        if amounts.shape != (len(names),):
            raise TypeError(f"{name} must map each vertex to one number, not {checks.show(mass)}")
        vertices = space.locate(names)[amounts > 0]
    else:
        amounts = space.per_vertex(convert(mass, name), name)
        vertices = np.flatnonzero(amounts)
    amounts = amounts[amounts > 0]
    total = float(amounts.sum()) if divisible else checks.total_count(amounts, name)
    checks.within_count(total, name)
    return Sources(vertices, amounts, total)
