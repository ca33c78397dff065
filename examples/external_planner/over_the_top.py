#!/usr/bin/env python3
"""A planner for `spokecity bench --external 'Over=python3 over_the_top.py'`.

It climbs to just under the ceiling, follows the ground along the straight line and descends. If
anything is in that way, it gives up.
"""

import array
import json
import math
import sys
from collections.abc import Callable
from typing import Any


def read_grid(grid: dict[str, Any]) -> Callable[[float, float], float]:
    """A function of east and north that gives the value of the cell there."""
    values = array.array("f")
    with open(grid["file"], "rb") as file:
        values.fromfile(file, grid["columns"] * grid["rows"])

    def cell(offset: float, count: int) -> int:
        return min(max(int(offset // grid["spacing"]), 0), count - 1)

    return lambda east, north: values[
        cell(north - grid["south"], grid["rows"]) * grid["columns"]
        + cell(east - grid["west"], grid["columns"])
    ]


def plan(problem: dict[str, Any]) -> list[list[float]] | None:
    ground, surface = read_grid(problem["ground"]), read_grid(problem["height_map"])
    start, goal, clearance = problem["start"], problem["goal"], problem["clearance"]
    spacing = problem["height_map"]["spacing"]
    reach = math.ceil(clearance / spacing) + 1
    around = [k * spacing for k in range(-reach, reach + 1)]
    steps = math.ceil(math.dist(start[:2], goal[:2]) / spacing) + 1
    path = [start]
    for step in range(steps + 1):
        east, north = (a + (b - a) * step / steps for a, b in zip(start[:2], goal[:2], strict=True))
        up = ground(east, north) + problem["ceiling"] - 3  # The ground slopes within a cell.
        if problem["max_altitude"] is not None:
            up = min(up, problem["max_altitude"])
        if max(surface(east + x, north + y) for x in around for y in around) + clearance > up:
            return None
        path.append([east, north, up])
    return path + [goal]


if __name__ == "__main__":
    with open(sys.argv[1]) as file:
        found = plan(json.load(file))
    if found:  # No file means no path.
        with open(sys.argv[2], "w") as file:
            file.write("east,north,up\n")
            file.writelines(f"{east},{north},{up}\n" for east, north, up in found)
