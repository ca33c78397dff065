"""Routes for jobs, and how other routes start one."""

import asyncio
import contextlib
import json
import re
import shutil
from collections.abc import AsyncIterator, Sequence
from pathlib import Path
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse
from pydantic import ValidationError
from starlette.datastructures import UploadFile

from . import _models as models
from ._access import CITY_IS_VISIBLE, Id, Member, Server, TheServer, visible_city
from ._gate import BODY_LIMIT
from ._jobs import out_of_storage
from ._limits import MOST_UNFINISHED_JOBS, MOST_UPLOADED_FILES
from ._listing import Paged
from ._shelf import Row, make_durable, now

router = APIRouter(tags=["Jobs"])

STARTS_A_JOB: dict[str, Any] = {"status_code": 202, "response_model": models.Job}

Fields = TypeVar("Fields", bound=models.Given)


def gives_file(media_type: str) -> dict[str, Any]:
    return {"response_class": Response, "responses": {200: {"content": {media_type: {}}}}}


def takes_form(fields: type[models.Given], name: str, several: bool) -> dict[str, Any]:
    """Describes a form that the route reads itself, as FastAPI would read it before any guard."""
    schema = fields.model_json_schema()
    file = {"type": "string", "format": "binary"}
    schema["properties"][name] = {"type": "array", "items": file} if several else file
    schema["required"].append(name)
    body = {"required": True, "content": {"multipart/form-data": {"schema": schema}}}
    return {"openapi_extra": {"requestBody": body}}


def download_name(city: Row, ending: str) -> str:
    return ("-".join(re.findall(r"[A-Za-z0-9]+", city["name"])).lower() or "city") + ending


def _require_room(server: Server, user: Row, size: int = 0) -> None:
    unfinished = "SELECT count(*) FROM jobs WHERE user = ? AND finished IS NULL"
    if server.shelf.value(unfinished, user["id"]) >= MOST_UNFINISHED_JOBS:
        text = f"you have {MOST_UNFINISHED_JOBS} unfinished jobs; wait for one, or cancel it"
        raise HTTPException(429, text, {"Retry-After": "5"})
    if server.shelf.storage_of(user["id"]) + size > server.limits.storage:
        raise HTTPException(413, out_of_storage(server.limits))


@contextlib.asynccontextmanager
async def uploaded(
    server: Server, user: Row, request: Request, fields: type[Fields], name: str
) -> AsyncIterator[tuple[Fields, list[UploadFile]]]:
    """A form's fields, and its files of that name."""
    with server.working_for(user):
        _require_room(server, user)
        request.scope[BODY_LIMIT][0] = server.limits.upload_size
        async with request.form(max_files=MOST_UPLOADED_FILES, max_fields=10) as form:
            files = [file for file in form.getlist(name) if isinstance(file, UploadFile)]
            if not files:
                raise HTTPException(422, f"`{name}`: send a file, as multipart/form-data")
            try:
                given = fields.model_validate({key: form[key] for key in form if key != name})
            except ValidationError as error:
                raise RequestValidationError(error.errors()) from None
            yield given, files


def _store(files: Sequence[UploadFile], folder: Path) -> None:
    """By number: the names that they came with are never paths."""
    for number, file in enumerate(files):
        (folder / "input").mkdir(exist_ok=True)
        with open(folder / "input" / str(number), "wb") as copy:
            shutil.copyfileobj(file.file, copy)
    make_durable(folder)


async def start_job(
    server: Server,
    user: Row,
    kind: str,
    request: Row,
    city: Row | None = None,
    files: Sequence[UploadFile] = (),
) -> Row:
    shelf, size = server.shelf, sum(file.size or 0 for file in files)
    with server.working_for(user):
        _require_room(server, user, size)
        folder = shelf.new_folder(user["id"])
        with shelf.holding(folder):
            await asyncio.to_thread(_store, files, shelf.path(folder))
    server.jobs.wake()
    # Anything may have changed while the files came in.
    _require_room(server, user, size)
    if not shelf.value("SELECT enabled FROM users WHERE id = ?", user["id"]):
        raise HTTPException(403, "this account is disabled")
    number = city and (await visible_city(city["id"], user, server))["id"]
    row = {"user": user["id"], "kind": kind, "city": number, "folder": folder, "created": now()}
    with shelf.transaction():
        shelf.run("UPDATE folders SET bytes = ? WHERE name = ?", size, folder)
        job = shelf.insert("jobs", **row, request=json.dumps(request))
    return _shown(server, await _own_job(job, user, server))


_JOBS = f"""SELECT jobs.*, coalesce(
        (SELECT name FROM cities WHERE id = jobs.city AND {CITY_IS_VISIBLE}),
        json_extract(request, '$.name'), '') AS city_name
    FROM jobs WHERE jobs.user = ?1"""


def _shown(server: Server, job: Row) -> Row:
    progress = server.jobs.progress.get(job["id"], {"progress": job["state"] == "done"})
    return {**job, **progress, "result": json.loads(job["result"] or "null")}


async def _own_job(job_id: Id, user: Member, server: TheServer) -> Row:
    if job := server.shelf.one(f"{_JOBS} AND id = ?2", user["id"], job_id):
        return job
    raise HTTPException(404, "there is no such job")


_OwnJob = Annotated[Row, Depends(_own_job)]


@router.get("/jobs", response_model=models.Page[models.Job])
async def list_jobs(user: Member, server: TheServer, pager: Paged) -> Any:
    """Your own, newest first. A finished one is kept for seven days."""
    return pager.of(server.shelf, _JOBS, "id DESC", user["id"], shown=lambda j: _shown(server, j))


@router.get("/jobs/{job_id}", response_model=models.Job)
async def get_job(job: _OwnJob, server: TheServer) -> Any:
    """Poll it until its state is done or failed."""
    return _shown(server, job)


@router.delete("/jobs/{job_id}", status_code=204)
async def delete_job(job: _OwnJob, server: TheServer) -> None:
    """Cancels it if it is unfinished, and deletes an export's file. A city that it made stays."""
    server.shelf.run("DELETE FROM jobs WHERE id = ?", job["id"])
    server.jobs.wake()


@router.get("/jobs/{job_id}/file", **gives_file("application/octet-stream"))
async def download_export(job: _OwnJob, user: Member, server: TheServer) -> Response:
    """What a finished export made, while you may still see its city."""
    if job["kind"] != "export" or job["state"] != "done":
        raise HTTPException(404, "the job has no file")
    city = await visible_city(job["city"], user, server)
    file = Path(Path(json.loads(job["result"])["file"]).name)
    name = download_name(city, f"-{file}" if file.suffix == ".zip" else file.suffix)
    path = server.shelf.path(job["folder"]) / file
    return FileResponse(path, media_type="application/octet-stream", filename=name)
