"""Frames rendered on demand in a PyTorch DataLoader's workers. Needs `spokecity[torch]`.

Run it with a start method: fork, spawn or forkserver.
"""

import sys

import numpy as np
import torch
from torch.utils.data import DataLoader, Dataset

import spokecity as sc


class AerialViews(Dataset):
    """Colour and classes from seeded poses, so an index gives one sample in any worker."""

    def __init__(self, city: sc.City, count: int) -> None:
        self.city, self.count = city, count
        self.renderer = sc.Renderer(city, city.traffic(cars=50, pedestrians=100))
        self.camera = sc.Camera(size=(320, 240))

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, index: int) -> tuple[torch.Tensor, torch.Tensor]:
        random = np.random.default_rng(index)
        place = random.uniform(self.city.bounds[:2], self.city.bounds[2:])
        position = (*place, self.city.surface_height(place) + 60)
        frame = self.renderer.render(self.camera, position, random.uniform(0, 360), pitch=-50)
        return torch.from_numpy(frame.rgb).permute(2, 0, 1), torch.from_numpy(frame.semantic)


if __name__ == "__main__":
    views = AerialViews(sc.generate(seed=7, size=(600, 600)), count=64)
    first = views[0][0]
    method = sys.argv[1] if len(sys.argv) > 1 else None
    loader = DataLoader(views, batch_size=8, num_workers=2, multiprocessing_context=method)
    for epoch in range(2):
        batches = [pictures for pictures, classes in loader]
        assert torch.equal(batches[0][0], first)
        print(f"epoch {epoch}: {len(batches)} batches of {tuple(batches[0].shape)}")
