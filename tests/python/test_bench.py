import os
import time
from pathlib import Path

import pytest

import spokecity as sc


def over_the_top(problem):
    (*start, _), (*goal, _) = problem.start, problem.goal
    return [problem.start, (*start, 100), (*goal, 100), problem.goal]


def test_a_python_planner_is_scored_beside_ours(crossroads):
    result = sc.bench(crossroads, ["Tangent", {"mine": over_the_top}], queries=4, output="out")
    mine = [run for run in result.runs if run["planner"] == "mine"]
    assert {run["status"] for run in mine} == {"solved"}
    for run in mine:
        query = result.queries[run["query"] - 1]
        start, goal = query["start"], query["goal"]
        level = abs(complex(*start[:2]) - complex(*goal[:2]))
        assert run["length"] == pytest.approx(level + abs(100 - start[2]) + abs(100 - goal[2]))
    assert "mine" in Path("out/report.html").read_text()


@pytest.mark.parametrize(
    ("planner", "note"),
    [
        (lambda problem: 1 / 0, "ZeroDivisionError"),
        (lambda problem: os.kill(os.getpid(), 9), "crashed"),
        (lambda problem: time.sleep(60), "hung"),
        (lambda problem: "north", "str"),
        (lambda problem: [1, 2, 3], "shape"),
        (lambda problem: [problem.start, (35, 32, 30), problem.goal], "building"),
        (lambda problem: [problem.start, [float("nan")] * 3, problem.goal], "is nan"),
        (lambda problem: [problem.start, problem.start], "goal"),
        (lambda problem: None, ""),
    ],
)
def test_a_planner_that_goes_wrong_fails_only_its_own_runs(crossroads, planner, note):
    result = sc.bench(crossroads, [{"bad": planner}, "Tangent"], queries=1, runs=1, timeout=2)
    runs = {run["planner"]: run for run in result.runs}
    assert runs["Tangent"]["status"] == "solved"
    assert runs["bad"]["status"] != "solved"
    assert note in runs["bad"]["status"] + (runs["bad"]["note"] or "")
