"""The server's answers are the package's."""

import io
import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from shelf_server import Server

import spokecity as sc

TOWN = {"seed": 7, "size": [400, 300], "terrain": "flat"}
RULES = {"clearance": 4, "ceiling": 30}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("cities") / "shelf") as running:
        yield running


@pytest.fixture(scope="module")
def ada(server):
    return server.member("ada", full_name="Ada Byron")


@pytest.fixture(scope="module")
def path(ada):
    return ada.generate("Old Town", **TOWN)


def unpacked(response, folder):
    zipfile.ZipFile(io.BytesIO(response.content)).extractall(folder)
    return Path(folder)


@pytest.fixture(scope="module")
def city(ada, path, tmp_path_factory):
    folder = unpacked(ada.get(f"{path}/city.zip"), tmp_path_factory.mktemp("downloaded"))
    return sc.load(folder / "city.cit")


def test_a_generated_city_has_the_packages_bytes(ada, path):
    sc.generate(**TOWN).save("city.cit")
    response = ada.get(f"{path}/city.zip")
    assert 'filename="old-town.zip"' in response.headers["content-disposition"]
    for file in unpacked(response, "served").iterdir():
        assert file.read_bytes() == Path(file.name).read_bytes()
    assert ada.ok("GET", path)["info"]["buildings"] == len(sc.load("city.cit").buildings)
    kept = {"If-None-Match": response.headers["etag"]}
    assert ada.get(f"{path}/city.zip", headers=kept).status_code == 304


@pytest.mark.parametrize("keyword", ["terrain", "textures", "imagery", "crs"])
def test_no_option_names_a_file(ada, keyword, tmp_path):
    given = {"name": "x", "options": {keyword: str(tmp_path / "mine.tif")}}
    refusal = ada.post("/cities", json=given)
    assert refusal.status_code == 422 and keyword in refusal.json()["detail"]


@pytest.mark.parametrize(
    "body",
    [
        b"{",
        b"[]",
        b'{"name": " "}',
        b'{"name": "a\\u0000"}',
        b'{"name": "\\ud800"}',
        b'{"\\ud800": 1}',
    ]
    + [b'{"name": "a", "options": {"max_height": NaN}}'],
)
def test_a_bad_request_gets_one_line(ada, body):
    refusal = ada.post("/cities", content=body, headers={"Content-Type": "application/json"})
    assert refusal.status_code == 422 and "\n" not in refusal.json()["detail"]


def test_maps_plans_and_exports_are_the_packages(ada, path, city):
    drawn = ada.get(f"{path}/map.png", params={"width": 300, "window": "-50,-50,100,50"})
    assert drawn.content == city.map(width=300, window=(-50, -50, 100, 50)).data
    assert ada.get(f"{path}/map.svg").content == city.map("map.svg").data
    refusal = ada.get(f"{path}/map.png", params={"window": "1,2"})
    assert refusal.status_code == 422 and "`window`" in refusal.json()["detail"]

    start = {"east": -190, "north": -140, "height": 25}
    goal = {"east": 190, "north": 140, "height": 25}
    plan = ada.ok("POST", f"{path}/plans", {"start": start, "goal": goal, "rules": RULES})
    ours = city.plan(city.above(**start), city.above(**goal), **RULES)
    assert len(ours.points) > 2 and plan["points"] == ours.points.tolist()

    job = ada.do(f"{path}/exports", {"format": "voxel", "resolution": 10})
    city.export("city.3dmap", resolution=10)
    served = unpacked(ada.get(f"/jobs/{job['id']}/file"), "served")
    assert (served / "city.3dmap").read_bytes() == Path("city.3dmap").read_bytes()


