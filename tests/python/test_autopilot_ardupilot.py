"""The bridge to ArduPilot, a datagram at a time."""

import json
import logging
import math
import random
import select
import time

import numpy as np
import pytest
from stand_ins.ardupilot import ArduPilotLink, packet, parse

import spokecity as sc
from spokecity.autopilot import ArduPilot, _ardupilot, _bridge

CLIMB = (1900,) * 4


class Rig:
    """Both ends, in one thread."""

    def __init__(self, city, model="x500", start=(-100, -100, 0), heading=30, **options):
        self.sim = sc.Simulation(city, wind=options.pop("wind", None), wind_shear=0)
        self.uav = self.sim.add(model, city.above(*start), heading, sensors=False)
        self.bridge = ArduPilot(self.uav, port=0, **options)
        self.link = self.new_link()

    def new_link(self):
        return ArduPilotLink(self.bridge.address, self.bridge.home)

    def send(self, data, link=None):
        """Gives the answers that it then has."""
        link = link or self.link
        link.socket.sendto(data, link.address)
        self.bridge.step(1e-6, timeout=0)
        answers = []
        while select.select([link.socket], [], [], 0)[0]:
            answers.append(link.socket.recv(65000))
        return answers

    def fly(self, pulses, frames=1):
        for _ in range(frames):
            [answer] = self.send(packet(self.link.count, pulses))
            self.link.count += 1
        return parse(answer)


@pytest.fixture
def rig(crossroads):
    made = []

    def make(city=crossroads, **options):
        made.append(Rig(city, **options))
        return made[-1]

    yield make
    for each in made:
        each.bridge.close()
        each.link.socket.close()


def test_at_rest_on_a_roof(rig):
    rig = rig(start=(35, 32, 70), heading=-60)
    [line] = rig.send(packet(0, channels=32))
    assert line[:1] == line[-1:] == b"\n" and b" " not in line
    state = json.loads(line)
    assert state["timestamp"] == pytest.approx(1 / 1200)
    assert state["imu"]["accel_body"] == pytest.approx([0, 0, -9.81], abs=0.3)
    assert state["position"] == pytest.approx([0, 0, 0], abs=0.011)
    assert np.cos(np.subtract(state["attitude"], [0, 0, math.radians(300)])) == pytest.approx(1)
    assert state["rng_1"] == pytest.approx(0.227, abs=0.08)
    assert rig.bridge.home[2:] == (70.23, 300)


@pytest.mark.parametrize("origin", [(0.5, 11), (47, 8), (-77, 166), (-17, 179.99)])
def test_ardupilots_gps_is_where_the_aircraft_is(rig, origin):
    city = sc.generate(size=(200, 200), terrain="flat", origin=origin)
    rig = rig(city, start=(300, -200, 200))
    for place in np.random.default_rng(1).uniform((-9e3, -9e3, 300), (9e3, 9e3, 900), (10, 3)):
        for near in place, place + (14, -15, 0):
            rig.uav.reset(near)
            latitude, longitude, up = rig.link.location(rig.fly(())[b"position"])
            found = city.from_geographic((latitude, (longitude + 180) % 360 - 180, up))
            assert found == pytest.approx(near, abs=0.005)


def test_the_pitot_tube_feels_the_wind_and_a_far_range_is_a_number(rig):
    rig = rig(model="aerosonde", start=(0, 0, 300), heading=90, wind=(-6, 0))
    state = rig.fly((1500, 1500, 1700, 1500))
    true_airspeed = state[b"velocity"][1] + 6
    assert state[b"airspeed"] == pytest.approx(true_airspeed * (1.2682 / 1.225) ** 0.5, abs=0.25)
    assert 40 < state[b"rng_1"] < 655.36


@pytest.mark.parametrize("reversed_file", [False, True])
@pytest.mark.parametrize(("channel", "axis"), [(0, 0), (1, 1), (3, 2)])
def test_a_long_pulse_rolls_right_pitches_up_and_yaws_right(
    rig, tmp_path, reversed_file, channel, axis
):
    text = sc.aircraft_model("aerosonde").text
    if reversed_file:
        for surface in "aileron", "elevator", "rudder":
            text = text.replace(f'{surface}="', f'{surface}="-').replace('"--', '"')
    (tmp_path / "plane.xml").write_text(text)
    rig = rig(model="plane.xml", start=(0, 0, 300))
    pulses = [1500, 1500, 1700, 1500]
    pulses[channel] = 1750
    assert rig.fly(pulses, 60)[b"gyro"][axis] > 0.2
    surfaces = rig.uav.actuators
    assert (abs(surfaces[axis]), surfaces[3]) == pytest.approx((math.radians(22.5), 0.7))
    rig.fly(())
    assert rig.uav.actuators.tolist() == [0, 0, 0, 0]


