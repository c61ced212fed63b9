import pickle

import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr

import epigrowth as eg

NAMES = ["child", "adult", "old"]
SIZES = [20, 60, 20]
CONTACTS = np.array([[7.9, 5.1, 0.6], [1.9, 8.2, 1.1], [0.5, 3.4, 2.0]])
FRAME = pd.DataFrame(CONTACTS, index=NAMES, columns=NAMES)
GROUPS = [eg.group(name, size) for name, size in zip(NAMES, SIZES, strict=True)]
PROFILE = eg.sir(eg.exponential(mean=4), rate=0.05)


def model(groups=GROUPS, contacts=CONTACTS):
    return eg.Model(groups=groups, layers=[eg.casual("all", contacts=contacts)], profile=PROFILE)


def test_r0_and_shares_are_those_of_the_next_generation_matrix():
    totals = np.array(SIZES)[:, None] * CONTACTS
    values, vectors = np.linalg.eig((0.2 * (totals + totals.T) / 2 / np.array(SIZES)[:, None]).T)
    shares = vectors[:, values.argmax()] / vectors[:, values.argmax()].sum()
    solution = model().solve()
    assert solution.network.r0 == pytest.approx(values.max(), rel=1e-12)
    assert [solution.groups[name].share for name in NAMES] == pytest.approx(shares, rel=1e-9)
    assert solution.layers["all"].share == pytest.approx(1)
    assert model().growth_rate_from_r0(2) == pytest.approx(0.25)


@pytest.mark.parametrize(
    "contacts",
    [
        FRAME.loc[["old", "child", "adult"], ["adult", "old", "child"]],
        FRAME.loc[["old", "child", "adult"]].reset_index(),
        FRAME.reset_index(drop=True),
        pd.DataFrame(CONTACTS),
        pd.DataFrame(CONTACTS).iloc[::-1],
        pl.DataFrame({"age": NAMES[::-1], **{name: FRAME[name].to_list()[::-1] for name in NAMES}}),
        FRAME.to_dict("index"),
        CONTACTS.tolist(),
        dd.from_pandas(FRAME, npartitions=2),
        pl.from_pandas(FRAME.iloc[::-1].reset_index()).lazy(),
        xr.DataArray(FRAME.iloc[::-1]),
        xr.DataArray(CONTACTS),
        xr.DataArray(FRAME.T, dims=["contact", "participant"]),
        FRAME.rename_axis(index="participant", columns="contact").stack().iloc[::-1],
        eg.matrix(CONTACTS.T, participants="columns"),
        eg.matrix(FRAME.T, participants="columns"),
    ],
)
def test_a_matrix_goes_by_its_labels(contacts):
    assert model(contacts=contacts).solve().to_dict() == model().solve().to_dict()


@pytest.mark.parametrize(
    "groups",
    [
        pd.DataFrame({"population": SIZES, "age": NAMES}),
        pd.DataFrame({"size": SIZES}, index=NAMES),
        pd.Series(SIZES, index=NAMES),
        pl.DataFrame({"name": NAMES, "size": SIZES}),
        dict(zip(NAMES, SIZES, strict=True)),
        xr.DataArray(SIZES, {"age": NAMES}),
        pl.LazyFrame({"name": NAMES, "size": SIZES}),
        {"name": NAMES, "size": SIZES},
    ],
)
def test_groups_may_be_any_table(groups):
    assert model(groups=groups).solve().to_dict() == model().solve().to_dict()


def test_years_of_age_are_labels_too():
    years = [0, 20, 65]
    shuffled = pd.DataFrame(CONTACTS, index=years, columns=years).loc[[65, 0, 20]]
    solution = model(pd.Series(SIZES, index=years), shuffled).solve()
    assert solution.groups["65"] == model().solve().groups["old"]


def test_a_missing_cell_or_a_strange_label_is_named():
    with pytest.raises(ValueError, match='row of "old" and the column of "child"'):
        model(contacts=FRAME.replace(0.5, np.nan))
    with pytest.raises(ValueError, match='"elderly", which is no group'):
        model(contacts=FRAME.rename(index={"old": "elderly"}))


def test_files_are_held_and_a_sweep_has_each_group(tmp_path):
    FRAME.to_csv(tmp_path / "matrix.csv")
    pd.DataFrame({"age": NAMES, "size": SIZES}).to_csv(tmp_path / "ages.csv")
    held = pickle.loads(pickle.dumps(model(tmp_path / "ages.csv", tmp_path / "matrix.csv")))
    rows = held.sweep(vary={"groups.child.susceptibility": [0.5, 1]})
    halved = held.set({"groups.child.susceptibility": 0.5}).solve()
    expected = [halved.groups["old"].final_size, model().solve().groups["old"].final_size]
    assert rows["groups.old.final_size"] == pytest.approx(expected, rel=1e-12)
    assert "groups.old.final_size" in [column.column for column in rows.summary().columns]
    assert held.calibrated().solve().network == held.solve().network


def test_whole_numbers_label_the_rows_of_a_matrix():
    years = [0, 20, 65]
    groups = dict(zip(["0-19", "20-64", "65+"], SIZES, strict=True))
    shuffled = pd.DataFrame(CONTACTS, index=years, columns=list(groups)).loc[[65, 0, 20]]
    assert model(groups, shuffled).solve().network == model().solve().network


def test_a_census_is_picked_and_summed_and_the_model_still_saves():
    ages = ["0-9", "10-19", "20-64", "65+", "Total"]
    rows = pd.DataFrame({"age": ages, "men": 1, "people": [12, 8, 60, 20, 100], "town": "Ely"})
    rows = pd.concat([rows, rows.assign(town="Rye", people=[1, 1, 1, 1, 4])])
    census = eg.census(rows, column="people", where={"town": "Ely"})
    made = model(census, eg.matrix(CONTACTS / SIZES, values="per-capita", bands=[0, 20, 65]))
    solution = pickle.loads(pickle.dumps(made)).solve()
    assert solution.network.r0 == pytest.approx(model().solve().network.r0)
    assert any('"Total" was left out' in note.message for note in solution.notes)
    assert [group["size"] for group in made.to_dict()["groups"]] == SIZES
    assert list(made.set({"groups.bands": [0, 20]}).solve().groups) == ["0-19", "20+"]
    made.to_file("model.toml")
    assert eg.Model.from_file("model.toml").solve().network == solution.network


def test_a_total_among_sizes_by_name_is_no_group():
    sizes = pd.Series([*SIZES, 100], index=[*NAMES, "Total"])
    assert model(sizes).solve().network == model().solve().network


def test_one_entry_of_a_frame_may_be_set_or_swept():
    changed = CONTACTS.copy()
    changed[0, 0] = 3
    expected = model(contacts=changed).solve().network.r0
    key = "layers.all.contacts.child.child"
    assert model(contacts=FRAME).set({key: 3}).solve().network.r0 == expected
    assert model(contacts=FRAME).sweep({key: [5, 3]})["network.r0"][1] == expected
