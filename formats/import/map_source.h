#pragma once

#include <istream>

#include "formats/gdal/gdal_access.h"

// Maps as they are downloaded: packed, in archives, and under any name. Nothing is written to a
// disk. The caller holds a GdalScope, and every failure is an InputError.
namespace spokecity {

enum class MapFormat { osm_xml, osm_json, osm_pbf, city_gml, city_json, layers };

struct MapFile {
  std::string name;  ///< For messages.
  std::string path;  ///< In GDAL's file systems.
  MapFormat format = MapFormat::layers;
  std::string head;              ///< Its first bytes, unpacked.
  std::shared_ptr<void> memory;  ///< Holds a file that lies in memory.
};

/// The one dataset that the source is or holds, or else the tiles of a city model. Formats are told
/// by content.
std::vector<MapFile> find_map_files(const std::filesystem::path& source);

/// Unpacks gzip and bzip2 as it goes.
std::unique_ptr<std::istream> open_map_bytes(const MapFile& file);

/// For the format `layers`. The file must outlive the dataset.
GdalDataset open_map_layers(MapFile& file);

}  // namespace spokecity
