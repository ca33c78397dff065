"""What the package's programs share: the flags of a simulation, and how a failure is told."""

import argparse
import contextlib
import itertools
import os
import re
import signal
import sys
import warnings
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np

from ._aircraft import Aircraft, aircraft_model
from ._calls import SpokecityWarning, keywords_of
from ._city import City
from ._core import Error
from ._making import load
from ._simulation import Simulation
from ._values import Floats

EXIT_DONE = 0
EXIT_NO_ANSWER = 1
EXIT_BAD_INPUT = 2
EXIT_INTERRUPTED = 128 + signal.SIGINT


class Parser(argparse.ArgumentParser):
    """Raises `Error` for a bad line, and reads `--wind -4,2` as the command line does."""

    def __init__(self, prog: str, description: str, examples: Sequence[str] = ()) -> None:
        super().__init__(
            prog,
            description=description,
            epilog="\n  ".join(["examples:", *examples]) if examples else None,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )

    def error(self, message: str) -> NoReturn:
        raise Error(f"{message}; see --help")

    def parse(self, words: Sequence[str]) -> argparse.Namespace:
        joined: list[str] = []
        for word in words:
            if joined and re.match(r"-\.?\d", word) and re.fullmatch(r"--[\w-]+", joined[-1]):
                joined[-1] += f"={word}"
            else:
                joined.append(word)
        return self.parse_args(joined)

    def as_flags(self, message: str) -> str:
        """The library names a keyword as `wind_shear`, which is --wind-shear here."""
        flags = set(re.findall(r"--[\w-]+", self.format_help()))

        def spelled(match: re.Match[str]) -> str:
            flag = _flag("start" if match[1] == "position" else match[1])
            return flag if flag in flags else match[0]

        return re.sub(r"`(\w+)`", spelled, message)


def _flag(keyword: str) -> str:
    return "--" + keyword.replace("_", "-")


def numbers(*counts: int) -> Callable[[str], tuple[float, ...]]:
    """An argument's `type`: finite numbers between commas, as many as one of `counts`."""

    def parsed(text: str) -> tuple[float, ...]:
        with contextlib.suppress(ValueError):
            values = tuple(map(float, text.split(",")))
            if len(values) in counts and np.isfinite(values).all():
                return values
        wanted = " or ".join(map(str, counts))
        raise argparse.ArgumentTypeError(f"{text!r} is not {wanted} numbers between commas")

    return parsed


def positive(text: str) -> float:
    """An argument's `type`."""
    with contextlib.suppress(ValueError):
        if 0 < float(text) < np.inf:
            return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a number above 0")


def add_keyword_flags(group: Any, job: str, prefix: str = "", but: Collection[str] = ()) -> None:
    """A flag for each of a job's keywords, with the library's own help and default."""
    for keyword in keywords_of(job).values():
        if keyword.name in but:
            continue
        flag, text = _flag(prefix + keyword.name), keyword.help.replace("%", "%%")
        if not keyword.form:
            group.add_argument(flag, action="store_true", default=None, help=text)
            continue
        text += f" (default: {keyword.default})" if keyword.default else ""
        action = "append" if keyword.repeatable else "store"
        group.add_argument(flag, action=action, metavar=keyword.form, help=text)


def keywords_from(
    arguments: argparse.Namespace, job: str, prefix: str = "", but: Collection[str] = ()
) -> dict[str, Any]:
    """Those of `add_keyword_flags` that were typed. The library reads and checks their text."""
    names = [name for name in keywords_of(job) if name not in but]
    typed = {name: getattr(arguments, prefix + name) for name in names}
    return {name: value for name, value in typed.items() if value is not None}


@contextlib.contextmanager
def prefixed_keywords(prefix: str) -> Iterator[None]:
    """Makes an error name the keywords as `add_keyword_flags` did with this prefix."""
    try:
        yield
    except Error as error:
        raise Error(re.sub(r"`(\w+)`", rf"`{prefix}\1`", str(error))) from None


def add_simulation_flags(parser: Parser, model: str = "x500") -> None:
    """The city and its ground, the targets, the aircraft and its start, the wind and the seed."""
    parser.add_argument("city", metavar="CITY.cit", help="The city to fly in")
    group = parser.add_argument_group("simulation")
    group.add_argument("--targets", metavar="FILE.tgt", help="Moving targets, such as traffic")
    group.add_argument(
        "--model",
        default=model,
        metavar="NAME|FILE",
        help="x500, iris, crazyflie, aerosonde or an aircraft file (default: %(default)s)",
    )
    group.add_argument(
        "--start",
        type=numbers(2, 3),
        metavar="E,N[,HEIGHT]",
        help="Where it starts: standing on the ground or the roof there, or at a height above the "
        "ground (default: standing on open ground near the centre)",
    )
    group.add_argument(
        "--heading", type=float, metavar="DEGREES", help="Clockwise from north (default: 0)"
    )
    add_keyword_flags(group, "simulation")
    add_keyword_flags(parser.add_argument_group("other ground than the city's own"), "ground")