def test_every_export_format_is_served(ada):
    program = Path(sys.executable).with_name("spokecity")
    described = subprocess.check_output([program, "export", "--help"], text=True)
    formats = re.search(r"--format (\S+)", described)[1].split("|")
    town = ada.generate("Hamlet", size=[200, 200], terrain="flat")
    assert "usd" in formats
    for name in formats:
        job = ada.do(f"{town}/exports", {"format": name})
        assert len(ada.get(f"/jobs/{job['id']}/file").content) > 100
        assert f"{name}:" in (Path(sc.__file__).parent / "serve/pages/city.js").read_text()
    ada.ok("DELETE", town)


def test_a_frame_shows_what_its_camera_points_at(ada, path, city):
    tower = max(city.buildings, key=lambda building: building.height)
    east, north = tower.footprint.mean(axis=0)
    view = {"east": east, "north": north, "distance": 300, "pitch": -90, "width": 65, "height": 49}
    response = ada.get(f"{path}/frame.jpg", params={**view, "channel": "labels"})
    facts = json.loads(response.headers["Spokecity-Frame"])
    assert np.array(facts["world_from_camera"])[:3, 3] == pytest.approx([east, north, 300])
    middle = Image.open(io.BytesIO(response.content)).getpixel((32, 24))
    assert middle == pytest.approx(tuple(bytes.fromhex(facts["classes"]["building"][1:])), abs=25)
    response = ada.get(f"{path}/frame.jpg", params={**view, "channel": "depth"})
    depth = json.loads(response.headers["Spokecity-Frame"])["depth"]
    assert (depth["near"], depth["far"]) == pytest.approx((300 - tower.height, 300), abs=6)


def test_paths_are_checked_and_ranked(server, ada, path, city):
    ada.ok("PATCH", path, {"visibility": "public"})
    ada.do(f"{path}/queries", {"count": 3, "seed": 2, "rules": RULES})
    queries = ada.ok("GET", f"{path}/queries")["queries"]
    good = [city.plan(q["start"], q["goal"], **RULES).points.tolist() for q in queries]
    there_and_back = [points + points[-2::-1] + points[1:] for points in good]
    cheating = [[queries[0]["start"], queries[0]["goal"]], good[1][:-1], None]
    bob = server.member("bob")

    def submit(planner, paths):
        given = {"data": {"planner": planner}, "files": {"paths": json.dumps(paths).encode()}}
        return bob.attempt(f"{path}/submissions", **given)

    cheat = submit("cheat", cheating)["result"]["submission"]
    submit("long", there_and_back)
    submit("good", good)
    assert "list of 3 paths" in submit("short", good[:2])["error"]

    first, second, third = bob.ok("GET", f"{path}/submissions")["items"]
    places = [(row["rank"], row["planner"], row["solved"]) for row in (first, second, third)]
    assert places == [(1, "good", 3), (2, "long", 3), (3, "cheat", 0)]
    lengths = [np.linalg.norm(np.diff(points, axis=0), axis=1).sum() for points in good]
    ratios = np.divide(lengths, [query["reference_length"] for query in queries])
    assert ratios.min() >= 1
    assert (first["mean_ratio"], first["worst_ratio"]) == pytest.approx(
        (ratios.mean(), ratios.max())
    )
    assert second["mean_ratio"] == pytest.approx(3 * ratios.mean())
    runs = bob.ok("GET", f"{path}/submissions/{cheat}")["runs"]
    assert [run["status"] for run in runs] == ["invalid", "invalid", "no-path"]
    assert runs[0]["note"] and runs[0]["ratio"] is None
    bob.ok("DELETE", f"{path}/submissions/{cheat}")
    ada.ok("DELETE", f"{path}/queries")
    assert bob.get(f"{path}/submissions").status_code == 404


def districts(file):
    return {n.get("id"): n.attrib for n in ElementTree.parse(file).iter("neighborhood")}


