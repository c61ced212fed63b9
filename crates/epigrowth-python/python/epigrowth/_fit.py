from __future__ import annotations

from typing import TYPE_CHECKING, Any, overload

from ._counts import counts_request, described
from ._description import Sampling, flag
from ._model import Limit, Model, limit_text
from ._results import Fit, Fits
from ._tables import Conditions, Table, drawing

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Options(Sampling, total=False):
    """The keywords of `fit` that do not change the type of its answer."""

    model: Model | None
    draws: Table | None
    draw_count: int | None
    from_: Any
    to: Any
    sum_over: float | None
    family: str | None
    weekday: bool
    plain: bool
    critical: str | None
    limit: Limit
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
    draw_count: int | None = None,
    from_: Any = None,
    to: Any = None,
    by: str | int | None = None,
    sum_over: float | None = None,
    family: str | None = None,
    weekday: bool = False,
    plain: bool = False,
    critical: str | None = None,
    limit: Limit = None,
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
    for a time with no row. `by` names a column, each of whose values gets its own fit. `sum_over`
    sums the counts over that many units of time. By default the `family` is "negative-binomial",
    and intervals are at a `level` of 0.95.

    The intervals carry the uncertainty of the model if it has priors, or if `draws` are given.
    `critical` and `limit` are as for `Model.critical`, and give that value an interval.
    """
    request = counts_request(
        dates,
        counts,
        ends=(from_, to),
        by=by,
        time=time,
        count=count,
        where=where,
        counted=counted,
        date_order=date_order,
        column_unit=column_unit,
    )
    answer = described(model, time_unit=time_unit or None).run(
        "fit",
        sampling,
        **request,
        gaps=gaps,
        sum_over=sum_over,
        family=family,
        weekday=flag("weekday", weekday),
        plain=flag("plain", plain),
        drawing=drawing(draws, draw_count, level),
        critical=critical,
        limit=limit_text(limit),
        has_model=model is not None,
    )
    return Fit(answer) if by is None else Fits(answer)
