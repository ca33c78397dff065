#include <algorithm>

#include "formats/import/import_city.h"
#include "formats/import/map_heights.h"
#include "formats/import/map_objects.h"
#include "formats/import/map_roofs.h"
#include "formats/import/polygon_repair.h"
#include "formats/import/solid_shapes.h"
#include "world/geometry/box_index.h"
#include "world/geometry/polygon_ops.h"
#include "world/solids.h"

namespace spokecity {
namespace {

Volume on_footprint(Volume volume, Polygon footprint) {
  volume.footprint = std::move(footprint);
  return volume;
}

const Polygon& polygon_of_volume(const Volume& volume) {
  return std::get<Polygon>(volume.footprint);
}

/// A feature's valid outlines; none, with the reason counted, if it is to be skipped.
Polygons usable_outlines(const MapFeature& feature, const std::optional<SolidShape>& solid,
                         const Box2& bounds, ImportTally& tally) {
  const Polygons shapes = solid ? solid->outline : areas_of_feature(feature);
  SoundPolygons sound = sound_polygons(shapes);
  const auto inside = [&](const Polygon& polygon) { return bounds.contains(bounds_of(polygon)); };
  Message reason;
  if (feature.is_cut_off && sound.polygons.empty()) {
    reason = "cut off by the edge of the extract";
  } else if (shapes.empty() && !solid) {
    reason = "a point or an open line, not an area";
  } else if (sound.polygons.empty()) {
    reason = "no area, even after repair";
  } else if (is_buried_building(feature.tags)) {
    reason = "underground";
  } else if (!std::ranges::all_of(sound.polygons, inside)) {
    reason = "outside the city";
  }
  if (!reason.empty()) {
    ++tally.skipped[reason];
    return {};
  }
  if (sound.repaired) ++tally.repaired;
  if (feature.is_cut_off) ++tally.cut_off;
  return std::move(sound.polygons);
}

Building building_from_tags(const FeatureTags& tags, Volume body) {
  std::string use = tags.word(tags.has("building") ? "building" : "use");
  if (use == "yes" || use == "true" || use == "1") use.clear();
  return {.name = std::string(tags.text("name")), .use = std::move(use), .body = std::move(body)};
}

/// The building that holds most of a part, and the part cut to that outline.
struct PartOwner {
  std::size_t building = 0;
  Polygons pieces;
};

std::optional<PartOwner> owner_of_part(const Polygon& outline, const BoxIndex& index,
                                       const std::vector<Building>& buildings) {
  std::optional<PartOwner> owner;
  double most = 0.9 * area_of(outline);
  for (const std::size_t i : index.find(bounds_of(outline))) {
    Polygons shared = intersection_of({outline}, {polygon_of_volume(buildings[i].body)});
    if (const double area = total_area_of(shared); area > most) {
      most = area;
      owner = PartOwner{i, std::move(shared)};
    }
  }
  if (owner) owner->pieces = sound_polygons(owner->pieces).polygons;
  return owner;
}

/// A pitched roof that waits until its building's parts are complete.
struct WantedRoof {
  std::size_t building;
  Polygon outline;
  MapRoof roof;
  bool on_part;
};

/// Mappers often draw only the parts that stand out, and a planner must still meet the rest. So
/// what the parts leave of the outline becomes a part, and so does the space under one in mid-air.
void complete_parts(Building& building) {
  if (building.parts.empty()) return;
  std::ranges::stable_sort(building.parts, {}, &Volume::min_height);
  std::vector<Volume> added;
  const auto add = [&](const Polygons& shapes, double height) {
    constexpr double sliver = 0.15;
    if (height < building.body.min_height + 0.1) return;
    for (Polygon& piece : sound_polygons(shapes).polygons) {
      if (buffered({piece}, -sliver).empty()) continue;
      added.push_back({std::move(piece), height, building.body.min_height});
    }
  };
  Polygons covered;
  for (const Volume& part : building.parts) {
    const Polygon& outline = polygon_of_volume(part);
    if (part.min_height > 0) {
      const Polygons open = difference_of({outline}, covered);
      if (total_area_of(open) > 0.9 * area_of(outline)) add(open, part.min_height);
    }
    covered.push_back(outline);
  }
  add(difference_of({polygon_of_volume(building.body)}, covered), building.body.height);
  building.parts.insert(building.parts.end(), added.begin(), added.end());
  building.body.height = std::ranges::max(building.parts, {}, &Volume::height).height;
  building.body.min_height = std::ranges::min(building.parts, {}, &Volume::min_height).min_height;
}

/// A building's own height is that of its highest point, so its tallest parts must reach it. Levels
/// tell it only roughly. Returns how many parts were raised.
std::size_t raise_tallest_parts(Building& building, const MapVolume& whole) {
  const double tallest = building.body.height;
  const double wanted = whole.volume.height;
  const bool falls_short = whole.origin == HeightOrigin::field
                               ? wanted > tallest + 0.5
                               : whole.origin == HeightOrigin::levels && wanted > 1.5 * tallest;
  if (!falls_short) return 0;
  std::size_t raised = 0;
  for (Volume& part : building.parts) {
    if (part.height < tallest) continue;
    part.height = wanted;
    ++raised;
  }
  building.body.height = wanted;
  return raised;
}

/// The tiers of a solid that stand on a building's outline become its parts.
void add_tiers(const SolidShape& solid, Building& building) {
  if (solid.tiers.size() < 2) return;
  const Polygon& outline = polygon_of_volume(building.body);
  for (const SolidShape::Tier& tier : solid.tiers) {
    const double height = &tier == solid.tiers.data() ? building.body.height
                                                      : std::min(tier.height, building.body.height);
    for (Polygon& piece : sound_polygons(intersection_of(tier.plan, {outline})).polygons) {
      building.parts.push_back({std::move(piece), height});
    }
  }
}

class MapBuilder {
 public:
  MapBuilder(const MapDataOptions& options, City& city, ImportSummary& summary)
      : options_(options), city_(city), summary_(summary) {}

