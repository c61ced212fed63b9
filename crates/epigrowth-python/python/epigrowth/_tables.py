"""Data frames and dicts of columns as typed columns, for the reader that files have too."""

import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from ._cells import listed
from ._column import Column, header
from ._labels import is_labelled, only_numbers_rows
from ._objects import (
    has_columns,
    is_arrow_table,
    is_collection,
    is_degree_view,
    is_graph,
    is_mapping,
    is_pandas_frame,
    is_path,
    is_record_array,
    is_series,
    is_sparse,
    is_tally,
    is_xarray,
    loaded,
)
from ._pairing import has_labels_of, paired, require_one_order
from ._part import given

Table: TypeAlias = Any
"""The path of a file, a data frame, an Arrow table, or a mapping from headers to columns."""

Conditions: TypeAlias = str | Sequence[str] | Mapping[Any, Any] | None
"""What rows must meet: "country=France", several such, or {"country": "France"}."""


class HasDraws:
    """A result that serves as a table of draws."""

    _inputs: dict[str, Any]


@dataclass(frozen=True)
class Frame:
    """A table's columns by their labels, and the levels of its index if that says anything."""

    columns: dict[Any, Any]
    index: dict[Any, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, table: Table) -> "Frame":
        if is_arrow_table(table) and table.schema.pandas_metadata and "pandas" in sys.modules:
            # Arrow keeps the index of a pandas frame in its metadata.
            table = table.to_pandas()
        if is_series(table):
            table = table.to_frame()
        labels = _column_labels(table)
        if len({str(label) for label in labels}) < len(labels):
            raise ValueError("two columns have one header; rename or delete one")
        columns = {label: table[label] for label in labels}
        if is_pandas_frame(table):
            return cls(columns, _levels(table.index, columns))
        return cls._of_columns(columns) if is_mapping(table) else cls(columns)

    @classmethod
    def _of_columns(cls, loose: dict[Any, Any]) -> "Frame":
        """Columns that came one by one, and so may each have labels of their own."""
        columns = {
            label: list(column) if isinstance(column, Iterator) else column
            for label, column in loose.items()
        }
        require_one_order(list(columns.values()))
        many: list[Any] = [column for column in columns.values() if is_collection(column)]
        if many and all(is_series(own) and own.index.equals(many[0].index) for own in many):
            return cls(columns, _levels(many[0].index, columns))
        return cls({label: _aligned(label, columns) for label in columns})

    def whole(self) -> dict[Any, Any]:
        """Every column, after those of the index."""
        return self.index | self.columns

    def typed(self, *, is_index_last: bool = False) -> tuple[Column, ...]:
        columns = self.columns | self.index if is_index_last else self.whole()
        return tuple(
            Column.of(label, values, is_index=label in self.index)
            for label, values in columns.items()
        )


def _column_labels(table: Table) -> list[Any]:
    if is_arrow_table(table):
        return list(table.column_names)
    if is_record_array(table):
        return list(table.dtype.names)
    return list(table if is_mapping(table) else table.columns)


def _levels(index: Any, columns: dict[Any, Any]) -> dict[Any, Any]:
    """An index as columns, without any level that a column repeats."""
    levels: dict[Any, Any] = {}
    if only_numbers_rows(index):
        return levels
    for place, name in enumerate(index.names):
        level = index.get_level_values(place)
        unnamed = "index" if index.nlevels == 1 and "index" not in columns else f"level_{place}"
        if name not in columns:
            levels[unnamed if name is None else name] = level
        elif listed(level) != listed(columns[name]):
            raise ValueError(
                f"the index and a column are both called {name!r}, but differ; rename one"
            )
    return levels


def _aligned(label: Any, columns: dict[Any, Any]) -> Any:
    """One of the columns, in the order of another that holds its labels."""
    values = columns[label]
    is_part = is_mapping(values) and "kind" in values
    if is_part or not is_labelled(values):
        return values
    plain = [other for other, own in columns.items() if _is_flat(own) and not is_labelled(own)]
    matches = [other for other in plain if has_labels_of(columns[other], values)]
    # Counts must be shown to line up. Another series may just have come from some data frame.
    candidates = matches or (plain if is_tally(values) else [])
    if not candidates:
        return values
    names = (f"values of {candidates[0]!r}", f"values of {label!r}")
    return paired(columns[candidates[0]], values, names)[1]


def _is_flat(column: Any) -> bool:
    if is_graph(column) or is_sparse(column) or is_degree_view(column):
        return False
    return is_collection(column) and not any(map(is_collection, column))


def drawn(table: Table) -> Table:
    """A table as it is, but with a row for each chain and draw of any array of xarray's."""

    def flat(column: Any) -> Any:
        return column.to_series() if is_xarray(column) and column.ndim > 1 else loaded(column)

    table = table._inputs if isinstance(table, HasDraws) else table
    if type(table) is dict:
        return {label: flat(column) for label, column in table.items()}
    return table.to_dataframe() if is_xarray(table) and table.name else loaded(table)


def require_table(name: str, table: Table) -> None:
    if not (is_path(table) or has_columns(table)):
        raise ValueError(
            f"{name} must be a path, a data frame or a dict of columns, got {type(table).__name__}"
        )


def document(name: str, table: Table | Frame) -> dict[str, Any]:
    """A table for the engine, which calls it by `name` unless it is a file."""
    if not isinstance(table, Frame):
        table = drawn(table)
        require_table(name, table)
        if is_path(table):
            return {"name": os.fsdecode(table)}
        table = Frame.of(table)
    return {"name": f"<{name}>", "frame": [column.plain() for column in table.typed()]}


def drawing(draws: Table | None, count: int | None, level: float | None = None) -> dict[str, Any]:
    """The part of a request that says which draws of a model to use, and for which intervals."""
    table = None if draws is None else document("draws", draws)
    return given(draws=table, draw_count=count, level=level)


def conditions(where: Conditions) -> list[str]:
    if isinstance(where, Mapping):
        return [f"{header(column)}={value}" for column, value in where.items()]
    return [where] if isinstance(where, str) else list(where or [])
