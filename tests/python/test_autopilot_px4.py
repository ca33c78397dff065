"""The bridge to PX4, a message at a time."""

import logging
import math
import random
import select
import socket
import time

import numpy as np
import pytest
from autopilot_course import write_yard
from stand_ins import mavlink
from stand_ins.navigation import DECLINATION, GAUSS, INCLINATION, rotate
from stand_ins.px4 import GpsCheck, Px4Link, controls

import spokecity as sc
from spokecity.autopilot import Px4, _px4

CLIMB = (0.9,) * 4


class Rig:
    """Both ends, in one thread."""

    def __init__(self, city, start=(-100, -100, 0), heading=0, seed=1, speed=0, **options):
        self.sim = sc.Simulation(city, seed=seed)
        self.uav = self.sim.add("iris", city.above(*start), heading, sensors=False)
        self.bridge = Px4(self.uav, port=0, speed=speed, **options)
        self.links, self.seen = [], []
        self.connect()

    def connect(self):
        self.link = Px4Link(self.bridge.address)
        self.links.append(self.link)
        for _ in range(3):  # To see the old connection end, to accept, and to read the greeting.
            if self.step():
                return
        raise AssertionError("it was not answered")

    def step(self):
        stepped = self.bridge.step(1e-6, timeout=0)
        while select.select([self.link.socket], [], [], 0)[0]:
            self.seen += self.link.receive()
        return stepped

    def all(self, name):
        return [message for message in self.seen if type(message).__name__ == name]

    def last(self, name):
        return next(message for message in reversed(self.seen) if type(message).__name__ == name)

    @property
    def stamp(self):
        return self.last("HIL_SENSOR").time_usec

    def fly(self, outputs, steps=1):
        for _ in range(steps):
            self.link.send_controls(self.stamp, outputs)
            assert self.step()


@pytest.fixture(scope="module")
def yard(tmp_path_factory):
    return sc.load(write_yard(tmp_path_factory.mktemp("yard")))


@pytest.fixture
def rig(yard, monkeypatch):
    """However slow the machine, the bridge is patient unless a test says otherwise."""
    monkeypatch.setattr(_px4, "_PATIENCE", 60)
    monkeypatch.setattr(_px4, "_GIVEN_UP", 60)
    made = []

    def make(city=yard, **options):
        made.append(Rig(city, **options))
        return made[-1]

    yield make
    for each in made:
        each.bridge.close()
        for link in each.links:
            link.socket.close()


def test_the_sensors_at_rest(rig, yard):
    rig = rig(start=(50, 35, 5), heading=90)
    rig.fly(None, 249)
    sensors = rig.all("HIL_SENSOR")
    assert [message.time_usec for message in sensors] == list(range(4000, 1_000_001, 4000))
    assert len({message.xgyro for message in sensors}) == 250  # PX4 distrusts a constant.
    assert np.mean(sensors, 0)[1:7] == pytest.approx([0, 0, -9.81, 0, 0, 0], abs=0.02)

    fields = [message[7:10] for message in sensors if message.fields_updated & 0x1C0 == 0x1C0]
    east, south, down = np.mean(fields, 0)
    assert math.atan2(east, -south) == pytest.approx(DECLINATION, abs=0.03)
    assert math.atan2(down, math.hypot(east, south)) == pytest.approx(INCLINATION, abs=0.02)
    assert math.hypot(east, south, down) == pytest.approx(GAUSS, abs=0.01)
    air = [message[10:14] for message in sensors if message.fields_updated & 0x1A00 == 0x1A00]
    assert np.mean(air, 0) == pytest.approx([1012.64, 0, 5.07, 14.97], abs=0.1)
    counts = len(fields), len(air), len(rig.all("HIL_GPS")), len(rig.all("HIL_STATE_QUATERNION"))
    assert counts == pytest.approx((100, 50, 10, 200), abs=1)

    fix = rig.last("HIL_GPS")
    found = yard.from_geographic((fix.lat / 1e7, fix.lon / 1e7, fix.alt / 1e3))
    assert np.hypot(*(found - rig.uav.position)[:2]) < 3 * fix.eph / 100 < 6
    assert abs(found[2] - 5.07) < 3 * fix.epv / 100 < 12
    beam = rig.last("DISTANCE_SENSOR")
    assert (beam.orientation, beam.max_distance, beam.signal_quality) == (25, 4000, 100)
    assert beam.current_distance == pytest.approx(7, abs=7)


