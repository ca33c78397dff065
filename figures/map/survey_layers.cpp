#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "figures/map/map_sheet.h"
#include "figures/round_step.h"

namespace spokecity {
namespace {

/// From 0 for the lowest land to 1 for the highest. It darkens all the way, so it reads in grey.
Color elevation_tint(double share) {
  constexpr std::array stops{rgb(0xe6f2d5), rgb(0xe6e4ae), rgb(0xe0c78f), rgb(0xcda47c),
                             rgb(0xb08672)};
  const double place = share * (stops.size() - 1);
  const auto below = std::min(static_cast<std::size_t>(place), stops.size() - 2);
  return mixed(stops[below], stops[below + 1], place - static_cast<double>(below));
}

/// A pixel for each cell of the survey, which is clear where `color_of` gives nothing.
template <typename ColorOf>
void add_survey_raster(MapSheet& sheet, ColorOf color_of) {
  const Grid& survey = *sheet.view.survey;
  Image image(survey.columns, survey.rows, 4);
  for (int row = 0; row < survey.rows; ++row) {
    for (int column = 0; column < survey.columns; ++column) {
      const std::optional<Color> color = color_of(survey.at(column, row));
      const Color shown = color.value_or(Color{});
      const std::uint8_t alpha = color ? 255 : 0;
      std::ranges::copy(std::array{shown.red, shown.green, shown.blue, alpha},
                        image.pixel(column, survey.rows - 1 - row));
    }
  }
  Box2 box(sheet.view.window.pixel_of(survey.bounds().min()));
  box.extend(sheet.view.window.pixel_of(survey.bounds().max()));
  sheet.add(MapRaster{std::move(image), box});
}

std::string elevation_text(double metres) {
  return (metres < 0 ? "\u2212" : "") + number_text(std::abs(metres), 1e-9);
}

}  // namespace

void draw_elevation_tints(MapSheet& sheet) {
  float lowest = INFINITY;
  float highest = -INFINITY;
  for (const float height : sheet.view.survey->values) {
    lowest = std::fmin(lowest, height);
    highest = std::fmax(highest, height);
  }
  if (lowest > highest) return;
  const double step = round_step(std::max((highest - lowest) / 9.0, 0.1));
  const double first = std::floor(lowest / step);
  const int bands = std::max(1, static_cast<int>(std::ceil(highest / step) - first));
  std::vector<Color> tints(bands);
  for (int band = bands - 1; band >= 0; --band) {
    tints[band] = elevation_tint(band / std::max(bands - 1.0, 1.0));
    sheet.legend.push_back({"Elevation",
                            fmt::format("{} to {} m", elevation_text((first + band) * step),
                                        elevation_text((first + band + 1) * step)),
                            {map_fill(tints[band])}});
  }
  add_survey_raster(sheet, [&](float height) -> std::optional<Color> {
    if (std::isnan(height)) return std::nullopt;
    return tints[std::clamp(static_cast<int>(std::floor(height / step) - first), 0, bands - 1)];
  });
}

void draw_survey_voids(MapSheet& sheet) {
  const Grid& survey = *sheet.view.survey;
  const MapWindow& window = sheet.view.window;
  // The inner ring runs the other way, which makes it a hole.
  MapShape outside = map_fill(Color{});
  outside.lines.resize(2);
  for (const Vec2& corner : corners_of(sheet.reach().merged(survey.bounds()))) {
    outside.lines[0].push_back(window.pixel_of(corner));
  }
  for (const Vec2& corner : corners_of(survey.bounds())) {
    outside.lines[1].insert(outside.lines[1].begin(), window.pixel_of(corner));
  }
  sheet.add(std::move(outside));

  if (std::ranges::none_of(survey.values, [](float height) { return std::isnan(height); })) return;
  add_survey_raster(sheet, [](float height) {
    return std::isnan(height) ? std::optional(Color{}) : std::nullopt;
  });
  sheet.legend.push_back(
      {"Ground", "No data", {{.closed = true, .fill = Color{}, .stroke = map_ink, .width = 0.5}}});
}

bool touches_survey_void(const MapSheet& sheet, const MapText& text) {
  if (!sheet.view.survey) return false;
  const Grid& survey = *sheet.view.survey;
  return std::ranges::any_of(text.corners(), [&](const Vec2& corner) {
    const Vec2 cell = (sheet.view.window.point_of(corner) - survey.corner) / survey.spacing;
    return cell.minCoeff() < 0 || cell.x() >= survey.columns || cell.y() >= survey.rows ||
           std::isnan(survey.at(static_cast<int>(cell.x()), static_cast<int>(cell.y())));
  });
}

}  // namespace spokecity
