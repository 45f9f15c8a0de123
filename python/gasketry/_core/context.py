"""The settings that every call into the core reads from its thread's context."""

import math
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, NamedTuple

from gasketry._core.containers import cpu_quota

_quota = cache(cpu_quota)  # reading it costs more than a small job


class Settings(NamedTuple):
    report: Callable[[float], object] | None = None  # gets the fraction done; raises to cancel
    threads: int | None = None  # None for the default
    plain: bool = False  # avoid vector instructions
    visits: list[int] | None = None  # each call appends the visits that its waves made to cells


_DEFAULT = Settings()
SETTINGS = ContextVar("gasketry_settings", default=_DEFAULT)


@contextmanager
def using(**changes: Any) -> Iterator[None]:
    """Change some settings for the length of a block."""
    token = SETTINGS.set(SETTINGS.get()._replace(**changes))
    try:
        yield
    finally:
        SETTINGS.reset(token)


def count_visits(call: Callable[[], object]) -> int:
    """Make a call, and return how often its waves visited a cell. No machine changes that."""
    visits: list[int] = []
    with using(visits=visits):
        call()
    return sum(visits)


def default_threads() -> int:
    """GASKETRY_THREADS, or else the number of cores that this process may use."""
    text = os.environ.get("GASKETRY_THREADS", "").strip()
    if not text:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return math.ceil(min(cores or 1, _quota()))
    if not (text.isdecimal() and len(text) < 6 and int(text) > 0):
        raise ValueError(f"GASKETRY_THREADS must be a whole number from 1 to 99999, not {text!r}")
    return int(text)
