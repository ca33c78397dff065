"""The default planner beside OMPL 2.0 from PyPI, which is given our exact collision test.

The ground is flat and the ends are at the ceiling, so each query's reference is its optimum.
Arguments: the ceiling in metres, and the number of queries.
"""

import functools
import sys
import tempfile
from pathlib import Path

import numpy as np
from ompl import base, geometric, util

import spokecity as sc

# OMPL's unit of length, in metres. AORRTC keeps a distance as a float, and crashes on large ones.
UNIT = 1024

# Each planner's name, the seconds that it may search, and its parameters.
SETTINGS = [
    ("RRTConnect", 10, {}),
    ("RRTConnect", 10, {"Range": 100}),
    ("RRTConnect", 10, {"Range": 30}),
    ("AORRTC", 1, {}),
    ("AORRTC", 1, {"Range": 100}),
    ("BITstar", 1, {}),
    ("BITstar", 1, {"SamplesPerBatch": 1000}),
    ("InformedRRTstar", 1, {"Range": 100}),
]


def metres(state: base.State) -> list[float]:
    return [UNIT * value for value in state[0:3]]


class ExactMotions(base.MotionValidator):
    def __init__(self, space: base.SpaceInformation, problem: sc.Problem) -> None:
        super().__init__(space)
        self.is_clear = problem.airspace.is_clear

    def checkMotion(self, a: base.State, b: base.State) -> bool:  # noqa: N802
        return self.is_clear(metres(a), metres(b))


def solve(name: str, seconds: float, parameters: dict, problem: sc.Problem) -> list | None:
    util.setLogLevel(util.LOG_NONE)
    util.RNG.setSeed(problem.seed % 2**31 + 1)
    space, bounds = base.RealVectorStateSpace(3), base.RealVectorBounds(3)
    for axis, (low, high) in enumerate(zip(*problem.bounds, strict=True)):
        bounds.setLow(axis, low / UNIT)
        bounds.setHigh(axis, high / UNIT)
    space.setBounds(bounds)
    setup = geometric.SimpleSetup(space)
    setup.setStateValidityChecker(lambda state: problem.airspace.is_clear(metres(state)))
    information = setup.getSpaceInformation()
    information.setMotionValidator(ExactMotions(information, problem))
    start, goal = space.allocState(), space.allocState()
    start[0:3], goal[0:3] = (problem.start / UNIT).tolist(), (problem.goal / UNIT).tolist()
    setup.setStartAndGoalStates(start, goal)
    planner = getattr(geometric, name)(information)
    for key, value in parameters.items():
        getattr(planner, f"set{key}")(value / UNIT if key == "Range" else value)
    setup.setPlanner(planner)
    setup.solve(seconds)
    if not setup.haveExactSolutionPath():
        return None
    setup.simplifySolution()
    return [metres(state) for state in setup.getSolutionPath().getStates()]


def write_queries(file: Path, city: sc.City, ceiling: float, count: int) -> None:
    a, b = np.random.default_rng(1).uniform(-500, 500, (2, 100 * count, 3))
    a[:, 2] = b[:, 2] = ceiling
    far = np.linalg.norm(a - b, axis=1) > 333
    rows = np.hstack([a, b])[far & city.is_clear(a) & city.is_clear(b) & ~city.is_clear(a, b)]
    names = [f"{end}_{axis}" for end in ("start", "goal") for axis in ("east", "north", "height")]
    np.savetxt(file, rows[:count], delimiter=",", header=",".join(names), comments="")


def compare(ceiling: float, count: int) -> None:
    city = sc.generate(seed=7, terrain="flat")
    rivals = {
        "_".join([name, *(f"{key}{value}" for key, value in parameters.items())]): (
            functools.partial(solve, name, seconds, parameters)
        )
        for name, seconds, parameters in SETTINGS
    }
    with tempfile.TemporaryDirectory() as folder:
        queries = Path(folder, "queries.csv")
        write_queries(queries, city, ceiling, count)
        result = sc.bench(city, ["Tangent", rivals], queries=queries, ceiling=ceiling, runs=1)
    optima = {
        n: q["reference_length"]
        for n, q in enumerate(result.queries, 1)
        if q["reference"] == "optimum"
    }
    print(f"Of {len(optima)} solvable queries: solved, median and worst length, median time")
    for name in result.planners:
        runs = [r for r in result.runs if r["planner"] == name and r["query"] in optima]
        ratios = [r["length"] / optima[r["query"]] for r in runs if r["status"] == "solved"]
        median, worst = np.quantile(ratios or [np.nan], [0.5, 1])
        milliseconds = 1000 * np.median([r["time"] for r in runs if r["time"] is not None])
        print(f"{name:30} {len(ratios):3} {median:8.4f} {worst:8.4f} {milliseconds:8.1f} ms")


if __name__ == "__main__":
    compare(float(sys.argv[1]), int(sys.argv[2]))
