"""Judged by the planner's exact tests and by the files' own figures."""

import xml.etree.ElementTree as ElementTree
from pathlib import Path

import numpy as np
import pytest
import rasterio

import spokecity as sc

MODELS = ["x500", "iris", "crazyflie", "aerosonde"]
GEAR = {"x500": 0.227, "iris": 0.07, "crazyflie": 0.022, "aerosonde": 0.36}


def surface_points(uav):
    """Points just within the parts and the rotors' discs of its file."""

    def point(text):
        return np.array(text.split(","), float)

    root = ElementTree.fromstring(uav.model.text)
    ways = np.random.default_rng(0).normal(size=(60, 3))
    ways /= np.linalg.norm(ways, axis=1, keepdims=True)
    points = []
    for part in root.find("shape"):
        axis = np.linspace(point(part.get("from")), point(part.get("to", part.get("from"))), 60)
        points.append(axis + ways * (float(part.get("radius")) - 0.001))
    for rotor in root.iter("rotor"):
        angles = np.linspace(0, 2 * np.pi, 24)
        rim = np.stack([np.cos(angles), np.sin(angles), 0 * angles], 1)
        points.append(point(rotor.get("position")) + rim * 0.92 * float(root[1].get("radius")))
    return np.concatenate(points) @ uav.world_from_body[:3, :3].T + uav.position


@pytest.mark.parametrize("model", MODELS)
def test_nothing_tunnels_at_any_speed_and_a_crash_is_at_a_surface(town, model):
    random = np.random.default_rng(1)
    kinds = set()
    for speed in np.geomspace(4, 10_000, 120):
        start = town.above(*random.uniform(-200, 200, 2), random.uniform(3, 25))
        way = random.normal(size=3) * (1, 1, 0.2) - (0, 0, 0.1)
        if not town.is_clear(start, start, clearance=2):
            continue
        sim = sc.Simulation(town, physics_rate=100)
        uav = sim.add(
            model, start, velocity=speed * 0.999 * way / np.linalg.norm(way), sensors=False
        )
        track = [start]
        while uav.crash is None and len(track) < 300 and abs(track[-1][:2]).max() < 1000:
            sim.step(0.01)
            track.append(uav.position)
        assert not town.first_hit(track[:-1], track[1:]).hit.any()
        assert not town.first_hit(*[surface_points(uav)] * 2).hit.any()
        if uav.crash:
            kinds.add(uav.crash.kind)
            around = np.array(uav.crash.point) + 0.004 * np.mgrid[-1:2, -1:2, -1:2].reshape(3, -1).T
            hits = town.first_hit(around, around)
            assert uav.crash.id in hits.id[hits.hit]
    assert kinds == {"building", "ground", "tree"}


def test_a_wing_tip_hits_what_the_centre_misses(crossroads):
    def crash_beside_the_tower(gap):
        sim = sc.Simulation(crossroads)
        uav = sim.add("aerosonde", (20 - 2.896 / 2 - gap, 10, 50), heading=0)
        sim.step(2)
        return uav.crash

    assert crash_beside_the_tower(0.03) is None
    crash = crash_beside_the_tower(-0.06)
    assert crash.object == "building 3" and crash.speed == pytest.approx(25, abs=0.1)
    assert crash.time == pytest.approx((10 - 0.05 - 0.048) / 25, abs=1e-3)


@pytest.mark.parametrize("model", MODELS[:3])
def test_it_takes_off_from_the_ground_and_lands_on_a_roof(crossroads, model):
    sim = sc.Simulation(crossroads, wind=(2, 0), gusts=0.3)
    uav = sim.add(model, (0, 0, 0))
    sim.step(3)
    assert uav.landed and uav.position == pytest.approx((0, 0, GEAR[model]), abs=2e-4)
    assert uav.imu().truth.linear_acceleration == pytest.approx((0, 0, 9.81))
    for goal in (0, 0, 75), (35, 32, 75):
        uav.command_position(goal, speed=5)
        sim.step(22)
        assert not uav.landed
    uav.command_velocity((0, 0, -1))
    sim.step(8)
    assert uav.crash is None and uav.landed and not uav.velocity.any()
    assert uav.position[2] == pytest.approx(70 + GEAR[model], abs=2e-4)


