#pragma once

#include "citygen/district_edits.h"
#include "pipeline/options/option_table.h"

// Edits to a Voronoi city's districts, each with the rebuilding that it calls for.
namespace spokecity {

/// Whether the city was generated with districts.
bool has_districts(const City& city);

/// Throws InputError if it was not.
void require_districts(const City& city);

/// Changes districts alone, and returns those that are then out of date.
using DistrictEdit = std::function<std::vector<Id>(City&, const CityOptions&)>;

/// Dabs the brush along a stroke, half a radius apart. Its own centre is not used.
DistrictEdit brush_stroke(const DistrictBrush& brush, const Polyline& stroke);

/// Makes the edit with the options that generated the city, and rebuilds what it outdates.
RebuiltDistricts edit_districts(World& world, const DistrictEdit& edit,
                                const TextureCatalogue& catalogue);

struct BrushOptions {
  DistrictBrush brush;
  Polyline stroke;
};

OptionTable options_of(BrushOptions& options);
void require_valid(const BrushOptions& options);

RebuiltDistricts brush_world(World& world, const BrushOptions& options);

}  // namespace spokecity
