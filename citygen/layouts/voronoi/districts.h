#pragma once

#include <optional>

#include "citygen/city_options.h"
#include "citygen/zoning.h"
#include "world/city.h"

// The Voronoi layout's districts are a city's neighborhoods: an outline, three layers and a type.
namespace spokecity {

enum class DistrictType {
  rich,
  medium,
  poor,
  university,
  park,
  plaza,
  water,
  harbor,
  farm,
  empty,
  castle,
  military,
  religious
};
inline constexpr Names<13> district_type_names{
    "rich",   "medium", "poor",  "university", "park",     "plaza",    "water",
    "harbor", "farm",   "empty", "castle",     "military", "religious"};

/// Nothing for a neighborhood that is no district.
std::optional<DistrictType> district_type_of(const Neighborhood& neighborhood);
void set_type_of(Neighborhood& district, DistrictType type);

constexpr bool is_countryside(DistrictType type) {
  return type == DistrictType::farm || type == DistrictType::empty || type == DistrictType::water;
}

/// For each neighborhood and each edge of its outline, the index of the district across it.
using DistrictBorders = std::vector<std::vector<std::optional<std::size_t>>>;
DistrictBorders district_borders(const City& city);

/// Whether any edge of a district has no district across it.
bool is_on_rim(const DistrictBorders& borders, std::size_t index);

/// Whether a district lies in the belt of countryside: on the rim or, in a large city, in the
/// outer 9% on each side. A city only five districts across has none.
bool is_rural_rim(const City& city, const DistrictBorders& borders, std::size_t index);

/// Sets it to the mean of elevation and affluence.
void update_desirability(Neighborhood& district);

/// What a district's layers alone make it: water, farm, or rich, medium or poor. Dry land that is
/// `rural` is farm.
DistrictType type_by_layers(const Neighborhood& district, bool rural, double waterline);

/// Relaxed cells with their layers, their types and, if asked for, which of them are walled.
std::vector<Neighborhood> plan_districts(const World& world, const CityOptions& options);

/// The square in the middle of a plaza or a religious district.
Ring district_square(const Neighborhood& district);

/// What each district's type builds.
Zoning district_zoning(const City& city, const CityOptions& options);

}  // namespace spokecity
