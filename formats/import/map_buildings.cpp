#include <algorithm>

#include "formats/import/lengths.h"
#include "formats/import/map_objects.h"
#include "formats/import/polygon_repair.h"
#include "world/geometry/box_index.h"
#include "world/geometry/polygon_ops.h"
#include "world/solids.h"

namespace spokecity {
namespace {

/// Outside these a height is taken for a code such as -1 or 9999, not for a building.
constexpr double lowest_map_height = 0.5;
constexpr double tallest_map_height = 1000;

std::optional<double> plausible_height(std::optional<double> height) {
  return height >= lowest_map_height && height <= tallest_map_height ? height : std::nullopt;
}

/// The walls' height range, without a footprint. Counts where the height came from.
Volume volume_from_tags(const FeatureTags& tags, const MapDataOptions& options,
                        ImportTally& tally) {
  const auto from_levels = [&](std::string_view key) {
    const auto levels = parse_map_number(tags.text(key));
    return plausible_height(levels.value_or(0) * options.level_height);
  };
  Volume volume;
  if (const auto given = plausible_height(parse_length(tags.text("height")))) {
    volume.height = *given;
    ++tally.height_given;
  } else if (const auto walls = from_levels("building:levels")) {
    const auto roof = plausible_height(parse_length(tags.text("roof:height")));
    volume.height = *walls + roof.value_or(from_levels("roof:levels").value_or(0));
    ++tally.height_from_levels;
  } else {
    volume.height = options.default_height;
    const bool stated = !tags.text("height").empty() || !tags.text("building:levels").empty();
    ++tally.height_default[stated ? Message("its height or levels cannot be used")
                                  : Message("no height or levels")];
  }
  const double start = plausible_height(parse_length(tags.text("min_height")))
                           .value_or(from_levels("building:min_level").value_or(0));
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

/// Gives a part to the building that holds most of it, cut to that outline. False if none does.
bool attach_part(const Volume& part, const BoxIndex& index, std::vector<Building>& buildings) {
  const Polygon& outline = polygon_of_volume(part);
  Building* owner = nullptr;
  Polygons within;
  double most = 0.9 * area_of(outline);
  for (const std::size_t i : index.find(bounds_of(outline))) {
    Polygons shared = intersection_of({outline}, {polygon_of_volume(buildings[i].body)});
    if (const double area = total_area_of(shared); area > most) {
      most = area;
      owner = &buildings[i];
      within = std::move(shared);
    }
  }
  if (owner == nullptr) return false;
  for (Polygon& piece : sound_polygons(within).polygons) {
    owner->parts.push_back(on_footprint(part, std::move(piece)));
  }
  return true;
}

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
  for (const MapFeature& feature : features) {
    if (feature.kind != FeatureKind::building) continue;
    Polygons outlines = usable_outlines(feature, city.bounds(), summary.buildings);
    if (outlines.empty()) continue;
    const Volume volume = volume_from_tags(feature.tags, options, summary.buildings);
    for (Polygon& outline : outlines) {
      index.add(bounds_of(outline));
      city.buildings.push_back(
          building_from_tags(feature.tags, on_footprint(volume, std::move(outline))));
    }
  }
  for (const MapFeature& feature : features) {
    if (feature.kind != FeatureKind::part) continue;
    Polygons outlines = usable_outlines(feature, city.bounds(), summary.parts);
    if (outlines.empty()) continue;
    const Volume volume = volume_from_tags(feature.tags, options, summary.parts);
    for (Polygon& outline : outlines) {
      Volume part = on_footprint(volume, std::move(outline));
      if (attach_part(part, index, city.buildings)) continue;
      city.buildings.push_back(building_from_tags(feature.tags, std::move(part)));
    }
  }
  std::ranges::for_each(city.buildings, complete_parts);
}

std::size_t raise_buried_roofs(City& city, const Terrain& terrain) {
  constexpr double storey = 2.5;
  std::size_t changed = 0;
  for (Building& building : city.buildings) {
    const double base = base_of(building, terrain);
    bool raised = false;
    const auto raise = [&](Volume& volume) {
      const double ground = terrain.range_under(outline_of(volume.footprint)).high - base;
      const double needed = to_millimetre(ground + std::min(storey, volume.height));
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
