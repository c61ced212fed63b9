"""Hands parts of long work to a user's executor, which does all the scheduling."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

if TYPE_CHECKING:
    from typing_extensions import Self

T = TypeVar("T")


class Executor(Protocol):
    """A Dask client, or any executor of concurrent.futures."""

    def submit(self, task: Callable[[], Any], /) -> Any: ...


def slices(count: int) -> list[slice]:
    """Parts of a range that depend on nothing but its length."""
    size = max(1, -(-count // 128))
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]


class Workers:
    """On leaving a `with`, for an error or for Ctrl-C, it cancels the tasks that still wait."""

    def __init__(self, executor: Executor) -> None:
        if not hasattr(executor, "submit"):
            raise ValueError(
                "executor must be a Dask client or an executor of concurrent.futures, "
                f"got {type(executor).__name__}"
            )
        self._executor = executor
        self._pending: list[Any] = []
        self.failure: Exception | None = None

    def run(self, tasks: Iterable[Callable[[], T]]) -> list[T]:
        """The result of each task, in order."""
        try:
            self._pending.extend(self._executor.submit(task) for task in tasks)
            results = [future.result() for future in self._pending]
        except Exception as error:
            self.failure = error
            raise
        self._pending = []
        return results

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_: object) -> None:
        for future in self._pending:
            future.cancel()
