#pragma once

#include "formats/gdal/gdal_access.h"
#include "formats/import/map_feature.h"

namespace spokecity {

/// How one layer of a source is read.
struct LayerPlan {
  OGRLayerH layer = nullptr;
  std::string name;
  std::vector<std::string> fields;  ///< As the source spells them.
  /// What the layer's features are unless their tags say otherwise; `none` leaves it to the tags.
  FeatureKind kind = FeatureKind::none;
  bool has_buildings = false;
  std::string height_field;  ///< Empty if there is none.
  std::string levels_field;
  double height_unit = 1;  ///< The metres in a height that is a bare number.
  GdalCrs crs;
};

/// The layers worth reading. Throws InputError where the buildings' layer, a field that the options
/// name, the unit or the CRS cannot be told.
std::vector<LayerPlan> plan_layers(const GdalDataset& dataset, const std::string& source,
                                   const MapDataOptions& options, Warnings& warnings);

}  // namespace spokecity
