"""Planners compared on the same queries, over a reference that none of them supplied."""

import sys
import time
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias, Unpack

from numpy.typing import ArrayLike

from . import _core
from ._airspace import Airspace
from ._calls import Progress, keywords_of, run, takes
from ._city import City
from ._core import Error
from ._keywords import BenchKeywords
from ._paths import PlannedPath
from ._values import FilePath, Floats, Summary, file_name, floats, instance, refuse


@dataclass(frozen=True, eq=False)
class Problem:
    """One run, as `bench` puts it to a planner. Lengths are in metres and angles in degrees."""

    city: City
    airspace: Airspace = field(repr=False)
    start: Floats
    """East, north and an elevation."""
    goal: Floats
    area: tuple[float, float, float, float]
    """West, south, east and north."""
    vehicle: str
    clearance: float
    ceiling: float
    """Above the bare ground."""
    max_altitude: float | None
    pass_under: bool
    turn_radius: float
    """This and the next two are for a fixed-wing aircraft."""
    max_climb: float
    max_descent: float
    time: float | None
    """The budget in seconds, if there is one. Only the timeout is enforced."""
    iterations: int | None
    seed: int
    query: int
    """This and `run` count from 1."""
    run: int

    @property
    def bounds(self) -> tuple[tuple[float, float, float], tuple[float, float, float]]:
        """The least and the greatest east, north and up of any allowed point."""
        return self.airspace.bounds

    def is_clear(self, a: ArrayLike, b: ArrayLike | None = None) -> Any:
        """Whether each segment from `a` to `b`, or each point of `a`, keeps every rule."""
        return self.airspace.is_clear(a, b)


@dataclass(frozen=True)
class Benchmark:
    """The results. `pandas.DataFrame(benchmark.runs)` makes a table of them."""

    planners: dict[str, Summary]
    """Each one's entry in the summary, by its name."""
    queries: list[Summary] = field(repr=False)
    """Each with its `start`, its `goal`, and what is known of its shortest path."""
    runs: list[Summary] = field(repr=False)
    """Each with its planner, query, status, lengths, time, and a note of what went wrong."""
    summary: Summary = field(repr=False)
    """What `spokecity bench --json` prints."""


Planner: TypeAlias = Callable[[Problem], ArrayLike | PlannedPath | None]
Planners: TypeAlias = str | Mapping[str, Planner | str] | Sequence[str | Mapping[str, Planner]]


def _solver(planner: Planner, city: City, rules: dict[str, Any]) -> Callable[..., Any]:
    """Runs in the process that is forked for each run. Gives the points, a fault and the time."""

    def solve(airspace: Any, facts: dict[str, Any]) -> tuple[Floats | None, str, float]:
        problem = Problem(city, Airspace(airspace, (city, rules)), **facts)
        try:
            began = time.perf_counter()
            answer = planner(problem)
            seconds = time.perf_counter() - began
        except BaseException as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            said = traceback.format_exception_only(error)[-1].strip()
            raise RuntimeError(f"{said} ({place.filename}, line {place.lineno})") from None
        finally:
            _flush()
        if answer is None or isinstance(answer, PlannedPath) and not answer.found:
            return None, "", seconds
        try:
            points = floats("answer", answer)
        except Error:
            return None, f"it returned a {type(answer).__name__}, not (N, 3) numbers", seconds
        if points.ndim != 2 or points.shape[1] != 3:
            return None, f"it returned the shape {points.shape}, not (N, 3)", seconds
        return points, "", seconds

    return solve


def _flush() -> None:
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()


def _entries(planners: object) -> list[tuple[object, object]]:
    if isinstance(planners, str):
        return [(name, name) for name in planners.split(",")]
    if isinstance(planners, Mapping):
        return list(planners.items())
    if isinstance(planners, list | tuple) and all(isinstance(p, str | Mapping) for p in planners):
        return [entry for some in planners for entry in _entries(some)]
    return []


def _competitors(planners: object, city: City, options: Mapping[str, Any]) -> list[Any]:
    rules = {name: options[name] for name in keywords_of("airspace") if name in options}
    competitors: list[Any] = []
    for name, planner in _entries(planners) or [(None, None)]:
        if not isinstance(name, str) or not (isinstance(planner, str) or callable(planner)):
            refuse("planners", planners, "built-in planners' names, or a dictionary of functions")
        entry = planner.encode(errors="replace") if isinstance(planner, str) else None
        solver = _solver(planner, city, rules) if callable(planner) else None
        competitors.append((name.encode(errors="replace"), entry or b"", solver))
    return competitors


@takes("bench")
def bench(
    city: City,
    planners: Planners | None = None,
    *,
    output: FilePath | None = None,
    progress: Progress = None,
    **options: Unpack[BenchKeywords],
) -> Benchmark:
    """Runs planners on seeded queries, and checks each path exactly.

    `planners` holds built-in planners' names and dictionaries of your own, as in
    `["Tangent", {"mine": my_planner}]`. Yours takes a `Problem` and returns (N, 3) points, or None
    for no path. Each run is a forked process, so an exception, a crash or a hang fails only that
    run, and what a planner changes in memory is lost. `output` is a folder for the tables and
    `report.html`.
    """
    site = instance("city", city, City)._site()
    folder = b"" if output is None else file_name("output", output)
    built_in = planners is None or isinstance(planners, str)
    competitors = [] if built_in else _competitors(planners, city, options)
    given = {**options, "planners": planners if built_in else None}
    _flush()  # Or each run would print again what is waiting.
    summary, queries, runs = run(
        _core.bench, site, competitors, folder, job="bench", options=given, progress=progress
    )
    return Benchmark({p["planner"]: p for p in summary["planners"]}, queries, runs, summary)
