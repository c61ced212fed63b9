"""What a simulation finds."""

from ._curve import Burden
from ._description import Description
from ._edges import Edges
from ._record import Answer, Columns, Note, PlottedResult, Record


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


class OutcomeSummary(Burden):
    """The means over runs of an outcome's total and peaks."""


class GroupSummary(Record):
    """The runs together, in one group."""

    final_size: Measured
    outcomes: dict[str, OutcomeSummary] | None


class EnsembleScenario(Record):
    """Some runs of one model."""

    name: str | None
    nodes: int
    initial: int | None
    seed: int
    runs: list[Run]
    summary: RunSummary
    groups: dict[str, GroupSummary] | None
    outcomes: dict[str, OutcomeSummary] | None
    time_unit: str
    notes: list[Note]


class Ensemble(PlottedResult, EnsembleScenario):
    """What `Model.simulate` finds, with a `log` and an `incidence` if they were asked for."""

    scenarios: dict[str, EnsembleScenario] | None
    log: Columns | None
    incidence: Columns | None


def ensemble(answer: Answer, description: Description) -> Ensemble:
    found = Ensemble(answer)
    if "incidence" in answer:
        found.incidence = Columns.of(answer["incidence"]).with_dates()
    if log := answer.get("log"):
        graph = description.to_dict().get("network", {}).get("file")
        if isinstance(graph, Edges):
            log["infector"]["levels"] = log["infectee"]["levels"] = graph.labels
        found.log = Columns.of(log)
    return found
