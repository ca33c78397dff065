#pragma once

#include "planner/airspace/airspace.h"
#include "planner/routes/route.h"
#include "world/base/progress.h"

namespace spokecity {

struct ShortestRoutesOptions {
  int count = 1;       ///< The most routes to give. Each passes some obstacle in its own way.
  double spare = 0.2;  ///< How much longer than the first the others may be, as a share of it.

  /// A budget. Once it is spent, the search gives what it has.
  std::optional<double> seconds;
  std::optional<std::uint64_t> rays;
};

struct ShortestRoutes {
  std::vector<Route> routes;  ///< Clear, in straight lines, the shortest first.

  /// Where there is none: "the way is shut by building 4", and what to try. Empty only if the
  /// budget ran out.
  Message barrier;

  std::uint64_t rays = 0;  ///< The straight lines in plan that were tried.
};

/// A multirotor's shortest routes between two clear points, whatever the airspace's vehicle. One is
/// found if any exists with 10 cm to spare. The airspace is all the preparation that it needs. It
/// is repeatable unless timed, and takes no lock.
ShortestRoutes shortest_routes(const Airspace& airspace, const Vec3& start, const Vec3& goal,
                               const ShortestRoutesOptions& options = {},
                               const Progress& progress = {});

}  // namespace spokecity
