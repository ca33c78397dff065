"""The physics and sensors of a software-in-the-loop autopilot, in lockstep.

`python -m spokecity.autopilot --help` describes the program. In your own loop:

    with Px4(uav) as bridge:
        while bridge.step(0.1, timeout=60):
            frame = uav.picture(camera)

Connections, restarts and crashes are told to the logger `spokecity.autopilot`.
"""

from ._ardupilot import ArduPilot
from ._px4 import Px4

__all__ = ["ArduPilot", "Px4"]
