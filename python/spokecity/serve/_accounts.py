"""Routes for users, their sessions and tokens, and the server's settings."""

import asyncio
import secrets
from typing import Annotated, Any

import argon2
from fastapi import APIRouter, Depends, HTTPException, Request, Response
from pydantic import ValidationError

from .._core import Error
from . import _models as models
from ._access import (
    COOKIE,
    Administrator,
    Anyone,
    Id,
    Member,
    Server,
    TheServer,
    csrf_token_of,
    digest_of,
    require_allowance,
    unauthorized,
)
from ._limits import MOST_TOKENS
from ._listing import Paged, Search, matching
from ._shelf import Row, Shelf, now

router = APIRouter(tags=["Accounts"])

_SESSION_DAYS = 30
_hasher = argon2.PasswordHasher()


def _user_named(shelf: Shelf, name: str) -> Row | None:
    return shelf.one("SELECT * FROM users WHERE name = ?", name)


def _replace_password(shelf: Shelf, user: int, password_hash: str) -> None:
    """Whoever knew the old one may have made sessions and tokens."""
    shelf.update("users", user, password_hash=password_hash)
    shelf.run("DELETE FROM sessions WHERE user = ?", user)
    shelf.run("DELETE FROM tokens WHERE user = ?", user)


def set_account(shelf: Shelf, name: str, password: str, admin: bool) -> None:
    """For the command line. Only an administrator's account may be new."""
    try:
        models.NewUser(name=name, password=password)
    except ValidationError as error:
        raise Error(models.complaint_about(error.errors())) from None
    password_hash = _hasher.hash(password)
    with shelf.transaction():
        if user := _user_named(shelf, name):
            _replace_password(shelf, user["id"], password_hash)
            if admin:
                shelf.update("users", user["id"], admin=True, enabled=True)
        elif admin:
            shelf.insert("users", name=name, password_hash=password_hash, admin=True, created=now())
        else:
            raise Error(f"there is no user {name}")


async def _hash(server: Server, password: str) -> str:
    async with server.hashing:
        return await asyncio.to_thread(_hasher.hash, password)


def _count_attempt(server: Server, request: Request) -> str:
    address = request.client.host if request.client else ""
    require_allowance(server.attempts_by_address, address, "too many attempts from your address")
    server.attempts_by_address.spend(address)
    return address


async def _verified(server: Server, request: Request, name: str, password: str) -> Row | None:
    """The user as they are now, if this is their password.

    An attempt counts from its start, so that a burst of them gains nothing.
    """
    require_allowance(server.attempts_by_name, name.lower(), "too many wrong passwords")
    address = _count_attempt(server, request)
    server.attempts_by_name.spend(name.lower())
    before = _user_named(server.shelf, name)
    if before is None:
        await _hash(server, password)  # It takes as long as for a user who exists.
        return None
    try:
        async with server.hashing:
            await asyncio.to_thread(_hasher.verify, before["password_hash"], password)
    except argon2.exceptions.VerificationError:
        return None
    server.attempts_by_name.refund(name.lower())
    server.attempts_by_address.refund(address)
    user = _user_named(server.shelf, name)
    return user if user and user["password_hash"] == before["password_hash"] else None


def _set_cookie(server: Server, request: Request, response: Response, session: str) -> None:
    """Ends the session that the request came with. An empty one removes the cookie."""
    old = digest_of(request.cookies.get(COOKIE, ""))
    server.shelf.run("DELETE FROM sessions WHERE digest = ? OR expires < ?", old, now())
    response.set_cookie(
        COOKIE,
        session,
        max_age=_SESSION_DAYS * 86_400 if session else 0,
        httponly=True,
        samesite="strict",
        secure=server.behind_tls,
    )


def _new_session(server: Server, request: Request, response: Response, user: Row) -> Row:
    session = secrets.token_urlsafe(32)
    _set_cookie(server, request, response, session)
    expires = now(_SESSION_DAYS)
    server.shelf.insert("sessions", digest=digest_of(session), user=user["id"], expires=expires)
    return {"user": user, "csrf_token": csrf_token_of(session)}


@router.get("/session", response_model=models.Session)
async def get_session(user: Anyone) -> Any:
    """Who you are, if anyone."""
    return {"user": user, "csrf_token": user and user.get("csrf_token")}


@router.post("/session", response_model=models.Session)
async def log_in(
    given: models.LogIn, request: Request, response: Response, server: TheServer
) -> Any:
    """Sets a new session cookie."""
    user = await _verified(server, request, given.name, given.password)
    if user is None:
        raise unauthorized("the name or the password is wrong")
    if not user["enabled"]:
        raise HTTPException(403, "this account is disabled; ask an administrator")
    return _new_session(server, request, response, user)


@router.delete("/session", status_code=204)
async def log_out(_: Member, request: Request, response: Response, server: TheServer) -> None:
    """Ends the cookie's session."""
    _set_cookie(server, request, response, "")


@router.get("/settings", response_model=models.Settings)
async def get_settings(_: Anyone, server: TheServer) -> Any:
    """Whether sign-up is open."""
    return {"sign_up": server.shelf.value("SELECT value FROM settings WHERE name = 'sign_up'")}


