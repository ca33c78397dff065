"""`python -m spokecity.autopilot`, what the two bridges share, and their page of the manual."""

import csv
import re
import shlex
import signal
import socket
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from autopilot_course import COURSES, keeps_to, stand_in, write_yard
from PIL import Image
from stand_ins.ardupilot import ArduPilotLink

import spokecity as sc
from spokecity.autopilot import ArduPilot, Px4
from spokecity.autopilot._program import main

COURSE = COURSES["multirotor"]


@pytest.fixture
def yard():
    return sc.load(write_yard("."))


@pytest.fixture
def program(yard):
    """Starts it on a free port, and gives the process, the address and any home that it printed."""
    started = []

    def start(line):
        words = [sys.executable, "-m", "spokecity.autopilot", *line.split(), "--port", "0"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        started.append(process := subprocess.Popen(words, **pipes))
        said = process.stderr.readline()
        host, port = re.search(r"waiting for \w+ on \w+ ([\d.]+):(\d+)", said).groups()
        home = said.partition("--custom-location=")[2]
        return process, (host, int(port)), [float(part) for part in home.split(",") if part]

    yield start
    for process in started:
        process.kill()
        process.communicate()


def track_in(file):
    with open(file) as lines:
        names = "time", "east", "north", "up"
        return np.array([[float(row[name]) for name in names] for row in csv.DictReader(lines)])


def test_a_flight_leaves_frames_and_a_log_that_replays(program, yard):
    process, address, _ = program(
        "px4 yard.cit --start 44,25 --heading 30 --wind -1,1 --speed 0 -o flight.csv "
        "--frames seen --camera-rate 0.5 --camera-size 32x24 --camera-pitch -90"
    )
    assert address[0] == "127.0.0.1"
    with stand_in("px4", address, yard, COURSE) as px4:
        assert px4.stdout.read() == b"landed\n"
    assert "PX4 connected" in process.stderr.readline()
    assert "PX4 disconnected" in process.stderr.readline()
    process.send_signal(signal.SIGTERM)
    assert "crashes  0" in process.communicate()[0]
    assert process.returncode == 0

    track = track_in("flight.csv")
    assert np.diff(track[:, 0]) == pytest.approx(0.05)
    assert keeps_to(COURSE, track[:, 1:])
    count = int(track[-1, 0] / 2)
    assert len(list(Path("seen").iterdir())) == 2 * count
    for index in range(count):
        frame = np.load(f"seen/{index:06}.npz")
        assert frame["time"] == pytest.approx(2 * index + 2)
        assert frame["world_from_camera"][:3, 3] == pytest.approx(
            track[40 * index + 40, 1:], abs=0.01
        )
        height, slant = frame["world_from_camera"][2, [3, 2]]
        assert frame["depth"][11:13, 15:17].mean() == pytest.approx(height / -slant, rel=0.01)
        assert Image.open(f"seen/{index:06}.png").size == (32, 24)
    # Datasets read a log with the viewer's reader.
    assert yard.render_dataset("again", camera="flight.csv", frames=2, size=(16, 12))["frames"] == 2


@pytest.mark.parametrize("ending", ["--duration 4", "--timeout 1", signal.SIGINT, signal.SIGHUP])
def test_a_crash_is_told_and_however_it_ends_the_log_is_kept(program, ending):
    flags = ending if isinstance(ending, str) else ""
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # A child inherits "ignore".
    usual_hang_up = signal.signal(signal.SIGHUP, signal.SIG_DFL)
    process, address, home = program(
        f"ardupilot yard.cit --host 127.0.0.2 --rate 100 -o f.csv {flags}"
    )
    signal.signal(signal.SIGINT, usual)
    signal.signal(signal.SIGHUP, usual_hang_up)
    assert address[0] == "127.0.0.2" and home == [-30, 20, 0.07, 0]
    link = ArduPilotLink(address, home)
    with link.socket:
        for frame in range(400):
            link.exchange((1900,) * 4 if frame < 100 else ())
    if not flags:
        process.send_signal(ending)
    printed, said = process.communicate()
    assert (process.returncode, said.count("hit the ground")) == (1, 1)
    assert "time     4.00 s" in printed
    assert track_in("f.csv")[:, 3].max() > 2


def test_without_a_flight_an_old_log_stays(yard, capsys):
    Path("old.csv").write_text("old")
    assert main(["px4", "yard.cit", "--port", "0", "--timeout", "0", "-o", "old.csv"]) == 1
    assert "no autopilot flew" in capsys.readouterr().err
    assert Path("old.csv").read_text() == "old"


def test_a_start_that_cannot_work_gets_a_note(yard, root, capsys):
    for line, note in [
        ("yard.cit --model aerosonde --start 0,35 --heading 90", "meets the wall 32 m ahead"),
        ("yard.cit --start 0,0,30", "starts in the air"),
        (shlex.quote(f"{root}/data/crossroads.cit"), "latitude 0, longitude 0"),
    ]:
        main(["ardupilot", *shlex.split(line), "--port", "0", "--timeout", "0"])
        assert note in capsys.readouterr().err


def complaint(line, capsys):
    """The one line of a run that is refused."""
    before = sorted(Path().rglob("*"))
    assert main(["--port", "0", "--timeout", "0", *shlex.split(line)]) == 2
    printed = capsys.readouterr()
    assert printed.out == "" and printed.err.count("\n") == 1
    assert sorted(Path().rglob("*")) == before
    return printed.err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("betaflight yard.cit", "invalid choice"),
        ("px4 missing.cit", "missing.cit"),
        ("px4 yard.cit --model aerosonde", "fly an aeroplane with ArduPilot"),
        ("px4 yard.cit --port 65536", "--port is 65536"),
        ("px4 yard.cit --host ''", "--host is ''"),
        ("ardupilot yard.cit --host 127.0.0.1:9002", "give an IPv4 address"),
        ("px4 yard.cit --rate 0", "--rate is 0"),
        ("px4 yard.cit --speed -1", "--speed is -1"),
        ("ardupilot yard.cit --speed 2", "--speedup"),
        ("px4 yard.cit --duration nan", "--duration is nan"),
        ("px4 yard.cit --timeout -1", "--timeout is -1"),
        ("px4 yard.cit --start 50,35,2", "building"),
        ("px4 yard.cit -o yard.cit", "would replace yard.cit"),
        ("px4 yard.cit -o nowhere/f.csv", "cannot write nowhere/f.csv"),
        ("px4 yard.cit -o .", "give a file's name"),
        ("px4 yard.cit -o f.csv --log-rate 0", "--log-rate is 0"),
        ("px4 yard.cit --camera-fov 60", "--camera-fov has no effect without --frames"),
        ("px4 yard.cit --frames .", "new or empty folder"),
        ("px4 yard.cit --frames yard.cit", "yard.cit"),
        ("px4 yard.cit --frames seen --camera-rate 0", "--camera-rate"),
        ("px4 yard.cit --frames seen --camera-fov 500", "--camera-fov"),
    ],
)
def test_bad_input_gets_one_line(yard, capsys, line, words):
    assert words in complaint(line, capsys)


