"""The paper's Monte-Carlo method for the rate a * 4 * t * exp(-2 * t), in vectorised NumPy.

Each line of input is a JSON request, {"seed", "samples"}. Each line of output is
{"seconds", "growth_rate"}.

It is given every advantage: the profile's maximum in closed form, an end as soon as the rest is
negligible, and its product form, with which one cumulative sum gives the estimate on the whole grid.
"""

import json
import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

Floats = NDArray[np.float64]

EXCESS_DEGREE = 3.0
MEAN_TOTAL = 0.8
UNTIL = 6.0
GRID = np.linspace(0, UNTIL, 1201)


def shape(times: Floats) -> Floats:
    return 4 * times * np.exp(-2 * times)


def first_contacts(totals: Floats, random: np.random.Generator) -> Floats:
    peak = 2 / np.e
    contacts = np.full(totals.size, np.inf)
    people, times, waits = np.arange(totals.size), np.zeros(totals.size), 1 / (peak * totals)
    while people.size:
        times += waits * random.standard_exponential(people.size)
        accepted = peak * random.random(people.size) < shape(times)
        contacts[people[accepted]] = times[accepted]
        going = ~accepted & (times < UNTIL)
        people, times, waits = people[going], times[going], waits[going]
    return contacts


def growth_rate(samples: int, random: np.random.Generator) -> float:
    totals = random.exponential(MEAN_TOTAL, samples)
    step = GRID[1]
    closed_by = np.ceil(np.minimum(first_contacts(totals, random), UNTIL) / step).astype(np.intp)
    still_open = totals.sum() - np.bincount(closed_by, totals, GRID.size)[: GRID.size].cumsum()
    # The rate is all but 0 at both ends, so the trapezium rule is a plain sum.
    weights = EXCESS_DEGREE * step * shape(GRID) * still_open / samples
    return float(brentq(lambda z: weights @ np.exp(-z * GRID) - 1, 0, 2, rtol=1e-7))


def measure(seed: int, samples: int) -> str:
    start = time.process_time()
    rate = growth_rate(samples, np.random.default_rng(seed))
    return json.dumps({"seconds": time.process_time() - start, "growth_rate": rate})


if __name__ == "__main__":
    for line in sys.stdin:
        print(measure(**json.loads(line)), flush=True)
