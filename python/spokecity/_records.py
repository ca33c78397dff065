"""Plain records of what is in a city. Lengths are in metres, in the world frame."""

from dataclasses import dataclass
from typing import Any

from ._values import Floats


@dataclass(frozen=True, eq=False)
class Volume:
    """An upright part of a building. Heights are above the building's `base`."""

    footprint: Floats
    """(N, 2) corners, counter-clockwise."""
    holes: list[Floats]
    height: float
    """To the highest point."""
    min_height: float
    """Where the walls start."""
    roof: str
    """`flat`, `gable` or `hip`."""
    roof_height: float
    """From eaves to ridge; part of `height`."""


@dataclass(frozen=True, eq=False)
class Building(Volume):
    """With `parts`, only those are solid, and its own volume is their envelope."""

    id: int
    """As in instance images."""
    name: str
    use: str
    base: float
    """The elevation that its heights count from."""
    parts: list[Volume]


@dataclass(frozen=True, eq=False)
class Road:
    """Roads join wherever their centre lines meet."""

    id: int
    name: str
    type: str
    """`major`, `minor` or `path`."""
    width: float
    """From kerb to kerb."""
    pavement: float
    """The width of the footway on each side."""
    points: Floats
    """(N, 2), along the centre line."""


@dataclass(frozen=True)
class Tree:
    """Its `height` is above the ground, and its `radius` is the crown's."""

    id: int
    kind: str
    east: float
    north: float
    height: float
    radius: float


@dataclass(frozen=True, eq=False)
class Hits:
    """What segments meet first. Each field is an array, or a plain value for one segment."""

    hit: Any
    point: Floats
    """Not a number where there is no hit."""
    distance: Any
    """Metres from the segment's start; infinite where there is no hit."""
    kind: Any
    """`ground`, `building`, `tree` or `wall`; empty where there is no hit."""
    id: Any
    """The object's; 0 for the ground."""

    def __bool__(self) -> bool:
        return bool(self.hit)
