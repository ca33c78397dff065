#include <algorithm>
#include <iterator>

#include "figures/map/label_candidates.h"
#include "figures/map/map_sheet.h"

namespace spokecity {
namespace {

void name_towns(MapSheet& sheet) {
  constexpr double radius = 4.4;
  constexpr Color black = rgb(0x202024);
  MapDots rims{.fill = Color{}};
  MapDots dots{.fill = black};
  for (const Place* place : sheet.features.places.within(sheet.view.window.bounds())) {
    const Vec2 pixel = sheet.view.window.pixel_of(place->position);
    rims.circles.push_back(at_height(pixel, radius));
    dots.circles.push_back(at_height(pixel, 3.2));
    sheet.reserved.push_back(grown(Box2(pixel), radius));
    if (place->name.empty()) continue;
    const MapText text = set_text(place->name, {.size = 12, .bold = true});

    LabelRequest request{"town", 20, candidates_around(text, pixel, radius)};
    // Where no other town is near enough to claim it, a name stands beside its town, not on it.
    const Box2 surroundings = grown(Box2(place->position), 70 / sheet.pixels(1));
    if (sheet.features.places.within(surroundings).size() == 1) {
      const double town_radius = std::clamp(sheet.pixels(350), radius + 4, 22.0);
      for (LabelCandidate& near : request.candidates) near.cost += 0.5;
      std::ranges::move(candidates_around(text, pixel, town_radius),
                        std::back_inserter(request.candidates));
    }
    sheet.names.push_back(std::move(request));
  }
  if (dots.circles.empty()) return;
  sheet.add(std::move(rims));
  sheet.add(std::move(dots));
  sheet.legend.push_back({"Buildings", "Town", {map_fill(black)}, 3.2});
}

void name_neighborhoods(MapSheet& sheet) {
  const auto areas = sheet.features.neighborhoods.within(sheet.reach());
  // Where there are many, their names must not drown the map or the streets' names.
  const bool few = areas.size() <= 30;
  for (const Neighborhood* area : areas) {
    if (area->name.empty() || area->type == "water" ||
        sheet.pixels(bounds_of(area->outline).sizes().x()) < 40)
      continue;
    const bool territory = area->type == territory_type;
    std::vector<Polyline> rings;
    sheet.trace(oriented(area->outline), rings);
    MapText text = set_text(area->name, {.size = (territory ? 13 : 11) * (few ? 1 : 0.75),
                                         .bold = few && !territory,
                                         .italic = true});
    text.color = rgb(territory ? 0x7c3c68 : 0x544468);
    sheet.names.push_back({territory ? "territory" : "district", territory ? 10.0 : 7.0,
                           candidates_inside(text, rings, sheet.drawing.frame)});
  }
}

/// A figure with paths is about them, so names avoid them.
void keep_names_off_paths(MapSheet& sheet) {
  std::vector<Polyline> lines;
  for (const MapPath& path : sheet.view.paths) sheet.trace(path.points, lines);
  std::vector<Vec2> points;
  BoxIndex near;
  for (const Polyline& line : lines) {
    for (std::size_t i = 1; i < line.size(); ++i) {
      const int steps = static_cast<int>((line[i] - line[i - 1]).norm() / 5) + 1;
      for (int step = 0; step < steps; ++step) {
        points.emplace_back(line[i - 1] + (line[i] - line[i - 1]) * step / steps);
        near.add(Box2(points.back()));
      }
    }
  }
  for (LabelRequest& request : sheet.names) {
    for (LabelCandidate& candidate : request.candidates) {
      const auto corners = candidate.text.corners();
      const Ring box(corners.begin(), corners.end());
      const auto is_under = [&](std::size_t point) { return contains(box, points[point]); };
      if (std::ranges::any_of(near.find(bounds_of(box)), is_under)) candidate.cost += 8;
    }
  }
}

}  // namespace

void draw_labels(MapSheet& sheet) {
  const MapLayers& layers = sheet.view.layers;
  name_towns(sheet);
  if (layers.shows(MapLayer::districts) || layers.shows(MapLayer::borders))
    name_neighborhoods(sheet);
  if (layers.shows(MapLayer::paths) && !sheet.view.paths.empty()) keep_names_off_paths(sheet);
  sheet.drawing.labels = place_labels(std::move(sheet.names), sheet.drawing.frame, sheet.reserved);
  for (const MapLabel& label : sheet.drawing.labels) sheet.add(label.text);
}

}  // namespace spokecity
