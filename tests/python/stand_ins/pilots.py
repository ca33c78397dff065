"""Guidance and control from a navigator's estimate.

`steer` gives roll right, pitch up and yaw right from -1 to 1, and a throttle from 0 to 1.
"""

from math import atan2, cos, hypot, sin

from .navigation import GRAVITY, limit, wrap


class MultirotorPilot:
    """Climbs, faces each corner as it flies there, and descends at the last."""

    rate = 400

    def __init__(self, height):
        self.height = height
        self.has_landed = False
        self._hover = 0.7
        self._push = [0.0, 0.0]  # Against the wind.

    def begin(self, navigator, corners):
        self._goal = navigator.position[:2]
        self._corners = list(corners)
        self._heading = navigator.angles()[2]
        self._phase = "climb"
        self._stopped = 0.0

    def steer(self, navigator, seconds):
        north, east, down = navigator.position
        to_north, to_east = self._goal[0] - north, self._goal[1] - east
        distance = hypot(to_north, to_east)
        sink = self._guide(navigator, seconds, distance)
        if self._stopped > 0.1:
            return 0, 0, 0, 0
        if distance > 4:
            turn = wrap(atan2(to_east, to_north) - self._heading)
            self._heading += limit(turn, 1.2 * seconds)

        closing = min(1.2, 6 / (distance + 1e-9))
        slow_north = closing * to_north - navigator.velocity[0]
        slow_east = closing * to_east - navigator.velocity[1]
        if down < -0.5:
            self._push[0] += 0.5 * limit(slow_north, 1) * seconds
            self._push[1] += 0.5 * limit(slow_east, 1) * seconds
        a, b = limit(2.5 * slow_north + self._push[0], 5), limit(2.5 * slow_east + self._push[1], 5)

        roll, pitch, yaw = navigator.angles()
        forward, right = a * cos(yaw) + b * sin(yaw), b * cos(yaw) - a * sin(yaw)
        p, q, r = navigator.rates
        too_low = navigator.velocity[2] - sink
        self._hover += 0.1 * limit(too_low, 1) * seconds
        return (
            limit(0.06 * (6 * (atan2(right, GRAVITY) - roll) - p), 0.25),
            limit(0.09 * (6 * (atan2(-forward, GRAVITY) - pitch) - q), 0.25),
            limit(0.25 * (3 * wrap(self._heading - yaw) - r), 0.1),
            min((self._hover + 0.15 * too_low) / max(cos(roll) * cos(pitch), 0.5) ** 0.5, 0.92),
        )

    def _guide(self, navigator, seconds, distance):
        """Gives the speed at which to sink."""
        too_high = -navigator.position[2] - self.height
        if self._phase == "climb" and too_high > -0.7:
            self._phase, self._goal = "square", self._corners.pop(0)
        elif self._phase == "square" and self._corners and distance < 1.5:
            self._goal = self._corners.pop(0)
        elif self._phase == "square" and distance < 0.7:
            self._phase = "land"
        if self._phase != "land":
            return limit(1.5 * too_high, 2)
        is_still = abs(navigator.velocity[2]) < 0.3 and navigator.position[2] > -1.5
        self._stopped = self._stopped + seconds if is_still else 0
        self.has_landed = self._stopped > 0.5
        return 1.2


class AeroplanePilot:
    """Rolls, climbs and rounds the corners. It lands on its way to the last."""

    rate = 50

    def __init__(self, height):
        self.height = height
        self.has_landed = False
        self._trim = 0.0

    def begin(self, navigator, corners):
        self._from = navigator.position[:2]
        self._corners = list(corners)
        self._runway = navigator.angles()[2]
        self._phase = "roll"

    def steer(self, navigator, seconds):
        roll, pitch, yaw = navigator.angles()
        p, q, r = navigator.rates
        north, east, down = navigator.velocity
        height, airspeed = -navigator.position[2], navigator.airspeed
        if self._phase == "roll" and airspeed > 21:
            self._phase = "square"
        if self._phase == "land" and height < 0.5 and abs(down) < 0.2:
            self._phase, self._runway = "brake", yaw
        if self._phase in ("roll", "brake"):
            self.has_landed = self._phase == "brake" and hypot(north, east) < 0.3
            rudder = limit(3 * wrap(self._runway - yaw) - 0.8 * r, 1)
            return limit(-1.5 * roll, 1), 0, rudder, float(self._phase == "roll")

        turn = wrap(self._course(navigator) - atan2(east, north))
        bank = limit(1.5 * turn, min(0.75, 0.05 + 0.06 * max(height, 0)))
        if len(self._corners) == 1 and abs(turn) < 0.2:
            self._phase = "land"
        climb = limit(0.5 * (self.height - height), 3.5)
        if self._phase == "land":
            climb = -min(0.7 + 0.4 * max(height, 0), 3)
        speed = max(airspeed, 15)
        self._trim = limit(self._trim + 0.015 * (climb + down) * seconds, 0.15)
        attitude = 0.06 + self._trim + climb / speed + 0.02 * (climb + down)
        turning = GRAVITY / speed * sin(roll)
        return (
            limit(0.8 * (bank - roll) - 0.05 * p, 1),
            limit(0.25 + 3 * (attitude - pitch) - 0.3 * q, 1),
            limit(0.6 * (turning - r), 1),
            0.72 + 0.03 * climb + limit(0.08 * (24 - airspeed), 0.7),
        )

    def _course(self, navigator):
        """Along the present leg, or back to it."""
        (a, b), (c, d) = self._from, self._corners[0]
        leg = atan2(d - b, c - a)
        north, east = navigator.position[0] - c, navigator.position[1] - d
        if north * cos(leg) + east * sin(leg) > -75 and len(self._corners) > 1:
            self._from = self._corners.pop(0)
        return leg - atan2(east * cos(leg) - north * sin(leg), 70)
