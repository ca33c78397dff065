#include "formats/dataset/object_masks.h"

#include <algorithm>
#include <unordered_map>

namespace spokecity {
namespace {

struct GrowingMask {
  ObjectMask mask;
  Eigen::AlignedBox2i bounds;
  int covered = 0;  ///< The sum of its runs.

  void add(int x, int top, int length, int image_height) {
    const int start = x * image_height + top;
    if (start == covered && !mask.runs.empty()) {
      mask.runs.back() += length;
    } else {
      mask.runs.push_back(start - covered);
      mask.runs.push_back(length);
    }
    covered = start + length;
    mask.area += length;
    bounds.extend(Eigen::Vector2i(x, top)).extend(Eigen::Vector2i(x, top + length - 1));
  }
};

}  // namespace

std::vector<ObjectMask> object_masks(const CameraView& view,
                                     std::span<const SemanticClass> classes) {
  std::array<bool, 256> wanted{};
  for (const SemanticClass semantic : classes) wanted[static_cast<std::size_t>(semantic)] = true;
  const int width = view.color.width;
  const int height = view.color.height;

  std::unordered_map<Id, GrowingMask> growing;
  for (int x = 0; x < width; ++x) {
    const Id* column = &view.instance[x];
    for (int top = 0, end = 0; top < height; top = end) {
      const Id id = column[top * width];
      while (end < height && column[end * width] == id) ++end;
      const std::uint8_t semantic = *view.semantic.pixel(x, top);
      if (id == 0 || !wanted[semantic]) continue;
      GrowingMask& object = growing[id];
      object.mask.label = {static_cast<SemanticClass>(semantic), id};
      object.add(x, top, end - top, height);
    }
  }

  std::vector<ObjectMask> masks;
  masks.reserve(growing.size());
  for (auto& [id, object] : growing) {
    if (object.covered < width * height)
      object.mask.runs.push_back(width * height - object.covered);
    object.mask.box = pixel_box_of(object.bounds);
    masks.push_back(std::move(object.mask));
  }
  std::ranges::sort(masks, {}, [](const ObjectMask& mask) { return mask.label.instance; });
  return masks;
}

}  // namespace spokecity
