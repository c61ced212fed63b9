"""Data frames and arrays as CSV, so that they are read by the same rules as files."""

import csv
import io
import os
from collections.abc import Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from datetime import timedelta
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Table: TypeAlias = Any
"""The path of a file, a data frame, or a mapping from headers to columns."""

Conditions: TypeAlias = str | Sequence[str] | Mapping[str, Any] | None
"""What rows must meet: "country=France", several such, or {"country": "France"}."""


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def is_networkx(source: Any) -> bool:
    return hasattr(source, "is_directed")


def is_mapping(source: Any) -> bool:
    """The edges of a networkx graph are a mapping too, but are meant as a set."""
    return isinstance(source, Mapping) and not isinstance(source, AbstractSet)


def has_columns(source: Any) -> bool:
    return is_mapping(source) or hasattr(source, "columns")


def with_index(table: Table) -> Table:
    """A pandas frame with its index as columns, unless that only numbers the rows."""
    if not (hasattr(table, "reset_index") and hasattr(table, "columns")):
        return table
    index = table.index
    says_more = any(index.names) or index.dtype.kind not in "iu"
    return table.reset_index() if says_more and not {*index.names} & {*table.columns} else table


def columns_of(table: Table) -> dict[str, Any]:
    headers = list(table.columns if hasattr(table, "columns") else table)
    columns = {str(header): table[header] for header in headers}
    if len(columns) < len(headers):
        raise ValueError("two columns have one header; rename or delete one")
    indexes = [column.index for column in columns.values() if hasattr(column, "reindex_like")]
    if any(not own.equals(indexes[0]) and {*own} == {*indexes[0]} for own in indexes):
        raise ValueError("the series have one index in different orders; sort them alike")
    return columns


def is_missing(value: Any) -> bool:
    return not isinstance(value, str | Mapping) and str(value) in ("None", "nan", "NaT", "<NA>")


def unmasked(values: Any) -> NDArray[Any]:
    """An array, with NaN or NaT wherever a mask hid a value."""
    array = np.asarray(values)
    if not (isinstance(values, np.ma.MaskedArray) and values.mask.any()):
        return array
    hole = np.datetime64("NaT", "s") if array.dtype.kind == "M" else np.nan
    return np.where(
        values.mask, hole, array if array.dtype.kind in "iufM" else array.astype(object)
    )


def cells(column: Any) -> list[Any]:
    """A column's values, with dates in ISO form and None for what is missing."""
    if hasattr(column, "to_list"):
        # An array would move zoned times to UTC, and so perhaps to another day.
        column = column.to_list()
    elif hasattr(column, "__array__"):
        column = unmasked(column)
        is_time = column.dtype.kind in "mM"
        column = column.astype(f"{column.dtype.kind}8[s]") if is_time else column.tolist()
    if isinstance(column, str) or not isinstance(column, Iterable):
        raise ValueError(f"a column must be an array or a list, got {column!r}")
    values = [None if is_missing(cell) else getattr(cell, "start_time", cell) for cell in column]
    if any(isinstance(value, timedelta | np.timedelta64) for value in values):
        raise ValueError("give lengths of time as plain numbers, such as their .days")
    return values


def csv_of_rows(headers: Iterable[str], rows: Iterable[Iterable[Any]]) -> bytes:
    text = io.StringIO()
    # Quotes keep a label that starts with # from being a comment.
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(headers)
    writer.writerows(rows)
    return text.getvalue().encode()


def csv_of_columns(table: Table) -> bytes:
    columns = {header: cells(column) for header, column in columns_of(table).items()}
    require_one_length(columns, "")
    rows = zip(*columns.values(), strict=True)
    # A frame that was given no headers has numbers for them, which would be read as a row.
    headers = [] if all(header.isdigit() and len(header) < 4 for header in columns) else columns
    # A row of nothing but empty cells would pass for a blank line.
    return csv_of_rows(headers, (["NA" if cell is None else cell for cell in row] for row in rows))


def require_one_length(columns: Mapping[str, Any], remedy: str) -> None:
    if len({len(column) for column in columns.values()}) > 1:
        lengths = ", ".join(f"{header} has {len(column)}" for header, column in columns.items())
        raise ValueError(f"the columns must be of one length, but {lengths}{remedy}")


def document(name: str, table: Table) -> tuple[str, bytes] | str:
    """A path, which is streamed, or a name for errors to give and the table's bytes."""
    if is_path(table):
        return os.fsdecode(table)
    if not has_columns(table):
        raise ValueError(
            f"{name} must be a path, a data frame or a dict of columns, got {type(table).__name__}"
        )
    return f"<{name}>", csv_of_columns(with_index(table))


def conditions(where: Conditions) -> list[str]:
    if isinstance(where, Mapping):
        return [f"{column}={value}" for column, value in where.items()]
    return [where] if isinstance(where, str) else list(where or [])


def column_name(column: str | int | None) -> str | None:
    return None if column is None else str(column)
