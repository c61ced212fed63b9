"""Has the runs of a simulation done here or by an executor, and joins their tables."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._description import Description, Effort
from ._edges import Edges
from ._executor import Executor, Workers, slices
from ._record import Answer, Columns, PlottedResult, Record

Tables = tuple[tuple[NDArray[Any], ...], tuple[NDArray[Any], ...]]
"""The columns of a log, and those of the incidence."""

Outcome = tuple[Answer, Sequence[Any], tuple[list[str], list[str]] | None]
"""The answer, the names of a graph's nodes, and those of any groups and layers."""


class Run(Record):
    """One epidemic."""

    run: int
    infections: int
    end_time: float
    took_off: bool
    stopped: bool
    self_loops: int
    duplicates: int


class Measured(Record):
    """A simulated value beside the theory's."""

    estimate: float | None
    standard_error: float | None
    exact: float | None


class Sizes(Record):
    """The cases in a run, with its seeds. `lower` and `upper` are the 2.5% and 97.5% quantiles."""

    mean: float
    min: int
    lower: int
    lower_quartile: int
    median: int
    upper_quartile: int
    upper: int
    max: int


class RunSummary(Record):
    """The runs together."""

    outbreaks: int
    outbreak_share: float
    growth_rate: Measured
    final_size: Measured
    outbreak_probability: Measured
    undecided: int
    outbreak_size: int
    size: Sizes


class GroupSummary(Record):
    """The runs together, in one group."""

    final_size: Measured


class Ensemble(PlottedResult):
    """What `Model.simulate` finds, with a `log` and an `incidence` if they were asked for."""

    name: str | None
    nodes: int
    initial: int
    seed: int
    runs: list[Run]
    summary: RunSummary
    groups: dict[str, GroupSummary] | None
    time_unit: str
    log: Columns | None
    incidence: Columns | None


@dataclass(frozen=True)
class Runs:
    nodes: int | None
    initial: int
    runs: int
    first_run: int
    until: float | None
    max_infections: int | None
    outbreak_size: int | None
    log: bool
    step: float | None


MAX_RUNS = 10**6


def simulate(
    description: Description, effort: Effort, runs: Runs, executor: Executor | None
) -> Ensemble:
    # The engine refuses a count that is out of range, which no part of it would be.
    if executor is None or not 0 < runs.runs <= MAX_RUNS:
        with description.engine() as engine:
            outcome, tables = _native.simulate(engine, effort, runs)
        return _ensemble(outcome, [tables], description, runs)
    each = (
        replace(runs, first_run=runs.first_run + part.start, runs=part.stop - part.start)
        for part in slices(runs.runs)
    )
    with Workers(executor) as workers:
        parts = workers.run(partial(_part, description, effort.on_a_worker(), own) for own in each)
    with description.engine() as engine:
        outcome = _native.merge_runs(engine, effort, runs, [tally for tally, _ in parts])
    return _ensemble(outcome, [tables for _, tables in parts], description, runs)


def _part(description: Description, effort: Effort, runs: Runs) -> tuple[bytes, Tables]:
    with description.engine() as engine:
        return _native.simulate_part(engine, effort, runs)


def _labels(description: Description) -> list[Any]:
    graph = description.to_dict().get("network", {}).get("file")
    return graph.labels if isinstance(graph, Edges) else []


def _ensemble(
    outcome: Outcome, parts: list[Tables], description: Description, runs: Runs
) -> Ensemble:
    answer, names, population = outcome

    def joined(table: int, *headers: str) -> Columns:
        pieces = zip(*(part[table] for part in parts), strict=True)
        return Columns(zip(headers, map(np.concatenate, pieces), strict=True))

    ensemble = Ensemble(answer)
    if runs.step is not None:
        ensemble.incidence = joined(1, "run", "time", "count")
    if runs.log:
        ensemble.log = log = joined(0, "run", "time", "infector", "infectee", "group", "layer")
        places = {header: log.pop(header) for header in ("group", "layer")}
        for (header, column), known in zip(places.items(), population or (), strict=False):
            log[header] = np.array([*known, None], dtype=object)[column]
        if labels := names or _labels(description):
            # A seed's infector is -1, which picks the last of these.
            are_numbers = all(type(label) is int and 0 <= label < 2**63 for label in labels)
            ids = np.array([*labels, -1]) if are_numbers else np.fromiter([*labels, None], object)
            log.update(infector=ids[log["infector"]], infectee=ids[log["infectee"]])
    return ensemble
