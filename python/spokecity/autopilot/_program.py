"""`python -m spokecity.autopilot`."""

import argparse
import contextlib
import logging
import os
import signal
import tempfile
from collections.abc import Iterator, Sequence

from .. import _programs
from .._aircraft import Aircraft
from .._core import Error
from .._programs import say
from .._rendering import Camera, Frame
from .._sensors import ImagingSensor
from ._ardupilot import ArduPilot
from ._bridge import Bridge, log, within
from ._frames import FrameFolder
from ._listening import LOOPBACK
from ._px4 import Px4

_NOT_CAMERA_FLAGS = "stereo", "delay", "slew", "normals", "rate"
_FOR_EVER = 1e9
_RUNWAY = 200  # Metres.


def _parser() -> _programs.Parser:
    program = "python -m spokecity.autopilot"
    parser = _programs.Parser(
        program,
        "Be the physics and sensors of PX4 or ArduPilot in the loop, until Ctrl+C.",
        [
            f"{program} px4 town.cit --wind 4,0 -o flight.csv",
            f"{program} ardupilot town.cit --model aerosonde --start -1200,0 --heading 270",
        ],
    )
    parser.add_argument("autopilot", choices=["px4", "ardupilot"], help="Which one will connect")
    _programs.add_simulation_flags(parser, "iris")

    add = parser.add_argument_group("connection").add_argument
    add("--host", default=LOOPBACK, metavar="ADDRESS", help="Listen here (default: %(default)s)")
    add("--port", type=int, help="0 is any free one (default: PX4's 4560, ArduPilot's 9002)")
    add("--rate", type=float, metavar="HZ", help="Of steps (default: PX4's 250, ArduPilot's 1200)")
    add(
        "--speed",
        type=float,
        metavar="TIMES",
        help="Of real time, for PX4; 0 is no limit (default: 1)",
    )
    add("--duration", type=float, metavar="SECONDS", help="End after so much simulated time")
    add("--timeout", type=float, metavar="SECONDS", help="End if the autopilot is silent so long")

    group = parser.add_argument_group("output")
    add = group.add_argument
    add("-o", "--output", metavar="FILE.csv", help="The flight's log, for spokecity view --flight")
    add("--log-rate", type=float, metavar="HZ", help="Its rows a second (default: 20)")
    add("--frames", metavar="FOLDER", help="Write a camera's frames here during the flight")
    add("--camera-rate", type=float, metavar="HZ", help="Its frames a second (default: 10)")
    _programs.add_keyword_flags(group, "camera_sensor", "camera_", _NOT_CAMERA_FLAGS)
    return parser


def _check_flags(arguments: argparse.Namespace) -> None:
    if arguments.autopilot == "ardupilot" and arguments.speed is not None:
        raise Error("--speed is for PX4; ArduPilot sets the pace itself, by its --speedup")
    for name, value in vars(arguments).items():
        if name.startswith("camera_") and value is not None and arguments.frames is None:
            raise Error(f"`{name}` has no effect without --frames")
    for name in "duration", "timeout":
        if getattr(arguments, name) is not None:
            within(name, getattr(arguments, name), 0, _FOR_EVER)
    if arguments.log_rate is not None:
        within("log_rate", arguments.log_rate, 0.01, 100)
        if arguments.output is None:
            raise Error("--log-rate has no effect without --output")
    if arguments.output is not None:
        inputs = arguments.city, arguments.targets, arguments.model, arguments.terrain
        _programs.refuse_to_replace(arguments.output, *inputs)
        _check_writable(arguments.output)


def _check_writable(file: str) -> None:
    """Before the flight, which would be lost."""
    if not os.path.basename(file) or os.path.isdir(file):
        raise Error(f"--output is {file!r}; give a file's name")
    try:
        tempfile.TemporaryFile(dir=os.path.dirname(file) or ".").close()
    except OSError as error:
        raise Error(f"cannot write {file}: {error.strerror}") from None


def _bridge_of(aircraft: Aircraft, arguments: argparse.Namespace) -> Bridge:
    names = "host", "port", "rate", "speed"
    options = {name: value for name in names if (value := getattr(arguments, name)) is not None}
    return (Px4 if arguments.autopilot == "px4" else ArduPilot)(aircraft, **options)


