"""How fast an epidemic grows on a contact network.

>>> import epigrowth as eg
>>> profile = eg.sir(period=eg.exponential(rate=0.2), rate=0.1)
>>> round(eg.Model(network=eg.poisson(mean=6), profile=profile).solve().network.growth_rate, 9)
0.3
"""

from ._calendar import measure, outcome
from ._curve import Curve
from ._delays import (
    constant,
    discrete,
    exponential,
    gamma,
    histogram,
    lognormal,
    normal,
    uniform,
    weibull,
)
from ._figure import Figure
from ._fit import fit
from ._graph import Graph, graph
from ._intervals import Intervals
from ._model import Model
from ._native import VERSION as _VERSION
from ._networks import (
    geometric,
    moments,
    negative_binomial,
    poisson,
    power_law,
    regular,
    survey,
    table,
)
from ._notes import EpigrowthWarning, OutOfReachError
from ._part import Part
from ._populations import casual, census, cliques, edges, group, households, matrix
from ._posterior import Posterior
from ._priors import beta, log_uniform
from ._profiles import (
    compartments,
    formula,
    generation_interval,
    sir,
    stage,
    stages,
    state,
    time_varying,
    trajectories,
)
from ._results import Critical, Fit, Fits, GraphSummary, Report, Solution
from ._rt import Rt, RtByPlace, rt
from ._simulate import Ensemble
from ._sweep import Sweep

__version__ = _VERSION

__all__ = [
    "Critical",
    "Curve",
    "Ensemble",
    "EpigrowthWarning",
    "Figure",
    "Fit",
    "Fits",
    "Graph",
    "GraphSummary",
    "Intervals",
    "Model",
    "OutOfReachError",
    "Part",
    "Posterior",
    "Report",
    "Rt",
    "RtByPlace",
    "Solution",
    "Sweep",
    "beta",
    "casual",
    "census",
    "cliques",
    "compartments",
    "constant",
    "discrete",
    "edges",
    "exponential",
    "fit",
    "formula",
    "gamma",
    "generation_interval",
    "geometric",
    "graph",
    "group",
    "histogram",
    "households",
    "log_uniform",
    "lognormal",
    "matrix",
    "measure",
    "moments",
    "negative_binomial",
    "normal",
    "outcome",
    "poisson",
    "power_law",
    "regular",
    "rt",
    "sir",
    "stage",
    "stages",
    "state",
    "survey",
    "table",
    "time_varying",
    "trajectories",
    "uniform",
    "weibull",
]
