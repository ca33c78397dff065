"""Our files, in the programs that users will read them with."""

import json
from pathlib import Path

import mujoco
import numpy as np
import pycolmap
import pytest
import trackeval
from dataset_files import points_in, records, xyz
from evo.tools import file_interface
from PIL import Image
from pycocotools.coco import COCO
from pycocotools.cocoeval import COCOeval
from pymavlink import mavwp
from scipy.spatial.transform import Rotation

FRAMES = 6


@pytest.fixture(scope="module")
def dataset(town, life, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dataset")
    lens = {"size": (320, 240), "distortion": (-0.1, 0.02, 0.001, 0.002)}
    town.render_dataset(folder, targets=life, camera="pedestrian", frames=FRAMES, rate=0.5, **lens)
    return folder


def test_pycocotools_decodes_the_instance_images(dataset):
    coco = COCO(dataset / "coco.json")
    assert len(coco.imgs) == FRAMES
    for image in coco.imgs.values():
        name = Path(image["file_name"]).name
        assert Image.open(dataset / image["file_name"]).size == (image["width"], image["height"])
        instances = np.asarray(Image.open(dataset / "instance" / name)) @ [1, 256, 65536]
        for label in coco.imgToAnns[image["id"]]:
            mask = coco.annToMask(label)
            assert np.array_equal(mask, instances == label["instance"])
            v, u = np.nonzero(mask)
            assert label["bbox"] == [u.min(), v.min(), np.ptp(u) + 1, np.ptp(v) + 1]
            assert label["area"] == len(u)


@pytest.mark.parametrize("kind", ["bbox", "segm"])
def test_cocoeval_gives_the_truth_full_marks(dataset, kind):
    coco = COCO(dataset / "coco.json")
    key = {"bbox": "bbox", "segm": "segmentation"}[kind]
    found = [
        {"image_id": a["image_id"], "category_id": a["category_id"], "score": 1}
        | {key: a[key] if kind == "bbox" else coco.annToRLE(a)}
        for a in coco.anns.values()
    ]
    scoring = COCOeval(coco, coco.loadRes(found), kind)
    scoring.evaluate()
    scoring.accumulate()
    scoring.summarize()
    assert scoring.stats[0] == pytest.approx(1)


@pytest.mark.parametrize(("kind", "table"), [("pedestrian", "gt"), ("car", "car")])
def test_trackeval_counts_what_a_tracker_misses(dataset, kind, table):
    people = [
        (frame["index"] + 1, target["id"], *target["full_box"])
        for frame in records(dataset)
        for target in frame["targets"]
        if target["kind"] == kind and target["visible_box"]
    ]
    assert len(people) > 5
    Path("trackers/mine/data").mkdir(parents=True)
    lines = [f"{n},{who},{u + 1},{v + 1},{w},{h},1,-1,-1,-1\n" for n, who, u, v, w, h in people]
    Path("trackers/mine/data/mot.txt").write_text("".join(lines[2:]))

    data = trackeval.datasets.MotChallenge2DBox(
        {
            "GT_FOLDER": str(dataset),
            "TRACKERS_FOLDER": "trackers",
            "GT_LOC_FORMAT": "{gt_folder}/{seq}/gt/" + table + ".txt",
            "SKIP_SPLIT_FOL": True,
            "SEQ_INFO": {"mot": None},  # The length is then read from seqinfo.ini.
        }
    )
    sequence = data.get_preprocessed_seq_data(data.get_raw_seq_data("mine", "mot"), "pedestrian")
    scores = trackeval.metrics.CLEAR().eval_sequence(sequence)
    assert sequence["num_timesteps"] == FRAMES
    assert (scores["CLR_TP"], scores["CLR_FN"], scores["CLR_FP"]) == (len(people) - 2, 2, 0)
    assert scores["MOTP"] == pytest.approx(1)


def test_pycolmap_projects_each_point_onto_its_pixel(dataset):
    model = pycolmap.Reconstruction(dataset / "colmap")
    assert model.num_reg_images() == FRAMES
    frames = records(dataset)
    for image in model.images.values():
        assert (dataset / image.name).exists()
        pose = np.array(frames[int(Path(image.name).stem)]["world_from_camera"])
        assert np.allclose(image.projection_center(), pose[:3, 3], atol=1e-5)
        assert image.num_points3D > 100
        for seen in image.points2D:
            pixel = image.project_point(model.points3D[seen.point3D_id].xyz)
            assert np.allclose(pixel, seen.xy, atol=0.05)


@pytest.mark.parametrize("place", ["sparse/0", "colmap/sparse/0"])
def test_splatting_finds_the_model_its_pictures_and_its_points(dataset, place):
    model = pycolmap.Reconstruction(dataset / place)
    assert sorted(image.name for image in model.images.values()) == [
        path.name for path in sorted((dataset / "images").iterdir())
    ]
    nerf = json.loads((dataset / "transforms.json").read_text())
    assert np.array_equal(nerf["applied_transform"], np.eye(4)[:3])
    assert np.load(dataset / nerf["frames"][-1]["depth_file_path"]).shape == (240, 320)
    seeds = points_in(dataset / nerf["ply_file_path"])
    points = [point for _, point in sorted(model.points3D.items())]
    assert np.allclose(xyz(seeds), [point.xyz for point in points], atol=1e-3)
    assert np.array_equal(seeds["green"], [point.color[1] for point in points])


def test_evo_reads_a_flight(town, route):
    flight = town.fly(route, wind=(4, -2))
    flight.save("flight.csv", tum="flight.tum")
    read = file_interface.read_tum_trajectory_file("flight.tum")
    valid, details = read.check()
    assert valid, details
    assert np.allclose(read.timestamps, flight.times)
    assert np.allclose(read.positions_xyz, flight.points, 0, 1e-3)
    heading, pitch, roll = flight.attitudes.T
    turns = Rotation.from_euler("ZYX", np.stack([90 - heading, -pitch, roll], 1), degrees=True)
    assert np.allclose(np.array(read.poses_se3)[:, :3, :3], turns.as_matrix(), atol=1e-4)


def test_pymavlink_reads_a_mission(crossroads):
    path = np.array([(0, -100, 30), (0, 0, 80), (100, 0, 80)])
    crossroads.mission(path, "m.waypoints", speed=6, land=True)
    loader = mavwp.MAVWPLoader()
    loader.load("m.waypoints")
    home, *items = loader.wpoints
    mavlink = mavwp.mavutil.mavlink
    names = [mavlink.enums["MAV_CMD"][item.command].name.removeprefix("MAV_CMD_") for item in items]
    assert names == ["NAV_TAKEOFF", "DO_CHANGE_SPEED", *["NAV_WAYPOINT"] * 3, "NAV_LAND"]
    assert items[1].param2 == 6
    assert home.frame == mavlink.MAV_FRAME_GLOBAL
    assert {item.frame for item in items[2:]} == {mavlink.MAV_FRAME_GLOBAL_RELATIVE_ALT}
    flown = crossroads.from_geographic([(item.x, item.y, item.z) for item in items[2:5]])
    assert np.allclose(flown[::2], path[::2], atol=2e-3)
    # Latitude and longitude 0 would mean "here" to ArduPilot.
    assert 0.01 < np.linalg.norm(flown[1] - path[1]) < 0.02


def test_a_box_comes_to_rest_on_mujocos_hills(town):
    town.export("world", format="mjcf")
    places = np.random.default_rng(2).uniform(-240, 240, (12, 2))
    tops = town.first_hit(town.above(*places.T, 500), town.above(*places.T, -1))
    ground = tops.point[tops.kind == "ground"]
    assert len(ground) >= 4
    box = '<freejoint/><geom type="box" size="0.2 0.2 0.05"/>'
    bodies = "".join(f'<body pos="{e} {n} {u + 0.3}">{box}</body>' for e, n, u in ground)
    Path("world/boxes.xml").write_text(
        f'<mujoco><include file="world.xml"/><worldbody>{bodies}</worldbody></mujoco>'
    )
    model = mujoco.MjModel.from_xml_path("world/boxes.xml")
    data = mujoco.MjData(model)
    mujoco.mj_step(model, data, 1500)
    assert np.abs(data.qvel).max() < 0.01
    assert np.allclose(data.qpos[2::7] - ground[:, 2], 0.05, atol=0.005)


def test_mujoco_finds_the_ground_and_the_roofs_at_our_heights(town, life):
    town.export("world", format="mjcf", targets=life, duration=1)
    model = mujoco.MjModel.from_xml_path("world/world.xml")
    data = mujoco.MjData(model)
    assert model.nmocap == len(life)
    data.mocap_pos[:, 2] = -1000
    mujoco.mj_step(model, data, 5)
    assert not any(data.warning.number)

    places = np.random.default_rng(1).uniform(-250, 250, (600, 2))
    # A crown is a cylinder there, round our eight-sided prism.
    for tree in town.trees:
        places = places[np.linalg.norm(places - (tree.east, tree.north), axis=1) > tree.radius]
    tops = town.first_hit(town.above(*places.T, 500), town.above(*places.T, -1))
    assert np.count_nonzero(tops.kind == "building") > 50
    down, geom = np.array([0.0, 0, -1]), np.zeros(1, np.int32)
    for top in tops.point:
        distance = mujoco.mj_ray(model, data, top + (0, 0, 200), down, None, 1, -1, geom)
        if model.geom(geom[0]).name.startswith(("ground", "terrain", "building")):
            assert distance == pytest.approx(200, abs=0.01), model.geom(geom[0]).name
        else:
            assert "pad" in model.geom(geom[0]).name
