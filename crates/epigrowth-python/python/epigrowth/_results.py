"""The names and types in each result. The manual says what each means."""

import datetime

from ._record import DrawSummary, Note, PlottedResult, Record, Result


class NetworkErrors(Record):
    """The standard errors of a sampled answer on the network."""

    mean_degree: float | None
    excess_degree: float | None
    transmissibility: float | None
    r0: float | None
    r_effective: float | None
    generation_time: float | None
    growth_rate: float | None
    doubling_time: float | None
    approximate_growth_rate: float | None
    apparent_r0: float | None
    naive_r0: float | None
    final_size: float | None
    outbreak_probability: float | None


class NetworkSolution(Record):
    """An epidemic on a network, where only the first contact along an edge infects."""

    mean_degree: float
    excess_degree: float
    transmissibility: float
    r0: float
    r_effective: float
    generation_time: float | None
    growth_rate: float | None
    doubling_time: float | None
    approximate_growth_rate: float | None
    apparent_r0: float | None
    naive_r0: float | None
    final_size: float | None
    outbreak_probability: float | None
    standard_error: NetworkErrors | None


class HomogeneousSolution(Record):
    """An epidemic with the same infectivity, groups and activity, if every contact is with a new person."""

    r0: float | None
    r_effective: float | None
    generation_time: float | None
    growth_rate: float | None
    doubling_time: float | None
    final_size: float | None
    outbreak_probability: float | None
    standard_error: "HomogeneousSolution | None"


class GroupSolution(Record):
    """One group's share of early infections, and how an outbreak starts and ends in it."""

    share: float | None
    final_size: float | None
    outbreak_probability: float | None
    standard_error: "GroupSolution | None"


class LayerSolution(Record):
    """One layer's share of early infections, and how far a case's infection goes in it."""

    share: float | None
    secondary_attack_rate: float | None
    household_r0: float | None
    standard_error: "LayerSolution | None"


class Calibration(Record):
    """The factors by which calibration scaled the profile."""

    infectivity_scale: float
    time_scale: float
    standard_error: "Calibration | None"


class Sampled(Record):
    """The sample that an answer was found from."""

    samples: int
    seed: int
    grid_error: float


class InterventionSolution(Record):
    """The epidemic under the model's intervention."""

    r0: float | None
    growth_rate: float | None
    doubling_time: float | None
    generation_time: float | None
    final_size: float | None
    outbreak_probability: float | None
    standard_error: "InterventionSolution | None"
    groups: dict[str, GroupSolution] | None
    layers: dict[str, LayerSolution] | None
    sampled: Sampled | None


class CriticalErrors(Record):
    """The standard error of a critical value that rests on a sample."""

    value: float


class Limit(Record):
    """A result, and the most that it may be."""

    result: str
    value: float


class Critical(Record):
    """The value of a key at which R0 is 1, or another result is at its `limit`.

    `float` of it is that value, or NaN if there is none.
    """

    key: str
    value: float | None
    date: datetime.date | None
    limit: Limit | None
    nearest_r0: float | None
    nearest: float | None
    standard_error: CriticalErrors | None
    notes: list[Note] | None

    def __float__(self) -> float:
        return float("nan") if self.value is None else self.value


class GraphStatistics(Record):
    """The statistics of a graph."""

    nodes: int
    edges: int
    self_loops: int
    duplicates: int
    mean_degree: float
    degree_variance: float
    excess_degree: float
    max_degree: int
    clustering: float | None
    assortativity: float | None
    components: int
    non_backtracking_eigenvalue: float | None
    matching_layers: str | None
    notes: list[Note]


class GraphSummary(PlottedResult, GraphStatistics):
    """A graph's statistics, with notes on whether the theory applies to it."""


class GraphSolution(GraphStatistics):
    """An epidemic on one graph, by its non-backtracking eigenvalue."""

    r0: float | None
    growth_rate: float | None


class SimulatedValues(Record):
    """One number for each result that is simulated on a graph."""

    growth_rate: float | None
    final_size: float | None
    outbreak_probability: float | None


