#include <algorithm>
#include <cmath>

#include "figures/map/label_candidates.h"
#include "figures/map/map_sheet.h"
#include "figures/round_step.h"
#include "world/far_ground.h"
#include "world/geometry/contour_lines.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

/// The posts in and round the window, thinned to about one in `pixels`. May be empty.
Grid posts_in_window(const MapSheet& sheet, const Terrain& terrain, double pixels) {
  const Grid& posts = terrain.posts();
  const Box2& whole = whole_bounds(terrain);
  const Box2 box = sheet.reach().intersection(whole);
  if (box.isEmpty()) return {};
  const int stride = static_cast<int>(std::clamp(pixels / sheet.pixels(posts.spacing), 1.0, 1e4));
  const auto strides_to = [&](const Vec2& point) -> Eigen::Array2d {
    return terrain.post_coordinates(point) / stride;
  };
  const Eigen::Array2i first =
      (strides_to(box.min()).floor() - 1).max((strides_to(whole.min()) - 1e-9).ceil()).cast<int>();
  const Eigen::Array2i last =
      (strides_to(box.max()).ceil() + 1).min((strides_to(whole.max()) + 1e-9).floor()).cast<int>();
  const double spacing = posts.spacing * stride;
  Grid grid(posts.center(first.x() * stride, first.y() * stride) - Vec2::Constant(spacing / 2),
            spacing, last.x() - first.x() + 1, last.y() - first.y() + 1);
  for (int row = 0; row < grid.rows; ++row) {
    for (int column = 0; column < grid.columns; ++column) {
      grid.at(column, row) = static_cast<float>(
          terrain.post_height(0, (first.x() + column) * stride, (first.y() + row) * stride));
    }
  }
  return grid.columns < 2 || grid.rows < 2 ? Grid() : grid;
}

Vec2 slope_at_post(const Grid& grid, int column, int row) {
  const int west = std::max(column - 1, 0);
  const int east = std::min(column + 1, grid.columns - 1);
  const int south = std::max(row - 1, 0);
  const int north = std::min(row + 1, grid.rows - 1);
  return Vec2((grid.at(east, row) - grid.at(west, row)) / (east - west),
              (grid.at(column, north) - grid.at(column, south)) / (north - south)) /
         grid.spacing;
}

/// A step between contours that gives at most about 25, and keeps them apart on the usual slope.
double contour_interval(const MapSheet& sheet, const Grid& grid, double relief) {
  double slopes = 0;
  int sloping = 0;
  for (int row = 0; row < grid.rows; row += 3) {
    for (int column = 0; column < grid.columns; column += 3) {
      const double slope = slope_at_post(grid, column, row).norm();
      slopes += slope;
      sloping += slope > 0 ? 1 : 0;
    }
  }
  const double apart = 10 * sheet.view.window.metres_per_pixel * slopes / std::max(sloping, 1);
  return round_step(std::max({relief / 25, std::min(apart, relief / 8), 1.0}));
}

/// With each corner cut off, as the posts make a contour angular when they are far apart.
Polyline rounded_contour(const Polyline& line) {
  Polyline rounded{line.front()};
  for (std::size_t i = 1; i < line.size(); ++i) {
    rounded.emplace_back(0.75 * line[i - 1] + 0.25 * line[i]);
    rounded.emplace_back(0.25 * line[i - 1] + 0.75 * line[i]);
  }
  rounded.push_back(line.back());
  return rounded;
}

/// A height written over a building would be taken for the building's.
bool hides_buildings(const MapSheet& sheet, const MapText& text) {
  Box2 ground;
  for (const Vec2& corner : text.corners()) ground.extend(sheet.view.window.point_of(corner));
  return sheet.view.layers.shows(MapLayer::buildings) &&
         !sheet.features.buildings.within(ground).empty();
}

}  // namespace

void draw_shading(MapSheet& sheet, const Terrain& terrain) {
  const Grid grid = posts_in_window(sheet, terrain, 1.5);
  if (grid.values.empty() || std::ranges::min(grid.values) == std::ranges::max(grid.values)) return;
  // Lit from the north-west, as maps are; from any other side, hills are taken for hollows.
  const Vec3 light = Vec3(-1, 1, 1.5).normalized();
  constexpr double exaggeration = 1.8;
  Image image(grid.columns, grid.rows, 4);
  for (int row = 0; row < grid.rows; ++row) {
    for (int column = 0; column < grid.columns; ++column) {
      const Vec3 normal =
          at_height(-exaggeration * slope_at_post(grid, column, row), 1).normalized();
      const double change = normal.dot(light) - light.z();
      const Color color = change > 0 ? Color{} : rgb(0x28303c);
      const double opacity =
          change > 0 ? std::min(2 * change, 0.5) : 0.72 * change / (change - 0.6);
      // Coarser steps of opacity do not show, and halve the size of an SVG.
      const auto alpha = static_cast<std::uint8_t>(3 * std::lround(opacity * 85));
      std::ranges::copy(std::array{color.red, color.green, color.blue, alpha},
                        image.pixel(column, grid.rows - 1 - row));
    }
  }
  Box2 box(sheet.view.window.pixel_of(grid.bounds().min()));
  box.extend(sheet.view.window.pixel_of(grid.bounds().max()));
  sheet.add(MapRaster{std::move(image), box});
}

void draw_contours(MapSheet& sheet, const Terrain& terrain) {
  const Grid grid = posts_in_window(sheet, terrain, 3);
  if (grid.values.empty()) return;
  const auto [lowest, highest] = std::ranges::minmax(grid.values);
  const double interval = contour_interval(sheet, grid, highest - lowest);
  constexpr Color brown = rgb(0xa07c50);
  std::array shapes{map_stroke(brown, 0.45, 0.55), map_stroke(brown, 0.9, 0.65)};
  const bool coarse = sheet.pixels(grid.spacing) > 4;
  for (auto step = static_cast<int>(std::floor(lowest / interval)) + 1; step * interval < highest;
       ++step) {
    std::vector<Polyline> lines;
    for (const Polyline& line : contour_lines(grid, step * interval)) {
      if (sheet.pixels(length_of(line)) > 12)
        sheet.trace(coarse ? rounded_contour(line) : line, lines);
    }
    const bool bold = step % 5 == 0;
    for (const Polyline& line : lines)
      shapes[bold ? 1 : 0].lines.push_back(simplified_line(line, 0.15));
    if (sheet.view.layers.shows(MapLayer::labels) && (bold || highest - lowest < 12 * interval)) {
      MapText text = set_text(number_text(step * interval), {.size = 7.5, .italic = true});
      text.color = shaded(brown, 0.8);
      auto candidates = candidates_along(text, lines);
      std::erase_if(candidates, [&](const LabelCandidate& one) {
        return hides_buildings(sheet, one.text) || touches_survey_void(sheet, one.text);
      });
      sheet.names.push_back({"contour", 1.2, std::move(candidates)});
    }
  }
  if (shapes[0].lines.empty() && shapes[1].lines.empty()) return;
  sheet.legend.push_back({"Ground",
                          "Contours, " + number_text(interval) + " m apart",
                          {map_stroke(brown, 0.9, 0.65)}});
  for (MapShape& shape : shapes) sheet.add(std::move(shape));
}

}  // namespace spokecity