@pytest.mark.parametrize(("name", "kind"), [("px4", Px4), ("ardupilot", ArduPilot)])
def test_a_port_in_use_gets_one_line_and_is_free_once_closed(yard, capsys, name, kind):
    uav = sc.Simulation(yard).add("iris", (0, 0, 0))
    with kind(uav, port=0) as bridge:
        port = bridge.address[1]
        said = complaint(f"{name} yard.cit --port {port} --frames seen", capsys)
        assert f"port {port} of 127.0.0.1 is in use" in said and "another --port" in said
        with pytest.raises(sc.Error, match="has a bridge already"):
            kind(uav, port=0)
    with pytest.raises(sc.Error, match="closed"):
        bridge.step(1)
    kind(uav, port=port).close()


def test_a_missing_extra_gets_one_line_and_ardupilot_needs_none(yard, python):
    printed = python("""
import sys
sys.stderr = sys.stdout
sys.modules["pymavlink"] = sys.modules["PIL"] = None
from spokecity.autopilot._program import main
for line in "px4 yard.cit", "ardupilot yard.cit --frames seen", "ardupilot yard.cit":
    print(main([*line.split(), "--port", "0", "--timeout", "0"]))
""").splitlines()
    assert "needs pymavlink" in printed[0] and "needs PIL" in printed[2]
    assert all("pip install 'spokecity[autopilot]'" in line for line in printed[0:4:2])
    assert (printed[1], printed[3], printed[-1]) == ("2", "2", "1")


@pytest.mark.parametrize("kind", [Px4, ArduPilot])
@pytest.mark.parametrize(
    "options",
    [
        {"sensors": {"sonar": {}}},
        {"sensors": {"imu": 3}},
        {"sensors": ["imu"]},
        {"sensors": {"imu": {"rate": 100}}},
        {"sensors": {"range_finder": {"range": -1}}},
        {"sensors": {"range_finder": {"reach": 1}}},
        {"rate": "fast"},
        {"host": None},
        {"port": 1.5},
    ],
)
def test_a_refused_bridge_changes_nothing(yard, kind, options):
    sim = sc.Simulation(yard)
    uav = sim.add("iris", (0, 0, 0))
    before = sim.save_state()
    with pytest.raises(sc.Error):
        kind(uav, **{"port": 0, **options})
    assert sim.save_state() == before
    kind(uav, port=0).close()


def test_the_manuals_commands_listen(root, command, capsys):
    page = (root / "docs/autopilots.md").read_text().replace("\\\n", "")
    command(re.search(r"^spokecity (generate .*)", page, re.MULTILINE)[1], report=False)
    lines = re.findall(r"^python -m spokecity.autopilot (.*)", page, re.MULTILINE)
    assert len(lines) >= 4
    for line in lines:
        assert main([*line.split(), "--port", "0", "--timeout", "0"]) == 1
        said = capsys.readouterr().err
        assert said.startswith("spokecity: waiting for")
        for home in re.findall(r"--custom-location=\S+", said):
            assert home in page.split()


def test_the_manuals_example_sees_the_ground_from_a_flight(root, yard):
    [script] = re.findall(r"```python\n(.*?)```", (root / "docs/autopilots.md").read_text(), re.S)
    with socket.create_server(("127.0.0.1", 0)) as chosen:
        port = chosen.getsockname()[1]
    changes = {
        "port=4560": f"port={port}, speed=0",
        "town.cit": "yard.cit",
        "-400, 0, 0": "44, 25, 0",
        "step(0.1": "step(1",
        "(320, 240)": "(32, 24)",
        "timeout=60": "timeout=0.7 if sim.time else 60",
    }
    for old, new in changes.items():
        assert old in script
        script = script.replace(old, new)
    line = [sys.executable, "-u", "-c", script]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as process:
        assert str(port) in process.stdout.readline()
        with stand_in("px4", ("127.0.0.1", port), yard, COURSE):
            depths = [float(row.split()[1]) for row in process.stdout]
    assert process.returncode == 0
    assert np.median(depths) == pytest.approx(COURSE["height"], abs=0.6)
    assert keeps_to(COURSE, track_in("flight.csv")[:, 1:])
