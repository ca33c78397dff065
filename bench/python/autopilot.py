"""How much quicker than real time the bridges fly the tests' stand-ins.

Each bridge runs as users run it, at its usual rate, with a log and no camera. The baseline is a
bare exchange of as many bytes between two Python processes, with no physics and no autopilot.
"""

import os
import socket
import statistics
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import spokecity as sc
from spokecity.autopilot import ArduPilot, Px4

sys.path.append(str(Path(__file__).parents[2] / "tests/python"))
from autopilot_course import COURSES, stand_in, write_yard  # noqa: E402
from stand_ins.navigation import SITE  # noqa: E402

ROUNDS = 5
CASES = [("px4", "iris", 250), ("copter", "iris", 1200), ("plane", "aerosonde", 1200)]


def flight(city: sc.City, life: sc.Targets | None, kind: str, model: str, course: dict) -> float:
    """Simulated seconds in a real one, from the first step until the stand-in has landed."""
    sim = sc.Simulation(city, life, wind=(3, 2), gusts=0.3)
    start = (*course["start"], city.surface_height(course["start"]))
    uav = sim.add(model, start, course["heading"], sensors=False, log_rate=20)
    bridge = Px4(uav, port=0, speed=0) if kind == "px4" else ArduPilot(uav, port=0)
    home = getattr(bridge, "home", None)
    with bridge, stand_in(kind, bridge.address, city, course, home) as process:
        bridge.step(1e-3)
        began = time.perf_counter()
        while process.poll() is None and sim.time < course["seconds"]:
            if bridge.step(0.1, timeout=0):
                speed = sim.time / (time.perf_counter() - began)
        assert uav.landed and not uav.crash and process.poll() == 0, uav.crash
    return speed


def bare_exchange(kind: str, rate: int) -> float:
    if kind == "px4":
        with socket.create_server(("127.0.0.1", 0)) as server:
            ends = socket.create_connection(server.getsockname()), server.accept()[0]
        for end in ends:
            end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    else:
        ends = socket.socket(type=socket.SOCK_DGRAM), socket.socket(type=socket.SOCK_DGRAM)
        for end in ends:
            end.bind(("127.0.0.1", 0))
        for end, other in ends, ends[::-1]:
            end.connect(other.getsockname())
    question, answer = (bytes(150), bytes(93)) if kind == "px4" else (bytes(40), bytes(270))
    count = 10_000
    if (child := os.fork()) == 0:
        for _ in range(count):
            ends[1].recv(999)
            ends[1].send(answer)
        os._exit(0)
    began = time.perf_counter()
    for _ in range(count):
        ends[0].send(question)
        ends[0].recv(999)
    seconds = time.perf_counter() - began
    os.waitpid(child, 0)
    for end in ends:
        end.close()
    return count / rate / seconds


def town_course(town: sc.City, course: dict) -> dict:
    """A multirotor's starts from the lowest wide roof. The aeroplane's is beyond the outskirts."""
    if course is COURSES["fixed-wing"]:
        shift = (town.bounds[0] - 1500, 0)
    else:
        places = np.array([course["start"], *course["corners"]])
        for building in sorted(town.buildings, key=lambda building: building.height):
            shift = building.footprint.mean(0) - course["start"]
            pad = building.footprint.mean(0) + [(0, 0), (4, 4), (4, -4), (-4, 4), (-4, -4)]
            roof = town.surface_height(pad)
            route = np.column_stack([places + shift, [roof[0] + 6] * len(places)])
            if np.ptp(roof) == 0 and town.is_clear(route[:-1], route[1:], 5.5).all():
                break
    corners = np.add(course["corners"], shift)
    return {**course, "start": np.add(course["start"], shift), "corners": corners}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        yard = sc.load(write_yard(folder))
    town = sc.generate(seed=7, terrain="flat", origin=SITE, detail="full")
    life = town.traffic(cars=600, buses=60, pedestrians=2000)
    for kind, model, rate in CASES:
        course = COURSES[sc.aircraft_model(model).vehicle]
        for name, city, targets, where in ("yard", yard, None, course), ("town", town, life, None):
            where = where or town_course(town, course)
            rounds = [
                (flight(city, targets, kind, model, where), bare_exchange(kind, rate))
                for _ in range(ROUNDS)
            ]
            ours, bare = zip(*rounds, strict=True)
            share = statistics.median(a / b for a, b in rounds)
            print(
                f"{kind:7}{name:5}{statistics.median(ours):6.1f} times real time, at worst "
                f"{min(ours):5.1f}; bare {statistics.median(bare):6.1f}; ratio {share:.2f}",
                flush=True,
            )


if __name__ == "__main__":
    main()
