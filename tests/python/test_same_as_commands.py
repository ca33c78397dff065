"""Each job gives the command line's bytes and report."""

import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import spokecity as sc

ENDS = "--start -240,-240,25 --goal 240,240,25"


def contents(folder):
    files = {p.relative_to(folder): p.read_bytes() for p in Path(folder).rglob("*") if p.is_file()}
    assert files
    return files


def settled(report):
    """The report less its timings and the names of its files."""
    if isinstance(report, list):
        return [settled(item) for item in report]
    if not isinstance(report, dict):
        return report
    kept = (key for key in report if "time" not in key and key not in ("output", "file"))
    return {key: settled(report[key]) for key in kept}


@pytest.fixture(autouse=True)
def two_folders(in_a_scratch_folder):
    Path("ours").mkdir()
    Path("theirs").mkdir()


def test_generate_and_traffic(town, life, saved, command):
    town.save(Path("ours/town.cit"))
    life.save("ours/life.tgt")
    assert contents("ours") == contents(saved[0].parent)
    assert settled(sc.load("ours/town.cit").info()) == settled(command("info", saved[0]))


def test_import(command):
    ring = [[8.5, 47.4], [8.5004, 47.4], [8.5004, 47.4002], [8.5, 47.4002], [8.5, 47.4]]
    geometry = {"type": "Polygon", "coordinates": [ring]}
    feature = {"type": "Feature", "properties": {"h": 21}, "geometry": geometry}
    Path("a.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
    city = sc.import_city("a.geojson", height_field="h")
    city.save("ours/a.cit")
    command("import a.geojson --height-field h -o theirs/a.cit")
    assert contents("ours") == contents("theirs")
    [building] = city.buildings
    assert building.height == 21
    corners = city.to_geographic(building.footprint)
    assert np.allclose([corners.min(0), corners.max(0)], [[47.4, 8.5], [47.4002, 8.5004]], 0, 1e-7)


def test_terrain_and_region(command):
    sc.terrain("ours/land.tif", seed=3, size=(5000, 5000), resolution=50)
    command("terrain --seed 3 --size 5000x5000 --resolution 50 -o theirs/land.tif")
    sc.region(terrain="ours/land.tif", towns=2, town_size=300).save("ours/r.cit")
    command("region --terrain ours/land.tif --towns 2 --town-size 300 -o theirs/r.cit")
    assert contents("ours") == contents("theirs")


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({"ceiling": 40}, "--ceiling 40"),
        ({"planner": "RRTConnect", "seed": 4}, "--planner RRTConnect --seed 4"),
        ({"smooth": True, "max_speed": 8}, "--smooth --max-speed 8"),
        ({"vehicle": "fixed-wing", "turn_radius": 40}, "--vehicle fixed-wing --turn-radius 40"),
    ],
)
def test_plan_and_check(town, saved, command, keywords, flags):
    path = town.plan(town.above(-240, -240, 25), town.above(240, 240, 25), **keywords)
    path.save("ours/path.csv")
    report = command("plan", saved[0], ENDS, flags, "-o theirs/path.csv")
    assert contents("ours") == contents("theirs")
    assert settled(path.summary) == settled(report)
    assert town.check(path).summary == command("check", saved[0], "theirs/path.csv")


def test_height_map_tracks_flight_mission_and_map(town, life, route, saved, command):
    city, targets = saved
    route.save("path.csv")
    town.height_map(2).save("ours/map.tif")
    command("heightmap", city, "--resolution 2 -o theirs/map.tif", report=False)
    life.save_tracks("ours/tracks.csv", duration=3)
    command("targets", targets, "--city", city, "--duration 3 -o theirs/tracks.csv", report=False)
    town.fly(route, wind=(4, -2), gusts=1).save("ours/flight.csv", tum="ours/flight.tum")
    command(
        "fly", city, "path.csv --wind 4,-2 --gusts 1 -o theirs/flight.csv --tum theirs/flight.tum"
    )
    town.mission(route, "ours/m.plan")
    command("mission", city, "path.csv -o theirs/m.plan")
    town.map("ours/map.png", path="path.csv", width=500, title="Seven")
    command("map", city, "--path path.csv --width 500 --title Seven -o theirs/map.png")
    assert contents("ours") == contents("theirs")


@pytest.mark.parametrize(("kind", "name"), [("gltf", "a.glb"), ("mjcf", "a"), ("sdf", "a")])
def test_export(saved, command, kind, name):
    city, targets = saved
    sc.load(city).export(f"ours/{name}", format=kind, targets=targets, duration=2)
    command("export", city, "--targets", targets, f"--format {kind} --duration 2 -o theirs/{name}")
    assert contents("ours") == contents("theirs")


def test_dataset_frames_and_scans(town, life, saved, command):
    city, targets = saved
    poses = Path("poses.csv").absolute()
    poses.write_text("east,north,up,heading,pitch,roll,time\n-90,-90,260,45,-40,5,3\n")
    flags = "--size 160x120 --normals --stereo 0.5 --lidar --lidar-steps 64 --cloud 0.6"
    command("render", city, "--targets", targets, "--camera", poses, flags, "-o theirs/d")
    town.map("drawn_first.png")  # Its fonts must leave no trace in the contact sheet.
    lens = {"size": (160, 120), "stereo": 0.5}
    picture = {"normals": True, "cloud": 0.6}
    sc.load(city).render_dataset(
        "ours/d", targets=targets, camera=poses, lidar=True, lidar_steps=64, **lens, **picture
    )
    assert contents("ours") == contents("theirs")

    renderer = sc.Renderer(town, life)
    pose = (-90, -90, 260), 45, -40, 5, 3
    frame = renderer.render(sc.Camera(**lens), *pose, **picture)

    def image(name):
        return np.asarray(Image.open(f"theirs/d/{name}/000000.png"))

    assert np.array_equal(frame.rgb, image("rgb"))
    assert np.array_equal(frame.right.rgb, image("right/rgb"))
    assert np.array_equal(frame.semantic, image("semantic"))
    assert np.array_equal(frame.instance, image("instance") @ [1, 256, 65536])
    assert np.array_equal(frame.depth, np.load("theirs/d/depth/000000.npy"))
    assert np.array_equal(frame.normals, np.load("theirs/d/normals/000000.npy"))
    record = json.loads(Path("theirs/d/frames.jsonl").read_text())
    assert np.allclose(frame.K, record["K"])
    assert np.allclose(frame.world_from_camera, record["world_from_camera"])
    boxes = {t["id"]: tuple(t["visible_box"]) for t in record["targets"] if t["visible_box"]}
    assert boxes
    assert {target.id: target.visible_box for target in frame.targets} == boxes

    scan = renderer.scan(sc.Lidar(steps=64), *pose)
    body = Path("theirs/d/lidar/000000.ply").read_bytes().partition(b"end_header\n")[2]
    rows = np.frombuffer(body, np.uint8).reshape(len(scan.points), -1)
    assert np.array_equal(scan.points, rows[:, :12].copy().view("<f4"))


def test_bench(town, saved, command):
    ours = sc.bench(town, "Tangent,RRTConnect", queries=3, runs=1, ceiling=40)
    flags = "--planners Tangent,RRTConnect --queries 3 --runs 1 --ceiling 40 -o theirs/b"
    theirs = command("bench", saved[0], flags)
    assert settled(ours.summary["planners"]) == settled(theirs["planners"])
