"""A city's maps and frames, as the pages show them."""

import colorsys
import io
import math
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from .._city import City
from .._rendering import CLASSES, Camera, Renderer

MAP_FURNITURE = ["axes", "legend", "scale", "north"]

_CLASS_COLORS = {
    "sky": (176, 208, 236),
    "ground": (176, 196, 138),
    "road": (104, 92, 126),
    "pavement": (226, 190, 212),
    "building": (226, 142, 92),
    "tree": (48, 124, 76),
    "water": (52, 110, 186),
    "wall": (120, 78, 52),
}
_NEAR_TO_FAR = np.array([(253, 231, 150), (240, 140, 70), (170, 55, 110), (35, 20, 80)])


def _jpeg(image: Image.Image) -> bytes:
    file = io.BytesIO()
    image.convert("RGB").save(file, "JPEG", quality=85, subsampling=0)
    return file.getvalue()


def write_previews(city: City, folder: Path) -> None:
    """The overview is the least square that holds the city, and the thumbnail 4 by 3 within it."""
    west, south, east, north = city.bounds
    centre = np.array([west + east, south + north] * 2) / 2
    corners = np.array([-0.5, -0.5, 0.5, 0.5])
    square = max(east - west, north - south, 100) * corners
    within = max(min(east - west, (north - south) * 4 / 3), 100) * corners * (1, 0.75, 1, 0.75)
    for name, window, width, hidden in [
        ("overview.jpg", square, 1400, MAP_FURNITURE),
        ("thumbnail.jpg", within, 400, [*MAP_FURNITURE, "labels"]),
    ]:
        drawn = city.map(window=centre + window, width=width, hide=hidden)
        (folder / name).write_bytes(_jpeg(Image.open(io.BytesIO(drawn.data))))


def _class_color(number: int) -> tuple[int, ...]:
    spread = colorsys.hsv_to_rgb(number * 0.618 % 1, 0.85, 1 - number % 3 * 0.2)
    return _CLASS_COLORS.get(CLASSES[number], tuple(round(255 * part) for part in spread))


def orbit_frame(city: City, renderer: Renderer, view: dict[str, Any]) -> dict[str, Any]:
    """A JPEG as its `data`, and what is needed to read it."""
    heading, pitch = math.radians(view["heading"]), math.radians(view["pitch"])
    level = math.cos(pitch)
    forward = np.array([math.sin(heading) * level, math.cos(heading) * level, math.sin(pitch)])
    position = city.above(view["east"], view["north"], 0) - view["distance"] * forward
    position[2] = max(position[2], city.surface_height(position) + 2)
    camera = Camera(size=(view["width"], view["height"]), fov=60)
    plain = view["draft"] or view["channel"] != "color"
    quality: Any = {"samples": 1, "no_shadows": True, "no_reflections": True} if plain else {}
    frame = renderer.render(camera, position, view["heading"], view["pitch"], **quality)
    facts: dict[str, Any] = {
        "world_from_camera": frame.world_from_camera.tolist(),
        "K": frame.K.tolist(),
    }
    pixels: Any = frame.rgb
    if view["channel"] == "labels":
        palette = np.array([_class_color(number) for number in range(len(CLASSES))], np.uint8)
        pixels = palette[frame.semantic]
        shown = np.unique(frame.semantic)
        facts["classes"] = {CLASSES[i]: "#" + palette[i].tobytes().hex() for i in shown}
    elif view["channel"] == "depth":
        solid = frame.depth > 0
        near, far = np.percentile(frame.depth[solid], [0, 97]) if solid.any() else (1, 1)
        far = max(far, near * 1.01)
        shares = np.log(np.where(solid, frame.depth, far) / near) / np.log(far / near)
        stops = np.linspace(0, 1, len(_NEAR_TO_FAR))
        pixels = np.stack([np.interp(shares, stops, part) for part in _NEAR_TO_FAR.T], axis=-1)
        pixels[~solid] = 0
        colors = ["#" + bytes(color.tolist()).hex() for color in _NEAR_TO_FAR]
        facts["depth"] = {"near": float(near), "far": float(far), "colors": colors}
    return {"data": _jpeg(Image.fromarray(pixels.astype(np.uint8))), "facts": facts}
