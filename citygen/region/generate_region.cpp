#include "citygen/region/generate_region.h"

#include <fmt/core.h>

#include <utility>

#include "citygen/generate_city.h"
#include "citygen/land/far_join.h"
#include "citygen/region/coast.h"
#include "citygen/region/earthworks.h"
#include "citygen/region/farmland.h"
#include "citygen/region/highways.h"
#include "citygen/region/territories.h"
#include "citygen/region/town_sites.h"
#include "citygen/streets/bridges.h"
#include "citygen/streets/street_names.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

/// The largest piece takes the name.
void add_named_water(City& city, const Polygons& pieces, const std::string& name) {
  const auto largest = std::ranges::max_element(pieces, {}, area_of);
  for (const Polygon& piece : pieces) {
    city.waters.push_back({.name = &piece == &*largest ? name : "", .outline = piece});
  }
}

void add_towns_and_waters(City& city, const std::vector<Vec2>& sites, const Polygons& territories,
                          const Polygons& sea, const std::vector<Polygons>& rivers,
                          std::uint64_t seed) {
  constexpr Names<6> lands{"Vale", "Downs", "March", "Weald", "Moor", "Wolds"};
  const std::vector<std::string> names =
      coined_names(sites.size() + rivers.size() + 1, Random(seed, "region names").next());
  Random random(seed, "territories");
  for (std::size_t town = 0; town < sites.size(); ++town) {
    const auto id = static_cast<Id>(town + 1);
    city.neighborhoods.push_back({id, fmt::format("{} {}", names[town], random.pick(lands)),
                                  territory_type, territories[town]});
    city.places.push_back({0, id, names[town], sites[town]});
  }
  add_named_water(city, sea, names.back() + " Sea");
  for (std::size_t river = 0; river < rivers.size(); ++river) {
    add_named_water(city, rivers[river], "River " + names[sites.size() + river]);
  }
}

}  // namespace

Region generate_region(const SettlementOptions& options, Terrain terrain, Polygons sea,
                       std::optional<double> sea_level, const TextureCatalogue& catalogue,
                       const Progress& progress) {
  check_settlement_options(options);
  const auto report = [&](double fraction) {
    if (progress) progress(fraction);
  };
  const Box2 bounds = options.bounds();
  // A seed's region does not depend on the far ground, which is put round it at the end.
  const Terrain untouched = std::exchange(terrain, Terrain(terrain.posts()));
  if (sea_level) sea = smooth_coast(terrain, sea, *sea_level);
  const std::vector<River> rivers =
      find_rivers(terrain, grown(terrain.bounds(), -25), 0.6 * options.survey_spacing(), sea,
                  options.river_area.value_or(usual_river_area(bounds)));
  const LandSurvey survey = survey_land(terrain, bounds, options.survey_spacing(), sea, rivers);
  const std::vector<Vec2> sites = site_towns(survey, options);
  Region region{.towns_that_fit = static_cast<int>(sites.size())};
  if (region.towns_that_fit < options.towns) return region;
  report(0.3);

  World& world = region.world;
  City& city = world.city;
  world = {{.size = options.size}, std::move(terrain)};
  const std::vector<Town> towns = plan_towns(sites, options);
  const Highways highways = lay_highways(survey, sites, options.seed);
  grade_roads(world.terrain, highways.lines, 5, sea_level);
  add_towns_and_waters(city, sites, territories_of(survey, sites, bounds, sea), sea,
                       dig_rivers(world.terrain, rivers, sea, sea_level), options.seed);
  city.roads = highway_roads(highways.lines, towns);
  for (const Town& town : towns)
    std::ranges::move(town_streets(town, world), std::back_inserter(city.roads));
  build_bridges(world);
  report(0.6);

  for (const Town& town : towns) build_town(town, world, options);
  report(0.9);
  lay_farmland(towns, world);
  finish_city(city, catalogue, options.seed);
  join_far_ground(world, untouched, EdgeWater::ends);

  region.rivers = static_cast<int>(rivers.size());
  region.road_networks = highways.groups;
  for (const Polyline& line : highways.lines) region.highway_length += length_of(line);
  return region;
}

}  // namespace spokecity
