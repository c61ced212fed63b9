"""Samples the posterior of a Markov model with SciPy's solve_ivp under emcee.

The model is SIR among two million people, with a mean period of 5 days, a lockdown from day 38, and
deaths of 1% after an exponential delay with a mean of 18 days. The counts of deaths are Poisson.

Each line of input is a JSON request, {"first_day", "deaths", "start"}. The walkers begin around
`start`, which has R0, the lockdown's strength and the first cases. Each line of output is
{"seconds", "effective_draws", "means"}, where the time is that of the steps after the warm-up.
"""

import json
import sys
import time
from typing import Any

import emcee
import numpy as np
from scipy.integrate import solve_ivp

PEOPLE = 2e6
LOCKDOWN = 38
WALKERS = 16
WARM_UP = 300
STEPS = 2000


def slopes(_: float, state: Any, rate: float) -> list[float]:
    susceptible, infectious, dying, _ = state
    infections = rate * susceptible * infectious / PEOPLE
    return [-infections, infections - infectious / 5, 0.01 * infections - dying / 18, dying / 18]


def ln_posterior(point: Any, first_day: int, deaths: Any) -> float:
    """The point has the logarithms of R0, the strength and the first cases."""
    r0, strength, seeds = np.exp(point)
    if strength >= 1:
        return -np.inf
    state, dead = [PEOPLE - seeds, seeds, 0.01 * seeds, 0], [0.0]
    for start, end, factor in (0, LOCKDOWN, 1), (LOCKDOWN, first_day + len(deaths), strength):
        days = np.arange(start + 1, end + 1)
        found = solve_ivp(
            slopes, (start, end), state, t_eval=days, args=(factor * r0 / 5,), rtol=1e-5
        )
        state = found.y[:, -1]
        dead.extend(found.y[3])
    means = np.maximum(np.diff(dead)[first_day:], 1e-9)
    ln_prior = -((point[0] - 1) ** 2) / 0.5 + point[1] - (point[2] - 4) ** 2 / 4.5
    return float(ln_prior + np.sum(deaths * np.log(means) - means))


def measure(first_day: int, deaths: list[float], start: list[float]) -> str:
    np.random.seed(1)
    sampler = emcee.EnsembleSampler(WALKERS, 3, ln_posterior, args=(first_day, np.array(deaths)))
    state = sampler.run_mcmc(np.log(start) + 1e-3 * np.random.randn(WALKERS, 3), WARM_UP)
    sampler.reset()
    began = time.perf_counter()
    sampler.run_mcmc(state, STEPS)
    seconds = time.perf_counter() - began
    effective = WALKERS * STEPS / sampler.get_autocorr_time(tol=0).max()
    means = np.exp(sampler.get_chain(flat=True)).mean(axis=0)
    return json.dumps({"seconds": seconds, "effective_draws": effective, "means": list(means)})


if __name__ == "__main__":
    for line in sys.stdin:
        print(measure(**json.loads(line)), flush=True)
