import numpy as np
import pandas as pd
import pytest

import epigrowth as eg

CASES = [3, 0, 9, 4, 7, 30, 11, 18, 80, 41, 66, 190, 75, 240, 410, 260]
DATES = pd.date_range("2020-03-02", periods=len(CASES))


def test_counts_give_the_fit_of_the_command_in_any_form(model, command):
    frame = pd.DataFrame({"date": DATES, "cases": CASES})
    frame.to_csv("counts.csv", index=False)
    expected = command("fit counts.csv --model model.toml --from 2020-03-03")
    for note in expected["notes"]:
        note["message"] = note["message"].replace("--draws", "draws=")
    forms = [
        (DATES, CASES),
        (DATES.date, np.array(CASES, float)),
        (DATES.to_numpy("datetime64[D]"), pd.array(CASES, dtype="Int64")),
        (DATES.tz_localize("Asia/Tokyo"), CASES),
        (DATES.to_period("D"), CASES),
        (DATES.strftime("%d %B %Y"), CASES),
        (frame.date, frame.cases),
        (frame,),
        (frame.set_index("date").cases,),
        ("counts.csv",),
    ]
    for form in forms:
        assert eg.fit(*form, model=model, from_=DATES[1]).to_dict() == expected
    found = eg.fit(DATES.repeat(CASES), counted="rows", model=model, from_="2020-03-03")
    assert found.to_dict() == expected
    assert (found.window.from_, found.homogeneous) == ("2020-03-03", None)
    assert "in the window" in found.plot().svg


def test_a_missing_count_is_not_zero():
    cases = [1, 2, 4, np.nan, 16, None, 64]
    assert eg.fit(range(7), cases, counted="new").doubling_time == pytest.approx(1)


def test_draws_widen_r0(model):
    alone = eg.fit(DATES, CASES, model=model).network.r0
    draws = {"profile.period.mean": np.linspace(0.5, 1.5, 20)}
    wide = eg.fit(DATES, CASES, model=model, draws=draws).network.r0
    assert wide.lower < alone.lower < alone.upper < wide.upper


def test_a_message_gives_the_keyword_for_its_flag():
    with pytest.raises(ValueError, match=r'may be cumulative; say which with counted="cumulative"'):
        eg.fit(DATES, np.cumsum(CASES))
    with pytest.raises(ValueError, match="time has 16, cases has 2"):
        eg.fit(DATES, [1, 2])


def test_each_place_gets_the_fit_of_the_command_or_its_error(command):
    places = {"Ely": CASES, "Wells": [0] * len(CASES), "Ripon": CASES[::-1]}
    wide = pd.DataFrame(places, DATES.rename("date"))
    frame = wide.melt(var_name="place", value_name="cases", ignore_index=False)
    frame.to_csv("counts.csv")
    found = eg.fit(frame, by="place", from_=DATES[0])
    assert found.to_dict() == command("fit counts.csv --by place --from 2020-03-02")
    ely, wells, ripon = found.series
    assert ely.growth_rate == eg.fit(DATES, CASES, from_=DATES[0]).growth_rate
    assert ripon.doubling_time == pytest.approx(-ely.doubling_time)
    assert wells.growth_rate is None and "no cases" in wells.error
    assert "Ripon" in found.plot().svg
    by_index = eg.fit(frame.set_index("place", append=True).cases, by="place", from_=DATES[0])
    assert by_index.to_dict() == found.to_dict()


def test_counts_may_be_summed_or_cover_the_time_since_the_last():
    daily = 3 * 2 ** np.arange(12)
    summed = eg.fit(range(12), daily, counted="new", from_=0, sum_over=np.int64(3))
    assert (summed.window.points, summed.doubling_time) == (4, pytest.approx(1))
    batches = [3, 0, 18, 24, 0, 0, 336, 384, None, 2304]
    assert eg.fit(range(10), batches, counted="since-last").doubling_time == pytest.approx(1)


def test_only_a_plain_fit_keeps_a_backlog():
    cases = np.round(200 * np.exp(0.1 * np.arange(21)))
    cases[17] *= 9
    corrected = eg.fit(range(21), cases, counted="new", from_=0)
    plain = eg.fit(range(21), cases, counted="new", plain=True)
    assert corrected.growth_rate.estimate == pytest.approx(0.1, rel=1e-3)
    assert plain.growth_rate.estimate > 0.12
    assert any("plain=True" in note.message for note in plain.notes)


def test_days_with_no_row_are_asked_about():
    days, cases = [0, 3, 4, 6, 7, 8, 9], [2, 1, 1, 3, 6, 5, 11]
    with pytest.raises(ValueError, match='gaps="zero"'):
        eg.fit(days, cases, from_=0)
    assert eg.fit(days, cases, from_=0, gaps="zero").window.points == 10
