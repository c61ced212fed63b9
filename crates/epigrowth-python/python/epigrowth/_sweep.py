"""Lays a table of draws and a grid out as rows, and has them solved here or by an executor."""

import json
import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._attachments import Attachment
from ._cells import is_missing, unmasked
from ._description import Description, Effort
from ._executor import Executor, Workers, slices
from ._figure import Figure, figure
from ._notes import warn
from ._objects import is_collection, is_degree_view, is_graph, is_path, is_sparse
from ._part import call
from ._record import Columns, Note
from ._results import Summary
from ._sources import COLUMN_KEYS
from ._tables import Frame, Table, require_one_length, require_table

Cells = NDArray[np.float64] | list[tuple[str, Any]]
"""Numbers, or values as plain trees, each with how it is written."""

Keyed = list[tuple[str, Cells]]


@dataclass(frozen=True)
class Wanted:
    """The names of the results, the key of any critical value, and the start of any curve."""

    only: list[str]
    critical: str | None
    initial_share: float


Shape = tuple[Description, Effort, list[str], Keyed, Wanted]
"""What a layout is made from: the headers of the draws, the axes, and the results asked for."""

MAX_ROWS = 10**8


class Sweep(Columns):
    """A column for each input, each result, and the `error` of any row that failed."""

    _shape: Shape

    def summary(self) -> Summary:
        """Each column's mean, and its 2.5%, 50% and 97.5% quantiles."""
        layout = _layout(*self._shape)
        return Summary(layout.summary(self._numbers(layout)))

    def plot(
        self, *, title: str | None = None, x_label: str | None = None, y_label: str | None = None
    ) -> Figure:
        """Lines or a heat map over a grid, or histograms over draws alone."""
        layout = _layout(*self._shape)
        return figure(layout.plot(self._numbers(layout)), title, x_label, y_label)

    def _numbers(self, layout: _native.Layout) -> list[NDArray[np.float64]]:
        def numbers(column: NDArray[Any]) -> NDArray[np.float64]:
            if column.dtype == object:
                column = np.array([cell if isinstance(cell, Real) else np.nan for cell in column])
            return column.astype(np.float64)

        keys = [header for header, is_key in layout.inputs() if is_key]
        return [numbers(self[header]) for header in keys + layout.outputs()]


def sweep(
    description: Description,
    effort: Effort,
    draws: Table | None,
    vary: Mapping[str, Any],
    wanted: Wanted,
    executor: Executor | None,
) -> Sweep:
    table, grid = _draws(draws), {key: _column(values) for key, values in vary.items()}
    if not (table or grid):
        raise ValueError("a sweep needs draws, or keys to vary, such as {'network.mean': [2, 4]}")
    attachments = dict(description.attachments)
    cells = partial(_cells, description, attachments)
    axes = [(key, cells(key, column)) for key, column in grid.items()]
    layout = _layout(description, effort, list(table), axes, wanted)
    wanted = replace(wanted, only=layout.outputs())
    # Once its outputs are named, a layout needs no file, so the result need not carry them.
    shape = (replace(description, attachments={}), effort, list(table), axes, wanted)

    result, keyed = Sweep(), []
    columns = zip(layout.inputs(), _rows(table, grid), strict=True)
    for (header, is_key), (column, places) in columns:
        result[header] = column[places]
        if is_key:
            own = cells(header, column)
            keyed.append((header, _take(own, places)))
    if len(attachments) > len(description.attachments):
        description = replace(description, attachments=attachments)

    count = len(keyed[0][1])
    if executor is None:
        rows, parts = [slice(0, count)], [_solve(description, effort, keyed, wanted)]
    else:
        rows, solve = slices(count), partial(_solve, description, effort.on_a_worker())
        with Workers(executor) as workers:
            parts = workers.run(
                partial(solve, [(key, column[part]) for key, column in keyed], wanted)
                for part in rows
            )
    for place, header in enumerate(layout.results()):
        result[header] = np.concatenate([columns[place] for columns, _, _ in parts])
    result["error"] = np.full(count, "", dtype=object)
    for part, (_, errors, _) in zip(rows, parts, strict=True):
        for row, message in errors:
            result["error"][part.start + row] = message
    with description.engine():
        notes = json.loads(layout.notes([tally for _, _, tally in parts]))
    result.notes, result._shape = [Note(note) for note in notes], shape
    warn(result.notes)
    return result


def _layout(
    description: Description, effort: Effort, draws: list[str], axes: Keyed, wanted: Wanted
) -> _native.Layout:
    with description.engine() as engine:
        return _native.Layout(engine, effort, draws, axes, wanted)


def _solve(
    description: Description, effort: Effort, columns: Keyed, wanted: Wanted
) -> tuple[list[NDArray[np.float64]], list[tuple[int, str]], bytes]:
    with description.engine() as engine:
        return _native.solve_rows(engine, effort, columns, wanted)


def _draws(draws: Table | None) -> dict[str, NDArray[Any]]:
    """Columns of one length. A single value stands for every row."""
    if draws is None:
        return {}
    require_table("draws", draws)
    if is_path(draws):
        draws = dict(_native.read_draws(os.fspath(draws)))
    columns = Frame.of(draws).whole()
    given = {str(label): values for label, values in columns.items()}
    lists = {header: _column(values) for header, values in given.items() if _is_many(values)}
    require_one_length(lists, "; for every combination of them, give them as vary=")
    count = max(map(len, lists.values()), default=1)
    if count == 0:
        raise ValueError("the draws have no rows")
    return {
        header: lists[header] if header in lists else np.repeat(_column(values), count)
        for header, values in given.items()
    }


def _is_many(values: Any) -> bool:
    is_network = is_graph(values) or is_sparse(values) or is_degree_view(values)
    return is_collection(values) and not (is_network or isinstance(values, Mapping))


def _column(values: Any) -> NDArray[Any]:
    """An array of numbers if it can be, and otherwise of objects."""
    values = values if _is_many(values) else [values]
    if hasattr(values, "__array__"):
        values = unmasked(values)
        if values.ndim == 1 and values.dtype.kind in "iufM":
            return np.asarray(values)
    items = list(values)
    if all(
        isinstance(item, float | int | np.number) and not isinstance(item, bool) for item in items
    ):
        return np.array(items)
    return np.fromiter(items, dtype=object, count=len(items))


def _cells(
    description: Description, attachments: dict[str, Attachment], key: str, column: NDArray[Any]
) -> Cells:
    if key.rpartition(".")[2] in COLUMN_KEYS:
        column = column.astype(object)
    if column.dtype.kind in "iuf":
        return column.astype(np.float64, copy=False)

    def tree(value: Any) -> Any:
        return None if is_missing(value) else description.value_for(key, {key: value}, attachments)

    return [(call(value), tree(value)) for value in column]


def _take(cells: Cells, places: NDArray[np.intp]) -> Cells:
    return [cells[place] for place in places] if isinstance(cells, list) else cells[places]


def _rows(
    table: Mapping[str, NDArray[Any]], grid: Mapping[str, NDArray[Any]]
) -> list[tuple[NDArray[Any], NDArray[np.intp]]]:
    """Each column, with the place in it of each row. Each draw in turn meets the whole grid."""
    sizes = [max(map(len, table.values()), default=1), *map(len, grid.values())]
    if math.prod(sizes) > MAX_ROWS:
        raise ValueError(
            f"a sweep holds at most 1e8 rows, got {math.prod(sizes)}; take fewer values"
        )
    draw, *points = np.indices(sizes).reshape(len(sizes), -1)
    return [(column, draw) for column in table.values()] + list(
        zip(grid.values(), points, strict=True)
    )
