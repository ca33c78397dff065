"""What a bag says, set beside the city, PROJ, OpenCV and Newton."""

import copy
import math
import os
from pathlib import Path

import cv2
import numpy as np
import pytest
import rasterio.warp
import yaml
from ros_bags import ReadBag, pixels, points, rotation, seconds, xyz
from scipy.spatial.transform import Rotation

import spokecity as sc
from spokecity.ros import Bag
from spokecity.ros._messages import Messages, quaternion_of

ORIGIN = -33.9, 151.2
FIELD = 1e-5, 2.4e-5, 5e-5
NO_NOISE = dict.fromkeys(["gyro_noise", "gyro_walk", "accel_noise", "accel_walk"], 0)
NO_CITY = ["city/points"]


@pytest.fixture(scope="module")
def city():
    return sc.generate(seed=7, size=(300, 300), max_height=40, origin=ORIGIN)


@pytest.fixture(scope="module")
def flown(city, tmp_path_factory):
    """Two seconds of banking and turning, with every sensor askew. Some are there twice."""
    sim = sc.Simulation(city, wind=(3, 1), gusts=1, start_time=100)
    uav = sim.add("x500", city.above(60, -50, 75), heading=-50)
    askew = {"offset": (0.2, -0.1, 0.05), "yaw": 20, "roll": 10}
    uav.add_imu(**askew, pitch=30, **NO_NOISE, delay=0.013)
    uav.add_gnss(offset=(-0.5, 0.3, 0.4), noise=1e-4, drift=0, velocity_noise=0)
    uav.add_magnetometer(**askew, pitch=30, field=FIELD, noise=0, rate=10)
    uav.add_range_finder(**askew, pitch=-70, range=500, noise=0)
    lens = sc.Camera(size=(64, 48), distortion=(-0.2, 0.05, 0.002, -0.001), stereo=5)
    uav.add_camera(lens, **askew, pitch=-50, rate=3, samples=1)
    gimbal = uav.add_camera(sc.Camera(size=(64, 48)), gimbal=True, rate=4, slew=60, pitch=-20)
    uav.add_camera(sc.Camera(size=(64, 48), lens="fisheye", fov=120), pitch=-80, rate=1)
    uav.add_lidar(sc.Lidar(beams=8, steps=90, elevation=(-80, -30), range=300), **askew, rate=3)
    gimbal.look_at(city.above(0, 0, 0))
    uav.command_velocity((-6, 5, 1), yaw_rate=0.8)
    file = tmp_path_factory.mktemp("bag") / "flight.mcap"
    twin = copy.deepcopy(sim)
    with Bag(file, sim) as bag:
        bag.step(2)
    return ReadBag(file), bag, twin


@pytest.fixture(scope="module")
def bag(flown):
    return flown[0]


@pytest.fixture
def sim(crossroads):
    made = sc.Simulation(crossroads)
    made.add("x500", (-100, -100, 150))
    return made


def gaps_to_the_city(city, bag, message, places):
    """How far each is from where the planner's exact ray towards it meets something."""
    eye, ends = bag.carried(np.zeros(3), message), bag.carried(places, message)
    hits = city.first_hit(eye, eye + 1.5 * (ends - eye))
    solid = np.isin(hits.kind, ["ground", "building"])
    return np.linalg.norm(hits.point - ends, axis=1)[solid]


def test_it_is_an_indexed_ros_2_bag_in_order_with_the_rates_of_its_sensors(flown):
    bag, written, _ = flown
    assert bag.profile == "ros2" and bag.summary.chunk_indexes
    assert bag.times_in_file_order == sorted(bag.times_in_file_order)
    counts = {topic: len(messages) for topic, messages in bag.messages.items()}
    assert counts == written.counts
    assert bag.summary.statistics.message_count == sum(counts.values())
    rates = {"/imu/data_raw": 200, "/gnss/fix": 5, "/barometer/pressure": 50, "/lidar/points": 3}
    for topic, rate in {**rates, "/camera/image_raw": 3, "/camera/right/camera_info": 3}.items():
        stamps = [seconds(message) for message in bag[topic]]
        assert stamps == pytest.approx(100 + np.arange(1, 2 * rate + 1) / rate, abs=1e-8)
    assert counts["/odom"] == counts["/tf"] == 201
    late = np.subtract(bag.log_times["/imu_2/data_raw"], [*map(seconds, bag["/imu_2/data_raw"])])
    assert late == pytest.approx(0.013, abs=1e-8)


