"""Letting Ctrl-C through a long call into NumPy or SciPy."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from gasketry._util.progress import report

T = TypeVar("T")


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
    while not wait([future], timeout=0.05).done:
        report(0.0)
    return future.result()
