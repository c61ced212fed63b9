from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pandas as pd
import pytest

import epigrowth as eg

pytestmark = pytest.mark.filterwarnings("ignore::epigrowth.EpigrowthWarning")

MODEL = eg.Model(profile=eg.time_varying(eg.gamma(mean=5, sd=2)))
DATES = pd.date_range("2021-03-01", periods=50)


def counts(rate):
    return np.round(500 * np.exp(rate * np.arange(50)))


def test_steady_growth_gives_its_r_a_forecast_and_a_frame():
    frame = pd.DataFrame({"date": DATES, "new_cases": counts(0.05)})
    rt = eg.rt(frame, model=MODEL, ahead=14, delay=eg.gamma(mean=6, sd=2), counted="new")
    assert rt.latest.reproduction_number.estimate == pytest.approx(1.04**6.25, rel=0.02)
    assert rt.latest.trend == "growing"
    assert "by-date-of-infection" in [note.code for note in rt.notes]
    rows = rt.to_frame()
    assert list(rows["time"]) == list(pd.date_range("2021-03-01", periods=64))
    assert rows["reproduction_number.lower"][20] == rt.rows[20].reproduction_number.lower
    assert rows["forecast.estimate"][50] == rt.forecast[0].count.estimate
    assert "forecast, with its 95% band" in rt.plot().svg


def test_imported_cases_may_stand_beside_the_counts():
    rt = eg.rt(DATES, [200] * 50, imported=[50] * 50, model=MODEL, counted="new")
    assert rt.rows[30].reproduction_number.estimate == pytest.approx(0.75, rel=0.01)


def test_a_delay_needs_no_model_and_a_horizon_is_checked():
    rt = eg.rt(DATES, counts(-0.03), delay=eg.constant(4), counted="new")
    assert rt.rows[20].growth_rate.estimate == pytest.approx(-0.03, rel=0.03)
    assert rt.latest.reproduction_number is None
    with pytest.raises(ValueError, match="ahead= must be a whole number"):
        eg.rt(DATES, counts(-0.03), ahead=-1)


def test_places_are_the_same_on_an_executor():
    rates = {"York": -0.04, "Bath": 0.05, "Hull": 0.01}
    frame = pd.concat(
        pd.DataFrame({"date": DATES, "place": name, "new_cases": counts(rate)})
        for name, rate in rates.items()
    )
    here = eg.rt(frame, by="place", sort="growth", counted="new", model=MODEL)
    with ProcessPoolExecutor(2, get_context("spawn")) as executor:
        shared = eg.rt(
            frame, by="place", sort="growth", counted="new", model=MODEL, executor=executor
        )
    assert shared.to_dict() == here.to_dict()
    assert [own.name for own in here.series] == ["Bath", "Hull", "York"]
    assert list(here.to_frame()["place"]) == ["Bath"] * 50 + ["Hull"] * 50 + ["York"] * 50
