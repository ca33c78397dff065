#include <fmt/format.h>

#include <algorithm>

#include "viewer/edit/properties.h"
#include "world/base/input_error.h"
#include "world/city_limits.h"
#include "world/decks.h"

namespace spokecity {
namespace {

/// That of the road's nearest point.
double rise_nearest(const Road& road, const Vec2& place) {
  double nearest = INFINITY;
  double rise = 0;
  for (std::size_t i = 1; i < road.points.size(); ++i) {
    const double distance = distance_to_segment(place, road.points[i - 1], road.points[i]);
    if (distance >= nearest) continue;
    nearest = distance;
    rise = std::lerp(rise_at(road, i - 1), rise_at(road, i),
                     nearest_fraction(place, road.points[i - 1], road.points[i]));
  }
  return to_millimetre(rise);
}

/// Points that are moved keep their rise. Where some are added or taken out, each has that of the
/// old line beside it.
void set_road_points(Road& road, const Polyline& points) {
  if (!road.rise.empty() && points.size() != road.points.size()) {
    std::vector<double> rise(points.size());
    std::ranges::transform(points, rise.begin(),
                           [&](const Vec2& point) { return rise_nearest(road, point); });
    road.rise = std::move(rise);
  }
  road.points = points;
}

void set_road_rise(Road& road, const std::string& text) {
  std::vector<double> rise;
  for (std::string_view word : split(text, ' ')) {
    // A comma within a word may be a decimal one, so it separates nothing.
    if (word.ends_with(',')) word.remove_suffix(1);
    if (word.empty()) continue;
    const auto number = parse_number(word);
    if (!number) throw InputError(R"(Rise has "{}"; give metres, as in "0 6.5 6.5 0")", word);
    require_within("Rise", *number, 0, tallest_object, "m");
    rise.push_back(*number);
  }
  if (rise.size() == 1) rise.resize(road.points.size(), rise[0]);
  if (!rise.empty() && rise.size() != road.points.size()) {
    throw InputError("Rise has {} numbers and the road {} points; give one for each point, or none",
                     rise.size(), road.points.size());
  }
  road.rise = std::move(rise);
  if (!has_deck(road)) road.rise.clear();
}

}  // namespace

void add_road_rows(Road& road, Properties& rows) {
  const auto retype = [&road](std::size_t type) {
    road.type = static_cast<RoadType>(type);
    road.width = usual_widths(road.type).width;
    road.pavement = usual_widths(road.type).pavement;
  };
  rows.push_back(
      choice_property("Type", static_cast<std::size_t>(road.type), road_type_names, retype));
  rows.push_back(number_property("Width", road.width, "m", 0.5, widest_line));
  rows.push_back(number_property("Pavement", road.pavement, "m", 0, widest_line));

  static constexpr Names<3> ways{"no", "yes", "the other way"};
  rows.push_back(choice_property("One way", road.one_way ? 1 : 0, ways, [&road](std::size_t way) {
    road.one_way = way > 0;
    if (way < 2) return;
    std::ranges::reverse(road.points);
    std::ranges::reverse(road.rise);
  }));
  rows.push_back(
      points_property(road.points, [&road](const Polyline& to) { set_road_points(road, to); }));
  rows.push_back(text_property("Rise", fmt::format("{}", fmt::join(road.rise, " ")),
                               [&road](const std::string& to) { set_road_rise(road, to); }));
}

}  // namespace spokecity
