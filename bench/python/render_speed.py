"""`spokecity render` at its defaults, beside release 1 and Blender's Cycles.

bench/render_speed.sh runs this, and docs/benchmarks.md has the method.
"""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image

ROUNDS = 3
FRAMES = 100
CAMERAS = {"orbit": [], "overhead": [], "pedestrian": ["--rate", "0.1"]}


class Release:
    def __init__(self, name: str, program: Path) -> None:
        self.program, self.city = program, f"{name}.cit"
        self.run("generate", "-o", self.city)

    def run(self, *words: str) -> None:
        subprocess.run([self.program, *words], check=True, capture_output=True)

    def render(self, camera: str, frames: int, *flags: str) -> tuple[float, float]:
        """Seconds until the first picture is in `frames`, and until the command ends."""
        shutil.rmtree("frames", ignore_errors=True)
        line = [self.program, "render", self.city, "-o", "frames", "--frames", str(frames)]
        line += ["--camera", camera, *CAMERAS[camera], *flags]
        began = time.perf_counter()
        with subprocess.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as run:
            while run.poll() is None and not Path("frames/rgb/000000.png").exists():
                time.sleep(0.01)
            first = time.perf_counter() - began
        assert run.returncode == 0
        return first, time.perf_counter() - began

    def pictures(self, camera: str, *flags: str) -> np.ndarray:
        self.render(camera, 4, *flags)
        return np.array([Image.open(file) for file in sorted(Path("frames/rgb").iterdir())], float)


def speed(old: Release, new: Release) -> None:
    for camera in CAMERAS:
        rounds = np.array(
            [[release.render(camera, FRAMES) for release in (old, new)] for _ in range(ROUNDS)]
        )
        first, whole = rounds[..., 0], rounds[..., 1]
        for name, seconds in [
            ("first frame", first),
            ("whole command", whole),
            ("each later frame", (whole - first) / (FRAMES - 1)),
        ]:
            before, now = np.median(seconds, axis=0)
            ratios = seconds[:, 0] / seconds[:, 1]
            print(
                f"{camera:11}{name:17}{before:7.3f} s, now {now:7.3f} s: "
                f"{np.median(ratios):.2f} times, at worst {ratios.min():.2f}",
                flush=True,
            )


def error(old: Release, new: Release) -> None:
    for camera in CAMERAS:
        for name, release in ("release 1", old), ("now", new):
            off = release.pictures(camera) - release.pictures(camera, "--samples", "64")
            rms = np.sqrt((off**2).mean(axis=(1, 2, 3)))
            print(
                f"{camera:11}{name:10} RMS {np.sqrt((rms**2).mean()):.2f} of 255, "
                f"worst frame {rms.max():.2f}; mean {np.abs(off).mean():.2f}",
                flush=True,
            )


def cycles(_: Release, new: Release) -> None:
    import bpy
    from mathutils import Matrix, Vector

    new.run("export", new.city, "-o", "city.glb")
    bpy.ops.wm.read_factory_settings(use_empty=True)
    began = time.perf_counter()
    bpy.ops.import_scene.gltf(filepath="city.glb")
    print(f"Blender imports the city in {time.perf_counter() - began:.0f} s")
    scene = bpy.context.scene
    scene.render.engine, scene.render.use_persistent_data = "CYCLES", True
    scene.render.resolution_x, scene.render.resolution_y = 640, 480
    scene.view_settings.view_transform = "Standard"
    scene.world = bpy.data.worlds.new("sky")
    scene.world.color = (0.3, 0.4, 0.6)
    sun = bpy.data.objects.new("sun", bpy.data.lights.new("sun", "SUN"))
    sun.data.energy = 3
    scene.camera = bpy.data.objects.new("camera", bpy.data.cameras.new("camera"))
    scene.camera.data.clip_end = 100_000
    for thing in sun, scene.camera:
        scene.collection.objects.link(thing)

    def seconds_for(frame: dict, samples: int, denoised: bool, file: str) -> float:
        pose = np.array(frame["world_from_camera"]) * [1, -1, -1, 1]
        scene.camera.matrix_world = Matrix(pose.tolist())
        scene.camera.data.lens = scene.camera.data.sensor_width * frame["K"][0][0] / 640
        sun.rotation_euler = Vector(frame["light"]["sun_direction"]).to_track_quat("Z").to_euler()
        scene.cycles.samples, scene.cycles.use_denoising = samples, denoised
        scene.render.filepath = str(Path(os.getenv("SPOKECITY_PICTURES", "."), file).resolve())
        began = time.perf_counter()
        bpy.ops.render.render(write_still=True)
        return time.perf_counter() - began

    for camera in CAMERAS:
        first, whole = new.render(camera, FRAMES)
        ours = (whole - first) / (FRAMES - 1)
        lines = Path("frames/frames.jsonl").read_text().splitlines()
        frames = [json.loads(line) for line in lines[:: FRAMES // 4]]
        seconds_for(frames[0], 1, False, "first.png")
        for samples, denoised, count in (5, False, 4), (32, True, 2):
            theirs = statistics.mean(
                seconds_for(frame, samples, denoised, f"{camera}-{samples}.png")
                for frame in frames[:count]
            )
            print(
                f"{camera:11}Cycles at {samples:2} samples{', denoised' * denoised}: "
                f"{theirs:.2f} s a frame, {theirs / ours:.0f} times our {ours:.3f} s",
                flush=True,
            )


def main() -> None:
    programs = [Path(word).resolve() for word in sys.argv[1:3]]
    parts = {part.__name__: part for part in (speed, error, cycles)}
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        releases = Release("old", programs[0]), Release("new", programs[1])
        for name in sys.argv[3:] or parts:
            parts[name](*releases)


if __name__ == "__main__":
    main()
