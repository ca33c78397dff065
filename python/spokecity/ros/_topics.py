"""All that a simulation tells ROS, for the bag and the node alike. docs/ros.md lists it."""

import collections
import fnmatch
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .._aircraft import Aircraft
from .._city import City
from .._core import Error
from .._simulation import Simulation
from .._values import Floats, number, refuse
from ._messages import Messages
from ._sensor_topics import SENSOR_TOPICS, Sample, SensorTopics, Topic, Wanted

TF_ROOTS = "earth", "odom", "base_link"
USUAL_RATE = 100

_TF = Topic("/tf", "tf2_msgs/msg/TFMessage")
_TF_STATIC = Topic("/tf_static", "tf2_msgs/msg/TFMessage", latched=True)
_CITY = Topic("city/points", "sensor_msgs/msg/PointCloud2", latched=True)

_MOST_CITY_POINTS = 250_000
_EXACT = np.zeros(36)

_WGS84_RADIUS = 6_378_137.0
_WGS84_FLATTENING = 1 / 298.257223563


def checked_rate(rate: object) -> float:
    if not 1 <= (hertz := number("rate", rate)) <= 10_000:
        refuse("rate", rate, "from 1 to 10000 Hz")
    return hertz


def absolute(name: str) -> str:
    return "/" + name.removeprefix("/")


def _earth_from_map(city: City) -> Floats:
    """East, north and up on the ellipsoid at the city's origin, in ECEF."""
    latitude, longitude = np.radians(city.origin)
    east = np.array([-np.sin(longitude), np.cos(longitude), 0])
    up = np.array([*np.cos(latitude) * np.array([east[1], -east[0]]), np.sin(latitude)])
    squash = (1 - _WGS84_FLATTENING) ** 2
    normal_radius = _WGS84_RADIUS / np.sqrt(1 - (1 - squash) * up[2] ** 2)
    pose = np.eye(4)
    pose[:3] = np.column_stack([east, np.cross(up, east), up, normal_radius * up * (1, 1, squash)])
    return pose


def _top_of(city: City) -> dict[str, Any]:
    west, south, east, north = city.bounds
    side = max(math.sqrt((east - west) * (north - south) / _MOST_CITY_POINTS), 1)
    grid = np.meshgrid(np.arange(west, east, side), np.arange(south, north, side))
    places = np.stack(grid, axis=-1).reshape(-1, 2).astype(np.float32)
    heights = city.surface_height(places).astype(np.float32)
    return {"x": places[:, 0], "y": places[:, 1], "z": heights}


class _AircraftTopics:
    def __init__(self, aircraft: Aircraft, prefix: str, messages: Messages) -> None:
        self.aircraft = aircraft
        self._messages = messages
        self.odom_frame, self.body_frame = f"{prefix}odom", f"{prefix}base_link"
        self.odometry = Topic(f"{prefix}odom", "nav_msgs/msg/Odometry")
        self.crash = Topic(f"{prefix}crash", "std_msgs/msg/String", latched=True)
        self._told_crash: str | None = None
        self.sensors: list[SensorTopics] = []
        counts: collections.Counter[str] = collections.Counter()
        for sensor in aircraft.sensors:
            counts[sensor.kind] += 1
            suffix = f"_{counts[sensor.kind]}" if counts[sensor.kind] > 1 else ""
            name = prefix + sensor.kind + suffix
            self.sensors.append(SENSOR_TOPICS[sensor.kind](sensor, name, messages))

    def mounts(self, time: float, on_gimbals: bool) -> Iterator[Any]:
        for sensor in self.sensors:
            if sensor.is_on_gimbal == on_gimbals:
                pose = sensor.body_from_sensor()
                yield self._messages.transform(time, self.body_frame, sensor.frame, pose)

    def samples(self, time: float, wanted: Wanted) -> Iterator[Sample]:
        if wanted(self.odometry):
            yield Sample(time, self.odometry, self._odometry(time))
        crash = self.aircraft.crash
        hit = crash.object if crash else ""
        if hit != self._told_crash and wanted(self.crash):
            self._told_crash = hit
            yield Sample(time, self.crash, self._messages.make(self.crash.kind, hit))

    def _odometry(self, time: float) -> Any:
        messages, aircraft = self._messages, self.aircraft
        pose = aircraft.world_from_body
        place = messages.make("geometry_msgs/msg/Point", *pose[:3, 3].tolist())
        attitude = messages.quaternion(aircraft.quaternion.tolist())
        posed = messages.make("geometry_msgs/msg/Pose", place, attitude)
        velocity = aircraft.velocity @ pose[:3, :3]
        twist = messages.twist(velocity.tolist(), aircraft.body_rates.tolist())
        return messages.make(
            self.odometry.kind,
            messages.header(time, self.odom_frame),
            self.body_frame,
            messages.make("geometry_msgs/msg/PoseWithCovariance", posed, _EXACT),
            messages.make("geometry_msgs/msg/TwistWithCovariance", twist, _EXACT),
        )


