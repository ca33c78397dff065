"""How long SDFormat takes to load a Gazebo world with traffic, and the same without thinning.

Needs SDFormat 12, a C++ compiler, and `spokecity` on the PATH.
"""

import csv
import os
import re
import statistics
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path

LOADER = """
#include <sdf/Root.hh>
int main(int, char** arguments) { return sdf::Root().Load(arguments[1]).empty() ? 0 : 1; }
"""


def run(line: str, text: str = "") -> None:
    subprocess.run(line, shell=True, check=True, input=text, text=True, stdout=subprocess.DEVNULL)


def unthinned(world: str) -> str:
    """With a waypoint for each row of the tracks."""
    waypoints = defaultdict(list)
    with Path("sdf/tracks.csv").open() as file:
        for row in csv.DictReader(file):
            pose = "<pose>{east} {north} {up} 0 0 {heading}</pose>".format_map(row)
            waypoints[row["id"]].append(f"<waypoint><time>{row['time']}</time>{pose}</waypoint>")
    tracks = iter(waypoints.values())
    return re.sub(
        r"(<trajectory[^>]*>).*?(?=</trajectory>)",
        lambda match: match[1] + "".join(next(tracks)),
        world,
        flags=re.DOTALL,
    )


def measure(name: str, world: str, runs: int) -> float:
    Path("sdf/measured.sdf").write_text(world)
    seconds = []
    for _ in range(runs):
        _, status, usage = os.wait4(os.posix_spawn("./load", ["load", "sdf/measured.sdf"], {}), 0)
        assert status == 0
        seconds.append(usage.ru_utime + usage.ru_stime)
    median = statistics.median(seconds)
    print(
        f"{name}: {world.count('<waypoint>')} waypoints, {len(world) / 1e6:.1f} MB, "
        f"{median:.1f} s (worst {max(seconds):.1f} s), {usage.ru_maxrss / 1e6:.1f} GB"
    )
    return median


def main() -> None:
    run("c++ -std=c++17 -x c++ - -o load $(pkg-config --cflags --libs sdformat12)", LOADER)
    run("spokecity generate --size 600 -o a.cit && spokecity traffic a.cit -o a.tgt")
    run("spokecity export a.cit --format sdf --targets a.tgt -o sdf")
    world = Path("sdf/world.sdf").read_text()
    thinned = measure("thinned", world, 5)
    measure("no waypoints", re.sub(r"<waypoint>.*?</waypoint>", "", world, flags=re.DOTALL), 1)
    print(f"ratio: {measure('every sample', unthinned(world), 1) / thinned:.1f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main()
