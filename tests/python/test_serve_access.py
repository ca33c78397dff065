"""Who gets in: every route as each kind of user, and the guards of sessions."""

import json
import re
import sqlite3
import types
from concurrent.futures import ThreadPoolExecutor

import pytest
from shelf_server import PASSWORD, Server


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("access") / "shelf") as running:
        yield running


@pytest.fixture(scope="module")
def admin(server):
    return server.administrator("admin")


@pytest.fixture(scope="module")
def lab(server, admin, root):
    """An owner with one of everything."""
    owner, other, friend = map(server.member, ["owner", "other", "friend"])
    made = owner.upload("Crossroads", {"a.cit": (root / "data/crossroads.cit").read_bytes()})
    city = f"/cities/{made['city']}"
    owner.do(f"{city}/queries", {"count": 1})
    submitted = owner.do(f"{city}/submissions", **BODIES["POST {city}/submissions"])
    ids = {
        "city_id": made["city"],
        "job_id": owner.do(f"{city}/exports", {"format": "geojson"})["id"],
        "submission_id": submitted["result"]["submission"],
        "token_id": owner.ok("POST", "/users/owner/tokens", {"name": "old"})["id"],
        "name": "owner",
    }
    return types.SimpleNamespace(owner=owner, other=other, friend=friend, city=city, ids=ids)


END = {"east": 0, "north": 0, "height": 100}
BODIES = {
    "POST /session": {"json": {"name": "other", "password": PASSWORD}},
    "PATCH /settings": {"json": {"sign_up": True}},
    "POST /users": {"json": {"name": "other", "password": PASSWORD}},
    "PATCH /users/{name}": {"json": {"full_name": "Olive"}},
    "PUT /users/{name}/password": {"json": {"current_password": PASSWORD, "password": PASSWORD}},
    "POST /users/{name}/tokens": {"json": {"name": "new"}},
    "POST /cities": {"json": {"name": "New"}},
    "POST /cities/uploads": {"data": {"name": "New"}, "files": {"files": ("a.cit", b"")}},
    "PATCH {city}": {"json": {"name": "Renamed"}},
    "GET {city}/map.png": {"params": {"width": 200}},
    "GET {city}/map.svg": {"params": {"width": 200}},
    "GET {city}/frame.jpg": {"params": {"width": 16, "height": 16}},
    "POST {city}/plans": {"json": {"start": END, "goal": {**END, "east": 9}}},
    "POST {city}/exports": {"json": {"format": "geojson"}},
    "POST {city}/strokes": {"json": {"layer": "walls", "points": [[0, 0]]}},
    "POST {city}/queries": {"json": {}},
    "POST {city}/submissions": {"data": {"planner": "none"}, "files": {"paths": b"[null]"}},
}

# Who may use each route, and what they then get. A 409 is from past the guard: the name is taken,
# or the city has queries. Those that destroy are last, in an order in which each still can.
ROUTES = {
    "GET /session": ("anyone", 200),
    "GET /settings": ("anyone", 200),
    "GET /cities": ("anyone", 200),
    "POST /users": ("anyone", 409),
    "PATCH /settings": ("admin", 200),
    "GET /users": ("admin", 200),
    "GET /users/{name}": ("self or admin", 200),
    "PATCH /users/{name}": ("self or admin", 200),
    "GET /users/{name}/tokens": ("self", 200),
    "POST /users/{name}/tokens": ("self", 201),
    "POST /cities": ("member", 202),
    "POST /cities/uploads": ("member", 202),
    "GET /jobs": ("member", 200),
    "GET /jobs/{job_id}": ("job", 200),
    "GET /jobs/{job_id}/file": ("job", 200),
    "GET {city}": ("viewer", 200),
    "GET {city}/city.zip": ("viewer", 200),
    "GET {city}/thumbnail.jpg": ("viewer", 200),
    "GET {city}/overview.jpg": ("viewer", 200),
    "GET {city}/queries": ("viewer", 200),
    "GET {city}/queries.csv": ("viewer", 200),
    "GET {city}/submissions": ("viewer", 200),
    "GET {city}/submissions/{submission_id}": ("viewer", 200),
    "GET {city}/map.png": ("viewing member", 200),
    "GET {city}/map.svg": ("viewing member", 200),
    "GET {city}/frame.jpg": ("viewing member", 200),
    "POST {city}/plans": ("viewing member", 200),
    "POST {city}/exports": ("viewing member", 202),
    "POST {city}/submissions": ("viewing member", 202),
    "PATCH {city}": ("owner", 200),
    "POST {city}/strokes": ("owner", 409),
    "POST {city}/queries": ("owner", 409),
    "DELETE /jobs/{job_id}": ("job", 204),
    "DELETE {city}/submissions/{submission_id}": ("owner", 204),
    "DELETE {city}/queries": ("owner", 204),
    "DELETE {city}": ("owner", 204),
    "DELETE /users/{name}/tokens/{token_id}": ("self", 204),
    "PUT /users/{name}/password": ("self", 200),
    "DELETE /session": ("member", 204),
    "POST /session": ("anyone", 200),
}
BUT_SESSIONS = list(ROUTES)[:-2]


