"""What the index of a series or a data frame says about its rows."""

from collections.abc import Iterable
from typing import Any

from . import _native
from ._column import header
from ._objects import is_mapping, is_series, is_tally


def only_numbers_rows(index: Any) -> bool:
    """Whether an index is pandas' own numbering, perhaps after rows were sorted or dropped."""
    return index.nlevels == 1 and index.name is None and index.dtype.kind in "iu"


def are_ids(name: Any, labels: Iterable[Any] = (), counts: Iterable[Any] = ()) -> bool:
    """Whether labels with this name are ids, so that each of their counts is a size or a degree."""
    request = {"name": header(name) or "", "labels": [*map(header, labels)], "counts": [*counts]}
    return bool(_native.Model({}, {}).run("are_ids", request, None))


def is_identifier(name: Any) -> bool:
    """Whether a header says that its values only tell people or rows apart."""
    return isinstance(name, str) and are_ids(name)


def is_labelled(values: Any) -> bool:
    """Whether each value has a label that may be a time or a degree."""
    if not is_series(values):
        return is_mapping(values)
    index = values.index
    return is_tally(values) or not (only_numbers_rows(index) or is_identifier(index.name))


def labels_of(values: Any) -> Any:
    """The index of a series, or the keys of a mapping."""
    return values.index if is_series(values) else list(values)


def without_labels(values: Any) -> Any:
    """The values of a series or a mapping, in their order."""
    return values.to_list() if is_series(values) else list(values.values())
