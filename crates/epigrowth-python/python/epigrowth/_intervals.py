import copy
from typing import Any

import numpy as np

from ._figure import Figure, figure
from ._notes import warn
from ._record import Answer, Columns, Note


class Intervals(Columns):
    """The chance that a `contact` interval, and a `generation` interval, lies in [`from`, `to`).

    With priors or draws, each also has columns such as "median.generation" and "lower.contact".
    """

    time_unit: str

    def __init__(self, answer: Answer) -> None:
        self._values = values = answer["json"]
        self._figure = answer["figure"]
        for header in ("from", "to", "contact", "generation"):
            self[header] = np.array([row[header] for row in values["bins"]], dtype=np.float64)
        for side in filter(values.__contains__, ("median", "lower", "upper")):
            for header in ("contact", "generation"):
                column = [row[header] for row in values[side]["bins"]]
                self[f"{side}.{header}"] = np.array(column, dtype=np.float64)
        self.time_unit = values["time_unit"]
        self.notes = [
            Note(note) for note in values["notes"] + values.get("draws", {}).get("notes", [])
        ]
        warn(self.notes)

    def to_dict(self) -> dict[str, Any]:
        """The JSON that the command prints."""
        return dict(copy.deepcopy(self._values))

    def plot(
        self, *, title: str | None = None, x_label: str | None = None, y_label: str | None = None
    ) -> Figure:
        """Both distributions."""
        return figure(self._figure, title, x_label, y_label)
