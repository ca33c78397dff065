#include <algorithm>
#include <iterator>

#include "citygen/detail/add_detail.h"
#include "citygen/detail/props/prop_stages.h"

namespace spokecity {

void place_props(World& world, const DetailRequest& request) {
  PropSite site(world, request);
  for (const auto stage : {place_towers, place_drives, place_pole_lines, place_street_props,
                           place_open_space_props, place_garden_boundaries, place_hedgerows}) {
    stage(site);
  }
  std::ranges::move(site.props, std::back_inserter(world.city.props));
  std::ranges::move(site.flat_buildings, std::back_inserter(world.city.flat_buildings));
}

}  // namespace spokecity
