#include "pipeline/reports/city_reports.h"

#include <algorithm>

#include "formats/city/city_file.h"
#include "formats/import/height_fields.h"
#include "world/decks.h"
#include "world/props/prop_models.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

void add_building_figures(const City& city, Report& report) {
  std::vector<double> heights;
  heights.reserve(city.buildings.size());
  double built_area = 0;
  for (const Building& building : city.buildings) {
    heights.push_back(building.body.height);
    built_area += area_of(outline_of(building.body.footprint));
  }
  if (heights.empty()) heights.push_back(0);
  std::ranges::sort(heights);
  const double median = (heights[(heights.size() - 1) / 2] + heights[heights.size() / 2]) / 2;
  report.count("buildings", city.buildings.size())
      .number("tallest_building", heights.back(), "m")
      .number("median_building_height", median, "m")
      .number("built_fraction", built_area / city.size.prod(), "", 3);
}

void add_road_figures(const City& city, Report& report) {
  double length = 0;
  for (const Road& road : city.roads) length += length_of(road.points);
  report.count("roads", city.roads.size())
      .number("road_length", length, "m", 0)
      .count("road_networks", count_street_pieces(city.roads))
      .count("one_way_roads", std::ranges::count(city.roads, true, &Road::one_way))
      .count("bridges", count_bridges(city));
}

/// Those that the city has, in the order of their table.
Report prop_tally(const City& city) {
  std::map<std::string_view, std::size_t> counts;
  for (const Prop& prop : city.props) ++counts[prop.model];
  Report report;
  for (const PropModel& model : prop_models()) {
    if (counts.contains(model.name)) report.count(std::string(model.name), counts[model.name]);
  }
  return report;
}

/// An option that was given several times has its values joined by spaces.
Report generator_summary(const Settings& settings) {
  Settings joined;
  for (const auto& setting : settings) {
    const auto same = std::ranges::find(joined, setting.first, &Settings::value_type::first);
    if (same == joined.end()) {
      joined.push_back(setting);
    } else {
      same->second += " " + setting.second;
    }
  }
  Report report;
  for (const auto& [name, value] : joined) report.text(name, value);
  return report;
}

/// Adds `key` with the total, and `key`_because with the count for each reason.
void add_reasons(Report& report, const std::string& key,
                 const std::map<Message, std::size_t>& counts, const Spelling& spell) {
  std::size_t total = 0;
  std::vector<Report> reasons;
  for (const auto& [reason, count] : counts) {
    total += count;
    reasons.push_back(Report().count("count", count).text("reason", reason.text(spell)));
  }
  report.count(key, total).list(key + "_because", std::move(reasons));
}

Report tally_report(const ImportTally& tally, bool with_heights, const Spelling& spell) {
  Report report;
  report.count("read", tally.read).count("repaired", tally.repaired);
  add_reasons(report, "skipped", tally.skipped, spell);
  if (with_heights) {
    report.count("height_given", tally.height_given)
        .count("height_from_levels", tally.height_from_levels);
    add_reasons(report, "defaulted", tally.height_default, spell);
  }
  return report;
}

/// People see only the counts that are not 0.
void add_rare_counts(Report& report, bool whole,
                     std::initializer_list<std::pair<const char*, std::size_t>> counts) {
  for (const auto& [key, count] : counts) {
    if (whole || count > 0) report.count(key, count);
  }
}

Report built_tally_report(const ImportTally& tally, bool whole, const Spelling& spell) {
  Report report = tally_report(tally, true, spell);
  add_rare_counts(report, whole,
                  {{"height_guessed", tally.height_guessed},
                   {"height_from_shape", tally.height_from_shape},
                   {"height_from_surface", tally.height_from_surface},
                   {"cut_off", tally.cut_off}});
  return report;
}

std::vector<Report> town_reports(const World& world) {
  std::vector<Report> towns;
  for (const Place& place : world.city.places) {
    towns.emplace_back()
        .text("name", place.name)
        .number("east", place.position.x(), "m", 0)
        .number("north", place.position.y(), "m", 0)
        .number("up", world.terrain.height_at(place.position), "m", 0)
        .count("buildings", std::ranges::count(world.city.buildings, place.neighborhood,
                                               &Building::neighborhood));
  }
  return towns;
}

}  // namespace

std::size_t count_bridges(const City& city) {
  return std::ranges::count_if(city.roads, has_deck);
}

