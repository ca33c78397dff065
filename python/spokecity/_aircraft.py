"""One aircraft of a simulation."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core, _keywords, _readings
from ._calls import run, takes
from ._core import Error
from ._rendering import Camera, Frame, Lidar, Scan, frame_from
from ._sensors import KINDS, ImagingSensor, Sensor
from ._values import (
    FilePath,
    Floats,
    file_name,
    floats,
    instance,
    number,
    optional_number,
    refuse,
    vector,
)


@dataclass(frozen=True, eq=False)
class AircraftModel:
    """A type of aircraft."""

    name: str
    vehicle: str
    """`multirotor` or `fixed-wing`."""
    mass: float
    inertia: Floats = field(repr=False)
    """3 by 3, in the body's axes."""
    radius: float
    """Of the sphere round the centre of mass that holds the whole body."""
    text: str = field(repr=False)
    """Its file, to copy and edit."""


def aircraft_model(model: FilePath) -> AircraftModel:
    """Reads and checks `x500`, `iris`, `crazyflie`, `aerosonde` or an aircraft file."""
    return AircraftModel(*_core.aircraft_model(file_name("model", model)))


@dataclass(frozen=True)
class Crash:
    """A hard hit. The wreck stays where it is, and is no obstacle."""

    time: float
    position: tuple[float, float, float]
    """Of the centre of mass."""
    point: tuple[float, float, float]
    """Where the body touched."""
    speed: float
    """Of that point, relative to the object."""
    object: str
    """For people: `the ground`, `building 12`, `bus 3`, `aircraft 2`."""
    kind: str
    """`ground`, `building`, `tree`, `wall`, `deck`, `prop`, `target`, `aircraft` or `edge`."""
    id: int
    """The object's, the target's or the other aircraft's; otherwise 0."""


def start_of(
    position: object, heading: object, velocity: object, pitch: object, roll: object
) -> tuple[Any, ...]:
    return (
        vector("position", position),
        None if velocity is None else vector("velocity", velocity),
        number("heading", heading),
        optional_number("pitch", pitch),
        optional_number("roll", roll),
    )


