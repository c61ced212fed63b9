"""Saving a plot."""

import os
from pathlib import Path

import pytest


def test_a_plot_is_saved_through_a_link(model):
    figure = model.plot()
    Path("link.svg").symlink_to("plot.svg")
    figure.save("link.svg")
    assert Path("link.svg").is_symlink()
    assert Path("plot.svg").read_bytes() == figure.svg.encode()


def test_a_failed_save_leaves_the_old_file_whole(model):
    resource = pytest.importorskip("resource")
    figure = model.plot()
    Path("plot.svg").write_text("old" * 1000)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(OSError, match="cannot write plot.svg"):
            figure.save("plot.svg", force=True)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert Path("plot.svg").read_text() == "old" * 1000
    assert sorted(os.listdir()) == ["model.toml", "plot.svg"]


def test_only_an_earlier_output_is_replaced_without_force(model):
    figure = model.plot()
    for name, save in [("plot.svg", figure.save), ("saved.toml", model.to_file)]:
        save(name)
        save(name)
        edited = b"# mine\n" + Path(name).read_bytes()
        Path(name).write_bytes(edited)
        with pytest.raises((OSError, ValueError), match="force=True"):
            save(name)
        assert Path(name).read_bytes() == edited
        save(name, force=True)
        assert Path(name).read_bytes() == edited.removeprefix(b"# mine\n")


def test_a_missing_folder_is_an_os_error(model):
    with pytest.raises(OSError, match="folder does not exist"):
        model.plot().save("absent/plot.svg")
