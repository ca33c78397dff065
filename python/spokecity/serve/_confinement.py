"""What the kernel holds a worker to: its memory, its files' size, and with Landlock its reach."""

import contextlib
import ctypes
import os
import resource
import struct
import sys
from collections.abc import Iterable
from pathlib import Path

# From linux/landlock.h. The calls have these numbers on x86, Arm, POWER and RISC-V alike.
_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446
_EXECUTE, _WRITE_FILE, _READ_FILE, _READ_DIR = 1, 2, 4, 8
_REMOVE_DIR, _REMOVE_FILE, _MAKE_DIR, _MAKE_REG = 1 << 4, 1 << 5, 1 << 7, 1 << 8
_REFER, _TRUNCATE = 1 << 13, 1 << 14
_BIND_AND_CONNECT_TCP = 3
_SET_NO_NEW_PRIVS = 38

_READ = _EXECUTE | _READ_FILE | _READ_DIR
_WRITE = _WRITE_FILE | _REMOVE_DIR | _REMOVE_FILE | _MAKE_DIR | _MAKE_REG | _REFER | _TRUNCATE
_FOR_A_FILE = _EXECUTE | _WRITE_FILE | _READ_FILE | _TRUNCATE

_SYSTEM = """/usr /lib /lib64 /proc /sys /dev/urandom /etc/fonts /etc/ld.so.cache /etc/localtime
/var/cache/fontconfig""".split()  # noqa: SIM905
_PLACES_OF_LIBRARIES = ["LD_LIBRARY_PATH", "GDAL_DATA", "PROJ_DATA", "PROJ_LIB", "FONTCONFIG_PATH"]

_libc = ctypes.CDLL(None, use_errno=True)


def _call(function: str, *arguments: int | bytes | None) -> int:
    words = [ctypes.c_long(a) if isinstance(a, int) else a for a in arguments]
    result: int = _libc[function](*words)
    if result < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    return result


def landlock_version() -> int:
    """0 where there is none. The first lets no file move between folders, so it counts as none."""
    with contextlib.suppress(OSError):
        if (version := _call("syscall", _CREATE_RULESET, None, 0, 1)) >= 2:
            return version
    return 0


def _installation() -> list[str]:
    named = [part for name in _PLACES_OF_LIBRARIES for part in os.getenv(name, "").split(":")]
    maps = Path("/proc/self/maps")
    loaded = maps.read_text(errors="replace").splitlines() if maps.exists() else []
    libraries = {os.path.dirname(line[line.find("/") :]) for line in loaded if ".so" in line}
    return [*_SYSTEM, sys.prefix, sys.base_prefix, *sys.path, *named, *libraries]


def sandbox(readable: Iterable[str], writable: Iterable[str]) -> None:
    """Leaves this thread, and all that it starts, only these paths and the software. No TCP."""
    if not (version := landlock_version()):
        return
    known = (_TRUNCATE << 1 if version >= 3 else _TRUNCATE) - 1
    handled = struct.pack("=QQ", known, _BIND_AND_CONNECT_TCP if version >= 4 else 0)
    rules = _call("syscall", _CREATE_RULESET, handled, len(handled), 0)
    reading, writing = [*_installation(), *readable], ["/dev/null", *writable]
    for paths, rights in (reading, _READ), (writing, _READ | _WRITE):
        for path in filter(os.path.exists, paths):
            allowed = rights & known & (-1 if os.path.isdir(path) else _FOR_A_FILE)
            place = os.open(path, os.O_PATH)
            _call("syscall", _ADD_RULE, rules, 1, struct.pack("=Qi", allowed, place), 0)
            os.close(place)
    _call("prctl", _SET_NO_NEW_PRIVS, 1, 0, 0, 0)
    _call("syscall", _RESTRICT_SELF, rules, 0)
    os.close(rules)


def limit_resources(memory: int, file_size: int) -> None:
    """In bytes. The worker also gives way to the server, on the processor and when memory is short.

    Memory is what is mapped for writing. The address space would count what threads only reserve.
    """
    limits = {resource.RLIMIT_DATA: memory, resource.RLIMIT_FSIZE: file_size}
    for kind, most in {**limits, resource.RLIMIT_CORE: 0}.items():
        hard = resource.getrlimit(kind)[1]
        least = most if hard == resource.RLIM_INFINITY else min(most, hard)
        resource.setrlimit(kind, (least, least))
    os.nice(5)
    with contextlib.suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")
