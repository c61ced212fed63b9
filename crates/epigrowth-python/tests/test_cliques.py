import pickle
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import tomllib

import epigrowth as eg

SIZES = [1, 2, 3, 4, 5, 6]
WEIGHTS = [29, 35, 16, 14, 4, 2]
SIR = eg.sir(rate=0.1, period=eg.exponential(mean=4))


def with_street(home, profile=SIR, **keys):
    return eg.Model(layers=[home, eg.casual("street", contacts=3)], profile=profile, **keys)


def test_sizes_in_any_form_give_one_answer():
    census = pd.DataFrame({"households": WEIGHTS, "size": SIZES})
    counted = census["size"].repeat(WEIGHTS).value_counts()
    forms = [
        {"sizes": SIZES, "weights": WEIGHTS},
        {"sizes": census["size"], "weights": census["households"]},
        {"sizes": dict(zip(SIZES, WEIGHTS, strict=True))},
        {"sizes": counted},
        {"sizes": SIZES, "weights": counted},
        {"file": census},
    ]
    for form in forms:
        solution = with_street(eg.households("home", strength=2, **form)).solve()
        assert solution.network.growth_rate == pytest.approx(0.2663612059875, rel=1e-10)
        assert solution.layers["home"].household_r0 == pytest.approx(2.614107351066, rel=1e-10)
        assert solution.network.generation_time is None


def test_a_frame_of_compositions_is_its_rows():
    rows = [{"adult": 2, "child": 0, "weight": 5}, {"adult": 2, "child": 2, "weight": 3}]
    groups = [eg.group("child", susceptibility=0.5), eg.group("adult")]
    listed, framed = (
        with_street(eg.households("home", compositions=form), groups=groups).solve()
        for form in (rows, pd.DataFrame(rows))
    )
    assert listed.groups == framed.groups
    assert listed.groups["child"].final_size < listed.groups["adult"].final_size


def test_a_calibrated_model_with_draws_survives_a_pickle_and_a_sweep():
    home = eg.households("home", sizes=SIZES, weights=WEIGHTS, secondary_attack_rate=0.25)
    profile = eg.time_varying(timing=eg.weibull(shape=2.826, scale=5.665))
    model = with_street(home, profile, calibrate={"doubling_time": 5})
    network = pickle.loads(pickle.dumps(model)).solve().network
    assert 0 < network.standard_error.r0 < 1e-4
    assert network.r0 == pytest.approx(1.93760173125, abs=2e-4)
    rows = model.sweep({"layers.home.secondary_attack_rate": [0.1, 0.25]}, only=["network.r0"])
    assert rows["network.r0"][1] == network.r0


def test_the_layers_that_match_a_graph_make_a_model():
    graph = nx.powerlaw_cluster_graph(2000, 4, 0.8, seed=1)
    summary = eg.graph(graph).summary()
    layers = tomllib.loads(summary.matching_layers)["layers"]
    solution = eg.Model(layers=layers, profile=SIR).solve()
    assert solution.network.mean_degree == pytest.approx(summary.mean_degree, rel=1e-4)
    assert solution.network.excess_degree < summary.excess_degree
    assert eg.cliques("cliques", size=5, memberships=layers[1]["memberships"]) == layers[1]


def r0(home, **keys):
    return with_street(home, **keys).solve().network.r0


HOMES = np.repeat(SIZES, WEIGHTS)
PEOPLE = pd.DataFrame({"home": np.repeat(np.arange(1, 101), HOMES)})


@pytest.mark.parametrize("name", ["hh_id", "household", "HHID", "SERIALNO"])
def test_sizes_by_household_are_no_weights(name):
    people = PEOPLE.rename(columns={"home": name})
    expected = r0(eg.households("home", sizes=SIZES, weights=WEIGHTS))
    for sizes in (people.groupby(name).size(), people[name].value_counts(), pd.Series(HOMES)):
        assert r0(eg.households("home", sizes=sizes)) == pytest.approx(expected)
    with pytest.raises(ValueError, match="could be ids"):
        r0(eg.households("home", sizes=Counter(people[name])))


def test_weights_go_by_their_labels():
    expected = r0(eg.households("home", sizes=SIZES, weights=WEIGHTS))
    turned = pd.Series(WEIGHTS, SIZES).iloc[::-1]
    for weights in (
        turned,
        turned.to_dict(),
        turned.rename(str),
        turned.rename("{} people".format),
    ):
        for sizes in (SIZES, pd.Series(SIZES)):
            assert r0(eg.households("home", sizes=sizes, weights=weights)) == expected
        even = with_street(eg.households("home", sizes=SIZES, weights=[1] * 6))
        assert even.set({"layers.home.weights": weights}).solve().network.r0 == expected


def test_a_table_of_households_is_read_by_its_keys():
    expected = r0(eg.households("home", sizes=SIZES, weights=WEIGHTS))
    census = pd.DataFrame({"size": SIZES, "n": np.multiply(SIZES, WEIGHTS), "town": "Ely"})
    census = pd.concat([census, census.assign(n=60, town="Rye")])
    by_size = eg.households("home", file=census, where={"town": "Ely"}, counts="people")
    by_person = eg.households("home", file=PEOPLE.set_axis(["flat"], axis=1), household="flat")
    assert [r0(by_size), r0(by_person)] == pytest.approx([expected] * 2)


def test_who_lives_with_whom_comes_from_people_or_from_a_matrix():
    groups = [eg.group("child", 1, susceptibility=0.5), eg.group("adult", 1)]
    expected = r0(
        eg.households("home", compositions=[{"adult": 1, "child": 1, "weight": 1}]), groups=groups
    )
    people = pd.DataFrame({"hh_id": [1, 1, 2, 2], "group": ["adult", "child"] * 2})
    assert r0(eg.households("home", compositions=people), groups=groups) == pytest.approx(expected)
    drawn = eg.households("home", sizes=[2], weights=[1], contacts=np.array([[0, 1], [1, 0]]))
    assert r0(drawn, groups=groups) == pytest.approx(expected, rel=1e-3)
