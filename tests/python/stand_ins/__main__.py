"""python -m stand_ins px4|copter|plane HOST PORT MISSION

The mission is JSON: `corners` as latitudes and longitudes, the `height` above the start, and for
ArduPilot its `home`. The last word printed is `landed`, or why it did not.
"""

import json
import sys

from .ardupilot import ArduPilotLink, fly_ardupilot
from .navigation import Refusal
from .pilots import AeroplanePilot, MultirotorPilot
from .px4 import Px4Link, fly_px4

kind, host, port, text = sys.argv[1:]
mission = json.loads(text)
pilot = (AeroplanePilot if kind == "plane" else MultirotorPilot)(mission["height"])
try:
    if kind == "px4":
        fly_px4(Px4Link((host, int(port))), pilot, mission["corners"])
    else:
        link = ArduPilotLink((host, int(port)), mission["home"])
        fly_ardupilot(link, pilot, mission["corners"])
    print("landed")
except Refusal as refusal:
    print(f"refused: {refusal}")
