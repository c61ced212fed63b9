import pickle

import igraph
import networkx as nx
import pytest
from pytest import approx
from scipy.io import mmwrite

import epigrowth as eg

SIR = eg.sir(eg.gamma(mean=4, sd=2), rate=0.02)


def growth_rate(source, **keys):
    model = eg.Model(network=eg.graph(source, **keys), profile=SIR)
    return pickle.loads(pickle.dumps(model)).solve().network.growth_rate


def test_an_attribute_a_column_a_matrix_and_rows_give_the_same_weights():
    graph = nx.les_miserables_graph()
    rate = growth_rate(graph, weight_column="weight")
    rows = [(a, b) for a, b, weight in graph.edges(data="weight") for _ in range(weight)]
    others = [
        growth_rate(nx.to_pandas_edgelist(graph), weight_column="weight"),
        growth_rate(nx.to_scipy_sparse_array(graph), weight_column="weight"),
        growth_rate(nx.MultiGraph(rows), count_rows=True),
    ]
    assert others == pytest.approx([rate] * 3, rel=1e-9)
    assert rate > 2 * abs(growth_rate(graph))


def test_an_edge_with_no_weight_is_named():
    graph = nx.Graph([("Ann", "Bo", {"hours": 2}), ("Bo", "Cy", {})])
    with pytest.raises(ValueError, match="'hours' of the edge from 'Bo' to 'Cy' is None"):
        eg.graph(graph, weight_column="hours")


def test_one_partner_at_a_time_sustains_an_epidemic():
    layer = eg.edges("partners", degrees=eg.regular(1), turnover=0.04)
    model = eg.Model(layers=[layer], profile=eg.sir(eg.exponential(mean=100), rate=0.1))
    assert model.solve().network.r0 == pytest.approx(8 / 3, rel=1e-12)


def complete(**weights):
    graph = nx.complete_graph(5)
    for name, weight in weights.items():
        nx.set_edge_attributes(graph, weight, name)
    return graph


def on(source, **keys):
    """On five people who all meet, R0 is 3 w / (w + 1) at the weight w."""
    return eg.Model(eg.graph(source, **keys), eg.sir(eg.exponential(mean=1), rate=1))


@pytest.mark.parametrize("convert", [nx.Graph, igraph.Graph.from_networkx])
def test_another_attribute_may_be_set_or_swept(convert):
    graph = convert(complete(hours=2, visits=3))
    for model in (on(graph), on(graph, weight_column="hours")):
        assert model.set({"network.weight_column": "visits"}).solve().network.r0 == approx(2.25)
        rows = model.sweep(vary={"network.weight_column": ["hours", "visits"]}, only="network.r0")
        assert rows["network.r0"] == approx([2, 2.25])
        with pytest.raises(ValueError, match="days"):
            model.set({"network.weight_column": "days"})


def test_a_pair_in_both_orders_counts_once():
    graph = complete(weight=2.0)
    rounded = nx.to_scipy_sparse_array(graph)
    rounded[0, 1], rounded[1, 0] = 1.999, 2.001
    mmwrite("general.mtx", nx.to_scipy_sparse_array(graph), symmetry="general")
    nx.write_edgelist(graph, "edges.txt")
    nx.write_edgelist(graph.to_directed(), "arcs.csv", delimiter=",")
    graph.edges[0, 1]["weight"] = 2
    nx.write_graphml(graph, "two_keys.graphml")
    sources = [
        *(graph.to_directed(), nx.to_pandas_edgelist(graph.to_directed()), rounded),
        igraph.Graph.Weighted_Adjacency(nx.to_numpy_array(graph)),
        *("general.mtx", "edges.txt", "arcs.csv", "two_keys.graphml"),
    ]
    for source in sources:
        assert on(source, weight_column="weight").solve().network.r0 == approx(2), source
