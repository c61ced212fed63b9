"""A result's JSON, with its names as attributes."""

import copy
from collections.abc import Callable, Iterator, Mapping
from datetime import date
from importlib import import_module
from typing import TYPE_CHECKING, Any, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

from ._figure import Figure, figure
from ._notes import warn

Answer = dict[str, Any]
"""What the engine gives: `json`, `text`, a `figure` and any tables."""


class Record(Mapping[str, Any]):
    """An object of the JSON. A name that its class lists and that it lacks is None."""

    def __init__(self, values: dict[str, Any]) -> None:
        self._values = values

    def to_dict(self) -> dict[str, Any]:
        """The JSON that the command prints."""
        return copy.deepcopy(self._values)

    def __getitem__(self, name: str) -> Any:
        value, read = self._values[name], _fields(type(self)).get(name)
        return value if read is None or value is None else read(value)

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __dir__(self) -> list[str]:
        return list({*super().__dir__(), *_fields(type(self)), *self._values})

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value!r}" for name, value in self.items())
        return f"{type(self).__name__}({values})"

    # Type checkers go by the annotations alone, and so catch a misspelt name.
    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name not in _fields(type(self)) and name not in self.__dict__.get("_values", ()):
                raise AttributeError(f"{type(self).__name__} has no {name!r}", name=name, obj=self)
            key = name.removesuffix("_")
            self.__dict__[name] = value = self.get(key)
            return value


Reader = Callable[[Any], Any]


_FIELDS: dict[type, dict[str, Reader | None]] = {}


def _fields(record: type) -> dict[str, Reader | None]:
    """Each annotated name, with what turns its JSON into records, if it holds any."""
    if record not in _FIELDS:
        _FIELDS[record] = {name: _reader(hint) for name, hint in get_type_hints(record).items()}
    return _FIELDS[record]


def _reader(hint: Any) -> Reader | None:
    if type(hint) is type(Record) and issubclass(hint, Record):
        return hint
    if hint is date:
        return date.fromisoformat
    inner = next(filter(None, map(_reader, get_args(hint))), None)
    if inner is not None and get_origin(hint) is list:
        return lambda items: [inner(item) for item in items]
    if inner is not None and get_origin(hint) is dict:
        return lambda items: {name: inner(item) for name, item in items.items()}
    return inner


class Note(Record):
    """Something that a reader of a result should know. Only its code is stable."""

    code: str
    message: str


class DrawSummary(Record):
    """The draws behind a `median` and its bounds. Their `source` is "priors" or "table"."""

    count: int
    level: float
    source: str
    notes: list[Note]


class Result(Record):
    """A whole answer, which shows as the command's text."""

    notes: list[Note]

    def __init__(self, answer: Answer) -> None:
        super().__init__(answer["json"])
        self._text, self._figure = str(answer["text"]).rstrip(), answer.get("figure", b"")
        warn(self.notes + self._values.get("draws", {}).get("notes", []))

    def __repr__(self) -> str:
        return self._text


class PlottedResult(Result):
    def plot(
        self, *, title: str | None = None, x_label: str | None = None, y_label: str | None = None
    ) -> Figure:
        """The plot that the command draws."""
        return figure(self._figure, title, x_label, y_label)


class FramedResult(PlottedResult):
    """An answer with rows over time."""

    def __init__(self, answer: Answer) -> None:
        super().__init__(answer)
        self._frame = Columns({name: np.asarray(own) for name, own in answer["frame"].items()})

    def to_frame(self) -> Any:
        """The rows and then the forecast as a pandas data frame, with any `place` or `series`."""
        columns = dict(self._frame)
        if isinstance(columns["time"][0], str):
            columns["time"] = np.array(columns["time"], dtype="datetime64[s]")
        return import_module("pandas").DataFrame(columns)


class Columns(dict[str, NDArray[Any]]):
    """NumPy arrays by their headers, ready for `pandas.DataFrame`. NaN stands for no value."""

    notes: list[Note]

    @classmethod
    def of(cls, table: Mapping[str, Any], missing: Any = None) -> "Columns":
        """A table from the engine. Among labels, `missing` stands for none, and among ids -1."""
        return cls({header: _decoded(column, missing) for header, column in table.items()})

    def with_dates(self) -> "Columns":
        """The table with the texts in any column "date" as dates."""
        if "date" in self:
            self["date"] = np.array(self["date"], dtype="datetime64[D]")
        return self

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Columns)
            and self.keys() == other.keys()
            and all(
                np.array_equal(column, other[header], equal_nan=column.dtype.kind == "f")
                for header, column in self.items()
            )
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __repr__(self) -> str:
        rows = len(next(iter(self.values()), ()))
        width = max(map(len, self), default=0)
        lines = [f"{header:<{width}}  {_glimpse(column)}" for header, column in self.items()]
        return "\n".join([f"{rows} rows", *lines])


def _decoded(column: Any, missing: Any) -> Any:
    if not isinstance(column, dict):
        return column
    codes, levels = column["codes"], column["levels"]
    if levels is None:
        return codes
    # A code of -1 picks the last of these.
    if levels and all(type(level) is int and 0 <= level < 2**63 for level in levels):
        return np.array([*levels, -1])[codes]
    return np.fromiter([*levels, missing], object)[codes]


def _glimpse(column: NDArray[Any]) -> str:
    shown = [
        f"{value:.4g}" if isinstance(value, float) else f"{value!s:.30}" for value in column[:5]
    ]
    return "  ".join(shown + ["..."] * (len(column) > 5)).rstrip()
