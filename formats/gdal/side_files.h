#pragma once

#include "formats/gdal/gdal_access.h"

// Files beside a dataset that say how to read it.
namespace spokecity {

/// The CRS in `NAME.prj`, or null if there is no such file. Throws InputError if it holds none.
GdalCrs crs_in_prj_beside(const std::filesystem::path& dataset);

/// A raster's own CRS. For a user's raster that has none, that of its `.prj`, which GDAL reads for
/// few formats. Null if there is neither.
GdalCrs crs_of_raster(const GdalDataset& raster, const std::filesystem::path& path,
                      NamedBy named_by);

/// A side file that gives a raster its place, its gaps or the meaning of its values, and so is
/// missed when a city file names the raster. Empty if there is none. GDAL opens neither file.
std::filesystem::path significant_side_file(const std::filesystem::path& raster);

}  // namespace spokecity
