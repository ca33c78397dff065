"""Latitudes and longitudes, quickly enough for every step."""

import math

from .._city import City

_REACH = 30
"""Metres within which the city's projection is flat to a millimetre, up to latitude 80°."""


def wrapped(degrees: float) -> float:
    return (degrees + 180) % 360 - 180


class Geography:
    """`City.to_geographic`, made linear round the last places that were asked for."""

    def __init__(self, city: City) -> None:
        self._city = city
        self._east = self._north = math.inf

    def __call__(self, east: float, north: float) -> tuple[float, float]:
        x, y = east - self._east, north - self._north
        if abs(x) + abs(y) > _REACH:
            self._move_to(east, north)
            x = y = 0.0
        latitude, longitude, lat_by_x, lon_by_x, lat_by_y, lon_by_y = self._terms
        longitude += lon_by_x * x + lon_by_y * y
        return latitude + lat_by_x * x + lat_by_y * y, wrapped(longitude)

    def _move_to(self, east: float, north: float) -> None:
        self._east, self._north = east, north
        places = self._city.to_geographic([(east, north), (east + 1, north), (east, north + 1)])
        slopes = (places[1:] - places[0]).ravel().tolist()
        self._terms: list[float] = places[0].tolist() + [math.remainder(s, 360) for s in slopes]
