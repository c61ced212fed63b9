"""Groups and matrices as users hold them, in the forms that a model file has."""

from typing import Any

import numpy as np

from ._attachments import File
from ._column import header
from ._labels import only_numbers_rows
from ._objects import (
    has_columns,
    is_lookup,
    is_mapping,
    is_pandas_frame,
    is_path,
    is_series,
    loaded,
)
from ._tables import Frame

MATRIX_KEYS = ("contacts", "mixing", "matrix")


def groups_table(groups: Any) -> Any:
    """A list of groups, or a table that names their file."""
    if is_mapping(groups) and "file" in groups:
        return {**groups, "file": _census(loaded(groups["file"]))}
    if is_mapping(groups) and all(map(is_mapping, groups.values())):
        return [{"name": str(name), **keys} for name, keys in groups.items()]
    census = _census(groups)
    return {"file": census} if is_path(census) or has_columns(census) else groups


def _census(sizes: Any) -> Any:
    """Sizes by name as a table, and anything else as it is."""
    if is_series(sizes) and sizes.name in ("susceptibility", "infectivity"):
        raise ValueError(f"groups has only their {sizes.name}; give a data frame with sizes too")
    if is_series(sizes) and sizes.index.nlevels > 1:
        return sizes.to_frame("size")
    if is_series(sizes) or is_lookup(sizes):
        pairs = list(sizes.items())
        return {"name": [str(name) for name, _ in pairs], "size": [size for _, size in pairs]}
    return sizes


def matrix_table(matrix: Any) -> Any:
    """A matrix with labels as a table that names its file, and any other as it is."""
    if is_mapping(matrix) and "file" in matrix:
        return {**matrix, "file": matrix_file(matrix["file"])}
    return {"file": matrix_file(matrix)} if is_table(matrix) else matrix


def is_table(matrix: Any) -> bool:
    """Whether a matrix is a file or a data frame, and not rows of numbers."""
    is_long = is_series(matrix) and matrix.index.nlevels > 1
    return is_path(matrix) or is_long or (has_columns(matrix) and not is_mapping(matrix))


def matrix_file(matrix: Any) -> Any:
    """What stands for the file of a matrix, which keeps the labels of its rows."""
    matrix = loaded(matrix)
    if not (is_pandas_frame(matrix) and _is_square(matrix)):
        return matrix
    rows, columns = ([header(label) for label in axis] for axis in matrix.axes)
    if sorted(rows) == sorted(columns):
        matrix = matrix.iloc[[rows.index(label) for label in columns]]
    elif only_numbers_rows(matrix.index) and np.ptp(matrix.index) == len(rows) - 1:
        return matrix.sort_index()
    elif columns == [str(place) for place in range(len(columns))]:
        matrix = matrix.set_axis(matrix.index, axis="columns")
    # The names of the two axes may say which has the participants, as the corner of a file does.
    corner = "\\".join(str(axis.name or "") for axis in matrix.axes)
    return File(
        Frame(Frame.of(matrix.reset_index(drop=True)).columns, {corner: matrix.index}).typed()
    )


def _is_square(frame: Any) -> bool:
    are_numbers = all(dtype.kind in "iuf" for dtype in frame.dtypes)
    return are_numbers and frame.index.nlevels == 1 and len(frame) == len(frame.columns)
