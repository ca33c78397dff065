"""ROS 2's standard messages from plain values, and their bytes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._programs import needs_extra
from .._values import Floats

_POINT_FIELD_TYPES = {"<u2": 4, "<u4": 6, "<f4": 7}
_ENCODINGS = {("|u1", 3): "rgb8", ("|u1", 2): "mono8", ("<f4", 2): "32FC1", ("<u4", 2): "32SC1"}


def nanoseconds(seconds: float) -> int:
    return round(seconds * 1e9)


def quaternion_of(rotation: Floats) -> list[float]:
    """x, y, z and w."""
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = rotation.tolist()
    # Each row is the quaternion times one of its parts, so the largest part's is well conditioned.
    rows = [
        [1 + xx - yy - zz, xy + yx, xz + zx, zy - yz],
        [xy + yx, 1 - xx + yy - zz, yz + zy, xz - zx],
        [xz + zx, yz + zy, 1 - xx - yy + zz, yx - xy],
        [zy - yz, xz - zx, yx - xy, 1 + xx + yy + zz],
    ]
    largest = max(range(4), key=lambda part: rows[part][part])
    return [part / (2 * rows[largest][largest] ** 0.5) for part in rows[largest]]


class Messages:
    """The definitions of Jazzy, or of Humble, whose only difference here is in `Range`."""

    def __init__(self, humble: bool = False) -> None:
        with needs_extra("ros", "writing ROS 2 messages"):
            from rosbags.typesys import Stores, get_typestore

        self.humble = humble
        self.store = get_typestore(Stores.ROS2_HUMBLE if humble else Stores.ROS2_JAZZY)
        self._types: dict[str, Any] = self.store.types

    def make(self, kind: str, *fields: object) -> Any:
        """The fields are in the order of the definition of a type such as `std_msgs/msg/String`."""
        return self._types[kind](*fields)

    def serialized(self, message: Any) -> memoryview:
        """In CDR."""
        return self.store.serialize_cdr(message, message.__msgtype__)

    def time(self, seconds: float) -> Any:
        return self._types["builtin_interfaces/msg/Time"](*divmod(nanoseconds(seconds), 10**9))

    def header(self, seconds: float, frame: str) -> Any:
        return self._types["std_msgs/msg/Header"](self.time(seconds), frame)

    def vector(self, values: Sequence[float]) -> Any:
        return self._types["geometry_msgs/msg/Vector3"](*values)

    def quaternion(self, values: Sequence[float]) -> Any:
        return self._types["geometry_msgs/msg/Quaternion"](*values)

    def twist(self, linear: Sequence[float], angular: Sequence[float]) -> Any:
        return self._types["geometry_msgs/msg/Twist"](self.vector(linear), self.vector(angular))

    def transform(self, seconds: float, parent: str, child: str, parent_from_child: Floats) -> Any:
        rigid = self.make(
            "geometry_msgs/msg/Transform",
            self.vector(parent_from_child[:3, 3].tolist()),
            self.quaternion(quaternion_of(parent_from_child[:3, :3])),
        )
        header = self.header(seconds, parent)
        return self.make("geometry_msgs/msg/TransformStamped", header, child, rigid)

    def image(self, header: Any, pixels: NDArray[Any]) -> Any:
        height, width = pixels.shape[:2]
        encoding = _ENCODINGS[pixels.dtype.str, pixels.ndim]
        data = np.ascontiguousarray(pixels).reshape(-1).view(np.uint8)
        step = len(data) // height
        return self.make("sensor_msgs/msg/Image", header, height, width, encoding, 0, step, data)

    def cloud(self, header: Any, **columns: NDArray[Any]) -> Any:
        """Each column is a field of its name and type."""
        points = np.rec.fromarrays(
            list(columns.values()), [(k, v.dtype) for k, v in columns.items()]
        )
        fields, size = [], 0
        for name, column in columns.items():
            kind = _POINT_FIELD_TYPES[column.dtype.str]
            fields.append(self.make("sensor_msgs/msg/PointField", name, size, kind, 1))
            size += column.itemsize
        data = np.frombuffer(points.tobytes(), np.uint8)
        layout = 1, len(points), fields, False, size, len(data)
        return self.make("sensor_msgs/msg/PointCloud2", header, *layout, data, True)
