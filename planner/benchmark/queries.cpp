#include "planner/benchmark/queries.h"

#include "planner/search/search.h"
#include "world/base/input_error.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

/// The least effort of a medium and of a hard query. They are the same in every city.
constexpr std::uint64_t medium_effort = 10;
constexpr std::uint64_t hard_effort = 100;

/// Whether a fixed-wing aircraft can fly two turn radii straight from a point, in some direction.
bool has_room_to_leave(const Airspace& airspace, const Vec3& point, double slope) {
  constexpr int directions = 16;
  const double run = 2 * airspace.rules().turn_radius;
  for (int i = 0; i < directions; ++i) {
    const Vec2 place = plan_of(point) + run * rotation_vector(2 * pi * i / directions);
    const double up = std::min(point.z() + run * std::tan(slope), airspace.band_at(place).high);
    if (airspace.is_clear(point, at_height(place, up))) return true;
  }
  return false;
}

class QueryDrawer {
 public:
  QueryDrawer(const Airspace& airspace, const Box2& within, std::uint64_t seed)
      : airspace_(airspace), within_(within), motions_(airspace), random_(seed, "queries") {}

  /// Clear ends with something between them, if this draw has them.
  std::optional<Query> draw() {
    const FlightRules& rules = airspace_.rules();
    Vec2 place;
    for (int axis = 0; axis < 2; ++axis) {
      place[axis] = random_.uniform(within_.min()[axis], within_.max()[axis]);
    }
    // Short queries are as common as long ones, since only they have to go round under a high
    // ceiling. A fixed-wing aircraft needs room to turn.
    const double spread = motions_.curved() ? 3 : 10;
    const double distance = within_.sizes().minCoeff() / std::pow(spread, random_.uniform());
    const Vec2 step = distance * rotation_vector(random_.uniform(0, 2 * pi));
    Query query{low_end_at(place), low_end_at(place + step)};
    if (!within_.contains(plan_of(query.start)) || !within_.contains(plan_of(query.goal)))
      return {};
    const Vec3 start = position_of_end(query.start, airspace_.obstacles());
    const Vec3 goal = position_of_end(query.goal, airspace_.obstacles());
    if (!airspace_.is_clear(start, start) || !airspace_.is_clear(goal, goal) ||
        motions_.is_clear({start}, {goal})) {
      return {};
    }
    if (motions_.curved() && !(has_room_to_leave(airspace_, start, rules.max_climb) &&
                               has_room_to_leave(airspace_, goal, rules.max_descent))) {
      return {};
    }
    return query;
  }

 private:
  /// Low ends make the city matter. A fixed-wing aircraft needs more room to get away from them.
  Vec3 low_end_at(const Vec2& place) {
    const auto to_decimetre = [](double metres) { return std::round(metres * 10) / 10 + 0.0; };
    const HeightRange band = airspace_.band_at(place);
    const double share = random_.uniform(0, motions_.curved() ? 0.5 : 0.2);
    return at_height(place, airspace_.rules().clearance + share * (band.high - band.low))
        .unaryExpr(to_decimetre);
  }

  const Airspace& airspace_;
  Box2 within_;
  Motions motions_;
  Random random_;
};

Reference reference_of(const Query& query, const Airspace& airspace, ReferenceFinder& finder,
                       double wanted_detour = 0) {
  return finder.between(position_of_end(query.start, airspace.obstacles()),
                        position_of_end(query.goal, airspace.obstacles()), wanted_detour);
}

void grade_effort(Query& query, const Airspace& airspace) {
  query.effort = 0;
  query.difficulty = Difficulty::unsolved;
  if (query.reference.kind == ReferenceKind::no_path) return;
  const Waypoint start{position_of_end(query.start, airspace.obstacles())};
  const Waypoint goal{position_of_end(query.goal, airspace.obstacles())};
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

}  // namespace

Vec3 position_of_end(const Vec3& end, const Obstacles& obstacles) {
  return at_height(plan_of(end), obstacles.ground_at(plan_of(end)) + end.z());
}

void grade(std::vector<Query>& queries, const Airspace& airspace, const Progress& progress) {
  ReferenceFinder finder(airspace);
  for (std::size_t i = 0; i < queries.size(); ++i) {
    queries[i].reference = reference_of(queries[i], airspace, finder);
    grade_effort(queries[i], airspace);
    report_progress(progress, (i + 1.0) / queries.size());
  }
}

std::vector<Query> random_queries(const Airspace& airspace, const Box2& within, int count,
                                  double detour, std::uint64_t seed, const Progress& progress) {
  constexpr int most_draws = 100'000;
  constexpr int most_candidates = 100;
  const bool provable = airspace.rules().vehicle != Airframe::fixed_wing;
  QueryDrawer drawer(airspace, within, seed);
  ReferenceFinder finder(airspace);
  std::vector<Query> queries;
  while (std::ssize(queries) < count) {
    Query best{.reference = {.detour = 0}};
    int candidates = 0;
    for (int draws = 0;
         draws < most_draws && candidates < most_candidates && best.reference.detour < detour;
         ++draws) {
      std::optional<Query> query = drawer.draw();
      if (!query) continue;
      ++candidates;
      query->reference = reference_of(*query, airspace, finder, best.reference.detour);
      if (query->reference.detour > best.reference.detour &&
          (query->reference.solvable || !provable)) {
        best = *query;
      }
      report_progress(progress, static_cast<double>(queries.size()) / count);
    }
    if (candidates == 0) {
      throw InputError(
          "after {} queries, no more were found with clear ends and something between them; use a "
          "city with more buildings, or change @ceiling and @clearance",
          queries.size());
    }
    if (best.reference.detour == 0) {
      throw InputError(
          "after {} queries, the next {} had no path; raise @ceiling or lower @clearance",
          queries.size(), candidates);
    }
    grade_effort(best, airspace);
    queries.push_back(best);
  }
  return queries;
}

}  // namespace spokecity
