"""The server as a process: its limits, its deaths, and its database over releases."""

import contextlib
import io
import json
import os
import shutil
import signal
import socket
import sqlite3
import sys
from pathlib import Path

import pytest
from shelf_server import PASSWORD, Server, eventually

import spokecity as sc
from spokecity.serve.__main__ import main
from spokecity.serve._limits import Allowance
from spokecity.serve._shelf import MIGRATIONS, Shelf

TINY = b'<city size-east="200" size-north="200"/>'
HUGE = {"name": "Huge", "options": {"size": [20000, 20000], "detail": "full", "terrain": "flat"}}


def has_ended(process):
    with contextlib.suppress(OSError):
        return b") Z" in Path(f"/proc/{process}/stat").read_bytes()
    return True


def folders(server):
    return len(list((server.folder / "shelf-data").iterdir()))


def test_a_kill_loses_nothing_that_was_acknowledged(tmp_path):
    with Server(tmp_path / "shelf") as server:
        ada = server.member("ada")
        first = ada.upload("First", {"a.cit": TINY})["city"]
        options = {"size": [1500, 1500]}
        running = ada.ok("POST", "/cities", {"name": "Running", "options": options})
        queued = ada.ok(
            "POST", "/cities/uploads", data={"name": "Queued"}, files={"files": ("a.cit", TINY)}
        )
        ada.ok("PATCH", f"/cities/{first}", {"name": "Renamed"})
        ada.wait(running, until=lambda job: job["progress"] > 0)
        (worker,) = server.workers()
        server.process.kill()
        server.process.wait()
        eventually(lambda: has_ended(worker))

    with Server(tmp_path / "shelf") as server:
        ada = server.stranger(cookies=ada.cookies, headers=ada.headers)
        assert [ada.wait(job)["state"] for job in (running, queued)] == ["done", "done"]
        cities = ada.ok("GET", "/cities", params={"sort": "created", "order": "asc"})["items"]
        assert [city["name"] for city in cities] == ["Renamed", "Running", "Queued"]
        assert cities[1]["info"]["buildings"] == len(sc.generate(**options).buildings)
        assert all(ada.get(f"/cities/{city['id']}/city.zip").is_success for city in cities)

        (server.folder / "shelf-data/unknown to the database").mkdir()
        ada.ok("DELETE", f"/cities/{first}")
        eventually(lambda: folders(server) == 3)
        assert (server.folder / "shelf-data/unknown to the database").exists()
        second = server.command("--port", "0")
        assert second.returncode == 2 and "another server is using" in second.stderr


def test_limits_on_size_memory_and_jobs(tmp_path):
    flags = ["--upload-size", "1", "--storage", "1", "--job-memory", "350"]
    with Server(tmp_path / "shelf", *flags) as server:
        ada = server.member("ada")
        large = {"data": {"name": "x"}, "files": {"files": ("a.cit", b" " * (1 << 20))}}
        assert ada.post("/cities/uploads", **large).status_code == 413
        assert server.stranger().post("/cities/uploads", **large).status_code == 401
        unannounced = iter([b" " * 60_000] * 2)
        assert server.stranger().post("/session", content=unannounced).status_code == 413

        job = ada.ok("POST", "/cities", HUGE)
        os.kill(eventually(server.workers)[0], signal.SIGSEGV)
        assert "worker stopped" in ada.wait(job)["error"]
        wide = b'<city size-east="200000" size-north="200000"/>'
        city = ada.upload("Wide", {"a.cit": wide})["city"]
        refusal = ada.get(
            f"/cities/{city}/map.png", params={"width": 4000, "window": "0,0,100,800"}
        )
        assert refusal.status_code == 422 and "350 MB" in refusal.json()["detail"]
        ada.ok("DELETE", f"/cities/{city}")
        too_much = ada.attempt("/cities", {"name": "Large", "options": {"size": [900, 900]}})
        assert "more than 1 MB" in too_much["error"] and ada.ok("GET", "/cities")["total"] == 0

        viewers = server.workers()
        jobs = [ada.ok("POST", "/cities", HUGE) for _ in range(5)]
        assert ada.post("/cities", json=HUGE).status_code == 429
        assert [ada.ok("GET", f"/jobs/{job['id']}")["state"] for job in jobs[1:]] == ["queued"] * 4
        for job in reversed(jobs):
            ada.ok("DELETE", f"/jobs/{job['id']}")
        eventually(lambda: server.workers() == viewers and folders(server) == 0)


def test_limits_on_time_behind_a_tls_proxy(tmp_path):
    flags = ["--job-time", "1", "--hourly-work", "1", "--url", "https://Cities.invalid:443/"]
    with Server(tmp_path / "shelf", *flags) as server:
        proxied = {"Host": "cities.invalid", "Origin": "https://cities.invalid"}
        ada, bob = server.stranger(headers=proxied), server.stranger(headers=proxied)
        for client, name in (ada, "ada"), (bob, "bob"):
            account = {"name": name, "password": PASSWORD}
            client.ok("POST", "/users", account)
            response = client.post("/session", json=account)
            cookie, *attributes = response.headers["set-cookie"].split("; ")
            assert "Secure" in attributes
            client.headers.update({"Cookie": cookie, "X-CSRF-Token": response.json()["csrf_token"]})
        assert ada.attempt("/cities", HUGE)["error"] == "it took more than the limit of 1 s"
        assert not server.workers()
        assert 3500 < int(ada.post("/cities", json=HUGE).headers["Retry-After"]) <= 3600
        assert bob.post("/cities", json=HUGE).status_code == 202


