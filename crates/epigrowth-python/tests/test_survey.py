"""Degrees, and their frequencies, in the forms that Python has them."""

from collections import Counter

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import epigrowth as eg

GRAPH = nx.barabasi_albert_graph(200, 2, seed=1)
DEGREES = np.array([degree for _, degree in GRAPH.degree])
PEOPLE = pd.DataFrame({"id": range(500, 700), "degree": DEGREES, "share": 0.5})
CONTACTS = pd.DataFrame({"part_id": PEOPLE.id.repeat(DEGREES).to_numpy(), "place": "home"})
FREQUENCIES = PEOPLE.groupby("degree").size()
PROFILE = eg.time_varying(eg.constant(1), total=np.log(2))
"""Half of the edges transmit."""

NETWORKS = {
    "sizes of groups": eg.survey(FREQUENCIES),
    "sizes in a frame": eg.survey(FREQUENCIES.to_frame("n")),
    "sizes by name": eg.survey(FREQUENCIES.to_frame("n"), column="degree", weight_column="n"),
    "weights by name": eg.survey(FREQUENCIES.rename("n"), weight_column="n"),
    "sums of weights": eg.survey(PEOPLE.groupby("degree").share.sum()),
    "value_counts": eg.survey(PEOPLE.degree.value_counts()),
    "a Counter": eg.survey(Counter(DEGREES)),
    "a bare Counter": Counter(DEGREES),
    "a Counter of names": eg.survey(Counter(f"p{person}" for person in CONTACTS.part_id)),
    "a view": eg.survey(GRAPH.degree),
    "a bare view": GRAPH.degree,
    "a view as a series": eg.survey(pd.Series(dict(GRAPH.degree))),
    "a view from 1": eg.survey(pd.Series(DEGREES, range(1, 201))),
    "igraph's degrees": eg.survey(igraph.Graph.from_networkx(GRAPH).degree()),
    "a sorted column": eg.survey(PEOPLE.degree.sort_values()),
    "a column by id": eg.survey(PEOPLE.set_index("id").degree),
    "a frame by id": eg.survey(PEOPLE.set_index("id")[["degree"]]),
    "weights by id": eg.survey(PEOPLE.set_index("id"), weight_column="share"),
    "joined columns": eg.survey(pd.concat([PEOPLE.degree[:99], PEOPLE.degree[99:]], keys=[1, 2])),
    "rows of each person": eg.survey(CONTACTS.groupby("part_id").size()),
    "rows of each agent": eg.survey(CONTACTS.part_id.rename("agent").value_counts()),
    "Polars": eg.survey(pl.Series(DEGREES)),
    "an Arrow table": eg.survey(pa.table(PEOPLE), column="degree"),
    "an Arrow column": eg.survey(pa.table(PEOPLE)["degree"]),
    "records": eg.survey(PEOPLE.to_records(index=False), column="degree"),
    "a diary": eg.survey(CONTACTS, column="part_id", count_rows=True),
    "a diary by id": eg.survey(CONTACTS.set_index("part_id"), column="part_id", count_rows=True),
    "a diary's people": eg.survey(CONTACTS.part_id, count_rows=True),
}


@pytest.mark.parametrize("form", NETWORKS)
def test_each_form_gives_the_r0_of_the_degrees(form):
    network = eg.Model(NETWORKS[form], PROFILE).solve().network
    excess = np.mean(DEGREES * (DEGREES - 1)) / DEGREES.mean()
    assert network.r0 == pytest.approx(excess / 2)
    assert network.mean_degree == pytest.approx(DEGREES.mean())


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (FREQUENCIES.rename_axis("answer"), "degrees or their frequencies"),
        (pd.Series(Counter(DEGREES)), "degrees or their frequencies"),
        (dict(Counter(DEGREES)), "degrees or their frequencies"),
        (PEOPLE.groupby(["share", "degree"]).size(), "degrees or their frequencies"),
        (PEOPLE.groupby("degree").count(), "say which column"),
        (pl.from_pandas(PEOPLE.degree).value_counts(), "say which column"),
        ({"degree": Counter(DEGREES)}, "Counter is no column"),
        (np.unique(DEGREES, return_counts=True), "whole number"),
        (list(GRAPH.degree), "whole number"),
        (GRAPH, "give it to graph"),
    ],
)
def test_what_could_be_misread_is_refused(source, message):
    with pytest.raises(ValueError, match=message):
        eg.Model(eg.survey(source), PROFILE)


def test_frequencies_replace_the_survey_of_a_model():
    model = eg.Model(eg.survey([3, 3]), PROFILE)
    changed = model.set({"network": eg.survey(FREQUENCIES)})
    assert changed.solve().network.mean_degree == pytest.approx(DEGREES.mean())
    with pytest.raises(ValueError, match="set the whole of network"):
        model.set({"network.file": FREQUENCIES})
