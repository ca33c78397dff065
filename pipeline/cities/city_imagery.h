#pragma once

#include "world/base/progress.h"
#include "world/city.h"

// A new city's orthophoto. No function does anything for a city that has none.
namespace spokecity {

/// Throws InputError if it shows none of the city, and warns if it shows only part.
void check_imagery(const World& world, Warnings& warnings);

/// Takes out the gardens, yards and fields that a generator covers the ground with, as they would
/// hide it. Parks, plazas and car parks stay.
void uncover_imagery(City& city);

/// Call it before writing a city whose imagery the user chose. A city file may name only plain
/// images, so one of another format, or that needs a side file, is copied to `town.imagery.tif`,
/// and the city names that.
void keep_imagery_with(const std::filesystem::path& city_file, World& world);

}  // namespace spokecity
