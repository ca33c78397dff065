"""The socket at which an autopilot finds the simulation."""

import errno
import ipaddress
import socket

from .._core import Error
from .._values import refuse, whole_number

LOOPBACK = "127.0.0.1"


def listen(kind: socket.SocketKind, host: object, port: object) -> socket.socket:
    """Bound, and listening if it is TCP's. Both autopilots speak IPv4 alone."""
    address = _ipv4(host), whole_number("port", port, 0, 65535)
    is_tcp = kind == socket.SOCK_STREAM
    made = socket.socket(socket.AF_INET, kind)
    try:
        if is_tcp:  # For UDP this would let two simulations share the port unawares.
            made.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        made.bind(address)
        if is_tcp:
            made.listen()
    except OSError as error:
        made.close()
        place = f"{'TCP' if is_tcp else 'UDP'} port {address[1]} of {address[0]}"
        if error.errno == errno.EADDRINUSE:
            raise Error(
                f"{place} is in use, perhaps by another simulator; stop that, "
                "or give another `port`"
            ) from None
        raise Error(
            f"cannot listen on {place}: {error.strerror}; give another `host` or `port`"
        ) from None
    return made


def _ipv4(host: object) -> str:
    try:
        if isinstance(host, str):
            return str(ipaddress.IPv4Address(LOOPBACK if host == "localhost" else host))
    except ValueError:
        pass
    refuse("host", host, "an IPv4 address of this machine, or 0.0.0.0 for all of them")