def test_what_is_sent_once_is_offered_as_transient_local(bag):
    durable = {
        channel.topic
        for channel in bag.summary.channels.values()
        if yaml.safe_load(channel.metadata["offered_qos_profiles"])[0]["durability"] == 1
    }
    assert durable == {"/tf_static", "/city/points", "/crash"}


def test_the_frames_are_one_tree_as_in_rep_105(bag):
    parents = bag.parents
    assert [parents[frame] for frame in ("base_link", "odom", "map")] == ["odom", "map", "earth"]
    for topic, messages in bag.messages.items():
        if hasattr(messages[0], "header"):
            assert np.linalg.norm(bag.carried(np.zeros(3), messages[0], "earth")) > 6.3e6, topic
    assert {frame for frame, links in bag.links.items() if len(links) > 1} == {
        "base_link",
        "camera_2_link",
    }
    start = bag["/odom"][0]
    ahead = bag.carried(np.array([(0, 0, 0), (1.0, 0, 0)]), start, frame="base_link")
    east, north, _ = ahead[1] - ahead[0]
    assert math.degrees(math.atan2(east, north)) == pytest.approx(-50, abs=0.1)


def test_lidar_points_carried_through_tf_land_on_the_city(city, bag):
    for cloud in bag["/lidar/points"]:
        fields = points(cloud)
        gaps = gaps_to_the_city(city, bag, cloud, np.column_stack([fields[k] for k in "xyz"]))
        assert len(gaps) > 400 and np.quantile(gaps, 0.95) < 0.05
        elevations = np.degrees(np.arctan2(fields["z"], np.hypot(fields["x"], fields["y"])))
        assert elevations == pytest.approx(-80 + fields["ring"] * 50 / 7, abs=0.01)
        on_buildings = fields["instance"][fields["semantic"] == sc.CLASSES.index("building")]
        assert len(on_buildings) and set(on_buildings) <= {one.id for one in city.buildings}


def rays_of(info):
    grid = np.stack(np.meshgrid(range(info.width), range(info.height)), -1).reshape(-1, 1, 2)
    undistort = {"plumb_bob": cv2, "equidistant": cv2.fisheye}[info.distortion_model]
    flat = undistort.undistortPoints(
        grid.astype(float), np.reshape(info.k, (3, 3)), np.array(info.d)
    )
    return np.column_stack([flat.reshape(-1, 2), np.ones(len(grid))])


@pytest.mark.parametrize("topic", ["/camera/depth", "/camera_2/depth", "/camera_3/distance"])
def test_depth_carried_through_its_calibration_and_tf_lands_on_the_city(city, bag, topic):
    for image, info in zip(bag[f"{topic}/image_raw"], bag[f"{topic}/camera_info"], strict=True):
        assert (seconds(info), info.header.frame_id) == (seconds(image), image.header.frame_id)
        depth, rays = pixels(image).ravel(), rays_of(info)
        if topic.endswith("distance"):
            rays /= np.linalg.norm(rays, axis=1, keepdims=True)
        gaps = gaps_to_the_city(city, bag, image, (rays * depth[:, None])[depth < 200])
        assert len(gaps) > 500 and np.quantile(gaps, 0.9) < 0.1


