"""A city on its ground."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _keywords
from ._airspace import Airspace
from ._calls import Progress, run, takes
from ._flight import Flight
from ._grids import HeightMap, height_map_from
from ._maps import Map, named_paths
from ._paths import PathLike, table_of
from ._records import Building, Hits, Prop, Road, Tree, Volume
from ._sites import Site
from ._targets import Targets, native_targets
from ._values import FilePath, Summary, file_name, is_file_name, number, segments, shaped, switch

_HIT_KINDS = np.array(["", *_core.obstacle_kinds()])


class City(Site):
    """A city on its ground, from `generate`, `load`, `import_city` or `region`.

    It never changes, so threads may share it. In a notebook it shows as its map.
    """

    def __init__(
        self,
        native: Any,
        summary: Summary | None = None,
        source: Sequence[tuple[str, bytes]] = (),
    ) -> None:
        self._native = native
        self._source = list(source)  # The file and the options that it was loaded with.
        self._last_simulation_site: tuple[Any, Any] | None = None  # With the targets that it has.
        self.summary: Summary = summary or {}
        """What `spokecity import` or `region` prints with `--json`, for a city that it made."""

    def _site(self) -> Any:
        return self._native

    def __repr__(self) -> str:
        west, south, east, north = self.bounds
        name = f" {self.name!r}" if self.name else ""
        return f"<spokecity.City{name}, {east - west:.0f} by {north - south:.0f} m>"

    def _repr_png_(self) -> bytes:
        return self.map(width=900).data

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle_city, (*run(_core.pack_city, self._native), self.summary, self._source)

    @property
    def name(self) -> str:
        """Empty for a new city, which takes the name of the file that it is saved as."""
        return str(self._native.name())

    @property
    def detail(self) -> str:
        """`plain` or `full`."""
        return str(self._native.look()[0])

    @property
    def drive(self) -> str:
        """The side of the road that traffic keeps to: `right` or `left`."""
        return str(self._native.look()[1])

    @property
    def season(self) -> str:
        """`spring`, `summer`, `autumn` or `winter`. It shows with full detail alone."""
        return str(self._native.look()[2])

    @functools.cached_property
    def buildings(self) -> list[Building]:
        """In order of id. Changing a record does not change the city."""
        return [
            Building(*row[:-1], parts=[Volume(*part) for part in row[-1]])  # type: ignore[misc]
            for row in self._native.buildings()
        ]

    @functools.cached_property
    def roads(self) -> list[Road]:
        """In order of id."""
        return [Road(*row) for row in self._native.roads()]

    @functools.cached_property
    def trees(self) -> list[Tree]:
        """In order of id."""
        return [Tree(*row) for row in self._native.trees()]

    @functools.cached_property
    def props(self) -> list[Prop]:
        """In order of id."""
        return [Prop(*row) for row in self._native.props()]

    def info(self) -> Summary:
        """What `spokecity info --json` prints: counts, lengths, heights and what made the city."""
        return dict(run(_core.city_info, self._native))

    def save(self, file: FilePath) -> None:
        """Writes a `.cit`, and its ground beside it. A failure leaves the old files whole."""
        run(_core.save_city, self._native, file_name("file", file))

    def surface_height(self, xy: ArrayLike) -> Any:
        """The elevation of the highest thing at (N, 2) places: the ground or any solid."""
        return self._heights(_core.surface_heights, xy)

    def is_clear(
        self,
        a: ArrayLike,
        b: ArrayLike | None = None,
        clearance: float = _core.usual_clearance,
        *,
        pass_under: bool = False,
    ) -> Any:
        """Whether each segment from `a` to `b`, or each point of `a`, keeps the clearance.

        Both are (N, 3), or one point, and `clearance` is in metres. It is exact, and the rule is
        that of `plan`, but there is no ceiling and there are no zones: `airspace` has those.
        """
        starts, ends, shape = segments(a, b)
        rule = number("clearance", clearance), switch("pass_under", pass_under)
        return shaped(run(_core.are_clear, self._native, starts, ends, *rule), shape)

    def first_hit(self, a: ArrayLike, b: ArrayLike) -> Hits:
        """What each segment from `a` to `b` meets first, exactly. Targets are left out."""
        starts, ends, shape = segments(a, b)
        places, kinds, ids = run(_core.first_hits, self._native, starts, ends)
        hit = kinds > 0
        distance = np.where(hit, np.linalg.norm(places - starts, axis=1), np.inf)
        return Hits(
            shaped(hit, shape),
            places.reshape(*shape, 3),
            shaped(distance, shape),
            shaped(_HIT_KINDS[kinds], shape),
            shaped(ids, shape),
        )

    @takes("airspace")
    def airspace(self, **options: Unpack[_keywords.AirspaceKeywords]) -> Airspace:
        """Prepares the planner's own test, with all of its rules."""
        native = run(_core.airspace, self._native, job="airspace", options=options)
        return Airspace(native, (self, dict(options)))

    def height_map(self, resolution: float | None = None) -> HeightMap:
        """A map in which no cell is lower than anything that touches it.

        `resolution` is the side of a cell in metres, 1 by default.
        """
        options = {"resolution": resolution}
        grid = run(_core.height_map, self._native, job="height_map", options=options)
        return height_map_from(grid, self.origin)

    @takes("traffic")
    def traffic(self, **options: Unpack[_keywords.TrafficKeywords]) -> Targets:
        """Fills the streets with vehicles and pedestrians."""
        return Targets(run(_core.traffic, self._native, job="traffic", options=options), self)

    @takes("fly")
    def fly(
        self,
        path: PathLike | None = None,
        *,
        targets: Targets | FilePath | None = None,
        progress: Progress = None,
        **options: Unpack[_keywords.FlyKeywords],
    ) -> Flight:
        """Simulates an aircraft that follows a path, or with `follow` orbits one of the `targets`.

        A crash is a result, not an error.
        """
        table = None if path is None else table_of(path)
        arguments = self._native, table, native_targets(targets)
        summary, failure, log = run(
            _core.fly, *arguments, job="fly", options=options, progress=progress
        )
        return Flight(summary["outcome"], failure, summary, log)

    @takes("mission")
    def mission(
        self,
        path: PathLike,
        file: FilePath,
        *,
        progress: Progress = None,
        **options: Unpack[_keywords.MissionKeywords],
    ) -> Summary:
        """Writes a path as a `.plan`, `.waypoints` or `.csv` mission for PX4 or ArduPilot.

        Returns what `spokecity mission --json` prints, which has the home to start at.
        """
        arguments = self._native, table_of(path), file_name("file", file)
        return dict(
            run(_core.mission, *arguments, job="mission", options=options, progress=progress)
        )

    @takes("map")
    def map(
        self,
        file: FilePath | None = None,
        *,
        path: PathLike | Sequence[PathLike] | Mapping[str, PathLike] | None = None,
        targets: Targets | FilePath | None = None,
        tracks: FilePath | None = None,
        progress: Progress = None,
        **options: Unpack[_keywords.MapKeywords],
    ) -> Map:
        """Draws the city, to a `.png`, `.svg` or `.pdf` file, or without one as a PNG in memory.

        `path` is one path, a list of them, or a dictionary by their names in the legend. The tracks
        of `targets` are drawn too, as is a table of `tracks`.
        """
        files = [
            b"" if value is None else file_name(name, value)
            for name, value in (("file", file), ("tracks", tracks))
        ]
        arguments = self._native, *files, named_paths(path), native_targets(targets)
        return Map(*run(_core.map, *arguments, job="map", options=options, progress=progress))

    @takes("export")
    def export(
        self,
        file: FilePath,
        *,
        targets: Targets | FilePath | None = None,
        progress: Progress = None,
        **options: Unpack[_keywords.ExportKeywords],
    ) -> Summary:
        """Writes the city and any targets for another simulator or a GIS.

        `file` is a folder for `sdf`, `mjcf` and `usd`. Returns what `spokecity export --json`
        prints.
        """
        arguments = self._native, file_name("file", file), native_targets(targets)
        return dict(run(_core.export, *arguments, job="export", options=options, progress=progress))

    @takes("dataset")
    def render_dataset(
        self,
        folder: FilePath,
        *,
        targets: Targets | FilePath | None = None,
        progress: Progress = None,
        **options: Unpack[_keywords.DatasetKeywords],
    ) -> Summary:
        """Writes a vision dataset, as `spokecity render` does. `Renderer` makes frames in memory.

        After an interruption, `resume=True` finishes it.
        """
        from_file = is_file_name(targets)
        given = {**options, "targets": targets if from_file else None}
        held = None if from_file else native_targets(targets)
        arguments = self._native, file_name("folder", folder), held, self._source
        return dict(run(_core.dataset, *arguments, job="dataset", options=given, progress=progress))


def _unpickle_city(text: bytes, ground: Any, summary: Summary, source: Any) -> City:
    return City(run(_core.unpack_city, text, ground), summary, source)
