import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import epigrowth as eg


def test_draws_on_a_grid_are_the_rows_of_the_command(model, command):
    draws = pd.DataFrame(
        {"chain": ["a", "b", "c"], "profile.rate": [0.5, -1, 0.7]}, index=[7, 8, 9]
    )
    draws.to_csv("draws.csv", index=False)
    rows = model.sweep(draws, vary={"network.mean": [4, 5], "profile.period.mean": range(1, 4)})
    line = "sweep model.toml --draws draws.csv --vary network.mean=4,5 --vary profile.period.mean=1:3:3"
    expected = command(line)
    frame = pd.DataFrame(expected["rows"]).fillna({"error": ""})
    pd.testing.assert_frame_equal(pd.DataFrame(rows), frame, check_dtype=False, check_exact=True)
    assert [dict(note) for note in rows.notes] == expected["notes"]
    summary = pickle.loads(pickle.dumps(rows)).summary()
    assert summary.to_dict()["columns"] == command(f"{line} --summary")["columns"]


def test_values_may_be_parts_or_single(model):
    networks = [eg.regular(4), eg.poisson(3), None]
    rows = model.sweep({"network": networks, "calibrate.r0": 1.5}, only="network.excess_degree")
    assert list(rows["network.excess_degree"][:2]) == [3, 3]
    assert rows["error"][2] == "network has no value in this row"
    assert "degree=4" in model.sweep(vary={"network": networks[:2]}).plot().svg


def test_a_sweep_may_name_files(model):
    for degree in (3, 4):
        Path(f"{degree}.csv").write_text(f"degree\n{degree}\n{degree}\n")
    rows = model.sweep({"network": [eg.survey("3.csv"), eg.survey("4.csv")]})
    assert list(rows["network.excess_degree"]) == [2, 3]


def test_growth_and_r0_convert_both_ways_in_any_shape():
    # On degree d with an exponential period of mean 1, R0 = (d - 1) (r + 1) / (r + d - 1).
    model = eg.Model(eg.regular(4), eg.sir(eg.exponential(mean=1)))
    rates = np.linspace(-0.5, 3, 12).reshape(3, 4)
    r0 = model.r0_from_growth_rate(rates)
    np.testing.assert_allclose(r0, 3 * (rates + 1) / (rates + 3), rtol=1e-10)
    np.testing.assert_allclose(model.growth_rate_from_r0(r0), rates, rtol=1e-9)
    assert eg.Model(profile=eg.sir(eg.exponential(mean=1))).r0_from_growth_rate(
        0.5
    ) == pytest.approx(1.5)
    with pytest.warns(eg.EpigrowthWarning, match="1 of 2 rows"):
        assert np.isnan(model.growth_rate_from_r0([2, 3.5])).tolist() == [False, True]


@pytest.mark.parametrize(
    ("draws", "message"),
    [
        ({"network.mean": [1, 2], "profile.rate": [1, 2, 3]}, "give them as vary="),
        ({"netwrok.mean": [1]}, 'did you mean "network"'),
        ({"network.maen": [1]}, 'did you mean "mean"'),
        ({"network.mean": []}, "no rows"),
        ({"network.mean": [-1]}, "every row failed"),
        ({}, "needs draws"),
    ],
)
def test_a_sweep_that_cannot_be_meant_is_refused(model, draws, message):
    with pytest.raises(ValueError, match=message):
        model.sweep(draws)
