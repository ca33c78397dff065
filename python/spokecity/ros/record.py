"""`python -m spokecity.ros.record`: flies a path, and writes the flight as a ROS 2 bag."""

import argparse
import json
import math
import sys
from typing import Any

import numpy as np

from .._aircraft import Aircraft, aircraft_model
from .._calls import keywords_of
from .._core import Error
from .._programs import (
    EXIT_DONE,
    EXIT_INTERRUPTED,
    EXIT_NO_ANSWER,
    Parser,
    add_keyword_flags,
    add_simulation_flags,
    interrupts_noted,
    keywords_from,
    positive,
    refuse_to_replace,
    run_program,
    say,
    simulation_from,
    start_from,
)
from .._simulation import Simulation
from .._values import Floats
from ._bag import Bag
from ._flags import add_sensors, add_topic_flags
from ._messages import Messages
from ._topics import checked_rate

__all__: list[str] = []

_GUIDANCE = "speed", "max_acceleration", "airspeed", "max_bank", "max_climb"
_NOT_GUIDANCE = keywords_of("fly").keys() - _GUIDANCE

# Seconds.
_PILOT_PERIOD = 0.02
_RUN_ON = 2


class _Pilot:
    """Commands the velocities that keep an aircraft on the flight that `fly` makes of a path."""

    def __init__(self, simulation: Simulation, arguments: argparse.Namespace) -> None:
        self._is_aeroplane = is_aeroplane = aircraft_model(arguments.model).vehicle == "fixed-wing"
        options = keywords_from(arguments, "simulation", but=("physics_rate", "start_time"))
        options.update(keywords_from(arguments, "fly", but=_NOT_GUIDANCE))
        self.flight = simulation.city.fly(arguments.path, model=arguments.model, **options)
        headings = np.unwrap(self.flight.attitudes[:, 0], period=360)
        self._times = self.flight.times.copy()
        self._rows = np.column_stack([self.flight.points, self.flight.velocities, headings])
        if self.flight.outcome == "crashed" and len(self._rows) > 1:
            # It flies on for a while, to meet the same obstacle itself.
            self._times[-1] = self._times[-2] + _RUN_ON
            self._rows[-1] = self._rows[-2]
            self._rows[-1, :3] += _RUN_ON * self._rows[-1, 3:6]
        self.duration = float(self._times[-1])
        # The seconds by which its velocity lags a command, and the gain on its position.
        self._lag, self._gain = (1.0, 0.25) if is_aeroplane else (0.35, 1.0)
        velocity = self.flight.velocities[0] if is_aeroplane else None
        self.aircraft = simulation.add(
            arguments.model, self.flight.points[0], headings[0], velocity=velocity, sensors=False
        )

    def steer(self, time: float) -> None:
        ahead = self._at(time + self._lag)
        error = self._at(time)[:3] - self.aircraft.position
        heading = None if self._is_aeroplane else ahead[6] % 360
        self.aircraft.command_velocity(ahead[3:6] + self._gain * error, heading)

    def _at(self, time: float) -> Floats:
        after = min(int(self._times.searchsorted(time, "right")), len(self._times) - 1)
        share = np.interp(time, self._times[after - 1 : after + 1], (0, 1)) if after else 1
        row: Floats = (1 - share) * self._rows[after - 1] + share * self._rows[after]
        return row


def _parser() -> Parser:
    parser = Parser(
        "python -m spokecity.ros.record",
        "Flies a path, and writes tf, the odometry and every sensor as a ROS 2 bag in MCAP.\n"
        "It needs no ROS installation.",
        ["python -m spokecity.ros.record town.cit path.csv --camera-rate 10 -o flight.mcap"],
    )
    parser.usage = "%(prog)s CITY.cit [PATH.csv] -o BAG [flags]"
    add_simulation_flags(parser)
    parser.add_argument(
        "path",
        nargs="?",
        metavar="PATH.csv",
        help="The path to fly; without one it stands, hovers or cruises from --start",
    )
    parser.add_argument(
        "-o", "--output", required=True, metavar="BAG", help="A .mcap file, or else a new folder"
    )
    add_keyword_flags(parser.add_argument_group("along a path"), "fly", but=_NOT_GUIDANCE)
    parser.add_argument(
        "--duration",
        type=positive,
        metavar="SECONDS",
        help="Stop after so long (default: at the path's end)",
    )
    parser.add_argument("--json", action="store_true", help="Print the result as JSON")
    add_topic_flags(parser)
    return parser


