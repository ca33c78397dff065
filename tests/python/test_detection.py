"""Stills, their boxes and splits by city."""

import json
from pathlib import Path

import cv2
import numpy as np
import pytest
import yaml
from dataset_files import instances, records
from pycocotools.coco import COCO

import spokecity as sc

FRAMES = 16


@pytest.fixture(scope="module")
def stills(busy, command, tmp_path_factory):
    folder = tmp_path_factory.mktemp("stills")
    flags = f"--camera stills --frames {FRAMES} --size 320x240 --samples 1"
    ranges = "--altitude-range 15,40 --pitch-range -80,-35"
    command("render", busy[0], "--targets", busy[1], flags, ranges, "-o", folder)
    return folder


def test_stills_are_within_their_ranges_outside_solids_and_full_of_traffic(stills, busy):
    poses = np.array([frame["world_from_camera"] for frame in records(stills)])
    eyes, pitches = poses[:, :3, 3], np.degrees(np.arcsin(poses[:, 2, 2]))
    assert np.all((eyes[:, 2] >= 15) & (eyes[:, 2] <= 40) & (pitches >= -80) & (pitches <= -35))
    assert np.ptp(eyes[:, 2]) > 12
    assert sc.load(busy[0]).is_clear(eyes, eyes, clearance=0.9, pass_under=True).all()

    coco = COCO(stills / "coco.json")
    names = {category["name"] for category in coco.cats.values()}
    assert names == {"car", "bus", "van", "truck", "motorcycle", "bicycle", "pedestrian"}
    assert len(coco.anns) > 4 * FRAMES
    assert sum(bool(coco.imgToAnns[i]) for i in range(FRAMES)) >= FRAMES - 1
    assert not (stills / "mot").exists()


def test_the_filters_keep_just_what_is_large_enough_and_seen(stills):
    coco, dropped = COCO(stills / "coco.json"), 0
    for frame in records(stills):
        seen = [one for one in frame["targets"] + frame.get("parked", []) if one["visible_box"]]
        usable = {
            one["instance"]
            for one in seen
            if min(one["visible_box"][2:]) >= 4
            and one["visible_fraction"] * (1 - one["truncation"]) >= 0.25
        }
        assert {label["instance"] for label in coco.imgToAnns[frame["index"]]} == usable
        dropped += len(seen) - len(usable)
    assert dropped > 0


def test_an_oriented_box_is_opencvs_least_rectangle(stills):
    coco = COCO(stills / "coco.json")
    for index in range(FRAMES):
        ids, labels = instances(stills, index), coco.imgToAnns[index]
        lines = (stills / f"obb/labels/{index:06}.txt").read_text().splitlines()
        for label, line in zip(labels, lines, strict=True):
            centres = np.argwhere(ids == label["instance"])[:, ::-1]
            edges = np.concatenate([centres + step for step in [(0, 0), (0, 1), (1, 0), (1, 1)]])
            box = np.float32(label["oriented_box"]).reshape(4, 2)
            least = np.prod(cv2.minAreaRect(np.float32(edges))[1])
            assert cv2.contourArea(box) == pytest.approx(least, 2e-3)
            assert all(cv2.pointPolygonTest(box, p, True) > -0.01 for p in edges[::7].tolist())
            shares = np.float32(line.split()[1:]).reshape(4, 2)
            assert np.allclose(shares, np.clip(box / (320, 240), 0, 1), atol=1e-4)


def test_a_low_survey_is_lifted_out_of_the_buildings(saved, town, command):
    command("render", saved[0], "--camera overhead --altitude 12 --frames 200 --size 16x16 -o low")
    eyes = np.array([frame["world_from_camera"] for frame in records("low")])[:, :3, 3]
    assert town.is_clear(eyes, eyes, clearance=0, pass_under=True).all()
    lifted = eyes[:, 2] - town.ground_height(eyes[:, :2]) > 12.001
    assert 0 < np.count_nonzero(lifted) < 200


def test_a_study_joins_its_cities_into_splits(command):
    study = {
        "splits": {"train": [1, 2], "validation": 3},
        "city": {"size": 200, "terrain": "flat", "max-height": 15},
        "steps": [
            {"run": "traffic", "cars": 10, "buses": 0, "pedestrians": 0},
            {"run": "render", "name": "air", "camera": "stills", "frames": 2, "size": "256x256"},
        ],
    }
    Path("study.json").write_text(json.dumps(study))
    command("sweep study.json -o out")
    for split, count in [("train", 4), ("validation", 2)]:
        coco = COCO(f"out/datasets/air/{split}.json")
        assert len(coco.imgs) == count
        assert coco.anns
        for label in coco.anns.values():
            dataset, _, name = coco.imgs[label["image_id"]]["file_name"].rsplit("/", 2)
            assert dataset.startswith(split)
            shown = instances(Path("out", dataset), int(name[:6])) == label["instance"]
            assert np.array_equal(coco.annToMask(label), shown)
    data = yaml.safe_load(Path("out/datasets/air/yolo.yaml").read_text())
    assert [len(data["train"]), len(data["val"])] == [2, 1]
    assert Path("out/datasets/air", data["val"][0], "000001.png").exists()
    assert "car" in data["names"].values()
