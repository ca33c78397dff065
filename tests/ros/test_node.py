"""The node, as another process's rclpy sees it."""

import collections
import contextlib
import importlib
import math
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
import rclpy
import yaml
from geometry_msgs.msg import PoseStamped, Twist, TwistStamped
from mcap.reader import make_reader
from rclpy.executors import SingleThreadedExecutor
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from rclpy.serialization import deserialize_message
from scipy.spatial.transform import Rotation
from std_srvs.srv import Trigger

ROOT = Path(__file__).parents[2]
CITY = str(ROOT / "data/crossroads.cit")
NODE = [sys.executable, "-m", "spokecity.ros", CITY]
SMALL = "--camera-size 32x24 --camera-rate 5 --lidar-beams 4 --lidar-steps 32 --lidar-rate 5"
LATCHED = "/tf_static", "/city/points", "/crash"
COMMANDS = {
    "cmd_vel": Twist,
    "cmd_vel_stamped": TwistStamped,
    "cmd_pose": PoseStamped,
    "cmd_rates": Twist,
}


def type_of(name):
    package, _, kind = name.rpartition("/")
    return getattr(importlib.import_module(package.replace("/", ".")), kind)


def xyz(vector):
    return np.array([vector.x, vector.y, vector.z])


def seconds(stamp):
    return stamp.sec + stamp.nanosec / 1e9


def message(kind, **fields):
    """`pose__position=(1, 2, 3)` sets `pose.position`."""
    made = kind()
    for path, value in fields.items():
        *parents, last = path.split("__")
        owner = made
        for parent in parents:
            owner = getattr(owner, parent)
        if isinstance(value, str):
            setattr(owner, last, value)
        else:
            for axis, part in zip("xyzw", value, strict=False):
                setattr(getattr(owner, last), axis, float(part))
    return made


class User:
    """A node's process, and a node of our own that talks to it."""

    def __init__(self, folder, flags, namespace):
        self.log = folder / "log"
        self.namespace = namespace
        ros_arguments = ["--ros-args", "-r", f"__ns:={namespace}"] if namespace else []
        with self.log.open("w") as log:
            self.process = subprocess.Popen(NODE + flags.split() + ros_arguments, stderr=log)
        self.node = rclpy.create_node("user", namespace=namespace)
        self.executor = SingleThreadedExecutor()
        self.executor.add_node(self.node)
        self.heard = collections.defaultdict(list)
        self.commands = {
            name: self.node.create_publisher(kind, name, 10) for name, kind in COMMANDS.items()
        }
        self.resetter = self.node.create_client(Trigger, "reset")

    def connect(self):
        self.listen("odom", "nav_msgs/msg/Odometry", depth=1)
        self.until(lambda: self.heard["odom"] and self.resetter.service_is_ready())
        self.until(lambda: all(one.get_subscription_count() for one in self.commands.values()))
        name = "spokecity", self.namespace or "/"
        self.until(lambda: name in self.node.get_node_names_and_namespaces())

    def listen(self, topic, kind, depth=100, **qos):
        if topic in LATCHED:
            qos.setdefault("durability", DurabilityPolicy.TRANSIENT_LOCAL)
        self.heard[topic].clear()
        profile = QoSProfile(depth=depth, **qos)
        return self.node.create_subscription(
            type_of(kind), topic, self.heard[topic].append, profile
        )

    def until(self, holds):
        deadline = time.monotonic() + 60
        while not holds():
            assert self.process.poll() is None and time.monotonic() < deadline, self.log.read_text()
            self.executor.spin_once(timeout_sec=0.02)

    def published(self):
        pairs = self.node.get_publisher_names_and_types_by_node("spokecity", self.namespace or "/")
        return {name: kind for name, (kind,) in pairs if not kind.startswith("rcl_interfaces")}

    def send(self, topic, **fields):
        self.commands[topic].publish(message(COMMANDS[topic], **fields))

    def hold(self, topic, **fields):
        self.repeater = self.node.create_timer(0.02, lambda: self.send(topic, **fields))

    def let_go(self):
        self.node.destroy_timer(self.repeater)

    def reset(self):
        answer = self.resetter.call_async(Trigger.Request())
        self.until(answer.done)
        assert answer.result().success
        then = float(re.search(r"([\d.]+) s", answer.result().message)[1])
        self.until(lambda: self.time > then)

    def wait(self, simulated):
        end = self.time + simulated
        self.until(lambda: self.time >= end)

    @property
    def time(self):
        return seconds(self.heard["odom"][-1].header.stamp)

    @property
    def position(self):
        return xyz(self.heard["odom"][-1].pose.pose.position)

    @property
    def attitude(self):
        turn = self.heard["odom"][-1].pose.pose.orientation
        return Rotation.from_quat([*xyz(turn), turn.w])

    @property
    def yaw(self):
        return self.attitude.as_euler("ZYX", degrees=True)[0]

    @property
    def velocity(self):
        return self.attitude.apply(xyz(self.heard["odom"][-1].twist.twist.linear))

    @property
    def rates(self):
        return xyz(self.heard["odom"][-1].twist.twist.angular)


