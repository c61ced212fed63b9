"""Between a user's values and a plain tree, in which each attachment goes by a name."""

from collections import Counter
from collections.abc import Iterator, Mapping, MappingView
from itertools import count
from numbers import Real
from pathlib import Path
from typing import Any

from ._attachments import Attachment, File, Function
from ._cells import dated, is_date, refuse_times, unmasked
from ._edges import Edges
from ._matrices import MATRIX_KEYS, groups_table, matrix_table
from ._objects import has_columns, is_degree_view, is_mapping, is_path, is_series, loaded
from ._sources import settled

TIME_KEYS = ("start", "from", "until", "min", "max", "mean")
"""These keys take a date. The last three are those of a prior."""

BY_NAME_OR_FILE = ("strength", "coverage", "probability", "immune")
"""These keys take a number, numbers by name, or a `file`."""

TABLES_OF_NAMES = ("to", "next", "random", *BY_NAME_OR_FILE)
"""Under these keys, the next ones are the user's own names."""


def plain(value: Any, attachments: dict[str, Attachment], key: str = "") -> Any:
    """The value of `key` as dicts, lists, numbers and texts. The rest goes into `attachments`."""
    value = loaded(value)
    # A scenario names its keys by their whole paths.
    key = key.rpartition(".")[2]
    if key == "priors" and isinstance(value, Mapping):
        return {str(path): plain(prior, attachments) for path, prior in value.items()}
    if key in TIME_KEYS:
        value = dated(value)
    elif key in BY_NAME_OR_FILE and (table := _file_table(value)):
        return plain(table, attachments)
    elif key == "network":
        value = _network(value)
    elif key == "groups":
        value = groups_table(value)
    elif key in MATRIX_KEYS:
        value = matrix_table(value)
    elif key in TABLES_OF_NAMES and is_series(value):
        value = dict(value.items())
    if isinstance(value, File | Edges):
        return _attach(value, attachments)
    if isinstance(value, Mapping):
        are_names = key in TABLES_OF_NAMES
        return {
            str(inner): plain(item, attachments, "" if are_names else str(inner))
            for inner, item in (value if are_names else settled(value)).items()
            if item is not None
        }
    if callable(value):
        return _attach(Function(value), attachments)
    if hasattr(value, "__array__"):
        array = unmasked(value)
        refuse_times(array)
        return plain(array.tolist(), attachments)
    if isinstance(value, list | tuple | range | MappingView | Iterator):
        return [plain(item, attachments) for item in value]  # type: ignore[union-attr]
    refuse_times(value)
    return value


def _file_table(value: Any) -> Any:
    """The table that names a file of numbers by name or by date, if the value stands for one."""
    if is_mapping(value):
        return value if not isinstance(value.get("file", 0), Real) else None
    is_by_time = is_series(value) and value.index.dtype.kind in "Mf"
    is_by_date = is_series(value) and any(map(is_date, value.index[:1]))
    is_frame = has_columns(value) and not is_series(value)
    return {"file": value} if is_path(value) or is_frame or is_by_time or is_by_date else None


def _network(value: Any) -> Any:
    """The table for a network that is given as its data alone."""
    is_tally = isinstance(value, Counter) and all(isinstance(key, Real) for key in value)
    if is_tally or is_degree_view(value):
        return {"kind": "survey", "file": value}
    if is_mapping(value) or isinstance(value, str | Real | None):
        return value
    return {"kind": "graph", "file": value}


def _attach(attachment: Attachment, attachments: dict[str, Attachment]) -> str:
    path = attachment.path if isinstance(attachment, File) else None
    word = {File: "table", Edges: "graph", Function: "function"}[type(attachment)]
    is_free = path is not None and attachments.get(path, attachment) == attachment
    numbered = (f"<{word} {number}>" for number in count(len(attachments) + 1))
    name = path if path and is_free else next(name for name in numbered if name not in attachments)
    attachments[name] = attachment
    return name


def restored(tree: Any, attachments: Mapping[str, Attachment], *, with_paths: bool) -> Any:
    """The tree with each attachment in place of its name, or `with_paths`, a file's path."""
    if isinstance(tree, dict):
        return {
            key: restored(item, attachments, with_paths=with_paths) for key, item in tree.items()
        }
    if isinstance(tree, list):
        return [restored(item, attachments, with_paths=with_paths) for item in tree]
    found = attachments.get(tree, tree) if isinstance(tree, str) else tree
    if isinstance(found, File) and with_paths:
        return found.path or found
    return found.rate if isinstance(found, Function) else found


def located(tree: Any, folder: Path) -> Any:
    """The tree with each `file` taken as relative to `folder`."""
    if isinstance(tree, list):
        return [located(item, folder) for item in tree]
    if not isinstance(tree, dict):
        return tree
    return {
        key: folder / item if key == "file" and isinstance(item, str) else located(item, folder)
        for key, item in tree.items()
    }
