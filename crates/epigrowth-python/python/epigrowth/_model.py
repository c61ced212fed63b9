from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _posterior, _simulate, _sweep, _validate
from ._calendar import ByGroup, Time
from ._cells import dated, refuse_times, unmasked
from ._column import header
from ._curve import Curve
from ._description import Description, Sampling, flag, read_model
from ._executor import Executor
from ._figure import Figure, figure
from ._intervals import Intervals
from ._part import call, given
from ._reading import reading
from ._results import Critical, Report, Solution
from ._tables import Conditions, Table, conditions, drawing
from ._tree import located, restored

if TYPE_CHECKING:
    from typing_extensions import Unpack

Limit: TypeAlias = Mapping[str, Time] | str | None
"""One result and the most that it may be."""


class Model:
    """An infection, and the way that people mix: homogeneously, with no `network` or `layers`.

    The arguments are the tables of a model file. `network` may also be a graph in memory, as for
    `graph`, or a graph's `degree` or a Counter of degrees. `calibrate` scales the profile to what
    was observed, as {"doubling_time": 3}. `groups` is a list of `group`, a data frame or a file with
    a row for each, a `census`, or their sizes by name. `intervention` acts on the calibrated
    model, as {"strength": 0.6, "vaccination": {"coverage": 0.4}}. With a `time_step`, each contact's
    time since infection is rounded up to a multiple of it. Any other key of a model file is a
    keyword too.

    `population` and `start` put results in people and on dates. `schedule` is a list of `measure`,
    and `outcomes` a list of `outcome`. `immune` is a share, or shares by group. `initial` is as
    {"people": 10}, and `imports` as {"rate": 2, "until": 30}. `scenarios` are sets of overrides by
    their names, as {"earlier": {"schedule.lockdown.from": date(2020, 3, 17)}}.

    `priors` gives numbers and dates a distribution, as {"calibrate.r0": lognormal(mean=3, sd=1)}.
    Results then have intervals, and `infer` turns the priors into a posterior.

    A model never changes, and holds the data of any file that it names.
    """

    def __init__(
        self,
        network: Any = None,
        profile: Mapping[str, Any] | None = None,
        *,
        groups: Any = None,
        layers: Sequence[Mapping[str, Any]] | None = None,
        calibrate: Mapping[str, float] | None = None,
        intervention: Mapping[str, Any] | None = None,
        name: str | None = None,
        time_unit: str | None = None,
        time_step: float | None = None,
        population: float | None = None,
        start: Time | None = None,
        immune: ByGroup = None,
        initial: Mapping[str, float] | None = None,
        imports: Mapping[str, Time] | None = None,
        schedule: Sequence[Mapping[str, Any]] | None = None,
        outcomes: Sequence[Mapping[str, Any]] | None = None,
        priors: Mapping[str, Mapping[str, Any]] | None = None,
        scenarios: Mapping[str, Mapping[str, Any]] | None = None,
        **keys: Any,
    ) -> None:
        tree = given(
            name=name,
            time_unit=time_unit,
            time_step=time_step,
            population=population,
            start=start,
            immune=immune,
            groups=groups,
            network=network,
            layers=layers,
            profile=profile,
            calibrate=calibrate,
            intervention=intervention,
            initial=initial,
            imports=imports,
            schedule=schedule,
            outcomes=outcomes,
            priors=priors,
            scenarios=scenarios,
            **keys,
        )
        self._description = _checked(Description.of(tree))

    @classmethod
    def from_dict(cls, tree: Mapping[str, Any]) -> Model:
        """The model with the structure of a model file."""
        return cls._of(Description.of(tree))

    @classmethod
    def from_file(cls, path: str | os.PathLike[str]) -> Model:
        """The model in a TOML or JSON file."""
        tree = read_model(os.fspath(path))
        return cls.from_dict(located(tree, Path(path).parent))

    @classmethod
    def _of(cls, description: Description) -> Model:
        model = cls.__new__(cls)
        model._description = _checked(description)
        return model

    def to_dict(self) -> dict[str, Any]:
        """The model with the structure of a model file."""
        return self._description.to_dict()

    def to_file(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Saves it as a model file: TOML, or JSON if the name ends in .json.

        A file that was written or edited by hand is replaced only with `force`.
        """
        if names := self._description.in_memory():
            raise ValueError(
                f"a model file cannot hold {names[0]}, which is on no disk as the model has it; "
                "put the data in a file and name that, "
                "write a rate as an expression, or pickle the model"
            )
        self._description.run("write_model", file=os.fspath(path), force=flag("force", force))

    def set(self, overrides: Mapping[str, Any]) -> Model:
        """The model with these keys overridden, as {"network.mean": 8}.

        An override replaces its one alternative, and applies before calibration. To ask "what if",
        put "intervention." before the key.
        """
        return self._of(self._description.set(overrides))

    def calibrate(self, **targets: float) -> Model:
        """The model with these targets, such as `doubling_time=3` and `generation_time=5`."""
        return self.set({f"calibrate.{key}": value for key, value in targets.items()})

    def calibrated(self, **sampling: Unpack[Sampling]) -> Model:
        """The model with no targets, whose numbers are changed to meet them."""
        tree = self._description.run("calibrated", sampling)
        return self.from_dict(restored(tree, self._description.attachments, with_paths=False))

    def solve(
        self,
        *,
        critical: str | None = None,
        limit: Limit = None,
        draws: Table | None = None,
        draw_count: int | None = None,
        level: float | None = None,
        executor: Executor | None = None,
        **sampling: Unpack[Sampling],
    ) -> Solution:
        """The growth rate, R0 and generation time, on the network and under homogeneous mixing.

        A formula is sampled, as is any profile if `method` is "monte-carlo" or "thinning": for a
        number of `samples`, or to a relative `precision`, from a `seed`. `threads` and `executor`
        change no result. With a `critical` key, the solution also has its value at which R0 is 1,
        or another result is at its `limit`.

        With priors, or with `draws` of its keys, it also has each number's `median`, and its
        `lower` and `upper` bounds at a `level`. `draw_count` is how many draws to use, or 0.
        """
        request: dict[str, Any] = {"critical": critical, "limit": limit_text(limit)}
        request |= {"drawing": drawing(draws, draw_count, level), "figure": False}
        return Solution(self._description.run("solve", sampling, executor, **request))

    def critical(self, key: str, *, limit: Limit = None, **sampling: Unpack[Sampling]) -> Critical:
        """The `value` of a key, such as "intervention.vaccination.coverage", at which R0 is 1.

        With a `limit`, such as {"outcomes.deaths.total": 20_000}, it holds that result there instead,
        and a key that is a time also has its `date`. Where no value is enough it is None, and
        `nearest_r0` or `nearest` is the nearest that the result comes. This is at the model's own
        values; for an interval, use `solve`.
        """
        solution = self.solve(critical=key, limit=limit, draw_count=0, **sampling)
        return Critical({**solution["critical"].to_dict(), "notes": solution.to_dict()["notes"]})

    def plot(
        self,
        *,
        title: str | None = None,
        x_label: str | None = None,
        y_label: str | None = None,
        **sampling: Unpack[Sampling],
    ) -> Figure:
        """The intervals and the growth, on the network and under homogeneous mixing."""
        return figure(self._description.run("solve", sampling)["figure"], title, x_label, y_label)

    def sweep(
        self,
        draws: Table | None = None,
        *,
        vary: Mapping[str, Any] | None = None,
        only: str | Sequence[str] = (),
        critical: str | None = None,
        limit: Limit = None,
        initial_share: float | None = None,
        until: Time | None = None,
        executor: Executor | None = None,
        **sampling: Unpack[Sampling],
    ) -> _sweep.Sweep:
        """Solves each row of `draws`, at every combination of the values in `vary`.

        Both map keys such as "network.mean" to arrays, and `draws` may be a data frame or the path
        of a file. `only` names the results to compute, such as "network.r0". A row that fails does
        not stop the others. With a `critical` key, "critical.value" is where R0 is 1 in each row,
        or another result is at its `limit`. Results such as "peak.time", "final_size" and
        "outcomes.NAME.total" are those of a `curve` from the `initial_share`, and `until` ends it
        if imports never do. After "baseline." they are without the intervention and the schedule.
        """
        names = [only] if isinstance(only, str) else list(only)
        request: dict[str, Any] = {"only": names, "critical": critical, "limit": limit_text(limit)}
        request |= {"initial_share": initial_share, "until": until}
        return _sweep.sweep(self._description, draws, vary or {}, sampling, executor, **request)

    def r0_from_growth_rate(
        self, growth_rate: ArrayLike, **sampling: Unpack[Sampling]
    ) -> NDArray[np.float64]:
        """R0 at each growth rate, on the network if there is one. It is NaN where none fits."""
        return self._convert("growth_rate", growth_rate, "r0", sampling)

    def growth_rate_from_r0(
        self, r0: ArrayLike, **sampling: Unpack[Sampling]
    ) -> NDArray[np.float64]:
        """The growth rate at each R0, on the network if there is one. It is NaN where none fits."""
        return self._convert("r0", r0, "growth_rate", sampling)

    def _convert(
        self, known: str, values: ArrayLike, wanted: str, sampling: Sampling
    ) -> NDArray[np.float64]:
        array = unmasked(values)
        refuse_times(array)
        array = array.astype(np.float64)
        if array.size == 0:
            return array
        tree = self.to_dict()
        block = "network" if "network" in tree or tree.get("layers") else "homogeneous"
        result = f"{block}.{wanted}"
        rows = self.sweep({f"calibrate.{known}": array.ravel()}, only=result, **sampling)
        return rows[result].reshape(array.shape)[()]

    def curve(
        self,
        initial_share: float | None = None,
        *,
        step: float | None = None,
        until: Time | None = None,
        draws: Table | None = None,
        draw_count: int | None = None,
        level: float | None = None,
        executor: Executor | None = None,
        **sampling: Unpack[Sampling],
    ) -> Curve:
        """The whole epidemic in a large population, under any intervention and schedule.

        An `initial_share` of everyone is infected at time 0: by default the model's own first
        cases, or else 1e-4. `step` and `until` set the times of its rows. They change no result,
        unless imports never end. `draws`, `draw_count` and `level` are as for `solve`, and the
        draws may be a `Posterior`.
        """
        request: dict[str, Any] = {"initial_share": initial_share, "step": step, "until": until}
        request["drawing"] = drawing(draws, draw_count, level)
        return Curve(self._description.run("curve", sampling, executor, **request))

    def infer(
        self,
        *counts: Table,
        observe: _posterior.Observe = None,
        from_: Any = None,
        to: Any = None,
        ahead: int | None = None,
        family: str | None = None,
        by: str | int | None = None,
        ending: bool = False,
        plain: bool = False,
        draw_count: int | None = None,
        level: float | None = None,
        counted: str | None = None,
        gaps: str | None = None,
        time: str | int | None = None,
        where: Conditions = None,
        date_order: str | None = None,
        column_unit: str | None = None,
        executor: Executor | None = None,
        **sampling: Unpack[Sampling],
    ) -> _posterior.Posterior:
        """Turns the model's priors into a posterior, given data frames or files of `counts`.

        Columns are matched to outcomes by name, or by `observe`, as {"deaths": "died",
        "admissions.occupancy": "beds"}. A name may go on with a group, and with "cumulative". `by`
        is the column that names the group of each row. Tables are read as for `fit`, and with
        `ending`, a weekly count is for the days up to its date.

        By default, misses may run together in time; the `family` "negative-binomial" or "poisson"
        takes them as independent. `ahead` forecasts so many steps. Where the posterior cannot be
        vouched for, this raises `OutOfReachError`.
        """
        answer = self._description.run(
            "infer",
            sampling,
            executor,
            counts=_posterior.tables(counts),
            observe=_posterior.assignments(observe),
            **reading((from_, to), where, counted, date_order, column_unit, by=by, time=time),
            gaps=gaps,
            family=family,
            ahead=ahead,
            plain=flag("plain", plain),
            ending=flag("ending", ending),
            draw_count=draw_count,
            level=level,
        )
        return _posterior.Posterior(answer)

    def intervals(
        self,
        step: float,
        until: float | None = None,
        *,
        draws: Table | None = None,
        draw_count: int | None = None,
        level: float | None = None,
        executor: Executor | None = None,
        **sampling: Unpack[Sampling],
    ) -> Intervals:
        """The distributions of the contact and generation intervals, in bins of width `step`."""
        request = {"step": step, "until": until, "drawing": drawing(draws, draw_count, level)}
        return Intervals(self._description.run("intervals", sampling, executor, **request))

    def simulate(
        self,
        nodes: float | None = None,
        *,
        initial: int | None = None,
        runs: int | None = None,
        first_run: int | None = None,
        until: Time | None = None,
        max_infections: float | None = None,
        outbreak_size: float | None = None,
        log: bool = False,
        step: float | None = None,
        draws: Table | None = None,
        draw_count: int | None = None,
        executor: Executor | None = None,
        **sampling: Unpack[Sampling],
    ) -> _simulate.Ensemble:
        """Exact epidemics from `initial` seeds. Each run depends only on its number and the `seed`.

        By default there is one run, with the number 0, among the model's `population`, from its
        first cases or else from one seed.
        With `log`, the result has each infection, and a seed's infector is -1 (None among names).
        With `step`, it has the `incidence` in steps of that length. A run counts as an outbreak
        from `outbreak_size` cases, or by default from a size that the model's own outbreaks give.
        With priors or `draws`, each run takes the next draw.
        """
        answer = self._description.run(
            "simulate",
            sampling,
            executor,
            nodes=nodes,
            initial=initial,
            runs=runs,
            first_run=first_run,
            until=until,
            max_infections=max_infections,
            outbreak_size=outbreak_size,
            log=flag("log", log),
            step=step,
            drawing=drawing(draws, draw_count),
        )
        return _simulate.ensemble(answer, self._description)

    def validate(
        self,
        log: Any,
        nodes: float | None = None,
        *,
        false_alarm_rate: float | None = None,
        time: str | int | None = None,
        run: str | int | None = None,
        infector: str | int | None = None,
        infectee: str | int | None = None,
        group: str | int | None = None,
        layer: str | int | None = None,
        where: Conditions = None,
        **sampling: Unpack[Sampling],
    ) -> Report:
        """Holds any simulator's log against the exact early phase, and gives a `verdict`.

        `log` is a list of (time, infector, infectee), as EoN's transmissions are, or a data frame
        or a file, whose columns can be named. A list of such logs is several runs. A sound log
        fails at the `false_alarm_rate`, which is 0.01 by default.
        """
        columns = {"time": time, "run": run, "infector": infector, "infectee": infectee}
        columns |= {"group": group, "layer": layer}
        answer = self._description.run(
            "validate",
            sampling,
            logs=_validate.documents(log),
            nodes=nodes,
            false_alarm_rate=false_alarm_rate,
            where=conditions(where),
            columns={role: header(column) for role, column in columns.items()},
        )
        return Report(answer)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self._contents() == other._contents()

    def _contents(self) -> dict[str, Any]:
        return self._description.to_dict(with_paths=False)

    def __repr__(self) -> str:
        lines = "".join(f"    {key}={call(value)},\n" for key, value in self.to_dict().items())
        return f"Model(\n{lines})"


def limit_text(limit: Limit) -> str | None:
    if isinstance(limit, Mapping) and len(limit) != 1:
        raise ValueError('a limit is for one result, as in {"outcomes.deaths.total": 20_000}')
    if isinstance(limit, Mapping):
        [(result, value)] = limit.items()
        return f"{result}={dated(value)}"
    return limit


def _checked(description: Description) -> Description:
    description.run("check")
    return description
