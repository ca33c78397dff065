#include "world/meshing/land_cover.h"

#include <algorithm>

#include "world/far_ground.h"
#include "world/geometry/contour_lines.h"
#include "world/geometry/polygon_ops.h"
#include "world/meshing/field_pattern.h"

namespace spokecity {
namespace {

/// Where a grid is above 0. Its outermost cells must not be.
Polygons shapes_above_zero(const Grid& grid) {
  Polygons shapes;
  std::vector<Ring> holes;
  for (Polyline& line : contour_lines(grid, 0)) {
    line.pop_back();
    if (signed_area(line) > 0) {
      shapes.push_back({std::move(line)});
    } else {
      holes.push_back(std::move(line));
    }
  }
  std::ranges::stable_sort(shapes, {}, area_of);
  for (Ring& hole : holes) {
    const auto round = std::ranges::find_if(
        shapes, [&](const Polygon& shape) { return contains(shape.outer, hole[0]); });
    if (round != shapes.end()) round->holes.push_back(std::move(hole));
  }
  return shapes;
}

Polygons far_water_in(const Terrain& terrain, const Box2& box) {
  if (terrain.far_ground().water_levels.empty()) return {};
  Polygons wet;
  bool all_wet = true;
  for_each_far_cell(terrain, box, [&](const GroundCell& cell) {
    for (const int second : {1, 2}) {
      const Vec3& a = cell.corners[0];
      const Vec3& b = cell.corners[second];
      const Vec3& c = cell.corners[second + 1];
      if (is_far_water(terrain, a.z(), b.z(), c.z())) {
        wet.push_back({{plan_of(a), plan_of(b), plan_of(c)}});
      } else {
        all_wet = false;
      }
    }
  });
  if (wet.empty()) return wet;
  if (all_wet && !terrain.bounds().intersects(box)) return {{corners_of(grown(box, 1))}};
  Polygons water = union_of(wet);
  for (Polygon& each : water) each = simplified(each, 1e-6);
  return water;
}

}  // namespace

LandCover::LandCover(const World& world, const TextureCatalogue& catalogue)
    : world_(world),
      catalogue_(catalogue),
      look_(world),
      is_region_(std::ranges::any_of(world.city.neighborhoods, [](const Neighborhood& area) {
        return area.type == territory_type;
      })) {}

GroundPatch LandCover::ground_patch(std::string_view texture, const Vec2& origin,
                                    const Vec2& along) const {
  const TextureEntry& entry = texture_named(catalogue_, texture);
  return {{}, entry.name, SemanticClass::ground, true_scale_frame(entry, origin, along)};
}

GroundPatch LandCover::imagery_patch() const {
  const Box2 span = world_.terrain.bounds();
  return {{{corners_of(span)}},
          imagery_material,
          SemanticClass::ground,
          {span.corner(Box2::TopLeft), {1 / span.sizes().x(), 0}, {0, -1 / span.sizes().y()}},
          {},
          [](const Vec2& /*point*/, const Vec3& /*normal*/) { return Color{}; }};
}

GroundPatch LandCover::wild_patch(WildCover cover, bool from_afar) const {
  const Names<3> textures{from_afar ? "land-heath" : "ground", "land-rock", "land-forest"};
  GroundPatch patch = ground_patch(name_of(cover, textures), {0, 0}, {1, 0});
  patch.color = [look = look_, cover](const Vec2& point, const Vec3& normal) {
    return look.color_of(cover, point, normal);
  };
  return patch;
}

GroundPatch LandCover::patchwork() const {
  const std::string texture = "land-fields-" + std::string(name_of(look_.season(), season_names));
  GroundPatch patch = ground_patch(texture, {0, 0}, field_pattern_axis());
  patch.color = [](const Vec2& point, const Vec3& /*normal*/) {
    return LandLook::field_color({}, point);
  };
  return patch;
}

GroundPatch LandCover::bare_ground(const Box2& box) const {
  const bool pictured =
      !world_.city.imagery.empty() && grown(world_.terrain.bounds(), 0.01).contains(box);
  return pictured ? imagery_patch() : wild_patch(WildCover::heath, false);
}

/// A city is all town. A region has a town at each of its places.
Polygons LandCover::towns_in(const Box2& box) const {
  if (!is_region_) return {{corners_of(grown(world_.city.bounds(), 8))}};
  constexpr double town_radius = 800;
  constexpr int corners = 12;
  Polygons towns;
  for (const Place& place : world_.city.places) {
    if (box.exteriorDistance(place.position) > town_radius) continue;
    Ring& ring = towns.emplace_back().outer;
    ring.reserve(corners);
    for (int corner = 0; corner < corners; ++corner) {
      ring.emplace_back(place.position + town_radius * rotation_vector(2 * pi * corner / corners));
    }
  }
  return towns;
}

void LandCover::add_fields(const Box2& box, std::vector<GroundPatch>& patches) const {
  const Season season = look_.season();
  FieldPattern pattern = field_pattern_in(box);
  patches.reserve(pattern.fields.size() + pattern.hedgerows.size());
  for (PatternField& field : pattern.fields) {
    const Ring& quad = field.outline;
    const int longer = (quad[1] - quad[0]).norm() > (quad[2] - quad[1]).norm() ? 0 : 1;
    const char* sown = field.crop == Crop::pasture ? "ground" : "land-crop";
    GroundPatch& patch = patches.emplace_back(
        ground_patch(field.crop == Crop::wood ? "land-forest" : sown, quad[longer],
                     (quad[longer + 1] - quad[longer]).normalized()));
    patch.color = [crop = crop_color(field.crop, field.tone, season)](const Vec2& point,
                                                                      const Vec3& /*normal*/) {
      return LandLook::field_color(crop, point);
    };
    patch.shapes.push_back({std::move(field.outline)});
  }
  const Color hedge =
      mixed(crop_color(Crop::hay, 0, season), crop_color(Crop::wood, 0, season), 0.45);
  for (const Hedgerow& hedgerow : pattern.hedgerows) {
    Ring strip = strip_of(hedgerow);
    GroundPatch& patch = patches.emplace_back(
        ground_patch("land-hedgerow", strip[0], (strip[1] - strip[0]).normalized()));
    patch.color = [hedge](const Vec2& /*point*/, const Vec3& /*normal*/) { return hedge; };
    patch.shapes.push_back({std::move(strip)});
  }
}

void LandCover::add_wild_land(const Box2& box, std::vector<GroundPatch>& patches) const {
  // Every box samples the same points, so outlines run on from one to the next.
  constexpr double step = 20;
  const Eigen::Array2d first = (box.min() / step).array().floor() - 2;
  const Eigen::Array2i count = ((box.max() / step).array().ceil() + 3 - first).cast<int>();
  std::vector<Grid> shares(wild_covers.size(),
                           Grid((first - 0.5) * step, step, count.x(), count.y(), -1));
  for (int row = 1; row + 1 < count.y(); ++row) {
    for (int column = 1; column + 1 < count.x(); ++column) {
      const WildShares here = look_.shares_at(shares[0].center(column, row));
      for (int cover = 0; cover < here.size(); ++cover) {
        shares[cover].at(column, row) = static_cast<float>(here[cover]);
      }
    }
  }
  for (const WildCover cover : wild_covers) {
    Polygons shapes = shapes_above_zero(shares[static_cast<std::size_t>(cover)]);
    if (shapes.empty()) continue;
    const bool hides_all =
        shapes.size() == 1 && shapes[0].holes.empty() && contains(shapes[0], box.center()) &&
        std::ranges::none_of(shapes[0].outer,
                             [&](const Vec2& corner) { return grown(box, step).contains(corner); });
    if (hides_all) patches.clear();
    patches.emplace_back(wild_patch(cover, false)).shapes = std::move(shapes);
  }
}

std::vector<GroundPatch> LandCover::patches_in(const Box2& box) const {
  std::vector<GroundPatch> patches;
  if (bare_ground(box).material == imagery_material) return patches;
  Polygons towns = towns_in(box);
  const bool all_town = std::ranges::any_of(towns, [&](const Polygon& town) {
    return std::ranges::all_of(corners_of(box),
                               [&](const Vec2& corner) { return contains(town, corner); });
  });
  if (!all_town) {
    add_fields(box, patches);
    add_wild_land(box, patches);
    patches.emplace_back(wild_patch(WildCover::heath, false)).shapes = std::move(towns);
  }
  if (Polygons water = far_water_in(world_.terrain, box); !water.empty()) {
    patches.push_back(water_patch(std::move(water), catalogue_));
  }
  if (!world_.city.imagery.empty()) patches.push_back(imagery_patch());
  return patches;
}

Lattice exact_lattice_in(const Terrain& terrain, const Box2& box) {
  int level = 0;
  while (level < terrain.last_level() && !terrain.reach_of(level).intersects(grown(box, -0.01)))
    ++level;
  return {terrain.grid_of(level).center(0, 0), terrain.grid_of(level).spacing};
}

}  // namespace spokecity
