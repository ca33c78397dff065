"""Lenses, shutters, flow and lidar sweeps, against OpenCV and against formulas."""

from pathlib import Path

import cv2
import numpy as np
import pytest
from dataset_files import array, instances, picture, points_in, records, xyz
from PIL import Image

WALL = """<city size-east="400" size-north="400">
<building id="1" center-east="0" center-north="50" width="300" depth="20" height="60"/>
<building id="2" center-east="0" center-north="20" width="2" depth="2" height="60"/></city>"""
"""A wall along north 40, and before it a post from east -1 to 1 and north 19 to 21."""


@pytest.fixture
def render(command):
    """Renders the wall from rows of time, east, north, up and heading."""

    def run(name, rows, flags):
        Path("wall.cit").write_text(WALL)
        lines = [",".join(map(str, row)) for row in rows]
        Path("poses.csv").write_text("\n".join(["time,east,north,up,heading", *lines]))
        command(f"render wall.cit --camera poses.csv -o {name} {flags}")
        return records(name)

    return run


def pixels(width, height):
    return np.stack(np.meshgrid(np.arange(width), np.arange(height)), -1).astype(float)


def in_world(frame, points):
    pose = np.array(frame["world_from_camera"])
    return points @ pose[:3, :3].T + pose[:3, 3]


def test_the_cameras_response_is_that_of_opencvs_filters_and_changes_no_label(render):
    def seen(name, flags):
        render(name, [(0, 5, 0, 10, 20)], f"--size 160x120 {flags}")
        assert name == "ideal" or (array(name, "depth") == array("ideal", "depth")).all()
        return picture(name, "rgb").astype(float)

    def smooth(image, sigma):
        # A pixel is a box, which adds a twelfth to the variance.
        spread = np.sqrt(sigma**2 + 1 / 12)
        return cv2.GaussianBlur(image, (0, 0), spread, borderType=cv2.BORDER_REPLICATE)

    ideal = seen("ideal", "")
    light = smooth(
        np.where(ideal < 10.3, ideal / 3294.6, ((ideal / 255 + 0.055) / 1.055) ** 2.4), 2
    )
    assert seen("soft", "--blur 2") == pytest.approx(269.025 * light ** (1 / 2.4) - 14.025, abs=1)
    crisp = np.clip(ideal + 0.7 * (ideal - smooth(ideal, 1.5)), 0, 255)
    assert seen("crisp", "--sharpen 0.7") == pytest.approx(crisp, abs=1)
    hard, middle = seen("hard", "--contrast 1.5"), abs(ideal - 118) < 12
    assert np.polyfit(ideal[middle], hard[middle], 1)[0] == pytest.approx(1.5, abs=0.06)
    assert (np.sign(hard - 118) == np.sign(ideal - 118)).all()


def test_a_varied_response_differs_between_frames_within_its_bounds(render):
    rows = [(time, 5, 0, 10, 20) for time in range(12)]
    for name, flags in ("none", ""), ("most", "--blur 2"), ("some", "--blur 2 --vary-response"):
        render(name, rows, f"--size 80x60 {flags}")

    def sharpness(name, index):
        return np.diff(picture(name, "rgb", index), axis=1).std()

    drawn = [sharpness("some", i) for i in range(12)]
    assert sharpness("most", 0) <= min(drawn) < 0.7 * max(drawn) <= sharpness("none", 0)


def test_jpeg_quality_scales_the_standards_tables(render):
    render("lossy", [(0, 5, 0, 10, 20)], "--size 80x60 --image-format jpg --jpeg-quality 50")
    assert Image.open("lossy/rgb/000000.jpg").quantization[0][:3] == [16, 11, 10]


def test_a_fisheye_is_opencvs(render):
    flags = "--lens fisheye --size 160x160 --fov 110 --distortion 0.05,-0.02,0.01,-0.001"
    (frame,) = render("eye", [(0, 5, 0, 10, 20)], flags)
    matrix, bend = np.array(frame["K"]), np.array(frame["distortion"])
    flat = cv2.fisheye.undistortPoints(pixels(160, 160).reshape(-1, 1, 2), matrix, bend)
    rays = np.dstack([flat.reshape(160, 160, 2), np.ones((160, 160))])
    rays /= np.linalg.norm(rays, axis=2, keepdims=True)
    points = in_world(frame, rays * array("eye", "depth")[..., None])
    wall = instances("eye") == 1
    assert wall.mean() > 0.3
    assert np.allclose(points[wall][:, 1], 40, atol=5e-3)
    assert "OPENCV_FISHEYE" in Path("eye/colmap/cameras.txt").read_text()


