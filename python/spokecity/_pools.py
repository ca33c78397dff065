"""The cities of the learning environments."""

import weakref
from collections.abc import Mapping, Sequence
from typing import Any

from . import _core
from ._calls import run
from ._city import City
from ._core import Error
from ._making import generate
from ._values import file_name, instance, refuse, whole_number

_TASKS = "navigate", "track"
_SPLITS = "train", "test"
_USUAL_CITY = {"size": (500, 500), "terrain": "flat"}


class Pool:
    """Cities that are prepared for a task. Environments with the same keywords share one."""

    def __init__(self, task: str, cities: list[City], options: Mapping[str, Any]) -> None:
        self.cities = cities
        sites = [city._site() for city in cities]
        self.native = run(_core.task_pool, _TASKS.index(task), sites, job=task, options=options)


_pools: weakref.WeakValueDictionary[str, Pool] = weakref.WeakValueDictionary()


def pool_for(
    task: str,
    cities: object,
    split: object,
    city: object,
    detail: object,
    options: Mapping[str, Any],
) -> Pool:
    run(_core.check_task, _TASKS.index(task), job=task, options=options)
    if not isinstance(detail, str) or detail not in ("plain", "full"):
        refuse("detail", detail, "'plain' or 'full'")
    if isinstance(cities, City):
        cities = [cities]
    if isinstance(cities, Sequence):
        if split is not None or city is not None:
            raise Error("`split` and `city` choose cities; leave them out when you give `cities`")
        return Pool(task, [instance("cities", one, City) for one in cities], options)

    count = whole_number("cities", cities, 1, 10_000)
    split = "train" if split is None else split
    if not isinstance(split, str) or split not in _SPLITS:
        refuse("split", split, "'train' or 'test'")
    if city is not None and (not isinstance(city, Mapping) or "seed" in city):
        refuse("city", city, "a dictionary of `generate`'s keywords, without `seed`")
    keywords: Any = {**_USUAL_CITY, "detail": detail, **(city or {})}
    model = _core.aircraft_model(file_name("model", options.get("model") or "x500"))[-1]
    key = repr((task, count, split, keywords, options, model))
    if (pool := _pools.get(key)) is None:
        # Training cities have the even seeds and test cities the odd, so they can never mix.
        seeds = range(_SPLITS.index(split), 2 * count, 2)
        pool = Pool(task, [generate(seed=seed, **keywords) for seed in seeds], options)
        _pools[key] = pool
    return pool