class SimulatedEpidemics(SimulatedValues):
    """What some `runs` from one case each show. An outbreak has `outbreak_size` cases or more."""

    standard_error: SimulatedValues
    outbreak_size: int
    runs: int


class SimulatedSolution(SimulatedEpidemics):
    """Epidemics on the graph itself, where the theory does not hold on it."""

    seed: int
    intervention: SimulatedEpidemics | None


class SolutionScenario(Record):
    """The solution of one model."""

    name: str | None
    simulated: SimulatedSolution | None
    network: NetworkSolution | None
    homogeneous: HomogeneousSolution
    graph: GraphSolution | None
    groups: dict[str, GroupSolution] | None
    layers: dict[str, LayerSolution] | None
    calibration: Calibration | None
    intervention: InterventionSolution | None
    critical: Critical | None
    time_unit: str
    method: str
    sampled: Sampled | None
    notes: list[Note]


class SolutionQuantile(SolutionScenario):
    """The median or a bound of each number of a solution, over draws of its model."""

    scenarios: dict[str, SolutionScenario] | None


class Solution(Result, SolutionScenario):
    """What `Model.solve` finds. Where a value is None, a note says why."""

    scenarios: dict[str, SolutionScenario] | None
    median: SolutionQuantile | None
    lower: SolutionQuantile | None
    upper: SolutionQuantile | None
    draws: DrawSummary | None


class ColumnSummary(Record):
    """The mean, and the 2.5%, 50% and 97.5% quantiles. Keys of a grid are items beside them."""

    column: str
    mean: float | None
    lower: float | None
    median: float | None
    upper: float | None
    missing: int
    none_enough: float | None


class Summary(Result):
    """The summary of each of a sweep's columns."""

    rows: int
    columns: list[ColumnSummary]
    time_unit: str


class Check(Record):
    """One quantity, in the model and in the log."""

    name: str
    expected: float | None
    observed: float | None
    standard_error: float | None
    p_value: float
    passed: bool


class Report(PlottedResult):
    """What `Model.validate` finds: "consistent", "inconsistent" or "too-little-data"."""

    verdict: str
    checks: list[Check]
    layers: dict[str, list[Check]] | None
    groups: dict[str, list[Check]] | None
    runs: int
    infections: int
    early_infections: int
    false_alarm_rate: float
    time_unit: str


class Window(Record):
    """The counts that were fitted."""

    from_: str | float
    to: str | float
    points: int
    lowest_rate: float | None
    highest_rate: float | None


class GrowthRate(Record):
    """r, with its interval."""

    estimate: float
    standard_error: float
    lower: float
    upper: float


class Interval(Record):
    """A quantity of the model that grows as the counts do."""

    estimate: float | None
    lower: float | None
    upper: float | None


class NetworkFit(Record):
    """R0 on the network, and if it is ignored."""

    r0: Interval
    apparent_r0: Interval
    naive_r0: Interval


class HomogeneousFit(Record):
    """R0 under homogeneous mixing."""

    r0: Interval


class InterventionFit(Record):
    """R0 under the model's intervention."""

    r0: Interval


class CriticalFit(Record):
    """The value of a key at which R0 is 1, or another result is at its limit."""

    key: str
    value: Interval


class Fit(PlottedResult):
    """What `fit` finds."""

    window: Window
    family: str
    growth_rate: GrowthRate
    doubling_time: float | None
    overdispersion: float
    level: float
    network: NetworkFit | None
    homogeneous: HomogeneousFit | None
    intervention: InterventionFit | None
    critical: CriticalFit | None
    time_unit: str | None


class NamedFit(Record):
    """The fit for one place. If it has none, only `name` and `error` are set."""

    name: str
    error: str | None
    window: Window | None
    family: str | None
    growth_rate: GrowthRate | None
    doubling_time: float | None
    overdispersion: float | None
    level: float | None
    network: NetworkFit | None
    homogeneous: HomogeneousFit | None
    intervention: InterventionFit | None
    critical: CriticalFit | None
    time_unit: str | None
    notes: list[Note] | None


class Fits(PlottedResult):
    """What `fit` finds for each value of the column `by`, in the order of the table."""

    series: list[NamedFit]