class Aircraft:
    """From `Simulation.add`. Its body's axes are x forward, y left and z up.

    Its state, its readings and its commands are in SI units and radians. Only the keywords
    `heading`, `pitch`, `roll` and `yaw` are in degrees, as they are everywhere. A command holds
    until the next, and saturates at the aircraft's limits.
    """

    def __init__(self, simulation: Any, index: int) -> None:
        self._simulation = simulation
        self._native = simulation._native
        self._index = index

    def __repr__(self) -> str:
        return f"<spokecity.Aircraft {self.id}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Aircraft, (self._simulation, self._index)

    @property
    def id(self) -> int:
        """Its place in the simulation, from 1."""
        return self._index + 1

    @property
    def model(self) -> AircraftModel:
        """Its type, with the mass and the size."""
        return AircraftModel(*self._native.model(self._index))

    @property
    def position(self) -> Floats:
        """Of the centre of mass: east, north and up."""
        return np.array(self._native.position(self._index))

    @property
    def velocity(self) -> Floats:
        """Over the ground, in the world frame."""
        return np.array(self._native.velocity(self._index))

    @property
    def world_from_body(self) -> Floats:
        """4 by 4."""
        return self._native.world_from_body(self._index)

    @property
    def quaternion(self) -> Floats:
        """The same rotation as x, y, z and w."""
        return np.array(self._native.quaternion(self._index))

    @property
    def attitude(self) -> Floats:
        """Radians: heading clockwise from north, pitch nose up, roll right side down."""
        return np.array(self._native.attitude(self._index))

    @property
    def body_rates(self) -> Floats:
        """About the body's axes."""
        return np.array(self._native.body_rates(self._index))

    @property
    def actuators(self) -> Floats:
        """Where the rotors or the surfaces are now, in the units of their command."""
        return np.array(self._native.actuators(self._index))

    @property
    def wind(self) -> Floats:
        """The air's velocity at the aircraft, gusts included."""
        return np.array(self._native.wind(self._index))

    @property
    def landed(self) -> bool:
        """Whether its skids or wheels bear on something."""
        return bool(self._native.landed(self._index))

    @property
    def crash(self) -> Crash | None:
        """After a crash it ignores commands, until it is `reset`."""
        parts = self._native.crash(self._index)
        return None if parts is None else Crash(*parts)

    def reset(
        self,
        position: ArrayLike,
        heading: float = 0,
        *,
        velocity: ArrayLike | None = None,
        pitch: float | None = None,
        roll: float | None = None,
    ) -> None:
        """Starts it anew, as `Simulation.add` would, with the sensors that it has."""
        self._native.restart(self._index, start_of(position, heading, velocity, pitch, roll))

    def command_rotors(self, rotors: ArrayLike) -> None:
        """Each rotor's speed, from 0 for stopped to 1 for its top speed, in the file's order."""
        values = floats("rotors", rotors)
        if values.ndim != 1:
            raise Error(f"`rotors` has the shape {values.shape}; give one number for each rotor")
        self._native.command_rotors(self._index, values)

    def command_surfaces(
        self, aileron: float = 0, elevator: float = 0, rudder: float = 0, throttle: float = 0
    ) -> None:
        """An aeroplane's deflections in radians, and its throttle from 0 to 1.

        The signs are its file's. The Aerosonde rolls right, pitches down and yaws left.
        """
        surfaces = number("aileron", aileron), number("elevator", elevator)
        rest = number("rudder", rudder), number("throttle", throttle)
        self._native.command_surfaces(self._index, surfaces + rest)

    def command_rates(self, thrust: float, rates: ArrayLike) -> None:
        """The total thrust in newtons, and the rates about the body's axes."""
        self._native.command_rates(self._index, number("thrust", thrust), vector("rates", rates))

    def command_attitude(
        self,
        thrust: float,
        roll: float = 0,
        pitch: float = 0,
        heading: float | None = None,
        *,
        quaternion: ArrayLike | None = None,
    ) -> None:
        """The total thrust in newtons, and angles in degrees or else a quaternion, x, y, z and w.

        Without a heading it keeps the one that it has. An aeroplane takes only roll and pitch.
        """
        force = number("thrust", thrust)
        angles = number("roll", roll), number("pitch", pitch), optional_number("heading", heading)
        if quaternion is None:
            self._native.command_angles(self._index, force, *angles)
        elif angles == (0, 0, None):
            self._native.command_quaternion(self._index, force, vector("quaternion", quaternion, 4))
        else:
            raise Error("give either a `quaternion`, or `roll`, `pitch` and `heading`")

    def command_velocity(
        self, velocity: ArrayLike, heading: float | None = None, *, yaw_rate: float = 0.0
    ) -> None:
        """East, north and up over the ground. A multirotor also faces a heading in degrees, or
        turns left at `yaw_rate` radians a second. On the ground, only a climb starts the motors."""
        facing, turn = optional_number("heading", heading), number("yaw_rate", yaw_rate)
        self._native.command_velocity(self._index, vector("velocity", velocity), facing, turn)

    def command_position(
        self, position: ArrayLike, heading: float | None = None, *, speed: float | None = None
    ) -> None:
        """Flies straight there, avoiding nothing, at `speed` or else its file's `cruise`.

        A multirotor stops there. An aeroplane passes over it again and again.
        """
        manner = optional_number("heading", heading), optional_number("speed", speed)
        self._native.command_position(self._index, vector("position", position), *manner)

    @property
    def sensors(self) -> list[Any]:
        """Each `Sensor` and `ImagingSensor`, in the order of adding."""
        kinds = self._native.sensor_kinds(self._index)
        return [self._sensor(place, kind) for place, kind in enumerate(kinds)]

    def sensor(self, kind: str) -> Any:
        """The last sensor of a kind to be added, such as `imu`."""
        if not isinstance(kind, str) or kind not in KINDS:
            refuse("kind", kind, f"one of {', '.join(KINDS)}")
        return self._sensor(self._native.last_sensor(self._index, KINDS.index(kind)), kind)

    def _sensor(self, place: int, kind: str) -> Any:
        made = ImagingSensor if kind in ("camera", "lidar") else Sensor
        return made(self._simulation, self._index, place, kind)

    def _add(self, kind: str, options: Mapping[str, Any]) -> Any:
        arguments = self._native, self._index, KINDS.index(kind)
        place = run(_core.add_sensor, *arguments, job=f"{kind}_sensor", options=options)
        return self._sensor(place, kind)

    @takes("imu_sensor")
    def add_imu(
        self, **options: Unpack[_keywords.ImuSensorKeywords]
    ) -> Sensor[_readings.ImuReading]:
        """An IMU with Kalibr's model of noise and bias."""
        return self._add("imu", options)

    @takes("gnss_sensor")
    def add_gnss(
        self, **options: Unpack[_keywords.GnssSensorKeywords]
    ) -> Sensor[_readings.GnssReading]:
        """A GPS and Galileo receiver, which uses the satellites that buildings leave it."""
        return self._add("gnss", options)

    @takes("barometer_sensor")
    def add_barometer(
        self, **options: Unpack[_keywords.BarometerSensorKeywords]
    ) -> Sensor[_readings.BarometerReading]:
        """A barometer in the standard atmosphere."""
        return self._add("barometer", options)

    @takes("magnetometer_sensor")
    def add_magnetometer(
        self, **options: Unpack[_keywords.MagnetometerSensorKeywords]
    ) -> Sensor[_readings.MagnetometerReading]:
        """A magnetometer."""
        return self._add("magnetometer", options)

    @takes("airspeed_sensor")
    def add_airspeed(
        self, **options: Unpack[_keywords.AirspeedSensorKeywords]
    ) -> Sensor[_readings.AirspeedReading]:
        """A pitot tube."""
        return self._add("airspeed", options)

    @takes("range_finder_sensor")
    def add_range_finder(
        self, **options: Unpack[_keywords.RangeFinderSensorKeywords]
    ) -> Sensor[_readings.RangeReading]:
        """One beam against the ground, the solids and the targets."""
        return self._add("range_finder", options)

    @takes("camera_sensor", but="camera")
    def add_camera(
        self, camera: Camera, **options: Unpack[_keywords.CameraSensorKeywords]
    ) -> ImagingSensor[Frame]:
        """A camera with a rate and a delay, which looks along its mount's x."""
        lens = instance("camera", camera, Camera)._options
        return self._add("camera", {**lens, **options})

    @takes("lidar_sensor", but="lidar")
    def add_lidar(
        self, lidar: Lidar, **options: Unpack[_keywords.LidarSensorKeywords]
    ) -> ImagingSensor[Scan]:
        """A lidar with a rate, a delay and noise."""
        beams = instance("lidar", lidar, Lidar)._options
        return self._add("lidar", {**beams, **options})

    def imu(self) -> _readings.ImuReading | None:
        """Short for `sensor("imu").read()`."""
        return self.sensor("imu").read()

    def gnss(self) -> _readings.GnssReading | None:
        """Short for `sensor("gnss").read()`."""
        return self.sensor("gnss").read()

    def barometer(self) -> _readings.BarometerReading | None:
        """Short for `sensor("barometer").read()`."""
        return self.sensor("barometer").read()

    def magnetometer(self) -> _readings.MagnetometerReading | None:
        """Short for `sensor("magnetometer").read()`."""
        return self.sensor("magnetometer").read()

    def airspeed(self) -> _readings.AirspeedReading | None:
        """Short for `sensor("airspeed").read()`."""
        return self.sensor("airspeed").read()

    def range_finder(self) -> _readings.RangeReading | None:
        """Short for `sensor("range_finder").read()`."""
        return self.sensor("range_finder").read()

    @takes("snapshot")
    def picture(self, camera: Camera, **options: Unpack[_keywords.SnapshotKeywords]) -> Frame:
        """What a camera on the aircraft sees now. The first call builds the city's textures.

        A camera that is offset well away from the aircraft sees it too.
        """
        arguments = self._native, self._index, instance("camera", camera, Camera)._native
        parts = run(_core.aircraft_picture, *arguments, job="snapshot", options=options)
        return frame_from(self._native.time(), camera.K, parts)

    @takes("mount")
    def depth(
        self, camera: Camera, **options: Unpack[_keywords.MountKeywords]
    ) -> NDArray[np.float32]:
        """Just the `depth` of that picture, at a small part of the cost."""
        arguments = self._native, self._index, instance("camera", camera, Camera)._native
        return run(_core.aircraft_depth, *arguments, job="mount", options=options)

    @takes("mount")
    def scan(self, lidar: Lidar, **options: Unpack[_keywords.MountKeywords]) -> Scan:
        """What a lidar on the aircraft sees now, with no noise."""
        arguments = self._native, self._index, instance("lidar", lidar, Lidar)._native
        parts = run(_core.aircraft_scan, *arguments, job="mount", options=options)
        return Scan(self._native.time(), *parts)

    def save_log(self, file: FilePath, *, tum: FilePath | None = None) -> None:
        """Writes its flight as `spokecity fly` would, for the viewer. It needs a `log_rate`."""
        names = file_name("file", file), b"" if tum is None else file_name("tum", tum)
        run(_core.save_log, self._native, self._index, *names)