def test_the_pictures_and_the_flight_are_those_of_a_twin_that_is_not_recorded(flown):
    bag, _, twin = flown
    twin.step(2)
    stereo, gimbal = [one.readings() for one in twin.aircraft[0].sensors if one.kind == "camera"][
        :2
    ]
    assert np.array_equal(pixels(bag["/camera/image_raw"][-1]), stereo[-1].rgb)
    assert np.array_equal(pixels(bag["/camera/right/image_raw"][-1]), stereo[-1].right.rgb)
    assert np.array_equal(pixels(bag["/camera/instance/image_raw"][-1]), stereo[-1].instance)
    right = bag["/camera/right/camera_info"][-1]
    assert bag.carried(np.zeros(3), right) == pytest.approx(
        stereo[-1].right.world_from_camera[:3, 3]
    )
    assert -right.p[3] / right.p[0] == pytest.approx(5)
    assert np.array_equal(pixels(bag["/camera_2/semantic/image_raw"][0]), gimbal[0].semantic)
    assert np.array_equal(xyz(bag["/odom"][-1].pose.pose.position), twin.aircraft[0].position)


def test_the_sky_is_infinitely_far(sim):
    sim.aircraft[0].add_camera(sc.Camera(size=(16, 12)), pitch=60, rate=10)
    sim.aircraft[0].add_lidar(sc.Lidar(beams=2, steps=8, range=5))
    with Bag("up.mcap", sim, exclude=NO_CITY) as written:
        written.step(0.1)
    bag = ReadBag("up.mcap")
    assert np.isposinf(pixels(bag["/camera/depth/image_raw"][0])).all()
    assert bag["/range_finder/range"][0].range == math.inf and bag["/lidar/points"][0].width == 0


def test_the_range_finders_beam_and_the_citys_cloud_end_on_the_city(city, bag):
    gaps = [
        gaps_to_the_city(city, bag, reading, np.array([(reading.range, 0, 0)]))
        for reading in bag["/range_finder_2/range"]
    ]
    assert len(np.concatenate(gaps)) > 20 and np.concatenate(gaps).max() < 0.01
    top = points(bag["/city/points"][0])[::97]
    above = np.column_stack([top["x"], top["y"], top["z"] + 1])
    assert city.first_hit(above, above - (0, 0, 5)).distance == pytest.approx(1, abs=0.001)


def test_the_imu_integrates_to_the_odometry(bag):
    first, mount = bag["/odom"][0], bag.links["imu_2_link"][0].transform
    body, arm = rotation(first.pose.pose.orientation), xyz(mount.translation)
    attitude, place = (
        body * rotation(mount.rotation),
        xyz(first.pose.pose.position) + body.apply(arm),
    )
    twist = first.twist.twist
    velocity, step = body.apply(xyz(twist.linear) + np.cross(xyz(twist.angular), arm)), 1 / 200
    for reading in bag["/imu_2/data_raw"][1:391]:
        half = Rotation.from_rotvec(xyz(reading.angular_velocity) * step / 2)
        change = ((attitude * half).apply(xyz(reading.linear_acceleration)) - (0, 0, 9.81)) * step
        attitude, place = attitude * half * half, place + (velocity + change / 2) * step
        velocity = velocity + change
    last = bag["/odom"][195]
    assert seconds(last) == seconds(reading) and last.child_frame_id == "base_link"
    body, twist = rotation(last.pose.pose.orientation), last.twist.twist
    assert np.linalg.norm(velocity) > 6
    assert place == pytest.approx(xyz(last.pose.pose.position) + body.apply(arm), abs=0.002)
    assert (attitude.inv() * body * rotation(mount.rotation)).magnitude() < 1e-4
    at_the_imu = body.apply(xyz(twist.linear) + np.cross(xyz(twist.angular), arm))
    assert velocity == pytest.approx(at_the_imu, abs=0.002)


def test_the_covariances_are_those_of_the_noise(sim):
    with Bag("still.mcap", sim, rate=1, exclude=NO_CITY) as written:
        written.step(4)
    bag = ReadBag("still.mcap")

    def ratio(topic, name, stated):
        values = [getattr(message, name) for message in bag[topic]]
        values = [xyz(value) for value in values] if hasattr(values[0], "x") else values
        return np.var(np.diff(values, axis=0)) / 2 / np.max(getattr(bag[topic][0], stated))

    for name in "angular_velocity", "linear_acceleration":
        assert ratio("/imu/data_raw", name, f"{name}_covariance") == pytest.approx(1, abs=0.15)
    name = "magnetic_field"
    assert ratio("/magnetometer/field", name, f"{name}_covariance") == pytest.approx(1, abs=0.15)
    for topic in "/barometer/pressure", "/airspeed/differential_pressure":
        assert ratio(topic, "fluid_pressure", "variance") == pytest.approx(1, abs=0.3)
    assert bag["/imu/data_raw"][0].orientation_covariance[0] == -1
    assert bag["/barometer/pressure"][0].fluid_pressure == pytest.approx(99_536, abs=15)


