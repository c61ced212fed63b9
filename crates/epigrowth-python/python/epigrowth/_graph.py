from collections.abc import Sequence
from typing import Any

from ._attachments import data
from ._description import Description
from ._part import Part, given
from ._results import GraphSummary
from ._tables import Conditions, conditions, is_path


class Graph(Part):
    """A real contact graph, as a network."""

    def summary(self) -> GraphSummary:
        """Its statistics, with notes on whether the theory applies. `plot` shows its degrees."""
        with Description.of({"network": self}).engine() as engine:
            return GraphSummary(engine.graph())


def graph(
    file: Any, *, columns: Sequence[str | int] | None = None, where: Conditions = None
) -> Graph:
    """The graph in a file, a networkx graph, an array of pairs, or a data frame of edges.

    An edge list may be given its two `columns`, and conditions such as "distance<=4". Edges have
    no direction and no weight.
    """
    held = file if is_path(file) else data(file, "graph")
    return Graph(kind="graph", **given(file=held, columns=columns, where=conditions(where) or None))
