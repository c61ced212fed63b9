"""The sizes of households or cliques, where they or their weights have labels."""

import re
from collections import Counter
from typing import Any

from ._labels import are_ids, labels_of, only_numbers_rows, without_labels
from ._objects import is_mapping, is_series
from ._pairing import paired


def sizes_and_weights(sizes: Any, weights: Any) -> dict[str, Any]:
    """Both as lists that pair by position."""
    if weights is None:
        return _of_counts(sizes) if is_mapping(sizes) or is_series(sizes) else {}
    is_beside = is_series(sizes) and is_series(weights) and sizes.index.equals(weights.index)
    if (is_mapping(weights) or is_series(weights)) and not is_beside:
        sizes = list(sizes)
        by_size = {_size(label): weight for label, weight in weights.items()}
        if len(by_size) == len(weights) and by_size.keys() == {*sizes}:
            weights = [by_size[size] for size in sizes]
    sizes, weights = paired(sizes, weights, ("sizes", "weights"))
    return {"sizes": sizes, "weights": weights}


def _of_counts(counts: Any) -> dict[str, Any]:
    """From a weight for each size, or a size for each id or row."""
    labels, values = labels_of(counts), without_labels(counts)
    is_unlabelled = is_series(counts) and only_numbers_rows(labels)
    is_column = is_unlabelled and (0 in labels or "size" in str(counts.name).lower())
    name = getattr(labels, "names", [None])[-1]
    if is_column or are_ids(name, labels, values):
        tally = Counter(size for size in values if size != 0)
        labels, values = list(tally), list(tally.values())
    return {"sizes": list(labels), "weights": values}


def _size(label: Any) -> Any:
    """The one number in a label such as "3 people" or "6+"."""
    numbers = re.findall(r"\d+", label) if isinstance(label, str) else []
    return int(numbers[0]) if len(numbers) == 1 else label
