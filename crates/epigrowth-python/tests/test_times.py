"""Durations and periods are not taken for other times."""

from datetime import timedelta

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import epigrowth as eg

DAYS = np.array([2, 4], "timedelta64[D]").astype("timedelta64[ns]")


@pytest.mark.parametrize(
    "times",
    [DAYS, list(DAYS), pd.Series(DAYS), pl.Series(DAYS), pa.array(DAYS), [timedelta(2)] * 2],
)
def test_a_duration_is_refused_with_the_way_to_convert_it(model, times):
    calls = [
        lambda: model.set({"profile.period": eg.discrete(times, [1, 1])}),
        lambda: model.set({"profile.period": eg.discrete(file={"lag": times}, column="lag")}),
        lambda: model.sweep({"profile.period.mean": times}),
        lambda: model.sweep(vary={"calibrate.doubling_time": times}),
        lambda: model.validate(times, 100),
        lambda: eg.fit(times, [1, 2]),
    ]
    for call in calls:
        with pytest.raises(ValueError, match="divide by np.timedelta64"):
            call()


@pytest.mark.parametrize("time", [DAYS[0], pd.Timedelta(days=2), np.datetime64(2, "ns")])
def test_a_single_duration_or_date_is_no_number(model, time):
    calls = [
        lambda: eg.Model(profile=eg.sir(eg.constant(time), rate=1)),
        lambda: model.calibrate(doubling_time=time),
        lambda: model.intervals(time),
        lambda: model.simulate(100, step=time),
    ]
    for call in calls:
        with pytest.raises(ValueError, match="divide by np.timedelta64"):
            call()


@pytest.mark.parametrize(
    ("period", "first", "last"),
    [
        (pd.Period("2020-03"), "2020-03-01", "2020-03-31"),
        (pd.Period("2020-03-04", "W"), "2020-03-02", "2020-03-08"),
        (np.datetime64("2020-03"), "2020-03-01", "2020-03-31"),
    ],
)
def test_a_window_takes_in_the_whole_of_a_period(period, first, last):
    counts = pd.Series(np.round(20 * 1.1 ** np.arange(60)), pd.date_range("2020-02-20", periods=60))
    window = eg.fit(counts, from_=period, to=period, counted="new").window
    assert (window.from_, window.to) == (first, last)
