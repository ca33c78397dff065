"""PX4's side, after SimulatorMavlink.cpp, the airframe 10016_none_iris and EKF2's checks."""

import socket
from math import atan2, cos, hypot, radians

from . import mavlink
from .navigation import GAUSS, GRAVITY, INCLINATION, Navigator, Refusal, limit, rotate

EARTH_RADIUS = 6_371_000

# CA_ROTORn_PX, _PY and _KM: forward, right, and a moment that is positive if counter-clockwise.
ROTORS = [
    (0.1515, 0.245, 0.05),
    (-0.1515, -0.1875, 0.05),
    (0.1515, -0.245, -0.05),
    (-0.1515, 0.1875, -0.05),
]


class Px4Link:
    def __init__(self, address, greet=True):
        self.socket = socket.create_connection(address, timeout=60)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._rest = b""
        if greet:
            heartbeat = mavlink.encode("HEARTBEAT", 0, 0, 12, 0, 0, 3)
            ask_for_truth = mavlink.encode("COMMAND_LONG", 115, 5000, *[0] * 5, 511, 0, 0, 0)
            self.socket.sendall(heartbeat + ask_for_truth)

    def receive(self):
        data = self.socket.recv(65536)
        if not data:
            raise Refusal("the simulator has gone")
        messages, self._rest = mavlink.decode(self._rest + data)
        return messages

    def send_controls(self, microseconds, outputs=None, lockstep=True):
        self.socket.sendall(controls(microseconds, outputs, lockstep))


def controls(microseconds, outputs=None, lockstep=True):
    """Without outputs it is disarmed."""
    values = [*(outputs or ()), *[0] * 16][:16]
    mode = 1 if outputs is None else 129
    return mavlink.encode("HIL_ACTUATOR_CONTROLS", microseconds, lockstep, *values, mode)


def _as_16_bits(value, scale):
    return ((int(value / scale) + 32768) % 65536 - 32768) * scale


class GpsCheck:
    """EKF2's demands of a receiver at rest, with their defaults."""

    def __init__(self):
        self._last = None
        self._drift = [0.0, 0.0, 0.0]

    def fault(self, fix, place):
        if self._last is not None:
            seconds = (fix.time_usec - self._last[0]) / 1e6
            for axis, most in enumerate((1, 1, 2)):
                speed = limit((place[axis] - self._last[1][axis]) / seconds, most)
                self._drift[axis] += (speed - self._drift[axis]) * seconds / 10
        self._last = fix.time_usec, place
        if fix.fix_type < 3 or fix.satellites_visible < 6 or fix.eph > 300 or fix.epv > 500:
            return "the GPS is poor"
        if hypot(*self._drift[:2]) > 0.1 or abs(self._drift[2]) > 0.2:
            return "the GPS drifts"
        return None


class Px4:
    """Sensors in, and four outputs or `None` out."""

    def __init__(self, pilot, corners):
        self.pilot, self._corners = pilot, corners
        self.navigator = Navigator()
        self.is_armed = False
        self._began = self._time = self._origin = self._field = None
        self._gps_check, self._gps_fault = GpsCheck(), "there is no GPS"
        self._pressure = None

    def local(self, latitude, longitude):
        north, east = latitude - self._origin[0], longitude - self._origin[1]
        east *= cos(radians(self._origin[0]))
        return radians(north) * EARTH_RADIUS, radians(east) * EARTH_RADIUS

    def take_gps(self, fix):
        if fix.fix_type >= 3:
            place = fix.lat / 1e7, fix.lon / 1e7
            self._origin = self._origin or place
            north, east = self.local(*place)
            self._gps_fault = self._gps_check.fault(fix, (north, east, fix.alt / 1e3))
            self.navigator.gps(north, east, (fix.vn / 100, fix.ve / 100, fix.vd / 100))

    def take_sensors(self, sensors):
        navigator, updated = self.navigator, sensors.fields_updated
        now = sensors.time_usec / 1e6
        if self._time is None:
            self._began = self._time = now
        seconds, self._time = now - self._time, now
        if updated & 0x1C0 == 0x1C0:
            self._field = sensors[7:10]
            navigator.compass(self._field)
        if updated & 0x1A00 == 0x1A00:
            self._pressure = sensors.abs_pressure * 100
            navigator.barometer(44_330.8 * (1 - (self._pressure / 101_325) ** 0.190263))
        if updated & 0x3F == 0x3F:
            force = [_as_16_bits(value, GRAVITY / 2048) for value in sensors[1:4]]
            rates = [_as_16_bits(value, radians(2000 / 32768)) for value in sensors[4:7]]
            navigator.imu(seconds, force, rates)
        if not self.is_armed and self.age() > 1:
            self._arm()
        if not self.is_armed:
            return None
        roll, pitch, yaw, throttle = self.pilot.steer(navigator, seconds)
        return [
            min(max(throttle - roll * y / 0.2 + pitch * x / 0.15 + yaw * spin / 0.05, 0), 1)
            for x, y, spin in ROTORS
        ]

    def age(self):
        return self._time - self._began

    def _arm(self):
        if self._gps_fault:
            raise Refusal(self._gps_fault)
        if self.navigator.turn is None or self._pressure is None:
            raise Refusal("a sensor is missing")
        if not 30_000 < self._pressure < 120_000:
            raise Refusal("the barometer is out of range")
        north, east, down = rotate(self.navigator.turn, *self._field)
        wrong_dip = abs(atan2(down, hypot(north, east)) - INCLINATION) > radians(20)
        if wrong_dip or abs(hypot(north, east, down) - GAUSS) > 0.2:
            raise Refusal("strong magnetic interference")
        self.is_armed = True
        self.pilot.begin(self.navigator, [self.local(*corner) for corner in self._corners])


def fly_px4(link, pilot, corners, boot=0.02):
    """Like PX4, it sends no controls for the `boot` seconds after the first sensors."""
    px4 = Px4(pilot, corners)
    while not pilot.has_landed:
        for message in link.receive():
            if type(message).__name__ == "HIL_GPS":
                px4.take_gps(message)
            elif type(message).__name__ == "HIL_SENSOR":
                outputs = px4.take_sensors(message)
                if px4.age() >= boot:
                    link.send_controls(message.time_usec, None if pilot.has_landed else outputs)
