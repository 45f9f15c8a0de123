"""Letting Ctrl-C through a long call into NumPy or SciPy."""

import atexit
import threading
import weakref
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Generic, TypeVar

from gasketry._util.progress import report

T = TypeVar("T")
R = TypeVar("R")


def _await(future: Future[T]) -> T:
    while not wait([future], timeout=0.05).done:
        report(0.0)
    return future.result()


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

    threading.Thread(target=run, daemon=True).start()
    return _await(future)


class Owner(Generic[T]):
    """Makes a value on a thread of its own, and drops it there once the owner is gone.

    SuperLU frees its factors only on the thread that made them (SciPy issue 15921), and spoils the
    interpreter's exit if that thread still has any. So the exit waits for it.
    """

    def __init__(self, make: Callable[[], T]) -> None:
        self._held: list[T] = []
        made: Future[None] = Future()
        gone = threading.Event()

        def run(held: list[T]) -> None:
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

        thread = threading.Thread(target=run, args=[self._held], daemon=True)
        atexit.register(finish)
        weakref.finalize(self, gone.set)
        thread.start()
        try:
            _await(made)
        except BaseException:
            gone.set()
            raise

    def use(self, function: Callable[[T], R]) -> R:
        return function(self._held[0])
