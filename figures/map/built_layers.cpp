#include <algorithm>
#include <cmath>
#include <map>

#include "figures/map/label_candidates.h"
#include "figures/map/map_sheet.h"

namespace spokecity {
namespace {

struct RoadLook {
  std::string_view legend;
  Color casing;
  Color surface;
  double least_width;  ///< In pixels.
};

constexpr std::array<RoadLook, 3> road_looks{{{"Major road", rgb(0xa87c38), rgb(0xfbdc90), 1.5},
                                              {"Minor road", rgb(0x9c968c), rgb(0xffffff), 0.5},
                                              {"Footpath", rgb(0x9c8464), {}, 0.7}}};

struct HeightClass {
  double below;
  std::string_view legend;
  Color color;
};

/// Darker with height, so that the order survives printing in grey.
constexpr std::array<HeightClass, 6> height_classes{{{10, "Under 10 m", rgb(0xd0bba8)},
                                                     {20, "10 to 20 m", rgb(0xbfa396)},
                                                     {40, "20 to 40 m", rgb(0xa38184)},
                                                     {80, "40 to 80 m", rgb(0x7d6074)},
                                                     {160, "80 to 160 m", rgb(0x544260)},
                                                     {INFINITY, "160 m and over", rgb(0x2a2542)}}};

std::size_t height_class_of(double height) {
  return std::ranges::upper_bound(height_classes, height, {}, &HeightClass::below) -
         height_classes.begin();
}

void name_streets(MapSheet& sheet, const std::vector<const Road*>& roads) {
  struct Named {
    bool major = false;
    double width = 0;
    double length = 0;
    std::vector<Polyline> lines;
  };
  std::map<std::string_view, Named> streets;
  for (const Road* road : roads) {
    const bool major = road->type == RoadType::major;
    if (road->name.empty() || sheet.pixels(road->width) < (major ? 1 : 2.9)) continue;
    Named& street = streets[road->name];
    street.major = street.major || major;
    street.width = sheet.pixels(road->width);
    street.length += sheet.pixels(length_of(road->points));
    sheet.trace(road->points, street.lines);
  }
  for (const auto& [name, street] : streets) {
    // Where a name is wider than its street, only long streets get one.
    if (street.length < (street.width < 6 && !street.major ? 260 : 4.0 * name.size())) continue;
    MapText text = set_text(std::string(name), {.size = street.major ? 9.0 : 8.0});
    text.color = rgb(street.major ? 0x3c2c10 : 0x404044);
    const double worth = (street.major ? 5 : 2) + std::min(street.length / 600, 1.0);
    sheet.names.push_back({"street", worth, candidates_along(text, street.lines)});
  }
}

/// Buildings too small to outline, each as its share of the pixel that it stands in.
MapRaster building_specks(const MapSheet& sheet,
                          const std::vector<const BuildingPlan*>& buildings) {
  const MapWindow& window = sheet.view.window;
  std::vector<Eigen::Array4f> sums(static_cast<std::size_t>(window.width) * window.height,
                                   Eigen::Array4f::Zero());
  for (const BuildingPlan* building : buildings) {
    const Color color = height_classes[height_class_of(building->height)].color;
    const Vec2 half = Vec2::Constant(sheet.pixels(std::sqrt(building->area)) / 2);
    const Vec2 center = window.pixel_of(building->center);
    const Box2 square = Box2(center - half, center + half).intersection(window.frame());
    for (int y = static_cast<int>(square.min().y()); y < square.max().y(); ++y) {
      for (int x = static_cast<int>(square.min().x()); x < square.max().x(); ++x) {
        const Box2 part = square.intersection(Box2(Vec2(x, y), Vec2(x + 1, y + 1)));
        if (part.isEmpty()) continue;
        sums[static_cast<std::size_t>(y) * window.width + x] +=
            Eigen::Array4f(color.red, color.green, color.blue, 1) *
            static_cast<float>(part.volume());
      }
    }
  }
  Image image(window.width, window.height, 4);
  for (std::size_t i = 0; i < sums.size(); ++i) {
    if (sums[i][3] <= 0) continue;
    for (int channel = 0; channel < 3; ++channel) {
      image.bytes[4 * i + channel] = std::lround(sums[i][channel] / sums[i][3]);
    }
    image.bytes[4 * i + 3] = std::lround(255 * std::min(sums[i][3], 1.0F));
  }
  return {std::move(image), window.frame()};
}

void draw_walls(MapSheet& sheet) {
  constexpr Names<2> legends{"Wall", "Pier"};
  constexpr std::array colors{rgb(0x4a3c34), rgb(0xb09878)};
  std::array<bool, 2> shown{};
  for (const Wall* wall : sheet.features.walls.within(sheet.reach())) {
    // A wall that stops an aircraft always shows; a parapet or a pier only where it is to scale.
    const double width = std::max(sheet.pixels(wall->width), wall->height > 2 ? 1.6 : 0);
    if (width < 0.25) continue;
    const std::size_t kind = wall->texture == "pier" ? 1 : 0;
    shown[kind] = true;
    MapShape shape = map_stroke(colors[kind], std::max(width, 0.6));
    sheet.trace(wall->points, shape.lines);
    sheet.add(std::move(shape));
  }
  for (std::size_t kind = 0; kind < shown.size(); ++kind) {
    if (shown[kind])
      sheet.legend.push_back(
          {"Buildings", std::string(legends[kind]), {map_stroke(colors[kind], 2)}});
  }
}

}  // namespace

void draw_roads(MapSheet& sheet) {
  const auto roads = sheet.features.roads.within(sheet.reach());
  // By type, the least first, and by width in quarters of a pixel.
  std::map<std::pair<int, long>, std::vector<Polyline>, std::greater<>> batches;
  for (const Road* road : roads) {
    const double width = sheet.pixels(road->width);
    const bool lost_in_crowd = width < 0.7 && roads.size() > 5000;
    if ((road->type == RoadType::minor && lost_in_crowd) ||
        (road->type == RoadType::path && (width < 0.4 || lost_in_crowd))) {
      continue;
    }
    const int type = static_cast<int>(road->type);
    sheet.trace(road->points,
                batches[{type, std::lround(4 * std::max(width, road_looks[type].least_width))}]);
  }
  std::array<std::vector<MapShape>, 3> samples;
  std::vector<MapShape> surfaces;
  for (auto& [key, lines] : batches) {
    const RoadLook& look = road_looks[key.first];
    const double width = static_cast<double>(key.second) / 4;
    const bool footpath = key.first == static_cast<int>(RoadType::path);
    const bool cased = width >= 1.5 && (!footpath || width >= 4);
    MapShape casing = map_stroke(look.casing, cased ? width + 1 : std::min(width, 1.0), 1,
                                 footpath && !cased ? 2.2 : 0);
    samples[key.first] = {casing};
    casing.lines = lines;
    sheet.add(std::move(casing));
    if (!cased) continue;
    samples[key.first] = {map_stroke(look.casing, std::min(width, 6.0) + 1),
                          map_stroke(look.surface, std::min(width, 6.0))};
    surfaces.push_back(map_stroke(look.surface, width));
    surfaces.back().lines = std::move(lines);
  }
  for (MapShape& surface : surfaces) sheet.add(std::move(surface));
  for (std::size_t type = 0; type < samples.size(); ++type) {
    if (samples[type].empty()) continue;
    sheet.legend.push_back({"Roads", std::string(road_looks[type].legend), samples[type]});
  }
  draw_decks(sheet, roads,
             [](RoadType type) { return road_looks[static_cast<int>(type)].surface; });
  draw_one_way_arrows(sheet, roads);
  if (sheet.view.layers.shows(MapLayer::labels)) name_streets(sheet, roads);
}

void draw_trees(MapSheet& sheet) {
  // Where the usual crown is under two pixels across, trees would only be noise.
  if (sheet.pixels(6) < 2) return;
  MapDots crowns{.fill = rgb(0x9fc088)};
  for (const Tree* tree : sheet.features.trees.within(sheet.reach())) {
    crowns.circles.push_back(
        at_height(sheet.view.window.pixel_of(tree->position), sheet.pixels(tree->radius)));
  }
  if (crowns.circles.empty()) return;
  sheet.legend.push_back({"Ground", "Tree", {map_fill(crowns.fill)}, 3});
  sheet.add(std::move(crowns));
}

void draw_buildings(MapSheet& sheet) {
  const auto buildings = sheet.features.buildings.within(sheet.reach());
  const double least_outlined = buildings.size() > 30'000 ? 25 : 0;
  std::vector<const BuildingPlan*> specks;
  std::array<std::vector<MapShape>, height_classes.size()> shapes;
  std::array<bool, height_classes.size()> shown{};
  for (const BuildingPlan* building : buildings) {
    if (sheet.pixels(sheet.pixels(building->area)) < least_outlined) {
      specks.push_back(building);
      shown[height_class_of(building->height)] = true;
      continue;
    }
    for (const auto& [footprint, height] : building->volumes) {
      const std::size_t rank = height_class_of(height);
      shown[rank] = true;
      if (shapes[rank].empty() || shapes[rank].back().lines.size() >= 500) {
        shapes[rank].push_back(map_fill(height_classes[rank].color));
      }
      sheet.trace(outline_of(footprint), shapes[rank].back().lines);
    }
  }
  if (!specks.empty()) sheet.add(building_specks(sheet, specks));
  for (std::size_t rank = 0; rank < shapes.size(); ++rank) {
    const HeightClass& heights = height_classes[rank];
    for (MapShape& shape : shapes[rank]) {
      if (sheet.pixels(10) > 3) {
        shape.stroke = shaded(heights.color, 0.78);
        shape.width = std::min(sheet.pixels(0.7), 0.8);
      }
      sheet.add(std::move(shape));
    }
    if (shown[rank]) {
      sheet.legend.push_back({"Buildings", std::string(heights.legend), {map_fill(heights.color)}});
    }
  }
  draw_walls(sheet);
}

}  // namespace spokecity
