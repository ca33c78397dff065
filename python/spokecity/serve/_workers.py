"""The server's side of its worker processes."""

import asyncio
import contextlib
import json
import os
import shutil
import signal
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .._core import Error
from ._limits import LONGEST_VIEW, MEGABYTE, Allowance, Limits
from ._shelf import Row, Shelf

_IDLE_LIFE = 300


class Worker:
    """It may read the city in the folder `source`, and write to `folder`. It starts when asked."""

    def __init__(
        self, shelf: Shelf, limits: Limits, source: str | None, folder: str | None = None
    ) -> None:
        self._shelf = shelf
        self._limits = limits
        self._source = source and str(shelf.path(source) / "city")
        self._folder = folder and str(shelf.path(folder))
        self._scratch = ""
        self._process: asyncio.subprocess.Process | None = None

    async def _start(self) -> asyncio.subprocess.Process:
        self._scratch = tempfile.mkdtemp(dir=self._shelf.scratch)
        settings = {
            "source": self._source,
            "folder": self._folder or self._scratch,
            "scratch": self._scratch,
            "memory": self._limits.job_memory,
            "storage": self._limits.storage,
        }
        places = dict.fromkeys(["TMPDIR", "XDG_CACHE_HOME"], self._scratch)
        return await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", f"{__package__}._worker", json.dumps(settings)),
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            env={**os.environ, **places, "OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,
            limit=64 * MEGABYTE,
        )

    async def stop(self) -> None:
        process, scratch, self._process = self._process, self._scratch, None
        if process is not None:
            if process.returncode is None:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
            await process.communicate(b"")
            await asyncio.to_thread(shutil.rmtree, Path(scratch), ignore_errors=True)

    def _without_paths(self, line: bytes) -> bytes:
        for folder in filter(None, [self._source, self._folder, self._scratch]):
            line = line.replace(os.fsencode(folder + "/"), b"")
        return line

    async def _exchange(self, request: bytes, report: Callable[[Row], object]) -> Row:
        if self._process is not None and self._process.returncode is not None:
            await self.stop()
        self._process = process = self._process or await self._start()
        assert process.stdin and process.stdout
        process.stdin.write(request)
        while True:
            reply: Row = json.loads(self._without_paths(await process.stdout.readuntil()))
            if "progress" in reply:
                report(reply)
                continue
            if reply.get("bytes"):
                reply["result"]["data"] = await process.stdout.readexactly(reply["bytes"])
            return reply

    async def ask(
        self, task: str, arguments: Row, seconds: int, report: Callable[[Row], object] = id
    ) -> Row:
        """Raises `Error` if the task refuses, crashes or takes too long."""
        reply = None
        try:
            async with asyncio.timeout(seconds):
                reply = await self._exchange(json.dumps([task, arguments]).encode() + b"\n", report)
        except TimeoutError:
            raise Error(f"it took more than the limit of {seconds} s") from None
        except (EOFError, ValueError, asyncio.LimitOverrunError):
            memory = self._limits.job_memory // MEGABYTE
            raise Error(
                f"its worker stopped; it may need more than {memory} MB of memory"
            ) from None
        finally:
            if reply is None:
                await self.stop()
        if "error" in reply:
            raise Error(reply["error"])
        return dict(reply["result"])


class Viewers:
    """Workers that keep the most recently viewed cities open, for maps, frames and plans."""

    def __init__(self, shelf: Shelf, limits: Limits, work: Allowance) -> None:
        self._shelf = shelf
        self._limits = limits
        self._work = work
        self._idle: dict[str, tuple[Worker, float]] = {}  # The longest idle first.
        self._places = asyncio.Semaphore(2 * limits.workers)
        self._busy: set[str] = set()
        self._freed = asyncio.Condition()

    async def ask(self, user: int, folder: str, task: str, arguments: Row) -> Row:
        """One request at a time for each user, and for each city."""
        keys = {folder, f"user {user}"}
        with self._shelf.holding(folder):
            async with self._freed:
                await self._freed.wait_for(lambda: not keys & self._busy)
                self._busy |= keys
            try:
                async with self._places:
                    return await self._ask_now(user, folder, task, arguments)
            finally:
                self._busy -= keys
                async with self._freed:
                    self._freed.notify_all()

    async def _ask_now(self, user: int, folder: str, task: str, arguments: Any) -> Row:
        worker = self._idle.pop(folder, (Worker(self._shelf, self._limits, folder), 0))[0]
        began = time.monotonic()
        try:
            return await worker.ask(task, arguments, min(LONGEST_VIEW, self._limits.job_time))
        finally:
            self._work.spend(user, time.monotonic() - began)
            self._idle[folder] = worker, time.monotonic()
            await self._retire(2 * self._limits.workers)

    async def _retire(self, most: int) -> None:
        while self._idle:
            folder, (worker, since) = next(iter(self._idle.items()))
            if len(self._idle) <= most and time.monotonic() < since + _IDLE_LIFE:
                return
            del self._idle[folder]
            await worker.stop()

    async def run(self) -> None:
        """Ends idle workers, until it is cancelled."""
        try:
            while True:
                await asyncio.sleep(_IDLE_LIFE / 10)
                await self._retire(len(self._idle))
        finally:
            await self._retire(0)
