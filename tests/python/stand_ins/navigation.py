"""An inertial navigator that a GPS, a barometer and a compass keep right.

The axes are north-east-down and forward-right-down.
"""

from math import asin, atan2, cos, hypot, pi, sin, sqrt

GRAVITY = 9.80665

SITE = -30.0, 20.0
"""Where the tests fly. The field there is from PX4's table of the World Magnetic Model."""
DECLINATION, INCLINATION, GAUSS = -0.3846, -1.1385, 0.2602


class Refusal(Exception):  # noqa: N818
    """Why the autopilot will not fly."""


def wrap(angle):
    return (angle + pi) % (2 * pi) - pi


def limit(value, most):
    return most if value > most else -most if value < -most else value


def from_angles(roll, pitch, yaw):
    a, b, c, d = cos(roll / 2), sin(roll / 2), cos(pitch / 2), sin(pitch / 2)
    e, f = cos(yaw / 2), sin(yaw / 2)
    return (
        a * c * e + b * d * f,
        b * c * e - a * d * f,
        a * d * e + b * c * f,
        a * c * f - b * d * e,
    )


def rotate(turn, x, y, z):
    w, i, j, k = turn
    u, v, t = 2 * (j * z - k * y), 2 * (k * x - i * z), 2 * (i * y - j * x)
    return x + w * u + j * t - k * v, y + w * v + k * u - i * t, z + w * t + i * v - j * u


def inverse(turn):
    w, i, j, k = turn
    return w, -i, -j, -k


class Navigator:
    def __init__(self):
        self.turn = None  # From the body to the world, once it is aligned.
        self.rates = 0.0, 0.0, 0.0
        self.force = 0.0, 0.0, -GRAVITY  # In the world's axes.
        self.position = [0.0, 0.0, 0.0]
        self.velocity = [0.0, 0.0, 0.0]
        self.airspeed = 0.0
        self.has_fix = False
        self._field = None
        self._ground = None

    def angles(self):
        w, i, j, k = self.turn
        return (
            atan2(2 * (w * i + j * k), 1 - 2 * (i * i + j * j)),
            asin(limit(2 * (w * j - k * i), 1)),
            atan2(2 * (w * k + i * j), 1 - 2 * (j * j + k * k)),
        )

    def imu(self, seconds, force, rates):
        self.rates = p, q, r = rates
        if self.turn is None:
            self._align(*force)
            return
        self._spin(p * seconds, q * seconds, r * seconds)
        self.force = north, east, down = rotate(self.turn, *force)
        velocity, position = self.velocity, self.position
        velocity[0] += north * seconds
        velocity[1] += east * seconds
        velocity[2] += (down + GRAVITY) * seconds
        position[0] += velocity[0] * seconds
        position[1] += velocity[1] * seconds
        position[2] += velocity[2] * seconds

    def compass(self, field):
        self._field = field
        if self.turn is not None:
            self._correct(0, 0, 0.02 * self._heading_error())

    def barometer(self, altitude):
        if self._ground is None:
            self._ground, self._samples = altitude, 0
        if self._samples < 25:
            self._samples += 1
            self._ground += (altitude - self._ground) / self._samples
        self.position[2] += 0.02 * (self._ground - altitude - self.position[2])

    def gps(self, north, east, velocity):
        share = 0.1 if self.has_fix else 1
        self.has_fix = True
        self.position[0] += share * (north - self.position[0])
        self.position[1] += share * (east - self.position[1])
        a, b, c = errors = [new - old for new, old in zip(velocity, self.velocity, strict=True)]
        for axis, error in enumerate(errors):
            self.velocity[axis] += 0.3 * error
        if self.turn is not None:
            # A tilt of the estimate shows as an error of velocity, square to the specific force.
            x, y, z = self.force
            self._correct(0.002 * (y * c - z * b), 0.002 * (z * a - x * c), 0)

    def _align(self, x, y, z):
        if self._field is not None:
            self.turn = from_angles(atan2(-y, -z), atan2(x, hypot(y, z)), 0)
            self.turn = from_angles(*self.angles()[:2], self._heading_error())

    def _heading_error(self):
        north, east, _ = rotate(self.turn, *self._field)
        return wrap(DECLINATION - atan2(east, north))

    def _correct(self, *turn_in_world):
        self._spin(*rotate(inverse(self.turn), *turn_in_world))

    def _spin(self, x, y, z):
        w, i, j, k = self.turn
        w, i, j, k = (
            w - (i * x + j * y + k * z) / 2,
            i + (w * x + j * z - k * y) / 2,
            j + (w * y + k * x - i * z) / 2,
            k + (w * z + i * y - j * x) / 2,
        )
        length = sqrt(w * w + i * i + j * j + k * k)
        self.turn = w / length, i / length, j / length, k / length
