from __future__ import annotations

from datetime import timedelta
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from ._cells import listed, refuse_times
from ._column import header
from ._description import Description, Sampling, flag
from ._labels import labels_of, without_labels
from ._model import Model
from ._objects import has_columns, is_lookup, is_path, is_series, is_tally, loaded
from ._pairing import paired
from ._results import Fit, Fits
from ._tables import Conditions, Frame, Table, conditions, document

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Options(Sampling, total=False):
    """The keywords of `fit` that do not change the type of its answer."""

    model: Model | None
    draws: Table | None
    from_: Any
    to: Any
    sum_over: float | None
    family: str | None
    weekday: bool
    plain: bool
    level: float | None
    counted: str | None
    gaps: str | None
    time: str | int | None
    count: str | int | None
    where: Conditions
    date_order: str | None
    column_unit: str | None
    time_unit: str | None


@overload
def fit(dates: Any, counts: Any = None, *, by: None = None, **options: Unpack[_Options]) -> Fit: ...
@overload
def fit(dates: Any, counts: Any = None, *, by: str | int, **options: Unpack[_Options]) -> Fits: ...
def fit(
    dates: Any,
    counts: Any = None,
    *,
    model: Model | None = None,
    draws: Table | None = None,
    from_: Any = None,
    to: Any = None,
    by: str | int | None = None,
    sum_over: float | None = None,
    family: str | None = None,
    weekday: bool = False,
    plain: bool = False,
    level: float | None = None,
    counted: str | None = None,
    gaps: str | None = None,
    time: str | int | None = None,
    count: str | int | None = None,
    where: Conditions = None,
    date_order: str | None = None,
    column_unit: str | None = None,
    time_unit: str | None = None,
    **sampling: Unpack[Sampling],
) -> Fit | Fits:
    """The growth rate of case counts with its interval, and with a `model`, R0.

    `dates` are dates or plain numbers, with one of `counts` for each. Alone, it is a file, a data
    frame, or a series or a dict of counts by date; `time`, `count` and `where` pick from it.
    Counts that have labels go by them.

    `from_` and `to` bound the window. With neither, the rate is that at the start of the first
    wave. Weekdays, backlogs and late reports are allowed for unless `plain` is true. `counted` is
    "new", "cumulative", "since-last", or "rows" for a line list, and `gaps` is "zero" or "missing"
    for a time with no row. `draws` adds the uncertainty of the model. `by` names a column, each of
    whose values gets its own fit. `sum_over` sums the counts over that many units of time. By
    default the `family` is "negative-binomial", and intervals are at a `level` of 0.95.
    """
    dates, counts = loaded(dates), loaded(counts)
    if counts is None and (is_lookup(dates) or not (is_path(dates) or has_columns(dates))):
        dates, counts = _from_one_column(dates, counted)
    if counts is not None:
        time, count = _header(dates, "time"), _header(counts, "cases")
        time, count = ("time", "cases") if time.lower() == count.lower() else (time, count)
        dates, counts = paired(dates, counts, ("dates", "counts"))
        dates = Frame({time: dates, count: counts})
    description = Description({}) if model is None else model._description
    answer = (description.set({"time_unit": time_unit}) if time_unit else description).run(
        "fit",
        sampling,
        counts=document("counts", dates),
        draws=None if draws is None else document("draws", draws),
        reading={
            "by": header(by),
            "time": header(time),
            "count": header(count),
            "where": conditions(where),
            "counted": counted,
            "date_order": date_order,
            "column_unit": column_unit,
        },
        gaps=gaps,
        **{"from": _end(from_, is_last=False), "to": _end(to, is_last=True)},
        sum_over=sum_over,
        family=family,
        weekday=flag("weekday", weekday),
        plain=flag("plain", plain),
        level=level,
        has_model=model is not None,
    )
    return Fit(answer) if by is None else Fits(answer)


def _from_one_column(column: Any, counted: str | None) -> tuple[Any, Any]:
    """The dates and their counts, or else a table and None."""
    if counted == "rows":
        if is_tally(column) or is_lookup(column):
            raise ValueError('these cases are already counted by date; leave counted="rows" out')
        return Frame({_header(column, "time"): column}), None
    if is_series(column) and column.index.nlevels > 1:
        return column.to_frame(_header(column, "cases")), None
    if is_series(column):
        return column.index, column
    if is_lookup(column):
        return labels_of(column), without_labels(column)
    raise ValueError('give counts beside the dates, or counted="rows" if each is one case')


def _header(column: Any, usual: str) -> str:
    """A series' own name, which may give a unit or suggest running totals."""
    name = getattr(column, "name", None)
    return name if isinstance(name, str) and name[:1].isalpha() else usual


def _end(time: Any, *, is_last: bool) -> str | None:
    """An end of the window, as text. A period, such as a week or a month, counts in whole."""
    if time is None:
        return None
    if hasattr(time, "end_time") and is_last:
        return f"{time.end_time:%Y-%m-%d %H:%M:%S}".removesuffix(" 23:59:59")
    if isinstance(time, np.datetime64) and np.datetime_data(time.dtype)[0] in ("Y", "M", "W"):
        first = time.astype("datetime64[D]")
        unit: Any = np.datetime_data(time.dtype)
        following = (time + np.timedelta64(1, unit)).astype("datetime64[D]")
        return str(following - np.timedelta64(1, "D") if is_last else first)
    if isinstance(time, timedelta | np.timedelta64):
        refuse_times(time)
    return str(listed([time])[0])
