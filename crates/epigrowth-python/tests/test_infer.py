from concurrent.futures import ProcessPoolExecutor
from datetime import date
from multiprocessing import get_context
from pathlib import Path

import arviz
import numpy as np
import pandas as pd
import pytest
from distributed import Client

import epigrowth as eg

pytestmark = pytest.mark.filterwarnings("ignore::epigrowth.EpigrowthWarning")

MODEL = eg.Model(
    profile=eg.sir(eg.exponential(mean=4)),
    calibrate={"r0": 2},
    population=1e6,
    start="2020-02-01",
    initial={"people": 100},
    schedule=[eg.measure("lockdown", start=date(2020, 2, 25), strength=0.3)],
    outcomes=[eg.outcome("deaths", probability=0.03, delay=eg.gamma(mean=9, sd=4))],
    priors={
        "calibrate.r0": eg.lognormal(mean=3, sd=0.7),
        "schedule.lockdown.strength": eg.beta(mean=0.4, sd=0.2),
        "schedule.lockdown.from": eg.uniform(date(2020, 2, 15), date(2020, 3, 5)),
    },
    scenarios={"sooner": {"schedule.lockdown.from": date(2020, 2, 18)}},
)


@pytest.fixture(scope="module")
def counts():
    rows = MODEL.curve(step=1, until=60, draw_count=0).rows
    deaths = np.diff(rows["outcomes.deaths.cumulative"]).round()
    return pd.DataFrame({"date": rows["date"][:-1], "deaths": deaths})


@pytest.fixture(scope="module")
def posterior(counts):
    return MODEL.infer(counts, ahead=5, draw_count=400)


def test_the_posterior_is_the_commands_and_finds_the_truth(counts, posterior, command):
    MODEL.to_file("model.toml")
    counts.to_csv("counts.csv", index=False)
    own = command("infer model.toml counts.csv --ahead 5 --draw-count 400 --write-draws own.csv")
    assert posterior.to_dict() == own
    posterior.write_draws("draws.csv")
    assert Path("draws.csv").read_text() == Path("own.csv").read_text()
    with pytest.raises(ValueError, match="force=True"):
        posterior.write_draws("counts.csv")
    assert posterior.estimates["calibrate.r0"].median == pytest.approx(2, rel=0.02)
    dates = posterior.estimates["schedule.lockdown.from"].dates
    assert dates.lower < date(2020, 2, 25) <= dates.upper
    assert list(posterior.to_frame()["time"]) == list(pd.date_range("2020-02-01", periods=65))
    assert "95% predictive band" in posterior.plot().svg


def test_a_series_or_another_header_gives_the_same(counts, posterior):
    options = {"ahead": 5, "draw_count": 400}
    series = counts.set_index("date")["deaths"]
    assert MODEL.infer(series, **options) == posterior
    assert MODEL.infer(series.rename_axis(None), **options) == posterior
    renamed = counts.rename(columns={"deaths": "died"})
    assert MODEL.infer(renamed, observe={"deaths": "died"}, **options) == posterior
    with pytest.raises(ValueError, match=r'observe=\{"OUTCOME": "COLUMN"\}'):
        MODEL.infer(renamed)
    with pytest.raises(eg.OutOfReachError, match="cannot be vouched for"):
        MODEL.set({"population": 2000}).infer(counts)


def test_the_posterior_goes_into_arviz_and_into_every_draws(posterior):
    summary = arviz.summary(posterior.to_arviz(), round_to="none")
    assert summary["mean"]["calibrate.r0"] == pytest.approx(
        posterior.estimates["calibrate.r0"].mean
    )
    curve = MODEL.curve(draws=posterior, step=1, until=40)
    sizes = MODEL.sweep(posterior, only="final_size")["final_size"]
    assert curve.upper.final_size == pytest.approx(np.quantile(sizes, 0.975), rel=1e-6)
    assert curve.upper.scenarios["sooner"].difference.outcomes["deaths"].total < 0
    frame = curve.to_frame()
    assert (frame["lower.scenarios.sooner.incidence"] <= frame["upper.incidence"]).all()
    by_arviz = MODEL.solve(draws=posterior.to_arviz())
    assert by_arviz.median.homogeneous.r0 == pytest.approx(
        np.median(posterior.draws["calibrate.r0"])
    )


def test_priors_widen_a_fit_and_its_critical_value():
    model = eg.Model(
        profile=eg.time_varying(eg.exponential()),
        priors={"profile.timing.mean": eg.log_uniform(2, 8)},
    )
    cases = np.round(1e7 * np.exp(0.2 * np.arange(12)))
    options = {"model": model, "counted": "new", "plain": True, "column_unit": "day", "level": 0.5}
    fit = eg.fit(range(12), cases, critical="intervention.strength", **options)
    assert fit.homogeneous.r0.upper == pytest.approx(1 + 0.2 * 2**2.5, rel=3e-3)
    assert fit.critical.value.lower == pytest.approx(1 / (1 + 0.2 * 2**2.5), rel=3e-3)
    bins = model.calibrate(r0=2).intervals(1, 3)
    assert bins["median.generation"][0] == pytest.approx(1 - np.exp(-1 / 4), rel=2e-3)


@pytest.mark.parametrize(
    "make",
    [
        lambda: ProcessPoolExecutor(2, get_context("spawn")),
        lambda: Client(n_workers=2, processes=False, dashboard_address=None),
    ],
)
def test_draws_are_the_same_on_an_executor(counts, posterior, make):
    runs = {"nodes": 3000, "runs": 4, "initial": 20, "draws": posterior}
    with make() as executor:
        assert MODEL.infer(counts, ahead=5, draw_count=400, executor=executor) == posterior
        assert MODEL.curve(draw_count=16, executor=executor) == MODEL.curve(draw_count=16)
        assert MODEL.simulate(executor=executor, **runs) == MODEL.simulate(**runs)
