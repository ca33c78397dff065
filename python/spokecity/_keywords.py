"""The types of each job's keywords. scripts/write_keywords.py writes this file."""

from collections.abc import Sequence
from typing import TypedDict

from numpy.typing import ArrayLike

from ._values import FilePath


class AirspaceKeywords(TypedDict, total=False):
    clearance: float | None
    pass_under: bool | None
    ceiling: float | None
    max_altitude: float | None
    no_fly: FilePath | Sequence[FilePath] | None
    area: ArrayLike | None


class AirspeedSensorKeywords(TypedDict, total=False):
    rate: float | None
    delay: float | None
    offset: ArrayLike | None
    pitch: float | None
    yaw: float | None
    roll: float | None
    noise: float | None


class BarometerSensorKeywords(TypedDict, total=False):
    rate: float | None
    delay: float | None
    offset: ArrayLike | None
    noise: float | None
    walk: float | None


class BenchKeywords(TypedDict, total=False):
    queries: int | FilePath | None
    detour: float | None
    external: str | Sequence[str] | None
    runs: int | None
    jobs: int | None
    timeout: float | None
    area: ArrayLike | None
    seed: int | None
    iterations: int | None
    time: float | None
    vehicle: str | None
    clearance: float | None
    pass_under: bool | None
    ceiling: float | None
    max_altitude: float | None
    no_fly: FilePath | Sequence[FilePath] | None
    turn_radius: float | None
    airspeed: float | None
    bank: float | None
    max_climb: float | None
    max_descent: float | None


class CameraKeywords(TypedDict, total=False):
    size: ArrayLike | None
    lens: str | None
    fov: float | None
    intrinsics: ArrayLike | None
    distortion: ArrayLike | None
    stereo: float | None


class CameraSensorKeywords(TypedDict, total=False):
    rate: float | None
    delay: float | None
    offset: ArrayLike | None
    pitch: float | None
    yaw: float | None
    roll: float | None
    gimbal: bool | None
    slew: float | None
    samples: int | None
    no_shadows: bool | None
    no_reflections: bool | None
    time_of_day: float | str | None
    day: int | None
    cloud: float | None
    visibility: float | None
    randomize: str | None
    exposure: float | None
    auto_exposure: bool | None
    blur: float | None
    noise: float | None
    sharpen: float | None
    contrast: float | None
    vary_response: bool | None
    normals: bool | None


class CheckKeywords(TypedDict, total=False):
    vehicle: str | None
    clearance: float | None
    pass_under: bool | None
    ceiling: float | None
    max_altitude: float | None
    no_fly: FilePath | Sequence[FilePath] | None
    turn_radius: float | None
    airspeed: float | None
    bank: float | None
    max_climb: float | None
    max_descent: float | None
    seed: int | None


class DatasetKeywords(TypedDict, total=False):
    camera: FilePath | None
    frames: int | str | None
    rate: float | None
    speed: float | None
    center: ArrayLike | None
    altitude: float | None
    radius: float | None
    overlap: float | None
    side_overlap: float | None
    pitch: float | None
    yaw: float | None
    mount: str | None
    track: int | None
    altitude_range: ArrayLike | None
    pitch_range: ArrayLike | None
    model: FilePath | None
    wind: ArrayLike | None
    gusts: float | None
    size: ArrayLike | None
    lens: str | None
    fov: float | None
    intrinsics: ArrayLike | None
    distortion: ArrayLike | None
    stereo: float | None
    seed: int | None
    samples: int | None
    no_shadows: bool | None
    no_reflections: bool | None
    time_of_day: float | str | None
    day: int | None
    cloud: float | None
    visibility: float | None
    randomize: str | None
    exposure: float | None
    auto_exposure: bool | None
    blur: float | None
    noise: float | None
    sharpen: float | None
    contrast: float | None
    vary_response: bool | None
    shutter: float | None
    readout: float | None
    image_format: str | None
    jpeg_quality: int | None
    normals: bool | None
    flow: bool | None
    backward_flow: bool | None
    occlusion: bool | None
    lidar: bool | None
    lidar_beams: int | None
    lidar_steps: int | None
    lidar_elevation: ArrayLike | None
    lidar_range: float | None
    lidar_noise: float | None
    lidar_dropout: float | None
    lidar_sweep: float | None
    formats: str | Sequence[str] | None
    boxes: str | Sequence[str] | None
    min_box: int | None
    min_visible: float | None
    resume: bool | None
    overwrite: bool | None


