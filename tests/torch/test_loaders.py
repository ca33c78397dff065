import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from ultralytics.data.dataset import YOLODataset
from ultralytics.data.utils import check_det_dataset

import spokecity as sc


@pytest.mark.parametrize("image_format", ["png", "jpg"])
def test_ultralytics_loads_the_boxes_of_the_coco_file(tmp_path, monkeypatch, image_format):
    monkeypatch.setattr("ultralytics.data.utils.check_font", lambda name: None)  # A download.
    city = sc.generate(seed=7, size=(500, 500))
    life = city.traffic(cars=30, buses=3, pedestrians=120)
    walk = {"camera": "pedestrian", "frames": 20, "rate": 0.2, "size": (320, 240)}
    city.render_dataset(tmp_path, targets=life, image_format=image_format, **walk)
    coco = json.loads((tmp_path / "coco.json").read_text())
    names = {category["id"]: category["name"] for category in coco["categories"]}

    data = check_det_dataset(str(tmp_path / "yolo/data.yaml"), autodownload=False)
    for split, count in ("train", 18), ("val", 2):
        loaded = YOLODataset(data[split], data=data, imgsz=320, augment=False)
        assert len(loaded) == count
        assert loaded[0]["img"].shape[0] == 3
        for label in loaded.labels:
            frame = int(Path(label["im_file"]).stem)
            boxes = label["bboxes"] * (320, 240, 320, 240)
            boxes[:, :2] -= boxes[:, 2:] / 2
            classes = [data["names"][int(number)] for number in label["cls"][:, 0]]
            read = {(name, *box) for name, box in zip(classes, np.round(boxes, 2), strict=True)}
            written = [a for a in coco["annotations"] if a["image_id"] == frame]
            assert read == {(names[a["category_id"]], *a["bbox"]) for a in written}


@pytest.mark.parametrize("method", ["fork", "spawn", "forkserver"])
def test_a_data_loaders_workers_render_what_their_parent_does(method):
    example = Path(__file__).parents[2] / "examples/python/data_loader.py"
    printed = subprocess.check_output([sys.executable, example, method], text=True, timeout=600)
    assert "epoch 1: 8 batches of (8, 3, 240, 320)" in printed