@pytest.mark.parametrize("model", MODELS)
def test_it_stands_still_on_a_hill(model):
    steep = 0.5 if model == "aerosonde" else 1  # Only two of its wheels have brakes.
    sc.generate(size=(200, 200)).save("a.cit")
    with rasterio.open("a.terrain.tif", "r+") as ground:
        ground.write(
            np.random.default_rng(1).uniform(0, 3 * steep, (1, *ground.shape)).astype("f4")
        )
    with pytest.warns(sc.SpokecityWarning, match="replaced or changed"):
        town = sc.load("a.cit")
    sim = sc.Simulation(town)
    places = np.random.default_rng(2).uniform(150, 400, (20, 2))
    fleet = [sim.add(model, town.above(*place, 0), 40 * i) for i, place in enumerate(places)]
    sim.step(1)
    before = sim.positions
    sim.step(2)
    assert all(uav.landed and uav.crash is None for uav in fleet)
    assert max(abs(uav.attitude[1:]).max() for uav in fleet) > 0.2 * steep
    assert abs(sim.positions - before).max() < 1e-5


@pytest.mark.parametrize(("drop", "crashes"), [(0.4, False), (0.5, True)])
def test_a_fall_is_a_crash_above_the_landing_speed(crossroads, drop, crashes):
    sim = sc.Simulation(crossroads)
    uav = sim.add("x500", (0, 0, GEAR["x500"] + drop))
    uav.command_rotors([0] * 4)
    sim.step(1)
    assert (uav.crash is not None, uav.landed) == (crashes, not crashes)
    if crashes:
        assert uav.crash.object == "the ground"
        assert uav.crash.speed == pytest.approx(np.sqrt(2 * 9.81 * drop), abs=0.03)
        uav.reset((0, 0, 9))
        sim.step(1)
        assert uav.crash is None and uav.position == pytest.approx((0, 0, 9))


def test_the_aeroplane_takes_off_and_lands(crossroads):
    sim = sc.Simulation(crossroads, wind=(-3, 0))
    uav = sim.add("aerosonde", (-900, -300, 0), heading=90)
    uav.command_velocity((22, 0, 3))
    sim.step(10)
    assert uav.position[2] > 15
    uav.command_velocity((17, 0, -1))
    sim.step(35)
    assert uav.crash is None and uav.landed and not uav.velocity.any()


@pytest.mark.parametrize("crosswind", [0, 2, 5])
@pytest.mark.parametrize(("speed", "sink"), [(17, 1), (20, 0.5), (20, 2), (25, 1)])
def test_the_aeroplane_rolls_out_in_a_crosswind(crossroads, crosswind, speed, sink):
    sim = sc.Simulation(crossroads, wind=(crosswind, 0))
    uav = sim.add("aerosonde", (2000, 0, 4), velocity=(0, speed, -sink))
    sim.step(22)
    assert uav.crash is None and uav.landed and np.linalg.norm(uav.velocity) < 0.01


@pytest.mark.parametrize("heading", [0, 45, 90, 200, 270])
def test_the_aeroplane_stays_parked_in_a_breeze(crossroads, heading):
    sim = sc.Simulation(crossroads, wind=(7, 0), wind_shear=0)
    uav = sim.add("aerosonde", (2000, 0, 0), heading)
    sim.step(3)
    assert uav.crash is None and uav.position == pytest.approx((2000, 0, 0.36), abs=0.02)


