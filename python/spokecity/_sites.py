"""What can be flown over: a city, or a surface model."""

import os
from abc import ABC, abstractmethod
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._calls import Progress, run, takes
from ._keywords import CheckKeywords, PlanKeywords, SurfaceKeywords
from ._paths import Check, PathLike, PlannedPath, check_from, planned_path_from, table_of
from ._targets import Targets, native_targets
from ._values import FilePath, Floats, broadcast, floats, points, position, shaped


class Site(ABC):
    @abstractmethod
    def _site(self) -> Any:
        """The library's own object."""

    @property
    def origin(self) -> tuple[float, float]:
        """The latitude and longitude of east 0, north 0, in WGS84 degrees."""
        latitude, longitude = self._site().origin()
        return latitude, longitude

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north, in metres."""
        west, south, east, north = self._site().bounds()
        return west, south, east, north

    def to_geographic(self, xy: ArrayLike) -> Floats:
        """(N, 2) east and north, to latitude and longitude in degrees. A third column is kept."""
        return self._converted(_core.to_geographic, points("xy", xy, (2, 3)))

    def from_geographic(self, latitude_longitude: ArrayLike) -> Floats:
        """(N, 2) latitude and longitude in degrees, to east and north. A third column is kept."""
        given = points("latitude_longitude", latitude_longitude, (2, 3))
        return self._converted(_core.from_geographic, given)

    def _converted(self, convert: Any, given: Floats) -> Floats:
        converted = given.copy()
        pairs = run(convert, self._site(), given.reshape(-1, given.shape[-1]))
        converted[..., :2] = pairs.reshape(*given.shape[:-1], 2)
        return converted

    def ground_height(self, xy: ArrayLike) -> Any:
        """The elevation of the bare ground, or of a surface model's top, at (N, 2) places."""
        return self._heights(_core.ground_heights, xy)

    def _heights(self, query: Any, xy: ArrayLike) -> Any:
        places = points("xy", xy, (2, 3))
        rows = places.reshape(-1, places.shape[-1])
        return shaped(run(query, self._site(), rows), places.shape[:-1])

    def above(self, east: ArrayLike, north: ArrayLike, height: ArrayLike) -> Floats:
        """The position that is `height` metres above the ground: (3,), or (N, 3) for arrays."""
        given = floats("east", east), floats("north", north), floats("height", height)
        result = np.stack(broadcast("`east`, `north` and `height`", *given), axis=-1)
        result[..., 2] += self.ground_height(result)
        return result

    @takes("plan")
    def plan(
        self,
        start: ArrayLike,
        goal: ArrayLike,
        *,
        progress: Progress = None,
        **options: Unpack[PlanKeywords],
    ) -> PlannedPath:
        """The shortest path that keeps the rules. Finding none is a result, not an error.

        `start`, `goal` and each `via` point are east, north and an elevation; see `above`. A city
        keeps its preparation for the next plan with the same rules, and threads may plan at once.
        """
        given = {"start": position("start", start), "goal": position("goal", goal), **options}
        return planned_path_from(
            *run(_core.plan, self._site(), job="plan", options=given, progress=progress)
        )

    @takes("check")
    def check(
        self,
        path: PathLike,
        *,
        times: ArrayLike | None = None,
        targets: Targets | FilePath | None = None,
        progress: Progress = None,
        **options: Unpack[CheckKeywords],
    ) -> Check:
        """Scores any path exactly: (N, 3) points, a planned path, a flight or a file.

        With `times` in seconds, or a path that has them, it also gives the greatest speed,
        acceleration and jerk, and the nearest approach to any `targets`.
        """
        arguments = self._site(), table_of(path, times), native_targets(targets)
        return check_from(
            run(_core.check, *arguments, job="check", options=options, progress=progress)
        )


class Surface(Site):
    """A raster of the heights of roofs, trees and ground alike. See `load_surface`.

    Each call reads the part of the file that it needs. Plans need `max_altitude`.
    """

    def __init__(self, file: bytes, options: SurfaceKeywords) -> None:
        self._file = os.path.abspath(file)
        self._options = options

    def __repr__(self) -> str:
        return f"<spokecity.Surface {os.fsdecode(self._file)!r}>"

    def _site(self) -> Any:
        # An open raster cannot be shared by threads or across a fork.
        return run(_core.open_surface, self._file, job="surface", options=self._options)