def test_the_truth_and_the_gps_in_any_attitude(rig, yard):
    rig = rig(sensors={"gnss": {"drift": 0, "noise": 0, "velocity_noise": 0}})
    for seed in range(10):
        heading, pitch, roll, *velocity = np.random.default_rng(seed).uniform(-15, 15, 6)
        rig.uav.reset(
            (900, -700, 99), 12 * heading, pitch=5 * pitch, roll=12 * roll, velocity=velocity
        )
        rig.fly((0.9, 0.1, 0.5, 0.7), 25)
        truth, fix, uav = rig.last("HIL_STATE_QUATERNION"), rig.last("HIL_GPS"), rig.uav
        while truth.time_usec != rig.stamp:
            rig.fly((0.9, 0.1, 0.5, 0.7))
            truth = rig.last("HIL_STATE_QUATERNION")
        for body, (forward, right, down) in zip(
            uav.world_from_body.T, np.diag([1, -1, -1]), strict=False
        ):
            north, east, down = rotate(truth[1:5], forward, right, down)
            assert (east, north, -down) == pytest.approx(body[:3], abs=1e-5)
        assert truth[5:8] == pytest.approx(uav.body_rates * (1, -1, -1), abs=1e-4)
        for message, ned, slack in (truth, truth[11:14], 0), (fix, fix[7:10], 0.1):
            place = yard.from_geographic((message.lat / 1e7, message.lon / 1e7, message.alt / 1e3))
            assert place == pytest.approx(uav.position, abs=0.01 + slack)
            assert ned == pytest.approx(
                uav.velocity[[1, 0, 2]] * (100, 100, -100), abs=1 + 100 * slack
            )
        course = math.radians(fix.cog / 100)
        assert fix[7:9] == pytest.approx(
            fix.vel * np.array([np.cos(course), np.sin(course)]), abs=1
        )
        beam = rig.last("DISTANCE_SENSOR")
        assert beam.current_distance > beam.max_distance and beam.signal_quality == 1


def test_px4s_check_for_drift_passes_for_its_ten_seconds(rig, yard):
    def faults(**options):
        made, check = rig(rate=50, **options), GpsCheck()
        made.fly(None, 500)
        fixes = made.all("HIL_GPS")
        places = yard.from_geographic([(f.lat / 1e7, f.lon / 1e7, f.alt / 1e3) for f in fixes])
        return {check.fault(*pair) for pair in zip(fixes, places, strict=True)} - {None}

    assert not any(faults(seed=seed) for seed in range(4))
    assert any(faults(seed=seed, sensors={"gnss": {"noise": 0.3, "rate": 5}}) for seed in range(4))


def test_without_satellites_there_is_no_fix_and_a_delayed_sensor_waits(rig):
    rig = rig(sensors={"gnss": {"mask": 85}, "imu": {"delay": 0.01}, "barometer": {"delay": 1}})
    rig.fly(None, 3)
    assert rig.last("HIL_GPS").fix_type < 2
    assert [m.fields_updated & 0x1A3F for m in rig.all("HIL_SENSOR")] == [0, 0, 0x3F, 0x3F]


@pytest.mark.parametrize(("height", "crashes"), [(0.3, 0), (2, 1)])
def test_a_fall_is_within_the_imus_range_and_integrates_to_rest(rig, height, crashes):
    rig = rig(start=(0, 0, height))
    rig.fly(None, 200)
    assert len(rig.bridge.crashes) == crashes
    forces = np.array([message.zacc for message in rig.all("HIL_SENSOR")])
    assert -15.5 * 9.80665 < forces.min() < -100
    assert (forces + 9.81).sum() * 0.004 == pytest.approx(0, abs=0.02)


def test_armed_motors_idle_and_any_number_is_safe(rig):
    rig = rig(start=(0, 0, 5000))
    rig.fly((math.nan, math.inf, -3e38, 3e38), 100)
    assert rig.uav.actuators == pytest.approx([0, 0, 0, 1], abs=1e-3)
    for outputs, rotor_speed in ((0, 0, 0, 0), 100), (None, 0):
        rig.uav.reset((0, 0, 5000))
        rig.fly(outputs, 80)
        thrust = -np.mean([message.zacc for message in rig.all("HIL_SENSOR")[-20:]]) * 1.52
        assert thrust == pytest.approx(4 * 5.84e-6 * rotor_speed**2, abs=0.06)


def test_it_runs_freely_until_px4_has_booted_and_then_in_lockstep(rig):
    rig = rig()
    assert rig.bridge.step(0.02, timeout=60) and rig.step()
    late = [message.time_usec for message in rig.all("HIL_SENSOR")]
    assert len(late) == 7
    for stamp in late[:-1]:
        rig.link.send_controls(stamp)
        assert not rig.step()
    rig.fly(None)
    assert not rig.step()
    assert rig.stamp == 32_000


def test_a_build_without_lockstep_is_never_waited_for(rig):
    rig = rig()
    rig.link.send_controls(10**15, CLIMB, lockstep=False)
    assert rig.bridge.step(0.1, timeout=60)
    assert rig.uav.actuators == pytest.approx(CLIMB, abs=0.01)


def test_it_is_no_quicker_than_its_speed(rig):
    rig = rig(speed=2)
    began = time.monotonic()
    rig.fly(None, 100)
    assert time.monotonic() - began > 0.2 - 0.06


