"""ArduPilot's side, after SIM_JSON.cpp, Location.cpp, AP_MotorsMatrix.cpp and SIM_Plane.cpp."""

import socket
import struct
from math import cos, radians, sin

from .navigation import (
    DECLINATION,
    GAUSS,
    INCLINATION,
    Navigator,
    Refusal,
    from_angles,
    inverse,
    rotate,
)
from .pilots import AeroplanePilot

METRES = 0.011131884502145034e7
"""In a degree."""

# Quad X: each motor's degrees clockwise from the nose, and 1 if it turns counter-clockwise.
MOTORS = [(45, 1), (-135, 1), (-45, -1), (135, -1)]
MIXES = [(cos(radians(angle + 90)), cos(radians(angle)), spin) for angle, spin in MOTORS]

# The section, the key, how many numbers, and whether it is required.
KEYS = [
    (b"", b"timestamp", 1, True),
    (b"imu", b"gyro", 3, True),
    (b"imu", b"accel_body", 3, True),
    (b"", b"position", 3, True),
    (b"", b"attitude", 3, True),
    (b"", b"velocity", 3, True),
    (b"", b"rng_1", 1, False),
    (b"", b"airspeed", 1, False),
]


def parse(datagram, keys=KEYS):
    """No parser of JSON: a key is a substring, and its value starts two characters after it."""
    lines = datagram.split(b"\n")
    if len(lines) < 3:
        raise Refusal("there is no whole line")
    line, state = lines[-2], {}
    for section, key, count, is_required in keys:
        at = line.find(key, line.find(section) + len(section) + 1)
        if at < 0 and is_required:
            raise Refusal(f"there is no {key}")
        if at >= 0:
            at += len(key) + 2
            if count == 1:
                state[key] = float(line[at : at + 24].partition(b",")[0].rstrip(b"}"))
            else:
                x, y, z = line[at + 1 : line.index(b"]", at)].split(b",")
                state[key] = float(x), float(y), float(z)
    return state


def packet(count, pulses=(), channels=16):
    magic = 18458 if channels == 16 else 29569
    unused = [0] * (channels - len(pulses))
    return struct.pack(f"<HHI{channels}H", magic, 1200, count, *pulses, *unused)


class ArduPilotLink:
    def __init__(self, address, home):
        self.address, self.home = address, home
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.bind(("127.0.0.1", 0))
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVTIMEO, struct.pack("ll", 1, 100_000))
        self.count = 0

    def exchange(self, pulses, keys=KEYS):
        data = packet(self.count, pulses)
        for _ in range(60):
            self.socket.sendto(data, self.address)
            try:
                state = parse(self.socket.recv(2048), keys)
            except BlockingIOError:
                continue
            self.count += 1
            return state
        raise Refusal("the simulator has gone")

    def location(self, position):
        """The latitude, longitude and altitude that the simulated GPS gives."""
        north, east, down = position
        latitude, longitude, altitude, _ = self.home
        middle = radians(latitude + north / METRES / 2)
        return latitude + north / METRES, longitude + east / METRES / cos(middle), altitude - down

    def local(self, latitude, longitude):
        middle = radians(latitude + self.home[0]) / 2
        return (latitude - self.home[0]) * METRES, (longitude - self.home[1]) * METRES * cos(middle)


def _copter_pulses(roll, pitch, yaw, throttle):
    """Between MOT_SPIN_MIN and MOT_SPIN_MAX."""
    shares = [throttle + 1.4 * (roll * a + pitch * b) + yaw * c for a, b, c in MIXES]
    return [int(1000 + 1000 * min(max(share, 0.15), 0.95)) for share in shares]


def _plane_pulses(roll, pitch, yaw, throttle):
    """SERVOn_MIN and _MAX are 1100 and 1900 for the surfaces."""
    aileron, elevator, rudder = (int(1500 + 400 * share) for share in (roll, pitch, yaw))
    return aileron, elevator, int(1000 + 1000 * min(max(throttle, 0), 1)), rudder


def fly_ardupilot(link, pilot, corners):
    """Like ArduPilot, it makes a GPS, a barometer and a compass from the state it is sent."""
    is_plane = isinstance(pilot, AeroplanePilot)
    mix = _plane_pulses if is_plane else _copter_pulses
    at_rest = pulses = (1500, 1500, 1000, 1500) if is_plane else (1000,) * 4
    level = GAUSS * cos(INCLINATION)
    field = level * cos(DECLINATION), level * sin(DECLINATION), GAUSS * sin(INCLINATION)
    navigator = Navigator()
    began = last = looped = sensed = fixed = link.exchange(pulses)[b"timestamp"]
    is_armed = False
    while not pilot.has_landed:
        is_sensing = last - sensed > 0.0199
        state = link.exchange(pulses, KEYS if is_sensing else KEYS[:3])
        now = state[b"timestamp"]
        navigator.imu(now - last, state[b"accel_body"], state[b"gyro"])
        last = now
        if is_sensing:
            sensed += 0.02
            navigator.compass(rotate(inverse(from_angles(*state[b"attitude"])), *field))
            latitude, longitude, altitude = link.location(state[b"position"])
            navigator.barometer(altitude)
            navigator.airspeed = state[b"airspeed"]
            if now - fixed > 0.099:
                fixed = now
                navigator.gps(*link.local(latitude, longitude), state[b"velocity"])
        if now - looped < 0.99 / pilot.rate:
            continue
        if not is_armed and now - began > 1:
            is_armed = True
            pilot.begin(navigator, [link.local(*corner) for corner in corners])
        if is_armed:
            pulses = mix(*pilot.steer(navigator, now - looped))
        looped = now
    link.exchange(at_rest)
