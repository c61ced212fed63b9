import json
import os
import subprocess
from pathlib import Path

import pytest

import epigrowth as eg

ROOT = Path(__file__).parents[3]


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def command():
    """Runs the command that `cargo test` built, and gives its JSON, or else its error."""
    program = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "debug" / "epigrowth"

    def run(line):
        done = subprocess.run(
            [program, *line.split(), "--format", "json"],
            capture_output=True,
            text=True,
            check=False,
        )
        return json.loads(done.stdout) if done.stdout else done.stderr

    return run


@pytest.fixture
def model():
    """It is also in model.toml."""
    model = eg.Model(eg.poisson(5), eg.sir(eg.gamma(shape=4, mean=1), rate=0.6))
    model.to_file("model.toml")
    return model