def _check(arguments: argparse.Namespace) -> None:
    if arguments.path is None and arguments.duration is None:
        raise Error("there is nothing to fly; give a path after the city, or `duration`")
    for name in ("start", "heading") if arguments.path else _GUIDANCE:
        if getattr(arguments, name) is not None:
            raise Error(f"`{name}` has no effect {'with' if arguments.path else 'without'} a path")
    inputs = arguments.city, arguments.path, arguments.targets, arguments.model, arguments.terrain
    refuse_to_replace(arguments.output, *inputs)


def _fly(bag: Bag, aircraft: Aircraft, pilot: _Pilot | None, length: float, rate: float) -> bool:
    """Returns whether it was interrupted."""
    step = max(math.floor(_PILOT_PERIOD * rate + 1e-9), 1) / rate
    steps = math.ceil(length / step - 1e-6)
    is_watched = sys.stderr.isatty()
    try:
        with interrupts_noted() as interrupts:
            for done in range(steps):
                if aircraft.crash or interrupts:
                    break
                if pilot:
                    pilot.steer(done * step)
                bag.step(step)
                if is_watched and done % 10 == 0:
                    print(f"\r{done / steps:4.0%}", end="", file=sys.stderr, flush=True)
        return bool(interrupts)
    finally:
        if is_watched:
            print("\r    \r", end="", file=sys.stderr, flush=True)


def _print(report: dict[str, Any], as_json: bool) -> None:
    if as_json:
        print(json.dumps(report, indent=2))
        return
    lines = {**report, "duration": f"{report['duration']:g} s"}
    lines.update(lines.pop("messages"))
    for name, value in lines.items():
        print(f"{name:{max(map(len, lines))}}  {value}")


def _record(arguments: argparse.Namespace) -> int:
    _check(arguments)
    rate = checked_rate(arguments.rate)
    if arguments.path and rate < 10:
        raise Error(f"`rate` is {rate:g}, and the pilot steers no more often; give 10 Hz or more")
    Messages()  # A missing extra is told before the city is read.
    pilot, length = None, arguments.duration or math.inf
    outcome, failure = "completed", ""
    if arguments.path:
        simulation = simulation_from(arguments)
        pilot = _Pilot(simulation, arguments)
        aircraft = pilot.aircraft
        if pilot.duration <= length and pilot.flight.failure:
            outcome = "incomplete"
            failure = f"cannot fly the whole path, as in spokecity fly it {pilot.flight.failure}"
        length = min(length, pilot.duration)
    else:
        start = start_from(arguments)
        simulation, aircraft = start.simulation, start.add(sensors=False)
    add_sensors(aircraft, arguments)
    began = simulation.time
    options = {"rate": rate, "exclude": arguments.exclude, "tf_root": arguments.tf_root}
    with Bag(arguments.output, simulation, **options) as bag:
        if _fly(bag, aircraft, pilot, length, rate):
            outcome, failure = "interrupted", "was interrupted"
    if crash := aircraft.crash:
        outcome, failure = "crashed", f"hit {crash.object} at {crash.time:.2f} s"
    report = {"outcome": outcome, "duration": round(simulation.time - began, 9)}
    _print({**report, "output": arguments.output, "messages": bag.counts}, arguments.json)
    if failure:
        say(f"the aircraft {failure}; the bag ends there")
    return (
        EXIT_INTERRUPTED if outcome == "interrupted" else EXIT_NO_ANSWER if failure else EXIT_DONE
    )


if __name__ == "__main__":
    sys.exit(run_program(_parser(), _record))
