"""Whole flights by the stand-ins, and proof that a fault in a bridge would end them."""

import importlib.util
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
from autopilot_course import COURSES, fly, write_yard

import spokecity as sc
import spokecity.autopilot


@pytest.fixture(scope="module")
def yard(tmp_path_factory):
    return sc.load(write_yard(tmp_path_factory.mktemp("yard")))


def flight(package, city, kind, model="iris", rate=None, **air):
    model = "aerosonde" if kind == "plane" and model == "iris" else model
    course = COURSES[sc.aircraft_model(model).vehicle]
    simulation = sc.Simulation(city, **air)
    uav = simulation.add(model, city.above(*course["start"], 0), course["heading"], sensors=False)
    if kind == "px4":
        bridge = package.Px4(uav, port=0, speed=0)
    else:
        bridge = package.ArduPilot(uav, port=0, rate=rate or (400 if kind == "copter" else 100))
    with bridge:
        outcome, track = fly(bridge, kind, course)
    return outcome, np.hypot(*(track[-1] - track[0])[:2]), uav


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("px4", {}),
        ("px4", {"model": "x500", "wind": (3, -2), "gusts": 0.5, "seed": 2}),
        ("copter", {}),
        ("copter", {"model": "x500", "wind": (3, -2), "gusts": 0.5, "rate": 1200}),
        ("plane", {}),
        ("plane", {"wind": (3, 2), "gusts": 0.3}),
    ],
)
def test_it_takes_off_flies_a_square_and_lands(yard, kind, options):
    outcome, from_start, uav = flight(spokecity.autopilot, yard, kind, **options)
    assert outcome == "landed", uav.crash
    assert from_start < {"px4": 3, "copter": 1, "plane": 900}[kind]
    assert np.linalg.norm(uav.velocity) < 0.5


MESSAGES, REPORT, SERVOS = "_px4_messages.py", "_ardupilot_report.py", "_servos.py"
PX4_ROTORS = "message.controls[: self._rotor_count]"

# The stand-in, a file of the bridge, its right text, a wrong one, and how the flight then ends.
MUTANTS = [
    ("px4", MESSAGES, "(forward, -left, -up)", "(forward, left, -up)", "crashed"),
    ("px4", MESSAGES, "imu.angular_velocity,", "imu.angular_velocity * (-1, 1, 1),", "crashed"),
    ("px4", MESSAGES, "imu.angular_velocity,", "imu.angular_velocity * (1, 1, -1),", "crashed"),
    ("px4", MESSAGES, "imu.angular_velocity,", "imu.angular_velocity * 57.3,", "crashed"),
    ("px4", MESSAGES, "(imu.linear_acceleration)", "(imu.linear_acceleration / 9.81)", "failed"),
    ("px4", MESSAGES, "(imu.linear_acceleration)", "(-imu.linear_acceleration)", "refused"),
    ("px4", MESSAGES, "field * 1e4", "field * (1e4, -1e4, 1e4)", "crashed"),
    ("px4", MESSAGES, "field * 1e4", "field", "refused"),
    ("px4", MESSAGES, "pressure / 100", "pressure", "refused"),
    ("px4", MESSAGES, "north), _whole(100 * east", "east), _whole(100 * north", "crashed"),
    ("px4", MESSAGES, "_whole(-100 * up)", "_whole(100 * up)", "failed"),
    ("px4", MESSAGES, "(100 * north), _whole(100 * east)", "(north), _whole(east)", "crashed"),
    ("px4", MESSAGES, "fix.latitude, fix.longitude", "fix.longitude, fix.latitude", "crashed"),
    ("px4", MESSAGES, PX4_ROTORS, "[message.controls[i] for i in (0, 3, 1, 2)]", "crashed"),
    ("px4", MESSAGES, PX4_ROTORS, "[message.controls[i] for i in (1, 0, 2, 3)]", "crashed"),
    ("copter", REPORT, "p, -q, -r", "p, q, -r", "crashed"),
    ("copter", REPORT, "p, -q, -r", "p, -q, r", "crashed"),
    ("copter", REPORT, "ax, -ay, -az", "ax, -ay, az", "crashed"),
    ("copter", REPORT, "(north, east, -up,", "(east, north, -up,", "crashed"),
    ("copter", REPORT, "(north, east, -up,", "(north, east, up,", "failed"),
    ("copter", REPORT, "(latitude - home_latitude)", "(home_latitude - latitude)", "crashed"),
    ("copter", REPORT, "home_up - up", "up - home_up", "failed"),
    ("copter", REPORT, "pitch, heading, self", "pitch, 1.5708 - heading, self", "crashed"),
    ("copter", REPORT, "pitch, heading, self", "pitch, 57.3 * heading, self", "crashed"),
    ("copter", SERVOS, "pulses[:count]", "[pulses[i] for i in (0, 3, 1, 2)]", "crashed"),
    ("copter", SERVOS, "pulses[:count]", "[pulses[i] for i in (0, 1, 3, 2)]", "crashed"),
    ("plane", SERVOS, "(aileron, elevator, rudder, (", "(-aileron, elevator, rudder, (", "crashed"),
    ("plane", SERVOS, "(aileron, elevator, rudder, (", "(aileron, -elevator, rudder, (", "failed"),
    ("plane", SERVOS, "(aileron, elevator, rudder, (", "(aileron, elevator, -rudder, (", "failed"),
    ("plane", SERVOS, "(0, 1, 3)", "(3, 1, 0)", "crashed"),
    ("plane", SERVOS, 'math.radians(value("wing", "deflection"))', "45", "failed"),
    ("plane", REPORT, "equivalent_airspeed)", "1.944 * equivalent_airspeed)", "failed"),
]  # fmt: skip


@pytest.fixture
def mutated():
    """A copy of the bridges' package, with one change."""

    def load(file, right, wrong):
        folder = Path(spokecity.autopilot.__file__).parent
        copy = shutil.copytree(folder, Path("mutant"), ignore=lambda *_: ["__pycache__"]).resolve()
        text = (copy / file).read_text()
        assert text.count(right) == 1
        (copy / file).write_text(text.replace(right, wrong))
        spec = importlib.util.spec_from_file_location("spokecity.mutant", copy / "__init__.py")
        sys.modules[spec.name] = package = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(package)
        return package

    yield load
    for name in [name for name in sys.modules if name.startswith("spokecity.mutant")]:
        del sys.modules[name]


@pytest.mark.parametrize(("kind", "file", "right", "wrong", "ending"), MUTANTS)
def test_a_wrong_sign_unit_or_order_ends_the_flight(
    yard, mutated, kind, file, right, wrong, ending
):
    assert flight(mutated(file, right, wrong), yard, kind)[0] == ending
