"""The whole story in Debian's Chromium. SPOKECITY_PICTURES names a folder for screenshots."""

import json
import os
import re
import shutil
import zipfile
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect, sync_playwright
from shelf_server import PASSWORD, Server

import spokecity as sc

MARKUP = "<img src=x onerror=alert(1)> & <b>co"

expect.set_options(timeout=60_000)


@pytest.fixture
def browser():
    flags = [
        "--disable-background-networking",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ]
    program = shutil.which("chromium")
    assert program, "install the packages of scripts/packages/test.txt"
    with sync_playwright() as playwright:
        # Chromium's sandbox cannot start as root; only then does this pass --no-sandbox.
        sandbox = os.geteuid() != 0
        yield playwright.chromium.launch(
            executable_path=program, args=flags, chromium_sandbox=sandbox
        )


class Visitor:
    def __init__(self, browser, url):
        self.page = page = browser.new_page(viewport={"width": 1200, "height": 760})
        page.set_default_timeout(60_000)
        self.faults = faults = []
        own = (f"{url}/", "blob:")
        page.on(
            "request", lambda request: request.url.startswith(own) or faults.append(request.url)
        )
        page.on("pageerror", lambda error: faults.append(error))

        def hear(said):
            if said.type in ("error", "warning") and "status of 4" not in said.text:
                faults.append(said.text)

        page.on("console", hear)
        page.on("dialog", lambda box: box.accept() if box.type == "confirm" else faults.append(box))
        page.goto(url)

    def click(self, name, role="button"):
        self.page.get_by_role(role, name=name, exact=True).first.click()

    def open(self, name, heading=None):
        self.click(name, "link")
        if heading:
            self.sees(heading, "h1")

    def sees(self, text, within="main"):
        expect(self.page.locator(within)).to_contain_text(text)

    def send(self, action, **values):
        form = self.page.locator(
            "form", has=self.page.get_by_role("button", name=action, exact=True)
        )
        for name, value in values.items():
            control = form.locator(f"[name={name}]")
            if isinstance(value, Path):
                control.set_input_files(value)
            elif control.evaluate("control => control.tagName") == "SELECT":
                control.select_option(value)
            else:
                control.fill(str(value))
        form.get_by_role("button", name=action, exact=True).click()

    def download(self, start):
        with self.page.expect_download() as download:
            start()
        download.value.save_as(download.value.suggested_filename)
        return Path(download.value.suggested_filename)

    def answered(self, pattern):
        return self.page.expect_response(
            lambda answer: answer.ok and bool(re.search(pattern, answer.url))
        )

    def drag(self, start, end):
        box = self.page.locator("canvas").bounding_box()
        middle = np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])
        self.page.mouse.move(*(middle + start).tolist())
        self.page.mouse.down()
        self.page.mouse.move(*(middle + end).tolist(), steps=3)
        self.page.mouse.up()

    def look(self, name):
        assert not self.page.locator("main b, main img[src=x]").count()
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        if folder := os.getenv("SPOKECITY_PICTURES"):
            self.page.wait_for_timeout(2500)
            self.page.screenshot(path=f"{folder}/{name}.png")


def sign_up(visitor, name):
    visitor.open("Log in", "Log in")
    visitor.open("Sign up", "Sign up")
    visitor.look("sign-up")
    visitor.send("Sign up", name=name, full_name=MARKUP, password=PASSWORD)
    visitor.sees(name, "nav")


def make_and_brush(ada):
    ada.open("New city", "New city")
    ada.click("Voronoi", "radio")
    ada.look("new")
    ada.send("Generate", name="Oakhurst", block_size=5)
    ada.sees("Block size is 5")
    ada.send("Generate", seed=3, east=700, north=600, block_size=80, terrain="flat")
    ada.sees("Generate: Oakhurst", "#tray")
    ada.sees("Oakhurst", "h1")
    ada.sees("700 × 600 m")
    ada.look("map")

    ada.click("Brush", "radio")
    with ada.answered("district_fill=elevation"):
        ada.page.get_by_label("Paint").select_option("elevation")
    ada.click("Take away", "radio")
    ada.page.get_by_label("Strength").fill("1")
    ada.page.get_by_label("Radius").fill("50")
    with ada.answered(r"overview.jpg\?revision=2"):
        ada.drag((-10, 0), (10, 0))
    ada.look("brush")
    ada.page.get_by_label("Colour by").select_option("type")


def download_everything(ada):
    ada.open("Download")
    ada.sees("Download map")
    ada.look("download")
    zipfile.ZipFile(ada.download(lambda: ada.open("Download city"))).extractall()
    assert "<svg" in ada.download(lambda: ada.send("Download map", format="svg")).read_text()
    exported = ada.download(lambda: ada.send("Export", format="geojson"))
    assert exported.name == "oakhurst.geojson" and json.loads(exported.read_text())["features"]
    city = sc.load("city.cit")
    assert city.surface_height((0, 0)) == city.ground_height((0, 0))  # It was flooded.
    return city


