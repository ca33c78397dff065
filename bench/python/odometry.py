"""How well pycolmap recovers a flown camera's path from the pictures alone, judged by evo.

    build/venv/bin/python bench/python/odometry.py [SEED...]

It is given the lens and no pose. The path is aligned to the truth by a similarity, as one camera
gives no scale.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pycolmap
import yaml
from evo.core import metrics
from evo.core.trajectory import PosePath3D
from evo.tools import file_interface

import spokecity as sc

FRAMES = 40


def recovered_poses(dataset: Path, work: Path) -> dict[int, np.ndarray]:
    """World from camera, by frame, in pycolmap's own world."""
    pictures, database = dataset / "mav0/cam0/data", work / "features.db"
    fx, fy, cx, cy = yaml.safe_load((dataset / "mav0/cam0/sensor.yaml").read_text())["intrinsics"]
    lens = f"{fx},{fy},{cx + 0.5},{cy + 0.5}"
    reader = pycolmap.ImageReaderOptions(camera_model="PINHOLE", camera_params=lens)
    features = pycolmap.FeatureExtractionOptions()
    features.sift.max_num_features = 1000
    pycolmap.extract_features(
        database,
        pictures,
        camera_mode=pycolmap.CameraMode.SINGLE,
        reader_options=reader,
        extraction_options=features,
    )
    pycolmap.match_sequential(
        database, pairing_options=pycolmap.SequentialPairingOptions(overlap=4)
    )
    fixed = pycolmap.IncrementalPipelineOptions(ba_refine_focal_length=False, random_seed=1)
    models = pycolmap.incremental_mapping(database, pictures, work, options=fixed)
    model = max(models.values(), key=lambda one: one.num_reg_images())
    names = sorted(path.name for path in pictures.iterdir())
    return {
        names.index(image.name): np.vstack(
            [image.cam_from_world().inverse().matrix(), [0, 0, 0, 1]]
        )
        for image in model.images.values()
        if image.has_pose
    }


def measure(seed: int, work: Path) -> str:
    city = sc.generate(seed=seed, size=(600, 600), detail="full", max_height=60)
    path = city.plan(city.above(-200, -180, 40), city.above(200, 180, 40), ceiling=50)
    path.save(work / "path.csv")
    dataset = work / "dataset"
    city.render_dataset(
        dataset,
        targets=city.traffic(),
        camera=work / "path.csv",
        model="x500",
        gusts=1,
        pitch=-35,
        rate=2,
        frames=FRAMES,
        noise=2,
    )
    found = recovered_poses(dataset, work)
    poses = file_interface.read_tum_trajectory_file(dataset / "trajectory/tum.txt").poses_se3
    truth = PosePath3D(poses_se3=[poses[i] for i in sorted(found)])
    estimate = PosePath3D(poses_se3=[found[i] for i in sorted(found)])
    estimate.align(truth, correct_scale=True)
    error = metrics.APE(metrics.PoseRelation.translation_part)
    error.process_data((truth, estimate))
    figures = error.get_all_statistics()
    return (
        f"seed {seed}: {len(found)} of {FRAMES} frames over {truth.path_length:.0f} m, "
        f"RMS error {figures['rmse']:.3f} m, worst {figures['max']:.3f} m"
    )


def main() -> None:
    pycolmap.logging.minloglevel = 2
    for seed in map(int, sys.argv[1:] or ["7"]):
        with tempfile.TemporaryDirectory() as work:
            print(measure(seed, Path(work)), flush=True)


if __name__ == "__main__":
    main()
