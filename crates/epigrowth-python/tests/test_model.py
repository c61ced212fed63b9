import doctest
import inspect
import json
import math
import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import epigrowth as eg

TIMING = eg.time_varying(eg.gamma(mean=5, sd=2), total=0.4)


def test_the_example_in_the_docstring_holds():
    assert doctest.testmod(eg) == (0, 3)


def test_every_example_gives_the_json_of_the_command(root, command):
    paths = list((root / "crates/epigrowth-cli/models").glob("*.toml"))
    assert len(paths) > 5
    for path in paths:
        solution = eg.Model.from_file(path).solve(samples=1024)
        assert solution.to_dict() == command(f"solve {path} --samples 1024")


def test_each_kind_of_network_has_its_excess_degree():
    expected = [
        (eg.regular(4), 3),
        (eg.poisson(6), 6),
        (eg.geometric(2), 4),
        (eg.negative_binomial(6, variance=18), 8),
        (eg.negative_binomial(6, dispersion=3), 8),
        (eg.power_law(2, min=1, max=2, cutoff=1e20), 1 / 3),
        (eg.table(np.array([1, 3]), pd.Series([1, 1])), 1.5),
        (eg.moments(2, 4), 3),
        (eg.survey([1, 3, None]), 1.5),
        (eg.survey(pd.DataFrame({"k": [1, 3], "w": [2, 2]}), column="k", weight_column="w"), 1.5),
        (eg.graph(nx.complete_graph(5)), 3),
    ]
    for network, degree in expected:
        assert eg.Model(network, TIMING).solve().network.excess_degree == pytest.approx(degree)


def test_each_kind_of_delay_and_profile_has_its_generation_time():
    delays = [
        eg.constant(2),
        eg.exponential(rate=0.5),
        eg.gamma(shape=4, scale=0.5),
        eg.weibull(mean=2, sd=1),
        eg.lognormal(meanlog=math.log(2) - 0.5, sdlog=1),
        eg.uniform(1, 3),
        eg.histogram(np.arange(5), np.ones(4)),
        eg.discrete([1, 3], [1, 1]),
        eg.discrete(file={"time": [1, 3], "weight": [1, 1]}),
    ]
    one = eg.constant(1)
    profiles = [eg.time_varying(delay, total=2) for delay in delays] + [
        eg.sir(eg.constant(2), rate=1, latent=one),
        eg.compartments([eg.state("E", to={"file": 1}), eg.state("file", rate=2, recovery=1)]),
        eg.stages([eg.stage("E", duration=one), eg.stage("I", duration=eg.constant(2), rate=1)]),
        eg.formula("a", until=4, random={"a": eg.normal(mean=1, sd=0.01)}),
        eg.trajectories(pd.DataFrame({"id": "a", "time": [0, 2, 4], "rate": [0, 1, 0]})),
        eg.trajectories(curves=[{"times": [0, 2, 4], "rates": [0, 1, 0]}]),
    ]
    for profile in profiles:
        assert eg.Model(profile=profile).solve().homogeneous.generation_time == pytest.approx(2)


def test_a_result_has_the_names_of_its_json_and_none_for_what_it_lacks(model):
    solution = model.solve()
    assert solution.network.r0 == solution["network"]["r0"] == solution.to_dict()["network"]["r0"]
    assert solution.calibration is None and solution.network.standard_error is None
    assert "growth rate (per day)" in repr(solution)
    with pytest.raises(AttributeError, match="NetworkSolution has no 'R0'"):
        _ = solution.network.R0


def test_an_override_replaces_its_alternative(model):
    changed = model.set(
        {"profile.period.sd": 0.25, "profile.period.mean": 2, "network": eg.regular(4)}
    )
    changed = changed.calibrate(r0=2).calibrate(doubling_time=3)
    expected = eg.Model(
        eg.regular(4), eg.sir(eg.gamma(mean=2, sd=0.25), rate=0.6), calibrate={"doubling_time": 3}
    )
    assert changed.to_dict() == expected.to_dict()
    assert eval(repr(changed), vars(eg)).solve() == expected.solve()
    fixed = changed.calibrated()
    assert "calibrate" not in fixed.to_dict()
    assert fixed.solve().network.doubling_time == pytest.approx(3, rel=1e-9)


