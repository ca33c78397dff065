"""The aircraft's state as the line of JSON that ArduPilot reads."""

import math
from collections.abc import Mapping
from typing import Any

from .._aircraft import Aircraft
from .._sensors import Sensor
from ._cushion import Cushion
from ._geography import Geography, wrapped

SLOW_RATE = 50
"""Of the pitot tube and the range finder, in hertz."""

_METRES_IN_A_DEGREE = 111_318.845
"""On ArduPilot's sphere."""

_SEA_LEVEL_DENSITY = 1.225

_OUT_OF_RANGE = 655.0
"""Metres: the most that fits the centimetres of older versions."""

# ArduPilot finds each key as a substring, and takes its value from two characters further on. Some
# versions keep the first range only if the attitude is given as angles.
_LINE = (
    b'\n{"timestamp":%.9f,"imu":{"gyro":[%.6f,%.6f,%.6f],"accel_body":[%.5f,%.5f,%.5f]},'
    b'"position":[%.4f,%.4f,%.4f],"velocity":[%.4f,%.4f,%.4f],"attitude":[%.6f,%.6f,%.6f]%b}\n'
)


class Report:
    """It reads the compiled module's own tuples, as ArduPilot asks 1,200 times a second."""

    def __init__(self, aircraft: Aircraft, sensors: Mapping[str, Sensor[Any]]) -> None:
        self._native, self._index = aircraft._native, aircraft._index
        self._sensors = sensors
        self._imu = sensors["imu"]._address()
        self._geography = Geography(aircraft._simulation.city)
        east, north, up = aircraft.position.tolist()
        latitude, longitude = self._geography(east, north)
        heading = round(math.degrees(aircraft.attitude[0]), 1) % 360
        self.home = round(latitude, 7), round(longitude, 7), round(up, 2), heading
        self.restart()

    def restart(self) -> None:
        """Forgets the last flight's readings."""
        self._cushion = Cushion()
        self._slow_keys = b""
        self._slow_time = -math.inf

    def line(self) -> bytes:
        """In north-east-down and forward-right-down axes."""
        native, index = self._native, self._index
        now = native.time()
        if not 0 <= now - self._slow_time < 1 / SLOW_RATE - 1e-9:
            self._slow_time, self._slow_keys = now, self._read_slow_sensors()
        rows = native.readings(*self._imu, False)
        ax, ay, az, p, q, r = rows[0, 1:7].tolist() if len(rows) else (0, 0, 9.81, 0, 0, 0)
        east, north, up = native.velocity(index)
        heading, pitch, roll = native.attitude(index)
        return _LINE % (
            *(now, p, -q, -r),
            *self._cushion(ax, -ay, -az),
            *self._from_home(*native.position(index)),
            *(north, east, -up, roll, pitch, heading, self._slow_keys),
        )

    def _from_home(self, east: float, north: float, up: float) -> tuple[float, float, float]:
        """The metres that ArduPilot's sphere turns into the true latitude and longitude.

        The world's own would put a mission's waypoint up to 7 m astray for each kilometre.
        """
        latitude, longitude = self._geography(east, north)
        home_latitude, home_longitude, home_up, _ = self.home
        narrowing = math.cos(math.radians(latitude + home_latitude) / 2)
        return (
            (latitude - home_latitude) * _METRES_IN_A_DEGREE,
            wrapped(longitude - home_longitude) * _METRES_IN_A_DEGREE * narrowing,
            home_up - up,
        )

    def _read_slow_sensors(self) -> bytes:
        beam, pitot = self._sensors["range_finder"].read(), self._sensors["airspeed"].read()
        distance = _OUT_OF_RANGE if beam is None else min(beam.distance, _OUT_OF_RANGE)
        pressure = 0 if pitot is None else max(pitot.differential_pressure, 0)
        equivalent_airspeed = math.sqrt(2 * pressure / _SEA_LEVEL_DENSITY)
        return b',"rng_1":%.3f,"airspeed":%.3f' % (distance, equivalent_airspeed)
