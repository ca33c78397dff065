"""A rosbag2 bag in MCAP, which takes its name only once it is whole."""

import contextlib
import os
import shutil
import tempfile
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any, Final

from .._core import Error
from ._messages import Messages
from ._sensor_topics import Topic
from ._topics import absolute

# The last version whose QoS Humble can read. Later releases read it too.
_METADATA_VERSION: Final = 8
_BATCH_BYTES = 2**18


def _offered_qos(latched: bool) -> Any:
    from rosbags import interfaces as ros

    never = ros.QosTime(9_223_372_036, 854_775_807)
    return ros.Qos(
        history=ros.QosHistory.KEEP_LAST,
        depth=1 if latched else 10,
        reliability=ros.QosReliability.RELIABLE,
        durability=ros.QosDurability.TRANSIENT_LOCAL if latched else ros.QosDurability.VOLATILE,
        deadline=never,
        lifespan=never,
        liveliness=ros.QosLiveliness.AUTOMATIC,
        liveliness_lease_duration=never,
        avoid_ros_namespace_conventions=False,
    )


class BagFile:
    """One `.mcap` file, or under any other name a folder with that file and `metadata.yaml`.

    A thread of its own compresses and writes. Ctrl+C reaches only the main thread, so it cannot
    leave half a record behind. After a failure to write, nothing is left.
    """

    def __init__(self, path: Path, topics: Sequence[Topic], messages: Messages) -> None:
        self._name = path
        self._path = Path(os.path.realpath(path))
        self._is_one_file = path.suffix == ".mcap"
        if os.path.lexists(self._path) and not (self._is_one_file and self._path.is_file()):
            raise Error(f"{path} exists, and only a .mcap file is replaced; give another name")
        try:
            self._staging = Path(tempfile.mkdtemp(".partial", ".bag-", self._path.parent))
        except OSError as error:
            raise self._failure(error) from None
        self._writer: Any = None
        self._connections: dict[Topic, Any] = {}
        self._batch: deque[tuple[Topic, int, memoryview]] = deque()
        self._batch_bytes = 0
        self._thread = ThreadPoolExecutor(1, "bag")
        self._pending: Future[None] = self._thread.submit(self._open, topics, messages)
        self.is_open = True
        self._wait()

    def write(self, topic: Topic, nanoseconds: int, data: memoryview) -> None:
        self._batch.append((topic, nanoseconds, data))
        self._batch_bytes += len(data)
        if self._batch_bytes > _BATCH_BYTES:
            self._hand_over(self._write)

    def close(self) -> None:
        if self.is_open:
            self._hand_over(self._finish)
            self.is_open = False
            self._wait()
            self._thread.shutdown()

    def _hand_over(self, work: Callable[[], None]) -> None:
        self._wait()
        self._batch_bytes = 0
        self._pending = self._thread.submit(work)

    def _wait(self) -> None:
        try:
            self._pending.result()
        except OSError as error:
            self.is_open = False
            self._thread.shutdown()
            with contextlib.suppress(OSError):
                if self._writer is not None:
                    self._writer.abort()
            shutil.rmtree(self._staging, ignore_errors=True)
            raise self._failure(error) from None

    def _failure(self, error: OSError) -> Error:
        return Error(f"cannot write {self._name}: {error.strerror}")

    def _open(self, topics: Sequence[Topic], messages: Messages) -> None:
        from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin, Writer

        self._writer = Writer(
            self._staging / (self._name.stem if self._is_one_file else self._path.name),
            version=_METADATA_VERSION,
            storage_plugin=StoragePlugin.MCAP,
        )
        self._writer.set_compression(CompressionMode.STORAGE, CompressionFormat.ZSTD)
        self._writer.open()
        for topic in topics:
            self._connections[topic] = self._writer.add_connection(
                absolute(topic.name),
                topic.kind,
                typestore=messages.store,
                offered_qos_profiles=[_offered_qos(topic.latched)],
            )

    def _write(self) -> None:
        while self._batch:
            topic, nanoseconds, data = self._batch.popleft()
            self._writer.write(self._connections[topic], nanoseconds, data)

    def _finish(self) -> None:
        self._write()
        self._writer.close()
        folder = self._writer.path
        os.replace(folder / f"{folder.name}.mcap" if self._is_one_file else folder, self._path)
        shutil.rmtree(self._staging)
