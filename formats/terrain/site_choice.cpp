#include "formats/terrain/site_choice.h"

#include <algorithm>

#include "formats/gdal/world_frame.h"
#include "formats/text/units.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

/// How well a survey's cell would bear buildings: from 1 for a plain to 0 for a cliff or the sea.
/// NaN for a void.
double cell_merit(const Grid& survey, int column, int row, std::optional<double> sea_level) {
  const double height = survey.at(column, row);
  if (std::isnan(height)) return height;
  // Rasters that have a sea at all store it as exactly 0.
  if (sea_level ? height <= *sea_level : height == 0) return 0;
  const auto rise = [&](int east, int north) {
    const double other = survey.at(std::clamp(column + east, 0, survey.columns - 1),
                                   std::clamp(row + north, 0, survey.rows - 1));
    return std::isnan(other) ? 0 : std::abs(other - height);
  };
  const double slope =
      std::hypot(std::max(rise(1, 0), rise(-1, 0)), std::max(rise(0, 1), rise(0, -1))) /
      survey.spacing;
  if (slope == 0) return 0.3;  // Dead level is more often a lake than a plain.
  constexpr double easy = 0.08;
  constexpr double too_steep = 0.35;
  return 0.01 + 0.99 * std::clamp((too_steep - slope) / (too_steep - easy), 0.0, 1.0);
}

struct SiteScore {
  Vec2 center{0, 0};
  double merit = -1;  ///< The mean over the site; -1 where no site lies wholly on data.
};

/// The best place for a city within `reach` metres of a frame's origin.
SiteScore best_site(const ElevationSource& source, const LatLon& origin, const Vec2& size,
                    double reach, std::optional<double> sea_level) {
  constexpr double most_steps = 200;
  const double spacing = std::max(size.maxCoeff() / 24, reach / most_steps);
  // Frames at different origins are turned a little against each other, hence the 2%.
  const Eigen::Array2i half = (size.array() * 0.51 / spacing).ceil().cast<int>();
  const int steps = static_cast<int>(reach / spacing);
  const Eigen::Array2i middle = half + steps;
  Grid survey(-(middle.cast<double>() + 0.5) * spacing, spacing, 2 * middle.x() + 1,
              2 * middle.y() + 1);
  source.resample(survey, origin, Resampling::bilinear);
  Grid merits = survey;
  for (int row = 0; row < survey.rows; ++row) {
    for (int column = 0; column < survey.columns; ++column) {
      merits.at(column, row) = static_cast<float>(cell_merit(survey, column, row, sea_level));
    }
  }

  const Eigen::Map<const Eigen::ArrayXXf> table(merits.values.data(), merits.columns, merits.rows);
  SiteScore best;
  double best_rank = -1;
  for (int north = -steps; north <= steps; ++north) {
    for (int east = -steps; east <= steps; ++east) {
      const auto site =
          table.block(steps + east, steps + north, 2 * half.x() + 1, 2 * half.y() + 1);
      if (std::isnan(site(0, 0))) continue;
      double sum = 0;
      for (const float merit : site.reshaped()) sum += merit;
      const double merit = sum / site.size();
      const double rank = merit - 0.02 * std::hypot(east, north) / (steps + 1);
      if (rank > best_rank) {
        best_rank = rank;
        best = {Vec2(east, north) * spacing, merit};
      }
    }
  }
  return best;
}

}  // namespace

LatLon choose_origin(const ElevationSource& source, const Box2& city_bounds,
                     std::optional<double> sea_level) {
  const LatLon middle = source.center();
  const GeographicBounds bounds = source.bounds();
  constexpr double farthest_search = 300'000;
  const double longitudes = bounds.east - bounds.west + (bounds.east <= bounds.west ? 360 : 0);
  const double across = longest_degree * std::max(bounds.north - bounds.south,
                                                  longitudes * std::cos(radians(middle.latitude)));
  const double whole_reach = std::min(0.75 * across, farthest_search);

  // The search widens only while it finds nothing good, so a huge source is seldom read far.
  constexpr double good_merit = 0.85;
  const Vec2 size = city_bounds.sizes();
  SiteScore best;
  for (double reach = size.maxCoeff() / 4;; reach *= 4) {
    const SiteScore found =
        best_site(source, middle, size, std::min(reach, whole_reach), sea_level);
    if (found.merit > best.merit + 0.02) best = found;
    if (best.merit >= good_merit || reach >= whole_reach) break;
  }
  if (best.merit == 0 && sea_level) {
    throw InputError("{}: found no land above @sea_level {}; lower it or give @origin",
                     source.name(), *sea_level);
  }
  const LatLon origin = WorldFrame(middle).to_geographic(best.center - city_bounds.center());
  return {std::round(origin.latitude * 1e5) / 1e5, std::round(origin.longitude * 1e5) / 1e5};
}

}  // namespace spokecity
