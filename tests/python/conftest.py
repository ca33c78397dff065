import json
import subprocess
import sys
from pathlib import Path

import pytest

import spokecity as sc

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def command():
    """Runs the installed program, and gives its report unless `report` is false."""

    def run(*words, report=True):
        line = [Path(sys.executable).parent / "spokecity"]
        for word in words:
            line += word.split() if isinstance(word, str) else [word]
        done = subprocess.run(line + ["--json"] * report, capture_output=True, text=True)
        assert done.returncode in (0, 1), done.stderr
        return json.loads(done.stdout) if report else None

    return run


@pytest.fixture(scope="session")
def python():
    """Runs a script in a new interpreter, and gives what it printed."""

    def run(script):
        Path("script.py").write_text(script)
        done = subprocess.run(
            [sys.executable, "script.py"], capture_output=True, text=True, timeout=300
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture(scope="session")
def crossroads():
    """Flat at 0. A 70 m tower on east 20 to 50, north 20 to 44, stands on a 12 m podium."""
    return sc.load(ROOT / "data/crossroads.cit")


@pytest.fixture(scope="session")
def town():
    return sc.generate(seed=7, size=(500, 500))


@pytest.fixture(scope="session")
def life(town):
    return town.traffic(cars=30, buses=3, pedestrians=120)


@pytest.fixture(scope="session")
def saved(tmp_path_factory, command):
    """The command line's own files of `town` and `life`."""
    folder = tmp_path_factory.mktemp("saved")
    city, targets = folder / "town.cit", folder / "life.tgt"
    command("generate --seed 7 --size 500x500 -o", city, report=False)
    command("traffic", city, "--cars 30 --buses 3 --pedestrians 120 -o", targets, report=False)
    return city, targets


@pytest.fixture(scope="session")
def busy(tmp_path_factory, command):
    """The files of a small city of full detail, and of its traffic."""
    folder = tmp_path_factory.mktemp("busy")
    city, targets = folder / "busy.cit", folder / "busy.tgt"
    size = "--size 400 --max-height 40 --terrain flat --origin 47,8"
    command(f"generate --seed 7 {size} --detail full -o", city, report=False)
    command("traffic", city, "--cars 60 --buses 3 --pedestrians 60 -o", targets, report=False)
    return city, targets


@pytest.fixture(scope="session")
def route(town):
    return town.plan(town.above(-240, -240, 25), town.above(240, 240, 25), ceiling=40)
