"""Answers against formulas, and the numbers typed in data/crossroads.cit."""

from pathlib import Path

import numpy as np
import pytest
import rasterio

import spokecity as sc


def test_records(crossroads):
    tower, court, house = crossroads.buildings
    assert [(part.min_height, part.height) for part in tower.parts] == [(0, 12), (12, 70)]
    assert set(map(tuple, court.holes[0])) == {(-55, 27), (-24, 27), (-24, 55), (-55, 55)}
    assert (court.name, house.roof) == ("Old Court", "gable")
    assert crossroads.roads[0].points.tolist() == [[-140, 0], [140, 0]]
    assert (crossroads.trees[1].kind, crossroads.trees[1].height) == ("conifer", 15)


def test_heights_keep_the_shape_of_their_places(crossroads):
    assert crossroads.surface_height((35, 32)) == pytest.approx(70)
    heights = crossroads.surface_height([[(35, 32), (12, 32)], [(-40, 40), (-60, 20)]])
    assert np.allclose(heights, [[70, 12], [0, 18]])
    assert crossroads.ground_height(np.empty((0, 2))).shape == (0,)
    assert crossroads.above([1, 2], 3, 9).tolist() == [[1, 3, 9], [2, 3, 9]]


def test_clearance_is_the_distance_from_the_tower(crossroads):
    # Above 23 m, nothing else is within 5 m.
    points = np.random.default_rng(1).uniform((0, 0, 24), (70, 64, 90), (20_000, 3))
    outside = np.maximum(np.abs(points[:, :2] - (35, 32)) - (15, 12), 0)
    expected = (np.hypot(*outside.T) >= 5) | (points[:, 2] >= 75)
    assert np.array_equal(crossroads.is_clear(points), expected)
    assert np.array_equal(crossroads.airspace().is_clear(points), expected)
    assert crossroads.is_clear((14.99, 0, 50), (14.99, 99, 50)) is True
    assert crossroads.is_clear((15.01, 0, 50), (15.01, 99, 50)) is False
    assert not crossroads.airspace(ceiling=49).is_clear((0, 0, 50))


def test_any_layout_of_array_gives_the_same_answer(crossroads):
    points = np.random.default_rng(2).integers(0, 80, (500, 3))
    expected = crossroads.is_clear(points.tolist())
    assert 0 < expected.sum() < 500
    for layout in (points, np.asfortranarray(points, "f4"), points.astype(">f8")):
        assert np.array_equal(crossroads.is_clear(layout), expected)
    assert np.array_equal(crossroads.is_clear(points[::-2]), expected[::-2])


def test_first_hit(crossroads):
    hits = crossroads.first_hit((0, 32, 50), [(99, 32, 50), (0, 32, -50), (0, 32, 99)])
    assert hits.kind.tolist() == ["building", "ground", ""]
    assert hits.id[0] == crossroads.buildings[0].id
    assert np.allclose(hits.distance, [20, 50, np.inf])
    assert np.allclose(hits.point[:2], [(20, 32, 50), (0, 32, 0)], atol=2e-6)


def test_the_shortest_way_round_the_tower(crossroads):
    path = crossroads.plan((0, 32, 40), (70, 32, 40), ceiling=60)
    # Twice a tangent and an arc of the 5 m circle on a corner, and the 30 m side between them.
    corner = np.hypot(20, 12)
    turn = np.arctan2(12, 20) + np.arcsin(5 / corner)
    optimum = 2 * (np.sqrt(corner**2 - 25) + 5 * turn) + 30
    assert optimum <= path.length <= optimum * 1.002
    assert path.length == pytest.approx(np.linalg.norm(np.diff(path, axis=0), axis=1).sum())
    assert crossroads.check(path.points).safe
    straight = crossroads.check(path.points[[0, -1]])
    assert not straight
    assert "runs into building" in straight.faults[0]


def test_no_path_is_a_result(crossroads):
    path = crossroads.plan((-40, 40, 10), (100, 0, 10), ceiling=20)  # From the courtyard.
    assert not path.found
    assert path.points.shape == (0, 3)
    assert "no path" in path.failure
    assert "--" not in path.failure


def test_the_height_map_lies_where_rasterio_finds_it(town):
    grid = town.height_map(resolution=2)
    grid.save("map.tif")
    with rasterio.open("map.tif") as raster:
        assert tuple(raster.bounds) == grid.bounds
        assert np.array_equal(raster.read(1), grid.heights)
        places = np.random.default_rng(3).uniform(-240, 240, (2000, 2))
        cells = np.array(list(raster.sample(places)))[:, 0]
    assert np.all(cells >= town.surface_height(places))
    assert np.all(sc.load_surface("map.tif").ground_height(places[:20]) >= cells[:20])


def test_a_target_moves_as_its_file_says(crossroads):
    mode = '<move-mode type="straight" velocity-east="4" velocity-north="0"/>'
    Path("a.tgt").write_text(f'<targets><car east="-50" north="-2">{mode}</car></targets>')
    poses = sc.load_targets("a.tgt", crossroads).poses([0, 10])
    assert np.allclose(poses.position[:, 0, :2], [(-50, -2), (-10, -2)])
    assert np.allclose(poses.heading, 90)


def test_pixels_and_beams_land_on_the_towers_face(crossroads):
    renderer = sc.Renderer(crossroads)
    frame = renderer.render(sc.Camera(size=(64, 48), fov=40), (0, 32, 50), heading=80, roll=10)
    assert frame.K[0, 0] == pytest.approx(32 / np.tan(np.radians(20)))
    v, u = np.nonzero(frame.instance == crossroads.buildings[0].id)
    rays = np.linalg.inv(frame.K) @ np.stack([u, v, np.ones_like(u)]) * frame.depth[v, u]
    pose = frame.world_from_camera
    assert len(u) > 2000
    assert np.allclose((pose[:3, :3] @ rays)[0] + pose[0, 3], 20, atol=1e-3)
    assert {sc.CLASSES[number] for number in frame.semantic[v, u]} == {"building"}

    scan = renderer.scan(sc.Lidar(elevation=(-5, 5), range=40), (0, 32, 50), heading=90)
    assert len(scan.points) > 1000
    assert np.allclose(scan.points[:, 0], 20, atol=1e-3)
