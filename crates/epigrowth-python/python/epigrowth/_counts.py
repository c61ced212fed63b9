"""The counts that `fit` and `rt` are given, as part of a request."""

from typing import Any

from ._description import Description
from ._labels import labels_of, without_labels
from ._model import Model
from ._objects import has_columns, is_lookup, is_path, is_series, is_tally, loaded
from ._pairing import paired
from ._reading import reading
from ._tables import Conditions, Frame, document


def counts_request(
    dates: Any,
    counts: Any,
    *,
    ends: tuple[Any, Any],
    by: str | int | None,
    time: str | int | None,
    count: str | int | None,
    where: Conditions,
    counted: str | None,
    date_order: str | None,
    column_unit: str | None,
    imported: Any = None,
) -> dict[str, Any]:
    """The fields that say where the counts are, and how to read them."""
    dates, counts = loaded(dates), loaded(counts)
    if counts is None and (is_lookup(dates) or not (is_path(dates) or has_columns(dates))):
        dates, counts = _from_one_column(dates, counted)
    if counts is not None:
        time, count = _header(dates, "time"), _header(counts, "cases")
        time, count = ("time", "cases") if time.lower() == count.lower() else (time, count)
        columns = dict(zip((time, count), paired(dates, counts, ("dates", "counts")), strict=True))
        if imported is not None and not isinstance(imported, str | int):
            columns["imported"] = paired(dates, loaded(imported), ("dates", "imported"))[1]
            imported = "imported"
        dates = Frame(columns)
    if not (imported is None or isinstance(imported, str | int)):
        raise ValueError("beside a table, imported is the name of one of its columns")
    return {
        "counts": document("counts", dates),
        **reading(
            ends,
            where,
            counted,
            date_order,
            column_unit,
            by=by,
            time=time,
            count=count,
            imported=imported,
        ),
    }


def described(model: Model | None, **overrides: Any) -> Description:
    """The description of any `model`, with those `overrides` that are given."""
    description = Description({}) if model is None else model._description
    given = {key: value for key, value in overrides.items() if value is not None}
    return description.set(given) if given else description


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
