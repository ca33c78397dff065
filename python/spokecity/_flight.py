"""Simulated flights."""

from dataclasses import dataclass, field

import numpy as np

from . import _core
from ._calls import run
from ._values import FilePath, Floats, Summary, file_name, floats


@dataclass(frozen=True, eq=False)
class Flight:
    """The log of a flight, in rows of equal time steps. It can stand wherever a path can."""

    outcome: str
    """`completed`, `crashed`, `missed` or `timed-out`."""
    failure: str
    """What went wrong; empty for a flight that was completed."""
    summary: Summary = field(repr=False)
    """What `spokecity fly --json` prints, with any crash's time, place and object."""
    _log: Floats = field(repr=False)

    @property
    def times(self) -> Floats:
        """(N,) seconds."""
        return self._log[:, 0]

    @property
    def points(self) -> Floats:
        """(N, 3) east, north and up."""
        return self._log[:, 1:4]

    @property
    def attitudes(self) -> Floats:
        """(N, 3) degrees: heading clockwise from north, pitch nose up, roll right side down."""
        angles = np.degrees(self._log[:, 4:7])
        angles[:, 0] %= 360
        return angles

    @property
    def velocities(self) -> Floats:
        """(N, 3) m/s over the ground."""
        return self._log[:, 7:10]

    @property
    def winds(self) -> Floats:
        """(N, 3) m/s, gusts included."""
        return self._log[:, 10:13]

    @property
    def tracking_errors(self) -> Floats:
        """(N,) metres from the path or the orbit."""
        return self._log[:, 13]

    def save(self, file: FilePath, *, tum: FilePath | None = None) -> None:
        """Writes the table that `spokecity fly` does, and a TUM trajectory if `tum` names one."""
        names = file_name("file", file), b"" if tum is None else file_name("tum", tum)
        run(_core.save_flight, floats("log", self._log), self.summary["vehicle"], *names)
