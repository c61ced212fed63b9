"""How a table of counts is read, as part of a request."""

from datetime import timedelta
from typing import Any

import numpy as np

from ._cells import listed, refuse_times
from ._column import header
from ._tables import Conditions, conditions


def reading(
    ends: tuple[Any, Any],
    where: Conditions,
    counted: str | None,
    date_order: str | None,
    column_unit: str | None,
    **columns: str | int | None,
) -> dict[str, Any]:
    """The fields for the `ends` of the window, and for the rows and the `columns` to read."""
    options = {"counted": counted, "date_order": date_order, "column_unit": column_unit}
    headers = {role: header(column) for role, column in columns.items()}
    return {
        "reading": {**headers, "where": conditions(where), **options},
        "from": _end(ends[0], is_last=False),
        "to": _end(ends[1], is_last=True),
    }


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
