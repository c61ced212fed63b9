"""Simulators' logs, in the forms that Python has them."""

from collections.abc import Iterable
from typing import Any

from ._cells import listed
from ._objects import has_columns, is_graph, is_path, is_series, is_tally, loaded
from ._simulate import Ensemble
from ._tables import Frame, document


def documents(log: Any) -> list[dict[str, Any]]:
    """One document for a log, or one for each of a list of them."""
    if isinstance(log, list | tuple) and log and not _is_row(log[0]):
        return [_document(f"log {number}", loaded(each)) for number, each in enumerate(log, 1)]
    return [_document("log", loaded(log))]


def _is_row(item: Any) -> bool:
    """Whether this is a time, or a time with an infector and an infectee."""
    item = loaded(item)
    first = item[0] if isinstance(item, list | tuple) and len(item) == 3 else item
    return not (isinstance(first, Iterable) or is_path(first) or hasattr(first, "transmissions"))


def _document(name: str, log: Any) -> dict[str, Any]:
    if isinstance(log, Ensemble):
        if log.log is None:
            raise ValueError("this ensemble has no log; simulate with log=True")
        log = log.log
    if is_graph(log):
        raise ValueError(
            "a graph is no log; give its (time, infector, infectee) rows, or transmissions()"
        )
    if is_tally(log):
        raise ValueError(f"{name} has counts, but needs a row for each infection; give its times")
    if is_series(log) and any(log.index.names):
        log = log.to_frame("time")
    if is_path(log) or has_columns(log):
        return document(name, log)
    rows = listed(log.transmissions() if hasattr(log, "transmissions") else log)
    rows = [row if isinstance(row, list | tuple) else [row] for row in rows]
    widths = {len(row) for row in rows} or {3}
    if widths not in ({1}, {3}):
        raise ValueError(
            f"each row of {name} must be (time, infector, infectee), or a time alone; "
            "for other columns, give a data frame with headers"
        )
    columns = zip(["time", "infector", "infectee"], zip(*rows, strict=True), strict=False)
    return document(name, Frame(dict(columns)))
