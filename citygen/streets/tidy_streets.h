#pragma once

#include "world/city.h"

namespace spokecity {

struct TidyOptions {
  /// This many roads at the front of the list are never taken out for crowding.
  std::size_t trunk_roads = 0;
  /// The trunk roads are there already: they stay whole and are left out of the result.
  bool trunk_exists = false;
  /// Whether to take out streets that crowd another or meet it at a thin angle.
  bool thin_out = true;
};

struct TidyStreets {
  std::vector<Road> roads;
  double lost_share = 0;  ///< Of their length on land, to steep ground or to being cut off.
};

/// Makes sketched roads, the most important first, into one connected network fit to drive on.
/// Roads stop at the city's water unless they are major and can bridge it, and minor ones stop at
/// its walls. Streets on steep ground go, and so do stubs, which leaves exact T-junctions.
TidyStreets tidy_streets(const std::vector<Road>& sketch, const City& city, const Terrain& terrain,
                         const TidyOptions& options);

}  // namespace spokecity