class ExportKeywords(TypedDict, total=False):
    format: str | None
    duration: float | None
    rate: float | None
    seed: int | None
    resolution: float | None
    ceiling: float | None
    launch: ArrayLike | None
    mission: FilePath | None
    local_origin: bool | None
    autopilot: str | None


class FlyKeywords(TypedDict, total=False):
    vehicle: str | None
    model: FilePath | None
    speed: float | None
    max_acceleration: float | None
    airspeed: float | None
    max_bank: float | None
    max_climb: float | None
    wind: ArrayLike | None
    wind_shear: float | None
    gusts: float | None
    gust_time: float | None
    seed: int | None
    rate: float | None
    follow: int | None
    orbit_radius: float | None
    orbit_height: float | None
    duration: float | None


class GenerateKeywords(TypedDict, total=False):
    seed: int | None
    size: ArrayLike | None
    layout: str | None
    style: str | None
    block_size: float | None
    max_height: float | None
    height_function: str | None
    height_decay: float | None
    rings: int | None
    field: str | Sequence[str] | None
    water: str | None
    waterline: float | None
    walls: bool | str | None
    castle: str | None
    offset: ArrayLike | None
    detail: str | None
    drive: str | None
    season: str | None
    terrain: FilePath | Sequence[FilePath] | None
    origin: ArrayLike | None
    z_unit: str | None
    z_scale: float | None
    crs: str | None
    pixel_size: float | None
    sea_level: float | None
    textures: FilePath | None
    imagery: FilePath | None


class GnssSensorKeywords(TypedDict, total=False):
    rate: float | None
    delay: float | None
    offset: ArrayLike | None
    noise: float | None
    drift: float | None
    drift_time: float | None
    velocity_noise: float | None
    mask: float | None


class GroundKeywords(TypedDict, total=False):
    terrain: FilePath | Sequence[FilePath] | None
    origin: ArrayLike | None
    z_unit: str | None
    z_scale: float | None
    crs: str | None
    pixel_size: float | None
    sea_level: float | None


class ImportKeywords(TypedDict, total=False):
    layer: str | None
    height_field: str | None
    ground_field: str | None
    height_unit: str | None
    levels_field: str | None
    level_height: float | None
    surface: FilePath | None
    default_height: float | None
    source_crs: str | None
    size: ArrayLike | None
    seed: int | None
    detail: str | None
    drive: str | None
    season: str | None
    terrain: FilePath | Sequence[FilePath] | None
    origin: ArrayLike | None
    z_unit: str | None
    z_scale: float | None
    crs: str | None
    pixel_size: float | None
    sea_level: float | None
    imagery: FilePath | None


class ImuSensorKeywords(TypedDict, total=False):
    rate: float | None
    delay: float | None
    offset: ArrayLike | None
    pitch: float | None
    yaw: float | None
    roll: float | None
    gyro_noise: float | None
    gyro_walk: float | None
    gyro_bias: float | None
    accel_noise: float | None
    accel_walk: float | None
    accel_bias: float | None


class LidarKeywords(TypedDict, total=False):
    beams: int | None
    steps: int | None
    elevation: ArrayLike | None
    range: float | None
    noise: float | None
    dropout: float | None


class LidarSensorKeywords(TypedDict, total=False):
    rate: float | None
    delay: float | None
    offset: ArrayLike | None
    pitch: float | None
    yaw: float | None
    roll: float | None
    gimbal: bool | None
    slew: float | None
    noise: float | None


class MagnetometerSensorKeywords(TypedDict, total=False):
    rate: float | None
    delay: float | None
    offset: ArrayLike | None
    pitch: float | None
    yaw: float | None
    roll: float | None
    noise: float | None
    field: ArrayLike | None


class MapKeywords(TypedDict, total=False):
    width: int | None
    text_scale: float | None
    window: ArrayLike | None
    title: str | None
    layers: str | Sequence[str] | None
    hide: str | Sequence[str] | None
    district_fill: str | None
    duration: float | None
    seed: int | None


