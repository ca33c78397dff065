"""Gymnasium environments. The tasks themselves are C++; docs/learning.md defines them."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import gymnasium
import numpy as np
from gymnasium import spaces
from gymnasium.utils import EzPickle
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from . import _core, _process
from ._calls import takes
from ._city import City
from ._core import Error
from ._pools import pool_for
from ._values import Floats, floats, refuse, whole_number

_AUTORESET_MODES = AutoresetMode.NEXT_STEP, AutoresetMode.SAME_STEP, AutoresetMode.DISABLED
_PICTURE = 480, 320
_USUAL_CITIES = 16
_LARGEST_SEED = 2**64 - 1


class _Episodes:
    """A batch of native environments, with their spaces."""

    def __init__(self, pool: Any, count: int, mode: AutoresetMode, render_mode: object) -> None:
        if render_mode is not None and (
            not isinstance(render_mode, str) or render_mode != "rgb_array"
        ):
            refuse("render_mode", render_mode, "'rgb_array' or None")
        self.pool = pool
        self.count = count
        self.native = _core.episodes(pool.native, count, _AUTORESET_MODES.index(mode))
        self.seeded = [False] * count
        width, side, names = self.native.layout()
        self.fields = [(name, _type_of(name)) for name in names]
        self.action_space = spaces.Box(-1, 1, (4,), np.float32)
        self.observation_space: Any = spaces.Box(-1, 1, (width,), np.float32)
        if side:
            depth = spaces.Box(0, 255, (side, side, 1), np.uint8)
            self.observation_space = spaces.Dict(depth=depth, state=self.observation_space)

    def reset(self, seeds: Mapping[int, Any], options: Mapping[str, Any], random: Any) -> Any:
        """Resets the environments that `seeds` has, each with its seed or None."""
        if unknown := set(options) - {"city", "query"}:
            raise Error(f"there is no option {unknown.pop()!r}; give `city` or `query`")
        chosen = [
            None if options.get(name) is None else whole_number(name, options[name], 0, 2**31)
            for name in ("city", "query")
        ]
        rows = []
        for index, seed in seeds.items():
            if seed is None and not self.seeded[index]:
                seed = random.integers(2**63)
            checked = None if seed is None else whole_number("seed", seed, 0, _LARGEST_SEED)
            rows.append((index, checked, *chosen))
        view = self.native.reset(rows)
        for index in seeds:
            self.seeded[index] = True
        _process.note_work()
        return view

    def step(self, action: object, shape: tuple[int, ...]) -> Any:
        actions = floats("action", action)
        if actions.shape != shape:
            raise Error(f"`action` has the shape {actions.shape}; give {shape}")
        result = self.native.step(actions.reshape(-1, 4))
        _process.note_work()
        return result

    def one(self, view: Any, index: int) -> tuple[Any, dict[str, Any]]:
        values, depth, info = view
        fields = zip(self.fields, info[index].tolist(), strict=True)
        return (
            values[index] if depth is None else {"depth": depth[index], "state": values[index]},
            {name: kind(value) for (name, kind), value in fields},
        )

    def infos(self, info: Floats, mask: NDArray[np.bool_]) -> dict[str, Any]:
        infos: dict[str, Any] = {}
        for (name, kind), column in zip(self.fields, info.T, strict=True):
            infos[name], infos[f"_{name}"] = column.astype(kind), mask.copy()
        return infos

    def every(self, view: Any) -> tuple[Any, dict[str, Any]]:
        values, depth, info = view
        observations = values if depth is None else {"depth": depth, "state": values}
        return observations, self.infos(info, np.ones(self.count, bool))

    def picture(self, index: int) -> NDArray[np.uint8]:
        picture = self.native.picture(index, *_PICTURE)
        _process.note_work()
        return picture


def _type_of(name: str) -> type:
    return bool if name.startswith("is_") else int if name in ("city", "query") else float


class _Env(gymnasium.Env[Any, Any], EzPickle):
    metadata = {"render_modes": ["rgb_array"], "render_fps": 10}
    _task: ClassVar[str]

    def __init__(
        self,
        *,
        cities: int | Sequence[City] = _USUAL_CITIES,
        split: str | None = None,
        city: Mapping[str, Any] | None = None,
        detail: str = "plain",
        render_mode: str | None = None,
        **options: Any,
    ) -> None:
        given = {"cities": cities, "split": split, "city": city, "render_mode": render_mode}
        EzPickle.__init__(self, detail=detail, **given, **options)
        pool = pool_for(self._task, cities, split, city, detail, options)
        self._episodes = _Episodes(pool, 1, AutoresetMode.DISABLED, render_mode)
        self.action_space = self._episodes.action_space
        self.observation_space = self._episodes.observation_space
        self.render_mode = render_mode
        self.metadata = {**self.metadata, "render_fps": pool.native.control_rate()}
        self.cities: list[City] = pool.cities
        """The pool."""

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Any, dict[str, Any]]:
        """`options` may choose the `city` and the `query`, each by its place from 0."""
        super().reset(seed=seed)
        return self._episodes.one(self._episodes.reset({0: seed}, options or {}, self.np_random), 0)

    def step(self, action: Any) -> tuple[Any, float, bool, bool, dict[str, Any]]:
        view, rewards, terminated, truncated, _ = self._episodes.step(action, (4,))
        observation, info = self._episodes.one(view, 0)
        return observation, rewards.item(), terminated.item(), truncated.item(), info

    def render(self) -> Any:
        """From behind the aircraft, with a ring on the goal or the vehicle."""
        return self._episodes.picture(0) if self.render_mode else None

    @property
    def city(self) -> City:
        """This episode's."""
        return self.cities[self._episodes.native.whereabouts(0)[0]]

    @property
    def position(self) -> Floats:
        """The aircraft's."""
        return self._episodes.native.whereabouts(0)[1][0]

    @property
    def goal(self) -> Floats:
        """The goal, or the middle of the tracked vehicle's roof."""
        return self._episodes.native.whereabouts(0)[1][1]