def test_a_panorama_sees_all_round_and_its_flow_wraps(render):
    Path("ball.tgt").write_text(
        '<targets><target center-east="5" center-north="-30" height="10" radius="3"/></targets>'
    )
    flags = "--lens equirectangular --size 360x180 --flow --targets ball.tgt"
    frame, _ = render("all", [(0, 5, 0, 10, 0), (1, 5, 0, 10, 30)], flags)
    lon, lat = np.radians(pixels(360, 180) - (179.5, 89.5)).transpose(2, 0, 1)
    rays = np.dstack([np.sin(lon) * np.cos(lat), np.sin(lat), np.cos(lon) * np.cos(lat)])
    points = in_world(frame, rays * array("all", "depth")[..., None])
    assert np.allclose(points[instances("all") == 1][:, 1], 40, atol=5e-3)
    assert np.allclose(points[100:, :, 2].min(), 0, atol=5e-3)
    assert np.allclose(array("all", "flow"), (-30, 0), atol=1e-3)
    # The ball is straight behind, across the seam.
    (ball,) = frame["targets"]
    assert ball["visible_pixels"] == pytest.approx(np.pi * np.degrees(np.arcsin(0.1)) ** 2, 0.1)
    assert (ball["visible_fraction"], ball["truncation"]) == (1, 0)


def test_flow_that_leaves_a_distorted_picture_is_opencvs_or_nan(render):
    flags = "--size 160x120 --fov 60 --distortion -0.25,0,0,0 --flow"
    first, second = render("bent", [(0, 5, 0, 10, 0), (1, 5, 0, 10, 25)], flags)
    matrix, bend = np.array(first["K"]), np.array(first["distortion"])
    until = (cv2.TERM_CRITERIA_COUNT, 200, 0)
    grid = pixels(160, 120).reshape(-1, 1, 2)
    flat = cv2.undistortPoints(grid, matrix, bend, criteria=until).reshape(-1, 2)
    turn = np.linalg.inv(second["world_from_camera"]) @ first["world_from_camera"]
    rays = np.c_[flat, np.ones(len(flat))] @ turn[:3, :3].T
    there = cv2.projectPoints(rays, np.zeros(3), np.zeros(3), matrix, bend)[0].reshape(-1, 2)
    flow = array("bent", "flow").reshape(-1, 2)
    valid = np.isfinite(flow[:, 0])
    assert np.allclose(flow[valid], (there - grid[:, 0])[valid], atol=0.01)
    assert np.count_nonzero(there[valid, 0] < -5) > 500
    # The model folds over where 1 + 3 k1 r^2 is 0.
    radius = np.hypot(rays[:, 0], rays[:, 1]) / rays[:, 2]
    assert valid[radius < 1.15].all()
    assert not valid[radius > 1.16].any()
    assert not valid.all()


def test_backward_flow_undoes_forward_flow_except_where_the_post_hides_the_wall(render):
    flags = "--size 200x60 --intrinsics 200,200,99.5,29.5 --flow --backward-flow --occlusion"
    render("pair", [(0, 0, 0, 20, 0), (1, 2, 0, 20, 0)], flags)
    wall = instances("pair") == 1
    assert np.allclose(array("pair", "flow")[wall], (-10, 0), atol=1e-3)
    assert np.allclose(
        array("pair", "flow_backward", 1)[instances("pair", 1) == 1], (10, 0), 0, 1e-3
    )
    assert not Path("pair/flow_backward/000000.npy").exists()
    hidden = picture("pair", "occlusion") == 255
    seen_next = np.zeros_like(wall)
    seen_next[:, 10:] = instances("pair", 1)[:, :-10] == 1
    assert np.array_equal(hidden[wall], ~seen_next[wall])
    assert 600 < np.count_nonzero(hidden[:, 10:]) < 800
    assert picture("pair", "occlusion_backward", 1)[:, -10:].all()


