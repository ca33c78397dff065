"""MAVLink to and from PX4. Its axes are north-east-down and forward-right-down."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from pymavlink import mavextra
from pymavlink.dialects.v20 import common as mavlink

from .._aircraft import Aircraft
from .._readings import GnssReading, RangeReading
from .._sensors import Sensor
from ._cushion import Cushion
from ._geography import Geography

_GRAVITY = 9.80665

# PX4 keeps its first gyroscope's readings in 16 bits, which wrap round at 2000° a second.
_MOST_RATE = math.radians(1999)

# The bits of `fields_updated`.
_IMU, _MAGNETOMETER, _BAROMETER = 0x3F, 0x1C0, 0x1A00

_UNKNOWN = 65535
_LEAST_RANGE = 2  # Centimetres.


class Controls(NamedTuple):
    microseconds: int
    rotors: list[float]
    is_armed: bool
    is_lockstep: bool


def earth_field(latitude: float, longitude: float) -> tuple[float, float, float]:
    """Teslas east, north and up. PX4 takes its heading from a table like this one."""
    place = min(latitude, 89.999), min(longitude, 179.999)
    declination, inclination, gauss = mavextra.get_mag_field_ef(*place)
    turn, dip = math.radians(declination), math.radians(inclination)
    level = 1e-4 * gauss * math.cos(dip)
    return level * math.sin(turn), level * math.cos(turn), -1e-4 * gauss * math.sin(dip)


def _whole(value: float, least: int = -32767, most: int = 32767) -> int:
    return round(min(max(value, least), most))


def _turned(vector: Any, most: float = math.inf) -> list[float]:
    forward, left, up = vector.tolist()
    return [min(max(value, -most), most) for value in (forward, -left, -up)]


def _place(latitude: float, longitude: float, up: float) -> tuple[int, int, int]:
    return round(latitude * 1e7), round(longitude * 1e7), round(up * 1000)


def _centimetres_ned(velocity: Any) -> tuple[int, int, int]:
    east, north, up = velocity.tolist()
    return _whole(100 * north), _whole(100 * east), _whole(-100 * up)


class Messages:
    """Those of one connection."""

    def __init__(
        self, aircraft: Aircraft, sensors: Mapping[str, Sensor[Any]], beam_range: float
    ) -> None:
        self.has_spoken = False
        """Whether the last bytes that were read held a valid message."""
        self.has_garbage = False
        self._aircraft, self._sensors = aircraft, sensors
        self._addresses = {kind: sensor._address() for kind, sensor in sensors.items()}
        self._rotor_count = len(aircraft.actuators)
        self._most_range = _whole(100 * beam_range, _LEAST_RANGE, _UNKNOWN - 1)
        self._geography = Geography(aircraft._simulation.city)
        self._cushion = Cushion()
        self._encoder = mavlink.MAVLink(None, 1, mavlink.MAV_COMP_ID_PERIPHERAL)
        self._times_sent: dict[str, float] = {}
        self._truth_interval = self._truth_due = math.inf
        self.forget_partial_message()

    def forget_partial_message(self) -> None:
        """Garbage that looks like a header would swallow the messages after it."""
        self._decoder = mavlink.MAVLink(None)
        self._decoder.robust_parsing = True

    def read(self, data: bytes) -> list[Controls]:
        self.has_spoken = False
        controls = []
        for message in self._decoder.parse_buffer(data) or ():
            kind = message.get_msgId()
            self.has_spoken |= kind >= 0
            self.has_garbage |= kind == mavlink.MAVLINK_MSG_ID_BAD_DATA
            if kind == mavlink.MAVLINK_MSG_ID_HIL_ACTUATOR_CONTROLS:
                controls.append(self._controls_in(message))
            elif kind == mavlink.MAVLINK_MSG_ID_COMMAND_LONG:
                self._obey(message)
        return controls

    def _controls_in(self, message: Any) -> Controls:
        is_armed = bool(message.mode & mavlink.MAV_MODE_FLAG_SAFETY_ARMED)
        # An armed motor idles at 0, where a rotor of ours would stop. NaN is for a stopped one.
        rotors = [
            max(value, 1e-9) if is_armed and math.isfinite(value) else 0.0
            for value in message.controls[: self._rotor_count]
        ]
        return Controls(message.time_usec, rotors, is_armed, bool(message.flags & 1))

    def _obey(self, command: Any) -> None:
        asked = mavlink.MAV_CMD_SET_MESSAGE_INTERVAL, mavlink.MAVLINK_MSG_ID_HIL_STATE_QUATERNION
        if (command.command, command.param1) == asked:
            self._truth_interval = command.param2
            self._truth_due = 0 if command.param2 >= 0 else math.inf

    def write(self, microseconds: int) -> bytes:
        """HIL_SENSOR is first: it sets PX4's clock, with which PX4 stamps the others."""
        imu = self._sensors["imu"].read()
        messages = [self._hil_sensor(microseconds, imu)]
        if (fix := self._fresh("gnss")) is not None:
            messages.append(self._hil_gps(microseconds, fix))
        if (beam := self._fresh("range_finder")) is not None:
            messages.append(self._distance_sensor(microseconds, beam))
        if microseconds >= self._truth_due and imu is not None:
            self._truth_due = max(self._truth_due + self._truth_interval, microseconds)
            messages.append(self._hil_state(microseconds, imu.truth.linear_acceleration))
        data = b""
        for message in messages:
            data += message.pack(self._encoder)
            self._encoder.seq = (self._encoder.seq + 1) % 256
        return data

    def _fresh(self, kind: str) -> Any:
        """The last reading, unless it was sent already."""
        # Its row gives the time at a fraction of the cost of a reading.
        rows = self._aircraft._native.readings(*self._addresses[kind], False)
        if not len(rows) or rows.item(0) == self._times_sent.get(kind):
            return None
        self._times_sent[kind] = rows.item(0)
        return self._sensors[kind].read()

    def _hil_sensor(self, microseconds: int, imu: Any) -> Any:
        motion, gauss, air, updated = [0.0] * 6, [0.0] * 3, [0.0] * 4, 0
        if imu is not None:
            motion = [*self._cushion(*_turned(imu.linear_acceleration))]
            motion += _turned(imu.angular_velocity, _MOST_RATE)
            updated |= _IMU
        if (compass := self._fresh("magnetometer")) is not None:
            gauss = _turned(compass.magnetic_field * 1e4)
            updated |= _MAGNETOMETER
        if (barometer := self._fresh("barometer")) is not None:
            air = [barometer.pressure / 100, 0, barometer.altitude, barometer.temperature - 273.15]
            updated |= _BAROMETER
        return self._encoder.hil_sensor_encode(microseconds, *motion, *gauss, *air, updated)

    def _hil_gps(self, microseconds: int, fix: GnssReading) -> Any:
        if not fix.fix:
            nothing = 0, 0, 0, _UNKNOWN, _UNKNOWN, _UNKNOWN, 0, 0, 0, _UNKNOWN
            kind = mavlink.GPS_FIX_TYPE_NO_FIX
            return self._encoder.hil_gps_encode(microseconds, kind, *nothing, fix.satellites)
        north, east, down = _centimetres_ned(fix.velocity)
        return self._encoder.hil_gps_encode(
            microseconds,
            mavlink.GPS_FIX_TYPE_3D_FIX,
            *_place(fix.latitude, fix.longitude, fix.position[2]),
            # MAVLink calls these two dilutions, but PX4 reads them as centimetres.
            _whole(100 * fix.horizontal_accuracy, 1, _UNKNOWN),
            _whole(100 * fix.vertical_accuracy, 1, _UNKNOWN),
            *(round(math.hypot(north, east)), north, east, down),
            round(100 * math.degrees(math.atan2(east, north))) % 36000,
            fix.satellites,
        )

    def _distance_sensor(self, microseconds: int, beam: RangeReading) -> Any:
        return self._encoder.distance_sensor_encode(
            time_boot_ms=microseconds // 1000 % 2**32,
            min_distance=_LEAST_RANGE,
            max_distance=self._most_range,
            current_distance=_whole(100 * beam.distance, 0, self._most_range + 1),
            type=mavlink.MAV_DISTANCE_SENSOR_LASER,
            id=0,
            orientation=mavlink.MAV_SENSOR_ROTATION_PITCH_270,
            covariance=0,
            signal_quality=100 if math.isfinite(beam.distance) else 1,
        )

    def _hil_state(self, microseconds: int, force: Any) -> Any:
        aircraft = self._aircraft
        east, north, up = aircraft.position.tolist()
        x, y, z, w = (aircraft.quaternion * math.sqrt(0.5)).tolist()
        velocity = aircraft.velocity
        airspeed = _whole(100 * math.hypot(*(velocity - aircraft.wind).tolist()))
        return self._encoder.hil_state_quaternion_encode(
            microseconds,
            (w + z, x + y, x - y, w - z),
            *_turned(aircraft.body_rates),
            *_place(*self._geography(east, north), up),
            *_centimetres_ned(velocity),
            *(airspeed, airspeed),
            *(_whole(1000 * value / _GRAVITY) for value in _turned(force)),
        )
