from collections.abc import Callable, Mapping
from typing import Any, Self, final

__all__ = ["VERSION", "Model"]

VERSION: str

@final
class Model:
    def __new__(cls, data: dict[str, Any], functions: Mapping[str, Any]) -> Self: ...
    def run(
        self,
        command: str,
        request: dict[str, Any],
        workers: Callable[[list[bytes]], list[bytes]] | None,
    ) -> Any: ...
