"""Graphs in memory, as the engine takes them."""

from collections.abc import Iterator
from collections.abc import Set as AbstractSet
from dataclasses import dataclass, replace
from itertools import chain
from numbers import Real
from typing import Any

import numpy as np

from ._cells import is_missing, unmasked
from ._objects import (
    is_collection,
    is_degree_view,
    is_graph,
    is_igraph,
    is_mapping,
    is_pandas_frame,
    is_sparse,
)


@dataclass(frozen=True, repr=False)
class Edges:
    """A graph whose nodes are numbered by their places in `labels`, in four bytes each."""

    labels: list[Any]
    ends: bytes
    is_directed: bool = False
    is_weighted: bool = False
    weights: bytes | None = None
    """That of each pair, in eight bytes, if they are to be used."""

    @property
    def nodes(self) -> int:
        return len(self.labels)

    @classmethod
    def weighted(cls, source: Any, attribute: Any) -> "Edges":
        """With the weights that its edges have under this name, or with None, a weight of 1 each."""
        edges = cls.of(source)
        if attribute is None:
            weights = np.ones(len(edges.ends) // 8, "<f8")
        else:
            values = _weights(source, attribute, edges.is_directed)
            ends = np.frombuffer(edges.ends, "<u4").reshape(-1, 2)
            for pair, value in zip(ends, values, strict=True):
                if not (isinstance(value, Real) and 0 <= float(value) < np.inf):
                    first, second = (edges.labels[end] for end in pair)
                    raise ValueError(
                        f"the {attribute!r} of the edge from {first!r} to {second!r} is {value!r}; "
                        "give every edge a finite number, 0 or more"
                    )
            weights = np.array(values, "<f8")
        return replace(edges, is_weighted=False, weights=weights.tobytes())

    @classmethod
    def of(cls, source: Any) -> "Edges":
        if is_degree_view(source):
            raise ValueError("these are degrees, not edges; give the graph itself, or use survey")
        if is_igraph(source):
            return cls._of_igraph(source)
        if is_graph(source):
            return cls._of_networkx(source)
        return cls._of_sparse(source) if is_sparse(source) else cls._of_pairs(source)

    @classmethod
    def _of_networkx(cls, graph: Any) -> "Edges":
        places = {node: place for place, node in enumerate(graph.nodes)}
        ends = np.fromiter((places[end] for edge in graph.edges() for end in edge), "<u4")
        is_weighted = any("weight" in data for *_, data in graph.edges(data=True))
        return cls(list(places), ends.tobytes(), graph.is_directed(), is_weighted)

    @classmethod
    def _of_igraph(cls, graph: Any) -> "Edges":
        labels = graph.vs["name"] if graph.is_named() else list(range(graph.vcount()))
        if len(set(labels)) < len(labels):
            raise ValueError('two vertices have one name; rename one, or delete graph.vs["name"]')
        ends = np.array(graph.get_edgelist(), "<u4")
        return cls(labels, ends.tobytes(), graph.is_directed(), graph.is_weighted())

    @classmethod
    def _of_sparse(cls, matrix: Any) -> "Edges":
        """An adjacency matrix, in which every entry but 0 is an edge."""
        if matrix.shape != (matrix.shape[0],) * 2:
            raise ValueError(
                f"an adjacency matrix must be square, got the shape {matrix.shape}; "
                "give it a row and a column for each node"
            )
        entries = _entries(matrix)
        if not np.all(entries.data > 0):
            raise ValueError(
                "an adjacency matrix cannot have NaN or a negative entry; put 0 for no edge"
            )
        is_directed = bool((entries != entries.T).nnz)
        pairs = np.column_stack([entries.row, entries.col])
        # A symmetric matrix has each edge twice.
        ends = pairs if is_directed else pairs[entries.row <= entries.col]
        is_weighted = bool(np.any(entries.data != 1))
        labels = list(range(matrix.shape[0]))
        return cls(labels, ends.astype("<u4").tobytes(), is_directed, is_weighted)

    @classmethod
    def _of_pairs(cls, edges: Any) -> "Edges":
        pairs = unmasked(list(edges) if isinstance(edges, AbstractSet | Iterator) else edges)
        if pairs.ndim != 2 or pairs.shape[1] != 2:
            raise ValueError(
                "an array of edges has a row for each, and two columns; "
                f"got the shape {pairs.shape}. Give degrees to survey, "
                "and an adjacency matrix as scipy.sparse.csr_array(matrix)"
            )
        if pairs.dtype.kind == "f":
            if not np.all((np.abs(pairs) < 2**53) & (pairs == np.round(pairs))):
                raise ValueError("nodes must be whole numbers or names; drop any rows with NaN")
            pairs = pairs.astype(np.int64)
        if pairs.dtype == object:
            if any(map(is_missing, pairs.flat)):
                raise ValueError("one end of an edge is missing; drop any rows with None or NaN")
            pairs = pairs.astype(str)
        labels, ends = np.unique(pairs, return_inverse=True)
        return cls(labels.tolist(), ends.astype("<u4").tobytes())

    def plain(self, name: str) -> dict[str, Any]:
        return {
            "name": name,
            "nodes": self.nodes,
            "ends": np.frombuffer(self.ends, "<u4").astype(np.int64),
            "weights": None if self.weights is None else np.frombuffer(self.weights, "<f8"),
            "is_directed": self.is_directed,
            "is_weighted": self.is_weighted,
        }

    def __repr__(self) -> str:
        return f"<{self.nodes} nodes and {len(self.ends) // 8} edges>"


def refuse_adjacency(table: Any) -> None:
    """Refuses the forms in which networkx gives the neighbours of each node."""
    if is_pandas_frame(table) and len(table) > 2 and {*table.index} == {*table.columns}:
        # Three edges with their weights, and no labels, are a square too.
        if list(table.columns) != [0, 1, 2] or table.equals(table.T):
            raise ValueError(
                "this is a matrix, since its rows and columns have the same labels; give a row "
                "for each edge, or if the labels are people, networkx.from_pandas_adjacency(frame)"
            )
    elif is_mapping(table) and len(table) > 2 and all(map(is_collection, table.values())):
        neighbours = chain.from_iterable(table.values())
        are_keys_headers = all(isinstance(key, str) for key in table)
        if not are_keys_headers or any(str(node) in table for node in neighbours):
            raise ValueError(
                "this dict seems to list the neighbours of each node; "
                "give networkx.Graph(neighbours), or name two of its keys with columns="
            )


def _weights(source: Any, attribute: Any, is_directed: bool) -> list[Any]:
    """What each edge has for this attribute, in the order of `Edges.of`."""
    if is_igraph(source):
        return [edge.attributes().get(attribute) for edge in source.es]
    if is_graph(source):
        return [value for *_, value in source.edges(data=attribute)]
    if not is_sparse(source):
        raise ValueError("an array of pairs has no weights; give a data frame with their column")
    entries = _entries(source)
    return list(entries.data[is_directed | (entries.row <= entries.col)].astype(float))


def _entries(matrix: Any) -> Any:
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    return entries
