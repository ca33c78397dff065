"""Drawn maps."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field

from ._flight import Flight
from ._paths import PlannedPath, table_of
from ._values import Floats, Summary, is_file_name


@dataclass(frozen=True)
class Map:
    """A figure, which a notebook shows."""

    format: str
    """`png`, `svg` or `pdf`."""
    data: bytes = field(repr=False)
    """The bytes of its file."""
    summary: Summary = field(repr=False)
    """What `spokecity map --json` prints: its size, its window and its labels."""

    def _repr_png_(self) -> bytes | None:
        return self.data if self.format == "png" else None

    def _repr_svg_(self) -> str | None:
        return self.data.decode() if self.format == "svg" else None


def _is_whole_path(value: object) -> bool:
    """As opposed to a row of one."""
    if is_file_name(value) or isinstance(value, PlannedPath | Flight):
        return True
    if isinstance(value, list | tuple):
        return bool(value) and hasattr(value[0], "__len__")
    return getattr(value, "ndim", 0) == 2


def named_paths(paths: object) -> list[tuple[bytes, tuple[Floats, ...] | bytes]]:
    """Each with its name in the legend. An unnamed file gets its own."""
    if paths is None:
        return []
    if isinstance(paths, Mapping):
        return [(str(name).encode(errors="replace"), table_of(p)) for name, p in paths.items()]
    several = isinstance(paths, list | tuple) and all(map(_is_whole_path, paths))
    listed = list(paths) if several else [paths]  # type: ignore[call-overload]
    names = [f"path {number}" for number in range(1, len(listed) + 1)] if several else ["path"]
    return [
        (b"" if is_file_name(path) else os.fsencode(name), table_of(path))
        for name, path in zip(names, listed, strict=True)
    ]
