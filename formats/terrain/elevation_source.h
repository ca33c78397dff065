#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "world/base/input_error.h"
#include "world/base/progress.h"
#include "world/city.h"

namespace spokecity {

enum class HeightUnit { metre, foot, survey_foot };
inline constexpr Names<3> height_unit_names{"m", "ft", "us-ft"};

/// Heights on Earth, in metres. A raster that gives one outside them has been misread.
inline constexpr double lowest_elevation = -12'000;
inline constexpr double highest_elevation = 9'500;

/// What a raster may leave unsaid.
struct ElevationOptions {
  std::string crs;                   ///< Replaces the file's, if not empty.
  std::optional<HeightUnit> z_unit;  ///< For a file that declares none.
  std::optional<double> z_scale;     ///< Replaces the file's: height units per stored unit.
  /// In metres, for a file with no place on Earth. It is laid north-up, centred on `anchor`.
  std::optional<double> pixel_size;
  LatLon anchor;
  /// A city file named it, so it is opened as a stranger's, and no option can describe it.
  bool from_city_file = false;
};

inline constexpr Range pixel_size_range{0.001, 10'000, "m"};
inline constexpr Range z_scale_range{1e-9, 10'000};

enum class Resampling {
  bilinear,  ///< At the cell's centre, between the four pixel centres round it.
  /// Never below any pixel that overlaps the cell, and not finite where any of the cell has no
  /// data. For a source of one tile.
  cover
};

/// In degrees. Across the antimeridian `east` is less than `west`.
struct GeographicBounds {
  double south = 0;
  double north = 0;
  double west = 0;
  double east = 0;
};

class RasterTile;

/// Heights in metres from one or more rasters, in any CRS. Pixels are read only
/// where they are asked for. Every failure is an InputError. Not thread-safe.
class ElevationSource {
 public:
  ElevationSource(const std::vector<std::filesystem::path>& files, const ElevationOptions& options,
                  Warnings& warnings);
  ~ElevationSource();
  ElevationSource(const ElevationSource&) = delete;
  ElevationSource& operator=(const ElevationSource&) = delete;

  /// For messages.
  std::string name() const;

  /// The shortest side of a pixel, in metres on the ground.
  double pixel_size() const;

  GeographicBounds bounds() const;

  /// The middle of the tile that is nearest the middle of them all.
  LatLon center() const;

  /// Whether a tile reaches there, with or without data.
  bool covers(const LatLon& place) const;

  /// The same for points of the world frame at `origin`.
  std::vector<bool> covers(const std::vector<Vec2>& points, const LatLon& origin) const;

  /// Sets every cell of a grid in the world frame at `origin`; NaN where there is no data. Tiles
  /// join without a seam, and where they overlap `bilinear` takes the first that has data.
  void resample(Grid& grid, const LatLon& origin, Resampling resampling) const;

  /// Notes the undeclared voids that have been found, and a value that may be one in what was last
  /// resampled. Cliffs that rise from `sea_level` are real.
  void note_stray_heights(std::optional<double> sea_level, Warnings& warnings) const;

  /// As `bilinear`, for a ring of far ground: from overviews where there are any, and with
  /// impossible heights as voids. Where that would still decode too many pixels, only every nth
  /// post each way is read, and the rest are interpolated. Returns n.
  int resample_far(Grid& ring, const LatLon& origin) const;

 private:
  std::vector<RasterTile> tiles_;
};

}  // namespace spokecity
