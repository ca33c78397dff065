"""What Python's users take for granted."""

import gc
import inspect
import pickle
import runpy
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import spokecity as sc


def test_objects_pickle(town, life, route):
    camera, lidar = sc.Camera(size=(40, 30), fov=50), sc.Lidar(steps=32)
    renderer = sc.Renderer(town, life, seed=3)
    pose = town.above(0, -100, 60), 0, -30, 0, 5
    frame = renderer.render(camera, *pose)
    originals = town, life, route, camera, lidar, renderer, frame, town.airspace(ceiling=30)
    city, targets, path, lens, beams, again, kept, airspace = pickle.loads(pickle.dumps(originals))

    places = np.random.default_rng(1).uniform(-250, 250, (300, 2))
    assert np.array_equal(city.surface_height(places), town.surface_height(places))
    assert np.array_equal(targets.poses(7).position, life.poses(7).position)
    assert np.array_equal(path.points, route.points)
    assert np.array_equal(again.render(lens, *pose).rgb, kept.rgb)
    assert np.array_equal(again.scan(beams, *pose).points, renderer.scan(lidar, *pose).points)
    assert not airspace.is_clear(town.above(0, 0, 100))


def test_a_frames_arrays_are_the_renderers_and_outlive_it(crossroads):
    frame = sc.Renderer(crossroads).render(sc.Camera(size=(40, 30)), (0, 32, 50), heading=90)
    assert not any(
        a.flags.owndata for a in (frame.rgb, frame.depth, frame.semantic, frame.instance)
    )
    depth = frame.depth
    del frame
    gc.collect()
    sc.Renderer(crossroads).render(sc.Camera(size=(40, 30)), (0, 32, 500))
    assert depth[15, 20] == pytest.approx(20)


def test_other_threads_run_during_a_long_call(town):
    ends = town.above(-240, -240, 25), town.above(240, 240, 25)
    worker = threading.Thread(target=town.plan, args=ends, kwargs={"planner": "BIT*", "time": 1})
    worker.start()
    turns = 0
    while worker.is_alive():
        time.sleep(0.001)
        turns += 1
    assert turns > 30


def test_threads_share_a_city(town):
    def plan(k):
        return town.plan(town.above(-245, -245, 110), town.above(245, 40 * k, 110)).length

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(plan, range(-6, 6))) == list(map(plan, range(-6, 6)))


@pytest.mark.parametrize(
    "call",
    [
        "city.plan((0, 32, 40), (70, 32, 40), planner='RRT*', time=3600)",
        "city.render_dataset('frames', frames=999_999, size=(32, 24))",
        "sc.bench(city, {'slow': lambda problem: time.sleep(3600)}, timeout=3600)",
    ],
)
def test_ctrl_c_ends_a_call_that_would_take_hours(python, root, call):
    assert "alive 70" in python(f"""
import os, signal, threading, time
import spokecity as sc
signal.signal(signal.SIGINT, signal.default_int_handler)
city = sc.load({str(root / "data/crossroads.cit")!r})
threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {call}
except KeyboardInterrupt:
    print("alive", city.surface_height((35, 32)))
""")


def test_progress_rises_to_one_and_its_exception_is_raised(crossroads):
    seen = []
    crossroads.render_dataset("a", frames=6, size=(32, 24), progress=seen.append)
    assert seen == sorted(seen)
    assert seen[-1] == 1
    with pytest.raises(ZeroDivisionError):
        crossroads.render_dataset("b", frames=6, size=(32, 24), progress=lambda done: 1 / 0)


@pytest.mark.parametrize("method", ["fork", "spawn", "forkserver"])
def test_workers_plan_and_render_after_their_parent_has(python, method):
    assert "same" in python(f"""
import multiprocessing
import spokecity as sc

def keep(*given):
    global city, renderer
    city, renderer = given

def work(k):
    start = city.above(-140, 20 * k, 110)
    frame = renderer.render(sc.Camera(size=(96, 64)), start, heading=90, pitch=-30)
    return frame.rgb.tobytes(), city.plan(start, city.above(140, 0, 110)).length

if __name__ == "__main__":
    made = sc.generate(seed=2, size=(300, 300))
    keep(made, sc.Renderer(made))
    for _ in range({8 if method == "fork" else 1}):
        expected = list(map(work, range(4)))
        with multiprocessing.get_context({method!r}).Pool(2, keep, (city, renderer)) as pool:
            assert pool.map(work, range(4)) == expected
    print("same")
""")


@pytest.mark.parametrize("modules", ["rasterio, spokecity", "spokecity, rasterio"])
def test_beside_rasterio(python, modules):
    assert "agree" in python(f"""
import {modules}
import rasterio.warp
land = spokecity.terrain("land.tif", size=(3000, 3000), resolution=50, sea=0, origin=(43.3, -3))
city = spokecity.generate(terrain="land.tif", size=(300, 300), origin=(43.3, -3))
with rasterio.open("land.tif") as raster:
    assert (raster.read(1) == land.heights).all()
    [longitude], [latitude] = rasterio.warp.transform(raster.crs, "EPSG:4326", [100], [200])
assert abs(city.to_geographic((100, 200)) - (latitude, longitude)).max() < 1e-8
print("agree")
""")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda city: sc.generate(block_size=-1), "block_size"),
        (lambda city: sc.generate(blocksize=50), "did you mean `block_size`"),
        (lambda city: sc.load("missing.cit"), "missing.cit"),
        (lambda city: city.plan((0, 0, 50), (9, 9, 50), max_altitude="high"), "max_altitude"),
        (lambda city: city.plan((35, 32, 40), (9, 9, 50)), "inside building"),
        (lambda city: city.is_clear([[1, 2]]), "`a` has the shape"),
        (lambda city: city.is_clear((0, 0, np.nan)), "the point 0, 0, nan"),
        (lambda city: sc.Lidar(beams=0), "`beams`"),
    ],
)
def test_errors_name_keywords(crossroads, call, words):
    with pytest.raises(sc.Error, match=words) as caught:
        call(crossroads)
    assert isinstance(caught.value, ValueError)
    assert "--" not in str(caught.value)


def test_a_note_is_a_warning_at_the_callers_line(crossroads):
    with pytest.warns(sc.SpokecityWarning) as caught:
        crossroads.mission([(16, 0, 50), (16, 60, 50)], "m.plan")
    assert caught[0].filename == __file__


def test_a_city_shows_as_its_map(crossroads):
    assert crossroads._repr_png_().startswith(b"\x89PNG")


def test_help_gives_keywords_with_units():
    assert "clearance : METRES, default 5" in sc.City.plan.__doc__
    assert "clearance" in inspect.signature(sc.City.plan).parameters
    for name in set(sc.__all__) - {"CLASSES"}:
        assert inspect.getdoc(getattr(sc, name)), name


def test_the_keywords_types_are_current(root):
    text = runpy.run_path(root / "scripts/write_keywords.py")["module_text"]()
    assert text == Path(sc._keywords.__file__).read_text()
