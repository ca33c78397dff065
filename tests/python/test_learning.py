import pickle
import runpy

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env, data_equivalence

import spokecity as sc

SMALL = {"cities": 2, "city": {"size": (300, 300)}}
TASKS = ["spokecity/Navigate-v0", "spokecity/Track-v0"]


@pytest.mark.parametrize("name", ["Navigate", "Track"])
def test_the_second_versions_fly_through_full_cities(name):
    first, second = (gymnasium.make(f"spokecity/{name}-v{n}", **SMALL).unwrapped for n in (0, 1))
    assert not any(city.props for city in first.cities)
    assert all(city.detail == "full" and city.props for city in second.cities)
    assert pickle.loads(pickle.dumps(second)).cities[0].detail == "full"
    check_env(second, skip_render_check=True)
    vector = gymnasium.make_vec(f"spokecity/{name}-v1", 2, **SMALL).unwrapped
    assert vector.cities[0].detail == "full"
    own = gymnasium.make(f"spokecity/{name}-v1", cities=first.cities).unwrapped
    assert own.cities == first.cities


# Gymnasium warns of any version but the newest.
@pytest.mark.filterwarnings("error", "ignore:.*is out of date:DeprecationWarning")
@pytest.mark.parametrize("observation", ["rays", "depth"])
@pytest.mark.parametrize("task", TASKS)
def test_gymnasiums_checker_passes(task, observation):
    env = gymnasium.make(task, observation=observation, cities=1, city={"size": (300, 300)})
    check_env(env.unwrapped, skip_render_check=observation == "depth")


@pytest.mark.parametrize("mode", ["NextStep", "SameStep"])
@pytest.mark.parametrize(("task", "observation"), [(TASKS[0], "rays"), (TASKS[1], "depth")])
def test_the_native_vector_equals_gymnasiums_own(task, observation, mode):
    options = {"observation": observation, "time_limit": 3, "gusts": 1, **SMALL}
    native = gymnasium.make_vec(task, 5, autoreset_mode=mode, **options)
    plain = gymnasium.make_vec(task, 5, "sync", {"autoreset_mode": mode}, **options)
    assert isinstance(native.unwrapped, sc.NavigateVectorEnv | sc.TrackVectorEnv)
    assert data_equivalence(native.reset(seed=3), plain.reset(seed=3), exact=True)
    for actions in np.random.default_rng(0).uniform(-1, 1, (8, 5, 4)).repeat(10, 0):
        ours, theirs = native.step(actions), plain.step(actions)
        assert data_equivalence(ours[:4], theirs[:4], exact=True)
        assert ours[4].keys() == theirs[4].keys()
        assert np.array_equal(ours[4]["city"], theirs[4]["city"])
        for index in np.flatnonzero(ours[4].get("_final_obs", [])):
            assert data_equivalence(ours[4]["final_obs"][index], theirs[4]["final_obs"][index])


def test_resets_draw_every_city_and_the_splits_share_none():
    def drawn(split):
        env = gymnasium.make(TASKS[0], cities=4, split=split, queries=2).unwrapped
        env.reset(seed=0)
        return {env.reset() and env.city.buildings[0].footprint.tobytes() for _ in range(60)}

    train, test = drawn("train"), drawn("test")
    assert len(train) == len(test) == 4 and not train & test


def towards(env, observation, point, speed):
    """The action for a velocity, from the goal's bearing in the observation and in the world."""
    goal, way = env.goal - env.position, point - env.position
    turn = np.arctan2(observation[6], observation[5]) - np.arctan2(goal[1], goal[0])
    way *= speed / np.linalg.norm(way)
    level = (way[0] + 1j * way[1]) * np.exp(1j * turn) / 6
    return np.array([level.real, level.imag, way[2] / 2, 0])


def test_navigation_is_scored_against_the_optimum():
    env = gymnasium.make(TASKS[0], time_limit=300, **SMALL).unwrapped
    for seed in range(4):
        observation, info = env.reset(seed=seed)
        best = env.city.plan(env.position, env.goal, clearance=0.4, ceiling=10)
        assert info["optimal_length"] == pytest.approx(best.length, rel=0.01)
        roomy = env.city.plan(env.position, env.goal, clearance=1.5, ceiling=9.5)
        ended = False
        for point in roomy.points[1:]:
            while not ended and np.linalg.norm(point - env.position) > 0.3:
                observation, reward, ended, _, info = env.step(
                    towards(env, observation, point, 1.5)
                )
        assert ended and info["is_success"] and reward > 9
        assert info["length_ratio"] == pytest.approx(roomy.length / best.length, abs=0.02)
        assert info["spl"] == pytest.approx(1 / max(info["length_ratio"], 1))


