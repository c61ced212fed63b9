"""Groups and matrices as users hold them, in the forms that a model file has."""

from typing import Any

from ._objects import has_columns, is_lookup, is_mapping, is_pandas_frame, is_path, is_series
from ._tables import Frame, document


def groups_table(groups: Any) -> Any:
    """A list of groups, or a table that names their file."""
    if is_mapping(groups) and "file" in groups:
        return groups
    if is_series(groups) and groups.name in ("susceptibility", "infectivity"):
        raise ValueError(f"groups has only their {groups.name}; give a data frame with sizes too")
    if is_series(groups) or is_lookup(groups):
        return [{"name": str(name), "size": size} for name, size in groups.items()]
    if is_mapping(groups) and all(map(is_mapping, groups.values())):
        return [{"name": str(name), **keys} for name, keys in groups.items()]
    return {"file": groups} if is_path(groups) or has_columns(groups) else groups


def is_labelled_matrix(matrix: Any) -> bool:
    return hasattr(matrix, "coords") or (has_columns(matrix) and not is_mapping(matrix))


def matrix_frame(matrix: Any) -> dict[str, Any]:
    """A matrix with labels, which the engine writes out as a table for each row."""
    if hasattr(matrix, "coords"):
        # NumPy would drop the labels of an array of xarray's.
        matrix = matrix.to_pandas()
    frame = Frame.of(matrix)
    if len(frame.index) > 1:
        raise ValueError("the matrix has an index of several levels; give each row one label")
    # Plain numbers in an index are labels if the columns have the same ones.
    if is_pandas_frame(matrix) and {*map(str, matrix.index)} == {*map(str, matrix.columns)}:
        frame = Frame(frame.columns, {"": matrix.index})
    return {"frame": document("matrix", frame)["frame"]}
