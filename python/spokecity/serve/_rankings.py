"""Routes for a city's query set, and the table of the paths that members submit to it."""

import json
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from fastapi.responses import FileResponse

from . import _models as models
from ._access import Id, Member, OwnCity, TheServer, VisibleCity
from ._cities import require_unfrozen
from ._job_routes import STARTS_A_JOB, gives_file, start_job, takes_form, uploaded
from ._listing import Paged
from ._shelf import Row

router = APIRouter(prefix="/cities/{city_id}", tags=["Rankings"])

# Ratios that agree to the four places that are shown are a tie.
_RANKED = """SELECT * FROM (
    SELECT submissions.id, planner, name AS user, solved, mean_ratio, worst_ratio,
        submissions.created, rank() OVER (ORDER BY solved DESC, round(mean_ratio, 4)) AS rank
    FROM submissions JOIN users ON users.id = submissions.user WHERE query_set = ?)"""


async def _query_set(city: VisibleCity, server: TheServer) -> Row:
    if found := server.shelf.one("SELECT * FROM query_sets WHERE city = ?", city["id"]):
        return found
    raise HTTPException(404, "the city has no query set")


_QuerySet = Annotated[Row, Depends(_query_set)]


async def _submission(submission_id: Id, queries: _QuerySet, server: TheServer) -> Row:
    if found := server.shelf.one(f"{_RANKED} WHERE id = ?", queries["id"], submission_id):
        return found
    raise HTTPException(404, "there is no such submission")


_Submission = Annotated[Row, Depends(_submission)]


@router.post("/queries", **STARTS_A_JOB)
async def draw_queries(
    user: Member, city: OwnCity, given: models.NewQueries, server: TheServer
) -> Any:
    """For the owner. They are drawn as by spokecity bench, and the city is then fixed."""
    require_unfrozen(server.shelf, city)
    return await start_job(server, user, "queries", given.given(), city)


@router.get("/queries", response_model=models.QuerySet)
async def get_queries(queries: _QuerySet) -> Any:
    """With their rules and references."""
    return {**queries, **{key: json.loads(queries[key]) for key in ("rules", "queries")}}


@router.get("/queries.csv", **gives_file("text/csv"))
async def download_queries(queries: _QuerySet, server: TheServer) -> Response:
    """For spokecity bench --queries. Its heights are above the ground."""
    return FileResponse(
        server.shelf.path(queries["folder"]) / "queries.csv", filename="queries.csv"
    )


@router.delete("/queries", status_code=204)
async def delete_queries(_: OwnCity, queries: _QuerySet, server: TheServer) -> None:
    """For the owner. Every submission goes with them."""
    server.shelf.run("DELETE FROM query_sets WHERE id = ?", queries["id"])
    server.jobs.wake()


@router.post(
    "/submissions", **STARTS_A_JOB, **takes_form(models.SubmissionLabel, "paths", several=False)
)
async def submit_paths(
    user: Member, city: VisibleCity, queries: _QuerySet, request: Request, server: TheServer
) -> Any:
    """The file is a JSON list with, for each query, a list of [east, north, up] or null."""
    async with uploaded(server, user, request, models.SubmissionLabel, "paths") as (given, files):
        if len(files) > 1:
            raise HTTPException(422, "`paths`: send one file")
        asked = {**given.given(), "query_set": queries["id"]}
        return await start_job(server, user, "submission", asked, city, files)


@router.get("/submissions", response_model=models.Page[models.Submission])
async def list_submissions(queries: _QuerySet, server: TheServer, pager: Paged) -> Any:
    """Ranked by the queries solved, and then by the mean ratio of length to reference."""
    return pager.of(server.shelf, _RANKED, "rank, id", queries["id"])


@router.get("/submissions/{submission_id}", response_model=models.SubmissionInFull)
async def get_submission(submission: _Submission, server: TheServer) -> Any:
    """With the verdict on each path."""
    runs = server.shelf.value("SELECT runs FROM submissions WHERE id = ?", submission["id"])
    return {**submission, "runs": json.loads(runs)}


@router.delete("/submissions/{submission_id}", status_code=204)
async def delete_submission(
    user: Member, city: VisibleCity, submission: _Submission, server: TheServer
) -> None:
    """For its author, or the city's owner."""
    if submission["user"] != user["name"] and city["owner"] != user["id"]:
        raise HTTPException(403, "this is for the submission's author or the city's owner")
    server.shelf.run("DELETE FROM submissions WHERE id = ?", submission["id"])
    server.jobs.wake()
