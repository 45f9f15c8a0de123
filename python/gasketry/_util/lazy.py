"""Read-only arrays, built on first use."""

from collections.abc import Callable
from typing import Any, Generic, Self, TypeVar, overload

import numpy as np

T = TypeVar("T")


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
        self._keep(**state)

    def _keep(self, **fields: object) -> None:
        for name, value in fields.items():
            vars(self)[name] = frozen(value)
