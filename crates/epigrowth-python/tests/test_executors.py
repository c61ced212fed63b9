import os
import signal
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pytest
from dask.distributed import Client, LocalCluster

import epigrowth as eg

FORMULA = eg.formula("a * t * exp(-t)", until=30, random={"a": eg.exponential(mean=1)})
SAMPLED = eg.Model(eg.poisson(5), FORMULA, calibrate={"r0": 2, "generation_time": 4})


def bits(columns):
    return {name: list(c) if c.dtype == object else c.tobytes() for name, c in columns.items()}


def everything(model, executor):
    rows = model.sweep({"profile.rate": np.linspace(-0.1, 2, 300)}, executor=executor)
    ensemble = model.simulate(3000, runs=150, log=True, step=1, executor=executor)
    return [
        (bits(rows), rows.notes),
        (ensemble, bits(ensemble.log), bits(ensemble.incidence), ensemble.plot()),
        model.solve(method="thinning", samples=1e5, executor=executor),
        SAMPLED.solve(samples=8192, executor=executor),
    ]


@pytest.fixture
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        yield client


@pytest.mark.parametrize(
    "pool", [lambda: ThreadPoolExecutor(3), lambda: ProcessPoolExecutor(2, get_context("spawn"))]
)
def test_a_pool_gives_the_local_result_exactly(model, pool):
    with pool() as executor:
        assert everything(model, executor) == everything(model, None)


def test_dask_gives_the_local_result_exactly_with_no_file_to_read(model, client):
    survey = Path("degrees.csv")
    survey.write_text("degree\n2\n5\n9\n")
    model = model.set({"network": eg.survey(survey)})
    survey.unlink()
    assert everything(model, client) == everything(model, None)
    function = SAMPLED.set({"profile.rate": lambda t, a: a * np.exp(-t)})
    assert function.solve(samples=4096, executor=client) == function.solve(samples=4096)
    with pytest.raises(ValueError, match="initial must lie between"):
        model.simulate(10, initial=20, executor=client)


class Killing:
    """Ends a worker's process once the tenth of many tasks is done."""

    def __init__(self, client):
        self.client, self.futures, self.unfinished = client, [], None
        self.victim = min(client.run(os.getpid).values())

    def submit(self, task):
        self.futures.append(self.client.submit(task))
        if len(self.futures) == 100:
            self.futures[9].result()
            os.kill(self.victim, signal.SIGKILL)
            self.unfinished = sum(not future.done() for future in self.futures)
        return self.futures[-1]


def test_the_death_of_a_worker_changes_no_result(model, client):
    killing = Killing(client)
    spread = model.simulate(1e5, initial=5, runs=100, step=1, executor=killing)
    local = model.simulate(1e5, initial=5, runs=100, step=1)
    assert killing.unfinished > 0 and killing.victim not in client.run(os.getpid).values()
    assert (spread, bits(spread.incidence)) == (local, bits(local.incidence))


@pytest.fixture
def ctrl_c():
    """A process that starts in the background ignores it, so Python sets no handler."""
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield lambda: os.kill(os.getpid(), signal.SIGINT)
    signal.signal(signal.SIGINT, earlier)


@pytest.mark.parametrize(
    "work",
    [
        lambda model: SAMPLED.solve(samples=1e12),
        lambda model: model.simulate(1e5, runs=1e6),
        lambda model: SAMPLED.sweep({"network.mean": np.full(10**5, 5)}),
    ],
)
def test_ctrl_c_stops_work_that_would_take_hours(model, work, ctrl_c):
    # The timer can only fire if the call lets go of the interpreter's lock.
    threading.Timer(0.5, ctrl_c).start()
    with pytest.raises(KeyboardInterrupt):
        work(model)
    used = -1
    while time.process_time() > used + 0.05:
        used = time.process_time()
        time.sleep(0.3)