def test_rays_are_the_citys_and_flying_straight_or_over_fails():
    env = gymnasium.make(TASKS[0], **SMALL).unwrapped
    outcomes = []
    for seed in range(30):
        observation, _ = env.reset(seed=seed)
        goal = env.goal - env.position
        nose = np.arctan2(goal[1], goal[0]) - np.arctan2(observation[6], observation[5])
        angles = nose + np.arange(48) * np.pi / 24
        ways = np.stack([np.cos(angles), np.sin(angles), 0 * angles], 1)
        hits = env.city.first_hit(env.position, env.position + 50 * ways)
        assert 50 * observation[10:58] == pytest.approx(
            np.where(hits.hit, hits.distance, 50), abs=0.02
        )
        ended = False
        while not ended:
            action = towards(env, observation, env.goal, 6)
            action[2] = seed % 2 or action[2]
            observation, _, terminated, truncated, info = env.step(action)
            assert env.position[2] < 10.05
            ended = terminated or truncated
        outcomes.append((info["is_success"], info["is_crashed"]))
    reached, crashed = np.mean(outcomes, 0)
    assert reached < 0.2 and crashed > 0.5


def test_chasing_keeps_a_vehicle_in_view_and_hovering_loses_it():
    def share_in_view(chase):
        envs = gymnasium.make_vec(TASKS[1], 16, autoreset_mode="Disabled", time_limit=20, **SMALL)
        observations, info = envs.reset(seed=0)
        assert info["is_in_view"].all()
        for _ in range(200):
            way, velocity = 60 * observations[:, 5:8], 20 * observations[:, 8:10]
            level = (velocity + 0.7 * (way[:, :2] - (10, 0))) / 16
            turn = 1.5 * np.arctan2(way[:, 1], way[:, 0])
            observations, *_, info = envs.step(chase * np.column_stack([level, np.ones(16), turn]))
        return info["share_in_view"].mean()

    assert share_in_view(True) > 0.7 > 0.45 > share_in_view(False)


def test_a_render_shows_the_aircraft_and_moves():
    env = gymnasium.make(TASKS[1], render_mode="rgb_array", cities=1, city={"size": (300, 300)})
    env.reset(seed=1)
    first = env.render()
    env.step(np.ones(4, np.float32))
    assert first.shape == (320, 480, 3) and (first != env.render()).mean() > 0.2
    assert (first == (255, 214, 0)).all(2).sum() > 20


def test_a_bad_action_changes_nothing():
    one = gymnasium.make_vec(TASKS[0], 2, **SMALL)
    other = pickle.loads(pickle.dumps(one))
    with pytest.raises(sc.Error, match="reset"):
        one.step(np.ones((2, 4)))
    one.reset(seed=1), other.reset(seed=1)
    for action in np.ones(4), [[1, 1, 1, 1], [1, 1, 1, np.nan]], "fast":
        with pytest.raises(sc.Error, match="`action`"):
            one.step(action)
    assert np.array_equal(one.step(np.ones((2, 4)))[0], other.step(np.ones((2, 4)))[0])
    with pytest.raises(sc.Error, match="`query`"):
        one.reset(seed=5, options={"query": 999})
    assert np.array_equal(one.reset()[0], other.reset()[0])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"split": "val"}, "`split`"),
        ({"cities": 0}, "`cities`"),
        ({"city": {"seed": 1}}, "without `seed`"),
        ({"model": "aerosonde"}, "give a multirotor"),
        ({"ceilling": 20}, "did you mean `ceiling`"),
        ({"min_distance": 3000, "max_distance": 4000}, "too few pairs"),
    ],
)
def test_bad_keywords_are_refused(options, words):
    with pytest.raises(sc.Error, match=words):
        gymnasium.make(TASKS[0], **(SMALL | options))


def test_the_mapping_example_replans_its_way_to_the_goal(root):
    example = runpy.run_path(root / "examples/python/map_and_replan.py")
    flight = example["explore"](seed=3)
    assert flight.reached and flight.replans > 3
    assert flight.city.check(flight.track, clearance=0.5, pass_under=True).safe
    assert flight.city.first_hit(flight.track[0], flight.track[-1]).hit
