"""Data frames and arrays as CSV, so that they are read by the same rules as files."""

import csv
import io
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

Table: TypeAlias = Any
"""The path of a file, a data frame, or a mapping from headers to columns."""

Conditions: TypeAlias = str | Sequence[str] | Mapping[str, Any] | None
"""What rows must meet: "country=France", several such, or {"country": "France"}."""


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def has_columns(source: Any) -> bool:
    return isinstance(source, Mapping) or hasattr(source, "columns")


def columns_of(table: Table) -> dict[str, Any]:
    columns = {str(header): table[header] for header in table}
    if len(columns) < len(list(table)):
        raise ValueError("two columns have one header; rename or delete one")
    return columns


def is_missing(value: Any) -> bool:
    return not isinstance(value, str | Mapping) and str(value) in ("None", "nan", "NaT", "<NA>")


def cells(column: Any) -> list[Any]:
    """A column's values, with dates in ISO form and None for what is missing."""
    values = np.asarray(column) if hasattr(column, "__array__") else column
    if isinstance(values, np.ndarray) and values.dtype.kind == "M":
        values = values.astype("datetime64[s]")
    elif isinstance(values, np.ndarray) and values.dtype.kind != "m":
        values = values.tolist()
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise ValueError(f"a column must be an array or a list, got {column!r}")
    return [None if is_missing(value) else getattr(value, "start_time", value) for value in values]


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
    # A row of nothing but empty cells would pass for a blank line.
    return csv_of_rows(columns, (["NA" if cell is None else cell for cell in row] for row in rows))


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
    return f"<{name}>", csv_of_columns(table)


def conditions(where: Conditions) -> list[str]:
    if isinstance(where, Mapping):
        return [f"{column}={value}" for column, value in where.items()]
    return [where] if isinstance(where, str) else list(where or [])


def column_name(column: str | int | None) -> str | None:
    return None if column is None else str(column)