def near(a, b, within):
    return np.abs(np.subtract(a, b)).max() < within


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    @contextlib.contextmanager
    def start(flags, namespace=""):
        user = User(tmp_path_factory.mktemp("node"), flags, namespace)
        try:
            user.connect()
            yield user
        finally:
            user.node.destroy_node()
            user.process.kill()
            user.process.wait()

    rclpy.init()
    yield start
    rclpy.shutdown()


@pytest.fixture(scope="class")
def running(started):
    with started(f"--start -100,-100,150 --real-time-factor 20 {SMALL}") as user:
        yield user


class TestAMultirotor:
    """It hovers at -100,-100,150, facing north."""

    START = -100, -100, 150

    @pytest.fixture
    def user(self, running):
        running.reset()
        return running

    def test_it_has_a_bags_topics_and_the_clock_and_ros_reads_both(self, user, tmp_path):
        record = f"-m spokecity.ros.record {CITY} --start -100,-100,150 --duration 0.2 {SMALL}"
        bag = tmp_path / "bag.mcap"
        subprocess.run(
            [sys.executable, *record.split(), "-o", bag], check=True, capture_output=True
        )
        with bag.open("rb") as file:
            stored = {
                channel.topic: (schema.name, deserialize_message(one.data, type_of(schema.name)))
                for schema, channel, one in make_reader(file).iter_messages()
            }
        kinds = {name: kind for name, (kind, _) in stored.items()}
        kinds["/clock"] = "rosgraph_msgs/msg/Clock"
        user.until(lambda: len(user.published()) == len(kinds))
        assert user.published() == kinds

        subscriptions = [user.listen(name, kind) for name, kind in kinds.items()]
        user.until(lambda: all(user.heard[name] for name in kinds))
        user.until(lambda: len(user.heard["/clock"]) > 3)
        for subscription in subscriptions:
            user.node.destroy_subscription(subscription)
        live = {name: user.heard[name][-1] for name in kinds}
        for name in LATCHED:
            assert live[name] == stored[name][1]
        assert near(xyz(live["/tf"].transforms[0].transform.translation), self.START, 1e-3)
        assert near(xyz(live["/imu/data_raw"].linear_acceleration), (0, 0, 9.81), 0.3)
        assert live["/range_finder/range"].range == math.inf
        assert live["/range_finder/range"].variance == pytest.approx(0.02**2)
        assert live["/gnss/fix"].altitude == pytest.approx(150, abs=15)
        depths = [
            m["/camera/depth/image_raw"] for m in (live, {k: v[1] for k, v in stored.items()})
        ]
        seen, recorded = (np.frombuffer(image.data, np.float32) for image in depths)
        assert np.isfinite(seen).any() and seen == pytest.approx(recorded, rel=1e-3)
        assert np.diff([seconds(one.clock) for one in user.heard["/clock"]]).min() > 0.0099

    def test_rvizs_displays_each_get_their_messages(self, user):
        file = subprocess.check_output([*NODE[:3], "--rviz-config"], text=True).strip()
        manager = yaml.safe_load(Path(file).read_text())["Visualization Manager"]
        topics = []
        user.until(lambda: "/lidar/points" in user.published())
        for display in manager["Displays"]:
            if topic := display.get("Topic"):
                kind = user.published()[topic["Value"]]
                assert kind.split("/")[-1] == display["Class"].split("/")[-1]
                durability, reliability = (
                    topic[f"{name} Policy"].upper().replace(" ", "_")
                    for name in ("Durability", "Reliability")
                )
                qos = {"durability": DurabilityPolicy[durability]}
                qos["reliability"] = ReliabilityPolicy[reliability]
                topics.append(user.listen(topic["Value"], kind, **qos))
        user.until(lambda: all(user.heard[one.topic_name] for one in topics))
        assert len(topics) == 5
        assert manager["Global Options"]["Fixed Frame"] == "map"
        for subscription in topics:
            user.node.destroy_subscription(subscription)

    def test_cmd_vel_is_along_the_heading(self, user):
        user.send("cmd_vel", linear=(3, 1, 0.5))
        user.until(lambda: near(user.velocity, (-1, 3, 0.5), 0.05))

    def test_cmd_vel_with_a_turn_flies_a_circle_to_the_left(self, user):
        user.send("cmd_vel", linear=(2, 0, 0), angular=(0, 0, 0.5))
        user.until(lambda: user.position[0] < -107)
        user.until(lambda: user.position[0] > -101)
        assert near(user.position, self.START, 9) and near(user.rates, (0, 0, 0.5), 0.1)

    def test_a_stamped_velocity_may_be_in_the_worlds_frame(self, user):
        user.send("cmd_vel_stamped", header__frame_id="odom", twist__linear=(3, 1, 0))
        user.until(lambda: near(user.velocity, (3, 1, 0), 0.05))

    def test_cmd_pose_takes_it_there_and_turns_it(self, user):
        south_west = Rotation.from_euler("z", -135, degrees=True).as_quat()
        goal = -95, -104, 152
        user.send(
            "cmd_pose", header__frame_id="map", pose__position=goal, pose__orientation=south_west
        )
        user.until(lambda: near(user.position, goal, 0.02) and near(user.yaw, -135, 0.1))
        user.send("cmd_pose", header__frame_id="base_link", pose__position=(2**0.5, 0, 1))
        user.until(lambda: near(user.position, (-96, -105, 153), 0.05) and near(user.yaw, -135, 1))

    def test_cmd_rates_gives_thrust_and_rates(self, user):
        user.send("cmd_rates", linear=(0, 0, 2.0643 * 11), angular=(0, 0, -1))
        user.until(lambda: near(user.rates, (0, 0, -1), 0.01))
        then, climb = user.time, user.velocity[2]
        user.wait(0.5)
        assert (user.velocity[2] - climb) / (user.time - then) == pytest.approx(1.19, abs=0.05)

    def test_bad_commands_are_ignored_with_one_warning(self, user):
        user.send("cmd_vel", linear=(1, 0, 0))
        user.until(lambda: near(user.velocity, (0, 1, 0), 0.05))
        for _ in range(3):
            user.send("cmd_vel", linear=(math.nan, 0, 0))
            user.send("cmd_rates", linear=(0, 0, math.inf))
            user.send("cmd_pose", header__frame_id="moon")
            user.wait(0.2)
        user.until(lambda: user.log.read_text().count("ignoring") == 3)
        user.wait(0.5)
        assert near(user.velocity, (0, 1, 0), 0.05)
        assert user.log.read_text().count("ignoring") == 3 and "'moon'" in user.log.read_text()

    def test_a_crash_is_told_and_a_reset_mends_it_with_the_clock_going_on(self, user):
        user.listen("/crash", "std_msgs/msg/String")
        user.send("cmd_rates")
        user.until(lambda: user.heard["/crash"] and user.heard["/crash"][-1].data == "the ground")
        then = user.time
        user.reset()
        user.until(lambda: user.heard["/crash"][-1].data == "")
        user.wait(1)
        assert user.time > then and near(user.position, self.START, 0.01) and near(user.yaw, 90, 1)
        assert "crashed into the ground" in user.log.read_text()

    def test_it_has_sockets_on_loopback_alone(self, user):
        files = [file.readlink().name for file in Path(f"/proc/{user.process.pid}/fd").iterdir()]
        rows = [line.split() for line in Path("/proc/net/udp").read_text().splitlines()[1:]]
        assert {row[1][:8] for row in rows if f"socket:[{row[9]}]" in files} == {"0100007F"}

    def test_ctrl_c_ends_it_cleanly(self, user):
        user.process.send_signal(signal.SIGINT)
        assert user.process.wait(30) == 0
        assert "Traceback" not in user.log.read_text()


