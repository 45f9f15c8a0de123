"""The settings that every call into the core reads from its thread's context."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple


class Settings(NamedTuple):
    report: Callable[[float], object] | None = None  # gets the fraction done; raises to cancel
    threads: int | None = None  # None for the default
    plain: bool = False  # avoid vector instructions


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


def default_threads() -> int:
    """GASKETRY_THREADS, or else the number of cores that this process may use."""
    text = os.environ.get("GASKETRY_THREADS", "").strip()
    if not text:
        if hasattr(os, "sched_getaffinity"):
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1
    if not (text.isdecimal() and len(text) < 6 and int(text) > 0):
        raise ValueError(f"GASKETRY_THREADS must be a whole number from 1 to 99999, not {text!r}")
    return int(text)
