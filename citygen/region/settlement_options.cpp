#include "citygen/region/settlement_options.h"

#include "citygen/city_options.h"

namespace spokecity {

void check_settlement_options(const SettlementOptions& options) {
  for (const double side : options.size) {
    require_within("a side of @size", side, region_side_range);
  }
  require_within("@towns", options.towns, towns_range);
  require_within("@min_spacing", options.min_spacing, options.least_spacing(), 1e6, "m");
  if (options.max_spacing < options.min_spacing) {
    throw InputError("@max_spacing is {}, which is less than @min_spacing; give {} or more",
                     options.max_spacing, options.min_spacing);
  }
  require_within("@town_size", options.town_size, town_size_range);
  require_within("@max_height", options.max_height, max_height_range);
  require_within("@river_area", options.river_area.value_or(1e12) / 1e6,
                 std::ceil(options.size.prod() / 2e8) / 10, 1e6, "km²");
}

}  // namespace spokecity