def spelled(route):
    return route.replace("{city}", "/cities/{city_id}")


def call(client, route, lab):
    method, path = spelled(route).format(**lab.ids).split()
    response = client.request(method, path, **BODIES.get(route, {}))
    if response.status_code == 202:
        client.ok("DELETE", f"/jobs/{response.json()['id']}")
    return response.status_code


def expected(route, who, visibility):
    """For anyone but the owner."""
    rule, success = ROUTES[route]
    sees = visibility == "public" or (visibility, who) == ("shared", "friend")
    if rule == "anyone" or rule == "viewer" and sees:
        return success
    if who == "stranger":
        return 401
    return {
        "member": success,
        "admin": success if who == "admin" else 403,
        "self or admin": success if who == "admin" else 403,
        "self": 403,
        "job": 404,
        "viewer": 404,
        "viewing member": success if sees else 404,
        "owner": 403 if sees else 404,
    }[rule]


def test_the_table_has_every_route(server):
    described = server.stranger().ok("GET", "/openapi.json")["paths"]
    routes = {f"{verb.upper()} {path[7:]}" for path, verbs in described.items() for verb in verbs}
    assert routes == set(map(spelled, ROUTES))


@pytest.mark.parametrize("visibility", ["private", "shared", "public"])
@pytest.mark.parametrize("who", ["stranger", "other", "friend", "admin"])
def test_every_route_as_someone_else(server, admin, lab, who, visibility):
    lab.owner.ok("PATCH", lab.city, {"visibility": visibility, "shared_with": ["friend"]})
    client = {"stranger": server.stranger(), "admin": admin, **vars(lab)}[who]
    routes = [route for route in BUT_SESSIONS if visibility == "private" or "{city}" in route]
    got = {route: call(client, route, lab) for route in routes}
    assert got == {route: expected(route, who, visibility) for route in routes}
    listed = client.ok("GET", "/cities")
    assert listed["total"] == (got["GET {city}"] == 200)
    assert all(city["shared_with"] is None for city in listed["items"])


def test_a_hidden_city_answers_as_a_missing_one_does(server, lab):
    lab.owner.ok("PATCH", lab.city, {"visibility": "private"})
    for client in server.stranger(), lab.other:
        assert client.get(lab.city).text == client.get("/cities/999").text


def test_an_export_is_withheld_once_its_city_is(lab):
    lab.owner.ok("PATCH", lab.city, {"visibility": "public"})
    job = lab.other.do(f"{lab.city}/exports", {"format": "geojson"})
    assert lab.other.get(f"/jobs/{job['id']}/file").status_code == 200
    lab.owner.ok("PATCH", lab.city, {"visibility": "private"})
    assert lab.other.get(f"/jobs/{job['id']}/file").status_code == 404
    assert lab.other.ok("GET", f"/jobs/{job['id']}")["city_name"] == ""


def test_no_change_without_the_csrf_token(server, lab):
    for token in "", lab.other.headers["X-CSRF-Token"]:
        forger = server.stranger(cookies=lab.owner.cookies, headers={"X-CSRF-Token": token})
        changes = [route for route in list(ROUTES)[:-1] if not route.startswith("GET")]
        assert {call(forger, route, lab) for route in changes} == {403}


@pytest.mark.parametrize(
    ("header", "value", "status"),
    [
        ("Origin", "http://elsewhere.invalid", 403),
        ("Origin", "null", 403),
        ("Sec-Fetch-Site", "same-site", 403),
        ("Host", "elsewhere.invalid", 421),
    ],
)
def test_no_route_answers_another_site(server, lab, header, value, status):
    forger = server.stranger(
        cookies=lab.owner.cookies, headers={**lab.owner.headers, header: value}
    )
    assert {call(forger, route, lab) for route in ROUTES} == {status}


def test_every_route_as_the_owner_once_disabled(server, admin, lab):
    lab.owner.ok("PATCH", lab.city, {"visibility": "private"})
    script = server.script_of(lab.owner)
    assert script.get(lab.city).status_code == 200
    unfinished = lab.owner.ok("POST", "/cities", {"name": "Big", "options": {"size": [9000, 9000]}})
    admin.ok("PATCH", "/users/owner", {"enabled": False})

    routes = list(ROUTES)[:-1]
    got = {route: call(lab.owner, route, lab) for route in routes}
    assert got == {route: expected(route, "stranger", "private") for route in routes}
    assert {call(script, route, lab) for route in routes} == {401}
    assert lab.owner.ok("GET", "/cities")["total"] == 0
    assert script.post("/session", json={"name": "owner", "password": PASSWORD}).status_code == 403

    admin.ok("PATCH", "/users/owner", {"enabled": True})
    assert (script.get(lab.city).status_code, lab.owner.get(lab.city).status_code) == (200, 401)
    assert lab.owner.log_in("owner").get(f"/jobs/{unfinished['id']}").status_code == 404


