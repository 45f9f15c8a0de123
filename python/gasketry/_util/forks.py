"""Locks that a forked child can take, though a thread of its parent held them."""

import os
import weakref
from typing import Any, TypeVar

L = TypeVar("L")

_LOCKS: weakref.WeakSet[Any] = weakref.WeakSet()


def freed_by_fork(lock: L) -> L:
    """Return this lock of `threading`, which from now on no vanished thread will hold in a child.

    A child has only the thread that forked it, so it would wait for such a lock for ever.
    """
    _LOCKS.add(lock)
    return lock


def _free_abandoned_locks() -> None:
    for lock in list(_LOCKS):
        if lock.acquire(blocking=False):
            lock.release()
        else:
            lock._at_fork_reinit()  # as the standard library does for its own


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_free_abandoned_locks)
