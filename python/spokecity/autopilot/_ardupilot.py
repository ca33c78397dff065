"""ArduPilot's JSON interface: a datagram of pulse widths in, a line of state out."""

import contextlib
import socket
import struct
import time

from .._aircraft import Aircraft
from .._values import instance
from ._ardupilot_report import SLOW_RATE, Report
from ._bridge import POLL, Bridge, SensorOptions, log
from ._listening import LOOPBACK
from ._servos import servos_of

# A magic number, the frame rate that it would like, the frame's count, and 16 or 32 pulse widths.
# No aircraft has more than 16 actuators.
_PACKET = struct.Struct("<HHI16H")
_MAGIC_BY_LENGTH = {40: 18458, 72: 29569}

_RESEND = 0.5
"""Seconds. ArduPilot sends a packet again after about twice this without an answer."""


class ArduPilot(Bridge):
    """Makes a multirotor or an aeroplane the physics of ArduPilot's `--model JSON`.

    ArduPilot sets the pace, and makes its GPS, barometer and compass from the true state.
    """

    _name = "ArduPilot"

    def __init__(
        self,
        aircraft: Aircraft,
        *,
        host: str = LOOPBACK,
        port: int = 9002,
        rate: float = 1200,
        sensors: SensorOptions | None = None,
    ) -> None:
        """Listens on a UDP port. `rate` is the steps in a second, whatever `SIM_RATE_HZ` says.

        It adds an `imu`, an `airspeed` sensor and a `range_finder` to the aircraft. `sensors` has
        keywords for any of them, as in `{"imu": {"gyro_noise": 1e-3}}`.
        """
        self._command = servos_of(instance("aircraft", aircraft, Aircraft))
        usual = {"airspeed": {"rate": SLOW_RATE}, "range_finder": {"rate": SLOW_RATE}}
        super().__init__(aircraft, socket.SOCK_DGRAM, host, port, rate, usual, sensors)
        # Python's own timeouts would double the system calls of a step.
        timeval = struct.pack("ll", 0, round(POLL * 1e6))
        self._socket.setblocking(True)
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVTIMEO, timeval)
        self._report = Report(aircraft, self._sensors)
        self._peer: tuple[str, int] | None = None
        self._count = 0
        self._answer = b""
        self._answered = 0.0
        self._stranger: tuple[str, int] | None = None
        self._warnings: set[str] = set()

    @property
    def home(self) -> tuple[float, float, float, float]:
        """The start's latitude, longitude, elevation and heading, for `--custom-location`."""
        return self._report.home

    def _exchange(self) -> None:
        try:
            packet, sender = self._socket.recvfrom(256)
        except BlockingIOError:
            return
        if _MAGIC_BY_LENGTH.get(len(packet)) != int.from_bytes(packet[:2], "little"):
            self._warn_once("ignoring packets that are not from ArduPilot's JSON interface")
            return
        _, _, count, *pulses = _PACKET.unpack_from(packet)
        now = time.monotonic()
        is_recent = now - self._answered < _RESEND
        if sender != self._peer and self._peer is not None and is_recent:
            # One that has just restarted sends again, and is answered then.
            if sender == self._stranger:
                self._warn_once("ignoring a second ArduPilot; give each a simulation and a port")
            self._stranger = sender
            return
        self._heard = now
        behind = (self._count - count) % 2**32
        if sender != self._peer or (0 < behind < 2**31 and (behind > 1 or count == 0)):
            self._peer = sender
            self._greet()
            self._report.restart()
        elif behind <= 1:
            # Copies that queued up while the simulation was busy go unanswered. ArduPilot would
            # take each answer for a new frame's, and read stale ones for the rest of the flight.
            if behind == 0 and not is_recent:
                self._send(sender)
            return
        self._count = count
        self._command(pulses)
        self._advance()
        self._answer = self._report.line()
        self._send(sender)

    def _send(self, receiver: tuple[str, int]) -> None:
        self._answered = time.monotonic()
        with contextlib.suppress(OSError):  # As good as lost on the way: ArduPilot asks again.
            self._socket.sendto(self._answer, socket.MSG_DONTWAIT, receiver)

    def _warn_once(self, text: str) -> None:
        if text not in self._warnings:
            self._warnings.add(text)
            log.warning(text)
