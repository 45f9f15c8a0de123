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
        remote = self._client.submit(fn, *args, pure=False, **kwargs)

        async def fetch() -> Any:  # cancelling drops `remote`, and Dask then forgets the task
            return await remote

        return asyncio.run_coroutine_threadsafe(fetch(), self._client.loop.asyncio_loop)
