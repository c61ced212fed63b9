"""The data of one table of a model: what stands for its `file`, and its lists that pair up."""

from collections.abc import Mapping
from typing import Any

from ._attachments import File
from ._degrees import survey_columns
from ._edges import Edges, refuse_adjacency
from ._labels import labels_of
from ._objects import has_columns, is_collection, is_path, is_series, is_tally, loaded
from ._pairing import binned, paired
from ._sizes import sizes_and_weights
from ._tables import Frame, conditions

COLUMN_KEYS = ("column", "weight_column", "columns", "where")
"""The keys that name columns of a `file`."""

_PAIRS = [
    ("times", "weights"),
    ("degrees", "weights"),
    ("times", "rates"),
    ("probabilities", "quantiles"),
]

DATA_KEYS = {"file", "weights", "rates", "quantiles", *COLUMN_KEYS}
"""The keys whose values are read in the light of the others in their table."""


def settled(table: Mapping[str, Any]) -> dict[str, Any]:
    """A table of a model, with its data in forms that need no labels to be read."""
    keys = {key: loaded(value) for key, value in table.items() if value is not None}
    if is_collection(keys.get("sizes")):
        keys |= sizes_and_weights(keys["sizes"], keys.get("weights"))
    if is_tally(keys.get("times")) and "weights" not in keys:
        keys |= {"times": labels_of(keys["times"]), "weights": keys["times"]}
    for first, second in _PAIRS:
        if is_collection(keys.get(first)) and is_collection(keys.get(second)):
            keys[first], keys[second] = paired(keys[first], keys[second], (first, second))
    if is_collection(keys.get("edges")) and "weights" in keys:
        keys["weights"] = binned(keys["edges"], keys["weights"])
    return _with_file(keys) if "file" in keys else keys


def _with_file(keys: dict[str, Any]) -> dict[str, Any]:
    source = keys["file"]
    kind = keys.get("kind")
    if "where" in keys:
        keys = keys | {"where": conditions(keys["where"])}
    for key in ("column", "weight_column"):
        if isinstance(keys.get(key), tuple):
            keys = keys | {key: str(keys[key])}
    if isinstance(source, Edges) and "weight_column" in keys:
        source.require_weights(keys["weight_column"])
    if isinstance(source, File | Edges | int | float):
        return keys
    if is_path(source):
        return keys | {"file": File.read(source)}
    if kind == "survey":
        columns, further = survey_columns(source, keys)
        return keys | further | {"file": File(Frame(columns).typed())}
    if kind == "graph":
        has_ends_as_index = is_series(source) and source.index.nlevels > 1
        if not (has_columns(source) or has_ends_as_index):
            return _with_file(keys | {"file": Edges.of(source)})
        if "columns" not in keys:
            refuse_adjacency(source)
    elif not (has_columns(source) or is_series(source)):
        raise ValueError(f"file must be a path or a data frame, got {type(source).__name__}")
    frame = Frame.of(source)
    # An index comes first, unless the two ends of an edge may do without it.
    is_index_last = kind == "graph" and len(frame.columns) >= 2
    return keys | {"file": File(frame.typed(is_index_last=is_index_last))}