def test_repeated_controls_take_no_step_and_move_no_motor(rig):
    rig = rig()
    old = controls(rig.stamp, (0, 0, 0, 0))
    rig.fly(CLIMB, 50)
    rig.link.socket.sendall(controls(rig.stamp, CLIMB) * 3 + old)
    assert rig.step() and not rig.step()
    assert rig.uav.actuators == pytest.approx(CLIMB, abs=1e-4)


def test_a_message_may_come_a_byte_at_a_time(rig):
    rig = rig()
    rig.fly(CLIMB)
    stepped = []
    for byte in controls(rig.stamp, CLIMB):
        rig.link.socket.sendall(bytes([byte]))
        stepped.append(rig.step())
    assert stepped == [False] * 92 + [True]


def test_garbage_moves_no_motor_and_the_flight_goes_on(rig, caplog, monkeypatch):
    rig, dice = rig(), random.Random(3)
    rig.fly(CLIMB, 50)
    monkeypatch.setattr(_px4, "_PATIENCE", 0)
    for _ in range(100):
        damaged = bytearray(controls(rig.stamp, (0, 0, 0, 0)))
        damaged[dice.randrange(len(damaged))] ^= 1 << dice.randrange(8)
        noise = dice.randbytes(dice.randrange(600))
        rig.link.socket.sendall(dice.choice([damaged, noise, b"\xfd\xff\0", damaged[:30]]))
        rig.fly(CLIMB, 2)
        assert rig.uav.actuators == pytest.approx(CLIMB, abs=1e-4)
    assert caplog.text.count("not valid MAVLink") == 1


def test_in_silence_an_armed_aircraft_waits_and_a_disarmed_one_lets_time_pass(rig, monkeypatch):
    rig = rig()
    rig.fly(CLIMB, 100)
    monkeypatch.setattr(_px4, "_PATIENCE", 0)
    before = rig.sim.time
    assert not rig.bridge.step(1, timeout=0.5)
    assert 0 < rig.sim.time - before < 0.021
    assert not rig.step()
    rig.fly(None)
    assert rig.bridge.step(0.05, timeout=60)


def test_a_px4_that_reads_nothing_fills_no_memory_and_loses_no_byte(rig, monkeypatch):
    monkeypatch.setattr(Px4, "_keep_pace", lambda *_: None)
    rig = rig()
    rig.bridge._session.socket.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 65536)
    before = -1
    while before != (before := rig.sim.time):
        rig.bridge.step(1, timeout=0.1)
        assert rig.sim.time < 60
    for _ in range(30):
        rig.step()
    stamps = [message.time_usec for message in rig.all("HIL_SENSOR")]
    assert stamps[-1] > before * 1e6 and set(np.diff(stamps)) == {4000}


@pytest.mark.parametrize("ending", ["closed", "reset", "frozen"])
def test_a_restart_puts_the_aircraft_back(rig, caplog, monkeypatch, ending):
    caplog.set_level(logging.INFO)
    rig = rig(heading=200)
    start = rig.uav.world_from_body
    rig.fly((0.9, 0.9, 0.8, 0.8), 150)
    assert rig.uav.position[2] > 0.3
    if ending == "frozen":
        monkeypatch.setattr(_px4, "_GIVEN_UP", 0)
    else:
        rig.link.socket.sendall(controls(rig.stamp, CLIMB)[:50])
        if ending == "reset":
            rig.link.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, b"\1" + bytes(7))
        rig.link.socket.close()
        assert not rig.bridge.step(1, timeout=0.01)
    rig.connect()
    assert rig.stamp == 152 * 4000
    assert rig.uav.landed and rig.uav.world_from_body == pytest.approx(start, abs=1e-6)
    assert caplog.text.count("PX4 restarted") == 1
    rig.fly(CLIMB, 3)


def test_other_connections_do_not_disturb_a_flight(rig):
    rig = rig()
    rig.fly(CLIMB, 150)
    second = Px4Link(rig.bridge.address)
    rig.links.append(second)
    rig.fly(CLIMB, 5)
    assert not select.select([second.socket], [], [], 0)[0]
    second.socket.close()
    assert rig.uav.position[2] > 0.5


def test_a_connection_that_is_not_px4s_starts_nothing(yard):
    sim = sc.Simulation(yard)
    with Px4(sim.add("iris", (0, 0, 0)), port=0) as bridge:
        with socket.create_connection(bridge.address) as stranger:
            stranger.sendall(b"GET / HTTP/1.1\r\n\r\n")
            assert not bridge.step(1, timeout=0.06)
        assert sim.time == 0
        with socket.create_connection(bridge.address) as px4:
            px4.sendall(mavlink.encode("HEARTBEAT", 0, 0, 12, 0, 0, 3))
            assert bridge.step(0.004, timeout=60)
