"""A column with its type, as the engine takes it."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from numbers import Integral, Real
from typing import Any

import numpy as np

from ._cells import listed


@dataclass(frozen=True)
class Column:
    """It holds a copy of its cells, so that it never changes, and compares by its values."""

    name: str
    is_index: bool
    kind: str
    cells: bytes | tuple[Any, ...]
    offsets: tuple[int, ...] = ()

    @classmethod
    def of(cls, label: Any, values: Any, *, is_index: bool) -> "Column":
        return cls(header(label), is_index, *_typed(values))

    def plain(self) -> dict[str, Any]:
        dtype = np.int64 if self.kind == "integers" else np.float64
        cells = np.frombuffer(self.cells, dtype) if isinstance(self.cells, bytes) else self.cells
        keys = {"name": self.name, "is_index": self.is_index, "offsets": self.offsets}
        return keys | {"cells": {self.kind: cells}}


def header(label: Any) -> Any:
    """A label as text, in which 2, 2.0 and "2" are equal. None stays."""
    if isinstance(label, float) and label.is_integer():
        return str(int(label))
    return None if label is None else str(label)


def _typed(values: Any) -> tuple[Any, ...]:
    dtype = getattr(values, "dtype", None)
    is_plain = isinstance(dtype, np.dtype) and values.ndim == 1 and not np.ma.is_masked(values)
    if is_plain and np.can_cast(values.dtype, np.int64) and values.dtype != bool:
        return "integers", np.asarray(values, np.int64).tobytes()
    if is_plain and values.dtype.kind == "f":
        return "numbers", np.asarray(values, np.float64).tobytes()
    cells = listed(values)
    types = {type(cell) for cell in cells if cell is not None}

    def are(kinds: Any) -> bool:
        return all(issubclass(own, kinds) for own in types)

    if are(bool | np.bool_):
        return "booleans", tuple(cells)
    if are(timedelta | np.timedelta64):
        return "durations", (np.array(cells, "m8[s]") / np.timedelta64(1, "D")).tobytes()
    if are(date | np.datetime64):
        return _dates(cells)
    if are(Integral) and all(abs(cell or 0) < 2**63 for cell in cells):
        return "integers", tuple(cells)
    if are(Real) and not are(Integral):
        return "numbers", np.array(cells, np.float64).tobytes()
    return "text", tuple(None if cell is None else str(cell) for cell in cells)


def _dates(cells: list[Any]) -> tuple[str, bytes, tuple[int, ...]]:
    """Each date stays on its own clock, since UTC may have another day."""
    zones = [cell.utcoffset() if isinstance(cell, datetime) else None for cell in cells]
    offsets: tuple[int, ...] = ()
    if any(zone is not None for zone in zones):
        offsets = tuple(int(zone.total_seconds()) if zone else 0 for zone in zones)
        cells = [
            cell.replace(tzinfo=None) if isinstance(cell, datetime) else cell for cell in cells
        ]
    seconds = (np.array(cells, "M8[s]") - np.datetime64(0, "s")) / np.timedelta64(1, "s")
    return "dates", seconds.tobytes(), offsets