class Topics:
    """Of the aircraft and the sensors that a simulation has now."""

    def __init__(
        self, simulation: Simulation, messages: Messages, exclude: Sequence[str], tf_root: str
    ) -> None:
        if not isinstance(tf_root, str) or tf_root not in TF_ROOTS:
            refuse("tf_root", tf_root, f"one of {', '.join(TF_ROOTS)}")
        fleet = simulation.aircraft
        if not fleet:
            raise Error("the simulation has no aircraft; add them and their sensors first")
        self._simulation = simulation
        self._messages = messages
        self._tf_root = tf_root
        self._fleet = [
            _AircraftTopics(uav, f"uav{uav.id}/" if len(fleet) > 1 else "", messages)
            for uav in fleet
        ]
        every = [_TF, _TF_STATIC, _CITY]
        for uav in self._fleet:
            every += [uav.odometry, uav.crash, *(t for s in uav.sensors for t in s.topics)]
        self.topics = _without(every, exclude)
        """Those that were not excluded."""

    def at_start(self, wanted: Wanted) -> Iterator[Sample]:
        """What never changes, and the state."""
        time, messages = self._simulation.time, self._messages
        if wanted(_TF_STATIC):
            yield Sample(time, _TF_STATIC, messages.make(_TF.kind, list(self._fixed_frames(time))))
        if wanted(_CITY):
            top = _top_of(self._simulation.city)
            yield Sample(time, _CITY, messages.cloud(messages.header(time, "map"), **top))
        yield from self._state(wanted)

    def after_step(self, wanted: Wanted) -> Iterator[Sample]:
        """The state, and then the readings that arrived during the last step."""
        yield from self._state(wanted)
        for uav in self._fleet:
            for sensor in uav.sensors:
                yield from sensor.samples(wanted)

    def _state(self, wanted: Wanted) -> Iterator[Sample]:
        time = self._simulation.time
        if wanted(_TF) and (transforms := list(self._moving_frames(time))):
            yield Sample(time, _TF, self._messages.make(_TF.kind, transforms))
        for uav in self._fleet:
            yield from uav.samples(time, wanted)

    def _fixed_frames(self, time: float) -> Iterator[Any]:
        transform = self._messages.transform
        if self._tf_root == "earth":
            yield transform(time, "earth", "map", _earth_from_map(self._simulation.city))
            yield from (transform(time, "map", uav.odom_frame, np.eye(4)) for uav in self._fleet)
        for uav in self._fleet:
            yield from uav.mounts(time, on_gimbals=False)
            for sensor in uav.sensors:
                for child, pose in sensor.child_frames.items():
                    yield transform(time, sensor.frame, child, pose)

    def _moving_frames(self, time: float) -> Iterator[Any]:
        for uav in self._fleet:
            if self._tf_root != "base_link":
                pose = uav.aircraft.world_from_body
                yield self._messages.transform(time, uav.odom_frame, uav.body_frame, pose)
            yield from uav.mounts(time, on_gimbals=True)


def _without(topics: list[Topic], exclude: object) -> list[Topic]:
    patterns = [exclude] if isinstance(exclude, str) else exclude
    if not isinstance(patterns, list | tuple) or not all(isinstance(p, str) for p in patterns):
        refuse("exclude", exclude, "a list of topics, in which * stands for anything")
    names = [absolute(topic.name) for topic in topics]
    left_out: set[str] = set()
    for pattern in patterns:
        matches = fnmatch.filter(names, pattern if pattern.startswith("*") else absolute(pattern))
        if not matches:
            raise Error(f"`exclude` {pattern!r} matches no topic; they are {', '.join(names)}")
        left_out.update(matches)
    if left_out.issuperset(names):
        raise Error("`exclude` leaves no topic")
    return [topic for topic in topics if absolute(topic.name) not in left_out]
