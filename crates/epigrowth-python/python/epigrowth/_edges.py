"""Graphs in memory, as the engine takes them."""

from collections.abc import Iterator
from collections.abc import Set as AbstractSet
from dataclasses import dataclass, field
from itertools import chain
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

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
    attributes: dict[str, bytes] = field(default_factory=dict)
    """Each pair's number under each name, or NaN, in eight bytes. A matrix's name is empty."""

    @property
    def nodes(self) -> int:
        return len(self.labels)

    def require_weights(self, attribute: Any) -> None:
        """Refuses an attribute that cannot weigh every edge, naming the first that it fails."""
        held = self.attributes.get(str(attribute), self.attributes.get(""))
        if held is None:
            raise ValueError(
                f"no edge has a number called {attribute!r}; check weight_column, "
                "or give a data frame with a column of weights"
            )
        weights = np.frombuffer(held, "<f8")
        for edge in np.flatnonzero(~((weights >= 0) & (weights < np.inf)))[:1]:
            first, second = (self.labels[end] for end in self._pairs()[edge])
            value = None if np.isnan(weights[edge]) else float(weights[edge])
            raise ValueError(
                f"the {attribute!r} of the edge from {first!r} to {second!r} is {value}; "
                "give every edge a finite number, 0 or more"
            )

    def _pairs(self) -> NDArray[np.uint32]:
        return np.frombuffer(self.ends, "<u4").reshape(-1, 2)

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
        data = [own for *_, own in graph.edges(data=True)]
        names = dict.fromkeys(chain.from_iterable(data))
        attributes = _numbers({name: [own.get(name) for own in data] for name in names})
        return cls(list(places), ends.tobytes(), graph.is_directed(), attributes)

    @classmethod
    def _of_igraph(cls, graph: Any) -> "Edges":
        labels = graph.vs["name"] if graph.is_named() else list(range(graph.vcount()))
        if len(set(labels)) < len(labels):
            raise ValueError('two vertices have one name; rename one, or delete graph.vs["name"]')
        ends = np.array(graph.get_edgelist(), "<u4")
        attributes = _numbers({name: graph.es[name] for name in graph.edge_attributes()})
        return cls(labels, ends.tobytes(), graph.is_directed(), attributes)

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
        kept = is_directed | (entries.row <= entries.col)
        attributes = {"": entries.data[kept].astype("<f8").tobytes()}
        labels = list(range(matrix.shape[0]))
        return cls(labels, pairs[kept].astype("<u4").tobytes(), is_directed, attributes)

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
            "attributes": {key: np.frombuffer(own, "<f8") for key, own in self.attributes.items()},
            "is_directed": self.is_directed,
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


def _numbers(attributes: dict[Any, list[Any]]) -> dict[str, bytes]:
    """Those attributes that some edge has a number for."""
    numbers = {
        str(name): np.array([own if isinstance(own, Real) else np.nan for own in values], "<f8")
        for name, values in attributes.items()
    }
    return {name: own.tobytes() for name, own in numbers.items() if not np.isnan(own).all()}


def _entries(matrix: Any) -> Any:
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    return entries