@router.patch("/settings", response_model=models.Settings)
async def change_settings(given: models.Settings, _: Administrator, server: TheServer) -> Any:
    """For an administrator."""
    server.shelf.run("UPDATE settings SET value = ? WHERE name = 'sign_up'", given.sign_up)
    return given


@router.post("/users", status_code=201, response_model=models.User)
async def sign_up(given: models.NewUser, user: Anyone, request: Request, server: TheServer) -> Any:
    """For anyone while sign-up is open, and for an administrator at any time."""
    if not (user and user["admin"]):
        if not (await get_settings(user, server))["sign_up"]:
            raise HTTPException(403, "sign-up is closed; ask an administrator for an account")
        _count_attempt(server, request)
    password_hash = await _hash(server, given.password)
    if _user_named(server.shelf, given.name):
        raise HTTPException(409, f"the name {given.name} is taken")
    profile = given.model_dump(exclude={"password"})
    server.shelf.insert("users", **profile, password_hash=password_hash, created=now())
    return _user_named(server.shelf, given.name)


@router.get("/users", response_model=models.Page[models.User])
async def list_users(_: Administrator, server: TheServer, pager: Paged, q: Search = "") -> Any:
    """For an administrator. It searches names, full names and email addresses."""
    condition, words = matching(q, "name", "full_name", "email")
    return pager.of(server.shelf, f"SELECT * FROM users WHERE {condition}", "name", *words)


async def _account(name: str, user: Member, server: TheServer) -> Row:
    account = _user_named(server.shelf, name)
    if not user["admin"] and (account is None or account["id"] != user["id"]):
        raise HTTPException(403, "this is not your account")
    if account is None:
        raise HTTPException(404, "there is no such user")
    return account


_Account = Annotated[Row, Depends(_account)]


async def _own_account(account: _Account, user: Member) -> Row:
    if account["id"] != user["id"]:
        raise HTTPException(403, "this is not your account")
    return user


_OwnAccount = Annotated[Row, Depends(_own_account)]


@router.get("/users/{name}", response_model=models.User)
async def get_user(account: _Account) -> Any:
    """For that user, or an administrator."""
    return account


@router.patch("/users/{name}", response_model=models.User)
async def change_user(
    given: models.UserChange, account: _Account, user: Member, server: TheServer
) -> Any:
    """Disabling a user ends their sessions and jobs, and suspends their tokens."""
    if given.enabled is not None and account["id"] == user["id"]:
        raise HTTPException(403, "only another administrator can enable or disable you")
    with server.shelf.transaction():
        server.shelf.update("users", account["id"], **given.given())
        if given.enabled is False:
            server.shelf.run("DELETE FROM sessions WHERE user = ?", account["id"])
            server.shelf.run("DELETE FROM jobs WHERE user = ? AND finished IS NULL", account["id"])
    server.jobs.wake()
    return _user_named(server.shelf, account["name"])


@router.put("/users/{name}/password", response_model=models.Session)
async def change_password(
    given: models.PasswordChange,
    user: _OwnAccount,
    request: Request,
    response: Response,
    server: TheServer,
) -> Any:
    """Ends all your sessions, revokes your tokens, and sets a new cookie."""
    verified = await _verified(server, request, user["name"], given.current_password)
    password_hash = await _hash(server, given.password) if verified else ""
    if verified is None or verified != _user_named(server.shelf, user["name"]):
        raise HTTPException(403, "the current password is wrong")
    with server.shelf.transaction():
        _replace_password(server.shelf, user["id"], password_hash)
        return _new_session(server, request, response, user)


@router.get("/users/{name}/tokens", response_model=models.Page[models.Token])
async def list_tokens(user: _OwnAccount, server: TheServer, pager: Paged) -> Any:
    """Your own, without their secrets."""
    return pager.of(server.shelf, "SELECT * FROM tokens WHERE user = ?", "id", user["id"])


@router.post("/users/{name}/tokens", status_code=201, response_model=models.SecretToken)
async def make_token(given: models.NewToken, user: _OwnAccount, server: TheServer) -> Any:
    """For a script to send as Authorization: Bearer. It takes a session, not another token."""
    if "csrf_token" not in user:
        raise HTTPException(403, "a token cannot make another; log in")
    if server.shelf.value("SELECT count(*) FROM tokens WHERE user = ?", user["id"]) >= MOST_TOKENS:
        raise HTTPException(409, f"you have {MOST_TOKENS} tokens; revoke one")
    token = "spokecity_" + secrets.token_urlsafe(32)
    row = {"name": given.name, "created": now()}
    number = server.shelf.insert("tokens", **row, user=user["id"], digest=digest_of(token))
    return {**row, "id": number, "token": token}


@router.delete("/users/{name}/tokens/{token_id}", status_code=204)
async def revoke_token(token_id: Id, user: _OwnAccount, server: TheServer) -> None:
    """It stops working at once."""
    if not server.shelf.run("DELETE FROM tokens WHERE id = ? AND user = ?", token_id, user["id"]):
        raise HTTPException(404, "there is no such token")
