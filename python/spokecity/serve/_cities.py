"""Routes for cities: the list, their making and sharing, and their files, views and edits."""

import json
from pathlib import PurePosixPath
from typing import Annotated, Any, Literal

from fastapi import APIRouter, HTTPException, Query, Request, Response
from fastapi.responses import FileResponse

from . import _models as models
from ._access import (
    CITY_IS_VISIBLE,
    Anyone,
    Member,
    OwnCity,
    Server,
    TheServer,
    VisibleCity,
    visible_city,
)
from ._job_routes import STARTS_A_JOB, download_name, gives_file, start_job, takes_form, uploaded
from ._jobs import FROZEN
from ._listing import Paged, Search, matching
from ._shelf import Row, Shelf, now

router = APIRouter(prefix="/cities", tags=["Cities"])

_SCOPES = {
    "all": "1",
    "mine": "owner = ?1",
    "shared": "owner != ?1 AND visibility = 'shared'",
    "public": "visibility = 'public'",
}
_SORTS = {
    "name": "fold(cities.name)",
    "owner": "users.name",
    **{name: f"cities.{name}" for name in ("created", "updated", "buildings", "area")},
}


def _has_queries(shelf: Shelf, city: Row) -> bool:
    return bool(shelf.one("SELECT 1 FROM query_sets WHERE city = ?", city["id"]))


def require_unfrozen(shelf: Shelf, city: Row) -> None:
    if _has_queries(shelf, city):
        raise HTTPException(409, FROZEN)


def _shown(shelf: Shelf, city: Row, user: Row | None) -> Row:
    shared_with = None
    if user and user["id"] == city["owner"]:
        query = "SELECT name FROM shares JOIN users ON id = user WHERE city = ? ORDER BY name"
        shared_with = [row["name"] for row in shelf.all(query, city["id"])]
    return {
        **city,
        "owner": shelf.value("SELECT name FROM users WHERE id = ?", city["owner"]),
        "shared_with": shared_with,
        "has_queries": _has_queries(shelf, city),
        "info": json.loads(city["info"]),
    }


@router.get("", response_model=models.Page[models.City])
async def list_cities(
    user: Anyone,
    server: TheServer,
    pager: Paged,
    q: Search = "",
    scope: Literal["all", "mine", "shared", "public"] = "all",
    sort: Literal["name", "owner", "created", "updated", "buildings", "area"] = "updated",
    order: Literal["asc", "desc"] = "desc",
) -> Any:
    """Those that you may see. It searches names, descriptions, owners and dates."""
    dates = "date(cities.created)", "date(updated)"
    condition, words = matching(q, "cities.name", "description", "users.name", "full_name", *dates)
    query = f"""SELECT cities.* FROM cities JOIN users ON users.id = owner
        WHERE {CITY_IS_VISIBLE} AND {_SCOPES[scope]} AND {condition}"""
    return pager.of(
        server.shelf,
        query,
        f"{_SORTS[sort]} {order}, cities.id {order}",
        user and user["id"],
        *words,
        shown=lambda city: _shown(server.shelf, city, user),
    )


@router.post("", **STARTS_A_JOB)
async def generate_city(given: models.NewCity, user: Member, server: TheServer) -> Any:
    """The finished job has the id of the new city, which is private."""
    return await start_job(server, user, "generate", given.given())


@router.post("/uploads", **STARTS_A_JOB, **takes_form(models.CityLabel, "files", several=True))
async def upload_city(user: Member, request: Request, server: TheServer) -> Any:
    """The files are a .cit and all that it names, or one .zip of those."""
    async with uploaded(server, user, request, models.CityLabel, "files") as (given, files):
        names = [(file.filename or "")[-300:] for file in files]
        return await start_job(
            server, user, "upload", {**given.given(), "files": names}, None, files
        )


@router.get("/{city_id}", response_model=models.City)
async def get_city(city: VisibleCity, user: Anyone, server: TheServer) -> Any:
    """For anyone who may see it."""
    return _shown(server.shelf, city, user)


@router.patch("/{city_id}", response_model=models.City)
async def change_city(
    given: models.CityChange, city: OwnCity, user: Member, server: TheServer
) -> Any:
    """For its owner. The users in shared_with see it only while its visibility is shared."""
    shelf, changes = server.shelf, given.given()
    with shelf.transaction():
        if (names := changes.pop("shared_with", None)) is not None:
            shelf.run("DELETE FROM shares WHERE city = ?", city["id"])
            for name in names:
                if not (other := shelf.value("SELECT id FROM users WHERE name = ?", name)):
                    raise HTTPException(422, f"`shared_with`: there is no user {name}")
                shelf.run("INSERT OR IGNORE INTO shares VALUES (?, ?)", city["id"], other)
        shelf.update("cities", city["id"], **changes, updated=now())
    return _shown(shelf, await visible_city(city["id"], user, server), user)