def test_the_magnetometer_carried_through_tf_is_the_citys_field(bag):
    for reading in bag["/magnetometer_2/field"]:
        tail, tip = bag.carried(np.array([(0, 0, 0), xyz(reading.magnetic_field) * 1e5]), reading)
        assert tip - tail == pytest.approx(np.multiply(FIELD, 1e5), abs=1e-6)


def test_a_fix_agrees_with_proj_in_the_map_and_on_the_earth(bag):
    world = "+proj=tmerc +lat_0={} +lon_0={} +k=1 +datum=WGS84".format(*ORIGIN)
    fixes, velocities = bag["/gnss_2/fix"], bag["/gnss_2/velocity"]
    for fix in fixes:
        assert (fix.status.status, fix.status.service) == (0, 9)
        place = [fix.longitude], [fix.latitude], [fix.altitude]
        in_map = np.ravel(rasterio.warp.transform("EPSG:4326", world, *place))
        assert bag.carried(np.zeros(3), fix) == pytest.approx(in_map, abs=0.002)
        on_earth = np.ravel(rasterio.warp.transform("EPSG:4979", "EPSG:4978", *place))
        assert bag.carried(np.zeros(3), fix, "earth") == pytest.approx(on_earth, abs=0.01)
    moved = bag.carried(np.zeros(3), fixes[-1]) - bag.carried(np.zeros(3), fixes[-2])
    mean = (xyz(velocities[-1].twist.linear) + xyz(velocities[-2].twist.linear)) / 2
    assert velocities[-1].header.frame_id == "map" and mean == pytest.approx(moved / 0.2, abs=0.05)


def test_a_fixs_covariance_is_that_of_its_errors_and_no_fix_says_so(sim):
    sim.aircraft[0].add_gnss(drift=0, rate=200)
    sim.aircraft[0].add_gnss(mask=89)
    with Bag("fixes.mcap", sim, rate=1, exclude=[*NO_CITY, "imu/*", "magnet*"]) as written:
        written.step(3)
    bag = ReadBag("fixes.mcap")
    fixes = bag["/gnss_2/fix"]
    places = sim.city.from_geographic([(f.latitude, f.longitude, f.altitude) for f in fixes])
    east, north, up = places.var(axis=0) / np.array(fixes[0].position_covariance)[::4]
    assert ((east + north) / 2, up) == pytest.approx((1, 1), abs=0.2)
    lost = bag["/gnss_3/fix"][0]
    assert (lost.status.status, lost.position_covariance_type) == (-1, 0)
    assert math.isnan(lost.latitude) and written.counts["/gnss_3/velocity"] == 0


def test_several_aircraft_have_namespaces_and_a_crash_is_told(sim):
    sim.add("crazyflie", (-80, -100, 1), velocity=(0, 0, -20), sensors=False)
    with Bag("two.mcap", sim, exclude=NO_CITY) as written:
        written.step(0.2)
    bag = ReadBag("two.mcap")
    assert bag.parents["uav1/imu_link"] == "uav1/base_link" and bag.parents["uav2/odom"] == "map"
    assert bag.carried(np.zeros(3), bag["/uav1/imu/data_raw"][0]) == pytest.approx(
        (-100, -100, 150)
    )
    assert [one.data for one in bag["/uav1/crash"]] == [""]
    assert [one.data for one in bag["/uav2/crash"]] == ["", "the ground"]


