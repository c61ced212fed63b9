"""The benchmark's exact jobs as a careful SciPy user would write them.

Each line of input is a JSON request, {"name", "shape", "infectivities", "seconds"}. Each line of
output is {"seconds_per_solve", "growth_rates"}.

The integrands use `math` and `scipy.special`, since a call to `scipy.stats` costs far more.
Brackets start from a bound on the root, and tolerances ask for ten digits and no more.
"""

import json
import sys
import time
from collections.abc import Callable
from functools import cache
from math import erfc, exp, expm1, gamma, inf, lgamma, log, pi, sqrt

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.sparse import csc_array, diags_array, eye_array
from scipy.sparse.linalg import spsolve
from scipy.special import gammainc

EXCESS_DEGREE = 3.0
TOLERANCE = 1e-10


def root(residual: Callable[[float], float], low: float, high: float) -> float:
    return float(brentq(residual, low, high, xtol=1e-300, rtol=TOLERANCE))


def timing_root(integrand: Callable[[float, float], float], total: float, mean: float) -> float:
    def residual(z: float) -> float:
        integral: float = quad(integrand, 0, inf, args=(z,), epsabs=0, epsrel=TOLERANCE)[0]
        return EXCESS_DEGREE * total * integral - 1

    # Jensen's inequality gives the lower end. Four times that covers every job here.
    low = log(-EXCESS_DEGREE * expm1(-total)) / mean
    return root(residual, low, 4 * low)


def gamma_timing(shape: float, total: float) -> float:
    constant = shape * log(shape) - lgamma(shape)

    def integrand(t: float, z: float) -> float:
        hazard = total * gammainc(shape, shape * t)
        return exp(constant + (shape - 1) * log(t) - (shape + z) * t - hazard)

    return timing_root(integrand, total, 1.0)


def weibull_timing(shape: float, total: float) -> float:
    def integrand(t: float, z: float) -> float:
        power: float = t**shape
        return shape * power / t * exp(total * expm1(-power) - power - z * t)

    return timing_root(integrand, total, gamma(1 + 1 / shape))


def lognormal_timing(sdlog: float, total: float) -> float:
    slope = 1 / (sdlog * sqrt(2))
    constant = slope / sqrt(pi)

    def integrand(t: float, z: float) -> float:
        x = slope * log(t)
        return constant / t * exp(-x * x - 0.5 * total * erfc(-x) - z * t)

    return timing_root(integrand, total, exp(sdlog**2 / 2))


def gamma_period(shape: float, rate: float) -> float:
    def residual(z: float) -> float:
        outlasts: float = (shape / (shape + rate + z)) ** shape
        return EXCESS_DEGREE * rate * (1 - outlasts) / (rate + z) - 1

    return root(residual, 0, (EXCESS_DEGREE - 1) * rate)


@cache
def series_matrices(count: int, rate: float) -> tuple[csc_array, csc_array]:
    leaving = diags_array([count + rate, -count], offsets=[0, 1], shape=(count, count), dtype=float)
    return leaving.tocsc(), eye_array(count, format="csc")


def states_in_series(count: float, rate: float) -> float:
    leaving, identity = series_matrices(int(count), rate)
    rates = np.full(int(count), rate)

    def residual(z: float) -> float:
        return EXCESS_DEGREE * float(spsolve(leaving + z * identity, rates)[0]) - 1

    return root(residual, 0, (EXCESS_DEGREE - 1) * rate)


JOBS: dict[str, Callable[[float, float], float]] = {
    "gamma timing": gamma_timing,
    "weibull timing": weibull_timing,
    "lognormal timing": lognormal_timing,
    "gamma period": gamma_period,
    "states in series": states_in_series,
}


def measure(name: str, shape: float, infectivities: list[float], seconds: float) -> str:
    job = JOBS[name]
    solves = 0
    start = time.perf_counter()
    while True:
        rates = [job(shape, infectivity) for infectivity in infectivities]
        solves += len(rates)
        elapsed = time.perf_counter() - start
        if elapsed >= seconds:
            return json.dumps({"seconds_per_solve": elapsed / solves, "growth_rates": rates})


if __name__ == "__main__":
    for line in sys.stdin:
        print(measure(**json.loads(line)), flush=True)
