#include <map>

#include "figures/map/map_sheet.h"

namespace spokecity {
namespace {

/// From Okabe and Ito's palette, which colour-blind readers can tell apart.
constexpr std::array path_colors{rgb(0xd55e00), rgb(0x0072b2), rgb(0x009e73), rgb(0xcc79a7),
                                 rgb(0x000000), rgb(0xe69f00), rgb(0x56b4e9)};
constexpr std::array track_colors{rgb(0xc0208c), rgb(0xd02020), rgb(0x2850d0), rgb(0x0c8070),
                                  rgb(0x1890c8), rgb(0x6830b0), rgb(0xd06800), rgb(0x5c9010)};
constexpr Names<8> track_legends{"Sphere", "Bus",   "Car",        "Pedestrian",
                                 "Van",    "Truck", "Motorcycle", "Bicycle"};
static_assert(track_colors.size() == target_kind_names.size());

MapShape goal_square(const Vec2& center, Color color) {
  return {.lines = {corners_of(grown(Box2(center), 4.2))},
          .closed = true,
          .fill = color,
          .stroke = Color{},
          .width = 1.4};
}

}  // namespace

void draw_tracks(MapSheet& sheet) {
  for (std::size_t kind = 0; kind < track_colors.size(); ++kind) {
    const MapShape style = map_stroke(track_colors[kind], 1.1, 0.75);
    MapShape lines = style;
    MapDots ends{.fill = track_colors[kind]};
    for (const MapTrack& track : sheet.view.tracks) {
      if (static_cast<std::size_t>(track.kind) != kind || track.points.empty()) continue;
      sheet.trace(track.points, lines.lines);
      if (!sheet.reach().contains(track.points.back())) continue;
      ends.circles.push_back(at_height(sheet.view.window.pixel_of(track.points.back()), 2.2));
    }
    if (lines.lines.empty() && ends.circles.empty()) continue;
    sheet.add(std::move(lines));
    sheet.add(std::move(ends));
    sheet.legend.push_back({"Target tracks", std::string(track_legends[kind]), {style}});
  }
}

void draw_paths(MapSheet& sheet) {
  constexpr std::size_t most_listed = 12;
  const double width = sheet.view.paths.size() > most_listed ? 1.3 : 2.4;
  std::map<std::string_view, Color> colors;
  std::vector<MapMark> ends;
  for (const MapPath& path : sheet.view.paths) {
    if (path.points.empty()) continue;
    const auto [known, is_new] =
        colors.emplace(path.name, path_colors[colors.size() % path_colors.size()]);
    const Color color = path.color.value_or(known->second);
    if (is_new && !path.name.empty() && colors.size() <= most_listed) {
      sheet.legend.push_back({"Paths", path.name, {map_stroke(color, 2.4)}});
    }
    MapShape casing = map_stroke(Color{}, width * 1.8, 0.85);
    sheet.trace(path.points, casing.lines);
    MapShape line = map_stroke(color, width);
    line.lines = casing.lines;
    sheet.add(std::move(casing));
    sheet.add(std::move(line));
    for (const bool goal : {false, true}) {
      const Vec2& end = goal ? path.points.back() : path.points.front();
      if (!sheet.reach().contains(end)) continue;
      const Vec2 pixel = sheet.view.window.pixel_of(end);
      sheet.reserved.push_back(grown(Box2(pixel), 6));
      if (goal) {
        ends.emplace_back(goal_square(pixel, color));
      } else {
        ends.emplace_back(MapDots{{at_height(pixel, 5.4)}, Color{}});
        ends.emplace_back(MapDots{{at_height(pixel, 4.2)}, color});
      }
    }
  }
  if (ends.empty()) return;
  for (MapMark& end : ends) sheet.add(std::move(end));
  constexpr Color grey = rgb(0x55555a);
  sheet.legend.push_back({"Paths", "Start", {map_fill(grey)}, 4.2});
  sheet.legend.push_back({"Paths", "Goal", {goal_square(Vec2::Zero(), grey)}});
}

}  // namespace spokecity
