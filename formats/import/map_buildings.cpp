#include <fmt/core.h>

#include <algorithm>

#include "formats/import/lengths.h"
#include "formats/import/map_objects.h"
#include "formats/import/map_roofs.h"
#include "formats/import/polygon_repair.h"
#include "world/geometry/box_index.h"
#include "world/geometry/polygon_ops.h"
#include "world/solids.h"

namespace spokecity {
namespace {

/// A footprint smaller than this, in square metres, is a kiosk or a shed unless it says otherwise.
constexpr double least_default_area = 20;
constexpr double kiosk_height = 3;

bool is_taken_for_kiosk(const FeatureTags& tags, double area) {
  return area < least_default_area && tower_model_of(tags).empty() &&
         !tags.is_any("building", {"tower", "chimney", "bell_tower", "water_tower"});
}

/// The walls' height range, without a footprint. Counts where the height came from.
Volume volume_from_tags(const FeatureTags& tags, const MapDataOptions& options, bool kiosk,
                        ImportTally& tally) {
  const auto from_levels = [&](std::string_view key) {
    const auto levels = parse_map_number(tags.text(key));
    return plausible_height(levels.value_or(0) * options.level_height);
  };
  const double start = plausible_height(parse_length(tags.text("min_height")))
                           .value_or(from_levels("building:min_level").value_or(0));
  Volume volume;
  if (const auto given = plausible_height(parse_length(tags.text("height")))) {
    volume.height = *given;
    ++tally.height_given;
  } else if (const auto walls = from_levels("building:levels")) {
    const auto roof = plausible_height(parse_length(tags.text("roof:height")));
    volume.height = *walls + roof.value_or(from_levels("roof:levels").value_or(0));
    ++tally.height_from_levels;
  } else if (kiosk && start + kiosk_height < options.default_height) {
    volume.height = start + kiosk_height;
    ++tally.height_default[fmt::format("no height, and under {} square metres, so {} m",
                                       least_default_area, kiosk_height)];
  } else {
    volume.height = options.default_height;
    const bool stated = !tags.text("height").empty() || !tags.text("building:levels").empty();
    ++tally.height_default[stated ? Message("its height or levels cannot be used")
                                  : Message("no height or levels")];
  }
  volume.min_height = start < volume.height - 0.1 ? to_millimetre(start) : 0;
  volume.height = to_millimetre(volume.height);
  return volume;
}

Volume on_footprint(Volume volume, Polygon footprint) {
  volume.footprint = std::move(footprint);
  return volume;
}

const Polygon& polygon_of_volume(const Volume& volume) {
  return std::get<Polygon>(volume.footprint);
}

/// A feature's valid outlines; none, with the reason counted, if it is to be skipped.
Polygons usable_outlines(const MapFeature& feature, const Box2& bounds, ImportTally& tally) {
  Polygons shapes = feature.polygons;
  for (const Polyline& line : feature.lines) {
    if (line.size() > 3 && line.front() == line.back()) shapes.push_back({line});
  }
  SoundPolygons sound = sound_polygons(shapes);
  const auto inside = [&](const Polygon& polygon) { return bounds.contains(bounds_of(polygon)); };
  Message reason;
  if (shapes.empty()) {
    reason = "a point or an open line, not an area";
  } else if (sound.polygons.empty()) {
    reason = "no area, even after repair";
  } else if (is_underground(feature.tags)) {
    reason = "underground";
  } else if (!std::ranges::all_of(sound.polygons, inside)) {
    reason = "outside the city";
  }
  if (!reason.empty()) {
    ++tally.skipped[reason];
    return {};
  }
  if (sound.repaired) ++tally.repaired;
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

}  // namespace

void add_map_buildings(const std::vector<MapFeature>& features, const MapDataOptions& options,
                       City& city, ImportSummary& summary) {
  BoxIndex index;
  std::vector<WantedRoof> roofs;
  const auto want_roof = [&](const FeatureTags& tags, std::size_t building, const Polygon& outline,
                             bool on_part) {
    if (options.detail == CityDetail::plain) return;
    if (const auto roof = pitched_roof_of(tags, options.level_height)) {
      roofs.push_back({building, outline, *roof, on_part});
    }
  };
  const auto add_building = [&](const FeatureTags& tags, const Volume& volume,
                                const Polygon& outline) {
    want_roof(tags, city.buildings.size(), outline, false);
    city.buildings.push_back(building_from_tags(tags, on_footprint(volume, outline)));
  };
  for (const MapFeature& feature : features) {
    if (feature.kind != FeatureKind::building) continue;
    const Polygons outlines = usable_outlines(feature, city.bounds(), summary.buildings);
    if (outlines.empty()) continue;
    const bool kiosk = is_taken_for_kiosk(feature.tags, total_area_of(outlines));
    const Volume volume = volume_from_tags(feature.tags, options, kiosk, summary.buildings);
    for (const Polygon& outline : outlines) {
      index.add(bounds_of(outline));
      add_building(feature.tags, volume, outline);
    }
  }
  for (const MapFeature& feature : features) {
    if (feature.kind != FeatureKind::part) continue;
    const Polygons outlines = usable_outlines(feature, city.bounds(), summary.parts);
    if (outlines.empty()) continue;
    // A small part of a building may well be a turret.
    const bool kiosk = is_taken_for_kiosk(feature.tags, total_area_of(outlines)) &&
                       !owner_of_part(outlines[0], index, city.buildings);
    const Volume volume = volume_from_tags(feature.tags, options, kiosk, summary.parts);
    for (const Polygon& outline : outlines) {
      const auto owner = owner_of_part(outline, index, city.buildings);
      if (!owner) {
        add_building(feature.tags, volume, outline);
        continue;
      }
      for (const Polygon& piece : owner->pieces) {
        want_roof(feature.tags, owner->building, piece, true);
        city.buildings[owner->building].parts.push_back(on_footprint(volume, piece));
      }
    }
  }
  std::ranges::for_each(city.buildings, complete_parts);
  for (const auto& [number, outline, roof, on_part] : roofs) {
    Building& building = city.buildings[number];
    // Parts have roofs of their own.
    if (!on_part && !building.parts.empty()) continue;
    ++(pitch_roof(building, outline, roof) ? summary.pitched_roofs : summary.roofs_left_flat);
  }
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
