"""Running a function once for each of many spawned seeds."""

from __future__ import annotations

import threading
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    CancelledError,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from contextlib import closing, contextmanager
from typing import Any, TypeVar

import numpy as np

from gasketry._core.context import default_threads, using
from gasketry._util import checks
from gasketry._util.limits import require_memory
from gasketry._util.progress import Progress, report, watching
from gasketry._util.seeds import Seed, seed_sequence

T = TypeVar("T")

MAX_WORKERS = 4096
_BATCHES_A_WORKER = 64  # enough to even out the end, and few enough to schedule cheaply
_LARGEST_BATCH = 256


def _name_run(error: Exception, run: int) -> None:
    """Put the run's number in the message, or in a note if the message is not plain text."""
    if error.args == (str(error),):
        error.args = (f"run {run}: {error}",)
    else:
        error.add_note(f"in run {run} of the ensemble")


def _run_batch(
    function: Callable[[np.random.Generator], T],
    root: np.random.SeedSequence,
    batch: range,
    stop: threading.Event | None,
) -> list[T]:
    def check(_: float) -> None:
        if stop is not None and stop.is_set():
            raise CancelledError

    results = []
    with using(threads=1, report=check):
        for run in batch:
            check(0.0)
            key = (*root.spawn_key, root.n_children_spawned + run)
            seed = np.random.SeedSequence(root.entropy, spawn_key=key, pool_size=root.pool_size)
            try:
                results.append(function(np.random.default_rng(seed)))
            except Exception as error:
                _name_run(error, run)
                raise
    return results


@contextmanager
def _pool(workers: int | None, executor: Any) -> Iterator[tuple[Executor, int]]:
    """An executor, and how many runs it does at once."""
    if workers is not None:
        workers = checks.whole(workers, "workers", 1, MAX_WORKERS)
    if executor is None:
        workers = workers or default_threads()
        own = ThreadPoolExecutor(workers, thread_name_prefix="gasketry")
        try:
            yield own, workers
        finally:
            own.shutdown(wait=False, cancel_futures=True)
    elif isinstance(executor, Executor):
        yield executor, workers or getattr(executor, "_max_workers", None) or default_threads()
    elif hasattr(executor, "get_executor"):  # a Dask client, whose workers may not have come yet
        import asyncio

        from gasketry._ensembles.cluster import ClusterExecutor

        cluster = ClusterExecutor(executor)
        try:
            yield cluster, workers or sum(executor.nthreads().values()) or 64
        except (Exception, asyncio.CancelledError):  # older Dask raises the second
            cluster.require_scheduler()
            raise
    else:
        raise TypeError(
            f"executor must be a concurrent.futures.Executor or a Dask client, "
            f"not {type(executor).__name__}"
        )


def run_batches(
    function: Callable[[np.random.Generator], T],
    runs: range,
    root: np.random.SeedSequence,
    workers: int | None,
    executor: Any,
) -> Generator[list[T], None, None]:
    """Yield the results of `runs` in order, a batch at a time. Close it to stop the work."""
    with _pool(workers, executor) as (pool, width):
        stop = threading.Event()
        shared = stop if isinstance(pool, ThreadPoolExecutor) else None
        size = min(max(1, len(runs) // (_BATCHES_A_WORKER * width)), _LARGEST_BATCH)
        starts = iter(range(0, len(runs), size))
        pending: dict[Future[list[T]], int] = {}
        finished: dict[int, list[T]] = {}
        done = 0
        try:
            while done < len(runs):
                while len(pending) < 8 * width and (start := next(starts, None)) is not None:
                    batch = runs[start : start + size]
                    pending[pool.submit(_run_batch, function, root, batch, shared)] = start
                for future in sorted(
                    wait(pending, 0.1, FIRST_COMPLETED).done, key=pending.__getitem__
                ):
                    finished[pending.pop(future)] = future.result()
                while done in finished:
                    yield (results := finished.pop(done))
                    done += len(results)
                report((runs.start + done) / runs.stop)
        finally:
            stop.set()
            for future in pending:
                future.cancel()


def checked_runs(runs: object, bytes_a_run: int) -> int:
    count = checks.whole(runs, "runs", 1)
    require_memory(count * bytes_a_run, f"a record of {checks.show(count)} runs")
    return count


def ensemble(
    function: Callable[[np.random.Generator], T],
    *,
    runs: int = 1000,
    seed: Seed = 1,
    workers: int | None = None,
    executor: Any = None,
    progress: Progress = False,
) -> list[T]:
    """The list ``[function(rng), ...]`` in run order, each run with a generator of its own.

    Run k gets child k of ``numpy.random.SeedSequence(seed)``, so the results depend on the seed
    alone. A SeedSequence gives the children that it has not yet spawned, and is not changed.
    An exception in a run reaches the caller with the run's number, counted from 0.

    Parameters
    ----------
    workers
        The number of threads. By default there is one for each core that the process may use.
    executor
        A `concurrent.futures.Executor` or a Dask client, to use in place of threads.

    >>> from gasketry import grow_idla
    >>> ensemble(lambda rng: grow_idla(3, seed=rng).inradius >= 0, runs=3)
    [True, True, True]
    """
    if not callable(function):
        raise TypeError(f"function must be callable, not {checks.show(function)}")
    batches = run_batches(
        function, range(checked_runs(runs, 8)), seed_sequence(seed), workers, executor
    )
    with watching(progress, "ensemble"), closing(batches):
        return [result for batch in batches for result in batch]
