#pragma once

#include "formats/gdal/gdal_access.h"
#include "formats/terrain/color_heights.h"
#include "formats/terrain/elevation_source.h"
#include "formats/terrain/stray_heights.h"

// One file of an ElevationSource; private to this folder. In pixel coordinates (0, 0) is the outer
// corner of the first pixel and (0.5, 0.5) its centre.
namespace spokecity {

/// Heights in metres for a rectangle of pixels; NaN for no data.
struct PixelWindow {
  int left = 0;
  int top = 0;
  int width = 0;
  int height = 0;
  std::vector<double> heights;

  /// NaN outside the window too.
  double at(int x, int y) const;
};

class RasterTile {
 public:
  RasterTile(const std::filesystem::path& path, const ElevationOptions& options,
             Warnings& warnings);

  /// The same tile for far ground with posts `spacing` metres apart: the coarsest of its overviews
  /// that is no coarser than those, with impossible heights as voids. It must not outlive this one.
  RasterTile far_view(double spacing) const;

  /// About how many pixels are decoded to read posts `spacing` apart over an area of this size.
  double pixels_decoded(const Vec2& size, double spacing) const;

  const std::string& name() const { return name_; }
  const GdalCrs& crs() const { return crs_; }

  /// From (0, 0) to its width and height.
  const Box2& pixels() const { return pixels_; }

  const LatLon& center() const { return center_; }
  double pixel_size() const { return pixel_size_; }

  /// With longitudes that run on past 180 degrees, so that x spans the tile from west to east.
  const Box2& geographic_box() const { return geographic_box_; }

  /// Points of the tile's CRS as pixel coordinates. A longitude is taken within half a turn of the
  /// tile's middle, then moved `turns` whole turns east.
  void to_pixels(std::vector<Vec2>& points, int turns = 0) const;

  /// Whether its east edge meets its west edge round the Earth.
  bool girdles_earth() const;

  /// The pixels that an area of pixel coordinates meets, cut to the tile.
  PixelWindow read(const Box2& area) const;

  /// What `read` has learnt so far.
  StrayHeights& strays() const { return strays_; }

 private:
  RasterTile(const RasterTile& whole, GDALRasterBandH overview);

  void place(const ElevationOptions& options);
  void note_reading(std::string_view how, Warnings& warnings) const;
  bool holds_depths() const;
  void read_stored(PixelWindow& window) const;
  void measure();
  void choose_units(const ElevationOptions& options, Warnings& warnings);
  std::optional<double> declared_unit(const ElevationOptions& options) const;
  [[noreturn]] void ask_for(std::string_view lack, const Message& remedy) const;

  std::string name_;
  bool from_city_file_;
  GdalDataset dataset_;  ///< Null in a far view.
  GDALRasterBandH band_;
  HeightEncoding encoding_ = HeightEncoding::first_band;
  GdalCrs crs_;
  Eigen::Affine2d crs_from_pixel_;
  Box2 pixels_;
  LatLon center_;
  double pixel_size_ = 0;
  Box2 geographic_box_;
  double full_turn_ = 0;  ///< In the CRS's angular unit; 0 if it is projected.
  double scale_ = 1;      ///< A height in metres is a stored value times this, plus `offset_`.
  double offset_ = 0;
  mutable StrayHeights strays_;
};

}  // namespace spokecity
