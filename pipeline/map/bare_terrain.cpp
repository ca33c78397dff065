#include "pipeline/map/bare_terrain.h"

#include <algorithm>
#include <fstream>

#include "citygen/sea.h"
#include "formats/files/file_io.h"
#include "formats/gdal/world_frame.h"
#include "formats/terrain/sea_level_tag.h"
#include "world/city_limits.h"

namespace spokecity {
namespace {

constexpr double most_survey_cells = 1600;
constexpr double fewest_survey_cells = 800;

/// Round the source in the world frame, but no wider than a world may be.
Box2 source_extent(const ElevationSource& source, const LatLon& origin) {
  const GeographicBounds bounds = source.bounds();
  const double longitudes = bounds.east - bounds.west + (bounds.east <= bounds.west ? 360 : 0);
  const WorldFrame frame(origin);
  const Box2 widest = grown(Box2(Vec2(0, 0)), widest_extent / 2);
  constexpr double most_degrees = 20;
  if (std::max(longitudes, bounds.north - bounds.south) > most_degrees) return grown(widest, 1);
  Box2 extent;
  constexpr int steps = 8;
  for (int east = 0; east <= steps; ++east) {
    for (int north = 0; north <= steps; ++north) {
      extent.extend(
          frame.from_geographic({std::lerp(bounds.south, bounds.north, 1.0 * north / steps),
                                 std::remainder(bounds.west + longitudes * east / steps, 360)}));
    }
  }
  return extent;
}

Grid sample_survey(const ElevationSource& source, const LatLon& origin, const Box2& box) {
  const double side = box.sizes().maxCoeff();
  // Coarse pixels are sampled more finely, which rounds the edges of the tints.
  const double spacing = side / std::ceil(std::clamp(side / source.pixel_size(),
                                                     fewest_survey_cells, most_survey_cells));
  const Eigen::Array2i cells = (box.sizes() / spacing).array().round().max(2).cast<int>();
  Grid survey(box.center() - cells.cast<double>().matrix() * spacing / 2, spacing, cells.x(),
              cells.y());
  source.resample(survey, origin, Resampling::bilinear);
  return survey;
}

/// Of the cells that have data; empty if none has.
Box2 surveyed_bounds(const Grid& survey) {
  Box2 box;
  for (int row = 0; row < survey.rows; ++row) {
    for (int column = 0; column < survey.columns; ++column) {
      if (!std::isnan(survey.at(column, row))) box.extend(survey.center(column, row));
    }
  }
  return box.isEmpty() ? box : grown(box, survey.spacing / 2);
}

/// Each void takes the nearest height, so that no cliff is shaded along the data's edge.
Grid with_voids_flooded(Grid grid) {
  std::vector<std::pair<int, int>> queue;
  for (int row = 0; row < grid.rows; ++row) {
    for (int column = 0; column < grid.columns; ++column) {
      if (!std::isnan(grid.at(column, row))) queue.emplace_back(column, row);
    }
  }
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const auto [column, row] = queue[next];
    for (const auto& [east, north] : {std::pair(1, 0), {-1, 0}, {0, 1}, {0, -1}}) {
      const int x = std::clamp(column + east, 0, grid.columns - 1);
      const int y = std::clamp(row + north, 0, grid.rows - 1);
      if (!std::isnan(grid.at(x, y))) continue;
      grid.at(x, y) = grid.at(column, row);
      queue.emplace_back(x, y);
    }
  }
  return grid;
}

}  // namespace

bool is_terrain_file(const std::filesystem::path& file) {
  const std::string ending = ending_of(file);
  std::error_code missing;
  if (ending == ".cit" || !is_regular_file(file, missing)) return false;
  if (ending == ".vrt") return true;
  std::string start(4096, '\0');
  std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
  // Spaces, byte-order marks and the zeros of UTF-16 may come before XML's first bracket.
  using namespace std::string_view_literals;
  const std::size_t first = start.find_first_not_of(" \t\r\n\xef\xbb\xbf\xfe\xff\0"sv);
  return ending == ".hgt" || (first != std::string::npos && start[first] != '<');
}

BareTerrain read_bare_terrain(const GroundOptions& ground, const std::optional<Box2>& window,
                              Warnings& warnings) {
  require_valid(ground);
  const Paths rasters = ground.rasters();
  const ElevationOptions reading = ground.elevation();
  const ElevationSource source(rasters, reading, warnings);
  const bool choose = !ground.origin && !ground.pixel_size;
  const LatLon origin = choose ? source.center() : reading.anchor;
  if (choose) {
    warnings.push_back(
        Message("east 0, north 0 is the middle of {}, {:.5f},{:.5f}; @origin moves it",
                source.name(), origin.latitude, origin.longitude));
  }

  Box2 box = window ? *window : source_extent(source, origin);
  if (box.sizes().maxCoeff() > widest_extent) {
    box = box.intersection(grown(Box2(window ? window->center() : Vec2(0, 0)), widest_extent / 2));
    warnings.push_back(
        Message("a map shows at most {:.0f} km each way; choose the part with @origin",
                widest_extent / 1000));
  }
  Grid survey = box.isEmpty() ? Grid() : sample_survey(source, origin, box);
  const Box2 surveyed = surveyed_bounds(survey);
  if (surveyed.isEmpty()) {
    throw InputError("{}: it has no heights there; check any @window and @origin", source.name());
  }

  BareTerrain bare{{{.size = surveyed.sizes(), .center = surveyed.center()},
                    Terrain(with_voids_flooded(survey))}};
  bare.world.city.origin = origin;
  if (const auto level = ground.sea_level ? ground.sea_level : read_sea_level_tag(rasters[0])) {
    add_sea(bare.world.city, flood(bare.world.terrain, *level));
    assign_missing_ids(bare.world.city);
    for (float& height : survey.values) {
      if (height < *level) height = static_cast<float>(*level);
    }
  }
  bare.survey = std::make_shared<Grid>(std::move(survey));
  return bare;
}

}  // namespace spokecity
