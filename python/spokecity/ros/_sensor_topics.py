"""The topics of each kind of sensor, and the message of each reading."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from .._calls import keywords_of
from .._rendering import Camera, Frame
from .._values import Floats
from ._messages import Messages

_NO_ORIENTATION = np.array([-1.0, 0, 0, 0, 0, 0, 0, 0, 0])
_GPS_AND_GALILEO = 1 | 8
_INFRARED = 1

# REP 103: z forward, x right and y down.
_LINK_FROM_OPTICAL = np.array([[0.0, 0, 1, 0], [-1, 0, 0, 0], [0, -1, 0, 0], [0, 0, 0, 1]])


class Topic(NamedTuple):
    name: str
    """Relative to the node's namespace, unless it starts with a slash."""
    kind: str
    latched: bool = False


class Sample(NamedTuple):
    arrival: float
    """Seconds: the stamp, and any delay of the sensor."""
    topic: Topic
    message: Any


Wanted = Callable[[Topic], bool]


def _diagonal(*variances: float) -> Floats:
    return np.diag(np.broadcast_to(np.array(variances, float), 3)).reshape(9)


class SensorTopics:
    """One sensor's topics, under its name. A subclass makes the messages of its kind."""

    def __init__(self, sensor: Any, name: str, messages: Messages) -> None:
        self._sensor = sensor
        self._name = name
        self._messages = messages
        self._keywords: dict[str, str] = sensor._keywords()
        self._delay = self._number("delay")
        self.frame = f"{name}_link"
        self.is_on_gimbal = self._keywords.get("gimbal") == "on"
        self.topics: list[Topic] = []
        self.child_frames: dict[str, Floats] = {}
        """The pose in `frame` of each frame that is fixed to it."""
        self._set_up()

    def body_from_sensor(self) -> Floats:
        pose: Floats = self._sensor._body_from_sensor()
        return pose

    def samples(self, wanted: Wanted) -> Iterator[Sample]:
        """Of what arrived during the last step. Nothing is rendered unless it is wanted."""
        topics = [topic for topic in self.topics if wanted(topic)]
        if topics:
            for time, topic, message in self._made(self._sensor.readings(), topics):
                if topic in topics:
                    yield Sample(time + self._delay, topic, message)

    def _number(self, keyword: str) -> float:
        return float(self._keywords[keyword])

    def _add(self, name: str, kind: str) -> Topic:
        self.topics.append(Topic(f"{self._name}/{name}", kind))
        return self.topics[-1]

    def _stamped(self, topic: Topic, time: float, *fields: object) -> tuple[float, Topic, Any]:
        header = self._messages.header(time, self.frame)
        return time, topic, self._messages.make(topic.kind, header, *fields)

    def _set_up(self) -> None:
        raise NotImplementedError

    def _made(self, readings: Any, topics: list[Topic]) -> Iterator[tuple[float, Topic, Any]]:
        raise NotImplementedError


def _rows(*columns: Any) -> Iterator[tuple[Any, ...]]:
    return zip(*[column.tolist() for column in columns], strict=True)


class _Imu(SensorTopics):
    def _set_up(self) -> None:
        self._topic = self._add("data_raw", "sensor_msgs/msg/Imu")
        self._orientation = self._messages.quaternion((0, 0, 0, 1)), _NO_ORIENTATION
        self._gyro_covariance = _diagonal(self._number("gyro_noise") ** 2 * self._number("rate"))
        self._accel_covariance = _diagonal(self._number("accel_noise") ** 2 * self._number("rate"))

    def _made(self, readings: Any, topics: list[Topic]) -> Iterator[tuple[float, Topic, Any]]:
        vector = self._messages.vector
        columns = readings.time, readings.angular_velocity, readings.linear_acceleration
        for time, rates, force in _rows(*columns):
            measured = vector(rates), self._gyro_covariance, vector(force), self._accel_covariance
            yield self._stamped(self._topic, time, *self._orientation, *measured)


class _Gnss(SensorTopics):
    def _set_up(self) -> None:
        self._fix = self._add("fix", "sensor_msgs/msg/NavSatFix")
        self._velocity = self._add("velocity", "geometry_msgs/msg/TwistStamped")

    def _made(self, readings: Any, topics: list[Topic]) -> Iterator[tuple[float, Topic, Any]]:
        messages = self._messages
        for row, time in enumerate(readings.time.tolist()):
            place = readings.latitude[row], readings.longitude[row], readings.position[row, 2]
            fixed = math.isfinite(place[0])
            status = messages.make("sensor_msgs/msg/NavSatStatus", fixed - 1, _GPS_AND_GALILEO)
            # The receiver's horizontal accuracy is over both axes together.
            level = readings.horizontal_accuracy[row] ** 2 / 2
            variances = (level, level, readings.vertical_accuracy[row] ** 2) if fixed else (0,)
            yield self._stamped(self._fix, time, status, *place, _diagonal(*variances), int(fixed))
            if fixed:
                twist = messages.twist(readings.velocity[row], (0, 0, 0))
                header = messages.header(time, "map")
                yield time, self._velocity, messages.make(self._velocity.kind, header, twist)


class _Barometer(SensorTopics):
    measured = "pressure"

    def _set_up(self) -> None:
        self._topic = self._add(self.measured, "sensor_msgs/msg/FluidPressure")
        self._variance = self._number("noise") ** 2

    def _made(self, readings: Any, topics: list[Topic]) -> Iterator[tuple[float, Topic, Any]]:
        for time, pressure in _rows(readings.time, getattr(readings, self.measured)):
            yield self._stamped(self._topic, time, pressure, self._variance)


