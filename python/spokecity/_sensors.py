"""Sensors on a simulated aircraft."""

from typing import Any, Generic, TypeVar

from numpy.typing import ArrayLike

from . import _core
from ._calls import run
from ._core import Error
from ._readings import reading_from
from ._rendering import Scan, frame_from
from ._values import Floats, number, switch, vector

Reading = TypeVar("Reading")

KINDS: list[str] = _core.sensor_kinds()


class _Mounted:
    def __init__(self, simulation: Any, aircraft: int, place: int, kind: str) -> None:
        self._simulation = simulation
        self._aircraft = aircraft
        self._place = place
        self.kind = kind
        """`imu`, `gnss`, `barometer`, `magnetometer`, `airspeed`, `range_finder`, `camera` or
        `lidar`."""

    def __repr__(self) -> str:
        return f"<spokecity.{type(self).__name__} {self.kind} of aircraft {self._aircraft + 1}>"

    def _address(self) -> tuple[int, int]:
        if KINDS[self._simulation._native.sensor_kind(self._aircraft, self._place)] != self.kind:
            raise Error("the state that was restored has another sensor in this one's place")
        return self._aircraft, self._place

    def _keywords(self) -> dict[str, str]:
        """As text, with the defaults of all but a lens, beams and light."""
        keys = self._simulation._native.sensor_keywords(*self._address())
        return {key.replace("-", "_"): text for key, text in keys.items()}

    def _body_from_sensor(self) -> Floats:
        return self._simulation._native.body_from_sensor(*self._address())

    def aim(self, pitch: float, yaw: float = 0) -> None:
        """Turns a gimbal, at its `slew`, to degrees up and to the right of the heading."""
        self._simulation._native.aim(*self._address(), number("pitch", pitch), number("yaw", yaw))

    def look_at(self, point: ArrayLike) -> None:
        """Keeps a gimbal on a point of the world, until it is aimed again."""
        self._simulation._native.look_at(*self._address(), vector("point", point))


class Sensor(_Mounted, Generic[Reading]):
    """From `Aircraft.add_imu` and its like. It measures at its own rate as the simulation steps."""

    def read(self) -> Reading | None:
        """The last reading to arrive. It is `None` only until the sensor's delay has passed."""
        rows = self._simulation._native.readings(*self._address(), False)
        return reading_from(KINDS.index(self.kind), rows[0]) if len(rows) else None

    def readings(self) -> Reading:
        """All that arrived during the last `step`, as one reading whose fields are arrays."""
        rows = self._simulation._native.readings(*self._address(), True)
        return reading_from(KINDS.index(self.kind), rows)


class ImagingSensor(_Mounted, Generic[Reading]):
    """From `Aircraft.add_camera` or `add_lidar`. A frame or a scan is rendered when it is read, as
    things were at its own time. With `truth` it has no noise."""

    def read(self, *, truth: bool = False) -> Reading | None:
        """The last to arrive. It is `None` only until the sensor's delay has passed."""
        return next(iter(self._rendered(False, truth)), None)

    def readings(self, *, truth: bool = False) -> list[Reading]:
        """All that arrived during the last `step`."""
        return self._rendered(True, truth)

    def _rendered(self, every: bool, truth: bool) -> list[Any]:
        arguments = self._simulation._native, *self._address(), every, switch("truth", truth)
        return [
            Scan(time, *parts) if matrix is None else frame_from(time, matrix, parts)
            for time, matrix, parts in run(_core.view_readings, *arguments)
        ]
