#include <octomap/OcTree.h>

#include <cstdio>
#include <fstream>

#include "tests/app/export/readers.h"

namespace spokecity {

CellReader read_octomap(const std::filesystem::path& file) {
  const auto tree = std::make_shared<octomap::OcTree>(1);
  if (!tree->readBinary(file.string())) throw std::runtime_error("liboctomap refuses the file");
  return [tree](const Vec3& point) {
    const octomap::OcTreeNode* node = tree->search(point.x(), point.y(), point.z());
    if (node == nullptr) return CellState::unknown;
    return tree->isNodeOccupied(node) ? CellState::occupied : CellState::free;
  };
}

CellReader read_voxel_map(const std::filesystem::path& file) {
  std::string placement;
  std::getline(std::ifstream(file.string() + ".json"), placement);
  double resolution = 0;
  Vec3 corner;
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> map(std::fopen(file.c_str(), "r"),
                                                            std::fclose);
  std::array<int, 3> size{};
  if (std::sscanf(placement.c_str(), R"({"resolution": %lf, "corner": [%lf,%lf,%lf])", &resolution,
                  &corner[0], &corner[1], &corner[2]) != 4 ||
      !map || std::fscanf(map.get(), "voxel %d %d %d\n", &size[0], &size[1], &size[2]) != 3) {
    throw std::runtime_error("a voxel map's header or placement is wrong");
  }
  const auto index_of = [size](int x, int y, int z) {
    const bool inside = x >= 0 && y >= 0 && z >= 0 && x < size[0] && y < size[1] && z < size[2];
    return inside ? (x * size[1] + y) * size[2] + z : -1;
  };
  std::vector<char> blocked(size[0] * size[1] * size[2]);
  for (int x = 0, y = 0, z = 0; std::fscanf(map.get(), "%d %d %d\n", &x, &y, &z) == 3;) {
    blocked.at(index_of(x, y, z)) = 1;
  }
  return [=](const Vec3& point) {
    const Eigen::Array3i cell = ((point - corner) / resolution).array().floor().cast<int>();
    const int index = index_of(cell.x(), cell.y(), cell.z());
    if (index < 0) return CellState::unknown;
    return blocked[index] != 0 ? CellState::occupied : CellState::free;
  };
}

double top_of(const CellReader& cells, const Vec2& place, double resolution) {
  int level = static_cast<int>(1100 / resolution);
  while (level > 0 && cells(at_height(place, (level - 0.5) * resolution)) != CellState::occupied)
    --level;
  return level * resolution;
}

}  // namespace spokecity
