"""A Dask client as an executor."""

import asyncio
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any, TypeVar

T = TypeVar("T")


class ClusterExecutor(Executor):
    """Like `Client.get_executor()`, which fails if a worker dies just after sending a result."""

    def __init__(self, client: Any) -> None:
        self._client = client

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        try:
            remote = self._client.submit(fn, *args, pure=False, **kwargs)
        except Exception:
            self.require_scheduler()
            raise

        async def fetch() -> Any:  # cancelling drops `remote`, and Dask then forgets the task
            return await remote

        return asyncio.run_coroutine_threadsafe(fetch(), self._client.loop.asyncio_loop)

    def require_scheduler(self) -> None:
        """Dask reports a lost scheduler in many ways, or waits for it to come back."""
        comm = getattr(self._client.scheduler_comm, "comm", None)
        if self._client.status != "running" or comm is None or comm.closed():
            raise ConnectionError("the connection to the Dask scheduler is lost") from None
