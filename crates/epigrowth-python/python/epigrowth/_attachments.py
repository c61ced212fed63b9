"""What a model carries beside its tree of keys: files, graphs and functions."""

import os
from collections.abc import Callable, Iterator
from collections.abc import Set as AbstractSet
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._tables import csv_of_columns, has_columns, is_networkx, is_path, unmasked, with_index


@dataclass(frozen=True, repr=False)
class File:
    contents: bytes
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

    def __repr__(self) -> str:
        return f"<table of {len(self.contents)} bytes>"


@dataclass(frozen=True, repr=False)
class Edges:
    """A graph whose nodes are numbered by their places in `labels`, in four bytes each."""

    labels: list[Any]
    ends: bytes
    is_directed: bool = False
    is_weighted: bool = False

    @property
    def nodes(self) -> int:
        return len(self.labels)

    @classmethod
    def of_networkx(cls, graph: Any) -> "Edges":
        places = {node: place for place, node in enumerate(graph.nodes)}
        ends = np.fromiter((places[end] for edge in graph.edges() for end in edge), "<u4")
        is_weighted = any("weight" in data for *_, data in graph.edges(data=True))
        return cls(list(places), ends.tobytes(), graph.is_directed(), is_weighted)

    @classmethod
    def of_array(cls, edges: Any) -> "Edges":
        pairs = unmasked(list(edges) if isinstance(edges, AbstractSet | Iterator) else edges)
        if pairs.ndim != 2 or pairs.shape[1] != 2:
            raise ValueError(
                f"an array of edges has a row for each, and two columns; got the shape {pairs.shape}"
            )
        if pairs.dtype.kind == "f":
            if not np.all((np.abs(pairs) < 2**53) & (pairs == np.round(pairs))):
                raise ValueError("nodes must be whole numbers or names; drop any rows with NaN")
            pairs = pairs.astype(np.int64)
        labels, ends = np.unique(
            pairs.astype(str) if pairs.dtype == object else pairs, return_inverse=True
        )
        return cls(labels.tolist(), ends.astype("<u4").tobytes())

    def __repr__(self) -> str:
        return f"<{self.nodes} nodes and {len(self.ends) // 8} edges>"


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


def data(source: Any, kind: Any) -> File | Edges:
    """What stands for the `file` of a table of this kind."""
    if isinstance(source, File | Edges):
        return source
    if is_path(source):
        return File.read(source)
    if has_columns(source):
        return File(csv_of_columns(source if kind in ("graph", "survey") else with_index(source)))
    if is_networkx(source):
        return Edges.of_networkx(source)
    if kind == "survey" and getattr(source, "name", None) in ("count", "proportion"):
        raise ValueError(
            "these look like frequencies; give table(counts.index, counts), or a degree for each person"
        )
    if kind == "survey":
        return File(csv_of_columns({"degree": source}))
    if kind in ("discrete", "trajectories"):
        raise ValueError(f"file must be a path or a data frame, got {type(source).__name__}")
    return Edges.of_array(source)