@pytest.mark.parametrize("heading", [0, 45])
def test_skids_slide_with_the_same_friction_every_way(crossroads, heading):
    sim = sc.Simulation(crossroads)
    uav = sim.add("iris", (2000, 0, 0.07), heading, velocity=(0, 3, 0), pitch=0)
    uav.command_rotors([0] * 4)
    sim.step(0.2)
    before = uav.velocity
    sim.step(0.1)
    assert before - uav.velocity == pytest.approx((0, 0.07 * 9.81, 0), abs=0.01)


@pytest.mark.parametrize("model", MODELS[:3])
def test_it_takes_off_towards_a_far_low_place(crossroads, model):
    sim = sc.Simulation(crossroads)
    uav = sim.add(model, (2000, 0, 0))
    uav.command_position((2500, 0, 2))
    sim.step(8)
    assert uav.crash is None and uav.position[0] > 2015 and uav.position[2] > 0.3


@pytest.mark.parametrize("speed", [3, 100, 9000])
def test_aircraft_that_meet_both_crash_and_a_near_miss_changes_nothing(crossroads, speed):
    def head_on(apart, count=2):
        sim = sc.Simulation(crossroads, physics_rate=100)
        for side in (-1, 1)[:count]:
            sim.add("x500", (3 * side, apart * side / 2, 200), velocity=(-side * speed, 0, 0))
        sim.step(4 / speed + 0.02)
        return sim.aircraft

    first, second = head_on(0.02)
    assert (first.crash.object, second.crash.object) == ("aircraft 2", "aircraft 1")
    assert first.crash.time == second.crash.time < 3 / speed
    assert np.array_equal(head_on(0.72)[0].position, head_on(0.72, 1)[0].position)


def test_a_gentle_nudge_passes_momentum_on(crossroads):
    sim = sc.Simulation(crossroads)
    heavy = sim.add("x500", (-0.8, 0, 200), velocity=(0.6, 0, 0))
    other = sim.add("x500", (0, 0, 200))
    for uav in heavy, other:
        uav.command_rotors(other.actuators)
    sim.step(0.4)
    assert heavy.crash is None and other.velocity[0] > 0.2
    assert heavy.velocity[0] + other.velocity[0] == pytest.approx(0.6, abs=0.05)


def targets_from(text, city):
    Path("t.tgt").write_text(f"<targets>{text}</targets>")
    return sc.load_targets("t.tgt", city)


def test_a_fast_sphere_hits_a_hovering_aircraft(crossroads):
    ball = targets_from(
        '<target center-east="-500" center-north="0" height="200" radius="0.2">'
        '<move-mode type="straight" velocity-east="900" velocity-north="0"/></target>',
        crossroads,
    )
    sim = sc.Simulation(crossroads, ball, physics_rate=100)
    hit, missed = sim.add("crazyflie", (0, 0, 200)), sim.add("crazyflie", (-9, 0, 200.25))
    sim.step(1)
    assert (hit.crash.kind, hit.crash.object, missed.crash) == ("target", "sphere 1", None)
    assert hit.crash.time == pytest.approx((500 - 0.25) / 900, abs=2e-5)


def test_traffic_runs_into_an_aircraft_in_its_lane(town, life):
    where = life.poses([19.9, 20]).position
    for car in np.flatnonzero(np.linalg.norm(where[1] - where[0], axis=1)[:30] > 0.5)[:5]:
        sim = sc.Simulation(town, life, start_time=19)
        uav = sim.add("x500", where[1, car] + (0, 0, 0.8))
        sim.step(1)
        assert uav.crash.object == f"car {car + 1}"
        middle = life.poses(uav.crash.time).position[car]
        assert 1.8 < np.linalg.norm(middle[:2] - uav.crash.point[:2]) < 2.7


def test_a_start_inside_something_is_refused(crossroads):
    sim = sc.Simulation(crossroads)
    for place, words in [
        ((35, 32, 40), "building 3"),
        ((19.9, 32, 40), "building 3"),
        ((0, 0, -5), "ground"),
    ]:
        with pytest.raises(sc.Error, match=words):
            sim.add("x500", place)
    assert not sim.aircraft
