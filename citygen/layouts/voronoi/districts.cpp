#include "citygen/layouts/voronoi/districts.h"

#include <algorithm>
#include <map>

#include "citygen/geometry/polygon_lookup.h"

namespace spokecity {
namespace {

struct ZonedDistrict {
  DistrictType type;
  Ring square;
};

Zone zone_of_district(const ZonedDistrict& district, const Vec2& point, Zone usual) {
  const bool central = usual.use <= LandUse::urban;
  usual.open_share /= 2;
  switch (district.type) {
    case DistrictType::rich:
      if (usual.use == LandUse::downtown) return usual;
      return {LandUse::villas, 13};
    case DistrictType::medium:
      return central ? usual : Zone{LandUse::suburb, 11, usual.open_share};
    case DistrictType::poor:
      return usual.use == LandUse::downtown ? Zone{LandUse::urban, 30}
                                            : Zone{LandUse::terraces, 15};
    case DistrictType::plaza:
      if (contains(district.square, point)) return {LandUse::plaza};
      return central ? Zone{usual.use, usual.height} : Zone{LandUse::urban, 18};
    case DistrictType::religious:
      return contains(district.square, point) ? Zone{LandUse::church} : Zone{LandUse::terraces, 15};
    case DistrictType::university:
      return {LandUse::campus, 20};
    case DistrictType::park:
      return {LandUse::park};
    case DistrictType::harbor:
      return {LandUse::industry, 14};
    case DistrictType::farm:
      return {LandUse::farm};
    case DistrictType::castle:
      return {LandUse::castle};
    case DistrictType::military:
      return {LandUse::barracks, 12};
    default:
      return {};
  }
}

}  // namespace

std::optional<DistrictType> district_type_of(const Neighborhood& neighborhood) {
  const auto found = find_name(neighborhood.type, district_type_names);
  if (!found || neighborhood.outline.outer.empty()) return std::nullopt;
  return static_cast<DistrictType>(*found);
}

void set_type_of(Neighborhood& district, DistrictType type) {
  district.type = name_of(type, district_type_names);
}

DistrictBorders district_borders(const City& city) {
  const auto key_of = [](const Vec2& a, const Vec2& b) {
    const Vec2 doubled_middle = to_millimetre(Vec2(a + b));
    return std::pair(doubled_middle.x(), doubled_middle.y());
  };
  std::map<std::pair<double, double>, std::pair<std::size_t, std::size_t>> unmatched;
  DistrictBorders borders(city.neighborhoods.size());
  for (std::size_t i = 0; i < borders.size(); ++i) {
    if (!district_type_of(city.neighborhoods[i])) continue;
    for_each_edge(city.neighborhoods[i].outline.outer, [&](const Vec2& a, const Vec2& b) {
      const auto [entry, first] = unmatched.try_emplace(key_of(a, b), i, borders[i].size());
      borders[i].emplace_back();
      if (first) return;
      const auto [other, edge] = entry->second;
      borders[i].back() = other;
      borders[other][edge] = i;
    });
  }
  return borders;
}

bool is_on_rim(const DistrictBorders& borders, std::size_t index) {
  return std::ranges::any_of(borders[index], [](const auto& other) { return !other; });
}

bool is_rural_rim(const City& city, const DistrictBorders& borders, std::size_t index) {
  const double across = std::sqrt(borders.size() * city.size.minCoeff() / city.size.maxCoeff());
  if (across < 5.4) return false;
  const Box2 inner(city.center - 0.41 * city.size, city.center + 0.41 * city.size);
  return !inner.contains(centroid_of(city.neighborhoods[index].outline.outer)) ||
         is_on_rim(borders, index);
}

void update_desirability(Neighborhood& district) {
  // The layers are multiples of 0.001, so this rounding is exact and keeps the mean short in a
  // file.
  const double sum = district.elevation.value_or(Neighborhood::middling) +
                     district.affluence.value_or(Neighborhood::middling);
  district.desirability = std::round(1000 * sum) / 2000;
}

DistrictType type_by_layers(const Neighborhood& district, bool rural, double waterline) {
  if (waterline > 0 && district.elevation.value_or(1) <= waterline) return DistrictType::water;
  const double desirability = district.desirability.value_or(Neighborhood::middling);
  if (rural || desirability <= 0.35) return DistrictType::farm;
  if (desirability >= 0.8) return DistrictType::rich;
  return desirability > 0.6 ? DistrictType::medium : DistrictType::poor;
}

Ring district_square(const Neighborhood& district) {
  Ring square = district.outline.outer;
  const Vec2 middle = centroid_of(square);
  for (Vec2& corner : square) corner = middle + 0.48 * (corner - middle);
  return square;
}

Zoning district_zoning(const City& city, const CityOptions& options) {
  PolygonLookup lookup;
  std::vector<ZonedDistrict> districts;
  for (const Neighborhood& district : city.neighborhoods) {
    const auto type = district_type_of(district);
    if (!type) continue;
    lookup.add(district.outline);
    districts.push_back({*type, district_square(district)});
  }
  return [lookup = std::move(lookup), districts = std::move(districts), skyline = options.skyline(),
          seed = options.seed](const Vec2& point) {
    const auto found = lookup.find(point);
    return found ? zone_of_district(districts[*found], point, zone_under(skyline, point, seed))
                 : Zone{};
  };
}

}  // namespace spokecity
