"""The `progress` argument."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any, TypeAlias

from gasketry._core.context import SETTINGS, using
from gasketry._util.checks import show
from gasketry._util.forks import freed_by_fork

Report: TypeAlias = Callable[[float], object]
Progress: TypeAlias = bool | Report


@contextmanager
def progress_bar(label: str, **options: Any) -> Iterator[Report]:
    """A function that moves a bar on standard error."""
    from tqdm.auto import tqdm
    from tqdm.std import TqdmDefaultWriteLock  # type: ignore[attr-defined]

    freed_by_fork(TqdmDefaultWriteLock.th_lock)  # a bar holds it while it writes
    layout = "{l_bar}{bar}| {elapsed}"
    with tqdm(total=1.0, desc=label, bar_format=layout, miniters=0, **options) as bar:
        yield lambda fraction: bar.update(max(0.0, fraction - bar.n))


@contextmanager
def _watch(progress: Progress, label: str) -> Iterator[None]:
    outer = SETTINGS.get().report
    done = 0.0
    with nullcontext(progress) if callable(progress) else progress_bar(label) as callback:

        def report(fraction: float) -> None:
            nonlocal done
            done = min(max(done, fraction), 1.0)
            if outer is not None:
                outer(0.0)  # it may want to cancel
            with using(report=outer):  # the callback's own calls are not this job's progress
                callback(done)

        with using(report=report):
            report(0.0)
            yield
            report(1.0)


def watching(progress: Progress | None, label: str) -> AbstractContextManager[None]:
    """Send the progress of the calls in a block to `progress`, never going backwards."""
    if progress is False or progress is None:
        return nullcontext()
    if progress is not True and not callable(progress):
        raise TypeError(f"progress must be True, False or a callable, not {show(progress)}")
    return _watch(progress, label)


def stage(start: float, end: float) -> AbstractContextManager[None]:
    """Count a block as this part of the work being watched."""
    outer = SETTINGS.get().report
    if outer is None:
        return nullcontext()
    return using(report=lambda fraction: outer(start + fraction * (end - start)))


def report(fraction: float) -> None:
    """Report from Python, as the core does from C."""
    if (callback := SETTINGS.get().report) is not None:
        callback(fraction)
