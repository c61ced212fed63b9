"""The draws of a sweep, as files and as other libraries' tables."""

import gzip
from pathlib import Path

import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr

import epigrowth as eg

DRAWS = pd.DataFrame({"draw": [7, 9], "network.mean": [4, 6], "profile.rate": [0.5, 0.7]})
STAN = """\
# save_warmup = 1
lp__,network.mean
-9,40
# Adaptation terminated
-1,4
-2,6
"""
FILES = {
    "semicolons.csv": "Chain;Network.Mean\nZürich;4,5\n007;NA\n".encode("cp1252"),
    "wide.txt": "error\tnetwork.mean\nx\t4\ny\t6\n".encode("utf-16"),
    "packed.csv.gz": gzip.compress(DRAWS.to_csv().encode()),
    "stan.csv": STAN.encode(),
}


@pytest.mark.parametrize("name", [*FILES, "book.xlsx"])
def test_a_file_gives_the_rows_of_the_command(model, command, name):
    if name in FILES:
        Path(name).write_bytes(FILES[name])
    else:
        DRAWS.to_excel(name, index=False)
    expected = command(f"sweep model.toml --draws {name}")["rows"]
    assert len(expected) == 2
    frame = pd.DataFrame(expected).fillna({"error": ""})
    rows = pd.DataFrame(model.sweep(Path(name)))
    pd.testing.assert_frame_equal(rows, frame, check_dtype=False, check_exact=True)


def test_a_cell_may_be_a_whole_network(model):
    Path("draws.csv").write_text("draw,network\n1,regular(degree=4)\n2,poisson(mean=5)\n")
    assert list(model.sweep("draws.csv")["network.excess_degree"]) == [3, 5]


def test_a_fault_in_a_file_is_refused(model):
    Path("totals.csv").write_text("draw,network.mean\n1,4\n2,6\nTotal,10\n")
    with pytest.raises(ValueError, match="looks like a total"):
        model.sweep("totals.csv")
    with pytest.raises(ValueError, match="absent.csv"):
        model.sweep("absent.csv")


@pytest.mark.parametrize(
    "draws",
    [
        DRAWS.set_index("draw"),
        DRAWS.set_index("network.mean"),
        DRAWS.set_index(["draw", "network.mean"]),
        DRAWS.set_index("draw", drop=False),
        dict(DRAWS.set_index("draw").items()),
        DRAWS.to_records(index=False),
        pl.from_pandas(DRAWS),
        pl.from_pandas(DRAWS).lazy(),
        dd.from_pandas(DRAWS, npartitions=2),
        DRAWS.set_index("draw").to_xarray(),
        pa.table(DRAWS),
        pa.table(DRAWS.set_index("draw")),
    ],
)
def test_every_column_and_index_is_kept(model, draws):
    rows = model.sweep(draws)
    assert list(rows["draw"]) == [7, 9]
    np.testing.assert_array_equal(rows["network.r0"], model.sweep(DRAWS)["network.r0"])
    assert list(rows["network.excess_degree"]) == [4, 6]


class InferenceData:
    """As ArviZ had it before it took up xarray's trees."""

    def __init__(self, posterior):
        self.posterior = posterior

    def groups(self):
        return ["posterior"]


def test_a_posterior_has_a_row_for_each_chain_and_draw(model):
    means = xr.DataArray([[3, 4], [5, 6]], {"chain": [0, 1], "draw": [0, 1]}, name="network.mean")
    posterior = xr.Dataset({"network.mean": means, "effects": means.expand_dims(town=3)})
    tree = xr.DataTree.from_dict({"posterior": posterior})
    stacked = posterior.stack(sample=["chain", "draw"])
    forms = [means, {"network.mean": means}, posterior, stacked, tree, tree["posterior"]]
    for draws in [*forms, InferenceData(posterior)]:
        rows = model.sweep(draws)
        assert list(rows["network.excess_degree"]) == [3, 4, 5, 6]
        assert list(rows["chain"]) == [0, 0, 1, 1]


def test_a_summary_goes_by_the_columns(model):
    rows = model.sweep(DRAWS[["profile.rate"]], vary={"network": [eg.regular(3), eg.regular(9)]})
    summary = rows.summary().to_dict()
    order = np.argsort(rows["network.r0"])
    rows.update({header: column[order] for header, column in rows.items()})
    assert rows.summary().to_dict() == summary