def test_errors_have_the_message_of_the_command(model, command):
    with pytest.raises(ValueError) as raised:
        model.set({"network.mean": -1})
    assert str(raised.value) in command("solve model.toml --set network.mean=-1")
    Path("bad.toml").write_text("[profile]\nkind = 'sor'\n")
    faults = {
        r"bad.toml:2:8: .*did you mean \"sir\"": lambda: eg.Model.from_file("bad.toml"),
        "cannot read nothing.csv": lambda: eg.Model(eg.survey("nothing.csv"), TIMING),
        "profile.rate must be a number, got true": lambda: model.set({"profile.rate": True}),
        "got a function": lambda: model.set({"profile.rate": print}),
        "profile.rate is missing": lambda: eg.Model(profile=eg.sir(eg.constant(1))).solve(),
        "method must be": lambda: model.solve(method="mcmc"),
        "nodes must be a whole number": lambda: model.simulate(nodes=-5),
        "executor must be": lambda: model.solve(executor=4),
        "two columns; got the shape": lambda: eg.graph(np.eye(3)),
        "cannot hold <graph 1>": lambda: model.set({"network": nx.path_graph(3)}).to_file("m.toml"),
    }
    for message, fault in faults.items():
        with pytest.raises(ValueError, match=message):
            fault()
    with pytest.raises(eg.OutOfReachError, match="no cases"):
        eg.fit([1, 2, 3], [0, 0, 0])


def test_a_note_is_a_warning_from_the_line_that_called():
    with pytest.warns(eg.EpigrowthWarning) as seen:
        solution = eg.Model(eg.moments(6, 9), TIMING).solve()
    assert [each.message.code for each in seen] == [note.code for note in solution.notes] != []
    assert {each.filename for each in seen} == {__file__}


def test_a_pickle_carries_the_data_of_every_file():
    folder = Path("models")
    folder.mkdir()
    files = {"edges.csv": "from,to\na,b\nb,c\nc,a\nc,d\n", "w.csv": "time,weight\n1,1\n3,2\n"}
    timing = eg.time_varying(eg.discrete(file="w.csv"), total=1)
    files["m.json"] = json.dumps({"network": eg.graph("edges.csv"), "profile": timing})
    for name, text in files.items():
        (folder / name).write_text(text)
    model = eg.Model.from_file("models/m.json")
    assert model.to_dict()["network"]["file"] == str((folder / "edges.csv").absolute())
    kept, solution = pickle.dumps(model), model.solve()
    folder.rename("gone")
    assert pickle.loads(kept) == model
    assert pickle.loads(kept).solve() == pickle.loads(pickle.dumps(solution)) == solution
    assert pickle.loads(kept).calibrated().solve().graph.edges == 4


def test_intervals_are_columns(model, command):
    bins = model.intervals(0.5, until=3)
    assert bins.to_dict() == command("intervals model.toml --step 0.5 --until 3")
    assert pd.DataFrame(bins).to_dict("records") == bins.to_dict()["bins"]
    assert list(pickle.loads(pickle.dumps(bins))["to"]) == list(bins["from"] + 0.5)


def test_a_plot_shows_itself_and_saves(model):
    figure = model.plot()
    assert "time since infection" in figure._repr_svg_()
    figure.save("plot.png")
    assert Path("plot.png").read_bytes().startswith(b"\x89PNG")


def test_every_setting_is_spelt_as_a_keyword_or_a_method_that_exists():
    functions = [
        eg.fit,
        eg.graph,
        eg.Model.critical,
        eg.rt,
        eg.Model.curve,
        eg.Model.infer,
        eg.Model.simulate,
        eg.Model.validate,
        eg.Model.to_file,
    ]
    keywords = {f"{name}=" for each in functions for name in inspect.signature(each).parameters}
    keywords |= {f"{name}=" for name in eg._model.Sampling.__annotations__}
    methods = {f"{name}()" for name in dir(eg.Model)}
    settings = [own.replace("True", "") for own in eg._description.run("settings")]
    assert "from_=" in settings
    assert set(settings) <= keywords | methods


def test_a_note_names_keywords_and_no_flags():
    with pytest.warns(eg.EpigrowthWarning, match="Choose another window with from_= and to="):
        fit = eg.fit(range(12), [3, 2, 5, 9, 8, 17, 25, 24, 50, 71, 98, 160])
    assert "--" not in repr(fit) + str(fit.to_dict())


def test_a_result_is_an_attribute_before_it_is_annotated():
    block = eg.Model(profile=eg.time_varying(eg.constant(1), total=2)).solve().homogeneous
    assert type(block)({"new_result": 3.0}).new_result == 3.0
    assert not hasattr(block, "new_result")


def test_an_observed_interval_keeps_its_mean_and_gives_the_naive_r0():
    profile = eg.generation_interval(eg.gamma(mean=5, sd=2))
    model = eg.Model(eg.poisson(mean=3), profile, calibrate={"growth_rate": 0.2})
    network = model.solve().network
    assert network.generation_time == pytest.approx(5)
    assert network.naive_r0 == pytest.approx((1 + 0.8 * 0.2) ** 6.25)
    later = model.calibrate(generation_time=4).set({"network.mean": 4})
    assert later.solve().network.generation_time == pytest.approx(4)
