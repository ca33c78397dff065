"""Who is asking, and what they may see and do. Every route's guard is one of the types here."""

import asyncio
import contextlib
import hashlib
import hmac
from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Path, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from ._gate import SAFE_METHODS
from ._jobs import Jobs
from ._limits import MOST_WAITING_REQUESTS, Allowance, Limits
from ._shelf import Row, Shelf, now
from ._workers import Viewers

COOKIE = "spokecity_session"

CITY_IS_VISIBLE = """(cities.owner = ?1 OR visibility = 'public' OR visibility = 'shared'
    AND EXISTS (SELECT 1 FROM shares WHERE shares.city = cities.id AND shares.user = ?1))"""


class Server:
    """What all requests share."""

    def __init__(self, shelf: Shelf, limits: Limits, url: str | None) -> None:
        self.shelf = shelf
        self.limits = limits
        self.behind_tls = bool(url and url.startswith("https:"))
        self.attempts_by_name = Allowance(10, 900)
        self.attempts_by_address = Allowance(100, 900)
        self.hashing = asyncio.Semaphore(2)  # Each hash takes 64 MB.
        self.work = Allowance(limits.hourly_work, 3600)
        self.jobs = Jobs(shelf, limits, self.work)
        self.viewers = Viewers(shelf, limits, self.work)
        self._waiting = Counter[int]()

    @contextlib.contextmanager
    def working_for(self, user: Row) -> Iterator[None]:
        """Round a request that gives work to the workers."""
        require_allowance(self.work, user["id"], "you have used your share of the server's time")
        if self._waiting[user["id"]] >= MOST_WAITING_REQUESTS:
            raise HTTPException(429, "too many of your requests are waiting", {"Retry-After": "1"})
        self._waiting[user["id"]] += 1
        try:
            yield
        finally:
            self._waiting[user["id"]] -= 1


def require_allowance(allowance: Allowance, key: object, complaint: str) -> None:
    if wait := allowance.wait(key):
        text = f"{complaint}; try again in {-(-wait // 60)} min"
        raise HTTPException(429, text, {"Retry-After": str(wait)})


def unauthorized(text: str = "log in, or send a token") -> HTTPException:
    return HTTPException(401, text, {"WWW-Authenticate": "Bearer"})


def digest_of(secret: str) -> str:
    """What is stored of a session or a token. They are random, so a quick hash is enough."""
    return hashlib.sha256(secret.encode()).hexdigest()


def csrf_token_of(session: str) -> str:
    return hmac.new(session.encode(), b"csrf", "sha256").hexdigest()


async def _server(request: Request) -> Any:
    return request.app.state.server


TheServer = Annotated[Server, Depends(_server)]
Id = Annotated[int, Path(ge=1, lt=2**63)]
_Bearer = Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]


async def _anyone(request: Request, server: TheServer, bearer: _Bearer) -> Row | None:
    """A user who came with a cookie has its `csrf_token`."""
    find = "SELECT users.* FROM {} JOIN users ON users.id = user WHERE enabled AND digest = ?"
    if bearer:
        if user := server.shelf.one(find.format("tokens"), digest_of(bearer.credentials)):
            return user
        raise unauthorized("the token is not valid")
    session = request.cookies.get(COOKIE, "")
    user = server.shelf.one(find.format("sessions") + " AND expires > ?", digest_of(session), now())
    if user is None:
        return None
    token, sent = csrf_token_of(session), request.headers.get("x-csrf-token", "")
    if request.method not in SAFE_METHODS and not hmac.compare_digest(
        sent.encode(), token.encode()
    ):
        raise HTTPException(403, "the X-CSRF-Token header is missing or stale; reload the page")
    return {**user, "csrf_token": token}


Anyone = Annotated[Row | None, Depends(_anyone)]


async def _member(user: Anyone) -> Row:
    if user is None:
        raise unauthorized()
    return user


Member = Annotated[Row, Depends(_member)]


async def _administrator(user: Member) -> Row:
    if not user["admin"]:
        raise HTTPException(403, "this is for an administrator")
    return user


Administrator = Annotated[Row, Depends(_administrator)]


async def visible_city(city_id: Id, user: Anyone, server: TheServer) -> Row:
    """One that may not be seen gets the same answer as one that does not exist."""
    query = f"SELECT * FROM cities WHERE {CITY_IS_VISIBLE} AND id = ?2"
    if city := server.shelf.one(query, user and user["id"], city_id):
        return city
    raise HTTPException(404, "there is no such city") if user else unauthorized()


VisibleCity = Annotated[Row, Depends(visible_city)]


async def _own_city(user: Member, city: VisibleCity) -> Row:
    if city["owner"] != user["id"]:
        raise HTTPException(403, "this is for the city's owner")
    return city


OwnCity = Annotated[Row, Depends(_own_city)]
