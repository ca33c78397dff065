"""All the work on cities. It runs in a worker, whose working folder takes the output."""

import functools
import json
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

from .. import _core
from .._benchmark import bench
from .._city import City
from .._core import Error
from .._making import generate, load
from .._rendering import Renderer
from . import _pictures, _uploads
from ._uploads import CITY

Result: TypeAlias = dict[str, Any]

_NEW_CITY = Path("city")
_SINGLE_FILE_EXPORTS = {"gltf": ".glb", "gpkg": ".gpkg", "geojson": ".geojson", "octomap": ".bt"}


def _zip(folder: Path) -> str:
    return Path(shutil.make_archive(folder.name, "zip", folder)).name


class Tasks:
    """`source` is the folder of the city to work on, if there is one yet."""

    def __init__(self, source: str | None, report: Callable[[str, float], None]) -> None:
        self._source = Path(source or "")
        self._report = report

    @functools.cached_property
    def _city(self) -> City:
        return load(self._source / CITY)

    @functools.cached_property
    def _renderer(self) -> Renderer:
        return Renderer(self._city)

    def _stage(self, name: str, start: float, end: float = 1) -> Callable[[float], None]:
        self._report(name, start)
        return lambda fraction: self._report(name, start + (end - start) * fraction)

    def _shelve(self, city: City) -> Result:
        self._stage("Saving", 0.6)
        _NEW_CITY.mkdir(exist_ok=True)
        city.save(_NEW_CITY / CITY)
        _uploads.require_confined(_NEW_CITY)
        self._stage("Drawing the map", 0.75)
        _pictures.write_previews(city, Path())
        return {"info": {key: value for key, value in city.info().items() if key != "name"}}

    def _packed(self, result: Result) -> Result:
        self._stage("Packing", 0.9)
        _zip(_NEW_CITY)
        return result

    def generate(self, options: dict[str, Any]) -> Result:
        city = generate(progress=self._stage("Generating", 0, 0.6), **options)
        return self._packed(self._shelve(city))

    def upload(self, files: list[str], most_bytes: int) -> Result:
        self._stage("Checking the files", 0)
        _NEW_CITY.mkdir()
        given = [(name, Path("input", str(number))) for number, name in enumerate(files)]
        name = _uploads.unpack(given, _NEW_CITY, most_bytes)
        self._stage("Opening the city", 0.2)
        try:
            city = load(_NEW_CITY / CITY)
        except Error as error:
            raise Error(str(error).replace(str(_NEW_CITY / CITY), name)) from None
        result = self._shelve(city)
        if (_NEW_CITY / "textures.txt").exists() or (_NEW_CITY / "city.imagery.tif").exists():
            self._stage("Reading the images", 0.8)
            Renderer(city)
        return self._packed(result)

    def stroke(self, layer: str, points: list[list[float]], radius: float, amount: float) -> Result:
        self._stage("Rebuilding districts", 0.1)
        shutil.copytree(self._source, _NEW_CITY)
        painted = Path("painted")
        painted.mkdir()
        line = [Path(_core.__file__).with_name("spokecity"), "brush", _NEW_CITY / CITY, "--json"]
        line += ["-o", painted / CITY, f"--layer={layer}", f"--radius={radius}"]
        line += [f"--amount={amount}", *(f"--at={east},{north}" for east, north in points)]
        done = subprocess.run(line, stdin=subprocess.DEVNULL, capture_output=True, text=True)  # type: ignore[arg-type]
        if done.returncode:
            said = done.stderr.strip().rpartition("\n")[2].removeprefix("spokecity: ")
            raise Error(said or "the brush stopped; the city may be too large")
        result = self._shelve(load(painted / CITY))
        shutil.rmtree(painted)
        rebuilt = json.loads(done.stdout)["rebuilt_districts"]
        return self._packed({**result, "rebuilt_districts": rebuilt})

    def export(self, format: str, **options: Any) -> Result:
        ending = _SINGLE_FILE_EXPORTS.get(format)
        folder = Path(format)
        output = Path(f"city{ending}") if ending else folder
        if format == "voxel":
            folder.mkdir()
            output = folder / "city.3dmap"
        progress = self._stage("Exporting", 0, 0.85)
        self._city.export(output, format=format, progress=progress, **options)
        if ending:
            return {"file": output.name}
        self._stage("Packing", 0.85)
        archive = _zip(folder)
        shutil.rmtree(folder)
        return {"file": archive}

    def queries(self, count: int, seed: int, rules: dict[str, Any]) -> Result:
        progress = self._stage("Drawing queries", 0)
        nobody = {"nobody": lambda problem: None}
        drawn = bench(
            self._city, nobody, output="bench", queries=count, seed=seed, progress=progress, **rules
        )
        Path("bench/queries.csv").rename("queries.csv")
        shutil.rmtree("bench")
        return {"queries": drawn.queries}

    def submission(self, rules: dict[str, Any], references: list[float]) -> Result:
        """The paths are judged by `bench`, as a planner that knew them by heart."""
        try:
            paths = json.loads(Path("input/0").read_bytes())
        except (ValueError, RecursionError) as error:
            raise Error(f"the paths are not JSON: {error}") from None
        if not isinstance(paths, list) or len(paths) != len(references):
            raise Error(
                f"give a JSON list of {len(references)} paths in the queries' order, each a list "
                "of [east, north, up] or null"
            )
        planner = {"submitted": lambda problem: paths[problem.query - 1]}
        progress = self._stage("Checking paths", 0)
        judged = bench(
            self._city, planner, queries="queries.csv", runs=1, progress=progress, **rules
        )
        runs = []
        for run in sorted(judged.runs, key=lambda run: run["query"]):
            kept = {key: run[key] for key in ("query", "status", "length", "note")}
            runs.append({**kept, "ratio": run["length"] / references[run["query"] - 1]})
        return {"runs": runs}

    def map(self, format: str, bare: bool, **options: Any) -> Result:
        hidden = _pictures.MAP_FURNITURE if bare else None
        file = None if format == "png" else Path(f"map.{format}")
        return {"data": self._city.map(file, hide=hidden, **options).data}

    def frame(self, **view: Any) -> Result:
        return _pictures.orbit_frame(self._city, self._renderer, view)

    def plan(self, start: dict[str, float], goal: dict[str, float], rules: Any) -> Result:
        path = self._city.plan(self._city.above(**start), self._city.above(**goal), **rules)
        kept = {
            key: getattr(path, key) for key in ("found", "failure", "length", "least_clearance")
        }
        return {**kept, "points": path.points.tolist()}