class _Airspeed(_Barometer):
    measured = "differential_pressure"


class _Magnetometer(SensorTopics):
    def _set_up(self) -> None:
        self._topic = self._add("field", "sensor_msgs/msg/MagneticField")
        self._covariance = _diagonal(self._number("noise") ** 2)

    def _made(self, readings: Any, topics: list[Topic]) -> Iterator[tuple[float, Topic, Any]]:
        for time, field in _rows(readings.time, readings.magnetic_field):
            yield self._stamped(self._topic, time, self._messages.vector(field), self._covariance)


class _RangeFinder(SensorTopics):
    def _set_up(self) -> None:
        self._topic = self._add("range", "sensor_msgs/msg/Range")
        self._beam = _INFRARED, 0, 0, self._number("range")
        self._variance = () if self._messages.humble else (self._number("noise") ** 2,)

    def _made(self, readings: Any, topics: list[Topic]) -> Iterator[tuple[float, Topic, Any]]:
        for time, distance in _rows(readings.time, readings.distance):
            yield self._stamped(self._topic, time, *self._beam, distance, *self._variance)


class _Lidar(SensorTopics):
    def _set_up(self) -> None:
        self._topic = self._add("points", "sensor_msgs/msg/PointCloud2")

    def _made(self, readings: Any, topics: list[Topic]) -> Iterator[tuple[float, Topic, Any]]:
        for scan in readings:
            cloud = self._messages.cloud(
                self._messages.header(scan.time, self.frame),
                **dict(zip("xyz", scan.points.T, strict=True)),
                intensity=scan.intensity,
                ring=scan.ring,
                semantic=scan.semantic.astype(np.uint16),
                instance=scan.instance,
            )
            yield scan.time, self._topic, cloud


def _depth_of(frame: Frame) -> Any:
    """REP 117 and 118: what is out of range is infinitely far."""
    return np.where(frame.depth > 0, frame.depth, np.float32(np.inf))


class _Eye(NamedTuple):
    """A camera, or the right one of a pair."""

    frame: str
    calibration: tuple[Any, ...]
    """The fields of a `CameraInfo`, after its header."""
    pictures: dict[Topic, Callable[[Frame], Any] | None]
    """What each topic takes of a frame. A `CameraInfo` takes nothing."""


class _Camera(SensorTopics):
    def _set_up(self) -> None:
        lens: Any = {k: v for k, v in self._keywords.items() if k in keywords_of("camera")}
        model = lens.get("lens", "pinhole")
        baseline = float(lens.pop("stereo", 0))
        camera = Camera(**lens)
        pictures: dict[str, Callable[[Frame], Any]] = {
            "": lambda frame: frame.rgb,
            # ROS's depth is along z, which a wide lens's is not.
            "depth/" if model == "pinhole" else "distance/": _depth_of,
            "semantic/": lambda frame: frame.semantic,
            "instance/": lambda frame: frame.instance,
        }
        self._eyes = [self._eye("", camera, model, 0, pictures)]
        if baseline:
            self._eyes.append(self._eye("right/", camera, model, baseline, {"": pictures[""]}))

    def _eye(
        self,
        side: str,
        camera: Camera,
        model: str,
        baseline: float,
        pictures: dict[str, Callable[[Frame], Any]],
    ) -> _Eye:
        frame = f"{self._name}_{side.replace('/', '_')}optical"
        self.child_frames[frame] = _LINK_FROM_OPTICAL.copy()
        self.child_frames[frame][1, 3] -= baseline
        eye = _Eye(frame, self._calibration(camera, model, baseline), {})
        for name, picture in pictures.items():
            # image_transport looks for an image's calibration beside it.
            eye.pictures[self._add(f"{side}{name}camera_info", "sensor_msgs/msg/CameraInfo")] = None
            eye.pictures[self._add(f"{side}{name}image_raw", "sensor_msgs/msg/Image")] = picture
        return eye

    def _calibration(self, camera: Camera, model: str, baseline: float) -> tuple[Any, ...]:
        name, count = {"pinhole": ("plumb_bob", 5), "fisheye": ("equidistant", 4)}.get(
            model, (model, 0)
        )
        distortion = np.append(camera.distortion, np.zeros(5))[:count]
        projection = np.column_stack([camera.K, (0 - camera.K[0, 0] * baseline, 0, 0)])
        matrices = [matrix.reshape(-1) for matrix in (camera.K, np.eye(3), projection)]
        whole = self._messages.make("sensor_msgs/msg/RegionOfInterest", 0, 0, 0, 0, False)
        return *camera.size[::-1], name, distortion, *matrices, 0, 0, whole

    def _made(self, readings: Any, topics: list[Topic]) -> Iterator[tuple[float, Topic, Any]]:
        for left in readings:
            for eye, frame in zip(self._eyes, (left, left.right), strict=False):
                header = self._messages.header(left.time, eye.frame)
                for topic, picture in eye.pictures.items():
                    if picture is None:
                        info = self._messages.make(topic.kind, header, *eye.calibration)
                        yield left.time, topic, info
                    elif topic in topics:
                        yield left.time, topic, self._messages.image(header, picture(frame))


SENSOR_TOPICS: dict[str, type[SensorTopics]] = {
    "imu": _Imu,
    "gnss": _Gnss,
    "barometer": _Barometer,
    "magnetometer": _Magnetometer,
    "airspeed": _Airspeed,
    "range_finder": _RangeFinder,
    "camera": _Camera,
    "lidar": _Lidar,
}
