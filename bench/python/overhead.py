"""What Python adds to the cost of the same jobs through the installed C++ library.

The two take turns, and each figure is the median of the ratios of those pairs.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import spokecity as sc

BASELINE = Path(__file__).parents[2] / "build/bin/bench_from_cpp"
TURNS = 21


def timed(job: Callable[[], object]) -> tuple[float, object]:
    began = time.perf_counter()
    result = job()
    return time.perf_counter() - began, result


def blocked_queries(city: sc.City, count: int) -> np.ndarray:
    places = np.random.default_rng(2).uniform((-500, -500, 6), (500, 500, 40), (2, 2000, 3))
    a, b = (city.above(*ends.T) for ends in places)
    return np.hstack([a, b])[city.is_clear(a) & city.is_clear(b) & ~city.is_clear(a, b)][:count]


def compare(folder: Path) -> None:
    files = [folder / name for name in ("town.cit", "life.tgt", "segments.txt", "queries.txt")]
    sc.generate(seed=7).save(files[0])
    city = sc.load(files[0])
    city.traffic().save(files[1])
    random = np.random.default_rng(1)
    a = city.above(*random.uniform((-900, -900, 5), (900, 900, 80), (1_000_000, 3)).T)
    b = a + random.uniform(-20, 20, a.shape)
    np.savetxt(files[2], np.hstack([a, b]))
    queries = blocked_queries(city, 30)
    np.savetxt(files[3], queries)

    renderer, camera = sc.Renderer(city, files[1]), sc.Camera()
    plain = {"samples": 1, "no_shadows": True, "no_reflections": True}
    jobs = {
        "frame": lambda: renderer.render(camera, queries[0, :3]).depth[-1, -1],
        "plain_frame": lambda: renderer.render(camera, queries[0, :3], **plain).depth[-1, -1],
        "plans": lambda: sum(city.plan(ends[:3], ends[3:]).length for ends in queries),
        "segments": lambda: np.count_nonzero(city.is_clear(a, b)),
    }
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([BASELINE, *files], **pipes) as baseline:
        for name, job in jobs.items():
            pairs = []
            for _ in range(TURNS):
                print(name, file=baseline.stdin, flush=True)
                seconds, expected = map(float, baseline.stdout.readline().split())
                ours, figure = timed(job)
                assert np.isclose(figure, expected, 1e-9), (name, figure, expected)
                pairs.append((seconds, ours, ours / seconds))
            cpp, python, ratio = np.median(pairs, axis=0)
            print(f"{name:12} C++ {cpp:.4f} s  Python {python:.4f} s  ratio {ratio:.3f}")


def import_time(module: str) -> float:
    line = [sys.executable, "-c", f"import {module}"]
    return statistics.median(timed(lambda: subprocess.check_call(line))[0] for _ in range(TURNS))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        compare(Path(scratch))
    for module in "numpy", "spokecity":
        print(f"python -c 'import {module}': {import_time(module):.3f} s")
