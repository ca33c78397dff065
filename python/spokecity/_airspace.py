"""Where an aircraft may be."""

from typing import Any

from numpy.typing import ArrayLike

from ._values import segments, shaped


class Airspace:
    """A city prepared for one set of rules, for a planner of your own. See `City.airspace`."""

    def __init__(self, native: Any, recipe: tuple[Any, dict[str, Any]]) -> None:
        self._native = native
        self._recipe = recipe

    @property
    def bounds(self) -> tuple[tuple[float, float, float], tuple[float, float, float]]:
        """The least and the greatest east, north and up of any allowed point."""
        low, high = self._native.bounds()
        return tuple(low), tuple(high)

    def is_clear(self, a: ArrayLike, b: ArrayLike | None = None) -> Any:
        """Whether each segment from `a` to `b`, or each point of `a`, keeps every rule.

        It is exact. The rules are the clearance, the ceilings, the zones and the area.
        """
        starts, ends, shape = segments(a, b)
        return shaped(self._native.is_clear(starts, ends), shape)

    def __reduce__(self) -> tuple[Any, ...]:
        return _prepare_again, self._recipe


def _prepare_again(city: Any, options: dict[str, Any]) -> Any:
    return city.airspace(**options)
