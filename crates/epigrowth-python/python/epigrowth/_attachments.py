"""What a model carries beside its tree of keys: files, graphs and functions."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._column import Column
from ._edges import Edges


@dataclass(frozen=True, repr=False)
class File:
    contents: bytes | tuple[Column, ...]
    path: str | None = None

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> "File":
        try:
            with open(path, "rb") as file:
                return cls(file.read(), os.path.abspath(path))
        except OSError as error:
            raise ValueError(f"cannot read {path}: {error.strerror}; check the path") from error

    def is_at(self, path: str) -> bool:
        """Whether that file still has these contents."""
        return os.path.isfile(path) and self.read(path) == self

    def plain(self, name: str) -> dict[str, Any]:
        if isinstance(self.contents, bytes):
            return {"name": name, "bytes": self.contents}
        return {"name": name, "frame": [column.plain() for column in self.contents]}

    def __repr__(self) -> str:
        unit = "bytes" if isinstance(self.contents, bytes) else "columns"
        return f"<table of {len(self.contents)} {unit}>"


@dataclass
class Function:
    """A user's rate, held to the shape that the engine needs."""

    rate: Callable[..., ArrayLike]
    failure: Exception | None = field(default=None, compare=False)
    calls: int = field(default=0, compare=False)

    def __call__(self, t: NDArray[np.float64], /, **parameters: Any) -> NDArray[np.float64]:
        # The function may change its arguments, so these are copied first.
        places = np.linspace(0, len(t) - 1, 5 if self.calls % 64 == 0 else 0, dtype=int)
        singles = [(t[[i]], {name: a[[i]] for name, a in parameters.items()}) for i in places]
        rates = self._rates(t, parameters)
        alone = [self._rates(*single)[0] for single in singles]
        if alone and not np.allclose(alone, rates[places], rtol=1e-6, atol=1e-12, equal_nan=True):
            raise ValueError(
                "the rate of one element depends on the others, or on chance; use np.maximum and "
                "np.where in place of max, sum and the like, and draw parameters through random="
            )
        self.calls += 1
        return rates

    def _rates(self, t: NDArray[np.float64], parameters: dict[str, Any]) -> NDArray[np.float64]:
        try:
            # The engine reports a rate that is not finite, and np.where also computes unused ones.
            with np.errstate(all="ignore"):
                rates = np.asarray(self.rate(t, **parameters), dtype=np.float64)
            return np.broadcast_to(rates, t.shape)
        except Exception as error:
            self.failure = error
            arrays = ", ".join(["t", *parameters])
            raise ValueError(
                f"the rate failed with {error!r}; it gets the arrays ({arrays}), "
                "and must return a rate for each element"
            ) from error

    def __reduce__(self) -> tuple[Any, ...]:
        return Function, (self.rate,)


Attachment: TypeAlias = File | Edges | Function
