#include <algorithm>

#include "citygen/blocks/lot_buildings.h"
#include "citygen/blocks/massing.h"
#include "citygen/detail/outskirts/countryside.h"
#include "citygen/geometry/convex_rings.h"
#include "citygen/geometry/slope.h"
#include "world/base/noise.h"
#include "world/geometry/millimetres.h"
#include "world/meshing/texture_choice.h"
#include "world/validity.h"

namespace spokecity {
namespace {

/// Builds on one side of a road.
class RoadsideBuilder {
 public:
  /// `side` is 1 for the left, and -1 for the right.
  RoadsideBuilder(const OuterRoad& road, int side, Countryside& country)
      : road_(road),
        side_(side),
        country_(country),
        random_(country.request.seed, side > 0 ? "left roadside" : "right roadside", road.number),
        length_(length_of(road.line)) {}

  void build() {
    const std::uint64_t clusters = Random(country_.request.seed, "roadside", road_.number).next();
    double next_farm = road_.paved_length + random_.uniform(80, 600);
    for (distance_ = 16; distance_ < length_ - 20;) {
      const double ribbon = 1.25 * std::exp(-distance_ / (1.2 * road_.paved_length));
      const double cluster = 1.6 * gradient_noise(clusters, distance_ / 170, 0.3) - 0.35;
      const double hamlet = length_ - distance_ < 110 ? 0.7 : 0;
      double used = 0;
      if (distance_ > next_farm) {
        used = add_farm();
        if (used > 0) next_farm = distance_ + random_.uniform(450, 900);
      } else if (random_.chance(
                     std::max({ribbon, cluster * std::exp(-distance_ / 1200), hamlet}))) {
        const bool works = distance_ < 2 * road_.paved_length && random_.chance(0.12);
        used = works ? add_works() : add_house();
      }
      distance_ += used > 0 ? used + 0.5 : 22;
    }
  }

 private:
  /// The next `width` metres of the roadside, from `setback` metres behind it, if nearly all is
  /// free.
  std::optional<Lot> lot_ahead(double width, double depth, LandUse use, double setback = 0) const {
    if (distance_ + width > length_) return std::nullopt;
    const Station station = station_at(road_.line, distance_ + width / 2);
    const Vec2 along = side_ * station.direction;
    const double front = half_span_of(outer_road_at(road_, distance_)) + setback;
    const GroundFrame frame{station.point + front * left_of(along), along};
    const Vec2 middle = frame.to_world(Vec2(0, depth / 2));
    const World& world = country_.world;
    if (world.city.bounds().contains(middle) ||
        !country_.is_dry(middle, std::hypot(width, depth) / 2 + 2) ||
        !country_.built.is_clear(middle, 1) || !country_.roads.is_clear(middle, 1) ||
        broad_gradient(world.terrain, middle).norm() > 0.8 * steepest_used_ground) {
      return std::nullopt;
    }
    Ring ring = frame.to_world(corners_of(Box2(Vec2(-width / 2, 0), Vec2(width / 2, depth))));
    ring = country_.roads.carved(std::move(ring), middle);
    if (!ring.empty()) ring = country_.built.carved(std::move(ring), middle);
    if (ring.empty() || signed_area(ring) < 0.8 * width * depth) return std::nullopt;
    return Lot{frame, frame.to_local(std::move(ring)), {use}};
  }

  bool add_building(std::optional<Building> design) {
    const DetailRequest& request = country_.request;
    if (design) design = settled(std::move(*design), country_.world.terrain, request.max_height);
    if (!design) return false;
    if (request.catalogue != nullptr) choose_textures(*design, *request.catalogue, request.seed);
    country_.world.city.buildings.push_back(std::move(*design));
    return true;
  }

  /// Its ridge runs along the box's longer side.
  bool add_gabled(const Lot& lot, const char* use, const Box2& box, double eaves, double pitch) {
    const auto is_in_lot = [&](const Vec2& corner) { return contains(lot.outline, corner); };
    if (!std::ranges::all_of(corners_of(grown(box, 1)), is_in_lot)) return false;
    const Rectangle footprint = lot.frame.rectangle(box, box.sizes().x() < box.sizes().y());
    return add_building(
        building_of(use, pitched_volume(footprint, eaves, RoofShape::gable, pitch)));
  }