@pytest.mark.parametrize("root", ["odom", "base_link"])
def test_tf_can_leave_the_top_of_the_tree_to_an_estimator(sim, root):
    with Bag("part.mcap", sim, tf_root=root, exclude=NO_CITY) as written:
        written.step(0.02)
    parents = ReadBag("part.mcap").parents
    assert set(parents.values()) - set(parents) == {root}


def test_a_folder_has_metadata_and_the_same_calls_give_the_same_bytes(sim):
    for name in "a", "b":
        os.mkdir(name)
        with Bag(f"{name}/flight", copy.deepcopy(sim), exclude=NO_CITY) as written:
            written.step(0.1)
    about = yaml.safe_load(Path("a/flight/metadata.yaml").read_text())
    about = about["rosbag2_bagfile_information"]
    assert (about["storage_identifier"], about["relative_file_paths"]) == ("mcap", ["flight.mcap"])
    assert about["message_count"] == len(ReadBag("a/flight/flight.mcap").times_in_file_order)
    assert Path("a/flight/flight.mcap").read_bytes() == Path("b/flight/flight.mcap").read_bytes()
    assert os.listdir("a") == ["flight"]


def test_an_old_file_stays_until_the_end_and_an_exception_keeps_what_was_flown(sim):
    Path("flight.mcap").write_text("old")
    with pytest.raises(ZeroDivisionError), Bag("flight.mcap", sim, exclude=NO_CITY) as written:
        written.step(0.1)
        assert Path("flight.mcap").read_text() == "old"
        raise ZeroDivisionError
    assert len(ReadBag("flight.mcap")["/imu/data_raw"]) == 20 and os.listdir() == ["flight.mcap"]


@pytest.mark.parametrize(
    ("file", "keywords", "complaint"),
    [
        (".", {}, "exists"),
        ("no/such/folder.mcap", {}, "cannot write no/such/folder.mcap"),
        ("x" * 300 + ".mcap", {}, "cannot write"),
        (7, {}, "`file` is 7"),
        ("a.mcap", {"rate": 0}, "`rate` is 0"),
        ("a.mcap", {"tf_root": "moon"}, "`tf_root` is 'moon'"),
        ("a.mcap", {"exclude": ["camera/*"]}, "matches no topic"),
        ("a.mcap", {"exclude": "*"}, "leaves no topic"),
        ("a.mcap", {"exclude": [3]}, "`exclude` is"),
    ],
)
def test_bad_arguments_are_refused_and_leave_nothing(sim, file, keywords, complaint):
    with pytest.raises(sc.Error, match=complaint):
        Bag(file, sim, **keywords)
    assert not os.listdir()


def test_what_would_leave_a_hole_in_the_bag_is_refused(sim):
    with pytest.raises(sc.Error, match="no aircraft"):
        Bag("a.mcap", sc.Simulation(sim.city))
    with Bag("a.mcap", sim, exclude=NO_CITY) as written:
        with pytest.raises(sc.Error, match="`seconds` is -1"):
            written.step(-1)
        sim.aircraft[0].add_imu()
        with pytest.raises(sc.Error, match="sensors have changed"):
            written.step(0.1)
        sim.step(0.1)
        with pytest.raises(sc.Error, match="from 0 s to 0.1 s without the bag"):
            written.step(0.1)
    with pytest.raises(sc.Error, match="closed"):
        written.step(0.1)


def test_any_rotation_gets_its_quaternion():
    half_turns = Rotation.from_rotvec(np.pi * np.array([*np.eye(3), (0.6, -0.8, 0)]))
    for turn in [*Rotation.random(200, random_state=1), *half_turns]:
        assert abs(quaternion_of(turn.as_matrix()) @ turn.as_quat()) == pytest.approx(1)


def test_humbles_messages_differ_from_jazzys_only_in_a_ranges_variance(bag):
    jazzy, humble = Messages().store, Messages(humble=True).store
    kinds = {schema.name for schema in bag.summary.schemas.values()}
    differing = {kind for kind in kinds if jazzy.hash_rihs01(kind) != humble.hash_rihs01(kind)}
    assert differing == {"sensor_msgs/msg/Range"}
