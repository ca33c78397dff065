#include "app/summaries.h"

#include <algorithm>

#include "formats/city/city_file.h"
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
      .count("road_networks", count_street_pieces(city.roads));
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

}  // namespace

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
      .count("neighborhoods", city.neighborhoods.size());
  add_road_figures(city, report);
  add_building_figures(city, report);
  return report.count("flat_buildings", city.flat_buildings.size())
      .count("trees", city.trees.size())
      .count("waters", city.waters.size())
      .count("walls", city.walls.size())
      .count("places", city.places.size())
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

void add_score(Report& report, const Path& path, const PathScore& score, bool with_turns) {
  report.number("length", score.length, "m")
      .count("rows", path.size())
      .number("least_clearance", score.nearest.clearance, "m")
      .number("greatest_height", score.greatest_height, "m")
      .number("greatest_altitude", score.greatest_altitude, "m");
  if (!with_turns) return;
  report.number("tightest_turn", score.tightest_turn, "m")
      .number("steepest_climb", degrees(score.steepest_climb), "degrees")
      .number("steepest_descent", degrees(score.steepest_descent), "degrees");
}

void add_timing(Report& report, const TimingScore& timing) {
  report.number("duration", timing.duration, "s")
      .number("greatest_speed", timing.greatest_speed, "m/s")
      .number("greatest_acceleration", timing.greatest_acceleration, "m/s^2")
      .number("greatest_jerk", timing.greatest_jerk, "m/s^3");
}

Report new_world_report(const std::filesystem::path& file) {
  return Report().text("city", file.string()).text("terrain", terrain_path_for(file).string());
}

}  // namespace spokecity
