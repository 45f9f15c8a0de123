"""Letting Ctrl-C through a long call into NumPy or SciPy."""

import atexit
import threading
import weakref
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextvars import Context
from typing import Generic, TypeVar

from gasketry._util.progress import report

T = TypeVar("T")
R = TypeVar("R")


def _await(future: Future[T]) -> T:
    while not wait([future], timeout=0.05).done:
        report(0.0)
    return future.result()


def _start(run: Callable[[], None]) -> threading.Thread:
    """Raise MemoryError if the system has no room for another thread."""
    # Free-threaded Python would hand the caller's progress callback on to the thread.
    thread = threading.Thread(target=Context().run, args=[run], daemon=True)
    try:
        thread.start()
    except RuntimeError as error:
        raise MemoryError(str(error)) from None
    return thread


def interruptibly(function: Callable[[], T], is_long: bool) -> T:
    """Run a long call on another thread, so that this one can be interrupted.

    The call then runs out alone, so it must change nothing that the caller still uses.
    """
    if not is_long:
        return function()
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(function())
        except BaseException as error:
            future.set_exception(error)

    try:
        _start(run)
    except MemoryError:
        return function()
    return _await(future)


class Owner(Generic[T]):
    """Makes a value on a thread of its own, and drops it there once the owner is gone.

    SuperLU frees its factors only on the thread that made them (SciPy issue 15921), and spoils the
    interpreter's exit if that thread still has any. So the exit waits for it.
    """

    def __init__(self, make: Callable[[], T]) -> None:
        held: list[T] = []
        self._held = held
        made: Future[None] = Future()
        gone = threading.Event()

        def run() -> None:
            try:
                held.append(make())
                made.set_result(None)
            except BaseException as error:
                made.set_exception(error)
            gone.wait()
            held.clear()
            atexit.unregister(finish)

        def finish() -> None:
            gone.set()
            thread.join()

        weakref.finalize(self, gone.set)
        thread = _start(run)
        atexit.register(finish)
        try:
            _await(made)
        except BaseException:
            gone.set()
            if made.done():  # what a failure has left is freed as the thread ends
                thread.join()
            raise

    def use(self, function: Callable[[T], R]) -> R:
        return function(self._held[0])
