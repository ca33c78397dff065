"""How much each user, job and request may take."""

import math
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

MEGABYTE = 1 << 20

MOST_UNFINISHED_JOBS = 5
MOST_WAITING_REQUESTS = 8
MOST_TOKENS = 50
MOST_UPLOADED_FILES = 500
LONGEST_VIEW = 120
"""Seconds, for a map, a frame or a plan."""


@dataclass(frozen=True)
class Limits:
    """Those that have flags, in seconds and bytes."""

    workers: int = 2
    job_time: int = 600
    job_memory: int = 4096 * MEGABYTE
    upload_size: int = 200 * MEGABYTE
    storage: int = 5000 * MEGABYTE
    hourly_work: int = 1800


class Allowance:
    """What each key may spend within a sliding window of `period` seconds."""

    def __init__(
        self, most: float, period: float, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._most = most
        self._period = period
        self._clock = clock
        self._spent: dict[object, deque[tuple[float, float]]] = {}  # Least recently used first.

    def wait(self, key: object) -> int:
        """The seconds until some of it is left, which is 0 if some is now."""
        total = 0.0
        for until, amount in reversed(self._spent.get(key, ())):
            total += amount
            if total >= self._most:
                return max(0, math.ceil(until - self._clock()))
        return 0

    def spend(self, key: object, amount: float = 1) -> None:
        now = self._clock()
        entries = self._spent.pop(key, deque())
        while entries and entries[0][0] <= now:
            entries.popleft()
        entries.append((now + self._period, amount))
        self._spent[key] = entries
        while self._spent[oldest := next(iter(self._spent))][-1][0] <= now:
            del self._spent[oldest]

    def refund(self, key: object) -> None:
        """Takes back the key's last spending."""
        if entries := self._spent.get(key):
            entries.pop()
            if not entries:
                del self._spent[key]