Report summary_of(const World& world) {
  const City& city = world.city;
  const HeightRange ground = world.terrain.range_under({corners_of(city.bounds())});
  Report report;
  report.text("kind", "city")
      .text("name", city.name)
      .numbers("size", {city.size.x(), city.size.y()}, "m", 0)
      .numbers("offset", {city.center.x(), city.center.y()}, "m")
      .number("latitude", city.origin.latitude, "", 6)
      .number("longitude", city.origin.longitude, "", 6)
      .number("ground_at_center", world.terrain.height_at(city.center), "m")
      .number("lowest_ground", ground.low, "m")
      .number("highest_ground", ground.high, "m")
      .text("detail", name_of(city.detail, city_detail_names))
      .text("drive", name_of(city.driving_side, driving_side_names))
      .text("season", name_of(city.season, season_names))
      .count("neighborhoods", city.neighborhoods.size());
  add_road_figures(city, report);
  add_building_figures(city, report);
  return report.count("flat_buildings", city.flat_buildings.size())
      .count("trees", city.trees.size())
      .count("waters", city.waters.size())
      .count("walls", city.walls.size())
      .count("places", city.places.size())
      .count("props", city.props.size())
      .group("prop_models", prop_tally(city))
      .group("generator", generator_summary(city.generator));
}

Report summary_of(const std::vector<Target>& targets) {
  const auto tally = [&](std::span<const std::string_view> names, auto index_of) {
    Report counts;
    for (std::size_t i = 0; i < names.size(); ++i) {
      counts.count(std::string(names[i]), std::ranges::count(targets, i, index_of));
    }
    return counts;
  };
  const auto kind_of = [](const Target& target) { return static_cast<std::size_t>(target.kind); };
  const auto move_of = [](const Target& target) { return target.move.index(); };
  return Report()
      .text("kind", "targets")
      .count("targets", targets.size())
      .group("kinds", tally(target_kind_names, kind_of))
      .group("move_modes", tally(move_mode_names, move_of));
}

void add_import(Report& report, const ImportedWorld& imported, const ImportOptions& options,
                bool whole, const Spelling& spell) {
  const City& city = imported.world.city;
  const ImportSummary& summary = imported.summary;
  const HeightFields& fields = summary.fields;
  Report buildings = built_tally_report(summary.buildings, whole, spell);
  add_rare_counts(buildings, whole,
                  {{"extra_pieces", summary.extra_pieces}, {"lone_parts", summary.lone_parts}});
  buildings.count("raised_on_slopes", imported.raised)
      .count("flooded", imported.flooded)
      .count("written", city.buildings.size());
  report.numbers("origin", {city.origin.latitude, city.origin.longitude}, "", 6)
      .numbers("size", {city.size.x(), city.size.y()}, "m", 0)
      .text("layer", summary.layer)
      .text("height_field", fields.height);
  if (whole || !fields.ground.empty()) report.text("ground_field", fields.ground);
  if (whole || !fields.height.empty()) {
    report.text("height_unit", height_unit_name(fields.unit))
        .truth("height_unit_assumed", !fields.height.empty() && !fields.unit_is_known);
  }
  report.text("levels_field", fields.levels)
      .number("default_height", options.data.default_height, "m", 1)
      .group("buildings", std::move(buildings));
  if (whole || summary.parts.read > 0) {
    Report parts = built_tally_report(summary.parts, whole, spell);
    add_rare_counts(parts, whole,
                    {{"height_from_building", summary.parts.height_from_building},
                     {"raised_to_building", summary.parts_raised}});
    report.group("parts", std::move(parts));
  }
  for (const auto& [key, tally] : {std::pair{"roads", &summary.roads},
                                   {"parks", &summary.parks},
                                   {"water", &summary.water},
                                   {"trees", &summary.trees}}) {
    if (whole || tally->read > 0) report.group(key, tally_report(*tally, false, spell));
  }
  if (city.detail == CityDetail::full) {
    report.group("towers", tally_report(summary.towers, true, spell))
        .group("power_lines", tally_report(summary.power_lines, false, spell))
        .count("bridges", summary.bridges)
        .count("one_way_streets", std::ranges::count(city.roads, true, &Road::one_way))
        .count("pitched_roofs", summary.pitched_roofs)
        .count("roofs_left_flat", summary.roofs_left_flat);
  }
  if (whole || !summary.credit.empty()) report.text("credit", summary.credit);
}

void add_region(Report& report, const MadeRegion& made) {
  const auto& [options, region, failure] = made;
  report.numbers("size", {options.size.x(), options.size.y()}, "m", 0)
      .number("min_spacing", options.min_spacing, "m", 0)
      .number("max_spacing", options.max_spacing, "m", 0)
      .count("rivers", region.rivers)
      .number("highway_length", region.highway_length, "m", 0)
      .count("road_networks", region.road_networks)
      .count("buildings", region.world.city.buildings.size())
      .count("trees", region.world.city.trees.size())
      .count("props", region.world.city.props.size())
      .count("bridges", count_bridges(region.world.city))
      .list("towns", town_reports(region.world));
}

Report new_world_report(const std::filesystem::path& file) {
  return Report().text("city", file.string()).text("terrain", terrain_path_for(file).string());
}

}  // namespace spokecity