def test_a_stroke_is_the_brush_commands(ada, command):
    path = ada.generate("Keep", seed=3, size=[700, 700], layout="voronoi", terrain="flat")
    before = unpacked(ada.get(f"{path}/city.zip"), "before") / "city.cit"
    stroke = {"layer": "elevation", "points": [[-100, 0], [50, 0]], "radius": 90, "amount": -1}
    job = ada.do(f"{path}/strokes", stroke)
    after = unpacked(ada.get(f"{path}/city.zip"), "after") / "city.cit"
    flags = "--layer elevation --at -100,0 --at 50,0 --radius 90 --amount -1 -o city.cit"
    report = command("brush", before, flags)
    assert after.read_bytes() == Path("city.cit").read_bytes() != before.read_bytes()
    assert job["result"]["rebuilt_districts"] == report["rebuilt_districts"]
    assert ada.ok("GET", path)["revision"] == 2
    ada.ok("DELETE", path)


def test_the_brush_command_floods_what_it_lowers(command):
    sc.generate(seed=3, size=(700, 700), layout="voronoi", terrain="flat").save("dry.cit")
    tower = max(sc.load("dry.cit").buildings, key=lambda building: building.height)
    east, north = tower.footprint.mean(axis=0)
    command(f"brush dry.cit --at {east},{north} --radius 10 --amount -1 -o wet.cit")
    dry, wet = districts("dry.cit"), districts("wet.cit")
    (changed,) = [key for key in dry if dry[key]["elevation"] != wet[key]["elevation"]]
    assert (float(wet[changed]["elevation"]), wet[changed]["type"]) == (0, "water")
    flooded = sc.load("wet.cit")
    assert flooded.surface_height((east, north)) == flooded.ground_height((east, north))


def test_uploads_and_the_list(server, ada, path, root):
    eve = server.member("eve")
    copy = eve.upload("ärger 100%", {"old-town.zip": ada.get(f"{path}/city.zip").content})
    assert eve.ok("GET", f"/cities/{copy['city']}")["info"] == ada.ok("GET", path)["info"]
    typed = (root / "data/crossroads.cit").read_text()
    small = eve.upload("Crossroads", {"a.cit": typed.encode()})
    broken = eve.upload("Broken", {"a.cit": b'<city size-east="9"\nsize-north="9">\n<tre/></city>'})
    assert re.match(r"a\.cit:3: .*tree", broken["error"])
    ada.ok("PATCH", path, {"visibility": "shared", "shared_with": ["EVE"]})
    refusal = ada.patch(path, json={"visibility": "public", "shared_with": ["nobody"]})
    assert refusal.status_code == 422 and ada.ok("GET", path)["shared_with"] == ["eve"]

    def names(**asked):
        return [city["name"] for city in eve.ok("GET", "/cities", params=asked)["items"]]

    assert names() == ["Old Town", "Crossroads", "ärger 100%"]
    assert names(sort="name", order="asc", limit=2) == ["Crossroads", "Old Town"]
    assert names(sort="name", order="asc", limit=2, page=2) == ["ärger 100%"]
    assert names(sort="buildings", order="asc")[0] == "Crossroads"
    assert names(scope="shared") == names(q="byron old") == ["Old Town"]
    assert names(q="ÄRGER") == names(q="%") == ["ärger 100%"]
    assert names(scope="public") == names(q="' OR 1 --") == []
    assert names(scope="mine", q=small["finished"][:10])[0] == "Crossroads"
    assert eve.get("/cities", params={"sort": "folder"}).status_code == 422
    assert eve.get(f"/cities/{2**63}").status_code == 422


def test_the_manuals_script(server, ada, root, python, monkeypatch):
    monkeypatch.setenv("SHELF", server.url)
    monkeypatch.setenv("TOKEN", server.script_of(ada).headers["Authorization"].split()[1])
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    (script,) = re.findall(r"```python\n(.*?)```", (root / "docs/server.md").read_text(), re.DOTALL)
    assert python(script).splitlines() == re.findall(r"^print\(.*\)  # (.*)$", script, re.MULTILINE)
