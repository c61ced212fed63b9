"""Tells other libraries' objects by their attributes, so that none of them is imported."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import Any


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def is_mapping(source: Any) -> bool:
    """The edges of a networkx graph are a mapping too, as is one kind of sparse matrix."""
    is_other = isinstance(source, AbstractSet) or is_sparse(source)
    return isinstance(source, Mapping) and not is_other


def is_series(source: Any) -> bool:
    """Whether this is a series of pandas. That of Polars has no index, and so is an array."""
    return _has(source, "reindex_like") and source.ndim == 1


def is_pandas_frame(source: Any) -> bool:
    return _has(source, "reindex_like") and source.ndim == 2


def is_arrow_table(source: Any) -> bool:
    return _has(source, "column_names") and _has(source, "schema")


def is_record_array(source: Any) -> bool:
    return _has(source, "dtype") and bool(getattr(source.dtype, "names", None))


def has_columns(source: Any) -> bool:
    return is_mapping(source) or _has(source, "columns") or is_record_array(source)


def is_lookup(source: Any) -> bool:
    """Whether this is a mapping with one value for each key, and so is no table."""
    return is_mapping(source) and not any(map(is_collection, source.values()))


def is_collection(source: Any) -> bool:
    is_iterable = isinstance(source, Iterable) and not isinstance(source, str)
    return is_iterable and getattr(source, "ndim", 1) > 0


def is_tally(source: Any) -> bool:
    """Whether this says how often each of its labels occurs, as `value_counts` does."""
    if is_series(source):
        return source.name in ("count", "proportion")
    return isinstance(source, Counter)


def is_graph(source: Any) -> bool:
    """Whether this is a graph of networkx or of igraph."""
    return _has(source, "is_directed")


def is_igraph(source: Any) -> bool:
    return _has(source, "get_edgelist")


def is_sparse(source: Any) -> bool:
    return _has(source, "tocoo")


def is_degree_view(source: Any) -> bool:
    """Whether this is the `degree` of a networkx graph, whose pairs look like edges."""
    return type(source).__name__.endswith("DegreeView")


def loaded(source: Any) -> Any:
    """What a lazy object of Dask or Polars computes, or one of xarray or ArviZ with pandas' labels."""
    if _has(source, "data_vars") or _has(source, "groups") and hasattr(source, "posterior"):
        return _of_dataset(getattr(source, "posterior", source))
    if is_xarray(source):
        if source.ndim > 2 or not source.indexes:
            return source.to_numpy()
        return source.to_pandas()
    if _has(source, "__dask_graph__") and _has(source, "compute"):
        return source.compute()
    return source.collect() if _has(source, "collect") else source


def is_xarray(source: Any) -> bool:
    return _has(source, "coords") and _has(source, "to_series")


def _of_dataset(dataset: Any) -> Any:
    """A row for each draw, without any variable that has several values in one."""
    samples = {"chain", "draw", "sample"} & {*dataset.dims} or {*dataset.dims}
    dataset = dataset.to_dataset() if _has(dataset, "to_dataset") else dataset
    return dataset.drop_dims({*dataset.dims} - samples).to_dataframe()


def _has(source: Any, attribute: str) -> bool:
    """Asks the type, since pandas also offers each label as an attribute."""
    return hasattr(type(source), attribute)