def test_an_allowance_returns_as_its_window_slides():
    time = 0
    allowance = Allowance(5, 60, lambda: time)
    for time in 0, 10, 20:  # noqa: B007
        assert allowance.wait("a") == 0
        allowance.spend("a", 2)
    assert (allowance.wait("a"), allowance.wait("b")) == (40, 0)
    time = 60
    assert allowance.wait("a") == 0
    allowance.spend("a", 4)
    assert allowance.wait("a") == 20
    allowance.refund("a")
    assert allowance.wait("a") == 0


@pytest.fixture
def stored(root, tmp_path):
    """The folder of the first release that had a server."""
    folder = tmp_path / "shelf"
    shutil.copytree(root / "tests/compatibility/shelf-1", folder)
    with contextlib.closing(sqlite3.connect(folder / "shelf.sqlite")) as database:
        database.executescript((folder / "shelf.sql").read_text())
    return folder


def test_a_released_shelf_opens_and_its_routes_answer(stored):
    with Server(stored) as server:
        described = server.stranger().ok("GET", "/openapi.json")["paths"]
        routes = {f"{verb.upper()} {path}" for path, verbs in described.items() for verb in verbs}
        assert routes >= set((stored / "routes.txt").read_text().splitlines())

        ada, bob = server.stranger().log_in("ada"), server.stranger().log_in("bob")
        assert ada.ok("GET", "/users/ada")["admin"] and not ada.ok("GET", "/users/cy")["enabled"]
        assert ada.ok("GET", "/settings") == {"sign_up": False}
        assert ada.ok("GET", "/cities/1")["shared_with"] == ["bob"]
        script = server.stranger(headers={"Authorization": "Bearer spokecity_sample"})
        assert script.ok("GET", "/session")["user"]["name"] == "bob"
        assert script.get("/cities/1/thumbnail.jpg").content.startswith(b"\xff\xd8")

        # The shelf was stopped with the same paths in its queue for a second time.
        (last, *_) = bob.ok("GET", "/jobs")["items"]
        assert bob.wait(last)["state"] == "done"
        then, now = bob.ok("GET", "/cities/1/submissions")["items"]
        assert (then["rank"], now["rank"], then["solved"], now["solved"]) == (1, 1, 1, 1)
        assert now["mean_ratio"] == pytest.approx(then["mean_ratio"])
        (folder,) = (stored / "shelf-data").glob("*/city")
        assert (
            len(sc.load(folder / "city.cit").buildings)
            == ada.ok("GET", "/cities/1")["info"]["buildings"]
        )


def layout(shelf):
    return [
        " ".join(row["sql"].split())
        for row in shelf.all("SELECT sql FROM sqlite_schema WHERE sql NOTNULL ORDER BY name")
    ]


def test_a_migrated_database_has_a_new_ones_layout(stored, tmp_path):
    assert layout(Shelf(stored)) == layout(Shelf(tmp_path / "new"))


def test_migrations_apply_wholly_or_not_at_all(stored):
    add = "ALTER TABLE users ADD COLUMN room TEXT NOT NULL DEFAULT 'B12'"
    with pytest.raises(sqlite3.OperationalError):
        Shelf(stored, [*MIGRATIONS, add, "DROP TABLE missing"])
    assert "room" not in json.dumps(Shelf(stored).all("SELECT * FROM users"))
    assert Shelf(stored, [*MIGRATIONS, add]).value("SELECT room FROM users") == "B12"
    with pytest.raises(sc.Error, match="install a newer Spokecity"):
        Shelf(stored)


def test_another_programs_database_is_left_alone(tmp_path):
    with contextlib.closing(sqlite3.connect("shelf.sqlite")) as database:
        database.execute("CREATE TABLE books (title)")
    before = Path("shelf.sqlite").read_bytes()
    with pytest.raises(sc.Error, match="not a shelf"):
        Shelf(tmp_path)
    assert Path("shelf.sqlite").read_bytes() == before


def test_mistakes_on_the_command_line_get_one_line(capsys, monkeypatch):
    Path("file").touch()
    Path("damaged").mkdir()
    Path("damaged/shelf.sqlite").write_text("This is no database. " * 10)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for line, typed, complaint in [
            ("shelf --port 99999", "", "not a port"),
            (f"shelf --port {taken.getsockname()[1]}", "", "already in use"),
            ("shelf --url cities.invalid", "", "is not like"),
            ("shelf --workers 0", "", "whole number"),
            ("file --port 0", "", "not a folder"),
            ("damaged --port 0", "", "not a database"),
            ("shelf --admin ada", "short", "at least 10"),
            ("shelf --admin a/b", PASSWORD, "letters, digits"),
            ("shelf --reset-password ada", PASSWORD, "no user ada"),
        ]:
            monkeypatch.setattr("sys.stdin", io.StringIO(typed))
            assert main(line.split()) == 2
            (said,) = capsys.readouterr().err.splitlines()
            assert complaint in said
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    assert main(["shelf", "--port", "0"]) == 2
    assert "pip install 'spokecity[serve]'" in capsys.readouterr().err
