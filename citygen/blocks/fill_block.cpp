#include "citygen/blocks/fill_block.h"

#include <algorithm>

#include "citygen/blocks/block_buildings.h"
#include "citygen/blocks/lot_buildings.h"
#include "citygen/blocks/massing.h"
#include "citygen/blocks/park_paths.h"
#include "citygen/blocks/tree_planter.h"
#include "citygen/geometry/convex_rings.h"
#include "citygen/geometry/ground_frame.h"
#include "citygen/geometry/slope.h"
#include "world/base/random.h"
#include "world/geometry/millimetres.h"
#include "world/geometry/polygon_ops.h"
#include "world/validity.h"

namespace spokecity {
namespace {

/// The ground cover of each use, in the enumeration's order.
constexpr Names<16> ground_of_use{"plaza", "yard", "garden", "garden", "garden", "yard",
                                  "park",  "yard", "plaza",  "park",   "plaza",  "plaza",
                                  "plaza", "park", "",       ""};

/// The land use of a block that is left as open space.
LandUse open_use_in(LandUse use, Random& random) {
  const double draw = random.uniform();
  if (use == LandUse::industry) return LandUse::car_park;
  if (use == LandUse::downtown) {
    return draw < 0.5 ? LandUse::plaza : draw < 0.8 ? LandUse::park : LandUse::car_park;
  }
  if (draw < 0.1) return LandUse::church;
  if (use == LandUse::urban && draw < 0.25) return LandUse::plaza;
  return draw < (use == LandUse::urban ? 0.52 : 0.25) ? LandUse::car_park : LandUse::park;
}

/// In square metres, between the centre lines of its streets.
double usual_block_area(const Site& site) {
  return std::pow(site.options.block_size + 15, 2);
}

class BlockFiller {
 public:
  BlockFiller(const Block& block, const Site& site, const Vec2& middle)
      : block_(block), site_(site), middle_(middle), random_(site.random_at(middle, "block")) {}

  /// For a block of one use.
  City fill(Zone zone) {
    const double area = signed_area(block_.outline);
    const double usual = usual_block_area(site_);
    if (area < 2.5 * usual && random_.chance(zone.open_share))
      zone.use = open_use_in(zone.use, random_);
    const Lot whole = whole_lot(zone);
    if (zone.use == LandUse::box) {
      build_box(whole);
      return std::move(built_);
    }
    if (!has_lots(zone.use)) {
      build_whole(whole);
    } else {
      const bool closed = zone.use == LandUse::urban && random_.chance(0.14) &&
                          is_nearly_convex() && add(design_courtyard(whole, random_));
      if (!closed) build_lots(zone.use);
      // A scrap of land between streets becomes a green.
      if (built_.buildings.empty()) zone.use = LandUse::park;
    }
    const bool gentle = broad_gradient(site_.terrain, middle_).norm() < steepest_used_ground;
    if (gentle || !built_.buildings.empty()) {
      cover(rounded_polygon({block_.outline}), ground_of_use[static_cast<std::size_t>(zone.use)]);
    }
    if (zone.use == LandUse::car_park) lay_car_park(whole);
    plant_trees(zone.use, area / usual);
    return std::move(built_);
  }

  /// For open country and blocks that span several zones: only the strips along the streets.
  City fill_along_streets() {
    build_lots(std::nullopt);
    for (const Lot& lot : lots_) {
      cover(rounded_polygon({lot.frame.to_world(lot.outline)}),
            ground_of_use[static_cast<std::size_t>(lot.zone.use)]);
    }
    if (!lots_.empty()) plant_trees(LandUse::farm, 0);
    return std::move(built_);
  }

 private:
  bool add(std::optional<Building> design) {
    if (design) design = settled(std::move(*design), site_.terrain, site_.options.max_height);
    if (design) built_.buildings.push_back(std::move(*design));
    return design.has_value();
  }

  void cover(Footprint footprint, std::string_view texture) {
    if (texture.empty() || outline_fault(outline_of(footprint))) return;
    built_.flat_buildings.push_back({0, 0, std::move(footprint), std::string(texture)});
  }

  bool is_nearly_convex() const {
    return signed_area(block_.outline) > 0.97 * signed_area(convex_hull_of(block_.outline));
  }

  /// The free convex land round the block's middle, facing its longest side; may be empty.
  Lot whole_lot(const Zone& zone) const {
    if (!site_.is_free(middle_, 0.5)) return {{}, {}, zone};
    const Ring ring = site_.carved(corners_of(bounds_of(block_.outline)), middle_);
    if (ring.empty()) return {{}, {}, zone};
    const GroundFrame frame{middle_, zone.grid_rotation ? rotation_vector(*zone.grid_rotation)
                                                        : longest_edge_direction(ring)};
    return {frame, frame.to_local(ring), zone};
  }

  void build_lots(std::optional<LandUse> use) {
    lots_ = cut_lots(block_, use, site_, random_);
    std::erase_if(lots_, [&](const Lot& lot) {
      Random random = site_.random_at(lot.frame.origin, "building");
      return !add(design_building(lot, random));
    });
  }

  /// A block as in Call's report: one box, or a flat texture where the skyline is under 10 m.
  void build_box(const Lot& lot) {
    constexpr Names<3> flat_textures{"park", "plaza", "car-park"};
    Box2 box = largest_box_in(inset_ring(lot.outline, 0.2));
    const double least = lot.zone.grid_rotation ? site_.options.block_size - 1 : 8;
    if (box.isEmpty() || box.sizes().minCoeff() < least) return;
    Building building = building_of("", flat_volume(lot.frame.rectangle(box), 0));
    const std::optional<double> rise = rise_under(building, site_.terrain);
    if (!rise) return;
    if (lot.zone.height < 10) return cover(building.body.footprint, random_.pick(flat_textures));
    const double height = std::floor(cut_at_random(lot.zone.height, random_) * 1000) / 1000;
    building.body.height = std::max(height, std::ceil((*rise + lowest_storey) * 1000) / 1000);
    if (building.body.height <= site_.options.max_height) built_.buildings.push_back(building);
  }

