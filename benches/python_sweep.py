"""Times an array of solves from the Python package, for `cargo xtask bench`."""

import json
import sys
import time
import warnings

import numpy as np

import epigrowth as eg

warnings.simplefilter("ignore", eg.EpigrowthWarning)
MODEL = eg.Model(eg.poisson(3), eg.time_varying(eg.gamma(mean=1, shape=2), total=1))

for line in sys.stdin:
    totals = np.array(json.loads(line)["infectivities"])
    start = time.perf_counter()
    rows = MODEL.sweep({"profile.total": totals}, only="network.growth_rate", threads=1)
    seconds = (time.perf_counter() - start) / len(totals)
    rates = rows["network.growth_rate"].tolist()
    print(json.dumps({"seconds_per_solve": seconds, "growth_rates": rates}), flush=True)
