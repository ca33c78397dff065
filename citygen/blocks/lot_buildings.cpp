#include "citygen/blocks/lot_buildings.h"

#include <algorithm>

#include "citygen/blocks/massing.h"
#include "citygen/geometry/convex_rings.h"
#include "citygen/geometry/ground_frame.h"
#include "world/geometry/millimetres.h"

namespace spokecity {
namespace {

/// Metres from a building to its lot's boundary. Terraced neighbours are twice this apart.
constexpr double party_gap = 0.2;

/// The height of the whole floors that fit, and of one at least.
double whole_floors(double height, double storey) {
  return std::max(std::floor(height / storey), 1.0) * storey;
}

bool holds_size(const Box2& box, double width, double depth) {
  return !box.isEmpty() && box.sizes().x() >= width && box.sizes().y() >= depth;
}

/// At most `width` of the box, at a random place along it.
Box2 narrowed(Box2 box, double width, Random& random) {
  const double spare = std::max(box.sizes().x() - width, 0.0);
  const double before = spare * random.uniform(0.2, 0.8);
  box.min().x() += before;
  box.max().x() -= spare - before;
  return box;
}

/// A box with a notch in its back: at one end for an L, or in the middle for a U.
Polygon notched(const GroundFrame& frame, const Box2& box, double wing, Random& random) {
  const double west = box.min().x();
  const double east = box.max().x();
  const double back = box.max().y();
  const double court = box.min().y() + wing;
  const bool both = box.sizes().x() > 2 * wing + 5;
  const double arm = std::min(wing, box.sizes().x() / 2);
  const bool east_wing = both || random.chance(0.5);
  Ring ring{box.min(), {east, box.min().y()}};
  if (east_wing) ring.insert(ring.end(), {{east, back}, {east - arm, back}});
  ring.emplace_back(east_wing ? east - arm : east, court);
  const bool west_wing = both || !east_wing;
  ring.emplace_back(west_wing ? west + arm : west, court);
  if (west_wing) ring.insert(ring.end(), {{west + arm, back}, {west, back}});
  return rounded_polygon({frame.to_world(ring)});
}

/// A flat-roofed building with machinery over `roof`.
Building slab_building(std::string use, const Footprint& footprint, double height,
                       const GroundFrame& frame, const Box2& roof, Random& random) {
  std::vector<Volume> volumes{flat_volume(footprint, height)};
  if (random.chance(0.8)) add_roof_plant(volumes, frame, roof, height, random);
  return building_of(std::move(use), footprint, std::move(volumes));
}

Building winged_building(std::string use, const GroundFrame& frame, const Box2& box, double height,
                         Random& random) {
  const double wing = random.uniform(9.5, 12);
  const Box2 front(box.min(), Vec2(box.max().x(), box.min().y() + wing));
  const Polygon footprint = notched(frame, box, wing, random);
  return slab_building(std::move(use), footprint, height, frame, front, random);
}

/// Fills its lot, as in a closed block.
Building street_building(const Lot& lot, const Ring& plot, double height, Random& random) {
  const bool office = random.chance(lot.zone.use == LandUse::downtown ? 0.7 : 0.25);
  const char* use = office ? "office" : "apartments";
  height = whole_floors(height, office ? 3.7 : 3.2);
  const Footprint footprint = footprint_in(lot.frame, plot);
  const Box2 box = largest_box_in(plot);
  if (const auto* rectangle = std::get_if<Rectangle>(&footprint)) {
    if (holds_size(box, 15, 20) && random.chance(0.75)) {
      return winged_building(use, lot.frame, box, height, random);
    }
    if (!office && height < 21 && rectangle->depth < 20 && random.chance(0.55)) {
      return building_of(use, pitched_volume(*rectangle, height, RoofShape::gable, 0.48));
    }
  }
  const Ring attic = blunted(inset_ring(plot, 2.5));
  if (height < 18 || signed_area(attic) < 120 || random.chance(0.7)) {
    return slab_building(use, footprint, height, lot.frame, box, random);
  }
  std::vector<Volume> volumes{flat_volume(footprint, height - 3.2),
                              flat_volume(footprint_in(lot.frame, attic), height, height - 3.2)};
  return building_of(use, footprint, std::move(volumes));
}

Ring chamfered(const Box2& box, double cut) {
  const Ring corner = corners_of(box);
  Ring ring;
  for_each_edge(corner, [&](const Vec2& a, const Vec2& b) {
    ring.insert(ring.end(), {a + cut * (b - a).normalized(), b - cut * (b - a).normalized()});
  });
  return ring;
}

/// A shaft on a podium, stepping back as it rises.
Building tower_building(const Lot& lot, const Ring& plot, double height, Random& random) {
  constexpr double storey = 3.8;
  const Footprint footprint = footprint_in(lot.frame, plot);
  double level = storey * random.integer(2, 5);
  std::vector<Volume> volumes{flat_volume(footprint, level)};

  const double top = whole_floors(height - 4.5, storey);
  const int tiers = random.integer(1, top > 70 ? 3 : 2);
  const double cut = random.chance(0.3) ? random.uniform(0.15, 0.29) : 0;
  Box2 shaft = grown(largest_box_in(plot), -random.uniform(2, 4.5));
  shaft = narrowed(shaft, random.uniform(22, 36), random);
  shaft.max().y() = std::min(shaft.max().y(), shaft.min().y() + random.uniform(22, 36));
  for (int tier = 1; level < top; ++tier) {
    const bool last = tier == tiers || shaft.sizes().minCoeff() < 18 || top - level < 5 * storey;
    const double next =
        last ? top : level + whole_floors((top - level) * random.uniform(0.55, 0.8), storey);
    const Ring ring =
        cut > 0 ? chamfered(shaft, cut * shaft.sizes().minCoeff()) : corners_of(shaft);
    volumes.push_back(flat_volume(footprint_in(lot.frame, ring), next, level));
    level = next;
    if (!last) shaft = grown(shaft, -random.uniform(2, 3.2));
  }
  add_roof_plant(volumes, lot.frame, grown(shaft, -cut * shaft.sizes().minCoeff() / 2), level,
                 random);
  return building_of(random.chance(0.75) ? "office" : "apartments", footprint, std::move(volumes));
}

Building downtown_building(const Lot& lot, const Ring& plot, Random& random) {
  const double height = cut_at_random(lot.zone.height, random);
  const Box2 box = largest_box_in(plot);
  if (height > 45 && holds_size(box, 24, 24) && random.chance(0.72)) {
    return tower_building(lot, plot, height, random);
  }
  const double stout = std::min(2 * std::sqrt(signed_area(plot)), random.uniform(24, 60));
  return street_building(lot, plot, std::min(height - 3, stout), random);
}

Building terraced_house(const Lot& lot, const Ring& plot, Random& random) {
  // The houses of a row share one height, with occasional exceptions.
  const int usual = 2 + static_cast<int>(std::abs(lot.frame.along.x()) * 97) % 2;
  const double eaves = lowest_storey * (usual + (random.chance(0.2) ? 1 : 0));
  const Box2 box = box_between(plot, 1.2, random.uniform(11, 12.5));
  if (holds_size(box, 5.5, 0) && box.sizes().x() > 0.7 * bounds_of(plot).sizes().x()) {
    return building_of("terrace",
                       pitched_volume(lot.frame.rectangle(box), eaves, RoofShape::gable, 0.62));
  }
  return building_of("shop", flat_volume(footprint_in(lot.frame, plot), eaves + 0.6));
}

/// A house with a wing towards the street, whose ridge runs into the main roof.
Building house_with_wing(const GroundFrame& frame, const Box2& box, const Volume& main,
                         double pitch, Random& random) {
  const double width = std::min(random.uniform(4.6, 6), box.sizes().y() - 1.5);
  const double west = random.chance(0.5) ? box.min().x() + 0.5 : box.max().x() - 0.5 - width;
  const double front = box.min().y() - random.uniform(2.2, 3.6);
  const Box2 wing(Vec2(west, front), Vec2(west + width, box.center().y()));
  const double eaves = random.chance(0.5) ? lowest_storey : main.height - main.roof_height;
  Ring outline = corners_of(box);
  outline.insert(
      outline.begin() + 1,
      {{west, box.min().y()}, {west, front}, {west + width, front}, {west + width, box.min().y()}});
  return building_of(
      "house", rounded_polygon({frame.to_world(outline)}),
      {main, pitched_volume(frame.rectangle(wing, true), eaves, RoofShape::gable, pitch)});
}

std::optional<Building> detached_house(const Lot& lot, Random& random) {
  const double scale = lot.zone.use == LandUse::villas ? 1.3 : 1;
  const Ring plot = inset_ring(lot.outline, 1.6);
  const double depth = scale * random.uniform(7.5, 10);
  double setback = scale * random.uniform(5.5, 7);
  Box2 box = box_between(plot, setback, setback + depth);
  if (!holds_size(box, 8, 0)) {
    setback = 2.5;
    box = box_between(plot, setback, setback + depth);
  }
  if (!holds_size(box, 7, 0)) return std::nullopt;
  box = narrowed(box, scale * random.uniform(10, 14.5), random);

  const double eaves = lowest_storey * (scale > 1 || random.chance(0.6) ? 2 : 1);
  const double pitch = random.uniform(0.5, 0.8);
  const bool turned = box.sizes().x() < box.sizes().y();
  const bool winged = !turned && random.chance(0.45) &&
                      box_between(plot, setback - 3.6, setback + depth).contains(box);
  const RoofShape roof = !winged && random.chance(0.5) ? RoofShape::hip : RoofShape::gable;
  const Volume main = pitched_volume(lot.frame.rectangle(box, turned), eaves, roof, pitch);
  return winged ? house_with_wing(lot.frame, box, main, pitch, random) : building_of("house", main);
}

/// A warehouse, a college hall or a barrack block, standing free in its lot.
std::optional<Building> detached_hall(const Lot& lot, Random& random) {
  const LandUse use = lot.zone.use;
  Box2 box = largest_box_in(inset_ring(lot.outline, use == LandUse::campus ? 7 : 4));
  if (!holds_size(box, 14, 9)) return std::nullopt;
  if (use == LandUse::campus && holds_size(box, 26, 22)) {
    return winged_building("university", lot.frame, box, 3.8 * random.integer(3, 5), random);
  }
  const double depth = use == LandUse::industry ? random.uniform(20, 36) : 12;
  box.max().y() = std::min(box.max().y(), box.min().y() + depth);
  const Rectangle footprint = lot.frame.rectangle(box, box.sizes().x() < box.sizes().y());
  if (use != LandUse::industry) {
    const bool campus = use == LandUse::campus;
    return building_of(campus ? "university" : "barracks",
                       pitched_volume(footprint, campus ? 11.4 : 6.8, RoofShape::hip, 0.6));
  }
  const double eaves = random.uniform(6, 10);
  if (random.chance(0.4))
    return slab_building("warehouse", footprint, eaves, lot.frame, box, random);
  return building_of("warehouse", pitched_volume(footprint, eaves, RoofShape::gable, 0.22));
}

}  // namespace

std::optional<Building> design_building(const Lot& lot, Random& random) {
  const LandUse use = lot.zone.use;
  if (use == LandUse::suburb || use == LandUse::villas) return detached_house(lot, random);
  if (use > LandUse::villas) return detached_hall(lot, random);
  const Ring plot = blunted(inset_ring(lot.outline, party_gap));
  if (signed_area(plot) < 35) return std::nullopt;
  if (use == LandUse::downtown) return downtown_building(lot, plot, random);
  if (use == LandUse::terraces) return terraced_house(lot, plot, random);
  const double lowest = random.uniform(10, 19);
  const double height = std::max(cut_at_random(lot.zone.height, random), lowest);
  return street_building(lot, plot, std::min(height, 2.2 * std::sqrt(signed_area(plot))), random);
}

}  // namespace spokecity
