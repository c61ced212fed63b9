"""Has a table of draws and a grid solved, and sets their values beside the results."""

import os
from collections.abc import Mapping
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._attachments import Attachment
from ._cells import dated, is_date, is_missing, unmasked
from ._description import Description, Sampling, run
from ._executor import Executor
from ._figure import Figure, figure
from ._notes import warn
from ._objects import is_collection, is_degree_view, is_graph, is_path, is_sparse, loaded
from ._part import call
from ._record import Columns, Note
from ._results import Summary
from ._tables import Frame, Table, document, drawn, require_table


class Sweep(Columns):
    """A column for each input, each result, and the `error` of any row that failed."""

    _question: tuple[Description, Sampling, dict[str, Any]]

    def summary(self) -> Summary:
        """Each column's mean, and its 2.5%, 50% and 97.5% quantiles."""
        return Summary(self._ask("summarise_sweep"))

    def plot(
        self, *, title: str | None = None, x_label: str | None = None, y_label: str | None = None
    ) -> Figure:
        """Lines or a heat map over a grid, or histograms over draws alone."""
        return figure(self._ask("plot_sweep"), title, x_label, y_label)

    def _ask(self, command: str) -> Any:
        description, sampling, request = self._question

        def cells(header: str, column: NDArray[Any]) -> Any:
            if column.dtype.kind in "iuf":
                return column.astype(np.float64)
            if header in request["vary"]:
                return [None if is_missing(cell) else _label(cell) for cell in column]
            return np.array([cell if isinstance(cell, Real) else np.nan for cell in column], float)

        columns = {header: cells(header, own) for header, own in self.items() if header != "error"}
        return description.run(command, sampling, columns=columns, **request)


def sweep(
    description: Description,
    draws: Table | None,
    vary: Mapping[str, Any],
    sampling: Sampling,
    executor: Executor | None,
    **request: Any,
) -> Sweep:
    table, grid = _draws(draws), {key: _column(values) for key, values in vary.items()}
    if not (table or grid):
        raise ValueError("a sweep needs draws, or keys to vary, such as {'network.mean': [2, 4]}")
    attachments = dict(description.attachments)
    values = partial(_values, description, attachments)
    request["vary"] = {key: values(key, column) for key, column in grid.items()}
    parts = {key: values(key, column) for key, column in table.items() if _has_parts(key, column)}
    if len(attachments) > len(description.attachments):
        description = replace(description, attachments=attachments)

    def draws_of(rows: slice) -> dict[str, Any] | None:
        columns = {header: column[rows] for header, column in table.items()}
        return document("draws", Frame(columns)) if table else None

    answer = description.run(
        "sweep", sampling, executor, draws=draws_of(slice(None)), parts=parts, **request
    )
    # Each draw in turn meets the whole grid.
    sizes = [max(map(len, table.values()), default=1), *map(len, grid.values())]
    draw, *points = np.indices(sizes).reshape(len(sizes), -1)
    inputs = [column[draw] for column in table.values()]
    inputs += [column[point] for column, point in zip(grid.values(), points, strict=True)]
    result = Sweep(zip(answer["inputs"], inputs, strict=True))
    result.update(Columns.of(answer["results"], missing=""))
    result.notes = [Note(note) for note in answer["notes"]]
    # Once its outputs are named, a summary needs no file, and of the draws only their headers.
    request |= {"only": answer["outputs"], "draws": draws_of(slice(1))}
    result._question = replace(description, attachments={}), sampling, request
    warn(result.notes)
    return result


def _label(value: Any) -> str:
    return str(dated(value)) if is_date(value) else call(value)


def _draws(draws: Table | None) -> dict[str, NDArray[Any]]:
    """Columns of one length. A single value stands for every row."""
    if draws is None:
        return {}
    draws = drawn(draws)
    require_table("draws", draws)
    if is_path(draws):
        return Columns.of(run("read_draws", name=os.fspath(draws)))
    given = {str(label): values for label, values in Frame.of(draws).whole().items()}
    lists = {header: _column(values) for header, values in given.items() if _is_many(values)}
    [count, *others] = {len(column) for column in lists.values()} or [1]
    if others:
        lengths = ", ".join(f"{header} has {len(column)}" for header, column in lists.items())
        raise ValueError(
            f"the columns must be of one length, but {lengths}; "
            "for every combination of them, give them as vary="
        )
    return {
        header: lists[header] if header in lists else np.repeat(_column(values), count)
        for header, values in given.items()
    }


def _is_many(values: Any) -> bool:
    is_network = is_graph(values) or is_sparse(values) or is_degree_view(values)
    return is_collection(values) and not (is_network or isinstance(values, Mapping))


def _column(values: Any) -> NDArray[Any]:
    """An array of numbers if it can be, and otherwise of objects."""
    values = loaded(values)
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


def _has_parts(key: str, column: NDArray[Any]) -> bool:
    """Whether a column has values that no table could hold, or names files to carry."""
    if column.dtype != object:
        return False
    is_cell = (isinstance(cell, str | Real | date | timedelta | None) for cell in column)
    return key.endswith(".file") or not all(is_cell)


def _values(
    description: Description, attachments: dict[str, Attachment], key: str, column: NDArray[Any]
) -> NDArray[np.float64] | list[dict[str, Any] | None]:
    if column.dtype.kind in "iuf":
        return column.astype(np.float64, copy=False)

    def labelled(value: Any) -> dict[str, Any]:
        return {
            "label": _label(value),
            "value": description.value_for(key, {key: value}, attachments),
        }

    return [None if is_missing(value) else labelled(value) for value in column]
