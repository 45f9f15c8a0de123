"""Checks of arguments. Each error names the argument, what came and what is allowed."""

import math
import numbers
import reprlib
from collections.abc import Collection
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gasketry._core.errors import LimitError
from gasketry._core.job import MAX_COUNT
from gasketry._core.types import Counts

METHODS = ("auto", "direct")


class _Brief(reprlib.Repr):
    def repr_int(self, x: int, level: int) -> str:
        if abs(x) < 10**30:
            return repr(x)
        return f"about {'-' * (x < 0)}10^{round(math.log10(abs(x)))}"


def show(value: object) -> str:
    """A short form of any value, for a message."""
    brief = _Brief()
    brief.maxstring = brief.maxother = 60
    return brief.repr(value.item() if isinstance(value, np.generic) else value)


def number(value: Any, name: str) -> Any:
    """A finite real number, in the type it came in."""
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise TypeError(f"{name} must be a number, not {type(value).__name__} {show(value)}")
    if not isinstance(value, numbers.Rational) and not math.isfinite(value):
        raise ValueError(f"{name} must be finite, not {show(value)}")
    return value


def whole(value: Any, name: str, least: int = 0, most: float = math.inf) -> int:
    """A whole number of any numeric type, from `least` to `most`."""
    if type(value) is not int:
        value = number(value, name)
        if value != int(value):
            raise ValueError(f"{name} must be a whole number, not {show(value)}")
    if not least <= value <= most:
        allowed = f"at least {least}" if most == math.inf else f"from {least} to {most}"
        raise ValueError(f"{name} must be {allowed}, not {show(value)}")
    return int(value)


def choice(value: object, name: str, options: Collection[str]) -> str:
    """One of some strings."""
    if isinstance(value, str) and value in options:
        return value
    error = ValueError if isinstance(value, str) else TypeError
    raise error(f"{name} must be one of {', '.join(map(repr, options))}, not {show(value)}")


def within_count(total: float, name: str) -> None:
    """Refuse a number of chips that 64-bit arithmetic could not follow."""
    if total > MAX_COUNT:
        raise LimitError(f"{name} must be at most 2^61 in all, not {show(total)}")


def numeric_array(values: object, name: str) -> NDArray[Any]:
    """An array of finite real numbers. It may be the caller's own, or hold Python objects."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} must be a regular array, not {show(values)}") from None
    if array.dtype.kind == "f" and isinstance(values, list | tuple) and (array > 2.0**53).any():
        array = np.array(values, dtype=object)  # floats would round the large integers
    if array.dtype.kind == "O":
        for value in array.flat:
            number(value, name)
    elif array.dtype.kind not in "iuf":
        raise TypeError(f"{name} must hold real numbers, not {show(values)}")
    elif array.dtype.kind == "f" and not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite, not {show(array[~np.isfinite(array)][0])}")
    return array


def whole_array(values: object, name: str, least: float = 0) -> Counts:
    """A fresh, contiguous array of whole numbers."""
    array = numeric_array(values, name)
    if array.size:
        lowest, highest = (number(extreme, name) for extreme in (array.min(), array.max()))
        if lowest < least:
            raise ValueError(f"{name} must be at least {least}, not {show(lowest)}")
        within_count(max(highest, -lowest), name)
    counts = array.astype(np.int64, order="C")
    if array.dtype.kind not in "iu" and (wrong := counts != array).any():
        raise ValueError(f"{name} must be whole numbers, not {show(array[wrong][0])}")
    return counts


def total_count(counts: Counts, name: str) -> int:
    """The exact sum of counts. Debts count towards the limit as chips do."""
    if len(counts) and counts.min() < 0:
        total_count(np.abs(counts), name)
    if (estimate := float(counts.sum(dtype=np.float64))) > 2 * MAX_COUNT:
        within_count(int(estimate), name)
    total = int(counts.sum())
    within_count(total, name)
    return total


def per_vertex(array: NDArray[Any], name: str, size: int) -> None:
    """Insist on one entry a vertex."""
    if array.shape != (size,):
        raise ValueError(f"{name} must have one entry a vertex, shape ({size},), not {array.shape}")


def flag(value: object, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {show(value)}")
    return bool(value)
