"""Seeded 3D cities for UAV simulation, planner benchmarks and vision datasets.

Keywords are the command line's flags with `_` for `-`, and have the same defaults and units:
metres, seconds and degrees. A position is east, north and up, where up is always an elevation.

>>> import spokecity as sc
>>> city = sc.generate(seed=7, size=(600, 600), terrain="flat")
>>> city.plan(city.above(-250, -250, 60), city.above(250, 250, 60)).found
True
"""

from . import _core, _environments, _process
from ._aircraft import Aircraft, AircraftModel, Crash, aircraft_model
from ._airspace import Airspace
from ._benchmark import Benchmark, Problem, bench
from ._calls import SpokecityWarning
from ._city import City
from ._core import Error
from ._environments import NavigateEnv, NavigateVectorEnv, TrackEnv, TrackVectorEnv
from ._flight import Flight
from ._grids import HeightMap
from ._making import generate, import_city, load, load_surface, region, terrain
from ._maps import Map
from ._paths import Check, PlannedPath
from ._readings import (
    AirspeedReading,
    BarometerReading,
    GnssReading,
    ImuReading,
    MagnetometerReading,
    RangeReading,
)
from ._records import Building, Hits, Prop, Road, Tree, Volume
from ._rendering import CLASSES, Camera, Frame, Lidar, Renderer, Scan, Sighting
from ._sensors import ImagingSensor, Sensor
from ._simulation import Simulation
from ._sites import Surface
from ._targets import Poses, Targets, load_targets

__version__: str = _core.version()

__all__ = [
    "CLASSES",
    "Aircraft",
    "AircraftModel",
    "Airspace",
    "AirspeedReading",
    "BarometerReading",
    "Benchmark",
    "Building",
    "Camera",
    "Check",
    "City",
    "Crash",
    "Error",
    "Flight",
    "Frame",
    "GnssReading",
    "HeightMap",
    "Hits",
    "ImagingSensor",
    "ImuReading",
    "Lidar",
    "MagnetometerReading",
    "Map",
    "NavigateEnv",
    "NavigateVectorEnv",
    "PlannedPath",
    "Poses",
    "Problem",
    "Prop",
    "RangeReading",
    "Renderer",
    "Road",
    "Scan",
    "Sensor",
    "Sighting",
    "Simulation",
    "SpokecityWarning",
    "Surface",
    "Targets",
    "TrackEnv",
    "TrackVectorEnv",
    "Tree",
    "Volume",
    "aircraft_model",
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
_environments.register()
