#pragma once

#include "citygen/layouts/voronoi/districts.h"
#include "world/meshing/texture_catalogue.h"

// Editing a Voronoi city. An edit first changes districts alone, which is quick enough for every
// move of a brush, and returns the ids of those that are then out of date; `rebuild_districts`
// builds them again. `options` are those that the city was generated with.
namespace spokecity {

enum class BrushLayer { elevation, affluence, walls };
inline constexpr Names<3> brush_layer_names{"elevation", "affluence", "walls"};

struct DistrictBrush {
  BrushLayer layer = BrushLayer::elevation;
  Vec2 center{0, 0};
  double radius = 200;
  /// Added to a layer at the brush's centre, and less towards its edge. For walls only its sign
  /// counts: above 0 paints and below 0 erases.
  double amount = 0.05;
};

/// Null where there is none.
const Neighborhood* district_at(const City& city, const Vec2& point);

/// Changes the district under the brush's centre and those whose middles it covers. One whose
/// layers now call for another type takes it; a landmark such as the castle changes only by
/// drowning.
std::vector<Id> brush_districts(City& city, const DistrictBrush& brush, const CityOptions& options);

/// There is one castle: a new one takes its ring of military districts from the old.
std::vector<Id> set_district_type(City& city, Id district, DistrictType type,
                                  const CityOptions& options);

struct RebuiltDistricts {
  std::vector<Id> districts;  ///< Those asked for, and any whose shore or ground changed with them.
  bool terrain_changed = false;  ///< New water levels the ground.
};

/// Replaces all that belongs to the districts, and brings the water and the roads along their
/// borders up to date. The rest of the city stays as it is. Ids may repeat.
RebuiltDistricts rebuild_districts(World& world, const std::vector<Id>& districts,
                                   const CityOptions& options, const TextureCatalogue& catalogue);

}  // namespace spokecity
