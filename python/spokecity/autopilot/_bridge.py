"""What the bridges share: the aircraft, its sensors, the clock and silence."""

import logging
import math
import socket
import time
import weakref
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, Self, TypeAlias

from .._aircraft import Aircraft, Crash
from .._core import Error
from .._sensors import Sensor
from .._simulation import Simulation
from .._values import instance, number, refuse
from ._listening import listen

SensorOptions: TypeAlias = Mapping[str, Mapping[str, Any]]

POLL = 0.05
"""The longest that one wait for the autopilot lasts, in seconds."""

_LONG_SILENCE = 5

log = logging.getLogger("spokecity.autopilot")

_open_bridges: "weakref.WeakSet[Bridge]" = weakref.WeakSet()


def within(name: str, value: object, least: float, most: float) -> float:
    if not least <= (given := number(name, value)) <= most:
        refuse(name, value, f"a number from {least:g} to {most:g}")
    return given


class Bridge(ABC):
    """An aircraft that an autopilot flies. `Px4` and `ArduPilot` are the two kinds.

    When the autopilot restarts, the aircraft goes back to where it was when the bridge was made.
    The simulation's time, which is also the autopilot's, goes on.
    """

    _name: str

    def __init__(
        self,
        aircraft: Aircraft,
        kind: socket.SocketKind,
        host: str,
        port: int,
        rate: float,
        usual_sensors: SensorOptions,
        sensors: SensorOptions | None,
    ) -> None:
        self.aircraft = instance("aircraft", aircraft, Aircraft)
        self.crashes: list[Crash] = []
        """Every crash so far. A restart mends the aircraft, but leaves this list."""
        self._simulation: Simulation = aircraft._simulation
        if any(other._simulation is self._simulation for other in _open_bridges):
            raise Error("the simulation has a bridge already, and can follow only one's clock")
        self._period = 1 / within("rate", rate, 50, 10_000)
        options = _merged({"imu": {"rate": rate}, **usual_sensors}, sensors)
        self._start = _start_of(aircraft)
        self._socket = listen(kind, host, port)
        try:
            self._sensors = _add_sensors(aircraft, options)
        except Error:
            self._socket.close()
            raise
        self.address: tuple[str, int] = self._socket.getsockname()
        """The host and the port that it listens on. With `port=0` the system chose the port."""
        self._has_flown = False
        self._is_wreck = False
        self._heard = time.monotonic()  # When the autopilot's last valid message was read.
        self._waited = 0.0  # Seconds since then that were spent in `step`.
        self._silence_told_after = 0.0
        _open_bridges.add(self)

    def __repr__(self) -> str:
        return f"<spokecity.autopilot.{type(self).__name__} on {self.address[0]}:{self.address[1]}>"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees the port. The aircraft keeps its sensors and its last command."""
        _open_bridges.discard(self)
        self._socket.close()

    def step(self, seconds: float, *, timeout: float | None = None) -> bool:
        """Lets the autopilot fly for at least so many seconds, in whole steps of 1 / `rate`.

        It waits for the autopilot to start. It gives up, and returns False, once it has waited
        for `timeout` seconds of real time without a message. It may then be called again.
        """
        end = self._simulation.time + within("seconds", seconds, 0, 1e9) - 1e-9
        patience = 1e9 if timeout is None else within("timeout", timeout, 0, 1e9)
        if self._socket.fileno() < 0:
            raise Error("the bridge is closed")
        now = self._simulation._native.time
        while now() < end:
            began = time.monotonic()
            self._exchange()
            if self._heard >= began:
                self._waited = 0.0
                continue
            self._waited += time.monotonic() - began
            self._tell_of_silence()
            if self._waited >= patience and now() < end:
                self._waited = 0.0
                return False
        return True

    @abstractmethod
    def _exchange(self) -> None:
        """Waits for the autopilot for up to `POLL`, and takes at most one step."""

    def _greet(self) -> None:
        """For an autopilot's first message."""
        verb = "restarted" if self._has_flown else "connected"
        if self._has_flown:
            self.aircraft.reset(**self._start)
            self._is_wreck = False
        self._has_flown = True
        log.info("%s %s at %.2f s", self._name, verb, self._simulation.time)

    def _advance(self) -> None:
        self._simulation.step(self._period)
        crash = self.aircraft.crash
        if crash is not None and not self._is_wreck:
            self.crashes.append(crash)
            log.warning(
                "the aircraft hit %s at %.1f m/s, at %.2f s; restart %s to fly again",
                *(crash.object, crash.speed, crash.time, self._name),
            )
        self._is_wreck = crash is not None

    def _tell_of_silence(self) -> None:
        is_long = time.monotonic() - self._heard > _LONG_SILENCE
        if is_long and self._has_flown and self._silence_told_after != self._heard:
            self._silence_told_after = self._heard
            log.info("%s has been silent for %d s; waiting for it", self._name, _LONG_SILENCE)


def _merged(usual: SensorOptions, given: SensorOptions | None) -> SensorOptions:
    given = {} if given is None else given
    if not isinstance(given, Mapping) or not all(
        kind in usual and isinstance(options, Mapping) and all(type(key) is str for key in options)
        for kind, options in given.items()
    ):
        refuse("sensors", given, f"a dictionary of keywords for any of {', '.join(usual)}")
    if "rate" in given.get("imu", {}):
        raise Error("the IMU measures once in each step; give the bridge the `rate` instead")
    return {kind: {**options, **given.get(kind, {})} for kind, options in usual.items()}


def _add_sensors(aircraft: Aircraft, options: SensorOptions) -> dict[str, Sensor[Any]]:
    """All of them, or none."""
    before = aircraft._simulation.save_state()
    try:
        return {kind: aircraft._add(kind, keywords) for kind, keywords in options.items()}
    except Error:
        aircraft._simulation.restore_state(before)
        raise


def _start_of(aircraft: Aircraft) -> dict[str, Any]:
    """The keywords with which `reset` puts it back."""
    position, heading = aircraft.position, math.degrees(aircraft.attitude[0])
    if not aircraft.landed:
        return {"position": position, "heading": heading, "velocity": aircraft.velocity}
    below = position - (0, 0, 2 * aircraft.model.radius)
    foot = aircraft._simulation.city.first_hit(position, below)
    return {"position": foot.point if foot.hit else position, "heading": heading}
