"""A worker process: the only kind that opens a city or anything that was uploaded.

It reads tasks as lines of JSON. To each it writes any lines of progress, then a line with an error
or a result, and after a result as many bytes as that says.
"""

import json
import math
import os
import queue
import signal
import sys
import threading
import warnings
from typing import Any

from .._calls import SpokecityWarning
from .._core import Error
from ._confinement import limit_resources, sandbox
from ._tasks import Tasks


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _end() -> None:
    os.killpg(os.getpid(), signal.SIGKILL)


def _listen(requests: queue.SimpleQueue[bytes]) -> None:
    """The input closes when the server ends, however it does, and that ends the worker."""
    for line in sys.stdin.buffer:
        requests.put(line)
    _end()


def _work(source: str | None, folder: str, scratch: str, memory: int, storage: int) -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def send(data: bytes = b"", **message: Any) -> None:
        line = json.dumps(_finite(message), ensure_ascii=False).encode(errors="replace")
        try:
            replies.write(line + b"\n" + data)
            replies.flush()
        except BrokenPipeError:
            _end()

    limit_resources(memory, storage)
    sandbox([source] if source else [], [folder, scratch])
    os.chdir(folder)
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=[requests], daemon=True).start()
    tasks = Tasks(source, lambda stage, fraction: send(stage=stage, progress=fraction))
    while True:
        name, arguments = json.loads(requests.get())
        try:
            with warnings.catch_warnings(record=True) as heard:
                warnings.simplefilter("always", SpokecityWarning)
                result = getattr(tasks, name)(**arguments)
            data = result.pop("data", b"")
            notes = [str(note.message) for note in heard if note.category is SpokecityWarning]
            send(data, result={**result, "warnings": list(dict.fromkeys(notes))}, bytes=len(data))
        except Error as error:
            send(error=str(error))
        except OSError as error:
            send(error=f"the server cannot read or write a file: {error.strerror}")
        except MemoryError:
            send(error=f"it needs more than the {memory >> 20} MB of memory that a job may have")


if __name__ == "__main__":
    _work(**json.loads(sys.argv[1]))
