"""Moving targets."""

import operator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._calls import Progress, run, takes
from ._keywords import MotionKeywords, TracksKeywords
from ._values import FilePath, Floats, Summary, file_name, floats, instance, is_file_name, refuse

if TYPE_CHECKING:
    from ._city import City


@dataclass(frozen=True, eq=False)
class Poses:
    """Of every target, in order of id. Several times add a first axis to each array."""

    position: Floats
    """(N, 3): a sphere's centre, and the middle of the others' underside."""
    heading: Floats
    """(N,) degrees clockwise from north."""
    pitch: Floats
    """(N,) degrees, nose up."""
    roll: Floats
    """(N,) degrees, right side down."""


class Targets:
    """Vehicles, pedestrians and spheres, from `City.traffic` or `load_targets`.

    A target's id is its place among them, from 1. A pose depends only on the time and the seed.
    """

    def __init__(self, native: Any, city: "City | None") -> None:
        self._native = native
        self._city = city
        self._last_motion: tuple[Any, int, Any] | None = None

    def __len__(self) -> int:
        return operator.index(self._native.count())

    def __repr__(self) -> str:
        kinds = ", ".join(f"{kind}={count}" for kind, count in self.info()["kinds"].items())
        return f"<spokecity.Targets {kinds}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle_targets, (self._native.text(), self._city)

    @property
    def kinds(self) -> list[str]:
        """Each target's kind.

        One of `sphere`, `bus`, `car`, `pedestrian`, `van`, `truck`, `motorcycle` and `bicycle`.
        """
        return list(self._native.kinds())

    def info(self) -> Summary:
        """What `spokecity info --json` prints."""
        return dict(self._native.info())

    def save(self, file: FilePath) -> None:
        """Writes a `.tgt`."""
        run(_core.save_targets, self._native, file_name("file", file))

    @takes("motion")
    def poses(
        self, time: ArrayLike, *, progress: Progress = None, **options: Unpack[MotionKeywords]
    ) -> Poses:
        """Where the targets are at a time in seconds, or at each of several."""
        times = floats("time", time)
        motion = self._motion(self._city, options)
        rows = run(_core.poses, motion, times.reshape(-1), progress=progress)
        rows = rows.reshape(*times.shape, len(self), 6)
        heading, pitch, roll = np.moveaxis(np.degrees(rows[..., 3:]), -1, 0)
        return Poses(rows[..., :3], heading % 360, pitch, roll)

    @takes("tracks")
    def save_tracks(
        self, file: FilePath, *, progress: Progress = None, **options: Unpack[TracksKeywords]
    ) -> None:
        """Writes the table that `spokecity targets` does."""
        site = None if self._city is None else self._city._site()
        arguments = self._native, site, file_name("file", file)
        run(_core.save_tracks, *arguments, job="tracks", options=options, progress=progress)

    def _motion(self, city: "City | None", options: MotionKeywords) -> Any:
        """Setting up the streets is slow, so the last motion is kept."""
        seed = run(_core.motion_seed, job="motion", options=options)
        last = self._last_motion
        if last is None or last[0] is not city or last[1] != seed:
            site = None if city is None else city._site()
            last = self._last_motion = city, seed, run(_core.start, self._native, site, seed)
        return last[2]


def _unpickle_targets(text: bytes, city: "City | None") -> Targets:
    return Targets(run(_core.parse_targets, text), city)


def load_targets(file: FilePath, city: "City | None" = None) -> Targets:
    """Reads a `.tgt`. Without a city the ground is flat at 0, and nothing can move by road."""
    from ._city import City

    if city is not None:
        instance("city", city, City)
    return Targets(run(_core.load_targets, file_name("file", file)), city)


def targets_of(value: object, city: "City | None") -> Targets | None:
    """A `targets` argument, which may be a file."""
    if is_file_name(value):
        return Targets(run(_core.load_targets, file_name("targets", value)), city)
    if value is not None and not isinstance(value, Targets):
        refuse("targets", value, "a spokecity.Targets, or a .tgt file")
    return value


def native_targets(value: object) -> Any:
    targets = targets_of(value, None)
    return None if targets is None else targets._native
