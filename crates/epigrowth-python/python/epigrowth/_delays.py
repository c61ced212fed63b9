"""The delays of a profile, and the random parameters of a formula."""

from typing import Literal

from numpy.typing import ArrayLike

from ._calendar import Time
from ._cells import Values
from ._part import Part, part
from ._tables import Table

Rounding = Literal["up", "nearest", "down"] | None
"""Which whole number of units of time a delay goes to, if any."""


def constant(value: float, *, round: Rounding = None) -> Part:
    """A delay that is always `value`."""
    return part("constant", value=value, round=round)


def exponential(
    *, mean: float | None = None, rate: float | None = None, round: Rounding = None
) -> Part:
    """An exponential delay, by its `mean` or its `rate`."""
    return part("exponential", mean=mean, rate=rate, round=round)


def gamma(
    *,
    mean: float | None = None,
    sd: float | None = None,
    shape: float | None = None,
    rate: float | None = None,
    scale: float | None = None,
    quantiles: ArrayLike | None = None,
    probabilities: ArrayLike | None = None,
    round: Rounding = None,
) -> Part:
    """A gamma delay, by `mean` and `sd`, or by `shape` and one of `mean`, `rate` and `scale`.

    It may instead be given two `quantiles`, with their `probabilities`.
    """
    return part(
        "gamma",
        mean=mean,
        sd=sd,
        shape=shape,
        rate=rate,
        scale=scale,
        quantiles=quantiles,
        probabilities=probabilities,
        round=round,
    )


def weibull(
    *,
    shape: float | None = None,
    scale: float | None = None,
    mean: float | None = None,
    sd: float | None = None,
    quantiles: ArrayLike | None = None,
    probabilities: ArrayLike | None = None,
    round: Rounding = None,
) -> Part:
    """A Weibull delay, by `shape` and `scale`, or by `mean` and `sd`.

    It may instead be given two `quantiles`, with their `probabilities`.
    """
    return part(
        "weibull",
        shape=shape,
        scale=scale,
        mean=mean,
        sd=sd,
        quantiles=quantiles,
        probabilities=probabilities,
        round=round,
    )


def lognormal(
    *,
    meanlog: float | None = None,
    sdlog: float | None = None,
    mean: float | None = None,
    sd: float | None = None,
    quantiles: ArrayLike | None = None,
    probabilities: ArrayLike | None = None,
    round: Rounding = None,
) -> Part:
    """A lognormal delay, by `meanlog` and `sdlog`, or by `mean` and `sd`.

    It may instead be given two `quantiles`, with their `probabilities`.
    """
    return part(
        "lognormal",
        meanlog=meanlog,
        sdlog=sdlog,
        mean=mean,
        sd=sd,
        quantiles=quantiles,
        probabilities=probabilities,
        round=round,
    )


def uniform(min: Time, max: Time, *, round: Rounding = None) -> Part:
    """A delay that is uniform between `min` and `max`. As a prior, those may be dates."""
    return part("uniform", min=min, max=max, round=round)


def histogram(edges: ArrayLike, weights: Values, *, round: Rounding = None) -> Part:
    """A delay that is uniform within each bin. The weights need not sum to 1."""
    return part("histogram", edges=edges, weights=weights, round=round)


def discrete(
    times: Values | None = None,
    weights: Values | None = None,
    *,
    file: Table | None = None,
    column: str | int | None = None,
    round: Rounding = None,
) -> Part:
    """A delay that is one of `times`, in proportion to `weights`; or a `file` of both.

    Weights go by their labels if they have any, and a Counter or `value_counts()` alone gives both.
    With `column`, the file has a row for each observed value.
    """
    return part("discrete", times=times, weights=weights, file=file, column=column, round=round)


def normal(*, mean: Time, sd: float) -> Part:
    """A normal prior, whose `mean` may be a date, or a parameter of a formula. It is no delay."""
    return part("normal", mean=mean, sd=sd)
