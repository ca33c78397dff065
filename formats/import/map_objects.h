#pragma once

#include "formats/import/map_bridges.h"
#include "formats/import/map_feature.h"

// Features in the world frame become a city's objects. Each stage takes the features of its own
// kinds, keeps what lies within the city's bounds, and counts the rest in the summary.
namespace spokecity {

void add_map_buildings(const std::vector<MapFeature>& features, const MapDataOptions& options,
                       City& city, ImportSummary& summary);

/// They all lie on the ground as yet.
MapLevels add_map_roads(const std::vector<MapFeature>& features, CityDetail detail, City& city,
                        ImportSummary& summary);

void add_map_parks(const std::vector<MapFeature>& features, City& city, ImportTally& tally);
void add_map_water(const std::vector<MapFeature>& features, City& city, ImportTally& tally);

/// After the buildings, as none is planted inside one.
void add_map_trees(const std::vector<MapFeature>& features, City& city, ImportTally& tally);

/// After the buildings, on which some stand.
void add_map_towers(const std::vector<MapFeature>& features, City& city, ImportTally& tally);

/// After the towers, which carry them.
void add_map_power_lines(const std::vector<MapFeature>& features, City& city, ImportTally& tally);

/// Paves the ground among close, large buildings, under all other flat buildings. Maps seldom say
/// what lies between a street and a facade, and in a town centre it is not grass.
void pave_town_centres(City& city);

/// The sea within `bounds`, from coastlines that have the land on their left. Only a piece that
/// they close off against the bounds is sea.
Polygons sea_beside(const std::vector<Polyline>& coastlines, const Box2& bounds);

}  // namespace spokecity
