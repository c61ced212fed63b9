"""Infectivity profiles. A rate or a total is per edge on a network, and per person with none."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike

from ._part import Part, given, part
from ._tables import Table


def time_varying(
    timing: Part,
    *,
    total: float | None = None,
    dispersion: float | None = None,
    latent: Part | None = None,
    observed: bool | None = None,
) -> Part:
    """A `total` of contacts, spread over time as `timing` is.

    With a `dispersion`, the total varies between people as a gamma of that shape. It may be left
    out where calibration or a fit sets the infectivity. The timing counts repeated contacts too,
    unless it is `observed`, as in `generation_interval`.
    """
    return part(
        "time-varying",
        timing=timing,
        total=total,
        dispersion=dispersion,
        latent=latent,
        observed=observed,
    )


def generation_interval(
    delay: Part, *, total: float | None = None, dispersion: float | None = None
) -> Part:
    """The profile for an observed generation or serial interval.

    Contacts have the shape of `delay`, stretched so that the mean time from infector to infectee
    is the mean of `delay`. The other arguments are those of `time_varying`.
    """
    return time_varying(delay, total=total, dispersion=dispersion, observed=True)


def sir(
    period: Part,
    *,
    rate: float | None = None,
    probability: float | None = None,
    latent: Part | None = None,
) -> Part:
    """Contacts at a constant `rate` for an infectious `period`.

    The rate may be left out where calibration or a fit sets the infectivity. A model with a
    `time_step` may instead have the `probability` of a contact in one step.
    """
    return part("sir", period=period, rate=rate, probability=probability, latent=latent)


def compartments(states: Sequence[Mapping[str, Any]]) -> Part:
    """Exponential states of any structure, each made by `state`."""
    return part("compartments", states=states)


def state(
    name: str,
    *,
    start: float | None = None,
    rate: float | None = None,
    recovery: float | None = None,
    to: Mapping[str, float] | None = None,
) -> dict[str, Any]:
    """A compartment: the chance to `start` in it, and its rates of contact and of leaving."""
    return given(name=name, start=start, rate=rate, recovery=recovery, to=to)


def stages(stages: Sequence[Mapping[str, Any]]) -> Part:
    """Stages of any duration, each made by `stage`."""
    return part("stages", stages=stages)


def stage(
    name: str,
    *,
    duration: Part,
    start: float | None = None,
    rate: float | None = None,
    next: Mapping[str, float] | None = None,
) -> dict[str, Any]:
    """A stage. `next` gives the chance of each later one, and the rest recover."""
    return given(name=name, duration=duration, start=start, rate=rate, next=next)


def formula(
    rate: str | float | Callable[..., ArrayLike],
    *,
    until: str | float,
    random: Mapping[str, Part | float] | None = None,
) -> Part:
    """Each person draws the `random` parameters, and makes contacts at `rate` from 0 to `until`.

    `rate` is an expression in `t` and the parameters, or a function `rate(t, **parameters)`. That
    gets arrays of one length, with many people in each, and must treat each element on its own.
    `until` is a number, or an expression in the parameters.
    """
    return part("formula", rate=rate, until=until, random=random)


def trajectories(
    file: Table | None = None, *, curves: Sequence[Mapping[str, ArrayLike]] | None = None
) -> Part:
    """Equally likely curves: a table of `id`, `time` and `rate`, or each one's `times` and `rates`."""
    return part("trajectories", file=file, curves=curves)