@dataclass(frozen=True, eq=False)
class Start:
    """An empty simulation, and the aircraft that the flags put in it."""

    simulation: Simulation
    model: str
    position: Floats
    """East, north and an elevation."""
    heading: float
    """Degrees."""

    def add(self, **options: Any) -> Aircraft:
        """The keywords are those of `Simulation.add`."""
        return self.simulation.add(self.model, self.position, self.heading, **options)


def simulation_from(arguments: argparse.Namespace, **defaults: Any) -> Simulation:
    """Reads the files of `add_simulation_flags`. `defaults` are keywords of the `Simulation`."""
    aircraft_model(arguments.model)
    city = load(arguments.city, **keywords_from(arguments, "ground"))
    options = {**defaults, **keywords_from(arguments, "simulation")}
    return Simulation(city, arguments.targets, **options)


def start_from(arguments: argparse.Namespace, **defaults: Any) -> Start:
    """`simulation_from`, with the place of the aircraft."""
    simulation = simulation_from(arguments, **defaults)
    city = simulation.city
    place = arguments.start or _open_ground(city)
    if len(place) == 3:
        position = city.above(*place)
    else:
        position = np.array([*place, city.surface_height(place)])
    return Start(simulation, arguments.model, position, arguments.heading or 0.0)


def _open_ground(city: City) -> tuple[float, ...]:
    """Near the centre, nearly level, 8 m from every solid and, if possible, off the roads."""
    west, south, east, north = city.bounds
    steps = np.linspace(-1, 1, 201)
    reach = np.minimum([(east - west) / 2, (north - south) / 2], 500)
    offsets = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2) * reach
    offsets = offsets[np.argsort(np.hypot(*offsets.T), kind="stable")]
    places = offsets + ((west + east) / 2, (south + north) / 2)
    room = 8
    places = places[
        city.is_clear(city.above(places[:, 0], places[:, 1], room + 0.5), clearance=room)
    ]
    if not len(places):
        raise Error(f"no level ground near the centre is {room} m from every solid; give --start")
    legs = [
        (*a, *b, road.width / 2 + road.pavement)
        for road in city.roads
        for a, b in itertools.pairwise(road.points)
    ]
    a, b, half_widths = np.split(np.reshape(legs, (-1, 5)), [2, 4], axis=1)
    off_road = (p for p in places if (_distances(p, a, b) > half_widths[:, 0] + 3).all())
    return tuple(next(off_road, places[0]))


def _distances(point: Floats, a: Floats, b: Floats) -> Any:
    """To each segment."""
    along = b - a
    share = ((point - a) * along).sum(1) / np.maximum((along * along).sum(1), 1e-12)
    return np.hypot(*(a + share.clip(0, 1)[:, None] * along - point).T)


def refuse_to_replace(output: str, *inputs: str | Sequence[str] | None) -> None:
    """Raises `Error` if the output is one of the files that are read."""
    for given in inputs:
        for file in [given] if isinstance(given, str) else given or ():
            with contextlib.suppress(OSError):
                if os.path.samefile(file, output):
                    raise Error(
                        f"the output would replace {file}, which is being read; "
                        "give it another name"
                    )


@contextlib.contextmanager
def needs_extra(extra: str, purpose: str) -> Iterator[None]:
    """Put round the imports of an extra, so that a missing one is an `Error` with the cure."""
    try:
        yield
    except ModuleNotFoundError as error:
        package = (error.name or "a package").partition(".")[0]
        raise Error(
            f"{purpose} needs {package}, which is not installed; "
            f"install it with pip install 'spokecity[{extra}]'"
        ) from None


def say(text: str) -> None:
    """One line on the standard error."""
    print(f"spokecity: {text}", file=sys.stderr, flush=True)


@contextlib.contextmanager
def interrupts_noted() -> Iterator[list[int]]:
    """Within the block, Ctrl+C and SIGTERM only join a list, so that work ends between steps."""
    noted: list[int] = []
    usual = signal.default_int_handler
    held = [each for each in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(each) is usual]
    for each in held:
        signal.signal(each, lambda number, _: noted.append(number))
    try:
        yield noted
    finally:
        for each in held:
            signal.signal(each, usual)


def run_program(
    parser: Parser, job: Callable[[argparse.Namespace], int], words: Sequence[str] | None = None
) -> int:
    """Gives the job its arguments, and returns its exit status, or 2 after one line of complaint.

    SIGTERM raises `KeyboardInterrupt`, as Ctrl+C does. A job that lets that out ends with 130.
    """

    def show(message: Warning | str, category: type[Warning], *place: Any, **rest: Any) -> None:
        if issubclass(category, SpokecityWarning):
            say(f"note: {parser.as_flags(str(message))}")
        else:
            usual(message, category, *place, **rest)

    usual = warnings.showwarning
    handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = show
            return job(parser.parse(sys.argv[1:] if words is None else words))
    except Error as error:
        say(parser.as_flags(str(error)))
    except OSError as error:
        say(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except MemoryError:
        say("out of memory; try a smaller city or smaller pictures")
    except KeyboardInterrupt:
        return EXIT_INTERRUPTED
    finally:
        signal.signal(signal.SIGTERM, handler)
    return EXIT_BAD_INPUT
