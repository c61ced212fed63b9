from collections.abc import Sequence
from typing import Any

from ._description import Description
from ._objects import is_path
from ._part import Part, given
from ._results import GraphSummary
from ._sources import settled
from ._tables import Conditions, conditions


class Graph(Part):
    """A real contact graph, as a network."""

    def summary(self) -> GraphSummary:
        """Its statistics, with notes on whether the theory applies. `plot` shows its degrees."""
        return GraphSummary(Description.of({"network": self}).run("graph"))


def graph(
    file: Any,
    *,
    columns: Sequence[str | int] | None = None,
    where: Conditions = None,
    weight_column: str | int | None = None,
    count_rows: bool | None = None,
) -> Graph:
    """The graph in a file, a table of edges, an array of pairs, or a sparse adjacency matrix.

    `file` may also be a graph of networkx or igraph. An edge list may be given its two `columns`,
    and conditions such as "distance<=4". Edges have no direction.

    An edge's hazard is multiplied by its weight, if `weight_column` names a column or an attribute
    of the edges. Any name takes the entries of a matrix. With `count_rows`, each row weighs 1.
    """
    keys = given(kind="graph", file=file, columns=columns, where=conditions(where) or None)
    keys |= given(weight_column=weight_column, count_rows=count_rows)
    return Graph(keys if is_path(file) else settled(keys))
