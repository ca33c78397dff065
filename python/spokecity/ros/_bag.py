"""Recording a simulation as it steps."""

import math
import operator
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Self

from .._core import Error
from .._simulation import Simulation
from .._values import FilePath, file_name, instance, number, refuse
from ._bag_file import BagFile
from ._messages import Messages, nanoseconds
from ._sensor_topics import Sample
from ._topics import USUAL_RATE, Topics, absolute, checked_rate


class Bag:
    """Records a simulation as a ROS 2 bag in MCAP: each sensor, the odometry and tf.

    Add the aircraft and their sensors first, and then call the bag's `step` in place of the
    simulation's. The bag appears when it is closed, as at the end of a `with` block, even one that
    an exception ends.
    """

    def __init__(
        self,
        file: FilePath,
        simulation: Simulation,
        *,
        rate: float = USUAL_RATE,
        exclude: Sequence[str] = (),
        tf_root: str = "earth",
    ) -> None:
        """`file` is one `.mcap` file, or else a new folder, as `ros2 bag record` makes.

        `rate` is that of the odometry and tf, in hertz. `exclude` lists topics to leave out, such
        as `camera/depth/*`. With a `tf_root` of `odom` or `base_link`, tf has nothing above that
        frame, so that your own estimator can publish the rest.
        """
        path = Path(os.fsdecode(file_name("file", file)))
        self._simulation = instance("simulation", simulation, Simulation)
        self._rate = checked_rate(rate)
        self._messages = Messages()
        self._topics = Topics(simulation, self._messages, exclude, tf_root)
        self._counts = dict.fromkeys(self._topics.topics, 0)
        self._sensors = self._sensor_kinds()
        self._time = simulation.time
        first = list(self._topics.at_start(self._counts.__contains__))
        self._file = BagFile(path, self._topics.topics, self._messages)
        self._write(first)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def counts(self) -> dict[str, int]:
        """How many messages each topic has so far."""
        return {absolute(topic.name): count for topic, count in self._counts.items()}

    def step(self, seconds: float) -> None:
        """Steps the simulation and records it, in equal parts of at most 1 / `rate` seconds."""
        if not 0 <= (length := number("seconds", seconds)) <= 86_400:
            refuse("seconds", seconds, "from 0 to 86400")
        if not self._file.is_open:
            raise Error("the bag is closed")
        if self._simulation.time != self._time:
            raise Error(
                f"the simulation went from {self._time:g} s to {self._simulation.time:g} s without "
                "the bag; while it is open, call the bag's `step` in place of the simulation's"
            )
        if self._sensor_kinds() != self._sensors:
            raise Error("the aircraft or their sensors have changed; add them before the bag")
        parts = math.ceil(length * self._rate * (1 - 1e-9))
        for _ in range(parts):
            self._simulation.step(length / parts)
            self._time = self._simulation.time
            self._write(self._topics.after_step(self._counts.__contains__))

    def close(self) -> None:
        """Writes the index, and gives the bag its name."""
        self._file.close()

    def _sensor_kinds(self) -> list[list[str]]:
        native = self._simulation._native
        return [native.sensor_kinds(index) for index in range(native.count())]

    def _write(self, samples: Iterable[Sample]) -> None:
        timed = [(nanoseconds(arrival), topic, message) for arrival, topic, message in samples]
        for time, topic, message in sorted(timed, key=operator.itemgetter(0)):
            self._file.write(topic, time, self._messages.serialized(message))
            self._counts[topic] += 1
