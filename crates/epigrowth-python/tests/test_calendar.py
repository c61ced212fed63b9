import datetime as dt
import pickle

import numpy as np
import pandas as pd
import pytest

import epigrowth as eg

BEDS = "outcomes.admissions.peak_occupancy.people"
DAY = dt.date(2020, 2, 25)


def town(**changes):
    admissions = eg.outcome(
        "admissions", probability=0.03, delay=eg.gamma(mean=9, sd=4), stay=eg.exponential(mean=8)
    )
    keys = {
        "profile": eg.sir(eg.gamma(mean=5, sd=2), rate=0.4),
        "population": 1e6,
        "start": dt.date(2020, 2, 1),
        "schedule": [eg.measure("lockdown", start=DAY, strength=0.3)],
        "outcomes": [admissions],
    }
    return eg.Model(**keys | changes)


def test_a_curve_is_that_of_the_command(command):
    model = town(scenarios={"earlier": {"schedule.lockdown.from": dt.date(2020, 2, 18)}})
    model.to_file("town.toml")
    curve = model.curve(until=dt.date(2020, 4, 1))
    assert curve.to_dict() == command("curve town.toml --until 2020-04-01")
    assert pickle.loads(pickle.dumps(eg.Model.from_file("town.toml"))).curve() == model.curve()
    assert curve.scenarios["earlier"].final_size < curve.final_size < curve.baseline.final_size


def test_results_have_dates():
    curve = town(scenarios={"none": {"schedule.lockdown.active": False}}).curve()
    fullest = curve.outcomes["admissions"].peak_occupancy
    assert fullest.date == curve.start + dt.timedelta(days=int(fullest.time))
    frame = curve.to_frame().set_index("date")
    beds = frame["outcomes.admissions.occupancy"]
    assert abs(beds.idxmax().date() - fullest.date).days <= 1
    assert beds.max() == pytest.approx(fullest.people, rel=0.01)
    assert np.allclose(frame["scenarios.none.cumulative"], frame["baseline.cumulative"])
    assert curve.plot(log_scale=True).svg != curve.plot().svg


@pytest.mark.parametrize(
    "day",
    [
        24,
        "2020-02-25",
        np.datetime64("2020-02-25"),
        np.datetime64("2020-02-25T00:00:00.000000000"),
        pd.Timestamp("2020-02-25", tz="Asia/Tokyo"),
    ],
)
def test_a_day_may_be_of_any_type(day):
    expected = town().curve().final_size
    measure = eg.measure("lockdown", start=day, strength=0.3)
    assert town(schedule=[measure]).curve().final_size == expected
    assert town().set({"schedule.lockdown.from": day}).curve().final_size == expected


@pytest.mark.parametrize(
    "evening",
    [
        pd.Timestamp("2020-02-25 18:00"),
        pd.Timestamp("2020-02-25 18:00", tz="Asia/Tokyo"),
        np.datetime64("2020-02-25T18:00:00.000000000"),
    ],
)
def test_a_time_of_day_is_a_part_of_its_day(evening):
    found, expected = (town().set({"schedule.lockdown.from": own}) for own in (evening, 24.75))
    assert found.curve().final_size == pytest.approx(expected.curve().final_size)


def test_a_date_for_a_number_is_refused():
    with pytest.raises(ValueError, match="cannot stand for a number"):
        town().set({"profile.rate": DAY})


def test_strengths_may_be_a_series_or_a_frame():
    series = pd.Series([1, 0.3], pd.to_datetime(["2020-02-01", "2020-02-25"]), name="mobility")
    for strength in [series, series.to_frame(), series.rename_axis("date").reset_index()]:
        curve = town(schedule=[eg.measure("mobility", strength=strength)]).curve()
        assert curve.final_size == pytest.approx(town().curve().final_size, rel=1e-9)


def test_shares_by_group_may_be_a_series_or_a_frame():
    def r(immune):
        model = town(groups={"0-19": 1, "20+": 3}, immune=immune)
        return model.solve().homogeneous.r_effective

    series = pd.Series({"0-19": 0.2, "20+": 0.6})
    for immune in [dict(series), series, series.rename_axis("age").reset_index(name="immune")]:
        assert r(immune) == pytest.approx(2 * (0.25 * 0.8 + 0.75 * 0.4))


def test_a_sweep_over_dates_crosses_the_limit_at_the_critical_one():
    critical = town().critical("schedule.lockdown.from", limit={BEDS: 1000})
    days = pd.date_range(critical.date, periods=2)
    for dates in [days, [day.date() for day in days]]:
        rows = town().sweep(vary={"schedule.lockdown.from": dates}, only=BEDS)
        assert rows[BEDS][0] < 1000 < rows[BEDS][1]
        assert "<svg" in rows.plot().svg
    drawn = town().sweep(pd.DataFrame({"schedule.lockdown.from": days}), only=BEDS)
    assert list(drawn[BEDS]) == list(rows[BEDS])


def test_a_simulation_has_dates_outcomes_and_scenarios():
    model = town(population=2e4, initial={"people": 40}, scenarios={"all": {"immune": 0.9}})
    runs = model.simulate(runs=2, step=1, until=dt.date(2020, 12, 1))
    assert runs.incidence["date"][24] == np.datetime64(DAY)
    admitted = runs.incidence["outcomes.admissions.count"]
    assert admitted.sum() == 2 * runs.outcomes["admissions"].total
    assert runs.scenarios["all"].summary.size.max < runs.summary.size.min
