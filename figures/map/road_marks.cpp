#include <algorithm>

#include "figures/map/map_sheet.h"
#include "world/decks.h"

// What is drawn over the roads: decks, and the arrows of one-way streets.
namespace spokecity {
namespace {

struct MapDeck {
  const Road* road = nullptr;
  Polyline points;
  double rise = 0;  ///< At its highest.
};

std::vector<MapDeck> map_decks_of(const std::vector<const Road*>& roads) {
  std::vector<MapDeck> decks;
  for (const Road* road : roads) {
    for (std::size_t i = 0; i + 1 < road->rise.size(); ++i) {
      if (!is_deck(*road, i)) continue;
      if (i == 0 || !is_deck(*road, i - 1))
        decks.push_back({road, {road->points[i]}, road->rise[i]});
      decks.back().points.push_back(road->points[i + 1]);
      decks.back().rise = std::max(decks.back().rise, road->rise[i + 1]);
    }
  }
  std::ranges::stable_sort(decks, {}, &MapDeck::rise);
  return decks;
}

}  // namespace

void draw_decks(MapSheet& sheet, const std::vector<const Road*>& roads,
                Color (*surface_of)(RoadType)) {
  constexpr Color parapet = rgb(0x303034);
  bool any = false;
  for (const auto& [road, points, rise] : map_decks_of(roads)) {
    if (sheet.pixels(road->width) < 0.7) continue;
    const double half_width = std::max(deck_half_width_of(*road), 1.2 / sheet.pixels(1));
    const Polyline left = offset_line(points, half_width);
    Ring outline = offset_line(points, -half_width);
    MapShape edges = map_stroke(parapet, std::clamp(sheet.pixels(1.5), 0.7, 1.4));
    sheet.trace(left, edges.lines);
    sheet.trace(outline, edges.lines);
    outline.insert(outline.end(), left.rbegin(), left.rend());
    MapShape slab = map_fill(rgb(0xdcd8d0));
    sheet.trace(Polygon{std::move(outline)}, slab.lines);
    MapShape surface = map_stroke(surface_of(road->type), sheet.pixels(road->width));
    sheet.trace(points, surface.lines);
    any = any || !edges.lines.empty();
    for (MapShape* shape : {&slab, &surface, &edges}) sheet.add(std::move(*shape));
  }
  if (!any) return;
  MapShape upper = map_stroke(parapet, 1.2);
  MapShape lower = upper;
  upper.lines = {{{-9, -5}, {-7, -3}, {7, -3}, {9, -5}}};
  lower.lines = {{{-9, 5}, {-7, 3}, {7, 3}, {9, 5}}};
  sheet.legend.push_back({"Roads", "Bridge", {upper, lower}});
}

void draw_one_way_arrows(MapSheet& sheet, const std::vector<const Road*>& roads) {
  constexpr double spacing = 90;  // In pixels.
  const auto arrow_at = [](const Vec2& middle, const Vec2& ahead) -> Polyline {
    const Vec2 tip = middle + 4.5 * ahead;
    const Vec2 barb = 1.7 * left_of(ahead);
    return {middle - 4.5 * ahead, tip, tip - 3 * ahead + barb, tip, tip - 3 * ahead - barb};
  };
  MapShape arrows = map_stroke(rgb(0x4a5878), 0.9);
  MapShape sample = arrows;
  for (const Road* road : roads) {
    if (!road->one_way || sheet.pixels(road->width) < 3) continue;
    std::vector<Polyline> lines;
    sheet.trace(road->points, lines);
    for (const Polyline& line : lines) {
      const double length = length_of(line);
      const int count = length < 20 ? 0 : static_cast<int>(std::ceil(length / spacing));
      for (int i = 0; i < count; ++i) {
        const Station station = station_at(line, length * (i + 0.5) / count);
        arrows.lines.push_back(arrow_at(station.point, station.direction));
      }
    }
  }
  if (arrows.lines.empty()) return;
  sheet.add(std::move(arrows));
  sample.lines = {arrow_at({0, 0}, {1, 0})};
  sheet.legend.push_back({"Roads", "One way", {sample}});
}

}  // namespace spokecity
