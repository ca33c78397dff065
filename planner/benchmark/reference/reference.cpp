#include "planner/benchmark/reference/reference.h"

#include "planner/benchmark/reference/visibility_search.h"
#include "planner/routes/tightening.h"

namespace spokecity {
namespace {

/// For the searches that only improve on what is known.
constexpr int steps_of_a_refinement = 20'000;

/// From the start's altitude to the goal's at one slope.
Route evenly_sloped(const Polyline& way, const Vec3& start, const Vec3& goal) {
  Route route{{start}};
  const double length = length_of(way);
  double along = 0;
  for (std::size_t i = 1; i + 1 < way.size(); ++i) {
    along += (way[i] - way[i - 1]).norm();
    route.push_back({at_height(way[i], std::lerp(start.z(), goal.z(), along / length))});
  }
  route.push_back({goal});
  return route;
}

/// Straight up, as high as is allowed all the way, and straight down.
Route along_the_ceiling(const Polyline& way, const Vec3& start, const Vec3& goal,
                        const Airspace& airspace) {
  Route route{{start}};
  const auto add = [&](const Vec3& point) {
    if (point != route.back().position) route.push_back({point});
  };
  for (std::size_t i = 1; i < way.size(); ++i) {
    for (const Vec3& ground : airspace.obstacles().terrain().profile(way[i - 1], way[i])) {
      add(at_height(plan_of(ground), airspace.band_at(plan_of(ground)).high));
    }
  }
  add(goal);
  return route;
}

}  // namespace

ReferenceFinder::ReferenceFinder(const Airspace& airspace)
    : airspace_(&airspace),
      inner_(std::make_unique<GrownFootprints>(airspace, Approximation::inner)),
      outer_(std::make_unique<GrownFootprints>(airspace, Approximation::outer)) {}

ReferenceFinder::~ReferenceFinder() = default;

Reference ReferenceFinder::between(const Vec3& start, const Vec3& goal, double wanted_detour) {
  const double straight = (goal - start).norm();
  const double bound = lower_bound(start, goal, wanted_detour * straight);
  if (std::isinf(bound)) return {};
  Reference reference{ReferenceKind::lower_bound, bound, bound / straight};
  if (reference.detour <= wanted_detour) return reference;
  const double enough = bound * (1 + optimum_tolerance);
  const double constructed = constructed_length(start, goal, enough);
  reference.solvable = std::isfinite(constructed);
  if (constructed <= enough) reference.kind = ReferenceKind::optimum;
  return reference;
}

/// A path whose highest point is between two altitudes must climb to the lower, and go round all
/// that blocks it at the upper. The least of those bounds holds for every path, and halving the
/// band that gives it can only raise it.
double ReferenceFinder::lower_bound(const Vec3& start, const Vec3& goal, double wanted) {
  const FlightRules& rules = airspace_->rules();
  const auto least_length = [&](double in_plan, double summit) {
    const double climb = summit - start.z();
    const double descent = summit - goal.z();
    const double length = std::hypot(in_plan, climb + descent);
    if (rules.vehicle != Airframe::fixed_wing) return length;
    constexpr double forgiven = 1.001;
    return std::max(length, climb / std::sin(forgiven * rules.max_climb) +
                                descent / std::sin(forgiven * rules.max_descent));
  };
  struct Band {
    double low;
    double high;
    double in_plan;
  };
  const auto bound_of = [&](const Band& band) { return least_length(band.in_plan, band.low); };
  std::vector<Band> bands{{std::max(start.z(), goal.z()), airspace_->bounds().max().z(),
                           shortest_way_in_plan(*inner_, plan_of(start), plan_of(goal)).at_least}};
  // No halving can raise the bound past this.
  double limit = least_length(bands[0].in_plan, bands[0].high);
  constexpr std::size_t most_bands = 16;
  while (true) {
    Band& least = *std::ranges::min_element(bands, {}, bound_of);
    const double bound = bound_of(least);
    if (bands.size() == most_bands || limit <= std::max(wanted, bound * 1.0001)) return bound;
    const Band whole = least;
    const double middle = (whole.low + whole.high) / 2;
    const double in_plan =
        std::max(whole.in_plan, shortest_way_in_plan(*inner_, plan_of(start), plan_of(goal),
                                                     {middle, limit, steps_of_a_refinement})
                                    .at_least);
    limit = std::min(limit, least_length(in_plan, middle));
    least.low = middle;
    bands.push_back({whole.low, middle, in_plan});
  }
}

/// The length of a path that passes the exact check, or infinity. It stops at one of `enough`.
double ReferenceFinder::constructed_length(const Vec3& start, const Vec3& goal, double enough) {
  const Motions motions(*airspace_);
  double shortest = std::numeric_limits<double>::infinity();
  const auto consider = [&](Route route) {
    for (std::size_t i = 1; i < route.size(); ++i) {
      if (!motions.is_clear(route[i - 1], route[i])) return;
    }
    Random random(0, "reference");
    if (motions.length(route) > enough) tighten(route, motions, random, 80);
    shortest = std::min(shortest, motions.length(route));
  };
  consider({{start}, {goal}});
  if (shortest <= enough || motions.curved()) return shortest;
  for (const WayLimits& limits :
       {WayLimits{std::max(start.z(), goal.z()), enough, steps_of_a_refinement}, WayLimits{}}) {
    const Polyline way = shortest_way_in_plan(*outer_, plan_of(start), plan_of(goal), limits).line;
    if (way.empty()) continue;
    consider(evenly_sloped(way, start, goal));
    if (shortest > enough) consider(along_the_ceiling(way, start, goal, *airspace_));
    if (shortest <= enough) break;
  }
  return shortest;
}

}  // namespace spokecity
