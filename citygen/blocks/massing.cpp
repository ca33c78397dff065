#include "citygen/blocks/massing.h"

#include <algorithm>

#include "citygen/geometry/convex_rings.h"
#include "citygen/geometry/slope.h"
#include "world/geometry/millimetres.h"
#include "world/solids.h"

namespace spokecity {

Volume flat_volume(Footprint footprint, double height, double min_height) {
  return {std::move(footprint), height, min_height};
}

Volume pitched_volume(const Rectangle& footprint, double eaves, RoofShape roof, double pitch) {
  const double roof_height = pitch * footprint.depth / 2;
  return {footprint, eaves + roof_height, 0, roof, roof_height};
}

Footprint footprint_in(const GroundFrame& frame, const Ring& local) {
  const Box2 box = largest_box_in(local);
  if (!box.isEmpty() && box.volume() > 0.96 * signed_area(local)) return frame.rectangle(box);
  return rounded_polygon({frame.to_world(local)});
}

Building building_of(std::string use, Volume volume) {
  return {0, 0, "", std::move(use), std::move(volume)};
}

Building building_of(std::string use, Footprint envelope, std::vector<Volume> volumes) {
  if (volumes.size() == 1) return building_of(std::move(use), std::move(volumes[0]));
  const double height = std::ranges::max(volumes, {}, &Volume::height).height;
  return {0, 0, "", std::move(use), flat_volume(std::move(envelope), height), std::move(volumes)};
}

void add_roof_plant(std::vector<Volume>& volumes, const GroundFrame& frame, const Box2& roof,
                    double height, Random& random) {
  if (roof.isEmpty() || roof.sizes().minCoeff() < 8) return;
  const Box2 room = grown(roof, -2);
  const int count = std::min(random.integer(1, 3), static_cast<int>(room.sizes().x() / 5) + 1);
  const Vec2 bay(room.sizes().x() / count, room.sizes().y());
  for (int i = 0; i < count; ++i) {
    Vec2 size;
    Vec2 corner = room.min() + Vec2(i * bay.x(), 0);
    for (int axis = 0; axis < 2; ++axis) {
      size[axis] = std::min(bay[axis] * random.uniform(0.35, 0.75), 11.0);
      corner[axis] += (bay[axis] - size[axis]) * random.uniform(0.1, 0.9);
    }
    const double tall = random.uniform(1.4, height > 40 ? 4.5 : 2.6);
    volumes.push_back(flat_volume(frame.rectangle({corner, corner + size}), height + tall, height));
    volumes.back().texture = "plant";
  }
}

std::optional<double> rise_under(const Building& building, const Terrain& terrain) {
  const Polygon outline = outline_of(building.body.footprint);
  if (broad_gradient(terrain, centroid_of(outline.outer)).norm() > steepest_used_ground) return {};
  const HeightRange ground = terrain.range_under(outline);
  const double span = bounds_of(outline).diagonal().norm();
  if (ground.high - ground.low > std::min(steepest_used_ground * span, 6 + 0.1 * span)) return {};
  return ground.high - base_of(building, terrain);
}

std::optional<Building> settled(Building building, const Terrain& terrain, double ceiling) {
  const std::optional<double> rise = rise_under(building, terrain);
  if (!rise) return std::nullopt;
  // Rounding to millimetres must neither exceed the height limit nor lower the eaves.
  const double lift = std::ceil(*rise * 1000) / 1000;
  const double room = std::floor(ceiling * 1000) / 1000 - lift - lowest_storey;
  const double upper = building.body.height - lowest_storey;
  if (room < std::min(upper, 1.5)) return std::nullopt;
  const double squeeze = upper > room ? room / upper : 1;
  const auto placed = [&](double height) {
    return to_millimetre(lift + lowest_storey + (height - lowest_storey) * squeeze);
  };
  const auto settle = [&](Volume& volume) {
    const double eaves = placed(volume.height - volume.roof_height);
    volume.height = placed(volume.height);
    volume.roof_height = to_millimetre(volume.height - eaves);
    if (volume.min_height > 0) volume.min_height = placed(volume.min_height);
  };
  settle(building.body);
  std::ranges::for_each(building.parts, settle);
  return building;
}

}  // namespace spokecity
