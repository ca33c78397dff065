"""A camera's frames as files, which another program can read while the flight goes on."""

import os
from pathlib import Path

import numpy as np

from .._core import Error
from .._programs import needs_extra
from .._rendering import Frame


class FrameFolder:
    """`000000.png` has the colour and `000000.npz` the rest. Each appears whole, the PNG last."""

    def __init__(self, folder: str) -> None:
        with needs_extra("autopilot", "--frames"):
            from PIL import Image

        self._image_from = Image.fromarray
        self._folder = Path(folder)
        self.count = 0
        if not folder or (self._folder.exists() and os.listdir(folder)):
            raise Error(f"--frames is {folder!r}; give a new or empty folder")

    def create(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)

    def write(self, frame: Frame) -> None:
        names = "time", "depth", "semantic", "instance", "K", "world_from_camera"
        partial = self._folder / ".partial"
        try:
            with partial.open("wb") as file:
                np.savez(file, **{name: getattr(frame, name) for name in names})
            partial.replace(self._folder / f"{self.count:06}.npz")
            self._image_from(frame.rgb).save(partial, "PNG", compress_level=1)
            partial.replace(self._folder / f"{self.count:06}.png")
        finally:
            partial.unlink(missing_ok=True)
        self.count += 1
