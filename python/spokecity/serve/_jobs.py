"""The queue of long work. A job is in the database before it is acknowledged.

One that a kill interrupts starts again with the server. Its result and its end are one transaction,
so it takes effect once.
"""

import asyncio
import contextlib
import json
import logging
import shutil
import statistics
import time
from pathlib import Path
from typing import Any

from .._core import Error
from ._limits import MEGABYTE, Allowance, Limits
from ._shelf import Row, Shelf, make_durable, now, size_of
from ._workers import Worker

DAYS_KEPT = 7
FROZEN = "the city has a query set, which fixes it; delete that first"

_UNPACKED_SIZE = 5
"""The most that an archive may hold, over the largest upload."""

_log = logging.getLogger("uvicorn.error")


def _clear_output(folder: Path) -> None:
    for path in folder.iterdir():
        if path.name != "input":
            shutil.rmtree(path) if path.is_dir() else path.unlink()


class Jobs:
    """Oldest first, and one at a time for each user, so that a city's strokes keep their order."""

    def __init__(self, shelf: Shelf, limits: Limits, work: Allowance) -> None:
        self._shelf = shelf
        self._limits = limits
        self._work = work
        self._running: dict[int, tuple[int, asyncio.Task[None]]] = {}  # A job for each user.
        self._changed = asyncio.Event()
        self.progress: dict[int, Row] = {}

    def wake(self) -> None:
        """Call it after adding a job, or after deleting what a job or a folder belongs to."""
        self._changed.set()

    async def run(self) -> None:
        """Until it is cancelled."""
        self._shelf.run("UPDATE jobs SET state = 'queued' WHERE state = 'running'")
        try:
            while True:
                self._changed.clear()
                try:
                    self._dispatch()
                    await self._shelf.sweep()
                except Exception:
                    _log.exception("The queue of jobs cannot go on for now")
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(60):
                        await self._changed.wait()
        finally:
            tasks = [task for _, task in self._running.values()]
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)

    def _is_wanted(self, job: int) -> bool:
        return bool(self._shelf.one("SELECT 1 FROM jobs WHERE id = ? AND state = 'running'", job))

    def _dispatch(self) -> None:
        self._shelf.run("DELETE FROM jobs WHERE finished < ?", now(-DAYS_KEPT))
        for user, (number, task) in list(self._running.items()):
            if task.done():
                del self._running[user]
            elif number in self.progress and not self._is_wanted(number):
                del self.progress[number]
                task.cancel()
        for job in self._shelf.all("SELECT * FROM jobs WHERE state = 'queued' ORDER BY id"):
            if len(self._running) < self._limits.workers and job["user"] not in self._running:
                self._shelf.update("jobs", job["id"], state="running")
                self.progress[job["id"]] = {"stage": "Starting", "progress": 0}
                task = asyncio.create_task(self._attempt(job))
                task.add_done_callback(lambda _: self.wake())
                self._running[job["user"]] = job["id"], task

    async def _attempt(self, job: Row) -> None:
        began = time.monotonic()
        try:
            await self._do(job)
        except Exception as error:
            if not isinstance(error, Error):
                _log.exception("Job %s failed", job["id"])
            text = str(error) if isinstance(error, Error) else "the server failed; its log says why"
            if self._is_wanted(job["id"]):
                self._shelf.update("jobs", job["id"], state="failed", error=text, finished=now())
        finally:
            self._work.spend(job["user"], time.monotonic() - began)
            self.progress.pop(job["id"], None)

    async def _do(self, job: Row) -> None:
        shelf, folder = self._shelf, self._shelf.path(job["folder"])
        request = json.loads(job["request"])
        source = shelf.value("SELECT folder FROM cities WHERE id = ?", job["city"])
        report = self.progress.get(job["id"], {}).update
        with shelf.holding(job["folder"], source):
            await asyncio.to_thread(_clear_output, folder)
            arguments = self._arguments(job, request)
            worker = Worker(shelf, self._limits, source, job["folder"])
            try:
                result = await worker.ask(job["kind"], arguments, self._limits.job_time, report)
            finally:
                await worker.stop()
            await asyncio.to_thread(make_durable, folder)
            size = size_of(folder) - (size_of(folder / "input") if job["kind"] == "upload" else 0)
            if not self._is_wanted(job["id"]):
                return
            with shelf.transaction():
                shelf.run("UPDATE folders SET bytes = ? WHERE name = ?", size, job["folder"])
                self._keep(job, request, result)
                shelf.update(
                    "jobs", job["id"], state="done", finished=now(), result=json.dumps(result)
                )
                if shelf.storage_of(job["user"]) > self._limits.storage:
                    raise Error(out_of_storage(self._limits))
            self.progress.pop(job["id"], None)
            if job["kind"] == "upload":
                await asyncio.to_thread(shutil.rmtree, folder / "input", ignore_errors=True)

    def _query_set(self, job: Row, request: Row) -> Row | None:
        """Raises `Error` if the job no longer suits the city's query set, or its lack of one."""
        found = self._shelf.one("SELECT * FROM query_sets WHERE city = ?", job["city"])
        if found and job["kind"] in ("stroke", "queries"):
            raise Error(FROZEN)
        if job["kind"] == "submission" and (not found or found["id"] != request["query_set"]):
            raise Error("the query set was deleted")
        return found

    def _arguments(self, job: Row, request: Row) -> Row:
        """For the task of the job's kind."""
        query_set = self._query_set(job, request)
        if job["kind"] == "generate":
            return {"options": request["options"]}
        if job["kind"] == "upload":
            most_bytes = _UNPACKED_SIZE * self._limits.upload_size
            return {"files": request["files"], "most_bytes": most_bytes}
        if job["kind"] == "submission" and query_set:
            table = self._shelf.path(query_set["folder"]) / "queries.csv"
            shutil.copy(table, self._shelf.path(job["folder"]))
            references = [query["reference_length"] for query in json.loads(query_set["queries"])]
            return {"rules": json.loads(query_set["rules"]), "references": references}
        return request

    def _keep(self, job: Row, request: Row, result: Row) -> None:
        """Moves what the task made from its result into the database."""
        shelf, moment = self._shelf, now()
        self._query_set(job, request)
        row: dict[str, Any] = {"folder": job["folder"]}
        if info := result.pop("info", None):
            area = info["size"][0] * info["size"][1]
            row.update(
                info=json.dumps(info), buildings=info["buildings"], area=area, updated=moment
            )
        if job["kind"] in ("generate", "upload"):
            row.update(owner=job["user"], name=request["name"], description=request["description"])
            shelf.update("jobs", job["id"], city=shelf.insert("cities", **row, created=moment))
        elif job["kind"] == "stroke":
            revision = shelf.value("SELECT revision + 1 FROM cities WHERE id = ?", job["city"])
            shelf.update("cities", job["city"], **row, revision=revision)
        elif job["kind"] == "queries":
            row.update(
                rules=json.dumps(request["rules"]), queries=json.dumps(result.pop("queries"))
            )
            shelf.insert("query_sets", **row, city=job["city"], created=moment)
        elif job["kind"] == "submission":
            runs = result.pop("runs")
            if ratios := [run["ratio"] for run in runs if run["status"] == "solved"]:
                row.update(mean_ratio=statistics.fmean(ratios), worst_ratio=max(ratios))
            row.update(query_set=request["query_set"], planner=request["planner"], user=job["user"])
            row.update(solved=len(ratios), runs=json.dumps(runs), created=moment)
            result["submission"] = shelf.insert("submissions", **row)


def out_of_storage(limits: Limits) -> str:
    most = limits.storage // MEGABYTE
    return f"you would have more than {most} MB here; delete some cities or exports"