def _tell_how_to_connect(bridge: Bridge) -> None:
    host, port = bridge.address
    if bridge._simulation.city.origin == (0, 0):
        say(
            "note: the city is at latitude 0, longitude 0, which autopilots may take for no "
            "position; generate it with --origin LAT,LON"
        )
    if not bridge.aircraft.landed:
        say("note: the aircraft starts in the air, and will fall while the autopilot boots")
    elif bridge.aircraft.model.vehicle == "fixed-wing":
        _check_runway(bridge.aircraft)
    if not isinstance(bridge, ArduPilot):
        say(f"waiting for PX4 on TCP {host}:{port}")
        return
    home = "{:.7f},{:.7f},{:.2f},{:g}".format(*bridge.home)
    say(f"waiting for ArduPilot on UDP {host}:{port}; give it --custom-location={home}")


def _check_runway(aircraft: Aircraft) -> None:
    city = aircraft._simulation.city
    nose, _, _, start = aircraft.world_from_body[:3].T
    hit = city.first_hit(start, start + _RUNWAY * nose + (0, 0, 2))
    if hit.hit:
        say(
            f"note: the take-off run meets the {hit.kind} {hit.distance:.0f} m ahead; "
            "give another --start or --heading"
        )


class _Filming:
    def __init__(self, aircraft: Aircraft, arguments: argparse.Namespace) -> None:
        self.folder = FrameFolder(arguments.frames)
        rate = 10 if arguments.camera_rate is None else arguments.camera_rate
        options = _programs.keywords_from(arguments, "camera_sensor", "camera_", _NOT_CAMERA_FLAGS)
        with _programs.prefixed_keywords("camera_"):
            self._camera: ImagingSensor[Frame] = aircraft.add_camera(Camera(), rate=rate, **options)
        self._period = 1 / rate
        self.due: float = aircraft._simulation.time + self._period

    def write_if_due(self, now: float) -> None:
        if now > self.due - 1e-9 and (frame := self._camera.read()) is not None:
            self.folder.write(frame)
            self.due = frame.time + self._period


def _fly(bridge: Bridge, filming: _Filming | None, arguments: argparse.Namespace) -> None:
    simulation = bridge._simulation
    end = simulation.time + (_FOR_EVER if arguments.duration is None else arguments.duration)
    while (now := simulation.time) < end - 1e-9:
        until = min(end, filming.due) if filming else end
        if not bridge.step(min(max(until - now, 1e-6), _FOR_EVER), timeout=arguments.timeout):
            say(f"the autopilot was silent for {arguments.timeout:g} s")
            return
        if filming:
            filming.write_if_due(simulation.time)


class _Saying(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        with contextlib.suppress(OSError):  # The terminal has gone, but the log is still wanted.
            say(record.getMessage())


@contextlib.contextmanager
def _as_a_server() -> Iterator[None]:
    """Events are told, and a closed terminal ends the flight as Ctrl+C does."""
    saying, level = _Saying(), log.level
    log.addHandler(saying)
    log.setLevel(logging.INFO)
    hang_up = signal.getsignal(signal.SIGHUP)
    if hang_up is signal.SIG_DFL:
        signal.signal(signal.SIGHUP, signal.default_int_handler)
    try:
        with contextlib.suppress(KeyboardInterrupt):
            yield
    finally:
        signal.signal(signal.SIGHUP, hang_up)
        log.removeHandler(saying)
        log.setLevel(level)


def _job(arguments: argparse.Namespace) -> int:
    _check_flags(arguments)
    start = _programs.start_from(arguments)
    log_rate = 0 if arguments.output is None else arguments.log_rate or 20
    aircraft = start.add(sensors=False, log_rate=log_rate)
    filming = None if arguments.frames is None else _Filming(aircraft, arguments)
    began = start.simulation.time
    with _bridge_of(aircraft, arguments) as bridge:
        if filming:
            filming.folder.create()
        try:
            with _as_a_server():
                _tell_how_to_connect(bridge)
                _fly(bridge, filming, arguments)
        finally:
            flown = start.simulation.time - began
            if flown and arguments.output is not None:
                aircraft.save_log(arguments.output)
    if not flown:
        say("no autopilot flew, and nothing was written")
        return _programs.EXIT_NO_ANSWER
    print(f"time     {flown:.2f} s")
    print(f"crashes  {len(bridge.crashes)}")
    if arguments.output is not None:
        print(f"log      {arguments.output}")
    if filming:
        print(f"frames   {filming.folder.count} in {arguments.frames}")
    return _programs.EXIT_NO_ANSWER if bridge.crashes else _programs.EXIT_DONE


def main(words: Sequence[str] | None = None) -> int:
    return _programs.run_program(_parser(), _job, words)
