"""Hands parts of long work to a user's executor, which does all the scheduling."""

from collections.abc import Callable
from functools import partial
from typing import Any, Protocol


class Executor(Protocol):
    """A Dask client, or any executor of concurrent.futures."""

    def submit(self, task: Callable[[], Any], /) -> Any: ...


class Workers:
    """The engine calls it with jobs, and gets what `work` makes of each, in order."""

    def __init__(self, executor: Executor, work: Callable[[bytes], bytes]) -> None:
        if not hasattr(executor, "submit"):
            raise ValueError(
                "executor must be a Dask client or an executor of concurrent.futures, "
                f"got {type(executor).__name__}"
            )
        self._executor, self._work = executor, work
        self._pending: list[Any] = []
        self._is_closed = False
        self.failure: Exception | None = None

    def __call__(self, jobs: list[bytes]) -> list[bytes]:
        tasks = (partial(self._work, job) for job in jobs if not self._is_closed)
        try:
            self._pending.extend(map(self._executor.submit, tasks))
            results = [future.result() for future in self._pending]
        except Exception as error:
            self.failure = error
            raise
        self._pending = []
        return results

    def close(self) -> None:
        """Cancels the tasks that still wait, after an error or Ctrl-C."""
        self._is_closed = True
        for future in self._pending:
            future.cancel()
