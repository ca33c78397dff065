#pragma once

#include "formats/gdal/gdal_access.h"
#include "formats/import/map_feature.h"

namespace spokecity {

/// Gathers features in longitude and latitude, within the limits, and counts every one.
class FeatureCollector {
 public:
  FeatureCollector(std::string source, const MapDataOptions& options, ImportSummary& summary);

  /// A feature of no kind is dropped. Without a transform its coordinates are WGS84 already.
  void add(MapFeature feature, const GdalTransform& geographic_from_source = {});

  /// Holds the options' size, in degrees.
  const std::optional<Box2>& window() const { return window_; }

  std::vector<MapFeature> features;
  std::size_t raised_sites = 0;  ///< Areas with a height that are not buildings.

 private:
  /// Moves it to longitude and latitude. Returns why it is of no use, or nothing.
  Message place(MapFeature& feature, const GdalTransform& geographic_from_source);

  std::string source_;
  ImportSummary& summary_;
  std::optional<double> longitude_;
  std::optional<Box2> window_;
  std::size_t points_ = 0;
};

/// The metres in a unit of z: the options', else that of the vertical system, else that of x and y.
/// Notes the last unless it is the metre.
double z_unit_of(const GdalCrs& crs, const MapDataOptions& options, Warnings& warnings);

}  // namespace spokecity
