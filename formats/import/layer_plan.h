#pragma once

#include "formats/gdal/gdal_access.h"
#include "formats/import/map_schemas.h"

namespace spokecity {

/// What joins the layers of 3D BAG.
inline constexpr std::string_view bag_id_field = "identificatie";

/// How one layer of a source is read.
struct LayerPlan {
  OGRLayerH layer = nullptr;
  std::string name;
  std::vector<std::string> fields;  ///< As the source spells them.
  /// What the layer's features are unless their tags say otherwise; `none` leaves it to the tags.
  FeatureKind kind = FeatureKind::none;
  bool has_buildings = false;
  bool is_register = false;  ///< It lists all buildings, and adds those that the models lack.
  MapSchema schema = MapSchema::unknown;
  HeightFields heights;
  GdalCrs crs;
};

/// The layers worth reading, with any register last. Throws InputError where the buildings' layer,
/// a field that the options name, the unit or the CRS cannot be told.
std::vector<LayerPlan> plan_layers(const GdalDataset& dataset, const std::string& source,
                                   const MapDataOptions& options, Warnings& warnings);

}  // namespace spokecity
