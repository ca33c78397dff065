#pragma once

#include <filesystem>

#include "formats/files/file_io.h"
#include "world/city.h"

// Grids in the world frame, as north-up Float32 GeoTIFFs in metres.
namespace spokecity {

/// Throws InputError unless it ends in .tif or .tiff.
void require_geotiff_name(const std::filesystem::path& path);

/// The same grid and origin give the same bytes. The caller commits the file.
void write_grid(const Grid& grid, const LatLon& origin, StagedFile& file,
                const char* unit = "metre");

/// The posts as `write_grid` writes them, and a further page for each ring of far ground.
void write_terrain(const Terrain& terrain, const LatLon& origin, StagedFile& file);

/// A CRC-32 of the posts and their place, in hexadecimal. It is the same however the file is
/// compressed, and with or without far ground.
std::string terrain_checksum(const Terrain& terrain);

/// The ground that a city file names: a GeoTIFF from either comes back exactly, and another
/// is resampled into the city's frame. Only local GeoTIFFs are opened, as a stranger may have
/// written the city.
Terrain read_city_terrain(const std::filesystem::path& path, const City& city);

}  // namespace spokecity
