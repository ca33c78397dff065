"""Seeded 3D cities for UAV simulation, planner benchmarks and vision datasets.

Keywords are the command line's flags with `_` for `-`, and have the same defaults and units:
metres, seconds and degrees. A position is east, north and up, where up is always an elevation.

>>> import spokecity as sc
>>> city = sc.generate(seed=7, size=(600, 600), terrain="flat")
>>> city.plan(city.above(-250, -250, 60), city.above(250, 250, 60)).found
True
"""

from . import _core, _process
from ._airspace import Airspace
from ._benchmark import Benchmark, Problem, bench
from ._calls import SpokecityWarning
from ._city import City
from ._core import Error
from ._flight import Flight
from ._grids import HeightMap
from ._making import generate, import_city, load, load_surface, region, terrain
from ._maps import Map
from ._paths import Check, PlannedPath
from ._records import Building, Hits, Road, Tree, Volume
from ._rendering import CLASSES, Camera, Frame, Lidar, Renderer, Scan, Sighting
from ._sites import Surface
from ._targets import Poses, Targets, load_targets

__version__: str = _core.version()

__all__ = [
    "CLASSES",
    "Airspace",
    "Benchmark",
    "Building",
    "Camera",
    "Check",
    "City",
    "Error",
    "Flight",
    "Frame",
    "HeightMap",
    "Hits",
    "Lidar",
    "Map",
    "PlannedPath",
    "Poses",
    "Problem",
    "Renderer",
    "Road",
    "Scan",
    "Sighting",
    "SpokecityWarning",
    "Surface",
    "Targets",
    "Tree",
    "Volume",
    "bench",
    "generate",
    "import_city",
    "load",
    "load_surface",
    "load_targets",
    "region",
    "terrain",
]

_process.set_up()
