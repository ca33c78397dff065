"""Where the stand-ins fly, and the judging of a flight by the simulation's truth."""

import contextlib
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
from stand_ins.navigation import SITE

# A multirotor goes round a block, inside a wall, and is lower than both. The aeroplane's runway is
# outside. Neither course is square to north, nor starts at the origin.
YARD = f"""<city name="Yard" size-east="400" size-north="400" latitude="{SITE[0]}"
 longitude="{SITE[1]}">
  <wall points="38,15 70,23 62,55 30,47 38,15" width="1" height="5" />
  <building points="48,32 53,33.2 52,38 47,36.8" height="5" />
</city>"""

COURSES = {
    "multirotor": {
        "start": (44, 25),
        "heading": 30,
        "corners": [(60, 29), (56, 45), (40, 41), (44, 25)],
        "height": 3,
        "tolerance": 3.5,
        "seconds": 28,
    },
    "fixed-wing": {
        "start": (-100, -100),
        "heading": 250,
        "corners": [(-382, -203), (-279, -485), (3, -382), (-100, -100), (-1040, -442)],
        "height": 20,
        "tolerance": 45,
        "seconds": 110,
    },
}


def write_yard(folder):
    file = Path(folder) / "yard.cit"
    file.write_text(YARD)
    return file


@contextlib.contextmanager
def stand_in(kind, address, city, course, home=None):
    """In a process that cannot import the package, pymavlink or NumPy."""
    corners = city.to_geographic(course["corners"]).tolist()
    mission = json.dumps({"corners": corners, "height": course["height"], "home": home})
    line = [sys.executable, "-SE", "-m", "stand_ins", kind, *map(str, address), mission]
    with subprocess.Popen(line, cwd=Path(__file__).parent, stdout=subprocess.PIPE) as process:
        try:
            yield process
        finally:
            process.kill()


def fly(bridge, kind, course):
    """Gives the ending and the track.

    It `landed` after a steady flight round the square, or `crashed`, or the stand-in `refused` to
    arm. Otherwise it `failed`: it flew away, stayed on the ground, missed a corner or thrashed
    its actuators.
    """
    aircraft = bridge.aircraft
    simulation = aircraft._simulation
    track, actuators = [aircraft.position], []
    home = getattr(bridge, "home", None)
    with stand_in(kind, bridge.address, simulation.city, course, home) as process:
        while not aircraft.crash and not is_lost(course, simulation.time, track):
            if not bridge.step(0.1, timeout=0) and process.poll() is not None:
                break
            track.append(aircraft.position)
            actuators.append(aircraft.actuators)
        said = process.stdout.read().decode() if process.poll() is not None else "flying"
    assert said, "the stand-in failed"
    track = np.array(track)
    if aircraft.crash or said.startswith("refused"):
        return "crashed" if aircraft.crash else "refused", track
    is_down = said == "landed\n" and aircraft.landed
    is_steady = abs(np.diff(actuators, axis=0)).mean() < 0.1
    return "landed" if is_down and is_steady and keeps_to(course, track) else "failed", track


def is_lost(course, time, track):
    height = track[-1][2] - track[0][2]
    is_stuck = 10 < time < 11 and height < 1
    return is_stuck or height > course["height"] + 40 or time > course["seconds"]


def keeps_to(course, track):
    """Whether it passed the four corners in turn, at the height."""
    corners = np.array([(*corner, course["height"]) for corner in course["corners"][:4]])
    distances = np.linalg.norm((track - (0, 0, track[0, 2]))[:, None] - corners, axis=2)
    reached = 0
    for row in distances:
        reached += reached < 4 and row[reached] < course["tolerance"]
    return reached == 4 and abs(np.ptp(track[:, 2]) / course["height"] - 1) < 0.35
