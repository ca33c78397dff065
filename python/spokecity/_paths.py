"""Planned and checked paths."""

import math
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._calls import run
from ._core import Error
from ._flight import Flight
from ._values import FilePath, Floats, Summary, file_name, floats, is_file_name


@dataclass(frozen=True, eq=False)
class PlannedPath:
    """What `plan` found. It is true if there is a path, and can stand wherever its points can."""

    found: bool
    failure: str
    """Why there is no path, and what to try."""
    length: float
    """Metres; infinite if there is no path."""
    least_clearance: float
    """Metres; not a number if there is no path."""
    points: Floats = field(repr=False)
    """(N, 3) east, north and up, joined by straight lines. There are none if there is no path."""
    times: Floats | None = field(repr=False)
    """With `smooth`: (N,) seconds."""
    velocities: Floats | None = field(repr=False)
    """With `smooth`: (N, 3) m/s."""
    accelerations: Floats | None = field(repr=False)
    """With `smooth`: (N, 3) m/s², without gravity."""
    summary: Summary = field(repr=False)
    """What `spokecity plan --json` prints."""

    def __bool__(self) -> bool:
        return self.found

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return np.array(self.points, dtype) if copy else np.asarray(self.points, dtype)

    def save(self, file: FilePath) -> None:
        """Writes the table that `spokecity plan` does."""
        origin = self.summary.get("origin")
        run(_core.save_path, table_of(self), origin, file_name("file", file))


def planned_path_from(summary: Summary, failure: str, *columns: Any) -> PlannedPath:
    points, times, velocities, accelerations = columns
    length = summary.get("length", math.inf)
    clearance = summary.get("least_clearance", math.nan)
    if len(times) == 0:
        times = velocities = accelerations = None
    found = summary["found"]
    return PlannedPath(
        found, failure, length, clearance, points, times, velocities, accelerations, summary
    )


@dataclass(frozen=True)
class Check:
    """An exact score of a path. It is true if the path is safe."""

    safe: bool
    faults: list[str]
    """A sentence for each rule that is broken."""
    length: float
    """Metres."""
    least_clearance: float
    """Metres; 0 for a path that collides."""
    summary: Summary = field(repr=False)
    """What `spokecity check --json` prints: heights, turns, slopes, the nearest object, timing."""

    def __bool__(self) -> bool:
        return self.safe


def check_from(summary: Summary) -> Check:
    faults = [fault["fault"] for fault in summary["faults"]]
    return Check(summary["safe"], faults, summary["length"], summary["least_clearance"], summary)


PathLike: TypeAlias = ArrayLike | PlannedPath | Flight | FilePath


def table_of(path: object, times: object = None) -> tuple[Floats, ...] | bytes:
    """A file's name; or points, times, velocities and accelerations, with no rows where unknown."""
    if is_file_name(path):
        if times is not None:
            raise Error("`times` is for points; a file has a `time` column")
        return file_name("path", path)
    if isinstance(path, PlannedPath) and not path.found:
        raise Error(f"`path` was not found: {path.failure}")
    rates = np.empty((0, 3)), np.empty((0, 3))
    if isinstance(path, Flight) and times is None:
        rates = floats("velocities", path.velocities), rates[1]
    if isinstance(path, PlannedPath) and path.times is not None and times is None:
        rates = floats("velocities", path.velocities), floats("accelerations", path.accelerations)
    if isinstance(path, PlannedPath | Flight):
        times = path.times if times is None else times
        path = path.points
    points = floats("path", path)
    if points.ndim != 2 or points.shape[1] != 3 or len(points) < 2:
        raise Error(f"`path` has the shape {points.shape}; give (N, 3), with two rows or more")
    if times is None:
        return points, np.empty(0), *rates
    seconds = floats("times", times)
    if seconds.shape != (len(points),):
        raise Error(f"`times` has the shape {seconds.shape}; give one for each of the points")
    if any(rate.shape not in (points.shape, (0, 3)) for rate in rates):
        raise Error("`path` needs a velocity and an acceleration for each of its points")
    return points, seconds, *rates