  void build_whole(const Lot& lot) {
    const LandUse use = lot.zone.use;
    if (use == LandUse::park) built_.roads = lay_park_paths(block_, middle_, site_, random_);
    if (use == LandUse::church) add(design_church(lot, random_));
    if (use == LandUse::castle) {
      for (Building& building : design_castle(lot)) add(std::move(building));
    }
    if (use != LandUse::farm) return;
    constexpr Names<3> crops{"field-1", "field-2", "field-3"};
    for (const Ring& field : split_evenly(lot.outline, 9000, random_)) {
      const Ring tilled = blunted(inset_ring(field, 1.5));
      if (tilled.empty()) continue;
      const Ring world = lot.frame.to_world(tilled);
      if (broad_gradient(site_.terrain, centroid_of(world)).norm() > steepest_used_ground) continue;
      cover(rounded_polygon({world}), random_.pick(crops));
      hedges_.push_back(lot.frame.to_world(field));
    }
    if (!random_.chance(0.7)) return;
    std::vector<Vec2> corners;
    for (Building& building : design_farmstead(lot, random_)) {
      const Ring yard = lot.frame.to_local(outline_of(building.body.footprint).outer);
      if (add(std::move(building))) corners.insert(corners.end(), yard.begin(), yard.end());
    }
    if (!corners.empty()) cover(lot.frame.rectangle(grown(bounds_of(corners), 3)), "garden");
  }

  void lay_car_park(const Lot& lot) {
    const Box2 box = largest_box_in(inset_ring(lot.outline, 1.5));
    if (!box.isEmpty() && box.sizes().minCoeff() > 16) cover(lot.frame.rectangle(box), "car-park");
  }

  /// `size` is the block's area as a multiple of the usual one.
  void plant_trees(LandUse use, double size) {
    TreePlanter planter(site_, built_);
    Random random = site_.random_at(middle_, "trees");
    const bool open = use == LandUse::plaza || use == LandUse::car_park || use == LandUse::church;
    for (const BlockSide& side : block_.sides) {
      // A road has trees along its whole length, or none.
      const bool lined = side.road->type == RoadType::major ||
                         site_.random_at(side.road->points.front(), "lined").chance(0.25);
      if (open || lined) planter.line_street(side, random);
    }
    for (const Lot& lot : lots_) {
      const LandUse here = lot.zone.use;
      const int count = here == LandUse::suburb ? 1 : here == LandUse::villas ? 3 : 0;
      const Box2 box = bounds_of(lot.outline);
      for (int i = 0; i < count; ++i) {
        const double along = random.uniform(box.min().x(), box.max().x());
        planter.plant(lot.frame.to_world(Vec2(along, box.max().y() - random.uniform(0, 5))),
                      random);
      }
    }
    for (const Ring& hedge : hedges_) {
      for_each_edge(hedge, [&](const Vec2& a, const Vec2& b) {
        const int count = random.chance(0.4) ? static_cast<int>((b - a).norm() / 14) : 0;
        for (int i = 0; i < count; ++i) planter.plant(a + random.uniform() * (b - a), random);
      });
    }
    const double area_each = area_for_each_tree(use, size);
    if (area_each > 0) planter.scatter(block_.outline, area_each, random);
  }

  /// Square metres per attempted tree, of which some will not fit; 0 for no trees.
  static double area_for_each_tree(LandUse use, double size) {
    switch (use) {
      case LandUse::park:
        return size > 4 ? 190 : 110;
      case LandUse::campus:
      case LandUse::castle:
      case LandUse::terraces:
        return 420;
      case LandUse::urban:
      case LandUse::suburb:
      case LandUse::villas:
      case LandUse::plaza:
      case LandUse::church:
      case LandUse::unbuilt:
        return 700;
      default:
        return 0;
    }
  }

  const Block& block_;
  const Site& site_;
  Vec2 middle_;
  Random random_;
  City built_;
  std::vector<Lot> lots_;
  std::vector<Ring> hedges_;
};

/// Whether the land behind each of a block's streets has this use.
bool is_all_of_use(const Block& block, LandUse use, const Site& site) {
  return std::ranges::all_of(block.sides, [&](const BlockSide& side) {
    const Station station = station_at(side.points, length_of(side.points) / 2);
    return site.zoning(station.point + 3 * left_of(station.direction)).use == use;
  });
}

}  // namespace

City fill_block(const Block& block, bool whole, const Site& site) {
  if (block.sides.empty()) return {};
  if (!whole) return BlockFiller(block, site, block.sides[0].points[0]).fill_along_streets();
  Vec2 middle = centroid_of(block.outline);
  if (!contains(block.outline, middle)) middle = point_inside({block.outline});
  const Zone zone = site.zoning(middle);
  const double area = signed_area(block.outline);
  const bool large = area > 6 * usual_block_area(site);
  BlockFiller filler(block, site, middle);
  const bool mixed =
      large && (area > 1e6 || has_lots(zone.use) || !is_all_of_use(block, zone.use, site));
  return mixed ? filler.fill_along_streets() : filler.fill(zone);
}

}  // namespace spokecity