  void cover(const Lot& lot, const Ring& local, std::string_view texture) {
    if (local.empty()) return;
    Polygon outline = rounded_polygon({lot.frame.to_world(local)});
    if (outline_fault(outline)) return;
    country_.world.city.flat_buildings.push_back({0, 0, std::move(outline), std::string(texture)});
  }

  void claim(const Lot& lot, std::string_view texture) {
    cover(lot, lot.outline, texture);
    country_.built.add_shape({lot.frame.to_world(lot.outline)}, 0);
  }

  /// Along the back of a lot, where nothing is built.
  void plant_back(const Lot& lot, double tallest) {
    const Box2 box = bounds_of(lot.outline);
    for (int slot = 0; 5 + 9 * slot < box.sizes().x() - 3; ++slot) {
      const Vec2 place(box.min().x() + 5 + 9 * slot, box.max().y() - random_.uniform(2.5, 6));
      const double height = random_.uniform(0.5, 1) * tallest;
      const TreeKind kind = random_.chance(0.2) ? TreeKind::conifer : TreeKind::broadleaf;
      if (random_.chance(0.6) && contains(lot.outline, place)) {
        country_.add_tree(lot.frame.to_world(place), height, kind);
      }
    }
  }

  // Each returns the length of roadside that it took.

  double add_house() {
    const bool large = random_.chance(std::min(0.1 + distance_ / 1500, 0.5));
    const double width = random_.uniform(20, 27) + (large ? 9 : 0);
    const double depth = random_.uniform(36, 50) + (large ? 8 : 0);
    const auto lot = lot_ahead(width, depth, large ? LandUse::villas : LandUse::suburb);
    if (!lot || !add_building(design_building(*lot, random_))) return 0;
    claim(*lot, "garden");
    plant_back(*lot, 14);
    return width;
  }

  double add_works() {
    const double width = random_.uniform(38, 62);
    const auto lot = lot_ahead(width, random_.uniform(50, 64), LandUse::industry);
    if (!lot) return 0;
    // The front of the lot is left for lorries.
    Lot back = *lot;
    back.outline = clip_left_of(lot->outline, {0, 12}, {1, 0});
    if (!add_building(design_building(back, random_))) return 0;
    claim(*lot, "yard");
    return width;
  }

  /// A house by the road, barns round a yard beside it, and a field behind.
  double add_farm() {
    constexpr double width = 78;
    constexpr double depth = 70;
    const auto lot = lot_ahead(width, depth, LandUse::farm);
    if (!lot) return 0;
    const double flip = random_.chance(0.5) ? 1 : -1;
    const auto box = [flip](double west, double south, double east, double north) {
      return Box2(Vec2(flip * west, south)).extend(Vec2(flip * east, north));
    };
    if (!add_gabled(*lot, "house", box(-32, 11, random_.uniform(-21, -18), 20), 6, 0.75)) return 0;
    const double barn_end = random_.uniform(16, 24);
    add_gabled(*lot, "barn", box(-8, 38, barn_end, random_.uniform(50, 55)), 5, 0.45);
    if (random_.chance(0.8))
      add_gabled(*lot, "barn", box(24, random_.uniform(9, 16), 35, 34), 4.2, 0.6);
    if (random_.chance(0.6)) add_gabled(*lot, "shed", box(-20, 28, -13, 40), 3, 0.3);
    claim(*lot, "garden");
    cover(*lot, corners_of(box(-12, 12, 25, 39)), "yard");
    cover(*lot, corners_of(box(2, -0.5, 8, 12)), "yard");
    plant_back(*lot, 19);
    if (const auto field = lot_ahead(width, random_.uniform(60, 120), LandUse::farm, depth + 1)) {
      claim(*field, random_.pick(Names<3>{"field-1", "field-2", "field-3"}));
    }
    return width;
  }

  const OuterRoad& road_;
  int side_;
  Countryside& country_;
  Random random_;
  double length_;
  double distance_ = 0;  ///< Along the road, to where the next lot may start.
};

}  // namespace

void build_along(const OuterRoad& road, Countryside& country) {
  for (const int side : {1, -1}) RoadsideBuilder(road, side, country).build();
}

}  // namespace spokecity
