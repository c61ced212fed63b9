import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import epigrowth as eg


def test_a_simulation_and_its_tables_are_those_of_the_command(model, command):
    ensemble = model.simulate(1e4, initial=3, runs=4, seed=5, log=True, step=0.5)
    flags = "--nodes 1e4 --initial 3 --runs 4 --seed 5 --log log.csv --incidence new.csv --step 0.5"
    assert ensemble.to_dict() == command(f"simulate model.toml {flags}")
    ensemble = pickle.loads(pickle.dumps(ensemble))
    for table, name in [(ensemble.log, "log.csv"), (ensemble.incidence, "new.csv")]:
        expected = pd.read_csv(name).fillna(-1)
        pd.testing.assert_frame_equal(
            pd.DataFrame(table), expected, check_dtype=False, check_exact=True
        )
    assert pd.DataFrame(ensemble.runs).infections.sum() == len(ensemble.log["time"])
    assert model.simulate(100).log is None


def test_a_log_gives_one_report_in_any_form(model, command):
    ensemble = model.simulate(2e4, initial=20, runs=2, max_infections=1500, log=True)
    frame = pd.DataFrame(ensemble.log).replace({"infector": {-1: np.nan}})
    frame.to_csv("log.csv", index=False)
    runs = [
        list(run.drop(columns="run").itertuples(index=False)) for _, run in frame.groupby("run")
    ]
    expected = command("validate model.toml log.csv --nodes 2e4")
    for log in [ensemble, ensemble.log, frame, runs, "log.csv"]:
        assert model.validate(log, nodes=2e4).to_dict() == expected
    renamed = frame.rename(columns={"time": "when"})
    assert model.validate(renamed, nodes=2e4, time="when").verdict == "consistent"
    with pytest.raises(ValueError, match=r"times of infection, with time=;"):
        model.validate(renamed, nodes=2e4)
    times = model.validate(frame.time[frame.run == 0], nodes=2e4)
    assert [check.name for check in times.checks] == ["growth"]
    assert model.set({"profile.rate": 0.9}).validate(frame, nodes=2e4).verdict == "inconsistent"


def test_households_are_logged_by_name_and_validated_with_or_without_an_executor():
    model = eg.Model(
        groups=[{"name": "child"}, {"name": "adult", "size": 3}],
        layers=[eg.households("home", sizes=[3], weights=[1]), eg.casual("street", contacts=3)],
        profile=eg.sir(eg.gamma(mean=4, sd=2), rate=0.1),
    )
    size = {"nodes": 50_000, "initial": 10, "runs": 6, "max_infections": 1000, "log": True}
    ensemble = model.simulate(**size)
    with ThreadPoolExecutor(2) as executor:
        spread = model.simulate(**size, executor=executor)
    assert (spread, spread.log) == (ensemble, ensemble.log)
    assert set(ensemble.log["layer"]) == {None, "home", "street"}
    assert set(ensemble.log["group"]) == set(ensemble.groups) == {"child", "adult"}
    report = model.validate(ensemble, nodes=50_000)
    assert report.verdict == "consistent"
    assert report.layers["home"][0].observed == pytest.approx(1, abs=0.1)


def test_a_chosen_outbreak_size_decides_which_runs_take_off(model):
    ensemble = model.simulate(300, runs=101, outbreak_size=4)
    sizes = sorted(run.infections for run in ensemble.runs)
    assert ensemble.summary.outbreaks == sum(size >= 4 for size in sizes)
    assert ensemble.summary.size.median == sizes[50]
    assert ensemble.summary.size.mean == pytest.approx(sum(sizes) / 101)