class MissionKeywords(TypedDict, total=False):
    format: str | None
    vehicle: str | None
    clearance: float | None
    pass_under: bool | None
    no_fly: FilePath | Sequence[FilePath] | None
    turn_radius: float | None
    airspeed: float | None
    bank: float | None
    max_climb: float | None
    tolerance: float | None
    home: ArrayLike | None
    speed: float | None
    land: bool | None
    altitude: str | None
    autopilot: str | None


class MotionKeywords(TypedDict, total=False):
    seed: int | None


class MountKeywords(TypedDict, total=False):
    offset: ArrayLike | None
    pitch: float | None
    yaw: float | None
    roll: float | None
    gimbal: bool | None


class PictureKeywords(TypedDict, total=False):
    samples: int | None
    no_shadows: bool | None
    no_reflections: bool | None
    time_of_day: float | str | None
    day: int | None
    cloud: float | None
    visibility: float | None
    randomize: str | None
    exposure: float | None
    auto_exposure: bool | None
    blur: float | None
    noise: float | None
    sharpen: float | None
    contrast: float | None
    vary_response: bool | None
    normals: bool | None
    frame: int | None


class PlanKeywords(TypedDict, total=False):
    via: ArrayLike | None
    coordinates: str | None
    vehicle: str | None
    clearance: float | None
    pass_under: bool | None
    ceiling: float | None
    max_altitude: float | None
    no_fly: FilePath | Sequence[FilePath] | None
    turn_radius: float | None
    airspeed: float | None
    bank: float | None
    max_climb: float | None
    max_descent: float | None
    start_heading: float | None
    goal_heading: float | None
    loiter: bool | None
    planner: str | None
    area: ArrayLike | None
    seed: int | None
    iterations: int | None
    time: float | None
    smooth: bool | None
    max_speed: float | None
    max_acceleration: float | None
    max_jerk: float | None
    rate: float | None


class RangeFinderSensorKeywords(TypedDict, total=False):
    rate: float | None
    delay: float | None
    offset: ArrayLike | None
    pitch: float | None
    yaw: float | None
    roll: float | None
    gimbal: bool | None
    slew: float | None
    noise: float | None
    range: float | None


class RegionKeywords(TypedDict, total=False):
    seed: int | None
    towns: int | None
    min_spacing: float | None
    max_spacing: float | None
    size: ArrayLike | None
    town_size: float | None
    max_height: float | None
    river_area: float | None
    detail: str | None
    drive: str | None
    season: str | None
    terrain: FilePath | Sequence[FilePath] | None
    origin: ArrayLike | None
    z_unit: str | None
    z_scale: float | None
    crs: str | None
    pixel_size: float | None
    sea_level: float | None
    textures: FilePath | None
    imagery: FilePath | None


class SimulationKeywords(TypedDict, total=False):
    seed: int | None
    wind: ArrayLike | None
    wind_shear: float | None
    gusts: float | None
    physics_rate: float | None
    start_time: float | None


class SnapshotKeywords(TypedDict, total=False):
    offset: ArrayLike | None
    pitch: float | None
    yaw: float | None
    roll: float | None
    gimbal: bool | None
    samples: int | None
    no_shadows: bool | None
    no_reflections: bool | None
    time_of_day: float | str | None
    day: int | None
    cloud: float | None
    visibility: float | None
    randomize: str | None
    exposure: float | None
    auto_exposure: bool | None
    blur: float | None
    noise: float | None
    sharpen: float | None
    contrast: float | None
    vary_response: bool | None
    normals: bool | None
    frame: int | None


class SurfaceKeywords(TypedDict, total=False):
    origin: ArrayLike | None
    z_unit: str | None
    z_scale: float | None
    crs: str | None
    pixel_size: float | None


class TerrainKeywords(TypedDict, total=False):
    seed: int | None
    size: ArrayLike | None
    resolution: float | None
    relief: float | None
    sea: float | None
    erosion: float | None
    origin: ArrayLike | None


class TracksKeywords(TypedDict, total=False):
    duration: float | None
    rate: float | None
    seed: int | None


class TrafficKeywords(TypedDict, total=False):
    cars: int | None
    buses: int | None
    pedestrians: int | None
    vans: int | None
    trucks: int | None
    motorcycles: int | None
    bicycles: int | None
    seed: int | None
