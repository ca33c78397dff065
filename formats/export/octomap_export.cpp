#include "formats/export/octomap_export.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>

#include "formats/files/file_io.h"

// The file is the tree's inner nodes, depth first: two bytes each, with two bits for each child.
// They are written straight from the columns, as a tree in memory would be a hundred times as big.
namespace spokecity {
namespace {

constexpr int octree_depth = 16;

enum class OctreeChild : unsigned { unknown, free, occupied, divided };

/// Cells below `least` are occupied, and those from `most` up are free.
struct StackRange {
  int least = std::numeric_limits<int>::max();
  int most = 0;
};

class OctreeEncoder {
 public:
  std::string bytes;
  std::size_t nodes = 1;

  explicit OctreeEncoder(const Occupancy& occupancy)
      : occupancy_(occupancy),
        first_(occupancy.frame.first + octomap_reach),
        end_(first_ + occupancy.frame.count) {
    for (int level = 1; level < octree_depth; ++level) add_level(level);
    encode({0, 0, 0}, octree_depth);
  }

 private:
  /// The range of the stacks in each square of 2^level keys that meets the grid.
  struct Level {
    int columns = 0;
    std::vector<StackRange> ranges;
  };

  const Occupancy& occupancy_;
  Eigen::Array3i first_;  ///< The grid's, as keys.
  Eigen::Array3i end_;
  std::array<Level, octree_depth> levels_;

  std::size_t index_of(int level, int x, int y) const {
    return static_cast<std::size_t>(y - (first_.y() >> level)) * levels_[level].columns + x -
           (first_.x() >> level);
  }

  /// `x` and `y` count squares of that level.
  StackRange range_of(int level, int x, int y) const {
    if (level > 0) return levels_[level].ranges[index_of(level, x, y)];
    const int stack = occupancy_.stack_at(x - first_.x(), y - first_.y());
    const auto runs = occupancy_.runs_at(x - first_.x(), y - first_.y());
    return {stack, runs.empty() ? stack : runs.back().end};
  }

  void add_level(int level) {
    const auto squares = [&](int axis) {
      return ((end_[axis] - 1) >> level) - (first_[axis] >> level) + 1;
    };
    levels_[level] = {squares(0),
                      std::vector<StackRange>(std::size_t{1} * squares(0) * squares(1))};
    const int finer = level - 1;
    for (int y = first_.y() >> finer; y <= (end_.y() - 1) >> finer; ++y) {
      for (int x = first_.x() >> finer; x <= (end_.x() - 1) >> finer; ++x) {
        const StackRange part = range_of(finer, x, y);
        StackRange& whole = levels_[level].ranges[index_of(level, x / 2, y / 2)];
        whole = {std::min(whole.least, part.least), std::max(whole.most, part.most)};
      }
    }
  }

  OctreeChild classify(const Eigen::Array3i& low, int level) const {
    const Eigen::Array3i high = low + (1 << level);
    if ((high <= first_).any() || (low >= end_).any()) return OctreeChild::unknown;
    if ((low < first_).any() || (high > end_).any()) return OctreeChild::divided;
    const StackRange range = range_of(level, low.x() >> level, low.y() >> level);
    if (high.z() - first_.z() <= range.least) return OctreeChild::occupied;
    const int z = low.z() - first_.z();
    if (z >= range.most) return OctreeChild::free;
    if (level > 0) return OctreeChild::divided;
    const bool in_run =
        std::ranges::any_of(occupancy_.runs_at(low.x() - first_.x(), low.y() - first_.y()),
                            [z](const CellRun& run) { return run.first <= z && z < run.end; });
    return in_run ? OctreeChild::occupied : OctreeChild::free;
  }

  /// Writes a node and all below it, unless its children turn out to be all free or all occupied.
  OctreeChild encode(const Eigen::Array3i& low, int level) {
    const std::size_t start = bytes.size();
    bytes.append(2, '\0');
    unsigned bits = 0;
    std::size_t known = 0;
    for (int child = 0; child < 8; ++child) {
      const Eigen::Array3i corner =
          low + Eigen::Array3i(child & 1, child >> 1 & 1, child >> 2) * (1 << (level - 1));
      OctreeChild state = classify(corner, level - 1);
      if (state == OctreeChild::divided) state = encode(corner, level - 1);
      bits |= static_cast<unsigned>(state) << (2 * child);
      if (state != OctreeChild::unknown) ++known;
    }
    for (const OctreeChild whole : {OctreeChild::free, OctreeChild::occupied}) {
      if (bits != 0x5555 * static_cast<unsigned>(whole)) continue;
      bytes.resize(start);
      return whole;
    }
    bytes[start] = static_cast<char>(bits & 0xff);
    bytes[start + 1] = static_cast<char>(bits >> 8);
    nodes += known;
    return OctreeChild::divided;
  }
};

}  // namespace

void write_octomap(const Occupancy& occupancy, const std::filesystem::path& path) {
  StagedFile file(path);
  const OctreeEncoder tree(occupancy);
  file.write(fmt::format("# Octomap OcTree binary file\nid OcTree\nsize {}\nres {}\ndata\n",
                         tree.nodes, occupancy.frame.resolution));
  file.write(tree.bytes);
  file.commit();
}

}  // namespace spokecity
