#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "planner/airspace/airspace.h"
#include "world/base/progress.h"

namespace spokecity {

/// `unsolved` is only for a user's query that the default planner cannot solve.
enum class Difficulty { easy, medium, hard, unsolved };
inline constexpr Names<4> difficulty_names{"easy", "medium", "hard", "unsolved"};

struct Query {
  /// East, north, and height above the bare ground. A fixed-wing aircraft's headings are free.
  Vec3 start{0, 0, 0};
  Vec3 goal{0, 0, 0};

  double reference_length = std::numeric_limits<double>::quiet_NaN();  ///< The default planner's.
  std::uint64_t effort = 0;  ///< The median of five runs' iterations of RRTConnect.
  Difficulty difficulty = Difficulty::unsolved;
};

/// Where a query's end is in the world frame.
Vec3 position_of_end(const Vec3& end, const Obstacles& obstacles);

/// Fills in all but the ends, which must be clear. The result depends on no seed.
void grade(Query& query, const Airspace& airspace);

/// Graded queries between low points of `within` that are at least a third of its shorter side
/// apart. Each is solvable, and not by the direct motion. A larger count only adds to the list.
/// Throws InputError if the city has too few.
std::vector<Query> random_queries(const Airspace& airspace, const Box2& within, int count,
                                  std::uint64_t seed, const Progress& progress = {});

}  // namespace spokecity