class _VectorEnv(VectorEnv[Any, Any, Any], EzPickle):
    metadata = {**_Env.metadata, "autoreset_mode": AutoresetMode.NEXT_STEP}
    _task: ClassVar[str]

    def __init__(
        self,
        num_envs: int = 1,
        *,
        autoreset_mode: AutoresetMode | str = AutoresetMode.NEXT_STEP,
        cities: int | Sequence[City] = _USUAL_CITIES,
        split: str | None = None,
        city: Mapping[str, Any] | None = None,
        detail: str = "plain",
        render_mode: str | None = None,
        **options: Any,
    ) -> None:
        given = {"cities": cities, "split": split, "city": city, "render_mode": render_mode}
        EzPickle.__init__(
            self, num_envs, autoreset_mode=autoreset_mode, detail=detail, **given, **options
        )
        if "max_episode_steps" in options:
            raise Error("a native vector has no `max_episode_steps`; give a `time_limit`")
        self.num_envs = whole_number("num_envs", num_envs, 1, 1_000_000)
        try:
            mode = AutoresetMode(autoreset_mode)
        except ValueError:
            refuse("autoreset_mode", autoreset_mode, "a gymnasium.vector.AutoresetMode")
        pool = pool_for(self._task, cities, split, city, detail, options)
        self._episodes = _Episodes(pool, self.num_envs, mode, render_mode)
        self.single_action_space = self._episodes.action_space
        self.single_observation_space = self._episodes.observation_space
        self.action_space = batch_space(self.single_action_space, self.num_envs)
        self.observation_space = batch_space(self.single_observation_space, self.num_envs)
        self.render_mode = render_mode
        rate = pool.native.control_rate()
        self.metadata = {**self.metadata, "render_fps": rate, "autoreset_mode": mode}
        self.cities: list[City] = pool.cities
        """The pool."""

    def reset(
        self, *, seed: Any = None, options: dict[str, Any] | None = None
    ) -> tuple[Any, dict[str, Any]]:
        """One seed s gives the environments s, s + 1 and so on; a list gives each its own.

        `options` may hold a `reset_mask`, and choose the `city` and the `query`.
        """
        count, rest = self.num_envs, dict(options or {})
        mask = np.asarray(rest.pop("reset_mask", np.ones(count, bool)))
        if mask.shape != (count,) or mask.dtype != bool:
            refuse("reset_mask", mask, f"{count} booleans")
        if seed is None:
            seed = [None] * count
        elif not isinstance(seed, Sequence | np.ndarray):
            first = whole_number("seed", seed, 0, _LARGEST_SEED - count)
            super().reset(seed=first)
            seed = range(first, first + count)
        if len(seed) != count:
            refuse("seed", seed, f"one number, or {count}")
        seeds = {index: seed[index] for index in np.flatnonzero(mask).tolist()}
        return self._episodes.every(self._episodes.reset(seeds, rest, self.np_random))

    def step(self, actions: Any) -> tuple[Any, Any, Any, Any, dict[str, Any]]:
        episodes = self._episodes
        view, rewards, terminated, truncated, last = episodes.step(actions, (self.num_envs, 4))
        observations, infos = episodes.every(view)
        if last is not None and (ended := terminated | truncated).any():
            finals = np.full(self.num_envs, None, object)
            for index in np.flatnonzero(ended).tolist():
                finals[index] = episodes.one(last, index)[0]
            infos["final_obs"], infos["_final_obs"] = finals, ended
            infos["final_info"], infos["_final_info"] = episodes.infos(last[2], ended), ended.copy()
        return observations, rewards, terminated, truncated, infos

    def render(self) -> Any:
        """A picture for each environment."""
        return (
            tuple(map(self._episodes.picture, range(self.num_envs))) if self.render_mode else None
        )


class NavigateEnv(_Env):
    """`spokecity/Navigate-v0` and `-v1`: reach a goal through the streets."""

    _task = "navigate"

    @takes("navigate")
    def __init__(self, **options: Any) -> None:
        """`cities` is how many to generate, or a list of your own. `split` is `train` or `test`,
        `detail` is that of the cities that are generated, `city` holds other keywords for
        `generate`, and `render_mode` may be `rgb_array`."""
        super().__init__(**options)

    @property
    def optimal_path(self) -> Floats:
        """(N, 3): the planner's path for this episode."""
        return self._episodes.native.whereabouts(0)[2]


class TrackEnv(_Env):
    """`spokecity/Track-v0` and `-v1`: keep a moving car or bus in view."""

    _task = "track"

    @takes("track")
    def __init__(self, **options: Any) -> None:
        """`cities`, `split`, `detail`, `city` and `render_mode` are as for `NavigateEnv`."""
        super().__init__(**options)


class NavigateVectorEnv(_VectorEnv):
    """Many of `NavigateEnv`, stepped together in C++. It takes the same keywords."""

    _task = "navigate"


class TrackVectorEnv(_VectorEnv):
    """Many of `TrackEnv`, stepped together in C++. It takes the same keywords."""

    _task = "track"


def register() -> None:
    for name in ("Navigate", "Track"):
        single, vector = f"spokecity:{name}Env", f"spokecity:{name}VectorEnv"
        for version, keywords in enumerate([{}, {"detail": "full"}]):
            if (identity := f"spokecity/{name}-v{version}") not in gymnasium.registry:
                gymnasium.register(identity, single, vector_entry_point=vector, kwargs=keywords)
