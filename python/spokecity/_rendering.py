"""Cameras, lidars and their frames in memory."""

import copy
import functools
from dataclasses import dataclass, field
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core, _keywords, _values
from ._calls import run, takes
from ._city import City
from ._targets import Targets, targets_of
from ._values import FilePath, Floats, instance, number

CLASSES: tuple[str, ...] = tuple(_core.semantic_classes())
"""The name of each number in a semantic image."""

_TARGET_KINDS: list[str] = _core.target_kinds()


class Camera:
    """A lens. Its axes are OpenCV's: x right, y down, z forward, pixel centres at whole numbers."""

    @takes("camera")
    def __init__(self, **options: Unpack[_keywords.CameraKeywords]) -> None:
        """Works out the rays once, for all frames."""
        self._native = run(_core.camera, job="camera", options=options)
        self._options = copy.deepcopy(options)

    def __repr__(self) -> str:
        return f"spokecity.Camera({_as_keywords(self._options)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return functools.partial(Camera, **self._options), ()

    @property
    def size(self) -> tuple[int, int]:
        """Width and height, in pixels."""
        width, height = self._native.size()
        return width, height

    @property
    def K(self) -> Floats:  # noqa: N802
        """The 3 by 3 camera matrix, in pixels."""
        return np.array(self._native.matrix())

    @property
    def distortion(self) -> Floats:
        """OpenCV's k1, k2, p1, p2 and k3; or a fisheye's k1 to k4."""
        return np.array(self._native.distortion())


class Lidar:
    """A spinning lidar. Its axes are x forward, y left and z up."""

    @takes("lidar")
    def __init__(self, **options: Unpack[_keywords.LidarKeywords]) -> None:
        """The keywords are the flags of `spokecity render` without `--lidar-`."""
        self._native = run(_core.lidar, job="lidar", options=options)
        self._options = copy.deepcopy(options)

    def __repr__(self) -> str:
        return f"spokecity.Lidar({_as_keywords(self._options)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return functools.partial(Lidar, **self._options), ()


def _as_keywords(options: Any) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in options.items())


@dataclass(frozen=True)
class Sighting:
    """A target in a frame. A box is left, top, width and height, in whole pixels."""

    id: int
    instance: int
    """Its number in the instance image."""
    kind: str
    position: tuple[float, ...]
    heading: float
    """Degrees clockwise from north."""
    visible_box: tuple[int, ...]
    """Of the pixels that show it."""
    full_box: tuple[int, ...]
    """As if nothing were in the way and the image had no edge."""
    visible_pixels: int
    visible_fraction: float
    truncation: float
    """The share of the full box that is outside the image."""


@dataclass(frozen=True, eq=False)
class Frame:
    """One picture with its labels. Rows are from the top, and the arrays are the renderer's own."""

    time: float
    """Seconds."""
    rgb: NDArray[np.uint8] = field(repr=False)
    """(height, width, 3), in sRGB."""
    depth: NDArray[np.float32] = field(repr=False)
    """(height, width) metres along the camera's z, or along a wide lens's ray; 0 is sky."""
    semantic: NDArray[np.uint8] = field(repr=False)
    """(height, width) numbers of `CLASSES`."""
    instance: NDArray[np.uint32] = field(repr=False)
    """(height, width): an object's id, 15,000,000 plus a target's or 16,000,000 plus a simulated
    aircraft's; 0 is none."""
    normals: NDArray[np.float32] | None = field(repr=False)
    """With `normals`: (height, width, 3) in the camera's axes; 0 is sky."""
    world_from_camera: Floats = field(repr=False)
    """4 by 4."""
    K: Floats = field(repr=False)
    """The 3 by 3 camera matrix."""
    right: "Frame | None" = field(repr=False)
    """A stereo camera's second picture, which lists no targets."""
    _sightings: list[Any] = field(repr=False)

    @property
    def targets(self) -> list[Sighting]:
        """Those that at least one pixel shows, in order of id."""
        return [
            Sighting(number, instance, _TARGET_KINDS[kind], *rest)
            for number, instance, kind, *rest in self._sightings
        ]


@dataclass(frozen=True, eq=False)
class Scan:
    """One revolution at one instant. A beam that hits nothing within range gives no point."""

    time: float
    """Seconds."""
    points: NDArray[np.float32] = field(repr=False)
    """(N, 3) metres forward, left and up from the lidar."""
    intensity: NDArray[np.float32] = field(repr=False)
    """(N,): the cosine of the angle of incidence."""
    ring: NDArray[np.uint16] = field(repr=False)
    """(N,): the beam, from 0 for the lowest."""
    semantic: NDArray[np.uint8] = field(repr=False)
    instance: NDArray[np.uint32] = field(repr=False)
    world_from_lidar: Floats = field(repr=False)
    """4 by 4."""


def frame_from(time: float, matrix: Floats, parts: Any) -> Frame:
    left, right, sightings = parts
    second = right and Frame(time, *right, matrix.copy(), None, [])  # type: ignore[call-arg]
    return Frame(time, *left, matrix, second, sightings)  # type: ignore[call-arg]


def _pose(position: object, heading: object, pitch: object, roll: object) -> tuple[float, ...]:
    angles = number("heading", heading), number("pitch", pitch), number("roll", roll)
    return *_values.position("position", position).tolist(), *angles


class Renderer:
    """A city's meshes and textures, ready for rays. Threads and forked processes may share it."""

    @takes("motion")
    def __init__(
        self,
        city: City,
        targets: Targets | FilePath | None = None,
        **options: Unpack[_keywords.MotionKeywords],
    ) -> None:
        """This takes a few seconds for a 2 km city. The seed also chooses clouds and noise."""
        self._city = instance("city", city, City)
        self._targets = targets_of(targets, city)
        self._options = options
        motion = None if self._targets is None else self._targets._motion(city, options)
        self._native = run(_core.renderer, city._site(), motion, job="motion", options=options)

    def __reduce__(self) -> tuple[Any, ...]:
        return functools.partial(Renderer, **self._options), (self._city, self._targets)

    @takes("picture")
    def render(
        self,
        camera: Camera,
        position: ArrayLike,
        heading: float = 0,
        pitch: float = 0,
        roll: float = 0,
        time: float = 0,
        **options: Unpack[_keywords.PictureKeywords],
    ) -> Frame:
        """A picture from a position, with the targets where they are at `time` seconds.

        Angles are in degrees: heading clockwise from north, pitch upwards, roll right side down.
        """
        lens = instance("camera", camera, Camera)._native
        seconds = number("time", time)
        arguments = self._native, lens, _pose(position, heading, pitch, roll), seconds
        parts = run(_core.render, *arguments, job="picture", options=options)
        return frame_from(seconds, camera.K, parts)

    def scan(
        self,
        lidar: Lidar,
        position: ArrayLike,
        heading: float = 0,
        pitch: float = 0,
        roll: float = 0,
        time: float = 0,
    ) -> Scan:
        """A lidar's scan from a position. The other arguments are those of `render`."""
        beams = instance("lidar", lidar, Lidar)._native
        seconds = number("time", time)
        pose = _pose(position, heading, pitch, roll)
        return Scan(seconds, *run(_core.scan, self._native, beams, pose, seconds))
