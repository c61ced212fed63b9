"""The growth rate and R over time."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, overload

from ._counts import counts_request, described
from ._description import Sampling, flag
from ._executor import Executor
from ._model import Model
from ._part import Part
from ._record import FramedResult, Note, Record
from ._results import Interval
from ._tables import Conditions, Table, drawing

if TYPE_CHECKING:
    from typing_extensions import Unpack


class RtRow(Record):
    """One step. An estimate is None where the counts say nothing of it."""

    time: str | float
    count: float | None
    fitted: Interval | None
    growth_rate: Interval | None
    reproduction_number: Interval | None


class Latest(RtRow):
    """The last step. Its `trend` is "growing", "falling" or "unsure"."""

    doubling_time: float | None
    probability_growing: float | None
    trend: str


class Forecast(Record):
    """What will be reported in one step ahead."""

    time: str | float
    count: Interval | None


class NamedRt(Record):
    """The estimates for one place. If it has none, only `name` and `error` are set."""

    name: str
    error: str | None
    latest: Latest | None
    rows: list[RtRow] | None
    forecast: list[Forecast] | None
    overdispersion: float | None
    level: float | None
    time_unit: str | None
    notes: list[Note] | None


class Rt(FramedResult):
    """What `rt` finds."""

    latest: Latest
    rows: list[RtRow]
    forecast: list[Forecast]
    overdispersion: float
    level: float
    time_unit: str | None


class RtByPlace(FramedResult):
    """What `rt` finds for each value of the column `by`."""

    series: list[NamedRt]


class _Options(Sampling, total=False):
    """The keywords of `rt` that do not change the type of its answer."""

    model: Model | None
    delay: Part | None
    imported: Any
    ahead: int | None
    cori: int | None
    sort: str | None
    draws: Table | None
    draw_count: int | None
    from_: Any
    to: Any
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
    executor: Executor | None


@overload
def rt(dates: Any, counts: Any = None, *, by: None = None, **options: Unpack[_Options]) -> Rt: ...
@overload
def rt(
    dates: Any, counts: Any = None, *, by: str | int, **options: Unpack[_Options]
) -> RtByPlace: ...
def rt(
    dates: Any,
    counts: Any = None,
    *,
    model: Model | None = None,
    delay: Part | None = None,
    imported: Any = None,
    ahead: int | None = None,
    cori: int | None = None,
    by: str | int | None = None,
    sort: str | None = None,
    draws: Table | None = None,
    draw_count: int | None = None,
    from_: Any = None,
    to: Any = None,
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
    executor: Executor | None = None,
    **sampling: Unpack[Sampling],
) -> Rt | RtByPlace:
    """The growth rate of case counts over time, and with a `model`, R, each with its interval.

    The counts are given and read as for `fit`. `delay` is the time from an infection to its
    count, with which R is by date of infection. `imported` is the column of those among the counts
    who were infected elsewhere, or their numbers beside `counts`. `ahead` forecasts so many steps.
    `cori` uses the method of EpiEstim instead, on windows of so many steps.

    `by` names a column, each of whose values is followed by itself, on any `executor`. `sort`
    orders them by "growth", "probability", "cases" or "name".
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
        imported=imported,
    )
    answer = described(model, time_unit=time_unit, delay=delay).run(
        "rt",
        sampling,
        executor,
        **request,
        gaps=gaps,
        ahead=ahead,
        cori=cori,
        sort=sort,
        plain=flag("plain", plain),
        drawing=drawing(draws, draw_count, level),
        has_model=model is not None,
    )
    return Rt(answer) if by is None else RtByPlace(answer)
