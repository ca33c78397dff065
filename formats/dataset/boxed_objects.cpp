#include "formats/dataset/boxed_objects.h"

#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

Ring hull_of_mask(const ObjectMask& mask, int image_height) {
  std::vector<Vec2> corners;
  int place = 0;
  for (std::size_t run = 0; run + 1 < mask.runs.size(); run += 2) {
    place += mask.runs[run];
    for (const int end = place + mask.runs[run + 1]; place < end;) {
      const int column = place / image_height;
      const int top = place % image_height;
      const int bottom = std::min(image_height, top + end - place);
      for (const int x : {column, column + 1})
        corners.insert(corners.end(), {Vec2(x, top), Vec2(x, bottom)});
      place += bottom - top;
    }
  }
  return convex_hull_of(corners);
}

/// One of its sides lies along an edge of the hull.
Ring least_rectangle_round(const Ring& hull) {
  Rectangle best{.width = INFINITY, .depth = INFINITY};
  for_each_edge(hull, [&](const Vec2& a, const Vec2& b) {
    const Vec2 along = (b - a).normalized();
    Box2 box;
    for (const Vec2& corner : hull) box.extend(Vec2(along.dot(corner), cross(along, corner)));
    if (box.volume() >= best.width * best.depth - 1e-9) return;
    best = {along * box.center().x() + left_of(along) * box.center().y(), box.sizes().x(),
            box.sizes().y(), rotation_of(along)};
  });
  return corners_of(best);
}

}  // namespace

std::vector<BoxedObject> boxed_objects(const DatasetSpec& spec, const SensorFrame& frame) {
  std::vector<BoxedObject> objects;
  for (ObjectMask& mask : object_masks(frame.view, spec.boxed_classes)) {
    if (std::min(mask.box.width, mask.box.height) < spec.least_box_side) continue;
    const Id id = mask.label.instance;
    BoxedObject object{std::move(mask)};
    const auto parked = std::ranges::lower_bound(frame.parked, id, {}, &ParkedSighting::id);
    if (const auto index = target_index_of(id)) {
      object.sighting = &frame.targets.at(*index);
      object.track = *index + 1;
    } else if (parked != frame.parked.end() && parked->id == id) {
      object.sighting = &parked->sighting;
      object.track = parked_track_of(frame, id);
    }
    if (object.sighting != nullptr && seen_share_of(*object.sighting) < spec.least_visible)
      continue;
    if (spec.obb)
      object.oriented_box =
          least_rectangle_round(hull_of_mask(object.mask, spec.intrinsics.height));
    objects.push_back(std::move(object));
  }
  return objects;
}

}  // namespace spokecity
