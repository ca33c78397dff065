#pragma once

#include <filesystem>

namespace spokecity {

/// For a program's `main`, before any other thread starts; a library never calls it. From our first
/// use of GDAL on, the whole process's GDAL is silent, has a cache of 256 MiB, and has lost its
/// network file systems and the drivers that make connections. It cannot be undone.
void take_over_gdal();

/// Whether that was called. If so, its changes are made before this returns.
bool gdal_is_ours();

/// For a private copy of GDAL: it reads these folders of data whatever the environment says, and
/// loads none of the system's plug-ins.
void use_own_gdal_data(const std::filesystem::path& gdal, const std::filesystem::path& proj);

}  // namespace spokecity
