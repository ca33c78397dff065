#include "citygen/region/region_options.h"

#include "world/base/input_error.h"

namespace spokecity {

void check_region_options(const RegionOptions& options) {
  for (const double side : options.size) {
    require_within("a side of @size", side, narrowest_region, widest_region, "m");
  }
  require_within("@towns", options.towns, 1, most_towns);
  require_within("@min_spacing", options.min_spacing, options.least_spacing(), 1e6, "m");
  if (options.max_spacing < options.min_spacing) {
    throw InputError("@max_spacing is {}, which is less than @min_spacing; give {} or more",
                     options.max_spacing, options.min_spacing);
  }
  require_within("@town_size", options.town_size, 200, 4000, "m");
  require_within("@max_height", options.max_height, 8, 1000, "m");
  require_within("@river_area", options.river_area.value_or(1e12) / 1e6,
                 std::ceil(options.size.prod() / 2e8) / 10, 1e6, "km²");
}

}  // namespace spokecity