@router.delete("/{city_id}", status_code=204)
async def delete_city(city: OwnCity, server: TheServer) -> None:
    """For its owner. Its query set, submissions and exports go with it."""
    server.shelf.run("DELETE FROM cities WHERE id = ?", city["id"])
    server.jobs.wake()


def _stored(server: Server, city: Row, request: Request, download: str | None = None) -> Response:
    """The file of the route's name. A browser may keep it, but must ask before each use."""
    headers = {"ETag": f'"{city["folder"]}"', "Cache-Control": "private, no-cache"}
    if request.headers.get("if-none-match") == headers["ETag"]:
        return Response(status_code=304, headers=headers)
    file = server.shelf.path(city["folder"]) / PurePosixPath(request.scope["route"].path).name
    return FileResponse(file, headers=headers, filename=download)


@router.get("/{city_id}/city.zip", **gives_file("application/zip"))
async def download_city(city: VisibleCity, request: Request, server: TheServer) -> Response:
    """city.cit and the files that it names."""
    return _stored(server, city, request, download_name(city, ".zip"))


@router.get("/{city_id}/thumbnail.jpg", **gives_file("image/jpeg"))
async def get_thumbnail(city: VisibleCity, request: Request, server: TheServer) -> Response:
    """A small map, 4 by 3."""
    return _stored(server, city, request)


@router.get("/{city_id}/overview.jpg", **gives_file("image/jpeg"))
async def get_overview(city: VisibleCity, request: Request, server: TheServer) -> Response:
    """A map of the least square that holds the city, or of 100 m if that is more."""
    return _stored(server, city, request)


async def _view(server: Server, user: Row, city: Row, task: str, arguments: Row) -> Row:
    with server.working_for(user):
        return await server.viewers.ask(user["id"], city["folder"], task, arguments)


_MapView = Annotated[models.MapView, Query()]


@router.get("/{city_id}/map.png", **gives_file("image/png"))
async def draw_png_map(
    user: Member, city: VisibleCity, view: _MapView, server: TheServer
) -> Response:
    """As spokecity map draws it."""
    drawn = await _view(server, user, city, "map", {**view.given(), "format": "png"})
    headers = {"Content-Disposition": f'inline; filename="{download_name(city, ".png")}"'}
    return Response(drawn["data"], media_type="image/png", headers=headers)


@router.get("/{city_id}/map.svg", **gives_file("image/svg+xml"))
async def draw_svg_map(
    user: Member, city: VisibleCity, view: _MapView, server: TheServer
) -> Response:
    """The same as vectors."""
    drawn = await _view(server, user, city, "map", {**view.given(), "format": "svg"})
    headers = {"Content-Disposition": f'attachment; filename="{download_name(city, ".svg")}"'}
    return Response(drawn["data"], media_type="image/svg+xml", headers=headers)


@router.get("/{city_id}/frame.jpg", **gives_file("image/jpeg"))
async def render_frame(
    user: Member, city: VisibleCity, view: Annotated[models.OrbitView, Query()], server: TheServer
) -> Response:
    """A picture to look at. The Spokecity-Frame header has its camera and legend, as JSON."""
    frame = await _view(server, user, city, "frame", view.given())
    headers = {"Spokecity-Frame": json.dumps(frame["facts"])}
    return Response(frame["data"], media_type="image/jpeg", headers=headers)


@router.post("/{city_id}/plans", response_model=models.Plan)
async def plan_path(
    user: Member, city: VisibleCity, given: models.PlanRequest, server: TheServer
) -> Any:
    """The default planner's path for a multirotor. Nothing is stored."""
    return await _view(server, user, city, "plan", given.given())


@router.post("/{city_id}/exports", **STARTS_A_JOB)
async def export_city(
    user: Member, city: VisibleCity, given: models.Export, server: TheServer
) -> Any:
    """The finished job has the file. A format of several files comes as a .zip."""
    return await start_job(server, user, "export", given.given(), city)


@router.post("/{city_id}/strokes", **STARTS_A_JOB)
async def brush_city(user: Member, city: OwnCity, given: models.Stroke, server: TheServer) -> Any:
    """For the owner of a Voronoi city, as spokecity brush. It replaces the city."""
    require_unfrozen(server.shelf, city)
    return await start_job(server, user, "stroke", given.given(), city)