def test_an_aeroplane_in_a_namespace_turns_and_levels_out_at_the_timeout(started):
    flags = "--model aerosonde --start 0,0,300 --real-time-factor 20 --command-timeout 2"
    with started(flags, "/plane") as user:
        user.until(lambda: {"/clock", "/tf", "/plane/imu/data_raw"} <= user.published().keys())
        user.hold("cmd_vel", linear=(25, 0, 1), angular=(0, 0, 0.15))
        user.until(lambda: near(user.attitude.apply(user.rates)[2], 0.15, 0.02))
        user.until(lambda: near(user.velocity[2], 1, 0.2))
        user.let_go()
        user.until(lambda: near(user.rates, 0, 0.01) and near(user.velocity[2], 0, 0.1))
        assert np.linalg.norm(user.velocity) > 20
        user.hold(
            "cmd_vel_stamped",
            header__frame_id="map",
            twist__linear=(0, 25, 0),
            twist__angular=(0, 0, 1),
        )
        user.until(lambda: user.velocity[1] > 20)
        user.let_go()
        user.hold("cmd_pose", pose__position=(0, 0, 400))
        user.until(lambda: user.velocity[2] > 3)
        assert "ignoring" not in user.log.read_text()
        user.process.terminate()
        assert user.process.wait(30) == 0


def test_it_ends_after_its_duration_and_never_runs_ahead_of_the_clock():
    flags = ["--duration", "0.1", "--real-time-factor", "0.1"]
    done = subprocess.run(NODE + flags, check=True, capture_output=True, text=True, timeout=60)
    was_ready = float(re.search(r"\[([\d.]+)\].* is ready", done.stderr)[1])
    assert time.time() - was_ready > 1


def test_bad_arguments_for_ros_get_one_line_of_ours():
    words = ["--ros-args", "-r", "__ns:=not a name"]
    done = subprocess.run(NODE + words, capture_output=True, text=True, timeout=60)
    assert done.returncode == 2 and "Traceback" not in done.stderr
    assert done.stderr.splitlines()[-1].startswith("spokecity: ROS 2 did not start")
