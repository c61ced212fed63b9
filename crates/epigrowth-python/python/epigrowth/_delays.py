"""The delays of a profile, and the random parameters of a formula."""

from numpy.typing import ArrayLike

from ._part import Part, part
from ._tables import Table


def constant(value: float) -> Part:
    """A delay that is always `value`."""
    return part("constant", value=value)


def exponential(*, mean: float | None = None, rate: float | None = None) -> Part:
    """An exponential delay, by its `mean` or its `rate`."""
    return part("exponential", mean=mean, rate=rate)


def gamma(
    *,
    mean: float | None = None,
    sd: float | None = None,
    shape: float | None = None,
    rate: float | None = None,
    scale: float | None = None,
) -> Part:
    """A gamma delay, by `mean` and `sd`, or by `shape` and one of `mean`, `rate` and `scale`."""
    return part("gamma", mean=mean, sd=sd, shape=shape, rate=rate, scale=scale)


def weibull(
    *,
    shape: float | None = None,
    scale: float | None = None,
    mean: float | None = None,
    sd: float | None = None,
) -> Part:
    """A Weibull delay, by `shape` and `scale`, or by `mean` and `sd`."""
    return part("weibull", shape=shape, scale=scale, mean=mean, sd=sd)


def lognormal(
    *,
    meanlog: float | None = None,
    sdlog: float | None = None,
    mean: float | None = None,
    sd: float | None = None,
) -> Part:
    """A lognormal delay, by `meanlog` and `sdlog`, or by `mean` and `sd`."""
    return part("lognormal", meanlog=meanlog, sdlog=sdlog, mean=mean, sd=sd)


def uniform(min: float, max: float) -> Part:
    """A delay that is uniform between `min` and `max`."""
    return part("uniform", min=min, max=max)


def histogram(edges: ArrayLike, weights: ArrayLike) -> Part:
    """A delay that is uniform within each bin. The weights need not sum to 1."""
    return part("histogram", edges=edges, weights=weights)


def discrete(
    times: ArrayLike | None = None, weights: ArrayLike | None = None, *, file: Table | None = None
) -> Part:
    """A delay that is one of `times`, in proportion to `weights`; or a `file` of both."""
    return part("discrete", times=times, weights=weights, file=file)


def normal(*, mean: float, sd: float) -> Part:
    """A normal parameter of a formula. It can be negative, and so is no delay."""
    return part("normal", mean=mean, sd=sd)
