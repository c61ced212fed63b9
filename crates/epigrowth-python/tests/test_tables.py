"""Data frames and arrays, as users really hold them."""

from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import epigrowth as eg

DATES = pd.date_range("2020-03-25", periods=8)
CASES = 3 * 2 ** np.arange(8)
TIMING = eg.time_varying(eg.constant(1), total=1)


def test_counts_double_daily_however_they_are_held():
    frame = pd.DataFrame({"cases": CASES, "tests": 100 + 3 * np.arange(8)}, index=DATES)
    zoned = pl.Series(DATES.to_numpy()).dt.replace_time_zone("Europe/London")
    fits = [
        eg.fit(frame, count="cases"),
        eg.fit(pd.DataFrame(np.c_[np.arange(1, 9), CASES])),
        eg.fit(pl.DataFrame({"date": zoned, "cases": CASES})),
        eg.fit(DATES, np.ma.masked_equal(np.where(CASES == 24, 999, CASES), 999)),
    ]
    assert [fit.doubling_time for fit in fits] == pytest.approx([1] * 4)


def test_labels_and_masks_are_no_data():
    for degrees in [pd.DataFrame([1, 2, 3]), np.ma.masked_equal([1, 2, 3, 999], 999)]:
        assert eg.Model(eg.survey(degrees), TIMING).solve().network.mean_degree == pytest.approx(2)
    timing = eg.time_varying(eg.discrete(file=pd.DataFrame([[2, 0.5], [6, 0.5]])), total=2)
    model = eg.Model(profile=timing)
    assert model.solve().homogeneous.generation_time == pytest.approx(4)
    assert np.isnan(model.r0_from_growth_rate(np.ma.masked_equal([0, 9], 9))[1])
    ring = nx.cycle_graph(range(5, 9))
    pairs = list(ring.edges)
    for edges in [
        ring.edges,
        pd.DataFrame(pairs),
        pl.DataFrame(pairs, ["from", "to"], orient="row"),
    ]:
        summary = eg.graph(edges).summary()
        assert (summary.nodes, summary.edges) == (4, 4)


def test_what_would_be_misread_is_refused(model):
    Path("degrees.csv").write_text("degree\n4\n")
    outdated = eg.Model(eg.survey("degrees.csv"), TIMING)
    Path("degrees.csv").write_text("degree\n40\n")
    mixing = eg.formula(lambda t: np.max([0 * t, 3 - t]), until=10)
    faults = {
        "different orders": lambda: eg.fit(pd.Series(DATES), pd.Series(CASES)[::-1]),
        "frequencies": lambda: eg.Model(eg.survey(pd.Series([1, 1, 2]).value_counts()), TIMING),
        "lengths of time": lambda: eg.fit(DATES - DATES[0], CASES),
        "no column is clearly the times": lambda: eg.fit({"cases": CASES, "deaths": CASES // 3}),
        "a graph is no log": lambda: model.validate(nx.path_graph(9), 100),
        "on no disk": lambda: outdated.to_file("saved.toml"),
        "depends on the others": lambda: eg.Model(profile=mixing).solve(),
    }
    for message, fault in faults.items():
        with pytest.raises(ValueError, match=message):
            fault()
    with pytest.raises(TypeError, match="'run'"):
        model.simulate(100, run=3)


def test_columns_compare_by_their_values(model):
    assert model.intervals(1) == model.intervals(1) != model.intervals(2)
