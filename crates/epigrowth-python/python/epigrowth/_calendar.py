"""Measures on dates, and what follows infection."""

from collections.abc import Mapping
from datetime import date
from typing import Any, TypeAlias

import numpy as np

from ._part import given

Time: TypeAlias = float | str | date | np.datetime64
"""A time in the model's unit, or in a model with a `start`, a date."""

ByGroup: TypeAlias = Any
"""One number, numbers by group, or a data frame or a path with a row for each group or age."""


def measure(
    name: str,
    *,
    start: Time | None = None,
    until: Time | None = None,
    strength: Any = None,
    vaccination: Mapping[str, Any] | None = None,
    isolation: Mapping[str, Any] | None = None,
    active: bool | None = None,
) -> dict[str, Any]:
    """An entry of a `schedule`, which holds from `start` up to but not including `until`.

    `strength` multiplies the hazard: a number, numbers by layer, or a series or a data frame by
    date. `vaccination`, as {"coverage": 0.6, "efficacy": 0.9}, is rolled out evenly between the two
    times. `isolation` has a `delay` and a `coverage`. Overrides call `start` "schedule.NAME.from".
    """
    period = given(**{"name": name, "from": start, "until": until, "active": active})
    return period | given(strength=strength, vaccination=vaccination, isolation=isolation)


def outcome(
    name: str,
    *,
    delay: Mapping[str, Any],
    probability: ByGroup = None,
    stay: Mapping[str, Any] | None = None,
    capacity: float | None = None,
) -> dict[str, Any]:
    """What befalls a case with this `probability`, a `delay` after infection, such as admission.

    With a `stay` it also has an occupancy. A plot draws a line at the `capacity`.
    """
    return given(name=name, probability=probability, delay=delay, stay=stay, capacity=capacity)
