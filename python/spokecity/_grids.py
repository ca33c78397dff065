"""Heights on square cells."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._calls import run
from ._values import FilePath, file_name


@dataclass(frozen=True, eq=False)
class HeightMap:
    """Elevations in metres, north up: `heights[0, 0]` is the north-west cell, as in a GeoTIFF."""

    heights: NDArray[np.float32]
    resolution: float
    """The side of a cell, in metres."""
    west: float
    south: float
    origin: tuple[float, float]
    """The latitude and longitude of east 0, north 0."""

    @property
    def east(self) -> float:
        """The map's east edge."""
        return self.west + self.resolution * int(self.heights.shape[1])

    @property
    def north(self) -> float:
        """The map's north edge."""
        return self.south + self.resolution * int(self.heights.shape[0])

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        return self.west, self.south, self.east, self.north

    @property
    def extent(self) -> tuple[float, float, float, float]:
        """West, east, south and north, for Matplotlib's `imshow`."""
        return self.west, self.east, self.south, self.north

    def save(self, file: FilePath) -> None:
        """Writes a GeoTIFF, as `spokecity heightmap` does."""
        rows = np.ascontiguousarray(self.heights[::-1], np.float32)
        grid = rows, self.resolution, self.west, self.south
        run(_core.save_grid, grid, self.origin, file_name("file", file))


def height_map_from(
    grid: tuple[NDArray[np.float32], float, float, float], origin: tuple[float, float]
) -> HeightMap:
    """The library's rows start from the south."""
    rows, resolution, west, south = grid
    return HeightMap(np.ascontiguousarray(rows[::-1]), resolution, west, south, origin)
