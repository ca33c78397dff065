"""Reads a dataset as the manual says to."""

import json
from pathlib import Path

import numpy as np
from PIL import Image


def records(dataset):
    return [json.loads(line) for line in Path(dataset, "frames.jsonl").read_text().splitlines()]


def picture(dataset, kind, index=0):
    return np.asarray(Image.open(Path(dataset, kind, f"{index:06}.png"))).astype(int)


def array(dataset, kind, index=0):
    return np.load(Path(dataset, kind, f"{index:06}.npy"))


def instances(dataset, index=0):
    return picture(dataset, "instance", index) @ [1, 256, 65536]


def points_in(path):
    """A binary PLY file's vertices, as a structured array."""
    header, body = Path(path).read_bytes().split(b"end_header\n", 1)
    types = {"float": "<f4", "ushort": "<u2", "uchar": "u1", "uint": "<u4"}
    lines = [line.split() for line in header.decode().splitlines()]
    points = np.frombuffer(body, [(w[2], types[w[1]]) for w in lines if w[0] == "property"])
    assert ["element", "vertex", str(len(points))] in lines
    return points


def xyz(points):
    return np.stack([points[axis] for axis in "xyz"], 1).astype(float)


def bytes_in(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder): path.read_bytes() for path in files}
