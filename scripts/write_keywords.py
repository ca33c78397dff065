"""Rewrites python/spokecity/_keywords.py from the installed package's tables of options.

After adding an option, run scripts/test_python.sh and then this, with build/venv/bin/python.
"""

from pathlib import Path

from spokecity._calls import Keyword, keywords_of

# Each job, and its keywords that are named arguments instead.
JOBS = {
    "airspace": (),
    "airspeed_sensor": (),
    "barometer_sensor": (),
    "bench": ("planners",),
    "camera": (),
    "camera_sensor": ("size", "lens", "fov", "intrinsics", "distortion", "stereo"),
    "check": (),
    "dataset": ("targets",),
    "export": (),
    "fly": (),
    "generate": (),
    "gnss_sensor": (),
    "ground": (),
    "import": (),
    "imu_sensor": (),
    "lidar": (),
    "lidar_sensor": ("beams", "steps", "elevation", "range", "dropout"),
    "magnetometer_sensor": (),
    "map": (),
    "mission": (),
    "motion": (),
    "mount": (),
    "picture": (),
    "plan": ("start", "goal"),
    "range_finder_sensor": (),
    "region": (),
    "simulation": (),
    "snapshot": (),
    "surface": (),
    "terrain": (),
    "tracks": (),
    "traffic": (),
}

HEAD = '''"""The types of each job's keywords. scripts/write_keywords.py writes this file."""

from collections.abc import Sequence
from typing import TypedDict

from numpy.typing import ArrayLike

from ._values import FilePath
'''


def type_of(keyword: Keyword) -> str:
    form = keyword.form
    if not form:
        return "bool"
    if keyword.is_file:
        one = "int | FilePath" if form.startswith("N|") else "FilePath"
        return f"{one} | Sequence[{one}]" if keyword.repeatable else one
    if keyword.is_yes_or_no:
        return "bool | str"
    if form.startswith("NAME") or form in ("CRS", "TEXT") or ":" in form or keyword.has_choices:
        return "str | Sequence[str]" if keyword.repeatable or keyword.separator else "str"
    if keyword.separator:
        return "ArrayLike"
    if form in ("N", "ID", "PIXELS"):
        return "int"
    return {"N|all": "int | str", "HOURS": "float | str"}.get(form, "float")


def module_text() -> str:
    text = HEAD
    for job, named in JOBS.items():
        text += f"\n\nclass {job.title().replace('_', '')}Keywords(TypedDict, total=False):\n"
        for keyword in keywords_of(job).values():
            if keyword.name not in named:
                text += f"    {keyword.name}: {type_of(keyword)} | None\n"
    return text


if __name__ == "__main__":
    (Path(__file__).parent.parent / "python/spokecity/_keywords.py").write_text(module_text())
