import networkx as nx
import numpy as np
import pytest

import epigrowth as eg


def test_a_graph_has_the_statistics_that_networkx_finds_in_any_form():
    graph = nx.powerlaw_cluster_graph(300, 3, 0.4, seed=1)
    nx.write_edgelist(graph, "edges.txt", data=False)
    edges = np.array(graph.edges)
    forms = [
        graph,
        edges,
        edges * 1.0,
        [(f"#{a}", f"#{b}") for a, b in edges],
        nx.to_pandas_edgelist(graph),
        "edges.txt",
    ]
    for form in forms:
        summary = eg.graph(form).summary()
        assert (summary.nodes, summary.edges) == (300, len(edges))
        assert summary.clustering == pytest.approx(nx.transitivity(graph))
        assert summary.assortativity == pytest.approx(nx.degree_assortativity_coefficient(graph))
    assert "degree" in summary.plot().svg


def test_lone_nodes_count_and_what_is_ignored_is_noted():
    graph = nx.MultiDiGraph([(0, 1), (1, 0), (1, 1)])
    graph.add_edge(1, "x", weight=3)
    graph.add_node((7, 7))
    summary = eg.graph(graph).summary()
    assert (summary.nodes, summary.edges, summary.self_loops, summary.duplicates) == (4, 2, 1, 1)
    assert {"directed", "weighted"} <= {note.code for note in summary.notes}


@pytest.mark.parametrize(
    "names", [lambda node: f"n{node}", lambda node: 10 * node, lambda node: (node, 1)]
)
def test_a_log_has_the_nodes_of_the_graph(names):
    graph = nx.relabel_nodes(nx.random_regular_graph(4, 50, seed=1), names)
    sources = [graph, nx.to_pandas_edgelist(graph)]
    for network in sources[: 1 if isinstance(names(0), tuple) else 2]:
        log = eg.Model(network, eg.sir(eg.constant(1), rate=5)).simulate(log=True).log
        pairs = list(zip(log["infector"], log["infectee"], strict=True))
        assert pairs[0][0] in (-1, None) and len(pairs) > 40
        assert all(graph.has_edge(*pair) for pair in pairs[1:])


def test_solve_simulates_on_a_graph_that_fails_the_theory():
    graph = nx.disjoint_union(nx.complete_graph(50), nx.empty_graph(150))
    profile = eg.time_varying(eg.gamma(mean=5, sd=2), total=30)
    simulated = eg.Model(graph, profile).solve().simulated
    assert simulated.final_size == 0.25
    error = simulated.standard_error.outbreak_probability
    assert abs(simulated.outbreak_probability - 0.25) < 4 * error < 0.04
