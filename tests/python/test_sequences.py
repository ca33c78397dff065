"""Visual-inertial sequences, read by evo and checked by integrating their IMU."""

import shutil
from pathlib import Path

import numpy as np
import pytest
import yaml
from dataset_files import bytes_in, records
from evo.tools import file_interface
from PIL import Image
from scipy.spatial.transform import Rotation

FRAMES = 120


@pytest.fixture(scope="module")
def flown(root, command, tmp_path_factory):
    """Renders a flight into a folder, with any more flags."""
    path = tmp_path_factory.mktemp("path") / "path.csv"
    path.write_text("east,north,up\n0,-40,20\n0,-15,25\n-20,0,20\n-60,0,20\n")
    flags = "--model x500 --wind 2,0 --gusts 1 --size 32x24 --samples 1"
    city = root / "data/crossroads.cit"
    return lambda *more: command("render", city, "--camera", path, flags, *more)


@pytest.fixture(scope="module")
def sequence(flown, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sequence")
    flown(f"--frames {FRAMES} -o", folder)
    return folder


def table(sequence, sensor):
    """Seconds from the first frame, and the other columns."""
    path = sequence / "mav0" / sensor / "data.csv"
    stamps = np.loadtxt(path, np.int64, delimiter=",", usecols=0)
    return (stamps - 10**18) / 1e9, np.loadtxt(path, delimiter=",")[:, 1:]


def test_the_imu_integrates_to_the_ground_truth(sequence):
    times, imu = table(sequence, "imu0")
    truth_times, truth = table(sequence, "state_groundtruth_estimate0")
    assert np.allclose(np.diff(times), 0.005)
    assert times[0] == pytest.approx(0.0025)
    position, velocity = truth[0, :3], truth[0, 7:10]
    turn = Rotation.from_quat(truth[0, 3:7], scalar_first=True)
    steps = 1000
    for i, row in enumerate(imu[:steps]):
        half = Rotation.from_rotvec((row[:3] - truth[i // 2, 10:13]) * 0.0025)
        acceleration = (turn * half).apply(row[3:] - truth[i // 2, 13:]) - (0, 0, 9.81)
        position = position + velocity * 0.005 + acceleration * 0.005**2 / 2
        velocity = velocity + acceleration * 0.005
        turn = turn * half * half
    end = truth[steps // 2]
    assert truth_times[steps // 2] == pytest.approx(5)
    assert np.linalg.norm(end[:3] - truth[0, :3]) > 15
    assert np.linalg.norm(position - end[:3]) < 0.15
    assert (turn.inv() * Rotation.from_quat(end[3:7], scalar_first=True)).magnitude() < 0.002


def test_gnss_follows_the_truth_with_a_receivers_error(sequence):
    times, fixes = table(sequence, "gnss0")
    truth = table(sequence, "state_groundtruth_estimate0")[1][np.rint(times * 100).astype(int)]
    assert np.allclose(np.diff(times), 0.2)
    assert 0.05 < np.median(np.linalg.norm(fixes[:, 2:4] - truth[:, :2], axis=1)) < 15
    north = np.polyfit(fixes[:, 0], fixes[:, 3], 1)[0]
    assert north == pytest.approx(111_000, 0.01)


def test_the_calibration_takes_evos_ground_truth_to_each_camera(sequence):
    truth = file_interface.read_euroc_csv_trajectory(
        sequence / "mav0/state_groundtruth_estimate0/data.csv"
    )
    tum = file_interface.read_tum_trajectory_file(sequence / "trajectory/tum.txt")
    kitti = file_interface.read_kitti_poses_file(sequence / "trajectory/kitti.txt")
    assert truth.check()[0]
    assert tum.check()[0]
    assert np.allclose(tum.timestamps, truth.timestamps[::5][:FRAMES], 0, 1e-6)
    bodies = np.array(truth.poses_se3[::5][:FRAMES])
    frames = records(sequence)
    chain = yaml.safe_load((sequence / "kalibr/camchain-imucam.yaml").read_text())
    for camera, key in [("cam0", "world_from_camera"), ("cam1", "world_from_right_camera")]:
        sensor = yaml.safe_load((sequence / "mav0" / camera / "sensor.yaml").read_text())
        body_from_camera = np.reshape(sensor["T_BS"]["data"], (4, 4))
        assert np.allclose(bodies @ body_from_camera, [frame[key] for frame in frames], 0, 1e-6)
        assert np.allclose(chain[camera]["T_cam_imu"] @ body_from_camera, np.eye(4), 0, 1e-9)
        assert sensor["intrinsics"][0] == pytest.approx(frames[0]["K"][0][0])
        listed = (sequence / "mav0" / camera / "data.csv").read_text().splitlines()[1:]
        assert len(listed) == FRAMES
        assert (
            Image.open(sequence / "mav0" / camera / "data" / listed[-1].split(",")[1]).mode == "L"
        )
    right = np.array(chain["cam1"]["T_cn_cnm1"]) @ chain["cam0"]["T_cam_imu"]
    assert np.allclose(right, chain["cam1"]["T_cam_imu"])
    assert np.allclose(tum.poses_se3, [frame["world_from_camera"] for frame in frames], 0, 1e-5)
    assert np.allclose(tum.poses_se3[0] @ np.array(kitti.poses_se3), tum.poses_se3, 0, 1e-4)
    noise = yaml.safe_load((sequence / "kalibr/imu.yaml").read_text())
    assert noise["gyroscope_noise_density"] == 1.6968e-4


def test_threads_change_nothing_and_overwriting_leaves_nothing(flown, root, command):
    flags = "--shutter 0.004 --readout 0.02 --auto-exposure --flow --backward-flow --occlusion"
    flown(flags, "--frames 12 --threads 1 -o same")
    shutil.move("same", "first")
    flown(flags, "--frames 12 -o same")
    assert bytes_in("same") == bytes_in("first")
    plain = "--frames 1 --size 16x16 --formats coco --overwrite -o same"
    command("render", root / "data/crossroads.cit", plain)
    left = {path.name for path in Path("same").iterdir() if path.is_dir()}
    assert left == {"rgb", "depth", "semantic", "instance"}
