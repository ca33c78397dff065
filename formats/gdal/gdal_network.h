#pragma once

#include <cpl_http.h>
#include <ogr_srs_api.h>

#include <array>
#include <memory>
#include <string>
#include <vector>

// The ways by which GDAL reaches the network, and the guards for a process whose GDAL is not ours.
namespace spokecity {

/// These have connections of their own, which no option or callback closes.
inline constexpr std::array connecting_drivers{
    "WMS",        "WMTS",  "WCS",          "HTTP", "OGCAPI",  "PostGISRaster",
    "PostgreSQL", "MySQL", "MSSQLSpatial", "ODBC", "OGR_OGDI"};

/// Such as "/vsicurl/".
std::vector<std::string> remote_file_systems();

/// A fetch callback that fails.
CPLHTTPResult* refuse_fetch(const char* url, CSLConstList options, GDALProgressFunc progress,
                            void* progress_data, CPLHTTPFetchWriteFunc write, void* write_data,
                            void* data);

/// The registered drivers but for the connecting ones, and a null: a list for GDALOpenEx.
std::vector<const char*> local_drivers();

/// Throws InputError if the dataset, or its overview or mask file, is a VRT that leads to anything
/// but local files. GDAL opens a VRT's sources with every driver, whatever list opened the VRT.
void require_local_sources(const std::string& name);

/// PROJ may be allowed to download grids, and GDAL has one switch for that in the process. If it is
/// on, and converting this CRS could want a grid, it is off for as long as the result is held.
std::shared_ptr<void> keep_proj_offline_for(OGRSpatialReferenceH crs);

}  // namespace spokecity
