#pragma once

#include <cstdint>
#include <vector>

#include "planner/benchmark/reference/reference.h"
#include "world/base/progress.h"

namespace spokecity {

/// `unsolved` is only for a user's query that is proved to have no path.
enum class Difficulty { easy, medium, hard, unsolved };
inline constexpr Names<4> difficulty_names{"easy", "medium", "hard", "unsolved"};

struct Query {
  /// East, north, and height above the bare ground. A fixed-wing aircraft's headings are free.
  Vec3 start{0, 0, 0};
  Vec3 goal{0, 0, 0};

  Reference reference;
  std::uint64_t effort = 0;  ///< The median of five runs' iterations of RRTConnect.
  Difficulty difficulty = Difficulty::unsolved;
};

/// Where a query's end is in the world frame.
Vec3 position_of_end(const Vec3& end, const Obstacles& obstacles);

/// Fills in all but the ends, which must be clear. The result depends on no seed.
void grade(std::vector<Query>& queries, const Airspace& airspace, const Progress& progress = {});

inline constexpr Range detour_range{1, 10};

/// The least detour that random queries are drawn for, unless another is asked for.
inline double usual_detour(Airframe vehicle) {
  return vehicle == Airframe::fixed_wing ? 1 : 1.05;
}

/// Graded queries between low points of `within`, which the direct motion does not solve. No
/// planner has a say. A multirotor's are solvable, and a fixed-wing aircraft's have a way in plan
/// and room at both ends. Each is the first of 100 such to reach `detour`, or else the nearest to
/// it. A larger count only adds to the list. Throws InputError if the city has too few.
std::vector<Query> random_queries(const Airspace& airspace, const Box2& within, int count,
                                  double detour, std::uint64_t seed, const Progress& progress = {});

}  // namespace spokecity
