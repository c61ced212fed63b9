"""The kinds of prior that are not those of a delay."""

from ._part import Part, part


def beta(
    *,
    mean: float | None = None,
    sd: float | None = None,
    a: float | None = None,
    b: float | None = None,
) -> Part:
    """A prior for a share, by its `mean` and `sd`, or by its shapes `a` and `b`."""
    return part("beta", mean=mean, sd=sd, a=a, b=b)


def log_uniform(min: float, max: float) -> Part:
    """A prior whose logarithm is uniform, for a number whose order of magnitude is not known."""
    return part("log-uniform", min=min, max=max)
