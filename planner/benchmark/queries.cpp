#include "planner/benchmark/queries.h"

#include "planner/search/search.h"
#include "world/base/input_error.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

/// The least effort of a medium and of a hard query. They are the same in every city.
constexpr std::uint64_t medium_effort = 10;
constexpr std::uint64_t hard_effort = 100;

std::optional<Vec3> random_clear_end(const Airspace& airspace, const Box2& within, Random& random) {
  // Low ends make the city matter. A fixed-wing aircraft needs more room to get away from them.
  const double share = airspace.rules().vehicle == Airframe::fixed_wing ? 0.5 : 0.2;
  const auto to_decimetre = [](double metres) { return std::round(metres * 10) / 10 + 0.0; };
  for (int attempt = 0; attempt < 100; ++attempt) {
    Vec2 place;
    for (int axis = 0; axis < 2; ++axis) {
      place[axis] = to_decimetre(random.uniform(within.min()[axis], within.max()[axis]));
    }
    const HeightRange band = airspace.band_at(place);
    const double height =
        airspace.rules().clearance + random.uniform(0, share) * (band.high - band.low);
    Vec3 end = at_height(place, to_decimetre(height));
    const Vec3 position = position_of_end(end, airspace.obstacles());
    if (airspace.is_clear(position, position)) return end;
  }
  return std::nullopt;
}

}  // namespace

Vec3 position_of_end(const Vec3& end, const Obstacles& obstacles) {
  return at_height(plan_of(end), obstacles.ground_at(plan_of(end)) + end.z());
}

void grade(Query& query, const Airspace& airspace) {
  const Waypoint start{position_of_end(query.start, airspace.obstacles())};
  const Waypoint goal{position_of_end(query.goal, airspace.obstacles())};
  query = {query.start, query.goal};
  const Route reference =
      search_route(airspace, start, goal, built_in_planners().front(), {}, 0).route;
  if (reference.empty()) return;
  query.reference_length = length_of(Motions(airspace).rows_of(reference));
  std::array<std::uint64_t, 5> efforts{};
  for (std::size_t trial = 0; trial < efforts.size(); ++trial) {
    efforts[trial] = search_route(airspace, start, goal, planner_named("RRTConnect"),
                                  {.iterations = 50 * hard_effort}, trial)
                         .figures.iterations;
  }
  std::ranges::sort(efforts);
  query.effort = efforts[efforts.size() / 2];
  query.difficulty = query.effort < medium_effort ? Difficulty::easy
                     : query.effort < hard_effort ? Difficulty::medium
                                                  : Difficulty::hard;
}

std::vector<Query> random_queries(const Airspace& airspace, const Box2& within, int count,
                                  std::uint64_t seed, const Progress& progress) {
  constexpr int most_draws_in_vain = 20'000;
  constexpr int most_unsolved_in_a_row = 20;
  const Motions motions(airspace);
  Random random(seed, "queries");
  std::vector<Query> queries;
  for (int draws = 0, unsolved = 0; std::ssize(queries) < count; ++draws) {
    if (unsolved == most_unsolved_in_a_row) {
      throw InputError(
          "after {} queries, the next {} had no path; raise @ceiling or lower @clearance",
          queries.size(), unsolved);
    }
    if (draws == most_draws_in_vain) {
      throw InputError(
          "after {} queries, no more were found with clear ends and something between them; use a "
          "city with more buildings, or change @ceiling and @clearance",
          queries.size());
    }
    const auto start = random_clear_end(airspace, within, random);
    const auto goal = random_clear_end(airspace, within, random);
    if (!start || !goal || plan_of(*goal - *start).norm() < within.sizes().minCoeff() / 3 ||
        motions.is_clear({position_of_end(*start, airspace.obstacles())},
                         {position_of_end(*goal, airspace.obstacles())})) {
      continue;
    }
    Query query{*start, *goal};
    grade(query, airspace);
    if (query.difficulty == Difficulty::unsolved) {
      ++unsolved;
      continue;
    }
    queries.push_back(query);
    draws = unsolved = 0;
    if (progress) progress(static_cast<double>(queries.size()) / count);
  }
  return queries;
}

}  // namespace spokecity
