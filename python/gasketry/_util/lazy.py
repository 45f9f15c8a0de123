"""Read-only arrays, built on first use."""

from collections.abc import Callable
from typing import Any, Generic, Self, TypeVar, overload

import numpy as np

T = TypeVar("T")


def for_the_core(value: Any) -> Any:
    """Arrays, also in dicts and short tuples, as C takes them: aligned, native and contiguous.

    Those from pickles and from Dask may be none of these. Only such arrays are copied.
    """
    if isinstance(value, np.ndarray):
        return np.require(value, value.dtype.newbyteorder("="), ["C", "A"])
    if type(value) is dict:
        return {name: for_the_core(item) for name, item in value.items()}
    if isinstance(value, tuple) and any(isinstance(item, np.ndarray) for item in value[:4]):
        return getattr(value, "_make", tuple)(map(for_the_core, value))
    return value


def frozen(value: T) -> T:
    """Make `value` read-only if it is an array."""
    if isinstance(value, np.ndarray):
        value.flags.writeable = False
    return value


class lazy(Generic[T]):
    """Like functools.cached_property, whose lock in Python 3.11 would make threads take turns.

    Two threads may both compute the value, so the function must not change its object.
    """

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    @overload
    def __get__(self, instance: None, owner: type) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: type) -> T: ...
    def __get__(self, instance: object, owner: type) -> T | Self:
        if instance is None:
            return self
        value: T = vars(instance).setdefault(
            self._compute.__name__, frozen(self._compute(instance))
        )
        return value


class FrozenArrays:
    """An object whose array attributes are read-only, also after pickling."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._keep(**for_the_core(state))

    def _keep(self, **fields: object) -> None:
        for name, value in fields.items():
            vars(self)[name] = frozen(value)
