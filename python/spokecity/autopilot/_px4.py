"""PX4's MAVLink interface for simulators: sensors out, then a wait for the motors' answer."""

import contextlib
import functools
import select
import socket
import time
from typing import TYPE_CHECKING

from .._aircraft import Aircraft
from .._calls import keywords_of
from .._core import Error
from .._programs import needs_extra
from .._values import instance, number, refuse
from ._bridge import POLL, Bridge, SensorOptions, log
from ._listening import LOOPBACK

if TYPE_CHECKING:
    from ._px4_messages import Messages

_PATIENCE = 0.5
"""Seconds of real time that a step waits for its answer."""

_MOST_UNANSWERED = 5
"""Steps that an armed aircraft takes without one. PX4's clock stands still without steps, so a
lost answer would otherwise be the last."""

_GIVEN_UP = 2
"""Seconds of silence after which another connection may take the place of this one."""

# A receiver smooths its pseudoranges. With raw ones, PX4's check for drift fails at rest.
_GNSS = {"rate": 10, "noise": 0.03}


class Px4(Bridge):
    """Makes a multirotor the simulator of PX4's `make px4_sitl none_iris`. It needs pymavlink."""

    _name = "PX4"

    def __init__(
        self,
        aircraft: Aircraft,
        *,
        host: str = LOOPBACK,
        port: int = 4560,
        rate: float = 250,
        speed: float = 1,
        sensors: SensorOptions | None = None,
    ) -> None:
        """Listens on a TCP port. `rate` is the steps in a second, which is `IMU_INTEG_RATE`.

        Time passes at up to `speed` times real time; 0 is for no limit.

        It adds an `imu`, a `gnss` receiver, a `barometer`, a `magnetometer` and a `range_finder` to
        the aircraft. `sensors` has keywords for any of them, as in `{"gnss": {"drift": 0}}`.
        """
        if instance("aircraft", aircraft, Aircraft).model.vehicle != "multirotor":
            raise Error("the bridge to PX4 is for multirotors; fly an aeroplane with ArduPilot")
        self._speed = number("speed", speed)
        if self._speed != 0 and self._speed < 0.01:
            refuse("speed", speed, "0.01 or more, or 0 for no limit")
        with needs_extra("autopilot", "the bridge to PX4"):
            from ._px4_messages import Messages, earth_field

        field = earth_field(*aircraft._simulation.city.to_geographic(aircraft.position[:2]))
        usual: SensorOptions = {
            "gnss": _GNSS,
            "barometer": {},
            "magnetometer": {"field": field},
            "range_finder": {},
        }
        super().__init__(aircraft, socket.SOCK_STREAM, host, port, rate, usual, sensors)
        self._socket.setblocking(False)
        reach = (sensors or {}).get("range_finder", {}).get("range")
        reach = float(reach or keywords_of("range_finder_sensor")["range"].default)
        self._new_messages = functools.partial(Messages, aircraft, self._sensors, reach)
        self._session: _Session | None = None
        self._due = 0.0  # The real time before which the next step is too early.

    def close(self) -> None:
        """Frees the port. The aircraft keeps its sensors and its last command."""
        self._hang_up()
        super().close()

    def _exchange(self) -> None:
        self._wait()
        session = self._session
        if session is None or not session.may_step():
            return
        self._keep_pace(session.is_lockstep)
        self._advance()
        session.send(round(self._simulation.time * 1e6))

    def _wait(self) -> None:
        session, poll = self._session, select.poll()
        if session is not None:
            poll.register(session.socket, select.POLLIN | select.POLLOUT * bool(session.unsent))
        if session is None or session.is_given_up():
            poll.register(self._socket, select.POLLIN)
        ready = dict(poll.poll(0 if session and session.runs_freely() else 1000 * POLL))
        if session is not None and session.socket.fileno() in ready:
            self._receive(session)
        if self._socket.fileno() in ready and (not self._session or self._session.is_given_up()):
            with contextlib.suppress(BlockingIOError, ConnectionError):
                connection, _ = self._socket.accept()
                self._hang_up()
                self._session = _Session(connection, self._new_messages())

    def _receive(self, session: "_Session") -> None:
        session.flush()
        try:
            data = session.socket.recv(65536)
        except BlockingIOError:
            return
        except OSError:
            data = b""
        if not data:
            self._hang_up()
            return
        had_garbage = session.messages.has_garbage
        received = session.messages.read(data)
        if session.messages.has_garbage and not had_garbage:
            log.warning("ignoring bytes that are not valid MAVLink")
        if not session.messages.has_spoken:
            return
        self._heard = session.heard = time.monotonic()
        if not session.is_greeted:
            session.is_greeted = True
            self._greet()
        for controls in received:
            is_answer = controls.microseconds >= session.stamp
            if is_answer or session.unanswered:
                self.aircraft.command_rotors(controls.rotors)
                session.is_armed, session.is_lockstep = controls.is_armed, controls.is_lockstep
            if is_answer and controls.is_lockstep:
                session.unanswered = 0

    def _hang_up(self) -> None:
        if self._session is not None:
            if self._session.is_greeted:
                log.info("PX4 disconnected at %.2f s", self._simulation.time)
            self._session.socket.close()
            self._session = None

    def _keep_pace(self, is_lockstep: bool) -> None:
        """A PX4 that is not in lockstep, as when it boots, needs real time."""
        speed = self._speed if is_lockstep else 1
        if speed:
            now = time.monotonic()
            self._due = max(self._due + self._period / speed, now - POLL)
            if self._due > now:
                time.sleep(self._due - now)


class _Session:
    """One connection, and how far its PX4 has come."""

    def __init__(self, connection: socket.socket, messages: "Messages") -> None:
        connection.setblocking(False)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.socket, self.messages = connection, messages
        self.unsent = b""
        self.is_greeted = self.is_lockstep = self.is_armed = False
        self.stamp = 0  # The microseconds of the last sensors.
        self.unanswered = 0  # Steps since the last that was answered.
        self.heard = self._sent = time.monotonic()

    def is_given_up(self) -> bool:
        return time.monotonic() - self.heard > _GIVEN_UP

    def runs_freely(self) -> bool:
        """PX4 boots by the sensors' clock, and sends no controls until it has."""
        return self.is_greeted and not self.is_lockstep and not self.unsent

    def may_step(self) -> bool:
        if self.unsent or not self.is_lockstep:
            return self.runs_freely()
        if not self.unanswered:
            return True
        if time.monotonic() - self._sent < _PATIENCE:
            return False
        self.messages.forget_partial_message()
        self.is_lockstep = self.is_armed
        return not self.is_armed or self.unanswered <= _MOST_UNANSWERED

    def send(self, microseconds: int) -> None:
        self.stamp, self._sent = microseconds, time.monotonic()
        self.unanswered += 1
        self.unsent = self.messages.write(microseconds)
        self.flush()

    def flush(self) -> None:
        if self.unsent:
            with contextlib.suppress(OSError):  # A broken connection shows when it is read.
                self.unsent = self.unsent[self.socket.send(self.unsent) :]
