"""What the package needs of its process: a wheel's data, a limit on threads, and safe forks."""

import os
import threading
import time
from pathlib import Path

from . import _core

_last_work = -float("inf")


def note_work() -> None:
    global _last_work
    _last_work = time.monotonic()


def _is_running(thread: str) -> bool:
    try:
        return Path(f"/proc/self/task/{thread}/stat").read_bytes().rpartition(b") ")[2][:1] == b"R"
    except OSError:
        return False


def _let_workers_sleep() -> None:
    """TBB's workers look for more work for a moment after a job, and take locks to do so.

    A child inherits the locks but not the workers, so a fork waits until they sleep. The child then
    does each job on the thread that asks for it.
    """
    if not os.path.isdir("/proc/self/task"):
        return
    pythons = {str(thread.native_id) for thread in threading.enumerate()}
    pythons.add(str(threading.get_native_id()))
    while time.monotonic() < _last_work + 1:
        if not any(map(_is_running, set(os.listdir("/proc/self/task")) - pythons)):
            return
        time.sleep(0.001)


def set_up() -> None:
    _core.set_up_process(os.fsencode(Path(_core.__file__).parent.parent))
    os.register_at_fork(before=_let_workers_sleep)
