"""ArduPilot's pulse widths, as commands to rotors or surfaces."""

import math
from collections.abc import Callable, Sequence
from xml.etree import ElementTree

from .._aircraft import Aircraft
from .._core import Error

Servos = Callable[[Sequence[int]], None]


def servos_of(aircraft: Aircraft) -> Servos:
    """Takes each channel's microseconds. An unused channel's are 0."""
    is_multirotor = aircraft.model.vehicle == "multirotor"
    return _rotors_of(aircraft) if is_multirotor else _surfaces_of(aircraft)


def _rotors_of(aircraft: Aircraft) -> Servos:
    count = len(aircraft.actuators)

    def command(pulses: Sequence[int]) -> None:
        aircraft.command_rotors([(pulse - 1000) / 1000 for pulse in pulses[:count]])

    return command


def _surfaces_of(aircraft: Aircraft) -> Servos:
    """A long pulse rolls right, pitches up or yaws right, whatever the signs of the file."""
    try:
        root = ElementTree.fromstring(aircraft.model.text.lstrip())
    except ElementTree.ParseError as error:
        raise Error(f"the aircraft's file is not well-formed XML: {error}") from None

    def value(path: str, attribute: str) -> float:
        element = root.find(path)
        return 0 if element is None else float(element.get(attribute, 0))

    most = math.radians(value("wing", "deflection"))
    throws = [
        math.copysign(most, value(f"wing/{moment}", surface))
        for moment, surface in (("roll", "aileron"), ("pitch", "elevator"), ("yaw", "rudder"))
    ]

    def command(pulses: Sequence[int]) -> None:
        aileron, elevator, rudder = (
            throw * (pulses[channel] - 1500) / 500 if pulses[channel] else 0.0
            for throw, channel in zip(throws, (0, 1, 3), strict=True)
        )
        aircraft.command_surfaces(aileron, elevator, rudder, (pulses[2] - 1000) / 1000)

    return command