def test_every_route_as_the_owner(lab):
    for route, (rule, success) in ROUTES.items():
        lab.owner.headers["X-CSRF-Token"] = lab.owner.ok("GET", "/session")["csrf_token"] or ""
        assert call(lab.owner, route, lab) == (403 if rule == "admin" else success), route


def test_nobody_raises_their_own_rank(server, admin):
    member = server.member("climber")
    assert member.patch("/users/climber", json={"admin": True}).status_code == 422
    assert member.patch("/users/climber", json={"enabled": True}).status_code == 403
    assert admin.patch("/users/admin", json={"enabled": False}).status_code == 403
    new = {"name": "ADMIN", "password": PASSWORD}
    assert member.post("/users", json=new).status_code == 409
    assert member.post("/users", json={**new, "name": "x", "admin": True}).status_code == 422
    script = server.script_of(member)
    assert script.post("/users/climber/tokens", json={"name": "more"}).status_code == 403
    (token,) = member.ok("GET", "/users/climber/tokens")["items"]
    assert admin.delete(f"/users/admin/tokens/{token['id']}").status_code == 404
    member.ok("DELETE", f"/users/climber/tokens/{token['id']}")
    assert script.get("/jobs").status_code == 401


def test_the_administrator_searches_users_and_closes_sign_up(server, admin):
    admin.ok("PATCH", "/settings", {"sign_up": False})
    new = {"name": "zoe", "password": PASSWORD, "full_name": "Zoë Straße", "email": "z@lab.example"}
    assert server.stranger().post("/users", json=new).status_code == 403
    admin.ok("POST", "/users", new)
    admin.ok("PATCH", "/settings", {"sign_up": True})
    for words, total in ("ZOË strasse", 1), ("@lab", 1), ("zoë nobody", 0), ("%", 0):
        assert admin.ok("GET", "/users", params={"q": words})["total"] == total


def test_a_session_is_renewed_at_log_in_and_ends_at_log_out(server):
    member = server.member("sam")
    first = server.stranger(cookies=dict(member.cookies))
    response = member.post("/session", json={"name": "sam", "password": PASSWORD})
    assert {"httponly", "samesite=strict"} < set(response.headers["set-cookie"].lower().split("; "))
    second = server.stranger(cookies=dict(member.cookies))
    assert (first.get("/jobs").status_code, second.get("/jobs").status_code) == (401, 200)
    member.delete("/session", headers={"X-CSRF-Token": response.json()["csrf_token"]})
    assert second.get("/jobs").status_code == 401 and not member.cookies

    member.log_in("sam")
    with sqlite3.connect(server.folder / "shelf.sqlite") as database:
        database.execute(
            "UPDATE sessions SET expires = '2001-01-01T00:00:00.000Z' "
            "WHERE user = (SELECT id FROM users WHERE name = 'sam')"
        )
    assert member.get("/jobs").status_code == 401


def test_a_new_password_ends_other_sessions_and_tokens(server):
    here = server.member("pat")
    there, script = server.stranger().log_in("pat"), server.script_of(here)
    change = {"current_password": "a wrong password", "password": "something else entirely"}
    assert here.put("/users/pat/password", json=change).status_code == 403
    here.ok("PUT", "/users/pat/password", {**change, "current_password": PASSWORD})
    assert [client.get("/jobs").status_code for client in (here, there, script)] == [200, 401, 401]
    assert there.post("/session", json={"name": "pat", "password": PASSWORD}).status_code == 401

    assert server.command("--reset-password", "pat").returncode == 0
    assert here.get("/jobs").status_code == 401
    assert not there.log_in("pat").ok("GET", "/users/pat")["admin"]


def test_the_database_holds_no_secret(server):
    member = server.member("kim")
    token = server.script_of(member).headers["Authorization"].split()[1]
    with sqlite3.connect(server.folder / "shelf.sqlite") as database:
        dump = "\n".join(database.iterdump())
    assert re.search(r"'kim','','','\$argon2id\$", dump)
    assert not any(secret in dump for secret in (PASSWORD, token, *member.cookies.values()))
    assert (server.folder / "shelf.sqlite").stat().st_mode & 0o077 == 0
    refusal = member.post("/users", json={"name": "lee", "password": "hunter2"})
    assert refusal.status_code == 422 and "hunter2" not in refusal.text
    assert "argon2" not in json.dumps(member.ok("GET", "/session"))


def test_a_burst_of_wrong_passwords_gets_ten_tries(server):
    member, stranger = server.member("max"), server.stranger()

    def attempt(password):
        return stranger.post("/session", json={"name": "MAX", "password": password})

    with ThreadPoolExecutor(14) as pool:
        statuses = [response.status_code for response in pool.map(attempt, "abcdefghijklmn")]
    assert sorted(statuses) == [401] * 10 + [429] * 4
    assert 800 < int(attempt(PASSWORD).headers["Retry-After"]) <= 900
    assert member.get("/jobs").status_code == 200
