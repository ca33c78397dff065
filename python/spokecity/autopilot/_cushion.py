"""Keeps a landing within the range of an autopilot's accelerometer."""

_MOST = 15 * 9.80665
"""Both autopilots' accelerometers clip at about 16 g."""


class Cushion:
    """Contact is rigid, so a touchdown at 1 m/s is one reading of 25 g or more.

    What is over the limit is carried into the next readings, as springy legs would. Clipping it
    would leave the autopilot's estimate still sinking.
    """

    def __init__(self) -> None:
        self._owed = 0.0, 0.0, 0.0

    def __call__(self, x: float, y: float, z: float) -> tuple[float, float, float]:
        """Takes each step's specific force in turn."""
        a, b, c = self._owed
        x, y, z = x + a, y + b, z + c
        square = x * x + y * y + z * z
        if square <= _MOST * _MOST:
            self._owed = 0.0, 0.0, 0.0
            return x, y, z
        share: float = _MOST / square**0.5
        self._owed = x - share * x, y - share * y, z - share * z
        return share * x, share * y, share * z
