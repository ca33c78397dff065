"""Plain records of what is in a city. Lengths are in metres, in the world frame."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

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
    """Roads join wherever their centre lines meet at one level."""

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
    one_way: bool = False
    """Whether it is driven from the first point to the last alone."""
    rise: Floats = field(default_factory=lambda: np.zeros(0))
    """(N,): how far it is above the ground at each point. Where that is not 0 it is a bridge."""


@dataclass(frozen=True)
class Tree:
    """Its `height` is above the ground, and its `radius` is the crown's."""

    id: int
    kind: str
    east: float
    north: float
    height: float
    radius: float
    species: str = "unnamed"
    """Such as `oak` or `spruce`. A plain city names none."""


@dataclass(frozen=True, eq=False)
class Prop:
    """A parked car, a lamp, a fence, a wire, a crane or any other such thing."""

    id: int
    """As in instance images."""
    model: str
    class_name: str
    """One of `CLASSES`."""
    points: Floats
    """(1, 2) where it stands, or (N, 2) along a fence, a hedge or a wire."""
    rotation: float
    """Where its front faces, in degrees counter-clockwise from east."""
    height: float
    """Its own, or else its model's. A wire hangs from this height at each point."""
    lift: float
    """Of its foot above the ground."""
    color: str | None
    """Six hexadecimal digits, or None for its model's own."""
    variant: int
    timing: tuple[float, float, float] | None
    """A working signal's cycle, a time at which it turns green, and for how long, in seconds."""


@dataclass(frozen=True, eq=False)
class Hits:
    """What segments meet first. Each field is an array, or a plain value for one segment."""

    hit: Any
    point: Floats
    """Not a number where there is no hit."""
    distance: Any
    """Metres from the segment's start; infinite where there is no hit."""
    kind: Any
    """`ground`, `building`, `tree`, `wall`, `deck` or `prop`; empty where there is no hit."""
    id: Any
    """The object's; 0 for the ground."""

    def __bool__(self) -> bool:
        return bool(self.hit)
