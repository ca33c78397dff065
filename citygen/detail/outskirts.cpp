#include "citygen/detail/outskirts/countryside.h"
#include "citygen/streets/street_names.h"

namespace spokecity {

void add_outskirts(World& world, const DetailRequest& request) {
  if (request.source != CitySource::generated) return;
  Countryside country(world, request);
  const std::vector<OuterRoad> roads = lay_outer_roads(country);
  for (const OuterRoad& road : roads) build_along(road, country);
  plant_countryside(roads, country);
  name_streets(world.city, request.seed);
}

}  // namespace spokecity