PASSING = [(0, -20, 0, 20, 0), (1, 0, 0, 20, 0), (2, 20, 0, 20, 0)]
NARROW = "--size 200x64 --intrinsics 400,400,99.5,31.5 --no-shadows --no-reflections"


def test_blur_is_the_mean_of_the_pictures_within_the_exposure(render):
    render("blurred", PASSING, f"{NARROW} --shutter 0.05 --samples 33")
    times = 1 + 0.05 * (np.arange(15) - 7) / 15
    render("sharp", [(t, 20 * (t - 1), 0, 20, 0) for t in times], NARROW)
    light = np.mean([(picture("sharp", "rgb", i) / 255) ** 2.2 for i in range(15)], 0)
    error = np.abs(picture("blurred", "rgb", 1) - 255 * light ** (1 / 2.2)).mean()
    assert error < 1.5
    assert np.abs(picture("blurred", "rgb", 1) - picture("sharp", "rgb", 7)).mean() > 4 * error
    assert np.array_equal(instances("blurred", 1), instances("sharp", 7))


def test_a_rolling_shutter_takes_each_row_at_its_own_time(render):
    render("rolled", PASSING, f"{NARROW} --readout 0.1")
    rows = [0, 13, 31, 50, 63]
    times = [1 + 0.1 * ((row + 0.5) / 64 - 0.5) for row in rows]
    render("global", [(t, 20 * (t - 1), 0, 20, 0) for t in times], NARROW)
    rolled = picture("rolled", "rgb", 1)
    for i, row in enumerate(rows):
        assert np.abs(rolled[row] - picture("global", "rgb", i)[row]).mean() < 0.5
    assert np.abs(rolled[0] - picture("global", "rgb", 2)[0]).mean() > 5


def test_auto_exposure_brings_dusk_and_noon_to_the_same_grey_and_takes_time(render):
    greys = []
    for hour in (12, 18.2):
        render(str(hour), [(0, 9, 0, 9, 0)], f"--size 64x48 --auto-exposure --time-of-day {hour}")
        greys.append(np.exp(np.log(picture(str(hour), "rgb").mean(2)).mean()))
    assert greys == pytest.approx([117, 117], abs=12)
    turned = [(i / 10, 9, 0, 9, 180 if i < 3 else 0) for i in range(25)]
    frames = render("turn", turned, "--size 32x24 --auto-exposure --time-of-day 18.2")
    stops = np.array([frame["exposure"] for frame in frames])
    assert abs(stops[-1] - stops[0]) > 0.2
    share = (stops[3:] - stops[0]) / (stops[-1] - stops[0])
    assert share[0] < 0.6
    assert np.all(np.diff(share) > -1e-6)


def test_a_lidar_sweep_is_straight_once_each_point_is_moved_by_its_time(render):
    beams = "--size 16x16 --lidar --lidar-beams 8 --lidar-elevation -5,5"
    northwards = [(0, 9, 0, 20, 0), (1, 9, 10, 20, 0)]
    render("swept", northwards, f"{beams} --lidar-sweep 0.1")
    points = points_in("swept/lidar/000000.ply")
    wall = points[points["instance"] == 1]
    assert np.allclose(wall["x"] + 10 * wall["time"], 40, atol=2e-3)
    assert np.ptp(wall["x"]) > 0.95
    turned = np.arctan2(wall["y"], wall["x"]) % (2 * np.pi)
    assert np.allclose(wall["time"], 0.1 * turned / (2 * np.pi), atol=1e-5)

    render("noisy", northwards, f"{beams} --lidar-noise 0.05 --lidar-dropout 0.2")
    points = points_in("noisy/lidar/000000.ply")
    assert "time" not in points.dtype.names
    noisy = xyz(points[points["instance"] == 1])
    assert len(noisy) / len(wall) == pytest.approx(0.8, abs=0.04)
    assert np.std(np.linalg.norm(noisy, axis=1) * (1 - 40 / noisy[:, 0])) == pytest.approx(
        0.05, 0.1
    )
