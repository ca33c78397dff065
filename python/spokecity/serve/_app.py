"""The whole application: the routes, the pages and the work behind them."""

import asyncio
import contextlib
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, JSONResponse
from fastapi.staticfiles import StaticFiles
from starlette.requests import ClientDisconnect

from .. import __version__
from .._core import Error
from . import _accounts, _cities, _job_routes, _rankings
from ._access import Server
from ._gate import Gate
from ._limits import Limits
from ._models import Problem, complaint_about
from ._shelf import Shelf

_PAGES = Path(__file__).with_name("pages")


async def _refuse(request: Request, error: Exception) -> Response:
    is_invalid = isinstance(error, RequestValidationError)
    text = complaint_about(error.errors()) if is_invalid else str(error)  # type: ignore[attr-defined]
    return JSONResponse({"detail": text}, 422)


async def _apologise(request: Request, error: Exception) -> Response:
    return JSONResponse({"detail": "the server failed; its log says why"}, 500)


async def _front_page() -> Response:
    return FileResponse(_PAGES / "index.html")


def make_app(shelf: Shelf, limits: Limits, url: str | None) -> FastAPI:
    server = Server(shelf, limits, url)

    @contextlib.asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        tasks = [asyncio.create_task(server.jobs.run()), asyncio.create_task(server.viewers.run())]
        yield
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)

    app = FastAPI(
        title="Spokecity",
        version=__version__,
        openapi_url="/api/v1/openapi.json",
        docs_url=None,  # FastAPI's own pages load their scripts from the network.
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
        lifespan=lifespan,
        telemetry={"auto_configure": False, "tracing": False, "metrics": False, "logs": False},
    )
    app.state.server = server
    app.add_middleware(Gate, url=url)
    for kind in Error, RequestValidationError, ClientDisconnect:
        app.add_exception_handler(kind, _refuse)
    app.add_exception_handler(Exception, _apologise)
    refusals: dict[int | str, Any] = {"4XX": {"model": Problem, "description": "A refusal"}}
    for routes in _accounts, _cities, _rankings, _job_routes:
        app.include_router(routes.router, prefix="/api/v1", responses=refusals)
    app.add_api_route("/", _front_page, include_in_schema=False)
    app.mount("/pages", StaticFiles(directory=_PAGES))
    return app
