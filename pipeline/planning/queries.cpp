#include "pipeline/planning/queries.h"

#include <fmt/ranges.h>
#include <tbb/parallel_for.h>

#include "planner/obstacles/ground_cells.h"
#include "planner/stops.h"
#include "world/path_limits.h"

namespace spokecity {
namespace {

template <typename Point>
const Point& near_enough_to_ask(const Point& point) {
  if (!(point.array().abs() <= farthest_path_coordinate).all()) {
    throw InputError("the point {} is not within {} m of the origin",
                     fmt::format("{}", fmt::join(point.begin(), point.end(), ", ")),
                     farthest_path_coordinate);
  }
  return point;  // NOLINT(bugprone-return-const-ref-from-parameter): it is an element of a span.
}

template <typename Answer, typename Ask>
std::vector<Answer> answers_for(std::size_t count, const Progress& progress, const Ask& ask) {
  constexpr std::size_t fewest_to_share = 64;
  constexpr std::size_t batch = 1 << 16;
  std::vector<Answer> answers(count);
  const auto answer = [&](const tbb::blocked_range<std::size_t>& range) {
    for (std::size_t i = range.begin(); i < range.end(); ++i) answers[i] = ask(i);
  };
  for (std::size_t first = 0; first < count; first += batch) {
    const tbb::blocked_range<std::size_t> range(first, std::min(first + batch, count),
                                                fewest_to_share);
    range.is_divisible() ? tbb::parallel_for(range, answer) : answer(range);
    report_progress(progress, 1.0 * range.end() / count);
  }
  return answers;
}

template <typename Answer, typename Ask>
std::vector<Answer> answers_for(const Segments& segments, const Progress& progress,
                                const Ask& ask) {
  require_argument(segments.starts.size() == segments.ends.size(), "give an end for each start");
  return answers_for<Answer>(segments.starts.size(), progress, [&](std::size_t i) {
    return ask(near_enough_to_ask(segments.starts[i]), near_enough_to_ask(segments.ends[i]));
  });
}

}  // namespace

std::vector<double> ground_heights(const FlightSite& site, std::span<const Vec2> places,
                                   const Progress& progress) {
  if (const World* world = site.world()) {
    return answers_for<double>(places.size(), progress, [&](std::size_t i) {
      return world->terrain.height_at(near_enough_to_ask(places[i]));
    });
  }
  Box2 area(site.extent().center());
  if (!places.empty()) area.setEmpty();
  for (const Vec2& place : places) area.extend(near_enough_to_ask(place));
  Warnings of_no_zones;
  const auto obstacles = site.obstacles(area, {}, of_no_zones);
  return answers_for<double>(places.size(), progress, [&](std::size_t i) {
    const double top = obstacles->ground_at(places[i]);
    return top < sky_high ? top : NAN;
  });
}

std::vector<double> surface_heights(const FlightSite& site, std::span<const Vec2> places,
                                    const Progress& progress) {
  const auto obstacles = site.obstacles();
  return answers_for<double>(places.size(), progress, [&](std::size_t i) {
    return obstacles->lowest_clear(near_enough_to_ask(places[i]), 0).first;
  });
}

std::vector<std::uint8_t> are_clear(const Obstacles& obstacles, const Segments& segments,
                                    double clearance, bool pass_under, const Progress& progress) {
  require_within("@clearance", clearance, clearance_range);
  return answers_for<std::uint8_t>(segments, progress, [&](const Vec3& a, const Vec3& b) {
    return obstacles.keeps_clearance(a, b, clearance, pass_under);
  });
}

std::vector<std::uint8_t> are_clear(const Airspace& airspace, const Segments& segments,
                                    const Progress& progress) {
  return answers_for<std::uint8_t>(
      segments, progress, [&](const Vec3& a, const Vec3& b) { return airspace.is_clear(a, b); });
}

std::vector<std::optional<Encounter>> first_hits(const Obstacles& obstacles,
                                                 const Segments& segments,
                                                 const Progress& progress) {
  return answers_for<std::optional<Encounter>>(
      segments, progress,
      [&](const Vec3& a, const Vec3& b) { return obstacles.first_collision(a, b); });
}

OptionTable options_of(AirspaceOptions& options) {
  return joined({options_of(options.rules), only(options_of(options.search), {"area"})});
}

std::shared_ptr<const Airspace> airspace_of(const FlightSite& site, const AirspaceOptions& options,
                                            Warnings& warnings) {
  check_values_of(options);
  const FlightRules rules = flight_rules_of(options.rules);
  const std::optional<Box2>& area = options.search.area;
  const auto obstacles = site.obstacles(area.value_or(site.extent()), options.rules, warnings);
  return site.airspace(obstacles, rules, area_for_stops({}, area, *obstacles, rules));
}

}  // namespace spokecity