  void add_building(const MapFeature& feature) {
    const auto solid = solid_shape_of(feature);
    const Polygons outlines = usable_outlines(feature, solid, city_.bounds(), summary_.buildings);
    if (outlines.empty()) return;
    HeightClues clues{.area = total_area_of(outlines)};
    if (solid) clues.shape = solid->height;
    MapVolume whole = volume_of_feature(feature, clues, options_, summary_.buildings);
    if (solid) whole.origin = HeightOrigin::shape;
    summary_.extra_pieces += outlines.size() - 1;
    for (const Polygon& outline : outlines) {
      index_.add(bounds_of(outline));
      write(feature.tags, whole, outline);
      if (solid) add_tiers(*solid, city_.buildings.back());
    }
  }

  /// After all the buildings.
  void add_part(const MapFeature& feature) {
    const auto solid = solid_shape_of(feature);
    const Polygons outlines = usable_outlines(feature, solid, city_.bounds(), summary_.parts);
    if (outlines.empty()) return;
    std::vector<std::optional<PartOwner>> owners;
    HeightClues clues;
    if (solid) clues.shape = solid->height;
    for (const Polygon& outline : outlines) {
      const auto& owner = owners.emplace_back(owner_of_part(outline, index_, city_.buildings));
      if (owner && wholes_[owner->building].volume.height > clues.building.volume.height) {
        clues.building = wholes_[owner->building];
      }
    }
    // A small part of a building may well be a turret.
    if (!owners[0]) clues.area = total_area_of(outlines);
    const MapVolume part = volume_of_feature(feature, clues, options_, summary_.parts);
    for (std::size_t i = 0; i < outlines.size(); ++i) {
      if (!owners[i]) {
        ++summary_.lone_parts;
        write(feature.tags, part, outlines[i]);
        continue;
      }
      for (const Polygon& piece : owners[i]->pieces) {
        want_roof(feature.tags, part, {owners[i]->building, piece, {}, true});
        city_.buildings[owners[i]->building].parts.push_back(on_footprint(part.volume, piece));
      }
    }
  }

  void finish() {
    for (std::size_t i = 0; i < city_.buildings.size(); ++i) {
      complete_parts(city_.buildings[i]);
      summary_.parts_raised += raise_tallest_parts(city_.buildings[i], wholes_[i]);
    }
    for (const auto& [number, outline, roof, on_part] : roofs_) {
      Building& building = city_.buildings[number];
      // Parts have roofs of their own.
      if (!on_part && !building.parts.empty()) continue;
      ++(pitch_roof(building, outline, roof) ? summary_.pitched_roofs : summary_.roofs_left_flat);
    }
  }

 private:
  void want_roof(const FeatureTags& tags, const MapVolume& under, WantedRoof wanted) {
    if (options_.detail == CityDetail::plain) return;
    const auto roof = pitched_roof_of(tags, options_.level_height);
    if (!roof) return;
    wanted.roof = *roof;
    wanted.roof.is_counted |=
        under.origin != HeightOrigin::levels && under.origin != HeightOrigin::none;
    roofs_.push_back(std::move(wanted));
  }

  void write(const FeatureTags& tags, const MapVolume& whole, const Polygon& outline) {
    want_roof(tags, whole, {city_.buildings.size(), outline, {}, false});
    city_.buildings.push_back(building_from_tags(tags, on_footprint(whole.volume, outline)));
    wholes_.push_back(whole);
  }

  const MapDataOptions& options_;
  City& city_;
  ImportSummary& summary_;
  BoxIndex index_;
  std::vector<MapVolume> wholes_;  ///< One for each building, as its own tags have it.
  std::vector<WantedRoof> roofs_;
};

}  // namespace

void add_map_buildings(const std::vector<MapFeature>& features, const MapDataOptions& options,
                       City& city, ImportSummary& summary) {
  MapBuilder builder(options, city, summary);
  for (const MapFeature& feature : features) {
    if (feature.kind == FeatureKind::building) builder.add_building(feature);
  }
  for (const MapFeature& feature : features) {
    if (feature.kind == FeatureKind::part) builder.add_part(feature);
  }
  builder.finish();
}

std::size_t raise_buried_roofs(City& city, const Terrain& terrain) {
  constexpr double storey = 2.5;
  std::size_t changed = 0;
  for (Building& building : city.buildings) {
    const double base = base_of(building, terrain);
    bool raised = false;
    const auto raise = [&](Volume& volume) {
      const double ground = terrain.range_under(outline_of(volume.footprint)).high - base;
      const double needed =
          to_millimetre(ground + std::min(storey + volume.roof_height, volume.height));
      if (needed <= volume.height) return;
      volume.height = needed;
      raised = true;
    };
    if (building.parts.empty()) raise(building.body);
    for (Volume& part : building.parts) {
      raise(part);
      building.body.height = std::max(building.body.height, part.height);
    }
    if (raised) ++changed;
  }
  return changed;
}

}  // namespace spokecity
