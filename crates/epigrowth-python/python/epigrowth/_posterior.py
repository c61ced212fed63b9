"""A model's priors, turned into a posterior by counts."""

import datetime
import os
from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import Any, TypeAlias

import numpy as np

from ._column import header
from ._description import flag, run
from ._objects import is_series
from ._record import Answer, Columns, FramedResult, Record
from ._results import Interval
from ._tables import HasDraws, Table, document

Observe: TypeAlias = Mapping[str, str | int] | Sequence[str] | str | None
"""The column that counts each outcome, as {"admissions.occupancy": "beds"}."""


class Dates(Record):
    """The dates of a median and of the bounds of its interval."""

    median: datetime.date
    lower: datetime.date
    upper: datetime.date


class KeyEstimate(Record):
    """The posterior of one key. A date is a time since the model's start, and also has `dates`."""

    mean: float
    sd: float
    median: float
    lower: float
    upper: float
    dates: Dates | None
    effective_draws: float


class Diagnostics(Record):
    """How the draws were made, and how many independent ones they are worth at least."""

    draws: int
    effective_draws: float
    method: str
    pareto_k: float | None
    modes: int
    curves: int


class SeriesFit(Record):
    """One series, with the sizes of its misses."""

    name: str
    counts: int
    overdispersion: float
    wandering: float | None
    time_scale: float | None


class PosteriorRow(Record):
    """One step of a series: what the curve gives, and what might have been reported."""

    series: str
    time: str | float
    count: float | None
    expected: Interval
    predicted: Interval


class Posterior(FramedResult, HasDraws):
    """What `Model.infer` finds. Any `draws=` takes it, as in `model.curve(draws=posterior)`."""

    name: str | None
    estimates: dict[str, KeyEstimate]
    diagnostics: Diagnostics
    series: list[SeriesFit]
    rows: list[PosteriorRow]
    forecast: list[PosteriorRow]
    family: str
    level: float
    time_unit: str

    def __init__(self, answer: Answer) -> None:
        super().__init__(answer)
        self._draws, self._inputs, self._csv = answer["draws"], answer["inputs"], answer["csv"]

    @property
    def draws(self) -> Columns:
        """The value of each key in each draw. A date is a time since the model's start."""
        return Columns({key: np.array(values) for key, values in self._draws.items()})

    def to_arviz(self) -> Any:
        """The draws as one chain of ArviZ's, with each series among its observed data."""
        frame = self._frame
        observed = {own.name: frame["count"][frame["series"] == own.name] for own in self.series}
        return import_module("arviz").from_dict(
            posterior={key: values[np.newaxis] for key, values in self.draws.items()},
            observed_data=observed,
        )

    def write_draws(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Saves the draws as CSV. Any other kind of file is replaced only with `force`."""
        run("write_draws", file=os.fspath(path), contents=self._csv, force=flag("force", force))


def tables(given: Sequence[Table]) -> list[dict[str, Any]]:
    """Each table of counts, for the engine. A series by date is a table with its one name."""
    if not given:
        raise ValueError("there are no counts; give a data frame, or the path of a file")
    if any(is_series(table) and table.name is None for table in given):
        raise ValueError('a series needs the name of its outcome, as from .rename("deaths")')
    names = ["counts"] if len(given) == 1 else [f"counts {k + 1}" for k in range(len(given))]
    frames = [table.reset_index() if is_series(table) else table for table in given]
    return [document(name, frame) for name, frame in zip(names, frames, strict=True)]


def assignments(observe: Observe) -> list[str]:
    if isinstance(observe, Mapping):
        return [f"{outcome}={header(column)}" for outcome, column in observe.items()]
    return [observe] if isinstance(observe, str) else list(observe or [])
