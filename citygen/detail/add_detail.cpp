#include "citygen/detail/add_detail.h"

namespace spokecity {

void add_detail(World& world, const DetailRequest& request) {
  City& city = world.city;
  city.detail = request.options.detail;
  city.driving_side = request.options.driving_side;
  if (city.detail == CityDetail::plain) return;
  city.season = request.options.season;
  for (const auto stage : {add_outskirts, raise_bridges, vary_trees, place_signals, place_props,
                           dress_facades, furnish_roofs}) {
    stage(world, request);
    assign_missing_ids(city);
  }
}

}  // namespace spokecity
