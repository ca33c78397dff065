"""The ROS 2 node's speed, and a bag's speed and memory. docs/benchmarks.md has the method.

After scripts/test_ros.sh, run this with build/ros/bin/python.
"""

import importlib
import os
import runpy
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import spokecity as sc

ROUNDS = 5
SECONDS = 60
WEATHER = ["--wind", "4,0", "--gusts", "1", "--targets", "life.tgt"]
BLIND = ["--no-camera", "--no-lidar"]


def alone(city: sc.City, start: str) -> float:
    """The node's steps with no ROS: times real time."""
    sim = sc.Simulation(city, "life.tgt", wind=(4, 0), gusts=1)
    uav = sim.add("x500", city.above(*map(float, start.split(","))))
    began = time.perf_counter()
    for _ in range(100 * SECONDS):
        uav.command_velocity((0, 0, 0), yaw_rate=0.5)
        sim.step(0.01)
    return SECONDS / (time.perf_counter() - began)


def live(start: str, factor: str) -> tuple[float, float]:
    """Times real time by the clock that we hear, and the share of the IMU's readings that came."""
    import rclpy
    from geometry_msgs.msg import Twist
    from rclpy.experimental import EventsExecutor
    from rclpy.serialization import deserialize_message
    from sensor_msgs.msg import Imu

    flags = ["--start", start, "--real-time-factor", factor, *WEATHER, *BLIND]
    line = [sys.executable, "-m", "spokecity.ros", "town.cit", *flags]
    node, executor = rclpy.create_node("listener"), EventsExecutor()
    executor.add_node(node)
    readings: list[tuple[float, bytes]] = []

    def stamp(row: int) -> float:
        when = deserialize_message(readings[row][1], Imu).header.stamp
        return when.sec + when.nanosec / 1e9

    def spin(seconds: float, command: Callable[[], None] = lambda: None) -> None:
        # This executor's own timers can hang it.
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            command()
            executor.spin_until_future_complete(rclpy.Future(), timeout_sec=1 / 200)

    with subprocess.Popen(line, stderr=subprocess.DEVNULL) as process:
        try:
            while not node.count_subscribers("cmd_rates") and process.poll() is None:
                spin(0.5)
            spin(0.5)
            for name, (kind,) in node.get_publisher_names_and_types_by_node("spokecity", "/"):
                package, _, last = kind.rpartition("/")
                made: Any = getattr(importlib.import_module(package.replace("/", ".")), last)
                kept = readings if made is Imu else None
                node.create_subscription(
                    made,
                    name,
                    lambda data, kept=kept: kept is None or kept.append((time.monotonic(), data)),
                    1000,
                    raw=True,
                )
            turn, commands = Twist(), node.create_publisher(Twist, "cmd_vel", 1)
            turn.angular.z = 0.5
            spin(1, lambda: commands.publish(turn))
            readings.clear()
            spin(4, lambda: commands.publish(turn))
        finally:
            process.terminate()
            node.destroy_node()
    simulated = stamp(-1) - stamp(0)
    return simulated / (readings[-1][0] - readings[0][0]), (len(readings) - 1) / (200 * simulated)


def recorded(seconds: int, flags: list[str]) -> str:
    line = [sys.executable, "-m", "spokecity.ros.record", "town.cit", "-o", "flight.mcap"]
    line += ["--start", "0,0,150", "--duration", str(seconds), *WEATHER, *flags]
    # A child's peak memory starts from its parent's size, so GNU time is the parent.
    measured = ["time", "--format=%e %M", *line]
    report = subprocess.run(measured, check=True, capture_output=True, text=True).stderr
    taken, peak = map(float, report.split()[-2:])
    size = Path("flight.mcap").stat().st_size
    return f"{seconds / taken:5.1f} x real time, {size / 1e6:6.1f} MB, peak {peak / 1e3:.1f} MB"


def street_of(city: sc.City) -> str:
    """20 m above the road nearest to the tallest building, where GNSS and contact work hardest."""
    tower = max(city.buildings, key=lambda building: building.height).footprint.mean(0)
    places = [point for road in city.roads for point in road.points]
    places = [place for place in places if city.is_clear(city.above(*place, 20), clearance=3)]
    return "{:.1f},{:.1f},20".format(*min(places, key=lambda place: ((place - tower) ** 2).sum()))


def main() -> None:
    runpy.run_path(str(Path(__file__).parents[2] / "tests/ros/conftest.py"))  # Keeps to loopback.
    import rclpy

    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["ROS_LOG_DIR"] = folder
        city = sc.generate(seed=7, size=(600, 600), detail="full")
        city.save("town.cit")
        city.traffic(cars=100, pedestrians=200).save("life.tgt")
        if "bag" not in sys.argv:
            rclpy.init()
            start = street_of(city)
            print(f"no ROS: {statistics.median(alone(city, start) for _ in range(ROUNDS)):.0f} x")
            for factor in "max", "10":
                speeds, shares = zip(*[live(start, factor) for _ in range(ROUNDS)], strict=True)
                print(
                    f"node at {factor}: median {statistics.median(speeds):.1f} x, "
                    f"worst {min(speeds):.1f} x, at least {min(shares):.2%} of the IMU's heard"
                )
        if "node" not in sys.argv:
            small = ["--camera-size", "320x240", "--camera-rate", "10", "--camera-pitch", "-45"]
            for seconds, flags in (20, BLIND), (600, BLIND), (5, small), (50, small):
                name = "no camera or lidar" if flags is BLIND else "camera and lidar"
                print(f"bag of {seconds:3} s, {name}: {recorded(seconds, flags)}")


if __name__ == "__main__":
    main()
