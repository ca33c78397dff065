#pragma once

#include "citygen/build_up.h"
#include "citygen/city_options.h"
#include "world/meshing/texture_catalogue.h"

namespace spokecity {

/// A city on this ground, clear of the `water` that is there. The ground comes back changed only
/// for the water that a layout makes, whose valley sides may reach far, and under bridges.
World generate_city(const CityOptions& options, const Terrain& terrain, const Polygons& water,
                    const TextureCatalogue& catalogue, Warnings& warnings,
                    const Progress& progress = {});

/// The last stages, for whatever `build_up` added: ids, building textures and names.
void finish_city(City& city, const TextureCatalogue& catalogue, std::uint64_t seed);

/// `build_up` in the options' style: the classic one puts a box on every block that is built on.
void build_in_style(World& world, const Polygon& area, const Zoning& zoning,
                    const CityOptions& options, const Progress& progress = {});

}  // namespace spokecity
