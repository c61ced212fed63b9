"""The values of one column, whichever library holds them."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._objects import is_collection, is_degree_view, is_mapping

Values: TypeAlias = ArrayLike | Iterable[Any]
"""An array or a list, or values with labels: a pandas series, a Counter or a dict."""


def is_missing(value: Any) -> bool:
    return not isinstance(value, str | Mapping) and str(value) in ("None", "nan", "NaT", "<NA>")


def is_date(value: Any) -> bool:
    return isinstance(value, date | np.datetime64)


def dated(value: Any) -> Any:
    """A date as the text that a model file has for it, and anything else as it is."""
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[us]").item() or "NaT"
    if isinstance(value, datetime):
        # A zone would move the day.
        value = value.replace(tzinfo=None)
        return value.date().isoformat() if value.time() == time() else value.isoformat()
    return value.isoformat() if isinstance(value, date) else value


def unmasked(values: Any) -> NDArray[Any]:
    """An array, with NaN or NaT wherever a mask hid a value."""
    array = np.asarray(values)
    if not (isinstance(values, np.ma.MaskedArray) and values.mask.any()):
        return array
    if array.dtype.kind in "mM":
        return np.where(values.mask, np.array("NaT", array.dtype), array)
    return np.where(values.mask, np.nan, array if array.dtype.kind in "iuf" else array.astype("O"))


def listed(column: Any) -> list[Any]:
    """A column's values, with None for what is missing, and a period's start for the period."""
    if is_mapping(column) or is_degree_view(column):
        raise ValueError(
            f"a {type(column).__name__} is no column, since it has both labels and values; "
            "give the labels as one column and the values as another"
        )
    # An array would move zoned times to UTC, and so perhaps to another day.
    if hasattr(column, "to_list"):
        column = column.to_list()
    elif hasattr(column, "to_pylist"):
        column = column.to_pylist()
    elif hasattr(column, "__array__"):
        column = unmasked(column)
        is_time = column.dtype.kind in "mM"
        column = column.astype(f"{column.dtype.kind}8[s]") if is_time else column.tolist()
    if not is_collection(column):
        raise ValueError(f"a column must be an array or a list, got {column!r}")
    return [None if is_missing(cell) else getattr(cell, "start_time", cell) for cell in column]


def refuse_times(value: Any) -> None:
    """Refuses dates and durations, whose ticks NumPy would pass off as plain numbers."""
    kind = value.dtype.kind if isinstance(value, np.ndarray | np.generic) else None
    if kind == "m" or isinstance(value, timedelta):
        raise ValueError(
            "give lengths of time as plain numbers in the model's unit; "
            'for days, divide by np.timedelta64(1, "D")'
        )
    if kind == "M" or isinstance(value, date):
        raise ValueError(
            "a date cannot stand for a number; "
            'subtract the date to count from, and for days divide by np.timedelta64(1, "D")'
        )
