"""A survey in memory, whose values are either degrees or numbers of people."""

import re
from collections import Counter
from numbers import Real
from typing import Any

from ._cells import listed
from ._labels import are_ids, is_identifier, labels_of, only_numbers_rows, without_labels
from ._objects import (
    has_columns,
    is_degree_view,
    is_graph,
    is_lookup,
    is_series,
    is_sparse,
    is_tally,
)
from ._tables import Frame

Survey = tuple[dict[Any, Any], dict[str, Any]]
"""Its columns, and any further keys that are needed to read them."""

_DEGREES = re.compile(r"degree|contacts|partners|neighbou?rs|^(k|d|deg)$")


def survey_columns(source: Any, keys: dict[str, Any]) -> Survey:
    if is_graph(source) or is_sparse(source):
        raise ValueError("a graph is no survey; give it to graph, or give its degrees")
    if is_degree_view(source):
        source = [degree for _, degree in source]
    if has_columns(source) and not is_lookup(source):
        return _of_frame(Frame.of(source), keys)
    if keys.get("count_rows"):
        if is_tally(source):
            raise ValueError("these rows are already counted; give the counts as a plain list")
        name = keys.get("column", "person")
        is_named = is_series(source) and "column" in keys
        return (Frame.of(source).whole() if is_named else {name: source}), {"column": name}
    if is_series(source) and "weight_column" in keys:
        return _of_frame(Frame.of(source), keys)
    if is_series(source) or is_lookup(source):
        return _of_frequencies(source) or ({"degree": without_labels(source)}, {})
    return {"degree": source}, {}


def _of_frame(frame: Frame, keys: dict[str, Any]) -> Survey:
    """The index joins the columns if a key names it, or if it may hold the degrees."""
    named = {str(keys[key]).lower() for key in ("column", "weight_column") if key in keys}
    [first, *others] = frame.columns.values() or [None]
    if is_series(first) and not (named or others):
        return _of_frequencies(first) or (frame.columns, {})
    index = {
        label: level
        for label, level in frame.index.items()
        if str(label).lower() in named or ("column" not in keys and _could_be_degrees(level))
    }
    return frame.columns | index, {}


def _of_frequencies(values: Any) -> Survey | None:
    """The survey, if the labels are degrees and the values say how many people have each."""
    if not _are_frequencies(values):
        return None
    columns = {"degree": labels_of(values), "weight": without_labels(values)}
    return columns, {"column": "degree", "weight_column": "weight"}


def _are_frequencies(values: Any) -> bool:
    if isinstance(values, Counter):
        return _could_be_degrees(list(values)) and not are_ids(None, values, values.values())
    if is_series(values) and values.index.nlevels == 1 and _names_degrees(values.index.name):
        return True
    if _are_of_people(values):
        return False
    raise ValueError(
        "these could be degrees or their frequencies; give table(labels, values) if the labels "
        "are degrees, or the values as a plain list if each is the degree of a person"
    )


def _are_of_people(values: Any) -> bool:
    """Whether each label is plainly a person's, or a row's."""
    if not is_series(values):
        return not _could_be_degrees(list(values))
    index = values.index
    if any(map(_names_degrees, index.names)):
        return False
    if is_tally(values):
        return is_identifier(index.name)
    if _names_degrees(values.name) or not (index.is_unique and _could_be_degrees(index)):
        return True
    if not only_numbers_rows(index):
        return False
    # With no name at all, only a numbering of the rows or a graph's degrees are plain.
    is_numbering = set(index) == set(range(len(index)))
    return values.name is not None or is_numbering or not (values >= len(values)).any()


def _names_degrees(name: Any) -> bool:
    return bool(_DEGREES.search(str(name).lower())) and not is_identifier(name)


def _could_be_degrees(labels: Any) -> bool:
    """Whether any label is a number, as it is even beside a band such as "10+"."""
    if is_identifier(getattr(labels, "name", None)):
        return False
    return any(isinstance(label, Real) or str(label).isdecimal() for label in listed(labels))
