"""MAVLink 2's frames, and the few messages of common.xml that PX4 has with a simulator."""

import struct
from collections import namedtuple

# The id, the checksum's extra byte, and the fields in the order of the wire.
_DEFINITIONS = {
    "HEARTBEAT": (0, 50, "I5B", "custom_mode type autopilot base_mode status version"),
    "COMMAND_LONG": (76, 152, "7fH3B", "p1 p2 p3 p4 p5 p6 p7 command system component again"),
    "HIL_ACTUATOR_CONTROLS": (
        *(93, 47, "2Q16fB"),
        "time_usec flags " + " ".join(f"c{channel}" for channel in range(16)) + " mode",
    ),
    "HIL_SENSOR": (
        *(107, 108, "Q13fIB"),
        "time_usec xacc yacc zacc xgyro ygyro zgyro xmag ymag zmag abs_pressure diff_pressure "
        "pressure_alt temperature fields_updated id",
    ),
    "HIL_GPS": (
        *(113, 124, "Q3i3H3hH3BH"),
        "time_usec lat lon alt eph epv vel vn ve vd cog fix_type satellites_visible id yaw",
    ),
    "HIL_STATE_QUATERNION": (
        *(115, 4, "Q7f3i3h2H3h"),
        "time_usec w x y z rollspeed pitchspeed yawspeed lat lon alt vx vy vz ind_airspeed "
        "true_airspeed xacc yacc zacc",
    ),
    "DISTANCE_SENSOR": (
        *(132, 85, "I3H4B6fB"),
        "time_boot_ms min_distance max_distance current_distance type id orientation covariance "
        "horizontal_fov vertical_fov w x y z signal_quality",
    ),
}
_BY_ID = {
    number: (extra, struct.Struct("<" + layout), namedtuple(name, fields))
    for name, (number, extra, layout, fields) in _DEFINITIONS.items()
}


def _remainder(value):
    for _ in range(8):
        value = value >> 1 ^ 0x8408 * (value & 1)
    return value


_TABLE = [_remainder(byte) for byte in range(256)]


def _checksum(data, extra):
    value = 0xFFFF
    for byte in data + bytes([extra]):
        value = value >> 8 ^ _TABLE[(value ^ byte) & 255]
    return value.to_bytes(2, "little")


def encode(name, *values):
    number = _DEFINITIONS[name][0]
    extra, layout, _ = _BY_ID[number]
    payload = layout.pack(*values).rstrip(b"\0") or b"\0"
    body = bytes([len(payload), 0, 0, 0, 1, 1]) + number.to_bytes(3, "little") + payload
    return b"\xfd" + body + _checksum(body, extra)


def decode(data):
    """The whole messages at the start of the bytes, and what is left. It stands for no fault."""
    messages = []
    while len(data) >= 12 and len(data) >= (end := data[1] + 12):
        extra, layout, kind = _BY_ID[int.from_bytes(data[7:10], "little")]
        assert data[0] == 0xFD and data[end - 2 : end] == _checksum(data[1 : end - 2], extra)
        messages.append(kind._make(layout.unpack(data[10 : end - 2].ljust(layout.size, b"\0"))))
        data = data[end:]
    return messages, data
