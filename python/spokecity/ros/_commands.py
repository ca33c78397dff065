"""ROS messages as commands to an aircraft. Each raises `Error` for one that it cannot obey."""

import math
from typing import Any

from .._aircraft import Aircraft
from .._core import Error

_WORLD_FRAMES = "map", "odom"
_BODY_FRAME = "base_link"

# Radians by which the course that an aeroplane is given may run ahead of its own.
_COURSE_LEASH = 0.8


def _parts(name: str, value: Any, axes: str = "xyz") -> tuple[float, ...]:
    parts = tuple(float(getattr(value, axis)) for axis in axes)
    if not all(abs(part) <= 1e6 for part in parts):
        raise Error(f"its {name} is {parts}; give finite numbers, up to a million")
    return parts


def _is_of_body(frame: str, when_empty: str) -> bool:
    frame = frame.removeprefix("/") or when_empty
    if frame not in (*_WORLD_FRAMES, _BODY_FRAME):
        raise Error(f"its frame is {frame!r}; give map, odom or base_link")
    return frame == _BODY_FRAME


def _turned(vector: tuple[float, ...], yaw: float) -> tuple[float, float, float]:
    (x, y, z), cosine, sine = vector, math.cos(yaw), math.sin(yaw)
    return cosine * x - sine * y, sine * x + cosine * y, z


class Commands:
    """A command holds until the next; but with a timeout, a velocity or rates only for so long."""

    def __init__(self, aircraft: Aircraft, timeout: float | None) -> None:
        self._aircraft = aircraft
        self._is_aeroplane = aircraft.model.vehicle == "fixed-wing"
        self._timeout = timeout or math.inf
        self.forget()

    def forget(self) -> None:
        self._turning: tuple[tuple[float, ...], float] | None = None  # A velocity and a yaw rate.
        self._course: float | None = None
        self._time_left = math.inf

    def velocity(self, twist: Any, frame: str = "") -> None:
        """`base_link` is taken as level: x is along the heading and z is up, however it leans."""
        velocity, yaw_rate = _parts("linear", twist.linear), _parts("angular", twist.angular)[2]
        if _is_of_body(frame, when_empty=_BODY_FRAME):
            self._aircraft.command_velocity(_turned(velocity, self._yaw()))
            self._turning = velocity, yaw_rate
        else:
            self._aircraft.command_velocity(
                velocity, yaw_rate=0 if self._is_aeroplane else yaw_rate
            )
            self.forget()
        self._time_left = self._timeout

    def stamped_velocity(self, stamped: Any) -> None:
        self.velocity(stamped.twist, stamped.header.frame_id)

    def pose(self, stamped: Any) -> None:
        """Of the orientation only the yaw counts, and all zeros keeps the heading."""
        place = _parts("position", stamped.pose.position)
        x, y, z, w = _parts("orientation", stamped.pose.orientation, "xyzw")
        yaw = math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z)
        if _is_of_body(stamped.header.frame_id, when_empty="map"):
            place = tuple(self._aircraft.position + _turned(place, self._yaw()))
            yaw += self._yaw()
        faces = any((x, y, z, w)) and not self._is_aeroplane
        heading = (90 - math.degrees(yaw)) % 360 if faces else None
        self._aircraft.command_position(place, heading)
        self.forget()

    def rates(self, twist: Any) -> None:
        """`linear` is the thrust in newtons: z for a multirotor, and x for an aeroplane."""
        thrust = _parts("linear", twist.linear)[0 if self._is_aeroplane else 2]
        self._aircraft.command_rates(thrust, _parts("angular", twist.angular))
        self.forget()
        self._time_left = self._timeout

    def before_step(self, seconds: float) -> None:
        if self._time_left < 1e-9:
            self.forget()
            east, north, _ = self._aircraft.velocity * self._is_aeroplane
            self._aircraft.command_velocity((east, north, 0))
        self._time_left -= seconds
        if self._turning is None:
            return
        (velocity, yaw_rate), yaw = self._turning, self._yaw()
        if self._is_aeroplane:
            # It takes no yaw rate, so it is given a course that turns.
            ahead = 0 if self._course is None else math.remainder(self._course - yaw, math.tau)
            yaw += min(max(ahead + yaw_rate * seconds, -_COURSE_LEASH), _COURSE_LEASH)
            self._course, yaw_rate = yaw, 0
        self._aircraft.command_velocity(_turned(velocity, yaw), yaw_rate=yaw_rate)

    def _yaw(self) -> float:
        """Counter-clockwise from east: a multirotor's heading, or a flying aeroplane's course."""
        if self._is_aeroplane and not self._aircraft.landed:
            east, north, _ = self._aircraft.velocity
            return math.atan2(north, east)
        return math.pi / 2 - float(self._aircraft.attitude[0])
