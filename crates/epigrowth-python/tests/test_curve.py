import pickle

import EoN
import numpy as np
import pandas as pd
import pytest

import epigrowth as eg

MARKOV = eg.Model(eg.poisson(mean=6), eg.sir(eg.exponential(mean=5), rate=0.1))


def test_a_markov_curve_is_that_of_the_edge_based_model_of_eon():
    seeds = 1e-3

    def untouched(theta):
        return (1 - seeds) * np.exp(6 * (theta - 1))

    times, susceptible, *_ = EoN.EBCM(
        1, untouched, lambda theta: 6 * untouched(theta), 0.1, 0.2, 1 - seeds, tmax=70, tcount=141
    )
    rows = MARKOV.curve(seeds, step=0.5, until=70).rows
    np.testing.assert_array_equal(rows["time"], times)
    np.testing.assert_allclose(rows["cumulative"], 1 - susceptible, rtol=1e-4)


def test_a_curve_has_groups_a_baseline_and_a_plot():
    model = MARKOV.set({"groups": {"young": 1, "old": 2}, "intervention.strength": 0.7})
    curve = pickle.loads(pickle.dumps(model.curve()))
    assert curve.baseline.peak.time == pytest.approx(MARKOV.curve().peak.time, rel=1e-5)
    assert curve.peak.incidence < curve.baseline.peak.incidence
    assert curve.groups["old"].final_size == pytest.approx(curve.final_size)
    frame = pd.DataFrame(curve.baseline.rows)
    assert frame["groups.old.incidence"].max() == pytest.approx(curve.baseline.peak.incidence, 0.01)
    assert "with the intervention" in curve.plot().svg
    assert "peak (day)" in repr(curve)


def test_a_sweep_gives_peaks():
    rows = MARKOV.sweep({"network.mean": [6, 9]}, only="peak.time", initial_share=0.01)
    assert rows["peak.time"][0] == MARKOV.curve(0.01).peak.time > rows["peak.time"][1]


def test_an_error_names_the_keyword():
    with pytest.raises(ValueError, match="initial_share="):
        MARKOV.curve(2)


def test_households_have_a_curve_with_errors_and_the_share_of_each_layer():
    layers = [
        {"name": "home", "kind": "households", "sizes": [1, 4], "weights": [1, 1]},
        {"name": "other", "kind": "casual", "contacts": 3},
    ]
    model = eg.Model(layers=layers, profile=eg.time_varying(eg.gamma(mean=5, sd=2), total=0.4))
    curve = model.curve(1e-9)
    error = curve.standard_error.final_size
    assert curve.final_size == pytest.approx(model.solve().network.final_size, abs=4 * error)
    assert curve.layers["home"].share + curve.layers["other"].share == pytest.approx(1)
    assert 0 < curve.to_frame()["layers.home.share"][50] < 1
