"""`python -m spokecity.ros.record`, and the node without ROS. tests/ros has the live node."""

import json
import os
import resource
import runpy
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from ros_bags import ReadBag, seconds, xyz

BARE = "--no-camera --no-lidar --exclude city/points --exclude imu/* --exclude mag* --exclude /tf"


@pytest.fixture
def program(root, monkeypatch, capsys):
    """Runs a module as `python -m` would, and gives its exit status and what it printed."""

    def run(words, module="spokecity.ros.record"):
        monkeypatch.setattr(sys, "argv", ["", str(root / "data/crossroads.cit"), *words.split()])
        with pytest.raises(SystemExit) as end:
            runpy.run_module(module, run_name="__main__")
        return end.value.code, *capsys.readouterr()

    return run


def write_path(rows):
    np.savetxt("path.csv", rows, delimiter=",", header="east,north,up", comments="")


@pytest.mark.filterwarnings("ignore:the path has a turn")
@pytest.mark.parametrize(
    ("model", "rows", "within"),
    [
        ("x500", [(-60, -60, 0), (-60, -60, 8), (-45, -60, 8), (-45, -50, 8)], 0.5),
        ("aerosonde", [(-200, -100, 150), (0, -100, 155), (150, -40, 155)], 3),
    ],
)
def test_it_flies_a_path_as_fly_does(program, crossroads, model, rows, within):
    write_path(rows)
    status, out, _ = program(
        f"path.csv -o f.mcap --model {model} --wind -3,1 --rate 10 {BARE} --json"
    )
    report, odometry = json.loads(out), ReadBag("f.mcap")["/odom"]
    assert (status, report["outcome"], report["messages"]["/odom"]) == (
        0,
        "completed",
        len(odometry),
    )
    flight = crossroads.fly(rows, model=model, wind=(-3, 1))
    for one in odometry:
        wanted = [np.interp(seconds(one), flight.times, column) for column in flight.points.T]
        assert np.linalg.norm(xyz(one.pose.pose.position) - wanted) < within
    assert report["duration"] == pytest.approx(flight.times[-1], abs=0.11)


def test_a_path_into_a_building_is_a_result_with_a_bag(program):
    write_path([(10, 30, 40), (60, 30, 40)])
    status, out, error = program(f"path.csv -o f.mcap --rate 10 {BARE}")
    assert status == 1 and out.split()[:2] == ["outcome", "crashed"] and "building" in error
    assert ReadBag("f.mcap")["/crash"][-1].data.startswith("building")


def test_without_a_path_it_stands_on_open_ground_with_the_sensors_of_its_flags(program):
    flags = "--camera-size 16x12 --camera-rate 10 --lidar-steps 8 --imu-offset -0.1,0,0 --no-gnss"
    assert program(f"--duration 0.2 -o f.mcap {flags}")[0] == 0
    bag = ReadBag("f.mcap")
    assert [image.width for image in bag["/camera/image_raw"]] == [16, 16]
    assert bag.links["imu_link"][0].transform.translation.x == -0.1
    assert bag["/odom"][-1].pose.pose.position.z < 0.3 and "/gnss/fix" not in bag.messages


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("-o f.mcap", "nothing to fly"),
        ("--duration 1", "required: -o/--output"),
        ("--duration nan -o f.mcap", "'nan' is not a number above 0"),
        ("path.csv --start 0,0 -o f.mcap", "--start has no effect with a path"),
        ("path.csv --speed 900 -o f.mcap", "--speed"),
        ("path.csv -o path.csv", "would replace path.csv"),
        ("none.csv -o f.mcap", "none.csv"),
        ("--duration 1 --start 35,30,40 -o f.mcap", "at the --start 35,30,40"),
        ("--duration 1 --gusts -1 -o f.mcap", "--gusts"),
        ("--duration 1 --camera-fov 999 -o f.mcap", "--camera-fov"),
        (
            "--duration 1 --no-lidar --lidar-rate 5 -o f.mcap",
            "--lidar-rate has no effect with --no",
        ),
    ],
)
def test_bad_input_gets_one_line(program, words, complaint):
    write_path([(-60, -60, 20), (-50, -60, 20)])
    status, out, error = program(words)
    assert (status, out, error.count("\n")) == (2, "", 1) and complaint in error
    assert os.listdir() == ["path.csv"]


def test_a_missing_extra_or_ros_gets_one_line(program, monkeypatch):
    for module in "rclpy", "rosbags", "rosbags.typesys":
        monkeypatch.setitem(sys.modules, module, None)
    status, _, error = program("--duration 1 -o f.mcap")
    assert (status, error.count("\n")) == (2, 1) and "pip install 'spokecity[ros]'" in error
    status, _, error = program("", "spokecity.ros")
    assert (status, error.count("\n")) == (2, 1) and "rclpy" in error and "setup.bash" in error


def started(root, **more):
    line = [sys.executable, "-m", "spokecity.ros.record", root / "data/crossroads.cit"]
    flags = "--duration 3000 --no-camera --no-lidar --exclude city/points -o f.mcap --json"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(line + flags.split(), **pipes, **more)


def test_a_signal_leaves_a_whole_bag_of_what_was_flown(root):
    with started(root) as process:
        while process.poll() is None and not any(f.stat().st_size for f in Path().glob(".*/*/*")):
            time.sleep(0.02)
        process.send_signal(signal.SIGTERM)
        report = json.loads(process.communicate()[0])
    assert (process.returncode, report["outcome"]) == (130, "interrupted")
    assert len(ReadBag("f.mcap")["/imu/data_raw"]) == round(report["duration"] * 200)
    assert os.listdir() == ["f.mcap"]


def test_a_full_disk_gets_one_line_and_leaves_the_old_bag(root):
    Path("f.mcap").write_text("old")
    limit = resource.RLIMIT_FSIZE, (50_000, 50_000)
    with started(root, preexec_fn=lambda: resource.setrlimit(*limit)) as process:
        error = process.communicate()[1]
    assert (process.returncode, error) == (2, "spokecity: cannot write f.mcap: File too large\n")
    assert os.listdir() == ["f.mcap"] and Path("f.mcap").read_text() == "old"
