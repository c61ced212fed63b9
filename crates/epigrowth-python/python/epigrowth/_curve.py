"""The whole course of an epidemic."""

import datetime
from collections.abc import Iterator
from importlib import import_module
from typing import Any

import numpy as np

from ._description import flag
from ._figure import Figure, figure
from ._record import Columns, DrawSummary, Note, PlottedResult, Record


class Peak(Record):
    """The highest incidence per unit of time, and when it comes. That of an outcome is in people."""

    time: float
    incidence: float
    date: datetime.date | None


class PeakOccupancy(Record):
    """The most people who are in their stay at once, and when."""

    time: float
    people: float
    date: datetime.date | None


class BurdenErrors(Record):
    """The standard errors of an outcome, where anything was sampled."""

    total: float
    peak: Peak | None
    peak_occupancy: PeakOccupancy | None


class Burden(Record):
    """An outcome among some people."""

    total: float
    peak: Peak | None
    peak_occupancy: PeakOccupancy | None
    standard_error: BurdenErrors | None


class LayerShare(Record):
    """A layer's share of the infections that contacts cause."""

    share: float | None


class WaveErrors(Record):
    """The standard errors of a curve whose profile or cliques were sampled."""

    peak: Peak | None
    final_size: float


class Wave(Record):
    """The epidemic among some people."""

    peak: Peak | None
    final_size: float
    standard_error: WaveErrors | None
    outcomes: dict[str, Burden] | None


class Course(Wave):
    """The epidemic in everyone, and in each group."""

    groups: dict[str, Wave] | None
    layers: dict[str, LayerShare] | None

    @property
    def rows(self) -> Columns:
        """The `time`, `incidence`, `cumulative` share, `reproduction_number` and any `date`.

        Groups, outcomes and layers have columns such as "groups.NAME.incidence",
        "outcomes.NAME.occupancy" and "layers.NAME.share".
        """
        rows = [dict(_flattened(row)) for row in self["rows"]]
        columns = Columns()
        for header in rows[0]:
            kind = "datetime64[D]" if header == "date" else "float64"
            columns[header] = np.array([row.get(header) for row in rows], dtype=kind)
        columns.notes = []
        return columns


class Total(Record):
    """A difference in an outcome, in people."""

    total: float


class Difference(Record):
    """The totals of one curve less those of another, in the same draw."""

    final_size: float
    outcomes: dict[str, Total] | None


class CurveScenario(Course):
    """A curve. Under an intervention or a schedule, `baseline` is the same with neither."""

    name: str | None
    baseline: Course | None
    initial_share: float
    population: float | None
    start: datetime.date | None
    time_unit: str
    averted: Difference | None
    difference: Difference | None
    notes: list[Note]


class CurveQuantile(CurveScenario):
    """The median or a bound of each number of a curve, over draws of its model."""

    scenarios: dict[str, CurveScenario] | None


class Curve(PlottedResult, CurveScenario):
    """What `Model.curve` finds. Under an intervention or a schedule, `baseline` has neither."""

    scenarios: dict[str, CurveScenario] | None
    median: CurveQuantile | None
    lower: CurveQuantile | None
    upper: CurveQuantile | None
    draws: DrawSummary | None

    def to_frame(self) -> Any:
        """The rows as a pandas data frame, with those of any baseline and scenarios beside them.

        With priors or draws, each column also comes after "median.", "lower." and "upper.".
        """
        columns = dict(self.rows)
        sides: dict[str, Curve | CurveQuantile | None]
        sides = {"": self, "median.": self.median, "lower.": self.lower, "upper.": self.upper}
        for side, curve in sides.items():
            for prefix, course in _courses(curve).items() if curve else ():
                for header, column in course.rows.items():
                    if header not in ("time", "date"):
                        columns[side + prefix + header] = column
        pandas = import_module("pandas")
        # A scenario with another start has another number of rows up to a date.
        return pandas.DataFrame({header: pandas.Series(own) for header, own in columns.items()})

    def plot(
        self,
        *,
        title: str | None = None,
        x_label: str | None = None,
        y_label: str | None = None,
        log_scale: bool = False,
    ) -> Figure:
        """The plot that the command draws, with log scales if they are asked for."""
        return figure(self._figure, title, x_label, y_label, log_scale=flag("log_scale", log_scale))


def _courses(curve: Curve | CurveQuantile) -> dict[str, Course]:
    """A curve, its baseline and its scenarios, by what their columns begin with."""
    baseline = {"baseline.": curve.baseline} if curve.baseline else {}
    scenarios = {f"scenarios.{name}.": own for name, own in (curve.scenarios or {}).items()}
    return {"": curve, **baseline, **scenarios}


def _flattened(row: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in row.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
