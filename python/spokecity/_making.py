"""Where cities and land come from."""

from typing import Unpack

from . import _core, _keywords
from ._calls import Progress, run, takes
from ._city import City
from ._grids import HeightMap, height_map_from
from ._sites import Surface
from ._values import FilePath, file_name


@takes("generate")
def generate(*, progress: Progress = None, **options: Unpack[_keywords.GenerateKeywords]) -> City:
    """Makes a seeded city on terrain. The same keywords give the same city in every release."""
    return City(run(_core.generate, job="generate", options=options, progress=progress))


@takes("ground")
def load(file: FilePath, **options: Unpack[_keywords.GroundKeywords]) -> City:
    """Reads a `.cit`. With `terrain`, the city is draped over that instead of its own ground."""
    name = file_name("file", file)
    native, ground = run(_core.load_city, name, job="ground", options=options)
    return City(native, source=[("city", name), *ground])


@takes("import")
def import_city(
    file: FilePath, *, progress: Progress = None, **options: Unpack[_keywords.ImportKeywords]
) -> City:
    """Makes a city from OpenStreetMap data, or from any footprints that GDAL reads.

    Its `summary` counts what was read, repaired, skipped and given a default height.
    """
    name = file_name("file", file)
    return City(*run(_core.import_city, name, job="import", options=options, progress=progress))


@takes("region")
def region(*, progress: Progress = None, **options: Unpack[_keywords.RegionKeywords]) -> City:
    """Settles land with towns and the roads between them. Raises `Error` if they do not fit."""
    return City(*run(_core.region, job="region", options=options, progress=progress))


@takes("terrain")
def terrain(
    file: FilePath | None = None,
    *,
    flow: FilePath | None = None,
    progress: Progress = None,
    **options: Unpack[_keywords.TerrainKeywords],
) -> HeightMap:
    """Makes seeded, eroded land with rivers and a coast, where the sea is at 0.

    `file` is a GeoTIFF to write, which `generate` and `region` take as their `terrain`. `flow` is
    another, of the square metres that drain through each cell.
    """
    files = [
        b"" if value is None else file_name(name, value)
        for name, value in (("file", file), ("flow", flow))
    ]
    return height_map_from(
        *run(_core.terrain, *files, job="terrain", options=options, progress=progress)
    )


@takes("surface")
def load_surface(file: FilePath, **options: Unpack[_keywords.SurfaceKeywords]) -> Surface:
    """Opens a surface model, such as a lidar DSM, to plan and check paths over."""
    surface = Surface(file_name("file", file), options)
    surface._site()
    return surface