def plan_and_orbit(ada, city):
    ada.open("Map")
    ada.click("Plan", "radio")
    with ada.answered("map.png") as zoomed:
        ada.click("Zoom out")
    ada.sees("Click the start")
    ada.page.get_by_label("Ends above the ground").fill("35")
    ada.page.get_by_label("Ends above the ground").blur()
    ends = np.array([(-190, 160), (190, -160)])
    for end in ends:
        ada.drag(end, end)
    ada.sees("Least clearance")
    ada.look("plan")
    points = np.loadtxt(ada.download(lambda: ada.click("Download path")), delimiter=",", skiprows=1)
    assert city.check(points, ceiling=40).safe
    box = ada.page.locator("canvas").bounding_box()
    scale = 1.6 * 1.04 * max(700 / box["width"], 600 / box["height"])
    assert points[[0, -1], :2] == pytest.approx(ends * (scale, -scale), abs=3)
    assert "bare=true" in zoomed.value.url

    with ada.answered("frame.jpg"):
        ada.open("3D")
    with ada.answered("heading=55"):
        ada.drag((0, 0), (100, 0))
    ada.look("3d")
    ada.click("Depth", "radio")
    ada.sees("m or more")
    ada.look("depth")
    ada.click("Labels", "radio")
    ada.sees("building", ".legend")
    ada.look("labels")


def rank(ada, bob, city):
    ada.open("Ranking")
    ada.sees("Draw queries")
    ada.look("no-queries")
    ada.send("Draw queries", count=2)
    ada.sees("No paths yet")
    ada.open("Settings")
    ada.send("Save", name=MARKUP, description=MARKUP)
    ada.sees(MARKUP, "h1")
    ada.send("Share", visibility="shared", shared_with="bob")
    ada.sees("shared", ".lead")
    ada.look("settings")

    bob.click("Shared with me", "radio")
    bob.page.locator(".tile", has_text=MARKUP).click()
    bob.sees(MARKUP, ".description")
    assert not bob.page.get_by_role("link", name="Settings").count()
    bob.open("Ranking")
    first, second = json.loads(bob.download(lambda: bob.open("JSON")).read_text())["queries"]
    planned = city.plan(first["start"], first["goal"], ceiling=30)
    paths = [planned.points.tolist(), [second["start"], second["goal"]]]
    Path("paths.json").write_text(json.dumps(paths))
    bob.send("Check and rank", planner=MARKUP, paths=Path("paths.json"))
    bob.sees(f"1 of 2{planned.length / first['reference_length']:.4f}")
    bob.click("Paths")
    bob.sees("invalid")
    bob.look("ranking")


def test_the_whole_story(browser, tmp_path, root):
    with Server(tmp_path / "shelf") as server:
        assert server.command("--admin", "ada").returncode == 0
        ada, bob = Visitor(browser, server.url), Visitor(browser, server.url)
        bob.sees("No city is public")
        sign_up(bob, "bob")
        ada.open("Log in", "Log in")
        ada.send("Log in", name="ada", password="not the password")
        ada.sees("The name or the password is wrong")
        ada.look("log-in")
        ada.send("Log in", password=PASSWORD)

        make_and_brush(ada)
        city = download_everything(ada)
        plan_and_orbit(ada, city)
        rank(ada, bob, city)

        bob.open("Cities", "Cities")
        bob.open("New city", "New city")
        bob.send("Upload", name="Crossroads", files=root / "data/crossroads.cit")
        bob.sees("Crossroads", "h1")
        bob.open("Cities", "Cities")
        bob.page.get_by_label("Sort by").select_option("Oldest")
        expect(bob.page.locator(".tile h2")).to_have_text([MARKUP, "Crossroads"])
        bob.look("shelf")
        bob.page.get_by_role("searchbox").fill("cross")
        expect(bob.page.locator(".tile h2")).to_have_text(["Crossroads"])

        bob.open("bob", "bob")
        bob.send("Save", email="bob@lab.example")
        bob.sees("Saved")
        bob.send("Make a token", name="cluster")
        token = bob.page.locator(".secret code").inner_text()
        bob.look("profile")
        script = server.stranger(headers={"Authorization": f"Bearer {token}"})
        assert script.ok("GET", "/session")["user"]["email"] == "bob@lab.example"
        bob.open("API", "REST interface")
        bob.sees("/cities/{city_id}/plans")
        bob.look("api")

        ada.open("Jobs", "Jobs")
        ada.look("jobs")
        ada.open("Users", "Users")
        ada.sees(MARKUP)
        ada.click("Disable")
        ada.sees("disabled", "table")
        with ada.answered("/settings"):
            ada.page.get_by_role("checkbox").uncheck()
        ada.look("users")
        bob.open("Jobs", "Log in")
        bob.sees("Sign-up is closed")

        ada.open("Cities", "Cities")
        ada.page.locator(".tile").click()
        ada.open("Settings")
        ada.click("Delete city")
        ada.sees("0 cities")
        ada.click("Log out")
        ada.sees("Log in", "nav")
        assert ada.faults == bob.faults == []
