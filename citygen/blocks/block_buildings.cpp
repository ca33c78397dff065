#include "citygen/blocks/block_buildings.h"

#include <algorithm>

#include "citygen/blocks/massing.h"
#include "citygen/geometry/convex_rings.h"
#include "citygen/geometry/ground_frame.h"
#include "world/geometry/millimetres.h"

namespace spokecity {
namespace {

Box2 box_round(const Vec2& middle, double width, double depth) {
  return {middle - Vec2(width, depth) / 2, middle + Vec2(width, depth) / 2};
}

Polygon ring_with_court(const GroundFrame& frame, const Ring& outer, const Ring& court) {
  return oriented(rounded_polygon({frame.to_world(outer), {frame.to_world(court)}}));
}

}  // namespace

std::optional<Building> design_courtyard(const Lot& block, Random& random) {
  const Ring outer = blunted(inset_ring(block.outline, 0.2));
  const double wing = random.uniform(12, 16);
  const Ring court = blunted(inset_ring(outer, wing));
  if (signed_area(court) < 150 || signed_area(outer) > 9000) return std::nullopt;
  const double floors =
      std::clamp(std::floor(cut_at_random(block.zone.height, random) / 3.3), 4.0, 8.0);
  const Polygon footprint = ring_with_court(block.frame, outer, court);
  std::vector<Volume> volumes{flat_volume(footprint, 3.3 * floors)};
  for_each_edge(court, [&](const Vec2& a, const Vec2& b) {
    const GroundFrame side{block.frame.to_world(a),
                           (block.frame.to_world(b) - block.frame.to_world(a)).normalized()};
    const Box2 roof(Vec2(0, 1 - wing), Vec2((b - a).norm(), -1));
    // The wing may be thinner behind a bevelled corner of the courtyard, so check that this fits.
    if (std::ranges::all_of(side.to_world(corners_of(roof)),
                            [&](const Vec2& corner) { return contains(footprint, corner); })) {
      add_roof_plant(volumes, side, roof, 3.3 * floors, random);
    }
  });
  return building_of("apartments", footprint, std::move(volumes));
}

std::optional<Building> design_church(const Lot& block, Random& random) {
  const Box2 room = largest_box_in(inset_ring(block.outline, 4));
  if (room.isEmpty()) return std::nullopt;
  const double scale =
      std::min({room.sizes().x() / 50, room.sizes().y() / 28, random.uniform(0.9, 1.3)});
  if (scale < 0.55) return std::nullopt;
  const auto scaled = [&](double x, double width, double depth) {
    return box_round(room.center() + Vec2(scale * x, 0), scale * width, scale * depth);
  };
  const GroundFrame& frame = block.frame;
  std::vector<Volume> volumes{
      pitched_volume(frame.rectangle(scaled(4, 42, 14)), 12 * scale, RoofShape::gable, 1),
      pitched_volume(frame.rectangle(scaled(11, 11, 28), true), 12 * scale, RoofShape::gable, 1),
      pitched_volume(frame.rectangle(scaled(-20.5, 9, 9)), 27 * scale, RoofShape::hip, 3.6)};
  Ring outline;
  const std::array<Vec2, 8> south{
      {{-25, 4.5}, {-17, 4.5}, {-17, 7}, {5.5, 7}, {5.5, 14}, {16.5, 14}, {16.5, 7}, {25, 7}}};
  for (std::size_t i = 0; i < 2 * south.size(); ++i) {
    const bool north = i >= south.size();
    const Vec2& corner = south[north ? 2 * south.size() - 1 - i : i];
    outline.emplace_back(room.center() +
                         scale * Vec2(corner.x(), north ? corner.y() : -corner.y()));
  }
  return building_of("church", rounded_polygon({frame.to_world(outline)}), std::move(volumes));
}

std::vector<Building> design_castle(const Lot& block) {
  const Box2 room = largest_box_in(inset_ring(block.outline, 3));
  if (room.isEmpty() || room.sizes().minCoeff() < 24) return {};
  const Box2 bounds = box_round(room.center(), std::min(room.sizes().x(), 130.0),
                                std::min(room.sizes().y(), 110.0));
  const double tower = std::min(bounds.sizes().minCoeff() / 6, 13.0);
  const Box2 curtain = grown(bounds, -tower / 4);
  const Box2 ward = grown(curtain, -tower / 2);
  const GroundFrame& frame = block.frame;

  std::vector<Volume> volumes{
      flat_volume(ring_with_court(frame, corners_of(curtain), corners_of(ward)), 13)};
  for (const Vec2& middle : corners_of(grown(bounds, -tower / 2))) {
    volumes.push_back(
        pitched_volume(frame.rectangle(box_round(middle, tower, tower)), 22, RoofShape::hip, 1.4));
  }
  const Box2 keep = box_round(ward.center(), 0.45 * ward.sizes().x(), 0.42 * ward.sizes().y());
  volumes.push_back(flat_volume(frame.rectangle(keep), 30));
  const double turret = keep.sizes().minCoeff() / 4;
  for (const Vec2& middle : corners_of(keep)) {
    volumes.push_back(pitched_volume(frame.rectangle(box_round(middle, turret, turret)), 37,
                                     RoofShape::hip, 1.8));
  }
  return {building_of("castle", frame.rectangle(bounds), std::move(volumes))};
}

std::vector<Building> design_farmstead(const Lot& block, Random& random) {
  const Ring plot = inset_ring(block.outline, 3);
  if (plot.empty()) return {};
  const double front = bounds_of(plot).min().y() + 4;
  const Box2 strip = box_between(plot, front, front + 26);
  if (strip.isEmpty() || strip.sizes().x() < 34) return {};
  const Vec2 yard(random.uniform(strip.min().x() + 17, strip.max().x() - 17), front);
  const Rectangle house = block.frame.rectangle(box_round(yard + Vec2(-9, 5), 14, 9));
  const Rectangle barn = block.frame.rectangle(box_round(yard + Vec2(10, 14), 12, 24), true);
  return {building_of("farmhouse", pitched_volume(house, 6, RoofShape::gable, 0.75)),
          building_of("barn", pitched_volume(barn, 5, RoofShape::gable, 0.6))};
}

}  // namespace spokecity
