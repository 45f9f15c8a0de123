"""The `seed` argument."""

import copy
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any, TypeAlias

import numpy as np

from gasketry._core.context import SETTINGS, using
from gasketry._util.checks import show
from gasketry._util.forks import freed_by_fork

Seed: TypeAlias = Any  # whatever numpy.random.default_rng takes


def as_plain(value: Any) -> Any:
    """The same nested values in types that JSON has."""
    if isinstance(value, dict):
        return {key: as_plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [as_plain(item) for item in value]
    return value.tolist() if isinstance(value, np.generic | np.ndarray) else value


def generator(seed: Seed) -> tuple["np.random.Generator", Any]:
    """A generator, and a record of its start: the seed, drawn if None, or else its state."""
    if seed is None:
        seed = secrets.randbits(53)  # so that it survives any reader of JSON
    try:
        rng = np.random.default_rng(seed)
    except (TypeError, ValueError) as error:
        raise (TypeError if isinstance(error, TypeError) else ValueError)(
            f"seed must be None, a whole number from 0 up or a NumPy generator, not {show(seed)}"
        ) from None
    is_number = isinstance(seed, int | np.integer | list | tuple | np.ndarray)
    return rng, as_plain(seed if is_number else rng.bit_generator.state)


@contextmanager
def holding(bits: "np.random.BitGenerator") -> Iterator[None]:
    """Hold a generator's lock, yet let a `progress` callback draw from it.

    In older NumPy the lock is not re-entrant, so it is let go for the length of each report.
    """
    lock: Any = freed_by_fork(bits.lock)
    outer = SETTINGS.get().report

    def report(fraction: float) -> None:
        lock.release()
        try:
            if outer is not None:
                outer(fraction)
        finally:
            lock.acquire()

    with lock:
        if is_reentrant := lock.acquire(blocking=False):
            lock.release()
        with nullcontext() if is_reentrant or outer is None else using(report=report):
            yield


def seed_sequence(seed: Seed) -> "np.random.SeedSequence":
    """The root from which an ensemble's runs are spawned."""
    if isinstance(seed, np.random.SeedSequence):
        return copy.copy(seed)  # the user may go on spawning from theirs
    rng, record = generator(seed)
    return np.random.SeedSequence(int(rng.integers(2**53)) if isinstance(record, dict) else record)


def describe_root(root: "np.random.SeedSequence") -> Any:
    """A record of the root: the seed that gives it, if there is one."""
    if root.spawn_key or root.pool_size != 4 or root.n_children_spawned:
        keys = ["entropy", "spawn_key", "pool_size"] + ["n_children_spawned"] * (
            root.n_children_spawned > 0
        )
        return as_plain({key: getattr(root, key) for key in keys})
    return as_plain(root.entropy)
