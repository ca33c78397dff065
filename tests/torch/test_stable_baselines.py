import runpy
from pathlib import Path

import gymnasium
import pytest
from stable_baselines3.common.env_checker import check_env

import spokecity  # noqa: F401


@pytest.mark.filterwarnings("error", "ignore:.*is out of date:DeprecationWarning")
@pytest.mark.parametrize("observation", ["rays", "depth"])
@pytest.mark.parametrize("task", ["Navigate", "Track"])
def test_the_checker_passes(task, observation):
    options = {"observation": observation, "cities": 2, "render_mode": "rgb_array"}
    check_env(gymnasium.make(f"spokecity/{task}-v0", **options), skip_render_check=False)


def test_the_example_learns_to_make_progress():
    example = runpy.run_path(Path(__file__).parents[2] / "examples/python/train_navigate.py")
    model = example["train"](steps=1_000_000, deadline=float("inf"), seed=0)
    assert sum(model.ep_success_buffer) > 0.15 * len(model.ep_success_buffer)
