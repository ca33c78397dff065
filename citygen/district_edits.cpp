#include "citygen/district_edits.h"

#include <algorithm>
#include <utility>

#include "world/base/input_error.h"

namespace spokecity {
namespace {

DistrictType layered_type_at(const City& city, const DistrictBorders& borders, std::size_t i,
                             const CityOptions& options) {
  return type_by_layers(city.neighborhoods[i], is_rural_rim(city, borders, i),
                        options.waterline_used());
}

}  // namespace

const Neighborhood* district_at(const City& city, const Vec2& point) {
  const auto found = std::ranges::find_if(city.neighborhoods, [&](const Neighborhood& district) {
    return contains(district.outline, point) && district_type_of(district);
  });
  return found == city.neighborhoods.end() ? nullptr : &*found;
}

std::vector<Id> brush_districts(City& city, const DistrictBrush& brush,
                                const CityOptions& options) {
  const DistrictBorders borders = district_borders(city);
  std::vector<Id> stale;
  for (std::size_t i = 0; i < borders.size(); ++i) {
    Neighborhood& district = city.neighborhoods[i];
    if (borders[i].empty() || brush.amount == 0) continue;
    const double distance = (centroid_of(district.outline.outer) - brush.center).norm();
    const double strength =
        contains(district.outline, brush.center) ? 1 : 1 - std::pow(distance / brush.radius, 2);
    if (!(strength > 0)) continue;

    if (brush.layer == BrushLayer::walls) {
      if (std::exchange(district.walled, brush.amount > 0) == (brush.amount > 0)) continue;
      stale.push_back(district.id);
      for (const auto& other : borders[i]) {
        if (other && city.neighborhoods[*other].walled)
          stale.push_back(city.neighborhoods[*other].id);
      }
      continue;
    }
    const DistrictType before = layered_type_at(city, borders, i, options);
    auto& layer = brush.layer == BrushLayer::elevation ? district.elevation : district.affluence;
    layer = to_millimetre(
        std::clamp(layer.value_or(Neighborhood::middling) + strength * brush.amount, 0.0, 1.0));
    update_desirability(district);
    const DistrictType after = layered_type_at(city, borders, i, options);
    const DistrictType type = *district_type_of(district);
    const bool landmark = type > DistrictType::poor && !is_countryside(type);
    if (after == before || after == type || (landmark && after != DistrictType::water)) continue;
    set_type_of(district, after);
    stale.push_back(district.id);
  }
  return stale;
}

std::vector<Id> set_district_type(City& city, Id district, DistrictType type,
                                  const CityOptions& options) {
  const auto found = std::ranges::find(city.neighborhoods, district, &Neighborhood::id);
  if (found == city.neighborhoods.end() || !district_type_of(*found)) {
    throw InputError("the city has no district {}; districts come with @layout voronoi", district);
  }
  const std::size_t index = found - city.neighborhoods.begin();
  const DistrictBorders borders = district_borders(city);
  const auto type_at = [&](std::size_t i) { return district_type_of(city.neighborhoods[i]); };
  std::vector<Id> stale;
  const auto change = [&](std::size_t i, DistrictType to) {
    set_type_of(city.neighborhoods[i], to);
    stale.push_back(city.neighborhoods[i].id);
  };
  const auto release = [&](std::size_t i) {
    const DistrictType plain = layered_type_at(city, borders, i, options);
    change(i, plain == DistrictType::water ? DistrictType::empty : plain);
  };

  for (std::size_t i = 0; i < borders.size() && type == DistrictType::castle; ++i) {
    if (type_at(i) != DistrictType::castle) continue;
    release(i);
    for (const auto& other : borders[i]) {
      if (other && type_at(*other) == DistrictType::military) release(*other);
    }
  }
  change(index, type);
  for (const auto& other : borders[index]) {
    if (type != DistrictType::castle || !other || type_at(*other) == DistrictType::water) continue;
    change(*other, DistrictType::military);
  }
  return stale;
}

}  // namespace spokecity