def test_a_touchdown_is_within_the_imus_range_and_integrates_to_rest(rig):
    rig = rig(start=(0, 0, 0.5))
    forces = np.array([rig.fly(())[b"accel_body"][2] for _ in range(500)])
    assert rig.uav.landed and -15.5 * 9.80665 < forces.min() < -100
    assert (forces + 9.81).sum() / 1200 == pytest.approx(0, abs=0.02)


def test_time_stands_still_in_silence(rig, caplog, monkeypatch):
    caplog.set_level(logging.INFO)
    monkeypatch.setattr(_bridge, "_LONG_SILENCE", 0)
    rig = rig()
    assert not rig.bridge.step(1, timeout=0)
    rig.fly(CLIMB, 300)
    before = rig.sim.save_state()
    assert not rig.bridge.step(1, timeout=0.12)
    assert rig.sim.save_state() == before
    assert caplog.text.count("silent") == 1
    assert rig.fly(CLIMB)[b"timestamp"] == pytest.approx(301 / 1200)


def test_a_repeated_packet_takes_no_step_and_is_answered_once(rig, monkeypatch):
    rig = rig()
    rig.fly(CLIMB, 9)
    monkeypatch.setattr(_ardupilot, "_RESEND", 60)
    [first] = rig.send(packet(9, CLIMB))
    assert rig.send(packet(9, CLIMB)) == rig.send(packet(8, CLIMB)) == []  # They had queued.
    monkeypatch.setattr(_ardupilot, "_RESEND", 0)
    assert rig.send(packet(9, CLIMB)) == [first]  # The answer was lost.
    assert rig.sim.time == pytest.approx(10 / 1200)


def test_the_count_may_start_anywhere_skip_and_wrap(rig):
    rig = rig()
    rig.link.count = 2**32 - 400
    rig.fly(CLIMB, 399)
    height = rig.uav.position[2]
    for count in 2**32 - 1, 0, 5:
        assert len(rig.send(packet(count, CLIMB))) == 1
    assert rig.uav.position[2] > height > 0.3


@pytest.mark.parametrize("from_a_new_port", [False, True])
def test_a_restart_mends_a_wreck_and_puts_it_back(rig, town, caplog, from_a_new_port):
    rig = rig(town, start=(300, 280, 0), rate=200)
    start = rig.uav.world_from_body
    assert abs(start[2, :2]).max() > 0.01, "the ground should slope"
    rig.fly(CLIMB, 200)
    rig.fly((), 500)
    assert rig.bridge.crashes == [rig.uav.crash]
    assert caplog.text.count("hit the ground") == 1
    if from_a_new_port:
        rig.link.socket.close()
        rig.link = rig.new_link()
        time.sleep(0.5)
    rig.link.count = 0
    assert rig.fly(())[b"timestamp"] == pytest.approx(701 / 200)
    assert rig.uav.landed and not rig.uav.crash
    assert rig.uav.world_from_body == pytest.approx(start, abs=2e-3)


def test_a_second_ardupilot_does_not_disturb_the_first(rig, caplog, monkeypatch):
    monkeypatch.setattr(_ardupilot, "_RESEND", 60)
    rig = rig()
    second = rig.new_link()
    with second.socket:
        for _ in range(3):
            rig.fly(CLIMB, 150)
            assert rig.send(packet(0), second) == []
    assert rig.uav.position[2] > 0.4
    assert caplog.text.count("second ArduPilot") == 1


def test_malformed_packets_change_nothing(rig, caplog):
    rig, dice = rig(), random.Random(1)
    rig.fly(CLIMB, 5)
    before, good = rig.sim.save_state(), packet(5, CLIMB)
    bad = [b"", good[:-1], good + b"\0", good + bytes(32), packet(5, CLIMB, 32)[:40], good * 900]
    for data in bad + [dice.randbytes(dice.choice([1, 40, 72, 300])) for _ in range(200)]:
        assert rig.send(data) == []
    assert rig.sim.save_state() == before
    assert caplog.text.count("ignoring packets") == 1
    assert len(rig.send(good)) == 1


@pytest.mark.parametrize("model", ["x500", "aerosonde"])
def test_any_pulses_and_frame_rate_give_a_finite_state(rig, model):
    rig, dice = rig(model=model, start=(0, 0, 500)), random.Random(2)
    for count in range(500):
        data = bytearray(packet(count, [dice.randrange(65536) for _ in range(16)]))
        data[2:4] = dice.choice([b"\0\0", dice.randbytes(2)])
        [answer] = rig.send(data)
        assert np.isfinite(np.hstack(list(parse(answer).values()))).all()
    assert rig.sim.time == pytest.approx(500 / 1200)
