#pragma once

#include "formats/import/feature_collector.h"
#include "formats/import/map_source.h"

namespace spokecity {

/// Reads a dataset of GDAL's layers, and fills in the summary's names.
void read_map_layers(MapFile& file, const MapDataOptions& options, FeatureCollector& collector,
                     ImportSummary& summary, Warnings& warnings);

}  // namespace spokecity
